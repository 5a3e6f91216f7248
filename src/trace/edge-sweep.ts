/** The second round of a shape's sweep: its edges against a polygon's edges. */

import type { TraceRules } from '../games/game.ts';
import type { CollisionModel } from '../model/collision-model.ts';
import { f32, Plane, Scalar, Vec } from '../model/float32.ts';
import { Line, passAlike, side } from '../model/pluecker.ts';
import { placeFeatures } from './model-space.ts';
import { OutlineEdge, outline } from './outline.ts';
import { CLIP_GAP } from './query.ts';
import { EDGE_WORDS, lowestBit, type Shape } from './shape.ts';
import { HIT, INTERNAL_EDGE, LATER, NOT_REACHED, type Outcome } from './trace-log.ts';
import { finishHit, touchPolygon, work } from './work.ts';

const GAP = new Scalar();
GAP.value = CLIP_GAP;

/** An edge of the polygon that has shape vertices passing on both sides. */
class Candidate {
  source = new OutlineEdge();
  /** One word of the set of shape edges whose two ends pass on opposite sides of it. */
  straddling = 0;
  readonly a = new Vec();
  readonly b = new Vec();
  readonly normal = new Vec();
  /** The paths of its two ends, as the shape sees them. */
  readonly rayOfA = new Line();
  readonly rayOfB = new Line();
}

const candidates: Candidate[] = [];
/** The plane that the shape edge under test sweeps out, and the edge itself from its end to its start. */
const swept = new Plane();
const span = new Vec();
const [u, v] = [new Vec(), new Vec()];
const shifted = new Line();
const plane = new Plane();
const scalar = new Scalar();

export function sweepEdgesAgainstPolygon(model: CollisionModel, polygon: number, shape: Shape, rules: TraceRules) {
  const count = findCandidates(model);
  if (count === 0) return NOT_REACHED;
  placeFeatures(shape);
  const closest = sweepEdgeWord(model, polygon, shape, rules, count, 0);
  return work.activeEdges[1] === 0 ? closest : Math.max(closest, sweepEdgeWord(model, polygon, shape, rules, count, 1));
}

function findStraddling({ vertexEdgeBits }: Shape, count: number, word: number): number {
  let all = 0;
  for (let i = 0; i < count; i++) {
    // A shape edge with both ends on the negative side cancels out.
    let straddling = 0;
    for (let bits = candidates[i].source.negativeSides; bits !== 0; bits &= bits - 1) {
      straddling ^= vertexEdgeBits[EDGE_WORDS * lowestBit(bits) + word];
    }
    candidates[i].straddling = straddling;
    all |= straddling;
  }
  return all & work.activeEdges[word];
}

function sweepEdgeWord(
  model: CollisionModel,
  polygon: number,
  shape: Shape,
  rules: TraceRules,
  count: number,
  word: number,
): Outcome {
  let closest: Outcome = NOT_REACHED;
  for (let bits = findStraddling(shape, count, word); bits !== 0; bits &= bits - 1) {
    const shapeEdge = 32 * word + lowestBit(bits);
    const s = shape.edgeVertices[2 * shapeEdge];
    const e = shape.edgeVertices[2 * shapeEdge + 1];
    const shapeLine = work.edges[shapeEdge];
    for (let i = 0; i < count; i++) {
      const edge = candidates[i];
      // Two edges cross only if each has the other's ends passing on opposite sides.
      if ((edge.straddling & (1 << shapeEdge)) === 0) continue;
      if (passAlike(edge.rayOfA, edge.rayOfB, shapeLine)) continue;
      let outcome = crossingTime(edge, shapeLine, work.vertices[s].start, work.vertices[e].start);
      if (outcome !== NOT_REACHED && edge.source.isInternal) outcome = INTERNAL_EDGE;
      if (outcome > closest) closest = outcome;
      if (outcome !== HIT) continue;
      work.best.value = work.time.value;
      const contact = touchPolygon(model, polygon, 'edge', shapeEdge).atFeature(edge.source.signedEdge);
      contact.place(
        contactPlane(edge, work.vertices[s].start, work.vertices[e].start, rules),
        contactPoint(edge, work.vertices[s].start, rules),
      );
      finishHit();
    }
  }
  return closest;
}

function findCandidates(model: CollisionModel): number {
  let count = 0;
  for (let i = 0; i < outline.count; i++) {
    const { negativeSides, signedEdge } = outline.edges[i];
    if (negativeSides === 0 || negativeSides === work.activeVertices) continue;
    if (count === candidates.length) candidates.push(new Candidate());
    const number = Math.abs(signedEdge);
    const edge = candidates[count];
    edge.source = outline.edges[i];
    edge.normal.load(model.edgeNormals, 3 * number);
    edge.rayOfA.ray(edge.a.load(model.vertices, 3 * model.edgeVertices[2 * number]), work.back);
    edge.rayOfB.ray(edge.b.load(model.vertices, 3 * model.edgeVertices[2 * number + 1]), work.back);
    count++;
  }
  return count;
}

/** When the shape edge from s to e crosses a model edge pushed out by the clip gap. Sets `work.time`. */
function crossingTime(edge: Candidate, shapeLine: Line, s: Vec, e: Vec): Outcome {
  const { time } = work;
  swept.normal.cross(span.sub(s, e), work.dir);
  if (!timeToLine(shapeLine, edge.source.line) || time.value < 0) return NOT_REACHED;
  const touching = time.value;
  shifted.join(u.advance(edge.a, edge.normal, GAP), v.advance(edge.b, edge.normal, GAP));
  if (!timeToLine(shapeLine, shifted) || time.value > 1 || time.value > touching) return NOT_REACHED;
  // Unlike the other two rounds, this one clamps before it compares.
  if (time.value < 0) time.value = 0;
  return time.value < work.best.value ? HIT : LATER;
}

/** Sets `work.time`, unless the shape edge moves parallel to the line. */
function timeToLine(shapeLine: Line, line: Line): boolean {
  const { x, y, z } = swept.normal;
  const rate = f32(f32(f32(line.p4 * z) - f32(line.p5 * y)) + f32(line.p2 * x));
  if (rate === 0) return false;
  const apart = side(shapeLine, line).value;
  work.time.value = apart === 0 ? 0 : f32(-apart / rate);
  return true;
}

/** The plane through the model edge, along both edges, that faces the shape. */
function contactPlane(edge: Candidate, s: Vec, e: Vec, rules: TraceRules): Plane {
  plane.normal.cross(u.sub(edge.b, edge.a), v.sub(e, s)).normalise(rules.roots);
  plane.through(edge.a);
  // Doom 3 asks which side the shape starts on. That is unstable, and is how players stick on slanted edges.
  if (rules.edgeContactFollowsEdgeNormal && !edge.normal.isZero()) scalar.dot(plane.normal, edge.normal);
  else scalar.height(plane, s);
  return scalar.value < 0 ? plane.negate(plane) : plane;
}

/** Where the model edge passes through the plane that the shape edge sweeps out. */
function contactPoint({ a, b }: Candidate, s: Vec, rules: TraceRules): Vec {
  swept.through(s);
  const fromA = scalar.height(swept, a).value;
  const between = f32(fromA - scalar.height(swept, b).value);
  scalar.value = Math.abs(between) <= rules.edgeRatioGuard ? 0 : f32(fromA / between);
  return u.advance(a, u.sub(b, a), scalar);
}
