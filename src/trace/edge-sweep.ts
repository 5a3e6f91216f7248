/** The second round of a shape's sweep: its edges against a polygon's edges. */
import type { TraceRules } from '../games/game.ts';
import type { CollisionModel } from '../model/collision-model.ts';
import { add, cross, div, dot, f32, height, mul, normalise, sub, sub3 } from '../model/float32.ts';
import { setLine, setRay, side, sideIsNegative } from '../model/pluecker.ts';
import { CLIP_GAP } from './query.ts';
import { lowestBit, type Shape } from './shape.ts';
import { HIT, INTERNAL_EDGE, LATER, NOT_REACHED, type Outcome } from './trace-log.ts';
import { finishHit, setModelFeature, touchPolygon, work } from './work.ts';

const POINT_GUARD = f32(1.192092896e-7);

/** For each edge of the polygon, the set of shape vertices whose paths pass it on the negative side. */
let passingSides = new Int32Array(64);
const backRay = new Float32Array(6);
const shifted = new Float32Array(6);
const shiftedLine = new Float32Array(6);
const spans = new Float32Array(6);
/** The normal of the plane that a shape edge sweeps out. */
const sweptNormal = new Float32Array(3);

export function sweepEdgesAgainstPolygon(model: CollisionModel, polygon: number, shape: Shape, rules: TraceRules) {
  const first = model.polygonEdgeStart[polygon];
  const count = model.polygonEdgeStart[polygon + 1] - first;
  let closest: Outcome = NOT_REACHED;
  if (!findPassingSides(model, first, count)) return closest;
  for (let bits = work.activeEdges; bits !== 0; bits &= bits - 1) {
    const shapeEdge = lowestBit(bits);
    const s = shape.edgeVertices[2 * shapeEdge];
    const e = shape.edgeVertices[2 * shapeEdge + 1];
    for (let i = 0; i < count; i++) {
      if ((((passingSides[i] >> s) ^ (passingSides[i] >> e)) & 1) === 0) continue;
      const edge = model.polygonEdges[first + i];
      let outcome = crossingTime(model, Math.abs(edge), shapeEdge, s, e);
      if (outcome !== NOT_REACHED && model.edgeInternal[Math.abs(edge)]) outcome = INTERNAL_EDGE;
      if (outcome === HIT) recordEdgeHit(model, polygon, edge, shapeEdge, s, e, rules);
      if (outcome > closest) closest = outcome;
    }
  }
  return closest;
}

/** Returns whether any edge has shape vertices passing on both sides. Skipped edges get an empty set. */
function findPassingSides(model: CollisionModel, first: number, count: number): boolean {
  if (passingSides.length < count) passingSides = new Int32Array(count);
  let anyBetween = false;
  for (let i = 0; i < count; i++) {
    const edge = Math.abs(model.polygonEdges[first + i]);
    let sides = 0;
    // An internal edge never stops anything. It is only tried so that an explanation can say so.
    if (work.edgeStamps[edge] !== work.stamp && (!model.edgeInternal[edge] || work.log !== null)) {
      for (let bits = work.activeVertices; bits !== 0; bits &= bits - 1) {
        const vertex = lowestBit(bits);
        if (sideIsNegative(model.edgePluecker, 6 * edge, work.vertexRays, 6 * vertex)) sides |= 1 << vertex;
      }
    }
    passingSides[i] = sides;
    if (sides !== 0 && sides !== work.activeVertices) anyBetween = true;
  }
  return anyBetween;
}

