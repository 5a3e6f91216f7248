/** Brings a query into the model's space, and its result back out, in the engine's order of operations. */

import { f32, Plane, Scalar, Vec } from '../model/float32.ts';
import type { Body, Contact, Move } from './query.ts';
import { EDGE_WORDS, lowestBit, type Shape } from './shape.ts';
import { work } from './work.ts';

/** Pads the swept box, the reach of the tree walk and the corridor. */
export const BOX_MARGIN = 1;

const origin = new Vec();
const point = new Vec();
const plane = new Plane();
const scalar = new Scalar();
const bothAxes = new Float32Array(9);

/** Sets up the path, the shape's leading features and the swept box. At rest, every feature takes part. */
export function enterModelSpace(body: Body, move: Move, atRest: boolean): void {
  const { start, end, dir } = work;
  const { shape } = move;
  start.load(move.start, 0);
  end.load(atRest ? move.start : move.end, 0);
  dir.sub(end, start);
  start.sub(start, origin.load(body.origin, 0));
  end.sub(end, origin);
  if (shape) placeVertices(shape, move.axis, body.axis);
  if (body.axis) {
    start.unorient(body.axis);
    end.unorient(body.axis);
    dir.unorient(body.axis);
  }
  if (shape) {
    work.back.negate(dir);
    findLeadingFaces(shape, move.axis, body.axis, atRest);
    work.hasFeatures = false;
  } else {
    work.vertices[0].start.copy(start);
    work.vertices[0].ray.ray(start, dir);
    work.activeVertices = 1;
  }
  work.freeVertices = work.activeVertices;
  measureActiveVertices();
  work.sweptBox.sweep(start, end, work.extent, BOX_MARGIN);
  if (shape) measureMagnitudes();
}

function measureMagnitudes(): void {
  const { start, dir, reach } = work;
  work.largestCoordinate = Math.max(
    Math.abs(start.x) + reach[0],
    Math.abs(start.y) + reach[1],
    Math.abs(start.z) + reach[2],
  );
  work.largestStep = Math.max(Math.abs(dir.x), Math.abs(dir.y), Math.abs(dir.z));
}

/** Also moves the path from the shape's origin to its centre. */
function placeVertices(shape: Shape, axis: Float32Array | null, modelAxis: Float32Array | null): void {
  const { vertices, start, end } = work;
  for (let i = 0; i < shape.vertexCount; i++) {
    const vertex = vertices[i].start.load(shape.vertices, 3 * i);
    if (axis) vertex.orient(axis);
    vertex.add(vertex, start);
    if (modelAxis) vertex.unorient(modelAxis);
  }
  point.load(shape.centre, 0);
  if (axis) point.orient(axis);
  start.add(start, point);
  end.add(end, point);
}

function findLeadingFaces(
  shape: Shape,
  axis: Float32Array | null,
  modelAxis: Float32Array | null,
  atRest: boolean,
): void {
  if (axis && modelAxis) {
    for (let row = 0; row < 9; row += 3) point.load(axis, row).unorient(modelAxis).store(bothAxes, row);
  }
  const { activeEdges } = work;
  work.activeFaces = activeEdges[0] = activeEdges[1] = 0;
  // At rest even a vertex that no edge uses takes part.
  work.activeVertices = atRest ? (2 ** shape.vertexCount - 1) | 0 : 0;
  for (let i = 0; i < shape.faces.length; i++) {
    const face = work.faces[i];
    face.normal.load(shape.normals, 3 * i);
    if (axis) face.normal.orient(modelAxis ? bothAxes : axis);
    else if (modelAxis) face.normal.unorient(modelAxis);
    const lead = scalar.dot(face.normal, work.dir).value;
    if (!(atRest || lead > 0 || (lead === 0 && !shape.isConvex))) continue;

    work.activeFaces |= 1 << i;
    activeEdges[0] |= shape.faceEdgeBits[EDGE_WORDS * i];
    activeEdges[1] |= shape.faceEdgeBits[EDGE_WORDS * i + 1];
    work.activeVertices |= shape.faceVertexBits[i];
  }
}

/** The planes of the leading faces, and the lines of the leading edges. Most moves never come near enough to need them. */
export function placeFeatures({ edgeVertices, faces }: Shape): void {
  if (work.hasFeatures) return;
  work.hasFeatures = true;
  const { vertices, edges } = work;
  for (let bits = work.activeFaces; bits !== 0; bits &= bits - 1) {
    const face = lowestBit(bits);
    work.faces[face].through(vertices[edgeVertices[2 * Math.abs(faces[face][0])]].start);
  }
  for (let word = 0; word < EDGE_WORDS; word++) {
    for (let bits = work.activeEdges[word]; bits !== 0; bits &= bits - 1) {
      const edge = 32 * word + lowestBit(bits);
      edges[edge].join(vertices[edgeVertices[2 * edge]].start, vertices[edgeVertices[2 * edge + 1]].start);
    }
  }
}

function measureActiveVertices(): void {
  const { start, dir, around, extent, reach } = work;
  around.clear();
  for (let bits = work.activeVertices; bits !== 0; bits &= bits - 1) {
    const vertex = work.vertices[lowestBit(bits)];
    vertex.end.add(vertex.start, dir);
    around.include(vertex.start);
  }
  extent.about(around, start);
  reach[0] = Math.max(Math.abs(extent.minX), Math.abs(extent.maxX)) + BOX_MARGIN;
  reach[1] = Math.max(Math.abs(extent.minY), Math.abs(extent.maxY)) + BOX_MARGIN;
  reach[2] = Math.max(Math.abs(extent.minZ), Math.abs(extent.maxZ)) + BOX_MARGIN;
}

/** Cuts the swept box back to the best hit. */
export function shrinkSweptBox(): void {
  work.sweptBox.sweep(work.start, point.advance(work.start, work.dir, work.best), work.extent, BOX_MARGIN);
}

export function contactToWorld(contact: Contact, body: Body): void {
  contact.read(plane, point);
  if (body.axis) {
    plane.normal.orient(body.axis);
    point.orient(body.axis);
  }
  point.add(point, origin.load(body.origin, 0));
  plane.dist = f32(plane.dist + scalar.dot(origin, plane.normal).value);
  contact.place(plane, point);
}
