/**
 * Outlines, and how a plane cuts them. The corners of a model's outlines lie side by side in one array, since as
 * objects they took longer to collect than to cut.
 */

import type { Bounds } from '../model/bounds.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { f32 } from '../model/float32.ts';
import { MAX_BRUSH_PLANES } from '../model/limits.ts';
import { List } from '../model/list.ts';
import { type PlaneEquation, type Roots, root32 } from '../model/vector32.ts';
import { clearedBounds } from './workpiece.ts';

/** A cyclic run of corners, as its offset in `corners`. Its count of numbers stands there, and then the numbers. */
export type Winding = number;

export const corners = new List<Float32Array>(Float32Array);

export const firstCorner = (winding: Winding): number => winding + 1;
export const endOf = (winding: Winding): number => winding + 1 + (corners.data[winding] | 0);

/** It has no corners. */
export const NOTHING: Winding = 0;

export const FRONT = 1;
export const BACK = 2;
export const ON = 0;
export const CROSS = FRONT | BACK;
export type Verdict = number;

export const CHOP_TOLERANCE = f32(0.1);
export const MOST_CORNERS = 64;

/** Before each model. */
export function forgetWindings(): void {
  corners.resize(1)[NOTHING] = 0;
}

/** Forgets the windings that came since `corners` had this length, but for `kept`, and returns where that is now. */
export function forgetSince(length: number, kept = NOTHING): Winding {
  const size = kept < length ? 0 : endOf(kept) - kept;
  const { data } = corners;
  for (let i = 0; i < size; i++) data[length + i] = data[kept + i];
  corners.length = length + size;
  return size > 0 ? length : kept;
}

/** As `forgetSince`, for several that are kept. */
export function keepOnly(kept: Winding[], length: number): Winding[] {
  const outlines = kept.map(pointsOf);
  forgetSince(length);
  return outlines.map(windingOf);
}

/** Its corners are yet to be written. */
export function newWinding(count: number): Winding {
  const winding = corners.extend(1 + 3 * count);
  corners.data[winding] = 3 * count;
  return winding;
}

export function windingOf(points: Vec3[]): Winding {
  const winding = newWinding(points.length);
  const { data } = corners;
  for (let i = 0; i < points.length; i++) for (let k = 0; k < 3; k++) data[winding + 1 + 3 * i + k] = points[i][k];
  return winding;
}

export function pointsOf(winding: Winding): Vec3[] {
  const { data } = corners;
  const points: Vec3[] = [];
  for (let at = firstCorner(winding); at < endOf(winding); at += 3) points.push([data[at], data[at + 1], data[at + 2]]);
  return points;
}

/** It widens `bounds`, if there are any. */
export function boundsOfWinding(winding: Winding, bounds = clearedBounds()): Bounds {
  const { data } = corners;
  for (let at = firstCorner(winding), end = endOf(winding); at < end; at += 3) {
    for (let k = 0; k < 3; k++) {
      const x = data[at + k];
      if (x < bounds[k]) bounds[k] = x;
      if (x > bounds[k + 3]) bounds[k + 3] = x;
    }
  }
  return bounds;
}

/** The ball around the bounds last given to `measureBall`: its centre, and then its radius. */
const ball = new Float32Array(4);

export function measureBall(bounds: Bounds, roots: Roots): void {
  let squared = 0;
  for (let k = 0; k < 3; k++) {
    const half = f32(f32(bounds[k + 3] - bounds[k]) * 0.5);
    ball[k] = bounds[k] + half;
    squared = f32(squared + f32(half * half));
  }
  ball[3] = root32(squared, roots) + CHOP_TOLERANCE;
}

/** CROSS where the ball does not settle it. */
export function sideOfBall(plane: PlaneEquation): Verdict {
  const height = f32(f32(f32(f32(plane[0] * ball[0]) + f32(plane[1] * ball[1])) + f32(plane[2] * ball[2])) + plane[3]);
  return height > ball[3] ? FRONT : height < -ball[3] ? BACK : CROSS;
}