/** When the shape edge from vertex s to e crosses a model edge pushed out by the clip gap. Sets `work.time`. */
function crossingTime(model: CollisionModel, edge: number, shapeEdge: number, s: number, e: number): Outcome {
  const { vertices, edgeNormals } = model;
  const a = 3 * model.edgeVertices[2 * edge];
  const b = 3 * model.edgeVertices[2 * edge + 1];
  if (passesShapeEdge(vertices, a, shapeEdge) === passesShapeEdge(vertices, b, shapeEdge)) return NOT_REACHED;

  sub3(spans, 0, work.vertices, 3 * s, work.vertices, 3 * e);
  setSweptNormal(spans, work.dir);
  if (!timeToLine(shapeEdge, model.edgePluecker, 6 * edge)) return NOT_REACHED;
  const touching = work.time;
  if (touching < 0) return NOT_REACHED;

  for (let k = 0; k < 3; k++) {
    const gap = mul(edgeNormals[3 * edge + k], CLIP_GAP);
    shifted[k] = vertices[a + k] + gap;
    shifted[k + 3] = vertices[b + k] + gap;
  }
  setLine(shiftedLine, 0, shifted, 0, shifted, 3);
  if (!timeToLine(shapeEdge, shiftedLine, 0) || work.time > 1 || work.time > touching) return NOT_REACHED;
  // Unlike the other two rounds, this one clamps before it compares.
  if (work.time < 0) work.time = 0;
  return work.time < work.fraction ? HIT : LATER;
}

function passesShapeEdge(vertices: Float32Array, at: number, shapeEdge: number): boolean {
  setRay(backRay, 0, vertices, at, work.back);
  return sideIsNegative(backRay, 0, work.edgePluecker, 6 * shapeEdge);
}

function setSweptNormal(w: Float32Array, d: Float32Array): void {
  sweptNormal[0] = mul(w[1], d[2]) - mul(w[2], d[1]);
  sweptNormal[1] = -sub(mul(w[0], d[2]), mul(w[2], d[0]));
  sweptNormal[2] = mul(w[0], d[1]) - mul(w[1], d[0]);
}

/** Sets `work.time`, unless the shape edge moves parallel to the line. */
function timeToLine(shapeEdge: number, line: Float32Array, at: number): boolean {
  const rate = add(
    add(mul(line[at + 4], sweptNormal[2]), mul(line[at + 5], -sweptNormal[1])),
    mul(line[at + 2], sweptNormal[0]),
  );
  if (rate === 0) return false;
  const gap = side(work.edgePluecker, 6 * shapeEdge, line, at);
  work.time = gap === 0 ? 0 : div(-gap, rate);
  return true;
}

function recordEdgeHit(
  model: CollisionModel,
  polygon: number,
  signedEdge: number,
  shapeEdge: number,
  s: number,
  e: number,
  rules: TraceRules,
): void {
  const { vertices } = model;
  const edge = Math.abs(signedEdge);
  const a = 3 * model.edgeVertices[2 * edge];
  const b = 3 * model.edgeVertices[2 * edge + 1];
  const contact = touchPolygon(model, polygon, 'edge', shapeEdge);
  const { plane, point } = contact;
  setModelFeature(contact, signedEdge);
  work.fraction = work.time;

  sub3(spans, 0, vertices, b, vertices, a);
  sub3(spans, 3, work.vertices, 3 * e, work.vertices, 3 * s);
  cross(plane, 0, spans, 0, spans, 3);
  normalise(plane, 0);
  plane[3] = dot(plane, 0, vertices, a);
  if (facesInward(model.edgeNormals, 3 * edge, s, rules)) for (let k = 0; k < 4; k++) plane[k] = -plane[k];

  const sweptDist = dot(sweptNormal, 0, work.vertices, 3 * s);
  const fromA = sub(dot(sweptNormal, 0, vertices, a), sweptDist);
  const fromB = sub(dot(sweptNormal, 0, vertices, b), sweptDist);
  const ratio = Math.abs(sub(fromA, fromB)) <= POINT_GUARD ? 0 : div(fromA, sub(fromA, fromB));
  for (let k = 0; k < 3; k++) point[k] = vertices[a + k] + mul(ratio, spans[k]);
  finishHit();
}

/** Doom 3 asks which side the shape starts on. That is unstable, and is how players stick on slanted edges. */
function facesInward(normals: Float32Array, at: number, s: number, rules: TraceRules): boolean {
  const { plane } = work.contact;
  if (rules.edgeContactFollowsEdgeNormal && (normals[at] !== 0 || normals[at + 1] !== 0 || normals[at + 2] !== 0)) {
    return dot(plane, 0, normals, at) < 0;
  }
  return height(plane, 0, work.vertices, 3 * s) < 0;
}
