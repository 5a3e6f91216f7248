/** The probe: its path, its shape at the start and the stop, the volume between, and what it touches. */

import { isPositionTest, type ProbeResult, staysInModelSpace } from '../analysis/explain/probe.ts';
import type { Placement } from '../level/level.ts';
import { edgeHead, edgeTail, type Vec3, vec3At } from '../model/collision-model.ts';
import { along, clamp, cross, dot, minus, norm, type Pose, plus, tangents, toWorld, turn } from '../model/vector.ts';
import { type Move, type Turn, toAxis } from '../trace/query.ts';
import { poseAfter } from '../trace/rotation/rotation.ts';
import type { Shape } from '../trace/shape.ts';
import type { WorldHit } from '../trace/world.ts';
import { outlinesOf } from './highlight-layer.ts';
import { COLOURS, type Rgb } from './palette.ts';
import type { Pen } from './sketch.ts';

function shapeCorners(shape: Shape, axis: Float32Array | null, origin: ArrayLike<number>): Vec3[] {
  return Array.from({ length: shape.vertexCount }, (_, i) => toWorld({ origin, axis }, vec3At(shape.vertices, 3 * i)));
}

const edgeEnds = (shape: Shape, corners: Vec3[], edge: number): Vec3[] => [
  corners[edgeTail(shape, edge)],
  corners[edgeHead(shape, edge)],
];

function faceOf(shape: Shape, corners: Vec3[], face: number): Vec3[] {
  const outline: Vec3[] = [];
  for (const edge of shape.faces[face]) outline.push(corners[edgeTail(shape, edge)]);
  return outline;
}

export function drawShape(
  pen: Pen,
  shape: Shape,
  axis: Float32Array | null,
  origin: ArrayLike<number>,
  colour: Rgb,
  alpha: number,
) {
  const corners = shapeCorners(shape, axis, origin);
  for (let edge = 1; edge <= shape.edgeCount; edge++) pen.path(edgeEnds(shape, corners, edge), colour);
  for (let face = 0; alpha > 0 && face < shape.faces.length; face++)
    pen.fill(faceOf(shape, corners, face), colour, alpha);
}

/** The sides of the swept volume run along the edges between a leading and a trailing face. */
function drawSweep(pen: Pen, shape: Shape, { axis, start }: Move, travel: Vec3): void {
  const corners = shapeCorners(shape, axis, start);
  const leading = shape.faces.filter((_, face) => dot(turn(axis, vec3At(shape.normals, 3 * face)), travel) > 0);
  for (let edge = 1; edge <= shape.edgeCount; edge++) {
    if (leading.filter((face) => face.includes(edge) || face.includes(-edge)).length !== 1) continue;
    const [a, b] = edgeEnds(shape, corners, edge);
    pen.fill([a, b, plus(b, travel), plus(a, travel)], COLOURS.probe, 0.09);
  }
}

/** Marks the features that truly touch, and returns where. The engine's own point can lie elsewhere. */
function drawTouch(pen: Pen, result: ProbeResult, { body, contact }: WorldHit<Placement>, filled: Set<string>): Vec3 {
  const { move, contacts, endpos } = result;
  const outline = (kind: 'polygon' | 'brush' | 'edge' | 'vertex', index: number) => outlinesOf(body, { kind, index });
  const faces = contact.polygon >= 0 ? outline('polygon', contact.polygon) : outline('brush', contact.brush);
  const isOnFace = contact.type === 'trmVertex' || contact.type === 'none';
  // Many contacts share a polygon, which would turn opaque if each filled it.
  const key = `${body.index} ${contact.polygon}`;
  for (const face of filled.has(key) ? [] : faces) {
    if (isOnFace) pen.face(face, COLOURS.hit, 0.3 / faces.length);
    else pen.fill(face, COLOURS.hit, 0.14);
  }
  filled.add(key);
  let at = contact.type === 'none' ? vec3At(move.start, 0) : vec3At(contact.point, 0);
  if (contact.type !== 'none' && staysInModelSpace(result)) at = toWorld(body, at);
  if (contact.type === 'modelVertex') at = outline('vertex', contact.modelFeature)[0][0];
  if (contact.type === 'edge' && contact.hasModelFeature)
    pen.path(outline('edge', Math.abs(contact.modelFeature))[0], COLOURS.hit);
  if (move.shape && !contacts && !isPositionTest(result)) {
    const corners = shapeCorners(move.shape, toAxis(result.endAxis), endpos);
    if (contact.type === 'edge') pen.path(edgeEnds(move.shape, corners, contact.trmFeature), COLOURS.hit);
    if (contact.type === 'modelVertex') pen.fill(faceOf(move.shape, corners, contact.trmFeature), COLOURS.hit, 0.25);
  }
  pen.dot(at, COLOURS.hit);
  return at;
}

