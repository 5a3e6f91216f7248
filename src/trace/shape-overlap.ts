/** A shape at rest against one brush or polygon. There is no clip gap here, and facing does not matter. */
import { overlaps } from '../model/bounds.ts';
import type { CollisionModel } from '../model/collision-model.ts';
import { copy3, height } from '../model/float32.ts';
import { sideIsNegative } from '../model/pluecker.ts';
import { sweptBoxReachesPlane } from './polygon-filter.ts';
import type { Shape } from './shape.ts';
import { HIT, NOT_IN_MASK, NOT_TOUCHING, OUT_OF_BOUNDS, type Outcome } from './trace-log.ts';
import { setContactPlane, setModelFeature, touchPolygon, work } from './work.ts';

/** If a point is behind all of the planes from `first` up to `last`, the nearest of them; otherwise -1. */
export function nearestEnclosingPlane(planes: Float32Array, first: number, last: number, p: Float32Array, at: number) {
  // A brush with no planes holds every point, as in the engine.
  let nearest = first;
  let nearestHeight = -Infinity;
  for (let plane = first; plane < last; plane++) {
    const above = height(planes, 4 * plane, p, at);
    if (above >= 0) return -1;
    if (above > nearestHeight) {
      nearest = plane;
      nearestHeight = above;
    }
  }
  return nearest;
}

export function overlapBrush(model: CollisionModel, brush: number, shape: Shape): Outcome {
  if ((model.brushContents[brush] & work.mask) === 0) return NOT_IN_MASK;
  if (!overlaps(model.brushBounds, 6 * brush, work.sweptBox)) return OUT_OF_BOUNDS;
  const first = model.brushPlaneStart[brush];
  const last = model.brushPlaneStart[brush + 1];
  for (let vertex = 0; vertex < shape.vertexCount; vertex++) {
    const plane = nearestEnclosingPlane(model.brushPlanes, first, last, work.vertices, 3 * vertex);
    if (plane < 0) continue;
    const { contact } = work;
    contact.type = 'trmVertex';
    contact.brush = brush;
    contact.contents = model.brushContents[brush];
    contact.trmFeature = vertex;
    if (last > first) setContactPlane(contact, model.brushPlanes, 4 * plane, 1);
    copy3(contact.point, 0, work.vertices, 3 * vertex);
    return HIT;
  }
  return NOT_TOUCHING;
}

export function overlapPolygon(model: CollisionModel, polygon: number, shape: Shape): Outcome {
  if ((model.polygonContents[polygon] & work.mask) === 0) return NOT_IN_MASK;
  if (!overlaps(model.polygonBounds, 6 * polygon, work.sweptBox)) return OUT_OF_BOUNDS;
  if (!sweptBoxReachesPlane(model, polygon)) return NOT_TOUCHING;
  const touches =
    cornerInsideShape(model, polygon, shape) ||
    shapeEdgeThroughPolygon(model, polygon, shape) ||
    polygonEdgeThroughShape(model, polygon, shape);
  return touches ? HIT : NOT_TOUCHING;
}

function cornerInsideShape(model: CollisionModel, polygon: number, shape: Shape): boolean {
  for (let i = model.polygonEdgeStart[polygon]; i < model.polygonEdgeStart[polygon + 1]; i++) {
    for (let end = 0; end < 2; end++) {
      const vertex = model.edgeVertices[2 * Math.abs(model.polygonEdges[i]) + end];
      const face = nearestEnclosingPlane(work.facePlanes, 0, shape.faces.length, model.vertices, 3 * vertex);
      if (face < 0) continue;
      const contact = touchPolygon(model, polygon, 'modelVertex', 0);
      setModelFeature(contact, vertex);
      setContactPlane(contact, work.facePlanes, 4 * face, -1);
      copy3(contact.point, 0, model.vertices, 3 * vertex);
      return true;
    }
  }
  return false;
}

function shapeEdgeThroughPolygon(model: CollisionModel, polygon: number, shape: Shape): boolean {
  const { polygonPlanes, polygonEdges } = model;
  const last = model.polygonEdgeStart[polygon + 1];
  for (let shapeEdge = 1; shapeEdge <= shape.edgeCount; shapeEdge++) {
    const a = 3 * shape.edgeVertices[2 * shapeEdge];
    const b = 3 * shape.edgeVertices[2 * shapeEdge + 1];
    const firstIsBehind = height(polygonPlanes, 4 * polygon, work.vertices, a) < 0;
    if (firstIsBehind === height(polygonPlanes, 4 * polygon, work.vertices, b) < 0) continue;
    let i = model.polygonEdgeStart[polygon];
    while (i < last && passesInside(model, shapeEdge, polygonEdges[i], polygonEdges[i] < 0 !== firstIsBehind)) i++;
    if (i < last) continue;
    const contact = touchPolygon(model, polygon, 'edge', shapeEdge);
    setContactPlane(contact, polygonPlanes, 4 * polygon, 1);
    copy3(contact.point, 0, work.vertices, firstIsBehind ? a : b);
    return true;
  }
  return false;
}

function polygonEdgeThroughShape(model: CollisionModel, polygon: number, shape: Shape): boolean {
  for (let i = model.polygonEdgeStart[polygon]; i < model.polygonEdgeStart[polygon + 1]; i++) {
    const edge = model.polygonEdges[i];
    const a = 3 * model.edgeVertices[2 * Math.abs(edge)];
    const b = 3 * model.edgeVertices[2 * Math.abs(edge) + 1];
    for (let face = 0; face < shape.faces.length; face++) {
      const firstIsBehind = height(work.facePlanes, 4 * face, model.vertices, a) < 0;
      if (firstIsBehind === height(work.facePlanes, 4 * face, model.vertices, b) < 0) continue;
      const outline = shape.faces[face];
      let k = 0;
      while (k < outline.length && passesInside(model, outline[k], edge, outline[k] < 0 !== firstIsBehind)) k++;
      if (k < outline.length) continue;
      // The engine reports the face here, though the type says edge.
      const contact = touchPolygon(model, polygon, 'edge', face);
      setModelFeature(contact, edge);
      setContactPlane(contact, work.facePlanes, 4 * face, -1);
      copy3(contact.point, 0, model.vertices, firstIsBehind ? a : b);
      return true;
    }
  }
  return false;
}

function passesInside(model: CollisionModel, shapeEdge: number, edge: number, insideIsNegative: boolean): boolean {
  const negative = sideIsNegative(work.edgePluecker, 6 * Math.abs(shapeEdge), model.edgePluecker, 6 * Math.abs(edge));
  return negative === insideIsNegative;
}
