import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LONGEST_SCANNED, Neighbours } from '../../../src/build/neighbours.ts';
import { Tree } from '../../../src/build/tree.ts';

/** Small whole numbers, so that many boxes only just touch. */
const anyBox = fc
  .array(fc.integer({ min: 0, max: 12 }), { minLength: 6, maxLength: 6 })
  .map((numbers) => numbers.map((x, k) => (k < 3 ? x : numbers[k - 3] + (x % 5))));
const touch = (a, b) => [0, 1, 2].every((k) => a[k] <= b[k + 3] && b[k] <= a[k + 3]);

test.each([1, LONGEST_SCANNED, LONGEST_SCANNED + 1, 500])(
  "in lists of %i, the neighbours come in the engine's order: the low side first, and the newest first",
  (count) => {
    const boxes = fc.array(anyBox, { minLength: 2 * count, maxLength: 2 * count });
    const property = fc.property(boxes, fc.array(anyBox, { minLength: 8 }), (all, queries) => {
      const tree = new Tree();
      tree.divide(0, 0, 6);
      const [high, low] = [tree.high[0], tree.high[0] + 1];
      for (const [i, box] of all.entries()) tree.brushes.held.add(i < count ? high : low, tree.brushes.add(i, box));
      const neighbours = new Neighbours(tree, tree.brushes);
      for (const asked of queries) {
        const isReached = (i) => (i < count ? asked[3] >= 6 : asked[0] <= 6);
        const expected = [...all.keys()].reverse().filter((i) => isReached(i) && touch(all[i], asked));
        expect([...neighbours.found.subarray(0, neighbours.find(Float32Array.from(asked), 0))]).toEqual(expected);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 10 });
  },
);
