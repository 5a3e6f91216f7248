/** A moving shape against one polygon, in the engine's three rounds. */

import type { TraceRules } from '../games/game.ts';
import { type CollisionModel, edgeHead, edgeTail } from '../model/collision-model.ts';
import { Plane } from '../model/float32.ts';
import { sideIsNegative } from '../model/pluecker.ts';
import { sweepEdgesAgainstPolygon } from './edge-sweep.ts';
import { placeFeatures } from './model-space.ts';
import { outline, surveyOutline } from './outline.ts';
import { hitWithVertex, isCandidate, planeTime, stopOn } from './point-sweep.ts';
import { sweptBoxReaches } from './polygon-filter.ts';
import { lowestBit, type Shape } from './shape.ts';
import { HIT, LATER, NOT_REACHED, OUTSIDE_OUTLINE, type Outcome, WOUND_WRONG } from './trace-log.ts';
import { finishHit, Path, touchPolygon, work } from './work.ts';

const corner = new Path();
const reversed = new Plane();

export function sweepShapeAgainstPolygon(
  model: CollisionModel,
  polygon: number,
  plane: Plane,
  shape: Shape,
  rules: TraceRules,
): Outcome {
  let closest: Outcome = NOT_REACHED;
  if (!sweptBoxReaches(plane)) return closest;
  surveyOutline(model, polygon);
  // Only a vertex that passes inside the outline can hit, but an explanation wants to hear of each.
  for (let bits = work.log === null ? outline.inside : work.freeVertices; bits !== 0; bits &= bits - 1) {
    closest = Math.max(closest, sweepVertexAgainstPolygon(model, polygon, plane, lowestBit(bits)));
  }
  if (outline.count === 0) return closest;
  closest = Math.max(closest, sweepEdgesAgainstPolygon(model, polygon, shape, rules));
  return Math.max(closest, sweepCornersAgainstShape(model, polygon, shape));
}

function sweepVertexAgainstPolygon(model: CollisionModel, polygon: number, plane: Plane, vertex: number): Outcome {
  const timing = planeTime(plane, work.vertices[vertex]);
  if (!isCandidate(timing)) return timing;
  if (!(outline.inside & (1 << vertex))) return outline.outside & (1 << vertex) ? WOUND_WRONG : OUTSIDE_OUTLINE;
  if (timing === HIT) {
    hitWithVertex(model, polygon, plane, vertex);
    if (work.contacts !== null) work.freeVertices &= ~(1 << vertex);
  }
  return timing;
}

/** The third round. It also finishes the polygon's edges: no later polygon tests them again. */
function sweepCornersAgainstShape(model: CollisionModel, polygon: number, shape: Shape): Outcome {
  const { edgeStamps, vertexStamps, stamp } = work;
  let closest: Outcome = NOT_REACHED;
  for (let i = 0; i < outline.count; i++) {
    const { signedEdge: edge, isInternal } = outline.edges[i];
    if (isInternal) continue;
    edgeStamps[Math.abs(edge)] = stamp;
    for (let end = 0; end < 2; end++) {
      const vertex = end === 0 ? edgeTail(model, edge) : edgeHead(model, edge);
      // A vertex gets one chance a query, and uses it up even when it lies outside the swept box.
      if (vertexStamps[vertex] === stamp) continue;
      vertexStamps[vertex] = stamp;
      if (!work.sweptBox.holds(corner.start.load(model.vertices, 3 * vertex))) continue;
      closest = Math.max(closest, sweepCornerAgainstShape(model, polygon, vertex, shape));
    }
  }
  return closest;
}

/** The shape stands still and the model's vertex moves backwards, so the contact describes the shape's start. */
function sweepCornerAgainstShape(model: CollisionModel, polygon: number, vertex: number, shape: Shape): Outcome {
  let closest: Outcome = NOT_REACHED;
  placeFeatures(shape);
  corner.end.sub(corner.start, work.dir);
  corner.ray.ray(corner.start, work.back);
  for (let bits = work.activeFaces; bits !== 0; bits &= bits - 1) {
    const face = lowestBit(bits);
    const timing = planeTime(work.faces[face], corner);
    if (!isCandidate(timing) || !cornerEntersFace(shape.faces[face])) continue;
    closest = Math.max(closest, timing);
    if (timing === LATER) continue;
    touchPolygon(model, polygon, 'modelVertex', face)
      .atFeature(vertex)
      .place(reversed.negate(work.faces[face]), stopOn(corner));
    finishHit();
  }
  return closest;
}

function cornerEntersFace(edges: Int32Array): boolean {
  for (let i = 0; i < edges.length; i++) {
    if (sideIsNegative(corner.ray, work.edges[Math.abs(edges[i])]) !== edges[i] < 0) return false;
  }
  return true;
}
