import { expect, test } from 'vitest';
import { Line, passAlike, side } from '../../../src/model/pluecker.ts';

const unit = new Line().load(Float32Array.of(1, 1, 1, 1, 1, 1), 0);
/** A line whose side against `unit` is the given number. */
const passing = (value) => new Line().load(Float32Array.of(value, -0, -0, -0, -0, -0), 0);

test('two lines pass alike when their sides have the same sign bit, even at zero and at the ends of float32', () => {
  const magnitudes = [0, 2 ** -149, 1, 2 ** 127, Infinity];
  expect(side(passing(-0), unit).value).toBe(-0);
  for (const a of magnitudes) {
    for (const b of magnitudes) {
      const pairs = [
        [a, b],
        [-a, -b],
        [a, -b],
        [-a, b],
      ];
      expect(pairs.map(([x, y]) => passAlike(passing(x), passing(y), unit))).toEqual([true, true, false, false]);
    }
  }
});
