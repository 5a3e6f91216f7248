/** Outlines, and how a plane cuts them. */
import type { Bounds } from '../model/bounds.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { f32 } from '../model/float32.ts';
import { height32, type InverseRoot, minus32, norm32, type PlaneEquation, plus32, times32 } from '../model/vector32.ts';
import { clearedBounds } from './workpiece.ts';

/** A cyclic list of corners. */
export type Winding = Vec3[];

export const FRONT = 1;
export const BACK = 2;
export const ON = 0;
export const CROSS = FRONT | BACK;
export type Verdict = number;

export const CHOP_TOLERANCE = f32(0.1);
const MOST_CORNERS = 64;

export function boundsOfWinding(winding: Winding): Bounds {
  const bounds = clearedBounds();
  for (const corner of winding) {
    for (let k = 0; k < 3; k++) {
      if (corner[k] < bounds[k]) bounds[k] = corner[k];
      if (corner[k] > bounds[k + 3]) bounds[k + 3] = corner[k];
    }
  }
  return bounds;
}

export interface Ball {
  centre: Vec3;
  radius: number;
}

export function ballAround(bounds: Bounds, inverseRoot: InverseRoot): Ball {
  const half = times32(minus32([bounds[3], bounds[4], bounds[5]], bounds), 0.5);
  return { centre: plus32(bounds, half), radius: f32(norm32(half, inverseRoot) + CHOP_TOLERANCE) };
}

/** CROSS where the ball does not settle it. */
export function sideOfBall({ centre, radius }: Ball, plane: PlaneEquation): Verdict {
  const height = height32(plane, centre);
  return height > radius ? FRONT : height < -radius ? BACK : CROSS;
}

/** The height and side of each corner of the winding last measured. */
const heights = new Float64Array(MOST_CORNERS + 1);
const sides = new Uint8Array(MOST_CORNERS + 1);

function measure(winding: Winding, plane: PlaneEquation, tolerance: number, isPrecise: boolean): Verdict {
  let verdict = ON;
  for (let i = 0; i < winding.length; i++) {
    const p = winding[i];
    const height = isPrecise ? plane[0] * p[0] + plane[1] * p[1] + plane[2] * p[2] + plane[3] : height32(plane, p);
    heights[i] = height;
    sides[i] = height > tolerance ? FRONT : height < -tolerance ? BACK : ON;
    verdict |= sides[i];
  }
  heights[winding.length] = heights[0];
  sides[winding.length] = sides[0];
  return verdict;
}

/** Where the side from corner i to the next meets the plane. On an axial plane, that coordinate is exact. */
function crossing(winding: Winding, i: number, plane: PlaneEquation, isPrecise: boolean): Vec3 {
  const [a, b] = [winding[i], winding[(i + 1) % winding.length]];
  const span = heights[i] - heights[i + 1];
  const share = isPrecise ? heights[i] / span : f32(heights[i] / f32(span));
  const point: Vec3 = [0.5, 0.5, 0.5];
  for (let k = 0; k < 3; k++) {
    const step = share * f32(b[k] - a[k]);
    point[k] = plane[k] === 1 ? -plane[3] : plane[k] === -1 ? plane[3] : f32(a[k] + (isPrecise ? step : f32(step)));
  }
  return point;
}

/** The part in front of a plane. A winding that lies in the plane goes too, so two equal sides erase each other. */
export function trim(winding: Winding, plane: PlaneEquation, isPrecise: boolean): Winding {
  const verdict = measure(winding, plane, 0, isPrecise);
  if (verdict !== CROSS) return verdict === FRONT ? winding : [];
  const room = winding.length + 4;
  const front: Winding = [];
  for (let i = 0; i < winding.length; i++) {
    if (front.length === room) return winding;
    if (sides[i] !== BACK) front.push(winding[i]);
    if ((sides[i] | sides[i + 1]) !== CROSS) continue;
    if (front.length === room) return winding;
    front.push(crossing(winding, i, plane, isPrecise));
  }
  return front.length > MOST_CORNERS ? winding : front;
}

/** The two pieces, or a verdict where nothing is cut. */
export function split(winding: Winding, plane: PlaneEquation): Verdict | { front: Winding; back: Winding } {
  const verdict = measure(winding, plane, CHOP_TOLERANCE, false);
  if (verdict !== CROSS) return verdict;
  const front: Winding = [];
  const back: Winding = [];
  for (let i = 0; i < winding.length; i++) {
    if (front.length === MOST_CORNERS || back.length === MOST_CORNERS) return FRONT;
    if (sides[i] !== BACK) front.push(winding[i]);
    if (sides[i] !== FRONT) back.push(winding[i]);
    if ((sides[i] | sides[i + 1]) !== CROSS) continue;
    if (front.length === MOST_CORNERS || back.length === MOST_CORNERS) return FRONT;
    const point = crossing(winding, i, plane, false);
    front.push(point);
    back.push(point);
  }
  return { front, back };
}
