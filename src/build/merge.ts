/** Joins neighbouring polygons of one plane and material wherever the result is convex. */
import { boundsAt } from '../model/bounds.ts';
import { f32 } from '../model/float32.ts';
import { cross32, dot32, type InverseRoot, unit32 } from '../model/vector32.ts';
import type { Tree } from './tree.ts';
import type { Welder } from './weld.ts';
import { type Polygon, widen } from './workpiece.ts';

const SAME_PLANE = f32(0.01);
const STRAIGHT = f32(0.005);
const HAD_TURN = 1;

function mayMerge(a: Polygon, b: Polygon): boolean {
  if (a.material !== b.material || a === b) return false;
  for (let k = 0; k < 4; k++) if (!(Math.abs(f32(a.plane[k] - b.plane[k])) <= SAME_PLANE)) return false;
  return true;
}

function sharesEdge(a: number[], b: number[]): boolean {
  for (let i = 0; i < a.length; i++) for (let j = 0; j < b.length; j++) if (a[i] === -b[j]) return true;
  return false;
}

/** The places in each outline just before and just after the edges that the two share. */
function seamOf(a: number[], b: number[]) {
  if (!sharesEdge(a, b)) return null;
  let [aBefore, bAfter, bBefore, aAfter] = [-1, -1, -1, -1];
  for (let i = 0; i < a.length; i++) {
    const next = (i + 1) % a.length;
    for (let j = 0; j < b.length; j++) {
      const previous = (j + b.length - 1) % b.length;
      const isShared = Math.abs(a[i]) === Math.abs(b[j]);
      if (isShared === (Math.abs(a[next]) === Math.abs(b[previous])) || (isShared && a[i] === b[j])) continue;
      if (isShared) [bBefore, aAfter] = [previous, next];
      else if (a[next] !== b[previous]) [aBefore, bAfter] = [i, j];
      break;
    }
  }
  return aBefore < 0 || aAfter < 0 ? null : { aBefore, bAfter, bBefore, aAfter };
}

/** A run that starts and ends at one place goes right round, with that edge at both ends. */
function run(edges: number[], from: number, to: number, dropsFirst: boolean, dropsLast: boolean): number[] {
  const length = ((to - from + edges.length - 1) % edges.length) + 2;
  const kept: number[] = [];
  for (let i = Number(dropsFirst); i < length - Number(dropsLast); i++) kept.push(edges[(from + i) % edges.length]);
  return kept;
}

function merged(a: Polygon, b: Polygon, welder: Welder, inverseRoot: InverseRoot): Polygon | null {
  const seam = seamOf(a.edges, b.edges);
  if (!seam) return null;
  const joints = [
    [a.edges[seam.aBefore], b.edges[seam.bAfter]],
    [b.edges[seam.bBefore], a.edges[seam.aAfter]],
  ];
  const turns = joints.map(([from, into]) =>
    dot32(welder.vector(into), unit32(cross32(a.plane, welder.vector(from)), inverseRoot)),
  );
  if (turns.some((turn) => turn < -STRAIGHT)) return null;
  // One edge, a bridge, stands for the two of a straight joint.
  const [first, second] = joints.map(([from, into], i) =>
    turns[i] > STRAIGHT
      ? 0
      : welder.edgeBetween(welder.vertexFor(welder.tail(from)), welder.vertexFor(welder.head(into))),
  );
  const edges = [
    second,
    ...run(a.edges, seam.aAfter, seam.aBefore, second !== 0, first !== 0),
    first,
    ...run(b.edges, seam.bAfter, seam.bBefore, first !== 0, second !== 0),
  ].filter((edge) => edge !== 0);
  for (const edge of edges) if (edge !== first && edge !== second) welder.users[Math.abs(edge)]++;
  for (const edge of a.edges.concat(b.edges)) welder.users[Math.abs(edge)]--;
  return { edges, plane: a.plane, material: a.material, primitive: a.primitive, stamp: 0 };
}

/** The whole takes the place of the first of its parts in each list. It is not placed afresh. */
function replace(tree: Tree, a: number, b: number, polygon: Polygon): void {
  const { polygons } = tree;
  const whole = polygons.add(polygon, widen(boundsAt(polygons.boxes.data, a), boundsAt(polygons.boxes.data, b)));
  const { data: nodes, length } = tree.reach(polygons.boxes.data, 6 * whole);
  for (let n = 0; n < length; n++) {
    const list = polygons.held[nodes[n]];
    let [atA, atB] = [-1, -1];
    for (let i = 0; i < list.length; i++) {
      if (list[i] === a) atA = i;
      else if (list[i] === b) atB = i;
    }
    if (atA >= 0 || atB >= 0) list[Math.max(atA, atB)] = whole;
    if (atA >= 0 && atB >= 0) list.splice(Math.min(atA, atB), 1);
  }
}

function mergeWithFirstFit(tree: Tree, a: number, welder: Welder, inverseRoot: InverseRoot): boolean {
  const { all, boxes } = tree.polygons;
  const { data: near, length } = tree.touching(tree.polygons, boxes.data, 6 * a);
  for (let i = 0; i < length; i++) {
    const whole = mayMerge(all[a], all[near[i]]) && merged(all[a], all[near[i]], welder, inverseRoot);
    if (!whole) continue;
    replace(tree, a, near[i], whole);
    return true;
  }
  return false;
}

export function mergePolygons(tree: Tree, welder: Welder, inverseRoot: InverseRoot): void {
  const { all, held } = tree.polygons;
  for (const node of tree.nodes('low')) {
    const list = held[node];
    for (let i = list.length - 1; i >= 0; i--) {
      if (all[list[i]].stamp === HAD_TURN) continue;
      all[list[i]].stamp = HAD_TURN;
      if (mergeWithFirstFit(tree, list[i], welder, inverseRoot)) i = list.length;
    }
  }
}
