/** A shape at rest against one brush or polygon. There is no clip gap here, and facing does not matter. */
import type { CollisionModel } from '../model/collision-model.ts';
import { Plane, Scalar, Vec } from '../model/float32.ts';
import { Line, sideIsNegative } from '../model/pluecker.ts';
import { sweptBoxReaches } from './polygon-filter.ts';
import type { Shape } from './shape.ts';
import { HIT, NOT_IN_MASK, NOT_TOUCHING, OUT_OF_BOUNDS, type Outcome } from './trace-log.ts';
import { touchPolygon, work } from './work.ts';

const [a, b] = [new Vec(), new Vec()];
const edgeLine = new Line();
const above = new Scalar();
const brushSide = new Plane();

/** Of the planes tried since the last `forgetNearest`, the one that the point is least far behind. */
const nearest = new Plane();
const nearestHeight = new Scalar();

function forgetNearest(): void {
  nearestHeight.value = -Infinity;
}

function isBehind(plane: Plane, point: Vec): boolean {
  if (above.height(plane, point).value >= 0) return false;
  if (above.value > nearestHeight.value) {
    nearestHeight.value = above.value;
    nearest.normal.copy(plane.normal);
    nearest.dist = plane.dist;
  }
  return true;
}

/** The surface counts as outside. A brush with no planes holds every point, as in the engine. */
export function isInsideBrush(model: CollisionModel, brush: number, point: Vec): boolean {
  forgetNearest();
  for (let i = model.brushPlaneStart[brush]; i < model.brushPlaneStart[brush + 1]; i++) {
    if (!isBehind(brushSide.load(model.brushPlanes, i), point)) return false;
  }
  return true;
}

function isInsideShape(shape: Shape, point: Vec): boolean {
  forgetNearest();
  for (let face = 0; face < shape.faces.length; face++) if (!isBehind(work.faces[face], point)) return false;
  return true;
}

export function overlapBrush(model: CollisionModel, brush: number, shape: Shape): Outcome {
  if (!work.sweptBox.overlaps(model.brushBounds, brush)) return OUT_OF_BOUNDS;
  if ((model.brushContents[brush] & work.mask) === 0) return NOT_IN_MASK;
  for (let vertex = 0; vertex < shape.vertexCount; vertex++) {
    if (!isInsideBrush(model, brush, work.vertices[vertex].start)) continue;
    const { contact } = work;
    contact.type = 'trmVertex';
    contact.brush = brush;
    contact.contents = model.brushContents[brush];
    contact.trmFeature = vertex;
    if (nearestHeight.value > -Infinity) contact.place(nearest, work.vertices[vertex].start);
    return HIT;
  }
  return NOT_TOUCHING;
}

export function overlapPolygon(model: CollisionModel, polygon: number, plane: Plane, shape: Shape): Outcome {
  const touches =
    sweptBoxReaches(plane) &&
    ((shape.isConvex && cornerInsideShape(model, polygon, shape)) ||
      shapeEdgeThroughPolygon(model, polygon, plane, shape) ||
      polygonEdgeThroughShape(model, polygon, shape));
  return touches ? HIT : NOT_TOUCHING;
}

function cornerInsideShape(model: CollisionModel, polygon: number, shape: Shape): boolean {
  for (let i = model.polygonEdgeStart[polygon]; i < model.polygonEdgeStart[polygon + 1]; i++) {
    for (let end = 0; end < 2; end++) {
      const vertex = model.edgeVertices[2 * Math.abs(model.polygonEdges[i]) + end];
      if (!isInsideShape(shape, a.load(model.vertices, 3 * vertex))) continue;
      touchPolygon(model, polygon, 'modelVertex', 0).atFeature(vertex).place(nearest.negate(nearest), a);
      return true;
    }
  }
  return false;
}

function shapeEdgeThroughPolygon(model: CollisionModel, polygon: number, plane: Plane, shape: Shape): boolean {
  const last = model.polygonEdgeStart[polygon + 1];
  for (let shapeEdge = 1; shapeEdge <= shape.edgeCount; shapeEdge++) {
    const first = work.vertices[shape.edgeVertices[2 * shapeEdge]].start;
    const second = work.vertices[shape.edgeVertices[2 * shapeEdge + 1]].start;
    const firstIsBehind = isBehind(plane, first);
    if (firstIsBehind === isBehind(plane, second)) continue;
    let i = model.polygonEdgeStart[polygon];
    for (; i < last; i++) {
      const edge = model.polygonEdges[i];
      const negative = sideIsNegative(work.edges[shapeEdge], edgeLine.load(model.edgePluecker, Math.abs(edge)));
      if (negative !== (edge < 0 !== firstIsBehind)) break;
    }
    if (i < last) continue;
    touchPolygon(model, polygon, 'edge', shapeEdge).place(plane, firstIsBehind ? first : second);
    return true;
  }
  return false;
}

function polygonEdgeThroughShape(model: CollisionModel, polygon: number, shape: Shape): boolean {
  for (let i = model.polygonEdgeStart[polygon]; i < model.polygonEdgeStart[polygon + 1]; i++) {
    const edge = model.polygonEdges[i];
    a.load(model.vertices, 3 * model.edgeVertices[2 * Math.abs(edge)]);
    b.load(model.vertices, 3 * model.edgeVertices[2 * Math.abs(edge) + 1]);
    edgeLine.load(model.edgePluecker, Math.abs(edge));
    for (let face = 0; face < shape.faces.length; face++) {
      const firstIsBehind = isBehind(work.faces[face], a);
      if (firstIsBehind === isBehind(work.faces[face], b) || !passesThroughFace(shape.faces[face], firstIsBehind))
        continue;
      // The engine reports the face here, though the type says edge.
      touchPolygon(model, polygon, 'edge', face)
        .atFeature(edge)
        .place(nearest.negate(work.faces[face]), firstIsBehind ? a : b);
      return true;
    }
  }
  return false;
}

function passesThroughFace(outline: Int32Array, firstIsBehind: boolean): boolean {
  for (let i = 0; i < outline.length; i++) {
    if (sideIsNegative(work.edges[Math.abs(outline[i])], edgeLine) !== (outline[i] < 0 !== firstIsBehind)) return false;
  }
  return true;
}
