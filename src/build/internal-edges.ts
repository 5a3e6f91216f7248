/** Flags the edges that nothing can touch first: seams that are flat, concave, or lie on another face. */
import { f32, Plane, Scalar, Vec } from '../model/float32.ts';
import { List } from '../model/list.ts';
import { END } from './chains.ts';
import { Neighbours } from './neighbours.ts';
import type { Tree } from './tree.ts';
import type { Welder } from './weld.ts';
import type { Polygon } from './workpiece.ts';

const NEAR = f32(0.1);
const HAD_TURN = 2;

const [tail, head, corner, along, across] = Array.from({ length: 5 }, () => new Vec());
const [own, other] = [new Plane(), new Plane()];
const scalar = new Scalar();
/** The edges of the polygon whose turn it is that are not flagged yet, and the box around each. */
const open = new List<Int32Array>(Int32Array);
const openBoxes = new List<Float32Array>(Float32Array);

let round = 0;

function loadPlane(plane: Plane, { plane: equation }: Polygon): void {
  plane.normal.x = equation[0];
  plane.normal.y = equation[1];
  plane.normal.z = equation[2];
  plane.dist = -equation[3];
}

function listOpenEdges({ edges }: Polygon, welder: Welder): void {
  const vertices = welder.vertices.data;
  const boxes = openBoxes.resize(6 * edges.length);
  const signed = open.resize(edges.length);
  let count = 0;
  for (let i = 0; i < edges.length; i++) {
    if (welder.isInternal[Math.abs(edges[i])]) continue;
    const from = 3 * welder.tailOf(edges[i]);
    const to = 3 * welder.tailOf(-edges[i]);
    for (let k = 0; k < 3; k++) {
      boxes[6 * count + k] = Math.min(vertices[from + k], vertices[to + k]);
      boxes[6 * count + k + 3] = Math.max(vertices[from + k], vertices[to + k]);
    }
    signed[count++] = edges[i];
  }
  open.length = count;
}

/** The first open edge from `first` on that lies in the box at an offset, with `NEAR` around it. */
function nextNear(first: number, boxes: Float32Array, at: number): number {
  const { data } = openBoxes;
  let i = first;
  for (let o = 6 * i; i < open.length; i++, o += 6) {
    if (data[o] < f32(boxes[at] - NEAR) || data[o + 3] > f32(boxes[at + 3] + NEAR)) continue;
    if (data[o + 1] < f32(boxes[at + 1] - NEAR) || data[o + 4] > f32(boxes[at + 4] + NEAR)) continue;
    if (!(data[o + 2] < f32(boxes[at + 2] - NEAR) || data[o + 5] > f32(boxes[at + 5] + NEAR))) break;
  }
  return i;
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

/** Returns whether it has flagged an edge. */
function flagAgainst(a: Polygon, { polygons: { all, boxes } }: Tree, polygon: number, welder: Welder): boolean {
  const { isInternal, users } = welder;
  const vertices = welder.vertices.data;
  let hasFlagged = false;
  for (let i = nextNear(0, boxes.data, 6 * polygon); i < open.length; i = nextNear(i + 1, boxes.data, 6 * polygon)) {
    const b = all[polygon];
    if (b.material.contents !== a.material.contents) break;
    const signed = open.data[i];
    const edge = Math.abs(signed);
    if (isInternal[edge]) continue;
    loadPlane(other, b);
    tail.load(vertices, 3 * welder.tailOf(signed));
    head.load(vertices, 3 * welder.tailOf(-signed));
    const shared = sharedWith(b.edges, signed);
    if (shared ? users[edge] > 2 || shared === signed : isOffPlane()) continue;
    // At a convex corner the engine leaves the other polygon altogether, with the remaining edges untested.
    if (scalar.dot(other.normal, across.cross(own.normal, along.sub(head, tail))).value < 0) break;
    if (!shared && !(isWithinOutline(tail, b, welder) && isWithinOutline(head, b, welder))) continue;
    isInternal[edge] = 1;
    hasFlagged = true;
  }
  return hasFlagged;
}

/** `tried` has for each polygon the last round in which it was tried. A round lasts until the open edges change. */
function flagEdgesOf(
  tree: Tree,
  neighbours: Neighbours<Polygon>,
  polygon: number,
  welder: Welder,
  tried: Int32Array,
): void {
  const { all, boxes } = tree.polygons;
  const a = all[polygon];
  listOpenEdges(a, welder);
  if (open.length === 0) return;
  const length = neighbours.find(boxes.data, 6 * polygon);
  const near = neighbours.found;
  loadPlane(own, a);
  round++;
  for (let i = 0; i < length && open.length > 0; i++) {
    if (near[i] === polygon || tried[near[i]] === round) continue;
    tried[near[i]] = round;
    if (!flagAgainst(a, tree, near[i], welder)) continue;
    listOpenEdges(a, welder);
    round++;
  }
}

export function flagInternalEdges(tree: Tree, welder: Welder): void {
  const { all, held } = tree.polygons;
  const tried = new Int32Array(all.length);
  round = 0;
  const neighbours = new Neighbours(tree, tree.polygons);
  for (const node of tree.nodes('low')) {
    for (let link = held.first(node); link !== END; link = held.next(link)) {
      const polygon = all[held.item(link)];
      if (polygon.stamp === HAD_TURN || polygon.material.isTwoSided) continue;
      polygon.stamp = HAD_TURN;
      flagEdgesOf(tree, neighbours, held.item(link), welder, tried);
    }
  }
}
