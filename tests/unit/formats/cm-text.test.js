import fc from 'fast-check';
import { expect, test } from 'vitest';
import { writeNumbers } from '../../../src/formats/cm-text.ts';

const textOf = (x) => Buffer.from(writeNumbers([Math.fround(x)])).toString();

test.each([
  [0, '0'],
  [-0, '-0'],
  [10, '10'],
  [0.1, '0.1000000015'],
  [1 - 2 ** -24, '0.9999999404'],
  [4e-11, '0'],
  [-6e-11, '-0.0000000001'],
  // Both end in a 5 at the eleventh decimal, and go to the even digit.
  [1 / 2048, '0.0004882812'],
  [3 / 2048, '0.0014648438'],
  [2 ** 31 - 128, '2147483520'],
  [2 ** 31, '2147483648'],
  [-(2 ** 127), '-170141183460469231731687303715884105728'],
])('%d is written as %s', (x, text) => {
  expect(textOf(x)).toBe(`${text} `);
});

test('any number that is no tie is written as its exact value to ten decimals', () => {
  const number = fc.float({ min: 0, max: 2 ** 40, noNaN: true });
  const fraction = fc.integer({ min: 0, max: 2 ** 30 }).map((i) => Math.fround(i / 1000003));
  const isExact = (x) => (x * 2048) % 2 === 1 || textOf(x) === `${x.toFixed(10).replace(/\.?0+$/, '')} `;
  fc.assert(fc.property(fc.oneof(number, fraction), isExact), { seed: 1, numRuns: 5000 });
});
