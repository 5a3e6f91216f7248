/** Flags the edges that nothing can touch first: seams that are flat, concave, or lie on another face. */
import { f32, Plane, Scalar, Vec } from '../model/float32.ts';
import type { Tree } from './tree.ts';
import type { Welder } from './weld.ts';
import type { Polygon } from './workpiece.ts';

const NEAR = f32(0.1);
const HAD_TURN = 2;

const [tail, head, corner, along, across] = Array.from({ length: 5 }, () => new Vec());
const [own, other] = [new Plane(), new Plane()];
const scalar = new Scalar();
/** The other polygon's bounds, with `NEAR` around them. */
const around = new Float32Array(6);

function loadPlane(plane: Plane, { plane: equation }: Polygon): void {
  plane.normal.x = equation[0];
  plane.normal.y = equation[1];
  plane.normal.z = equation[2];
  plane.dist = -equation[3];
}

function isNear(vertices: Float32Array, at: number): boolean {
  for (let k = 0; k < 3; k++) if (vertices[at + k] > around[k + 3] || vertices[at + k] < around[k]) return false;
  return true;
}

const isOffPlane = (): boolean =>
  Math.max(Math.abs(scalar.height(other, tail).value), Math.abs(scalar.height(other, head).value)) > NEAR;

/** The measure is no distance: it scales with the length of each edge. */
function isWithinOutline(point: Vec, { edges }: Polygon, welder: Welder): boolean {
  const vertices = welder.vertices.data;
  for (let i = 0; i < edges.length; i++) {
    corner.load(vertices, 3 * welder.tailOf(edges[i]));
    across.cross(along.sub(along.load(vertices, 3 * welder.tailOf(-edges[i])), corner), other.normal);
    if (scalar.dot(corner.sub(point, corner), across).value > NEAR) return false;
  }
  return true;
}

function sharedWith(edges: number[], signed: number): number {
  for (let i = 0; i < edges.length; i++) if (edges[i] === signed || edges[i] === -signed) return edges[i];
  return 0;
}

function flagAgainst({ edges }: Polygon, b: Polygon, welder: Welder): void {
  const { isInternal, users } = welder;
  const vertices = welder.vertices.data;
  loadPlane(other, b);
  for (let i = 0; i < edges.length; i++) {
    const signed = edges[i];
    const edge = Math.abs(signed);
    if (isInternal[edge]) continue;
    const from = 3 * welder.tailOf(signed);
    const to = 3 * welder.tailOf(-signed);
    if (!isNear(vertices, from) || !isNear(vertices, to)) continue;
    tail.load(vertices, from);
    head.load(vertices, to);
    const shared = sharedWith(b.edges, signed);
    if (shared ? users[edge] > 2 || shared === signed : isOffPlane()) continue;
    // At a convex corner the engine leaves the other polygon altogether, with the remaining edges untested.
    if (scalar.dot(other.normal, across.cross(own.normal, along.sub(head, tail))).value < 0) return;
    if (shared || (isWithinOutline(tail, b, welder) && isWithinOutline(head, b, welder))) isInternal[edge] = 1;
  }
}

function flagEdgesOf(tree: Tree, polygon: number, welder: Welder): void {
  const { all, boxes } = tree.polygons;
  const a = all[polygon];
  const { data: near, length } = tree.touching(tree.polygons, boxes.data, 6 * polygon);
  loadPlane(own, a);
  for (let i = 0; i < length; i++) {
    const b = all[near[i]];
    if (b === a || b.material.contents !== a.material.contents) continue;
    for (let k = 0; k < 6; k++) around[k] = boxes.data[6 * near[i] + k] + (k < 3 ? -NEAR : NEAR);
    flagAgainst(a, b, welder);
  }
}

export function flagInternalEdges(tree: Tree, welder: Welder): void {
  const { all, held } = tree.polygons;
  for (const node of tree.nodes('low')) {
    for (let list = held[node], i = list.length - 1; i >= 0; i--) {
      const polygon = all[list[i]];
      if (polygon.stamp === HAD_TURN || polygon.material.isTwoSided) continue;
      polygon.stamp = HAD_TURN;
      flagEdgesOf(tree, list[i], welder);
    }
  }
}
