import { clearBoxes, unite } from './bounds.ts';
import type { CollisionModel, ModelRows, NodeItems } from './collision-model.ts';
import { computeEdgeNormals } from './edge-normals.ts';
import { Vec } from './float32.ts';
import { bytesFor, copyOfModel, countsOf, unpackModel } from './layout.ts';
import { Line } from './pluecker.ts';
import { type Roots, TABLE_ROOTS } from './vector32.ts';

/** Copies a model's rows into one buffer, and derives all that queries need. */
export function buildModel(
  name: string,
  line: number,
  rows: ModelRows,
  polygons: NodeItems,
  brushes: NodeItems,
): CollisionModel {
  const counts = countsOf(rows, polygons.items, brushes.items);
  const model = unpackModel({
    name,
    line,
    sharpEdges: 0,
    contentsEdits: [],
    counts,
    buffer: new ArrayBuffer(bytesFor(counts)),
  });
  for (const key of Object.keys(rows) as (keyof ModelRows)[]) model[key].set(rows[key]);
  model.nodePolygonStart.set(polygons.start);
  model.nodePolygons.set(polygons.items);
  model.nodeBrushStart.set(brushes.start);
  model.nodeBrushes.set(brushes.items);
  gatherPolygonBounds(model);
  computeSurfaceBounds(model);
  computeBounds(model);
  computeEdgeLines(model);
  model.sharpEdges = computeEdgeNormals(model, TABLE_ROOTS);
  return model;
}

/** A model is built before its game is known. This gives a copy of it the edge normals of a game with other roots. */
export function withRoots(model: CollisionModel, roots: Roots): CollisionModel {
  if (roots === TABLE_ROOTS) return model;
  const copy = copyOfModel(model);
  copy.sharpEdges = computeEdgeNormals(copy, roots);
  return copy;
}

function computeBounds({ bounds, polygonBounds, brushBounds }: CollisionModel): void {
  if (polygonBounds.length + brushBounds.length === 0) return;
  clearBoxes(bounds);
  for (const boxes of [polygonBounds, brushBounds]) {
    // Both corners count as points, so inverted bounds widen the model too.
    for (let at = 0; at < boxes.length; at += 3) {
      for (let k = 0; k < 3; k++) {
        if (boxes[at + k] < bounds[k]) bounds[k] = boxes[at + k];
        if (boxes[at + k] > bounds[k + 3]) bounds[k + 3] = boxes[at + k];
      }
    }
  }
}

function computeSurfaceBounds({ surfaceBounds, polygonBounds }: CollisionModel): void {
  clearBoxes(surfaceBounds);
  for (let at = 0; at < polygonBounds.length; at += 6) unite(surfaceBounds, 0, polygonBounds, at);
}

function gatherPolygonBounds({ nodePolygonBounds, nodePolygons, polygonBounds }: CollisionModel): void {
  for (let i = 0; i < nodePolygons.length; i++) {
    for (let k = 0; k < 6; k++) nodePolygonBounds[6 * i + k] = polygonBounds[6 * nodePolygons[i] + k];
  }
}

function computeEdgeLines({ edgePluecker, edgeVertices, vertices }: CollisionModel): void {
  if (vertices.length === 0) return;
  const [a, b, line] = [new Vec(), new Vec(), new Line()];
  for (let edge = 0; 2 * edge < edgeVertices.length; edge++) {
    line.join(a.load(vertices, 3 * edgeVertices[2 * edge]), b.load(vertices, 3 * edgeVertices[2 * edge + 1]));
    line.store(edgePluecker, edge);
  }
}
