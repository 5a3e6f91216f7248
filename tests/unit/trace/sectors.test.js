import { expect, test } from 'vitest';
import { overlaps } from '../../../src/model/bounds.ts';
import { Sectors } from '../../../src/trace/sectors.ts';
import { seededRandom } from '../../support/random.js';

/** The game's own way: through every cell that the box reaches, and in each the items that reach it, the last first. */
function byCells(cell, items, box, depth = 0) {
  if (depth === 12) return items.filter((item) => overlaps(item, 0, box)).reverse();
  const sizes = [0, 1, 2].map((k) => cell[k + 3] - cell[k]);
  const axis = sizes.indexOf(Math.max(...sizes));
  const middle = (cell[axis] + cell[axis + 3]) / 2;
  const halves = [
    [cell.with(axis, middle), (b) => b[axis + 3] >= middle],
    [cell.with(axis + 3, middle), (b) => b[axis] <= middle],
  ];
  return halves.flatMap(([half, reaches]) =>
    reaches(box) ? byCells(half, items.filter(reaches), box, depth + 1) : [],
  );
}

test.each([
  ['inside the world', 256],
  ['mostly outside it', 32],
])("entities %s come in the order of the game's cells (seed 7)", (_, size) => {
  const random = seededRandom(7);
  // On a coarse grid, many a box ends exactly where a cell does.
  const anyBox = () => {
    const low = [0, 1, 2].map(() => 16 * Math.floor(random() * 32) - 256);
    return [...low, ...low.map((x) => x + 16 * Math.floor(random() * 8))];
  };
  const [whole, items] = [[-size, -size, -size / 2, size, size, size / 2], Array.from({ length: 400 }, anyBox)];
  const sectors = new Sectors(whole, items, (item) => item, 0);
  let reordered = 0;
  for (const box of Array.from({ length: 200 }, anyBox)) {
    const expected = [...new Set(byCells(whole, items, box))].map((item) => items.indexOf(item));
    expect(sectors.touching(Float32Array.from(box)).map((item) => items.indexOf(item))).toEqual(expected);
    if (expected.some((item, i) => item < expected[i + 1])) reordered++;
  }
  expect(reordered).toBeGreaterThan(10);
});
