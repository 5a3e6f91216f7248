/** Turns outlines into shared vertices and edges. */

import type { BuildRules } from '../games/game.ts';
import type { List } from '../model/list.ts';
import { flipped } from '../model/vector32.ts';
import type { Face } from './brushes.ts';
import type { Tree } from './tree.ts';
import { VertexPool } from './vertex-pool.ts';
import { boundsOfWinding, corners, endOf, firstCorner, pointsOf, type Winding, windingOf } from './winding.ts';

const WORLD_SIZE = 131072;
const NONE = -1;

/** The outline under way. An array that has grown keeps four times the room that most outlines need. */
const edges: number[] = [];

/** Numbers the signed edges from 0 up, as their tails lie in `Welder.ends`. */
export const slotOf = (edge: number): number => (edge < 0 ? 1 - 2 * edge : 2 * edge);

export class Welder {
  readonly vertices: List<Float32Array>;
  /** Two vertex numbers an edge. Edge 0 is a dummy. */
  readonly ends = [0, 0];
  readonly users = [0];
  readonly isInternal = [0];
  /** By edge: the next older one that starts at the same vertex. */
  private readonly olderEdge = [0];
  private readonly newestEdgeFrom: number[] = [];
  private readonly pool: VertexPool;

  constructor(corner: ArrayLike<number>, rules: BuildRules) {
    this.pool = new VertexPool(corner, rules);
    this.vertices = this.pool.points;
  }

  /** The vertex at which a signed edge starts. */
  tailOf(edge: number): number {
    return this.ends[slotOf(edge)];
  }

  vertexFor(points: Float32Array, at: number): number {
    const vertex = this.pool.vertexFor(points, at);
    if (vertex === this.newestEdgeFrom.length) this.newestEdgeFrom.push(0);
    return vertex;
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
    const { data } = corners;
    const first = firstCorner(winding);
    let count = 0;
    for (let at = first, end = endOf(winding), tail = NONE; at < end; at += 3) {
      if (count === 0) tail = this.vertexFor(data, at);
      // The last step looks corner 0 up anew, and may find another vertex.
      const head = this.vertexFor(data, at + 3 < end ? at + 3 : first);
      const edge = this.edgeBetween(tail, head);
      if (edge !== 0) edges[count++] = edge;
      tail = head;
    }
    for (let i = 1; i < count; i++)
      for (let j = 0; j < i; j++) if (Math.abs(edges[i]) === Math.abs(edges[j])) return null;
    return count < 3 ? null : edges.slice(0, count);
  }
}

function addPolygon(tree: Tree, welder: Welder, { winding, plane, material }: Face, primitive: number): void {
  const outline = welder.outlineOf(winding);
  const { polygons } = tree;
  // The bounds are those of the outline, not of the welded vertices.
  if (outline)
    tree.place(
      polygons,
      polygons.add({ edges: outline, plane, material, primitive, stamp: 0 }, boundsOfWinding(winding)),
    );
}

/** Makes a face a polygon of the tree, and a second one if its material is two-sided. */
export function addFace(tree: Tree, welder: Welder, face: Face, primitive: number): void {
  const { winding, plane, material } = face;
  for (let at = firstCorner(winding); at < endOf(winding); at++) if (!(Math.abs(corners.data[at]) < WORLD_SIZE)) return;
  addPolygon(tree, welder, face, primitive);
  if (material.isTwoSided)
    addPolygon(
      tree,
      welder,
      { winding: windingOf(pointsOf(winding).reverse()), plane: flipped(plane), material },
      primitive,
    );
}
