/** Which part of some polygons a camera should take in. */
import { type Bounds, diagonalOf, overlaps, padded } from '../../model/bounds.ts';
import { type CollisionModel, edgeTail, type Vec3 } from '../../model/collision-model.ts';
import { clamp } from '../../model/vector.ts';

/** The share of polygons on each side that may lie outside the core. */
const STRAYS = 0.02;
/** What lies beyond the core by up to this share of its size is framed too. */
const SURROUNDINGS = 0.2;
const GRID = 24;

const middleAlong = ({ polygonBounds }: CollisionModel, polygon: number, k: number): number =>
  (polygonBounds[6 * polygon + k] + polygonBounds[6 * polygon + k + 3]) / 2;

/** The box that holds the middles of most of the polygons, with its surroundings. Sky boxes and far rooms lie beyond it. */
export function bulkOf(model: CollisionModel, polygons: number[]): Bounds {
  const sorted = [0, 1, 2].map((k) => Float32Array.from(polygons, (polygon) => middleAlong(model, polygon, k)).sort());
  const skip = Math.floor(polygons.length * STRAYS);
  const core = [...sorted.map((values) => values[skip]), ...sorted.map((values) => values[polygons.length - 1 - skip])];
  return padded(core, Math.max(128, SURROUNDINGS * diagonalOf(core)));
}

/** Corners of the polygons within a box, one for each cell of a grid: few enough to fit a camera to at once. */
export function framingPoints(model: CollisionModel, polygons: number[], box = bulkOf(model, polygons)): Vec3[] {
  const cells = new Map<number, number>();
  const { vertices, polygonEdgeStart, polygonEdges, polygonBounds } = model;
  const within = (vertex: number, k: number) => clamp(vertices[3 * vertex + k], box[k], box[k + 3]);
  for (const polygon of polygons) {
    if (!overlaps(polygonBounds, 6 * polygon, box)) continue;
    for (let i = polygonEdgeStart[polygon]; i < polygonEdgeStart[polygon + 1]; i++) {
      const vertex = edgeTail(model, polygonEdges[i]);
      let cell = 0;
      for (let k = 0; k < 3; k++)
        cell = cell * (GRID + 1) + Math.floor((GRID * (within(vertex, k) - box[k])) / (box[k + 3] - box[k] || 1));
      cells.set(cell, vertex);
    }
  }
  return [...cells.values()].map((vertex) => [within(vertex, 0), within(vertex, 1), within(vertex, 2)]);
}