/** In The Dark Mod, each trim may add four corners to a face. */
const MOST_MEASURED = 4 * MAX_BRUSH_PLANES + 8;

/** The height and side of each corner of the winding last measured, and of the first once more. */
const heights = new Float64Array(MOST_MEASURED);
const sides = new Uint8Array(MOST_MEASURED);

function measure(winding: Winding, plane: PlaneEquation, isTolerant: boolean, isPrecise: boolean): Verdict {
  const { data } = corners;
  const tolerance = isTolerant ? CHOP_TOLERANCE : 0;
  let verdict = ON;
  let i = 0;
  for (let at = firstCorner(winding), end = endOf(winding); at < end; at += 3, i++) {
    const x = plane[0] * data[at];
    const y = plane[1] * data[at + 1];
    const z = plane[2] * data[at + 2];
    const exact = isPrecise ? x + y + z + plane[3] : f32(f32(f32(f32(x) + f32(y)) + f32(z)) + plane[3]);
    const height = f32(exact);
    // A split keeps the float64, and a trim does not.
    heights[i] = isTolerant ? exact : height;
    sides[i] = height > tolerance ? FRONT : height < -tolerance ? BACK : ON;
    verdict |= sides[i];
  }
  heights[i] = heights[0];
  sides[i] = sides[0];
  return verdict;
}

/** What is left of the winding last measured without one side, or NOTHING if it fills `room` before it is done. */
function without(side: Verdict, winding: Winding, plane: PlaneEquation, room: number, isPrecise: boolean): Winding {
  const first = firstCorner(winding);
  const end = endOf(winding);
  const part = corners.extend(1 + 3 * room);
  const { data, length: full } = corners;
  let out = firstCorner(part);
  for (let a = first, i = 0; a < end; a += 3, i++) {
    if (out === full) return NOTHING;
    if (sides[i] !== side) for (let k = 0; k < 3; k++) data[out++] = data[a + k];
    if ((sides[i] | sides[i + 1]) !== CROSS) continue;
    if (out === full) return NOTHING;
    const b = a + 3 < end ? a + 3 : first;
    const span = heights[i] - heights[i + 1];
    const share = f32(heights[i] / (isPrecise ? span : f32(span)));
    for (let k = 0; k < 3; k++) {
      const step = f32(share * f32(data[b + k] - data[a + k]));
      // On an axial plane, that coordinate is exact.
      data[out++] = plane[k] === 1 ? -plane[3] : plane[k] === -1 ? plane[3] : data[a + k] + step;
    }
  }
  data[part] = out - firstCorner(part);
  corners.length = out;
  return part;
}

export const countOf = (winding: Winding): number => (endOf(winding) - firstCorner(winding)) / 3;

/** The part in front of a plane. A winding that lies in the plane goes too, so two equal sides erase each other. */
export function trim(winding: Winding, plane: PlaneEquation, isPrecise: boolean): Winding {
  const verdict = measure(winding, plane, false, isPrecise);
  if (verdict !== CROSS) return verdict === FRONT ? winding : NOTHING;
  const front = without(BACK, winding, plane, countOf(winding) + 4, isPrecise);
  return front === NOTHING || (!isPrecise && countOf(front) > MOST_CORNERS) ? winding : front;
}

/** The two pieces, or a verdict where nothing is cut. */
export function split(
  winding: Winding,
  plane: PlaneEquation,
  isPrecise: boolean,
): Verdict | { front: Winding; back: Winding } {
  const verdict = measure(winding, plane, true, isPrecise);
  if (verdict !== CROSS) return verdict;
  const front = without(BACK, winding, plane, MOST_CORNERS, isPrecise);
  const back = without(FRONT, winding, plane, MOST_CORNERS, isPrecise);
  return front === NOTHING || back === NOTHING ? FRONT : { front, back };
}
