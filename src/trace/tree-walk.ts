/** Follows a move through the tree in the engine's order, which decides ties: the first hit met wins. */
import { type CollisionModel, LEAF } from '../model/collision-model.ts';
import { f32, Plane, UNSET } from '../model/float32.ts';
import { MAX_TREE_DEPTH } from '../model/limits.ts';
import { shrinkSweptBox } from './model-space.ts';
import { sweepPointAgainstPolygon } from './point-sweep.ts';
import { facesAway, isInCorridor } from './polygon-filter.ts';
import type { Move } from './query.ts';
import type { Shape } from './shape.ts';
import { overlapBrush, overlapPolygon } from './shape-overlap.ts';
import { sweepShapeAgainstPolygon } from './shape-sweep.ts';
import { FACING_AWAY, HIT, NOT_IN_MASK, OFF_THE_PATH, OUT_OF_BOUNDS, type Outcome } from './trace-log.ts';
import { work } from './work.ts';

/** A piece of the path is its start and then its end, each as x, y, z and fraction. */
const PIECE = 8;
const END = 4;
const FRACTION = 3;

/** A stack: the piece being followed is on top, with the far sides still to visit under it. */
const pieces = Array.from({ length: PIECE * (MAX_TREE_DEPTH + 2) }, () => UNSET);
const farNodes = new Int32Array(MAX_TREE_DEPTH + 2);
const plane = new Plane();

/** `resting` is the shape of a position test, or null for a move. */
export function walkTree(model: CollisionModel, move: Move, resting: Shape | null): void {
  const { nodeAxis, nodePosition, nodeLow, nodePolygonStart } = model;
  const { start, end, reach, best, log } = work;
  if (log?.onlyPolygon !== undefined) {
    meetPolygon(model, move, resting, log.onlyPolygon);
    return;
  }
  pieces[0] = start.x;
  pieces[1] = start.y;
  pieces[2] = start.z;
  pieces[FRACTION] = 0;
  pieces[END] = end.x;
  pieces[END + 1] = end.y;
  pieces[END + 2] = end.z;
  pieces[END + FRACTION] = 1;

  for (let top = 0, node = 0; ; node = farNodes[--top]) {
    while (best.value > pieces[PIECE * top + FRACTION]) {
      if (log !== null) log.enter(node);
      if (resting !== null && meetBrushes(model, node, resting)) return;
      if (nodePolygonStart[node] < nodePolygonStart[node + 1] && meetPolygons(model, move, resting, node)) return;
      const axis = nodeAxis[node];
      if (axis === LEAF) break;
      const position = nodePosition[node];
      const from = f32(pieces[PIECE * top + axis] - position);
      const to = f32(pieces[PIECE * top + END + axis] - position);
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
          const perUnit = f32(1 / f32(from - to));
          leaves = Math.min(Math.max(f32(f32(lowFirst ? from - r : from + r) * perUnit), 0), 1);
          enters = Math.min(Math.max(f32(f32(lowFirst ? from + r : from - r) * perUnit), 0), 1);
        }
        // The far piece replaces this one, and the near piece goes on top of it.
        for (let at = PIECE * top; at < PIECE * top + END; at++) {
          const first = pieces[at];
          const span = f32(pieces[at + END] - first);
          pieces[at + PIECE] = first;
          pieces[at + PIECE + END] = f32(first + f32(leaves * span));
          pieces[at] = f32(first + f32(enters * span));
        }
        farNodes[top++] = lowFirst ? node + 1 : nodeLow[node];
        node = lowFirst ? nodeLow[node] : node + 1;
      }
    }
    if (top === 0) return;
  }
}

/** Each polygon is looked at once a query. Returns whether the query is over. */
function meetPolygons(model: CollisionModel, move: Move, resting: Shape | null, node: number): boolean {
  const { nodePolygons, nodePolygonBounds } = model;
  const { polygonStamps, stamp, log, sweptBox } = work;
  for (let i = model.nodePolygonStart[node], last = model.nodePolygonStart[node + 1]; i < last; i++) {
    // Bounds that fail once fail again, so the polygon needs no stamp, unless an explanation is to list it once.
    if (log === null) i = sweptBox.nextOverlapping(nodePolygonBounds, i, last);
    if (i === last) break;
    const polygon = nodePolygons[i];
    if (polygonStamps[polygon] === stamp) continue;
    polygonStamps[polygon] = stamp;
    if (meetPolygon(model, move, resting, polygon)) return true;
  }
  return false;
}

function meetPolygon(model: CollisionModel, move: Move, resting: Shape | null, polygon: number): boolean {
  const outcome = testPolygon(model, move, resting, polygon);
  if (outcome === HIT) {
    if (resting !== null) work.best.value = 0;
    else if (work.contacts === null) shrinkSweptBox();
  }
  if (work.log !== null) work.log.meet('polygon', polygon, outcome, work.best.value);
  return work.best.value === 0;
}

function testPolygon(model: CollisionModel, move: Move, resting: Shape | null, polygon: number): Outcome {
  const isExplained = work.log !== null;
  if (isExplained && !work.sweptBox.overlaps(model.polygonBounds, polygon)) return OUT_OF_BOUNDS;
  // The corridor is the dearest of the rejections, so it comes last, unless an explanation is to name the engine's first.
  if (isExplained && resting === null && !isInCorridor(model.polygonBounds, polygon, move.rules.roots))
    return OFF_THE_PATH;
  if ((model.polygonContents[polygon] & work.mask) === 0) return NOT_IN_MASK;
  plane.load(model.polygonPlanes, polygon);
  if (resting !== null) return overlapPolygon(model, polygon, plane, resting);
  if (facesAway(plane)) return FACING_AWAY;
  if (!isExplained && !isInCorridor(model.polygonBounds, polygon, move.rules.roots)) return OFF_THE_PATH;
  if (move.shape) return sweepShapeAgainstPolygon(model, polygon, plane, move.shape, move.rules);
  return sweepPointAgainstPolygon(model, polygon, plane);
}

/** The first find ends a position test: its answer is not the sum of all that the shape touches. */
function meetBrushes(model: CollisionModel, node: number, shape: Shape): boolean {
  for (let i = model.nodeBrushStart[node]; i < model.nodeBrushStart[node + 1]; i++) {
    const brush = model.nodeBrushes[i];
    if (work.brushStamps[brush] === work.stamp) continue;
    work.brushStamps[brush] = work.stamp;
    const outcome = overlapBrush(model, brush, shape);
    if (outcome === HIT) work.best.value = 0;
    work.log?.meet('brush', brush, outcome, work.best.value);
    if (outcome === HIT) return true;
  }
  return false;
}
