/** Joins neighbouring polygons of one plane and material wherever the result is convex. */
import { f32 } from '../model/float32.ts';
import { cross32, dot32, type InverseRoot, unit32 } from '../model/vector32.ts';
import { nodesOf, search, type TreeNode } from './tree.ts';
import type { Welder } from './weld.ts';
import { type Polygon, touch, widen } from './workpiece.ts';

const SAME_PLANE = f32(0.01);
const STRAIGHT = f32(0.005);
const HAD_TURN = 1;

function mayMerge(a: Polygon, b: Polygon): boolean {
  if (a.material !== b.material || a === b || !touch(a.bounds, b.bounds)) return false;
  for (let k = 0; k < 4; k++) if (!(Math.abs(f32(a.plane[k] - b.plane[k])) <= SAME_PLANE)) return false;
  return true;
}

/** The places in each outline just before and just after the edges that the two share. */
function seamOf(a: number[], b: number[]) {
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
  const all = Array.from({ length }, (_, i) => edges[(from + i) % edges.length]);
  return all.slice(Number(dropsFirst), length - Number(dropsLast));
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
  for (const edge of edges) if (edge !== first && edge !== second) welder.edges[Math.abs(edge)].users++;
  for (const edge of [...a.edges, ...b.edges]) welder.edges[Math.abs(edge)].users--;
  const bounds = widen([...a.bounds], b.bounds);
  return { edges, plane: a.plane, material: a.material, bounds, primitive: a.primitive, stamp: 0 };
}

/** The whole takes the place of the first of its parts in each list. It is not placed afresh. */
function replace(root: TreeNode, a: Polygon, b: Polygon, whole: Polygon): void {
  search(root, whole.bounds, ({ polygons }) => {
    const [atA, atB] = [polygons.lastIndexOf(a), polygons.lastIndexOf(b)];
    if (atA >= 0 || atB >= 0) polygons[Math.max(atA, atB)] = whole;
    if (atA >= 0 && atB >= 0) polygons.splice(Math.min(atA, atB), 1);
    return false;
  });
}

export function mergePolygons(root: TreeNode, welder: Welder, inverseRoot: InverseRoot): void {
  const mergeWithFirstFit = (a: Polygon) =>
    search(root, a.bounds, ({ polygons }) => {
      for (let i = polygons.length - 1; i >= 0; i--) {
        const b = polygons[i];
        const whole = mayMerge(a, b) && merged(a, b, welder, inverseRoot);
        if (!whole) continue;
        replace(root, a, b, whole);
        return true;
      }
      return false;
    });
  for (const { polygons } of nodesOf(root, 'low')) {
    for (let i = polygons.length - 1; i >= 0; i--) {
      if (polygons[i].stamp === HAD_TURN) continue;
      polygons[i].stamp = HAD_TURN;
      if (mergeWithFirstFit(polygons[i])) i = polygons.length;
    }
  }
}
