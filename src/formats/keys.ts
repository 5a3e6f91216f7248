/** An entity's values as the game reads them: as far as they make sense, and never with an error. */
import { axisFromAngles, IDENTITY } from '../model/angles.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { f32 } from '../model/float32.ts';

/** By key in lower case. */
export type EntityKeys = Pick<ReadonlyMap<string, string>, 'get' | 'has'>;

const NUMBER = /\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?/iy;

/** Up to `count` numbers from the start of a value, and whether they are all that the writer meant. */
function scan(value: string, count: number): { numbers: number[]; isWhole: boolean } {
  const numbers: number[] = [];
  let end = 0;
  while (numbers.length < count) {
    NUMBER.lastIndex = end;
    const number = f32(Number(NUMBER.exec(value)?.[0]));
    if (!Number.isFinite(number)) break;
    numbers.push(number);
    end = NUMBER.lastIndex;
  }
  return { numbers, isWhole: numbers.length === count && !/\S/.test(value.charAt(end)) };
}

/** The numbers of a value, with those of `usual` for the ones that it lacks. */
export function numbersIn(value: string | undefined, usual: readonly number[]): number[] {
  const { numbers } = scan(value ?? '', usual.length);
  return usual.map((x, i) => numbers[i] ?? x);
}

export const vectorKey = (keys: EntityKeys, key: string): Vec3 => numbersIn(keys.get(key), [0, 0, 0]) as Vec3;

/** `absent` is for a key that is not there. One that is there and holds no number is 0. */
export const numberKey = (keys: EntityKeys, key: string, absent = 0): number =>
  keys.has(key) ? numbersIn(keys.get(key), [0])[0] : absent;

export const integerKey = (keys: EntityKeys, key: string): number =>
  Number(/^\s*[-+]?\d+/.exec(keys.get(key) ?? '')?.[0] ?? 0);

/** On if the value starts with an integer other than 0. So "0.5", "true" and the empty value are off. */
export const flagKey = (keys: EntityKeys, key: string): boolean => integerKey(keys, key) !== 0;

/** A `rotation` wins over `angle` even when it is empty. */
export function axisKey(keys: EntityKeys): number[] {
  if (keys.has('rotation')) return numbersIn(keys.get('rotation'), IDENTITY);
  const yaw = numberKey(keys, 'angle');
  return yaw === 0 ? [...IDENTITY] : axisFromAngles([0, yaw, 0]);
}

/** The keys that decide where an entity collides, and how many numbers each has. */
const NUMERIC_KEYS = new Map(
  Object.entries({ origin: 3, rotation: 9, angle: 1, mins: 3, maxs: 3, movedir: 1, lip: 1, translate: 3 }),
);

/** What the game makes of a value whose numbers are cut short, or undefined if they are not. */
export function misreading(key: string, value: string): number[] | undefined {
  const count = NUMERIC_KEYS.get(key);
  if (!count || value === '' || scan(value, count).isWhole) return undefined;
  return numbersIn(value, key === 'rotation' ? IDENTITY : Array(count).fill(0));
}
