/** What the render model formats share: the triangles that they come to, and the snapping of their vertices. */

import { boundsOf } from '../model/bounds.ts';
import type { Spellings, Vec3 } from '../model/collision-model.ts';
import { add, div, f32, mul, sub } from '../model/float32.ts';
import type { Remark } from '../model/remark.ts';

export type Triangle = [Vec3, Vec3, Vec3];

export interface MeshPart {
  material: string;
  /** Anticlockwise seen from the front. */
  triangles: Triangle[];
}

export interface Mesh {
  parts: MeshPart[];
  spellings: Spellings;
  /** What the game leaves out or misreads. */
  remarks: Remark[];
}

const SNAP = f32(0.01);
const CELLS = 32;
/** Of our own grid, which only finds the candidates. */
const BUCKET = 0.125;

/** Moves each vertex onto an earlier one that is within 0.01 on every axis. */
export function snapped(vertices: Vec3[]): Vec3[] {
  const bounds = boundsOf(vertices);
  const low = [0, 1, 2].map((k) => sub(bounds[k], f32(0.64)));
  const perUnit = low.map((x, k) => div(1, div(sub(add(bounds[k + 3], f32(0.64)), x), CELLS)));
  const cellOf = (v: Vec3) =>
    v.reduceRight((cell, x, k) => cell * 2 * CELLS + Math.trunc(mul(sub(x, low[k]), perUnit[k])), 0);
  const bucketOf = (x: number) => Math.floor(x / BUCKET + 0.37) | 0;
  const keyOf = (x: number, y: number, z: number) =>
    (Math.imul(x, 73856093) ^ Math.imul(y, 19349663) ^ Math.imul(z, 83492791)) >> 1;
  const kept = new Map<number, number[]>();

  return vertices.map((vertex, index) => {
    const [from, to] = [-2 * SNAP, 2 * SNAP].map((by) => vertex.map((x) => bucketOf(x + by)));
    let best = -1;
    for (const x of new Set([from[0], to[0]])) {
      for (const y of new Set([from[1], to[1]])) {
        for (const z of new Set([from[2], to[2]])) {
          for (const other of kept.get(keyOf(x, y, z)) ?? []) {
            if (vertices[other].some((value, k) => Math.abs(sub(value, vertex[k])) > SNAP)) continue;
            // The engine looks through its cells from the lowest, and through each from the newest vertex.
            if (best < 0 || (cellOf(vertices[other]) - cellOf(vertices[best]) || best - other) < 0) best = other;
          }
        }
      }
    }
    if (best >= 0) return vertices[best];
    const key = keyOf(bucketOf(vertex[0]), bucketOf(vertex[1]), bucketOf(vertex[2]));
    if (!kept.get(key)?.push(index)) kept.set(key, [index]);
    return vertex;
  });
}
