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

export function sweepVertexAgainstPolygon(
  model: CollisionModel,
  polygon: number,
  plane: Plane,
  vertex: number,
  isLonePoint: boolean,
): Outcome {
  const path = work.vertices[vertex];
  const timing = planeTime(plane, path);
  if (!isCandidate(timing)) return timing;
  const outline = testOutline(model, polygon, path.ray, isLonePoint);
  if (outline !== HIT) return outline;
  if (timing === LATER) return LATER;
  touchPolygon(model, polygon, 'trmVertex', vertex).place(plane, stopOn(path));
  if (work.contacts !== null && !isLonePoint) work.freeVertices &= ~(1 << vertex);
  finishHit();
  return HIT;
}

/** Asks where the endless line of the move meets the true plane, which need not be where the point stops. */
function testOutline(model: CollisionModel, polygon: number, ray: Line, isLonePoint: boolean): Outcome {
  const first = model.polygonEdgeStart[polygon];
  const last = model.polygonEdgeStart[polygon + 1];
  // The engine's point and shape code pass the two lines in opposite order, which rounds differently.
  const one = isLonePoint ? ray : edgeLine;
  const other = isLonePoint ? edgeLine : ray;
  let wrongSides = 0;
  for (let i = first; i < last; i++) {
    const edge = model.polygonEdges[i];
    edgeLine.load(model.edgePluecker, Math.abs(edge));
    if (sideIsNegative(one, other) === edge < 0) continue;
    if (work.log === null) return OUTSIDE_OUTLINE;
    wrongSides++;
  }
  if (wrongSides === 0) return HIT;
  // Outside a polygon, a line is on the wrong side of some edges; only a reversed outline has it wrong for all.
  return wrongSides === last - first ? WOUND_WRONG : OUTSIDE_OUTLINE;
}
