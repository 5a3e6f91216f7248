/** Point files, which the map compiler writes for a leak and the editors draw as a line: `x y z` on each line. */
import type { Vec3 } from '../model/collision-model.ts';
import { MAX_LINE_POINTS } from '../model/limits.ts';
import { InputError } from './input-error.ts';
import { checkSize, textLines } from './text.ts';

export function parsePointFile(file: string, bytes: Uint8Array): Vec3[] {
  checkSize(file, bytes.length);
  const points: Vec3[] = [];
  for (const [i, line] of textLines(bytes).entries()) {
    const words = line
      .replace(/\/\/.*/, '')
      .split(/\s+/)
      .filter(Boolean);
    if (words.length === 0) continue;
    const point = words.map((word) => (/^[-+]?[\d.]+(e[-+]?\d+)?$/i.test(word) ? Number(word) : Number.NaN));
    if (point.length !== 3 || !point.every((x) => Math.abs(x) <= 1e9)) {
      const hint = /\d,\d/.test(line) ? ': a comma, where only a decimal point is read' : '';
      throw new InputError(file, i + 1, `expected three numbers, found ${JSON.stringify(line.slice(0, 80))}${hint}`);
    }
    if (points.push(point as Vec3) > MAX_LINE_POINTS)
      throw new InputError(file, i + 1, `expected at most the limit of ${MAX_LINE_POINTS} points, found more`);
  }
  if (points.length === 0) throw new InputError(file, 1, 'expected a point, found none');
  return points;
}

/** A point that repeats the one before it is left out. */
export function writePointFile(points: Vec3[], decimals = 3): string {
  const lines = points.map((point) => point.map((x) => x.toFixed(decimals)).join(' '));
  return `${lines.filter((line, i) => line !== lines[i - 1]).join('\r\n')}\r\n`;
}

/** The way of a leak as the compiler writes it, from the void to the entity. */
export const writeLeakFile = (way: Vec3[]): string => writePointFile(way.toReversed());
