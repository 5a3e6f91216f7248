import { expect, test } from 'vitest';
import { fitsInTables, graphicsCard, tableOver } from '../../../src/render/solid-geometry.ts';

test.each([
  [2048 * 4096, [2048, 4096], true],
  [2048 * 4096 + 1, [2049, 4095], true],
  [4096 * 4096 + 1, [4096, 4096], false],
])("a table of %i texels keeps within the card's largest texture", (length, size, fits) => {
  const before = { ...graphicsCard };
  graphicsCard.largestTexture = 4096;
  const [triangles, none] = [new Uint32Array(length).fill(7, -2), new Uint32Array()];
  const { width, height, data } = tableOver(triangles).image;
  expect([[width, height], data[length - 2]]).toEqual([size, 7]);
  expect(fitsInTables({ vertices: none, triangles, outlines: none, internalEdges: none })).toBe(fits);
  Object.assign(graphicsCard, before);
});
