/** Brings a query into the model's space, and its result back out, in the engine's order of operations. */
import { add, add3, copy3, dot, mul, orient, sub, sub3, unorient } from '../model/float32.ts';
import { setLine, setRay } from '../model/pluecker.ts';
import type { Body, Contact, Move } from './query.ts';
import { lowestBit, type Shape } from './shape.ts';
import { work } from './work.ts';

/** Pads the swept box, the reach of the tree walk and the corridor. */
export const BOX_MARGIN = 1;

const offset = new Float32Array(3);
const bothAxes = new Float32Array(9);
const stop = new Float32Array(3);

/** Sets up the path, the shape's leading features and the swept box. At rest, every feature takes part. */
export function enterModelSpace(body: Body, move: Move, atRest: boolean): void {
  const { start, end, dir, back } = work;
  const { shape } = move;
  const target = atRest ? move.start : move.end;
  sub3(start, 0, move.start, 0, body.origin, 0);
  sub3(end, 0, target, 0, body.origin, 0);
  sub3(dir, 0, target, 0, move.start, 0);
  if (shape) placeVertices(shape, move.axis, body.axis);
  if (body.axis) {
    unorient(start, 0, body.axis);
    unorient(end, 0, body.axis);
    unorient(dir, 0, body.axis);
  }
  for (let k = 0; k < 3; k++) back[k] = -dir[k];
  if (shape) {
    placeFaces(shape, move.axis, body.axis, atRest);
  } else {
    copy3(work.vertices, 0, start, 0);
    work.activeVertices = 1;
  }
  work.freeVertices = work.activeVertices;
  measureActiveVertices();
  setSweptBox(end);
}

/** Also moves the path from the shape's origin to its centre. */
function placeVertices(shape: Shape, axis: Float32Array | null, modelAxis: Float32Array | null): void {
  const { vertices, start, end } = work;
  for (let at = 0; at < 3 * shape.vertexCount; at += 3) {
    copy3(vertices, at, shape.vertices, at);
    if (axis) orient(vertices, at, axis);
    add3(vertices, at, vertices, at, start, 0);
    if (modelAxis) unorient(vertices, at, modelAxis);
  }
  copy3(offset, 0, shape.centre, 0);
  if (axis) orient(offset, 0, axis);
  add3(start, 0, start, 0, offset, 0);
  add3(end, 0, end, 0, offset, 0);
}

function placeFaces(shape: Shape, axis: Float32Array | null, modelAxis: Float32Array | null, atRest: boolean): void {
  const { facePlanes: planes, vertices } = work;
  const { edgeVertices } = shape;
  if (axis && modelAxis) {
    bothAxes.set(axis);
    for (let row = 0; row < 9; row += 3) unorient(bothAxes, row, modelAxis);
  }
  work.activeFaces = work.activeEdges = work.activeVertices = 0;
  for (let face = 0; face < shape.faces.length; face++) {
    const at = 4 * face;
    copy3(planes, at, shape.normals, 3 * face);
    if (axis) orient(planes, at, modelAxis ? bothAxes : axis);
    else if (modelAxis) unorient(planes, at, modelAxis);
    if (!atRest && !(dot(planes, at, work.dir, 0) > 0)) continue;
    planes[at + 3] = dot(planes, at, vertices, 3 * edgeVertices[2 * Math.abs(shape.faces[face][0])]);
    work.activeFaces |= 1 << face;
    work.activeEdges |= shape.faceEdgeBits[face];
    work.activeVertices |= shape.faceVertexBits[face];
  }
  for (let bits = work.activeEdges; bits !== 0; bits &= bits - 1) {
    const edge = lowestBit(bits);
    setLine(
      work.edgePluecker,
      6 * edge,
      vertices,
      3 * edgeVertices[2 * edge],
      vertices,
      3 * edgeVertices[2 * edge + 1],
    );
  }
}

function measureActiveVertices(): void {
  const { vertices, start, dir, extent, reach } = work;
  extent[0] = extent[1] = extent[2] = Infinity;
  extent[3] = extent[4] = extent[5] = -Infinity;
  for (let bits = work.activeVertices; bits !== 0; bits &= bits - 1) {
    const vertex = lowestBit(bits);
    add3(work.vertexEnds, 3 * vertex, vertices, 3 * vertex, dir, 0);
    setRay(work.vertexRays, 6 * vertex, vertices, 3 * vertex, dir);
    for (let k = 0; k < 3; k++) {
      const away = sub(vertices[3 * vertex + k], start[k]);
      if (away < extent[k]) extent[k] = away;
      if (away > extent[k + 3]) extent[k + 3] = away;
    }
  }
  for (let k = 0; k < 3; k++) reach[k] = Math.max(Math.abs(extent[k]), Math.abs(extent[k + 3])) + BOX_MARGIN;
}

function setSweptBox(end: Float32Array): void {
  const { start, extent, sweptBox } = work;
  for (let k = 0; k < 3; k++) {
    const rising = start[k] < end[k];
    sweptBox[k] = add(rising ? start[k] : end[k], extent[k]) - BOX_MARGIN;
    sweptBox[k + 3] = add(rising ? end[k] : start[k], extent[k + 3]) + BOX_MARGIN;
  }
}

/** Cuts the swept box back to the best hit. */
export function shrinkSweptBox(): void {
  for (let k = 0; k < 3; k++) stop[k] = work.start[k] + mul(work.fraction, work.dir[k]);
  setSweptBox(stop);
}

export function contactToWorld({ point, plane }: Contact, body: Body): void {
  if (body.axis) {
    orient(plane, 0, body.axis);
    orient(point, 0, body.axis);
  }
  add3(point, 0, point, 0, body.origin, 0);
  plane[3] += dot(body.origin, 0, plane, 0);
}
