/** The engine's float32 arithmetic on plain vectors, for all that is not the trace's inner loop. */

import type { Vec3 } from './collision-model.ts';
import { f32, Scalar, SMALLEST_NORMAL } from './float32.ts';

type Numbers = ArrayLike<number>;

/** The points p with n . p + d = 0, as a .map has them. A .cm stores dist, which is -d. */
export type PlaneEquation = [nx: number, ny: number, nz: number, d: number];

/** How an engine takes square roots. Both kinds are finite at 0, so that a zero vector normalises to zero. */
export interface Roots {
  isTrue: boolean;
  inverse(x: number): number;
  root(x: number): number;
}

const scalar = new Scalar();

function tableInverse(x: number): number {
  scalar.value = x;
  return scalar.rsqrt().value;
}

/** Doom 3's, from a table. */
export const TABLE_ROOTS: Roots = { isTrue: false, inverse: tableInverse, root: (x) => f32(x * tableInverse(x)) };

/** The Dark Mod's. */
export const TRUE_ROOTS: Roots = {
  isTrue: true,
  inverse: (x) => f32(1 / f32(Math.sqrt(Math.max(x, SMALLEST_NORMAL)))),
  root: (x) => f32(Math.sqrt(Math.max(x, 0))),
};

export const root32 = (x: number, roots = TABLE_ROOTS): number => roots.root(x);

export const plus32 = (a: Numbers, b: Numbers): Vec3 => [f32(a[0] + b[0]), f32(a[1] + b[1]), f32(a[2] + b[2])];
export const minus32 = (a: Numbers, b: Numbers): Vec3 => [f32(a[0] - b[0]), f32(a[1] - b[1]), f32(a[2] - b[2])];
export const times32 = (a: Numbers, s: number): Vec3 => [f32(a[0] * s), f32(a[1] * s), f32(a[2] * s)];

/** a + b * s */
export const along32 = (a: Numbers, b: Numbers, s: number): Vec3 => [
  f32(a[0] + f32(b[0] * s)),
  f32(a[1] + f32(b[1] * s)),
  f32(a[2] + f32(b[2] * s)),
];

export const dot32 = (a: Numbers, b: Numbers): number =>
  f32(f32(f32(a[0] * b[0]) + f32(a[1] * b[1])) + f32(a[2] * b[2]));

export const cross32 = (a: Numbers, b: Numbers): Vec3 => [
  f32(f32(a[1] * b[2]) - f32(a[2] * b[1])),
  f32(f32(a[2] * b[0]) - f32(a[0] * b[2])),
  f32(f32(a[0] * b[1]) - f32(a[1] * b[0])),
];

export const norm32 = (a: Numbers, roots = TABLE_ROOTS): number => root32(dot32(a, a), roots);
export const unit32 = (a: Numbers, roots = TABLE_ROOTS): Vec3 => times32(a, roots.inverse(dot32(a, a)));

/** Applies an orientation: the images of x, y and z as three rows. */
export const turn32 = (axis: Numbers, v: Numbers): Vec3 => [
  f32(f32(f32(axis[0] * v[0]) + f32(axis[3] * v[1])) + f32(axis[6] * v[2])),
  f32(f32(f32(axis[1] * v[0]) + f32(axis[4] * v[1])) + f32(axis[7] * v[2])),
  f32(f32(f32(axis[2] * v[0]) + f32(axis[5] * v[1])) + f32(axis[8] * v[2])),
];

export const height32 = (plane: PlaneEquation, point: Numbers): number => f32(dot32(plane, point) + plane[3]);

export const flipped = (plane: PlaneEquation): PlaneEquation => [-plane[0], -plane[1], -plane[2], -plane[3]];

/** Makes a normal that is nearly along an axis exactly so. Zeros that are there already keep their sign. */
export function squared({ 0: x, 1: y, 2: z }: Vec3 | PlaneEquation): Vec3 {
  const sign = (value: number) => (value > 0 ? 1 : -1);
  if (x === 0 && y === 0) return [x, y, sign(z)];
  if (x === 0 && z === 0) return [x, sign(y), z];
  if (y === 0 && z === 0) return [sign(x), y, z];
  if (Math.abs(x) === 1) return [x, 0, 0];
  if (Math.abs(y) === 1) return [0, y, 0];
  return Math.abs(z) === 1 ? [0, 0, z] : [x, y, z];
}

/** The plane along u and v through a point. If they span none it is void, and the engine's normal points down. */
export function planeAlong(u: Numbers, v: Numbers, point: Numbers, roots = TABLE_ROOTS) {
  const across = cross32(u, v);
  const n = squared(unit32(across, roots));
  const plane: PlaneEquation = [n[0], n[1], n[2], -dot32(n, point)];
  return { plane, isVoid: dot32(across, across) === 0 };
}
