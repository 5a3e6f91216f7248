/** Convex polygons as flat lists of float64 coordinates, which is the form that the partition cuts up fastest. */
import type { Vec3 } from '../../model/collision-model.ts';
import { tangents } from '../../model/vector.ts';

/** x, y and z of each corner in turn. */
export type Outline = number[];

/** A unit normal, and the distance from the origin along it. */
export type Plane = [x: number, y: number, z: number, distance: number];

/** A corner this close to a plane is on it. */
const ON_PLANE = 1e-5;
/** Twice the size of the engine's world. */
const FAR = 2 ** 18;

export const FRONT = 1;
export const BACK = 2;
export const ACROSS = FRONT | BACK;

export const heightOver = (plane: Plane, point: ArrayLike<number>, at = 0): number =>
  plane[0] * point[at] + plane[1] * point[at + 1] + plane[2] * point[at + 2] - plane[3];

/** The sides of a plane that an outline reaches into. 0 if it lies in the plane. */
export function sidesOf(outline: Outline, plane: Plane): number {
  let sides = 0;
  for (let at = 0; at < outline.length; at += 3) {
    const height = heightOver(plane, outline, at);
    if (height > ON_PLANE) sides |= FRONT;
    else if (height < -ON_PLANE) sides |= BACK;
  }
  return sides;
}

/** The part of an outline on one side of a plane. It is meant for an outline that reaches across. */
export function partOn(side: number, outline: Outline, plane: Plane): Outline {
  const sign = side === FRONT ? 1 : -1;
  const part: Outline = [];
  let last = outline.length - 3;
  let before = sign * heightOver(plane, outline, last);
  for (let at = 0; at < outline.length; last = at, at += 3) {
    const height = sign * heightOver(plane, outline, at);
    if ((before > ON_PLANE && height < -ON_PLANE) || (before < -ON_PLANE && height > ON_PLANE)) {
      const share = before / (before - height);
      for (let k = 0; k < 3; k++) part.push(outline[last + k] + share * (outline[at + k] - outline[last + k]));
    }
    if (height >= -ON_PLANE) part.push(outline[at], outline[at + 1], outline[at + 2]);
    before = height;
  }
  return part;
}

/** The part of a plane that lies behind all of some other planes. Null if there is none. */
export function outlineBehind(plane: Plane, others: Plane[]): Outline | null {
  const [u, v] = tangents(plane);
  let outline: Outline = [];
  for (let corner = 0; corner < 4; corner++) {
    const a = corner === 0 || corner === 3 ? -FAR : FAR;
    const b = corner < 2 ? -FAR : FAR;
    for (let k = 0; k < 3; k++) outline.push(plane[k] * plane[3] + a * u[k] + b * v[k]);
  }
  for (let i = 0; i < others.length; i++) {
    const sides = others[i] === plane ? BACK : sidesOf(outline, others[i]);
    if (sides === FRONT) return null;
    if (sides === ACROSS) outline = partOn(BACK, outline, others[i]);
  }
  return outline;
}

export function areaOf(o: Outline): number {
  let x = 0;
  let y = 0;
  let z = 0;
  for (let b = 6; b < o.length; b += 3) {
    const ax = o[b - 3] - o[0];
    const ay = o[b - 2] - o[1];
    const az = o[b - 1] - o[2];
    const bx = o[b] - o[0];
    const by = o[b + 1] - o[1];
    const bz = o[b + 2] - o[2];
    x += ay * bz - az * by;
    y += az * bx - ax * bz;
    z += ax * by - ay * bx;
  }
  return Math.sqrt(x * x + y * y + z * z) / 2;
}

/** The mean of the corners of some outlines. */
export function meanCorner(outlines: Outline[]): Vec3 {
  const sum = new Float64Array(3);
  let count = 0;
  for (const outline of outlines) {
    for (let at = 0; at < outline.length; at++) sum[at % 3] += outline[at];
    count += outline.length / 3;
  }
  return [sum[0] / count, sum[1] / count, sum[2] / count];
}

export function boundsOfOutlines(outlines: Outline[]): number[] {
  const bounds = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  for (const outline of outlines) {
    for (let at = 0; at < outline.length; at++) {
      if (outline[at] < bounds[at % 3]) bounds[at % 3] = outline[at];
      if (outline[at] > bounds[3 + (at % 3)]) bounds[3 + (at % 3)] = outline[at];
    }
  }
  return bounds;
}

export const cornersOfOutline = (outline: Outline): Vec3[] =>
  Array.from({ length: outline.length / 3 }, (_, i) => [outline[3 * i], outline[3 * i + 1], outline[3 * i + 2]]);
