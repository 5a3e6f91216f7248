/** Float64 geometry for drawing, analysis and the player's velocity. Queries use float32.ts instead. */
import type { Vec3 } from './collision-model.ts';

type Numbers = ArrayLike<number>;

export const plus = (a: Numbers, b: Numbers): Vec3 => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
export const minus = (a: Numbers, b: Numbers): Vec3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const times = (a: Numbers, s: number): Vec3 => [a[0] * s, a[1] * s, a[2] * s];
/** a + b * s */
export const along = (a: Numbers, b: Numbers, s: number): Vec3 => [a[0] + b[0] * s, a[1] + b[1] * s, a[2] + b[2] * s];
export const dot = (a: Numbers, b: Numbers): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const cross = (a: Numbers, b: Numbers): Vec3 => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];
export const norm = (a: Numbers): number => Math.sqrt(dot(a, a));
export const distance = (a: Numbers, b: Numbers): number => norm(minus(a, b));
export const unit = (a: Numbers): Vec3 => times(a, 1 / (norm(a) || 1));
export const clamp = (x: number, low: number, high: number): number => Math.min(high, Math.max(low, x));

export const DEGREE = Math.PI / 180;

export function centreOf(points: Vec3[]): Vec3 {
  return times(points.reduce(plus, [0, 0, 0]), 1 / points.length);
}

/** Points along the side from which the corners run anticlockwise, and is as long as their area. */
export function areaVector(corners: Vec3[]): Vec3 {
  let sum: Vec3 = [0, 0, 0];
  for (let i = 2; i < corners.length; i++) {
    sum = along(sum, cross(minus(corners[i - 1], corners[0]), minus(corners[i], corners[0])), 0.5);
  }
  return sum;
}

/** Two unit vectors u and v across a unit normal, with u x v = normal. */
export function tangents(normal: Numbers): [Vec3, Vec3] {
  const u = unit(cross(Math.abs(normal[2]) < 0.9 ? [0, 0, 1] : [1, 0, 0], normal));
  return [u, cross(normal, u)];
}

/** Where a model or shape stands. A null axis is the identity. */
export interface Pose {
  origin: Numbers;
  axis: Numbers | null;
}

export function turn(axis: Numbers | null, v: Numbers): Vec3 {
  if (!axis) return [v[0], v[1], v[2]];
  return [
    axis[0] * v[0] + axis[3] * v[1] + axis[6] * v[2],
    axis[1] * v[0] + axis[4] * v[1] + axis[7] * v[2],
    axis[2] * v[0] + axis[5] * v[1] + axis[8] * v[2],
  ];
}

export const toWorld = (pose: Pose, point: Numbers): Vec3 => plus(turn(pose.axis, point), pose.origin);

export function toLocal({ origin, axis }: Pose, point: Numbers): Vec3 {
  const v = minus(point, origin);
  if (!axis) return v;
  return [0, 3, 6].map((row) => axis[row] * v[0] + axis[row + 1] * v[1] + axis[row + 2] * v[2]) as Vec3;
}

/** The game's orientation from degrees: forward, left and up as rows. Positive pitch looks down. */
export function anglesToAxis(pitch: number, yaw: number, roll: number): number[] {
  const [sp, sy, sr] = [pitch, yaw, roll].map((angle) => Math.sin(angle * DEGREE));
  const [cp, cy, cr] = [pitch, yaw, roll].map((angle) => Math.cos(angle * DEGREE));
  return [
    ...[cp * cy, cp * sy, -sp],
    ...[sr * sp * cy - cr * sy, sr * sp * sy + cr * cy, sr * cp],
    ...[cr * sp * cy + sr * sy, cr * sp * sy - sr * cy, cr * cp],
  ];
}
