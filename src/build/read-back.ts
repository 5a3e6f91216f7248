/** A built model as it is once written and loaded again, which is how a shipped map is always played. */

import { decimalText } from '../formats/cm-text.ts';
import { rowsOf } from '../formats/row-lists.ts';
import { Scanner } from '../formats/scanner.ts';
import { buildModel } from '../model/build-model.ts';
import type { CollisionModel } from '../model/collision-model.ts';
import { fileItems, splitRanges } from '../model/filing.ts';
import { MAX_TREE_REFERENCES } from '../model/limits.ts';

/** Ten decimals hold a float32 of this size or more, and whole numbers wrap only at 32 bits. */
const survives = (x: number): boolean => x === 0 || (Math.abs(x) >= 0.002 && Math.abs(x) < 2 ** 32);

function throughText(numbers: Float32Array): Float32Array {
  const result = numbers.slice();
  const changed: number[] = [];
  for (let i = 0; i < numbers.length; i++) if (!survives(numbers[i])) changed.push(i);
  const text = new Scanner('', new TextEncoder().encode(changed.map((i) => decimalText(numbers[i])).join(' ')));
  for (const i of changed) text.floats(result, i, 1, 'a number');
  return result;
}

export function readBack(model: CollisionModel): CollisionModel {
  const rows = { ...model };
  for (const key of [
    'vertices',
    'nodePosition',
    'polygonPlanes',
    'polygonBounds',
    'brushPlanes',
    'brushBounds',
  ] as const) {
    rows[key] = throughText(model[key]);
  }
  const ranges = splitRanges(rows);
  const [polygons, brushes] = [rows.polygonBounds, rows.brushBounds].map((bounds) => {
    const filed = fileItems(rows, ranges, bounds, MAX_TREE_REFERENCES);
    if (typeof filed !== 'number') return filed;
    throw new RangeError(`expected at most the limit of ${MAX_TREE_REFERENCES} references in the tree, found more`);
  });
  return buildModel(model.name, model.line, rowsOf(rows), polygons, brushes);
}
