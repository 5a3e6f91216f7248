/** Turns outlines into shared vertices and edges. */
import type { BuildRules } from '../games/game.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { f32 } from '../model/float32.ts';
import { flipped, minus32, type PlaneEquation } from '../model/vector32.ts';
import type { Face } from './brushes.ts';
import { place, type TreeNode } from './tree.ts';
import { boundsOfWinding, type Winding } from './winding.ts';

const WELD_DISTANCE = f32(0.1);
const SNAP_TO_WHOLE = f32(0.01);
const WORLD_SIZE = 131072;
const KEYS = 4096;
const NONE = -1;
/** A vertex is filed by the middle offset. The outer two tell whether a match could lie in the next cell. */
const [BELOW, FILED, ABOVE] = [f32(0.28), f32(0.38), f32(0.48)];

export interface Edge {
  first: number;
  second: number;
  users: number;
  isInternal: boolean;
  /** The next older edge that starts at the same vertex. */
  older: number;
}

const keyOf = (x: number, y: number, z: number): number => (x + 64 * y + z) & (KEYS - 1);

/** As C converts to an int on x86. */
const truncated = (x: number): number => (Math.abs(x) < 2 ** 31 ? x | 0 : -(2 ** 31));

function snapped(x: number): number {
  const whole = Math.floor(f32(x + 0.5));
  return Math.abs(f32(x - whole)) < SNAP_TO_WHOLE ? whole : x;
}

export class Welder {
  readonly vertices: Vec3[] = [];
  readonly edges: Edge[] = [{ first: 0, second: 0, users: 0, isInternal: false, older: 0 }];
  private readonly corner: ArrayLike<number>;
  private readonly weldsAcrossCells: boolean;
  private readonly newestByKey = new Int32Array(KEYS).fill(NONE);
  private readonly olderVertex: number[] = [];
  private readonly newestEdgeFrom: number[] = [];

  /** Cells are counted from `corner`. */
  constructor(corner: ArrayLike<number>, rules: BuildRules) {
    this.corner = corner;
    this.weldsAcrossCells = rules.weldsAcrossCells;
  }

  tail(edge: number): Vec3 {
    return this.vertices[edge < 0 ? this.edges[-edge].second : this.edges[edge].first];
  }

  head(edge: number): Vec3 {
    return this.tail(-edge);
  }

  vector(edge: number): Vec3 {
    return minus32(this.head(edge), this.tail(edge));
  }

  vertexFor(at: Vec3): number {
    const point: Vec3 = [snapped(at[0]), snapped(at[1]), snapped(at[2])];
    const key = this.keyAt(point, FILED);
    let found = this.newestMatch(point, key);
    if (found === NONE && this.weldsAcrossCells) found = this.matchNextDoor(point, key);
    if (found !== NONE) return found;
    this.olderVertex.push(this.newestByKey[key]);
    this.newestEdgeFrom.push(0);
    this.newestByKey[key] = this.vertices.length;
    return this.vertices.push(point) - 1;
  }

  /** A signed edge number, or 0 if the two are one vertex. An edge gets two users at most, running opposite ways. */
  edgeBetween(tail: number, head: number): number {
    if (tail === head) return 0;
    for (let number = this.newestEdgeFrom[head]; number !== 0; number = this.edges[number].older) {
      const edge = this.edges[number];
      if (edge.second !== tail || edge.users !== 1) continue;
      edge.users++;
      return -number;
    }
    this.edges.push({ first: tail, second: head, users: 1, isInternal: false, older: this.newestEdgeFrom[tail] });
    this.newestEdgeFrom[tail] = this.edges.length - 1;
    return this.edges.length - 1;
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
    const isRepeated = (edge: number, i: number) => edges.includes(edge, i + 1) || edges.includes(-edge, i + 1);
    return edges.length < 3 || edges.some(isRepeated) ? null : edges;
  }

  private cell(point: Vec3, axis: number, offset: number, shift = 0): number {
    const from = f32(f32(point[axis] + shift) - this.corner[axis]);
    return (truncated(this.weldsAcrossCells ? f32(from + offset) : from + 0.5) + 2) >> 2;
  }

  private keyAt(point: Vec3, offset: number): number {
    return keyOf(this.cell(point, 0, offset), this.cell(point, 1, offset), this.cell(point, 2, offset));
  }

  private matches(point: Vec3, vertex: number): boolean {
    const other = this.vertices[vertex];
    return (
      Math.abs(f32(point[0] - other[0])) < WELD_DISTANCE &&
      Math.abs(f32(point[1] - other[1])) < WELD_DISTANCE &&
      Math.abs(f32(point[2] - other[2])) < WELD_DISTANCE
    );
  }

  private newestMatch(point: Vec3, key: number): number {
    let vertex = this.newestByKey[key];
    while (vertex !== NONE && !this.matches(point, vertex)) vertex = this.olderVertex[vertex];
    return vertex;
  }

  private matchNextDoor(point: Vec3, key: number): number {
    let borders = 0;
    for (let k = 0; k < 3; k++) if (this.cell(point, k, BELOW) !== this.cell(point, k, ABOVE)) borders++;
    if (borders === 0) return NONE;
    if (borders === 1)
      return this.newestMatch(point, this.keyAt(point, this.keyAt(point, BELOW) === key ? ABOVE : BELOW));
    // The engine goes through every vertex from the oldest. A match can only be in these cells.
    const [xs, ys, zs] = [0, 1, 2].map((k) => [-0.2, 0, 0.2].map((shift) => this.cell(point, k, FILED, shift)));
    let oldest = NONE;
    for (const near of new Set(xs.flatMap((x) => ys.flatMap((y) => zs.map((z) => keyOf(x, y, z)))))) {
      for (let vertex = this.newestByKey[near]; vertex !== NONE; vertex = this.olderVertex[vertex]) {
        if ((oldest === NONE || vertex < oldest) && this.matches(point, vertex)) oldest = vertex;
      }
    }
    return oldest;
  }
}

/** Makes a face a polygon of the tree, and a second one if its material is two-sided. */
export function addFace(root: TreeNode, welder: Welder, { winding, plane, material }: Face, primitive: number): void {
  const add = (corners: Winding, facing: PlaneEquation) => {
    // The bounds are those of the outline, not of the welded vertices.
    const bounds = boundsOfWinding(corners);
    const edges = welder.outlineOf(corners);
    if (edges) place(root, 'polygons', { edges, plane: facing, material, bounds, primitive, stamp: 0 });
  };
  if (!winding.every((p) => Math.max(Math.abs(p[0]), Math.abs(p[1]), Math.abs(p[2])) < WORLD_SIZE)) return;
  add(winding, plane);
  if (material.isTwoSided) add(winding.toReversed(), flipped(plane));
}
