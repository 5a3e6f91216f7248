/** One moving point against one polygon: all of a point trace, and the first round of a shape's. */
import type { CollisionModel } from '../model/collision-model.ts';
import { f32, type Plane, Scalar, Vec } from '../model/float32.ts';
import { Line, sideIsNegative } from '../model/pluecker.ts';
import { CLIP_GAP } from './query.ts';
import { HIT, LATER, NOT_REACHED, OUTSIDE_OUTLINE, type Outcome, STARTS_BEHIND, WOUND_WRONG } from './trace-log.ts';
import { finishHit, type Path, touchPolygon, work } from './work.ts';

const from = new Scalar();
const to = new Scalar();
const stop = new Vec();
const edgeLine = new Line();

/**
 * When a point on its path comes within the clip gap of a plane. The time goes to `work.time`, and is negative if
 * the point starts inside the gap. HIT means that it is earlier than the best hit.
 */
export function planeTime(plane: Plane, path: Path): Outcome {
  if (to.height(plane, path.end).value >= CLIP_GAP) return NOT_REACHED;
  if (from.height(plane, path.start).hasSignBit()) return STARTS_BEHIND;
  const approach = f32(from.value - to.value);
  if (approach <= 0) return NOT_REACHED;
  work.time.value = f32(f32(from.value - CLIP_GAP) / approach);
  return work.time.value < work.best.value ? HIT : LATER;
}

/** Whether a plane time is worth an outline test. An explanation also wants to know what would have hit later. */
export const isCandidate = (timing: Outcome): boolean => timing === HIT || (timing === LATER && work.log !== null);

/** Makes `work.time` the best fraction, and returns where a path is at that time. */
export function stopOn({ start, end }: Path): Vec {
  work.best.value = Math.max(work.time.value, 0);
  return stop.advance(start, stop.sub(end, start), work.best);
}

export function hitWithVertex(model: CollisionModel, polygon: number, plane: Plane, vertex: number): void {
  touchPolygon(model, polygon, 'trmVertex', vertex).place(plane, stopOn(work.vertices[vertex]));
  finishHit();
}

export function sweepPointAgainstPolygon(model: CollisionModel, polygon: number, plane: Plane): Outcome {
  const point = work.vertices[0];
  const timing = planeTime(plane, point);
  if (!isCandidate(timing)) return timing;
  const outline = testOutline(model, polygon, point.ray);
  if (outline !== HIT) return outline;
  if (timing === HIT) hitWithVertex(model, polygon, plane, 0);
  return timing;
}

/** Asks where the endless line of the move meets the true plane, which need not be where the point stops. */
function testOutline(model: CollisionModel, polygon: number, ray: Line): Outcome {
  const first = model.polygonEdgeStart[polygon];
  const last = model.polygonEdgeStart[polygon + 1];
  let wrongSides = 0;
  for (let i = first; i < last; i++) {
    const edge = model.polygonEdges[i];
    // For a shape's vertex the engine passes the two lines the other way round, which rounds differently.
    if (sideIsNegative(ray, edgeLine.load(model.edgePluecker, Math.abs(edge))) === edge < 0) continue;
    if (work.log === null) return OUTSIDE_OUTLINE;
    wrongSides++;
  }
  if (wrongSides === 0) return HIT;
  // Outside a polygon, a line is on the wrong side of some edges; only a reversed outline has it wrong for all.
  return wrongSides === last - first ? WOUND_WRONG : OUTSIDE_OUTLINE;
}
