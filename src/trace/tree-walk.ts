/** Follows a move through the tree in the engine's order, which decides ties: the first hit met wins. */
import { overlaps } from '../model/bounds.ts';
import { type CollisionModel, LEAF } from '../model/collision-model.ts';
import { add, div, mul, sub } from '../model/float32.ts';
import { MAX_TREE_DEPTH } from '../model/limits.ts';
import { shrinkSweptBox } from './model-space.ts';
import { sweepVertexAgainstPolygon } from './point-sweep.ts';
import { filterPolygon } from './polygon-filter.ts';
import type { Move } from './query.ts';
import type { Shape } from './shape.ts';
import { overlapBrush, overlapPolygon } from './shape-overlap.ts';
import { sweepShapeAgainstPolygon } from './shape-sweep.ts';
import { HIT } from './trace-log.ts';
import { work } from './work.ts';

/** A piece of the path is its start and then its end, each as x, y, z and fraction. */
const PIECE = 8;
const END = 4;
const FRACTION = 3;

/** A stack: the piece being followed is on top, with the far sides still to visit under it. */
const pieces = new Float32Array(PIECE * (MAX_TREE_DEPTH + 2));
const farNodes = new Int32Array(MAX_TREE_DEPTH + 2);

/** `resting` is the shape of a position test, or null for a move. */
export function walkTree(model: CollisionModel, move: Move, resting: Shape | null): void {
  const { nodeAxis, nodePosition, nodeLow, nodePolygonStart, subtreeBounds } = model;
  const { reach, sweptBox, log } = work;
  if (log?.onlyPolygon !== undefined) {
    meetPolygon(model, move, resting, log.onlyPolygon);
    return;
  }
  // Every polygon under a node whose bounds miss the swept box would be rejected, now and later. The engine goes
  // there all the same, so an explanation does too; and a position test also needs the brushes.
  const mayPrune = log === null && resting === null;
  for (let k = 0; k < 3; k++) {
    pieces[k] = work.start[k];
    pieces[END + k] = work.end[k];
  }
  pieces[FRACTION] = 0;
  pieces[END + FRACTION] = 1;

  for (let top = 0, node = 0; ; node = farNodes[--top]) {
    while (work.fraction > pieces[PIECE * top + FRACTION]) {
      if (mayPrune) {
        if (!overlaps(subtreeBounds, 6 * node, sweptBox)) break;
      } else {
        log?.enter(node);
        if (resting !== null && meetBrushes(model, node, resting)) return;
      }
      if (nodePolygonStart[node] < nodePolygonStart[node + 1] && meetPolygons(model, move, resting, node)) return;
      const axis = nodeAxis[node];
      if (axis === LEAF) break;
      const from = sub(pieces[PIECE * top + axis], nodePosition[node]);
      const to = sub(pieces[PIECE * top + END + axis], nodePosition[node]);
      const r = reach[axis];
      if (from >= r && to >= r) {
        node++;
      } else if (from < -r && to < -r) {
        node = nodeLow[node];
      } else {
        const lowFirst = from < to;
        let leaves = 1;
        let enters = 0;
        if (from !== to) {
          const perUnit = div(1, sub(from, to));
          leaves = clamp01(mul(add(from, lowFirst ? -r : r), perUnit));
          enters = clamp01(mul(add(from, lowFirst ? r : -r), perUnit));
        }
        // The far piece replaces this one, and the near piece goes on top of it.
        for (let at = PIECE * top; at < PIECE * top + END; at++) {
          const start = pieces[at];
          const span = sub(pieces[at + END], start);
          pieces[at + PIECE] = start;
          pieces[at + PIECE + END] = start + mul(leaves, span);
          pieces[at] = start + mul(enters, span);
        }
        farNodes[top++] = lowFirst ? node + 1 : nodeLow[node];
        node = lowFirst ? nodeLow[node] : node + 1;
      }
    }
    if (top === 0) return;
  }
}

const clamp01 = (x: number): number => Math.min(Math.max(x, 0), 1);

/** Each polygon is looked at once a query. Returns whether the query is over. */
function meetPolygons(model: CollisionModel, move: Move, resting: Shape | null, node: number): boolean {
  const { nodePolygons } = model;
  const { polygonStamps, stamp } = work;
  for (let i = model.nodePolygonStart[node], last = model.nodePolygonStart[node + 1]; i < last; i++) {
    const polygon = nodePolygons[i];
    if (polygonStamps[polygon] === stamp) continue;
    polygonStamps[polygon] = stamp;
    if (meetPolygon(model, move, resting, polygon)) return true;
  }
  return false;
}

function meetPolygon(model: CollisionModel, move: Move, resting: Shape | null, polygon: number): boolean {
  let outcome = resting === null ? filterPolygon(model, polygon) : overlapPolygon(model, polygon, resting);
  if (outcome === HIT && resting !== null) {
    work.fraction = 0;
  } else if (outcome === HIT) {
    outcome = move.shape
      ? sweepShapeAgainstPolygon(model, polygon, move.shape, move.rules)
      : sweepVertexAgainstPolygon(model, polygon, 0, true);
    if (outcome === HIT && work.contacts === null) shrinkSweptBox();
  }
  work.log?.meet('polygon', polygon, outcome, work.fraction);
  return work.fraction === 0;
}

/** The first find ends a position test: its answer is not the sum of all that the shape touches. */
function meetBrushes(model: CollisionModel, node: number, shape: Shape): boolean {
  for (let i = model.nodeBrushStart[node]; i < model.nodeBrushStart[node + 1]; i++) {
    const brush = model.nodeBrushes[i];
    if (work.brushStamps[brush] === work.stamp) continue;
    work.brushStamps[brush] = work.stamp;
    const outcome = overlapBrush(model, brush, shape);
    if (outcome === HIT) work.fraction = 0;
    work.log?.meet('brush', brush, outcome, work.fraction);
    if (outcome === HIT) return true;
  }
  return false;
}
