/** Turns outlines into shared vertices and edges. */

import type { BuildRules } from '../games/game.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { vec3At } from '../model/collision-model.ts';
import { f32 } from '../model/float32.ts';
import { List } from '../model/list.ts';
import { flipped, minus32 } from '../model/vector32.ts';
import type { Face } from './brushes.ts';
import type { Tree } from './tree.ts';
import { boundsOfWinding, type Winding } from './winding.ts';

const WELD_DISTANCE = f32(0.1);
const SNAP_TO_WHOLE = f32(0.01);
const WORLD_SIZE = 131072;
const KEYS = 4096;
const NONE = -1;
/** A vertex is filed by the middle offset. The outer two tell whether a match could lie in the next cell. */
const [BELOW, FILED, ABOVE] = [f32(0.28), f32(0.38), f32(0.48)];

/** The point being looked up, once it is snapped. */
const point = new Float32Array(3);

const keyOf = (x: number, y: number, z: number): number => (x + 64 * y + z) & (KEYS - 1);

/** As C converts to an int on x86. */
const truncated = (x: number): number => (Math.abs(x) < 2 ** 31 ? x | 0 : -(2 ** 31));

function snapped(x: number): number {
  const whole = Math.floor(f32(x + 0.5));
  return Math.abs(f32(x - whole)) < SNAP_TO_WHOLE ? whole : x;
}

export class Welder {
  readonly vertices = new List<Float32Array>(Float32Array);
  /** Two vertex numbers an edge. Edge 0 is a dummy. */
  readonly ends = [0, 0];
  readonly users = [0];
  readonly isInternal = [0];
  /** By edge: the next older one that starts at the same vertex. */
  private readonly olderEdge = [0];
  private readonly corner: Float64Array;
  private readonly weldsAcrossCells: boolean;
  private readonly newestByKey = Array<number>(KEYS).fill(NONE);
  private readonly olderVertex: number[] = [];
  private readonly newestEdgeFrom: number[] = [];

  /** Cells are counted from `corner`. */
  constructor(corner: ArrayLike<number>, rules: BuildRules) {
    this.corner = Float64Array.of(corner[0], corner[1], corner[2]);
    this.weldsAcrossCells = rules.weldsAcrossCells;
  }

  /** The vertex at which a signed edge starts. */
  tailOf(edge: number): number {
    return this.ends[edge < 0 ? 1 - 2 * edge : 2 * edge];
  }

  tail(edge: number): Vec3 {
    return vec3At(this.vertices.data, 3 * this.tailOf(edge));
  }

  head(edge: number): Vec3 {
    return this.tail(-edge);
  }

  vector(edge: number): Vec3 {
    return minus32(this.head(edge), this.tail(edge));
  }

  vertexFor(at: Vec3): number {
    for (let k = 0; k < 3; k++) point[k] = snapped(at[k]);
    const key = this.keyAt(FILED);
    let found = this.newestMatch(key);
    if (found === NONE && this.weldsAcrossCells) found = this.matchNextDoor(key);
    if (found !== NONE) return found;
    const first = this.vertices.extend(3);
    for (let k = 0; k < 3; k++) this.vertices.data[first + k] = point[k];
    this.olderVertex.push(this.newestByKey[key]);
    this.newestByKey[key] = this.newestEdgeFrom.push(0) - 1;
    return this.newestByKey[key];
  }

  /** A signed edge number, or 0 if the two are one vertex. An edge gets two users at most, running opposite ways. */
  edgeBetween(tail: number, head: number): number {
    if (tail === head) return 0;
    const { ends, users, olderEdge, newestEdgeFrom } = this;
    for (let edge = newestEdgeFrom[head]; edge !== 0; edge = olderEdge[edge]) {
      if (ends[2 * edge + 1] !== tail || users[edge] !== 1) continue;
      users[edge]++;
      return -edge;
    }
    ends.push(tail, head);
    this.isInternal.push(0);
    olderEdge.push(newestEdgeFrom[tail]);
    newestEdgeFrom[tail] = users.push(1) - 1;
    return newestEdgeFrom[tail];
  }

