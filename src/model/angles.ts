/** Pitch, yaw and roll in degrees, to and from an orientation, with the engine's rounding. */
import type { Vec3 } from './collision-model.ts';
import { add, f32, mul, sub } from './float32.ts';
import { DEGREES_PER_RADIAN, sinCosDegrees } from './trigonometry.ts';
import { clamp } from './vector.ts';

export const IDENTITY: readonly number[] = [1, 0, 0, 0, 1, 0, 0, 0, 1];

export function axisFromAngles(angles: ArrayLike<number>): number[] {
  const [[sp, cp], [sy, cy], [sr, cr]] = [0, 1, 2].map((k) => sinCosDegrees(angles[k]));
  const [srsp, crsp] = [mul(sr, sp), mul(cr, sp)];
  return [
    ...[mul(cp, cy), mul(cp, sy), -sp],
    ...[sub(mul(srsp, cy), mul(cr, sy)), add(mul(srsp, sy), mul(cr, cy)), mul(sr, cp)],
    ...[add(mul(crsp, cy), mul(sr, sy)), sub(mul(crsp, sy), mul(sr, cy)), mul(cr, cp)],
  ];
}

export function anglesFromAxis(axis: ArrayLike<number>): Vec3 {
  const pitch = -f32(Math.asin(clamp(axis[2], -1, 1)));
  const radians =
    f32(Math.cos(pitch)) > 1 / 1024
      ? [pitch, Math.atan2(axis[1], axis[0]), Math.atan2(axis[5], axis[8])]
      : [pitch, -Math.atan2(axis[3], axis[4]), 0];
  return radians.map((angle) => mul(f32(angle), DEGREES_PER_RADIAN)) as Vec3;
}

/** How far the rows are from being of unit length and at right angles. */
export function skewOf(axis: ArrayLike<number>): number {
  let most = 0;
  for (const a of [0, 3, 6]) {
    for (const b of [0, 3, 6]) {
      const product = axis[a] * axis[b] + axis[a + 1] * axis[b + 1] + axis[a + 2] * axis[b + 2];
      most = Math.max(most, Math.abs(product - Number(a === b)));
    }
  }
  return most;
}
