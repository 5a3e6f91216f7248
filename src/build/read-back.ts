/** A built model as it is once written and loaded again, which is how a shipped map is always played. */

import { writeNumbers } from '../formats/cm-text.ts';
import { Scanner } from '../formats/scanner.ts';
import { buildModel } from '../model/build-model.ts';
import type { CollisionModel, ModelRows } from '../model/collision-model.ts';
import { fileItems, splitRanges } from '../model/filing.ts';
import { MAX_TREE_REFERENCES } from '../model/limits.ts';

/** Ten decimals hold a float32 of this size or more, and whole numbers wrap only at 32 bits. */
const survives = (x: number): boolean => x === 0 || (Math.abs(x) >= 0.002 && Math.abs(x) < 2 ** 32);

function changedAmong(numbers: Float32Array): number[] {
  const changed: number[] = [];
  for (let i = 0; i < numbers.length; i++) if (!survives(numbers[i])) changed.push(i);
  return changed;
}

function sendThroughText(numbers: Float32Array): void {
  const changed = changedAmong(numbers);
  if (changed.length === 0) return;
  const text = new Scanner('', writeNumbers(changed.map((i) => numbers[i])));
  for (const i of changed) text.floats(numbers, i, 1, 'a number');
}

/** The rows are changed. */
export function readBack(name: string, rows: ModelRows): CollisionModel {
  const { vertices, nodePosition, polygonPlanes, polygonBounds, brushPlanes, brushBounds } = rows;
  for (const numbers of [vertices, nodePosition, polygonPlanes, polygonBounds, brushPlanes, brushBounds])
    sendThroughText(numbers);
  const ranges = splitRanges(rows);
  const [polygons, brushes] = [rows.polygonBounds, rows.brushBounds].map((bounds) => {
    const filed = fileItems(rows, ranges, bounds, MAX_TREE_REFERENCES);
    if (typeof filed !== 'number') return filed;
    throw new RangeError(`expected at most the limit of ${MAX_TREE_REFERENCES} references in the tree, found more`);
  });
  return buildModel(name, 0, rows, polygons, brushes);
}
