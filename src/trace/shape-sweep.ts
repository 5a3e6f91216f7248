/** A moving shape against one polygon, in the engine's three rounds. */
import type { TraceRules } from '../games/game.ts';
import { type CollisionModel, edgeHead, edgeTail } from '../model/collision-model.ts';
import { sub3 } from '../model/float32.ts';
import { setRay, sideIsNegative } from '../model/pluecker.ts';
import { sweepEdgesAgainstPolygon } from './edge-sweep.ts';
import { planeTime, stopBetween, sweepVertexAgainstPolygon } from './point-sweep.ts';
import { isInCorridor, sweptBoxReachesPlane } from './polygon-filter.ts';
import { lowestBit, type Shape } from './shape.ts';
import { HIT, LATER, NOT_REACHED, OFF_THE_PATH, type Outcome } from './trace-log.ts';
import { finishHit, setContactPlane, setModelFeature, touchPolygon, work } from './work.ts';

const vertexEnd = new Float32Array(3);
const backRay = new Float32Array(6);

export function sweepShapeAgainstPolygon(model: CollisionModel, polygon: number, shape: Shape, rules: TraceRules) {
  if (!isInCorridor(model, polygon)) return OFF_THE_PATH;
  if (!sweptBoxReachesPlane(model, polygon)) return NOT_REACHED;
  let closest: Outcome = NOT_REACHED;
  for (let bits = work.freeVertices; bits !== 0; bits &= bits - 1) {
    closest = Math.max(closest, sweepVertexAgainstPolygon(model, polygon, lowestBit(bits), false));
  }
  closest = Math.max(closest, sweepEdgesAgainstPolygon(model, polygon, shape, rules));
  return Math.max(closest, sweepCornersAgainstShape(model, polygon, shape));
}

/** The third round. It also finishes the polygon's edges: no later polygon tests them again. */
function sweepCornersAgainstShape(model: CollisionModel, polygon: number, shape: Shape): Outcome {
  let closest: Outcome = NOT_REACHED;
  for (let i = model.polygonEdgeStart[polygon]; i < model.polygonEdgeStart[polygon + 1]; i++) {
    const edge = model.polygonEdges[i];
    if (work.edgeStamps[Math.abs(edge)] === work.stamp) continue;
    work.edgeStamps[Math.abs(edge)] = work.stamp;
    if (model.edgeInternal[Math.abs(edge)]) continue;
    closest = Math.max(closest, sweepCornerAgainstShape(model, polygon, edgeTail(model, edge), shape));
    closest = Math.max(closest, sweepCornerAgainstShape(model, polygon, edgeHead(model, edge), shape));
  }
  return closest;
}

/** The shape stands still and the model's vertex moves backwards, so the contact describes the shape's start. */
function sweepCornerAgainstShape(model: CollisionModel, polygon: number, vertex: number, shape: Shape): Outcome {
  const { vertices } = model;
  const at = 3 * vertex;
  let closest: Outcome = NOT_REACHED;
  // A vertex gets one chance a query, and uses it up even when it lies outside the swept box.
  if (work.vertexStamps[vertex] === work.stamp) return closest;
  work.vertexStamps[vertex] = work.stamp;
  for (let k = 0; k < 3; k++) {
    if (vertices[at + k] < work.sweptBox[k] || vertices[at + k] > work.sweptBox[k + 3]) return closest;
  }
  sub3(vertexEnd, 0, vertices, at, work.dir, 0);
  setRay(backRay, 0, vertices, at, work.back);
  for (let bits = work.activeFaces; bits !== 0; bits &= bits - 1) {
    const face = lowestBit(bits);
    const timing = planeTime(work.facePlanes, 4 * face, vertices, at, vertexEnd, 0);
    if (timing !== HIT && (timing !== LATER || work.log === null)) continue;
    if (!backRayEntersFace(shape.faces[face])) continue;
    closest = Math.max(closest, timing);
    if (timing === LATER) continue;
    const contact = touchPolygon(model, polygon, 'modelVertex', face);
    setModelFeature(contact, vertex);
    setContactPlane(contact, work.facePlanes, 4 * face, -1);
    stopBetween(vertices, at, vertexEnd, 0);
    finishHit();
  }
  return closest;
}

function backRayEntersFace(edges: Int32Array): boolean {
  for (let i = 0; i < edges.length; i++) {
    if (sideIsNegative(backRay, 0, work.edgePluecker, 6 * Math.abs(edges[i])) !== edges[i] < 0) return false;
  }
  return true;
}