const ARC_STEPS = 48;

/** Where the shape's corner that lies farthest from the axis is, after turning by an angle. */
export function turnedTip(move: Move, about: Turn, degrees: number): Vec3 {
  const corners = (pose: Pose) =>
    move.shape ? shapeCorners(move.shape, toAxis(pose.axis), pose.origin) : [vec3At(pose.origin, 0)];
  const reaches = corners({ origin: move.start, axis: move.axis }).map((corner) =>
    norm(cross(minus(corner, about.origin), about.vec)),
  );
  return corners(poseAfter(move, about, degrees))[reaches.indexOf(Math.max(...reaches))];
}

function drawTurn(pen: Pen, { move, fraction, endpos, endAxis }: ProbeResult, about: Turn, scale: number): void {
  const angle = clamp(about.angle, -360, 360);
  const arc = (from: number, to: number) =>
    Array.from({ length: ARC_STEPS + 1 }, (_, i) =>
      turnedTip(move, about, angle * (from + ((to - from) * i) / ARC_STEPS)),
    );
  const swept = arc(0, fraction);
  const hub = along(about.origin, about.vec, dot(minus(swept[0], about.origin), about.vec));
  pen.path(swept, COLOURS.probe);
  pen.path(arc(fraction, 1), COLOURS.beyond);
  pen.fill([hub, ...swept], COLOURS.probe, 0.09);
  pen.path([along(about.origin, about.vec, -scale), hub, along(about.origin, about.vec, 2 * scale)], COLOURS.probe);
  if (!move.shape) return;
  drawShape(pen, move.shape, move.axis, move.start, COLOURS.beyond, 0);
  drawShape(pen, move.shape, toAxis(endAxis), endpos, COLOURS.probe, 0.08);
}

function drawMove(pen: Pen, { move, contacts, endpos }: ProbeResult): void {
  const stop = contacts ? move.end : endpos;
  pen.line(move.start, stop, COLOURS.probe);
  pen.line(stop, move.end, COLOURS.beyond);
  if (!move.shape) return;
  drawSweep(pen, move.shape, move, minus(stop, move.start));
  drawShape(pen, move.shape, move.axis, move.start, COLOURS.beyond, 0);
  drawShape(pen, move.shape, move.axis, stop, COLOURS.probe, 0.08);
}

/** `scale` is the length of the normal's arrow. */
export function drawProbe(pen: Pen, result: ProbeResult, scale: number): void {
  const { hit, contacts } = result;
  if (result.turn) drawTurn(pen, result, result.turn, scale);
  else drawMove(pen, result);
  const filled = new Set<string>();
  for (const touch of contacts ?? (hit ? [hit] : [])) {
    if (touch.contact.polygon < 0 && touch.contact.brush < 0) continue;
    const at = drawTouch(pen, result, touch, filled);
    const normal = turn(staysInModelSpace(result) ? touch.body.axis : null, touch.contact.plane);
    const tip = along(at, normal, scale);
    pen.line(at, tip, COLOURS.hit);
    for (const wing of tangents(normal)) {
      pen.path(
        [-1, 0, 1].map((side) => along(along(tip, normal, -0.2 * scale * side * side), wing, 0.08 * scale * side)),
        COLOURS.hit,
      );
    }
  }
}
