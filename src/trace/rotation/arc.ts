/** The geometry of turning about a line, in the engine's arithmetic. */

import type { Bounds } from '../../model/bounds.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { add, f32, mul, sub } from '../../model/float32.ts';
import { sinCos } from '../../model/trigonometry.ts';
import type { Roots } from '../../model/vector32.ts';
import { along32, cross32, dot32, minus32, plus32, times32, turn32, unit32 } from '../../model/vector32.ts';

export const HALF_RADIANS_PER_DEGREE = f32(0.00872664619);
/** Nearer to the line than this, a point is taken not to move. */
export const DEAD_RADIUS_SQUARED = 0.0625 ** 2;

/** A line in model space, with two directions across it. */
export interface Pivot {
  origin: Vec3;
  direction: Vec3;
  across: [Vec3, Vec3];
  roots: Roots;
}

export function createPivot(origin: Vec3, direction: Vec3, roots: Roots): Pivot {
  const [x, y] = direction;
  const level: Vec3 = add(mul(x, x), mul(y, y)) === 0 ? [1, 0, 0] : unit32([-y, x, 0], roots);
  return { origin, direction, across: [level, cross32(level, direction)], roots };
}

/** A positive angle is clockwise, seen from the tip of the direction. */
export function turnMatrix(direction: ArrayLike<number>, degrees: number): number[] {
  const [sin, c] = sinCos(mul(degrees, HALF_RADIANS_PER_DEGREE));
  const [x, y, z] = times32(direction, sin);
  const [xx, xy, xz, yy, yz, zz] = [x * x, x * y, x * z, y * y, y * z, z * z].map((product) => f32(2 * product));
  const [cx, cy, cz] = [x, y, z].map((part) => mul(c, 2 * part));
  return [
    ...[sub(1, add(yy, zz)), sub(xy, cz), add(xz, cy)],
    ...[add(xy, cz), sub(1, add(xx, zz)), sub(yz, cx)],
    ...[sub(xz, cy), add(yz, cx), sub(1, add(xx, yy))],
  ];
}

export const turnAbout = (matrix: number[], centre: ArrayLike<number>, point: ArrayLike<number>): Vec3 =>
  plus32(turn32(matrix, minus32(point, centre)), centre);

/** The nearest point of the line. */
export const footOf = ({ origin, direction }: Pivot, point: Vec3): Vec3 =>
  along32(origin, direction, dot32(direction, minus32(point, origin)));

export function radiusSquared(pivot: Pivot, point: Vec3): number {
  const arm = minus32(point, footOf(pivot, point));
  return dot32(arm, arm);
}

/** A vector in the frame whose z is the line. */
export const inFrame = ({ direction, across }: Pivot, v: ArrayLike<number>): Vec3 => [
  dot32(across[0], v),
  -dot32(across[1], v),
  dot32(direction, v),
];

/** Where a point is once the tangent of half the angle turned is t. */
export function swing({ origin, direction }: Pivot, point: Vec3, t: number, sense: number): Vec3 {
  if (t === 0) return point;
  const offset = minus32(point, origin);
  const axial = times32(direction, dot32(offset, direction));
  const arm = minus32(offset, axial);
  const squared = mul(t, t);
  const share = 1 / (1 + squared);
  const turned = minus32(
    times32(arm, f32((1 - squared) * share)),
    times32(cross32(direction, arm), f32(2 * sense * t * share)),
  );
  return plus32(plus32(turned, axial), origin);
}

/** The box around the arc from a point to its end, padded by 1. */
export function arcBox(pivot: Pivot, point: Vec3, end: Vec3): Bounds {
  const centre = footOf(pivot, point);
  const arm = minus32(point, centre);
  const [first, last] = [arm, minus32(end, centre)].map((v) => cross32(v, pivot.direction));
  const box: Bounds = [];
  for (const [k, along] of pivot.direction.entries()) {
    [box[k], box[k + 3]] = [Math.min(point[k], end[k]), Math.max(point[k], end[k])];
    if (Math.sign(first[k]) * Math.sign(last[k]) >= 0) continue;
    const bulge = pivot.roots.root(mul(dot32(arm, arm), sub(1, mul(along, along))));
    if (sub(0.5 * add(point[k], end[k]), centre[k]) > 0) box[k + 3] = add(centre[k], bulge);
    else box[k] = sub(centre[k], bulge);
  }
  return box.map((x, k) => add(x, k < 3 ? -1 : 1));
}
