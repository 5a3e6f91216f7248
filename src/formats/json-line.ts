/** Checks on the values of a query or a walk. Each throws a RangeError that names the key. */
import { f32 } from '../model/float32.ts';

export function refuse(expected: string, found: unknown): never {
  const spell = (_: string, x: unknown) => (typeof x === 'number' && !Number.isFinite(x) ? String(x) : x);
  throw new RangeError(`expected ${expected}, found ${JSON.stringify(found, spell)?.slice(0, 120) ?? 'nothing'}`);
}

export const isFinite32 = (value: unknown): value is number => typeof value === 'number' && Number.isFinite(f32(value));

export function finite(value: unknown, key: string): number {
  return isFinite32(value) ? value : refuse(`a finite number for "${key}"`, value);
}

export function numbers(value: unknown, key: string, length: number): number[] {
  const isSound = Array.isArray(value) && value.length === length && value.every(isFinite32);
  return isSound ? value : refuse(`${length} finite numbers for "${key}"`, value);
}

export function whole(value: unknown, key: string, low: number, high: number): number {
  const isSound = typeof value === 'number' && Number.isInteger(value) && value >= low && value <= high;
  return isSound ? value : refuse(`a whole number from ${low} to ${high} for "${key}"`, value);
}

export const bits = (value: unknown, key: string): number => whole(value, key, -(2 ** 31), 2 ** 32 - 1) | 0;

export function list(value: unknown, key: string): unknown[] {
  return Array.isArray(value) ? value : refuse(`a list for "${key}"`, value);
}

export function fields(value: unknown, what: string, known?: readonly string[]): Record<string, unknown> {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) refuse(what, value);
  const stranger = known && Object.keys(value).find((key) => !known.includes(key));
  if (stranger !== undefined) refuse(`only the keys ${known?.join(', ')} in ${what}`, stranger);
  return value as Record<string, unknown>;
}

export function parseJsonLine(text: string): unknown {
  try {
    return JSON.parse(text.trim());
  } catch {
    throw new RangeError(`expected a JSON object with finite numbers, found ${text.slice(0, 80)}`);
  }
}
