/** One moving point against one polygon: all of a point trace, and the first round of a shape's. */
import type { CollisionModel } from '../model/collision-model.ts';
import { div, height, mul, signBit, sub } from '../model/float32.ts';
import { sideIsNegative } from '../model/pluecker.ts';
import { isInCorridor } from './polygon-filter.ts';
import { CLIP_GAP } from './query.ts';
import {
  HIT,
  LATER,
  NOT_REACHED,
  OFF_THE_PATH,
  OUTSIDE_OUTLINE,
  type Outcome,
  STARTS_BEHIND,
  WOUND_WRONG,
} from './trace-log.ts';
import { finishHit, setContactPlane, touchPolygon, work } from './work.ts';

/**
 * When a point going from p to q comes within the clip gap of a plane. The time goes to `work.time`, and is
 * negative if the point starts inside the gap. HIT means that it is earlier than the best hit.
 */
export function planeTime(
  plane: Float32Array,
  at: number,
  p: Float32Array,
  i: number,
  q: Float32Array,
  j: number,
): Outcome {
  const to = height(plane, at, q, j);
  if (to >= CLIP_GAP) return NOT_REACHED;
  const from = height(plane, at, p, i);
  if (signBit(from)) return STARTS_BEHIND;
  const approach = sub(from, to);
  if (approach <= 0) return NOT_REACHED;
  work.time = div(sub(from, CLIP_GAP), approach);
  return work.time < work.fraction ? HIT : LATER;
}

/** Makes `work.time` the best fraction, and the contact point the place between p and q at that time. */
export function stopBetween(p: Float32Array, i: number, q: Float32Array, j: number): void {
  work.fraction = Math.max(work.time, 0);
  for (let k = 0; k < 3; k++) work.contact.point[k] = p[i + k] + mul(work.fraction, sub(q[j + k], p[i + k]));
}

export function sweepVertexAgainstPolygon(
  model: CollisionModel,
  polygon: number,
  vertex: number,
  isLonePoint: boolean,
): Outcome {
  const { vertices, vertexEnds } = work;
  const timing = planeTime(model.polygonPlanes, 4 * polygon, vertices, 3 * vertex, vertexEnds, 3 * vertex);
  if (timing !== HIT && (timing !== LATER || work.log === null)) return timing;
  const outline = testOutline(model, polygon, vertex, isLonePoint);
  if (outline !== HIT) return outline;
  if (timing === LATER) return LATER;
  // For a point the order of the tests cannot change the answer, so the dearest one waits until it matters.
  if (isLonePoint && !isInCorridor(model, polygon)) return OFF_THE_PATH;

  setContactPlane(touchPolygon(model, polygon, 'trmVertex', vertex), model.polygonPlanes, 4 * polygon, 1);
  stopBetween(vertices, 3 * vertex, vertexEnds, 3 * vertex);
  if (work.contacts !== null && !isLonePoint) work.freeVertices &= ~(1 << vertex);
  finishHit();
  return HIT;
}

/** Asks where the endless line of the move meets the true plane, which need not be where the point stops. */
function testOutline(model: CollisionModel, polygon: number, vertex: number, isLonePoint: boolean): Outcome {
  const { polygonEdges, edgePluecker } = model;
  const rays = work.vertexRays;
  const first = model.polygonEdgeStart[polygon];
  const last = model.polygonEdgeStart[polygon + 1];
  let wrongSides = 0;
  for (let i = first; i < last; i++) {
    const edge = polygonEdges[i];
    // The engine's point and shape code pass the two lines in opposite order, which rounds differently.
    const negative = isLonePoint
      ? sideIsNegative(rays, 0, edgePluecker, 6 * Math.abs(edge))
      : sideIsNegative(edgePluecker, 6 * Math.abs(edge), rays, 6 * vertex);
    if (negative === edge < 0) continue;
    if (work.log === null) return OUTSIDE_OUTLINE;
    wrongSides++;
  }
  if (wrongSides === 0) return HIT;
  // Outside a polygon, a line is on the wrong side of some edges; only a reversed outline has it wrong for all.
  return wrongSides === last - first ? WOUND_WRONG : OUTSIDE_OUTLINE;
}