  /** Null if it is too small to have an outline. Its vertices, edges and their user counts stay all the same. */
  outlineOf(winding: Winding): number[] | null {
    const edges: number[] = [];
    let tail = NONE;
    for (let i = 0; i < winding.length; i++) {
      if (edges.length === 0) tail = this.vertexFor(winding[i]);
      // The last step looks corner 0 up anew, and may find another vertex.
      const head = this.vertexFor(winding[(i + 1) % winding.length]);
      const edge = this.edgeBetween(tail, head);
      if (edge !== 0) edges.push(edge);
      tail = head;
    }
    for (let i = 1; i < edges.length; i++)
      for (let j = 0; j < i; j++) if (Math.abs(edges[i]) === Math.abs(edges[j])) return null;
    return edges.length < 3 ? null : edges;
  }

  private cell(axis: number, offset: number, shift = 0): number {
    const from = f32(f32(point[axis] + shift) - this.corner[axis]);
    return (truncated(this.weldsAcrossCells ? f32(from + offset) : from + 0.5) + 2) >> 2;
  }

  private keyAt(offset: number): number {
    return keyOf(this.cell(0, offset), this.cell(1, offset), this.cell(2, offset));
  }

  private matches(vertex: number): boolean {
    const { data } = this.vertices;
    return (
      Math.abs(f32(point[0] - data[3 * vertex])) < WELD_DISTANCE &&
      Math.abs(f32(point[1] - data[3 * vertex + 1])) < WELD_DISTANCE &&
      Math.abs(f32(point[2] - data[3 * vertex + 2])) < WELD_DISTANCE
    );
  }

  private newestMatch(key: number): number {
    let vertex = this.newestByKey[key];
    while (vertex !== NONE && !this.matches(vertex)) vertex = this.olderVertex[vertex];
    return vertex;
  }

  private matchNextDoor(key: number): number {
    let borders = 0;
    for (let k = 0; k < 3; k++) if (this.cell(k, BELOW) !== this.cell(k, ABOVE)) borders++;
    if (borders === 0) return NONE;
    if (borders === 1) return this.newestMatch(this.keyAt(this.keyAt(BELOW) === key ? ABOVE : BELOW));
    // The engine goes through every vertex from the oldest. A match can only be in these cells.
    const [xs, ys, zs] = [0, 1, 2].map((k) => [-0.2, 0, 0.2].map((shift) => this.cell(k, FILED, shift)));
    let oldest = NONE;
    for (const near of new Set(xs.flatMap((x) => ys.flatMap((y) => zs.map((z) => keyOf(x, y, z)))))) {
      for (let vertex = this.newestByKey[near]; vertex !== NONE; vertex = this.olderVertex[vertex]) {
        if ((oldest === NONE || vertex < oldest) && this.matches(vertex)) oldest = vertex;
      }
    }
    return oldest;
  }
}

function addPolygon(tree: Tree, welder: Welder, { winding, plane, material }: Face, primitive: number): void {
  const edges = welder.outlineOf(winding);
  const { polygons } = tree;
  // The bounds are those of the outline, not of the welded vertices.
  if (edges)
    tree.place(polygons, polygons.add({ edges, plane, material, primitive, stamp: 0 }, boundsOfWinding(winding)));
}

/** Makes a face a polygon of the tree, and a second one if its material is two-sided. */
export function addFace(tree: Tree, welder: Welder, face: Face, primitive: number): void {
  const { winding, plane, material } = face;
  for (const p of winding) if (!(Math.max(Math.abs(p[0]), Math.abs(p[1]), Math.abs(p[2])) < WORLD_SIZE)) return;
  addPolygon(tree, welder, face, primitive);
  if (material.isTwoSided)
    addPolygon(tree, welder, { winding: winding.toReversed(), plane: flipped(plane), material }, primitive);
}
