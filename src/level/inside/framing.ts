/** Which part of some polygons a camera should take in. */
import { type Bounds, diagonalOf, overlaps, padded } from '../../model/bounds.ts';
import { type CollisionModel, edgeTail, type Vec3 } from '../../model/collision-model.ts';
import { clamp } from '../../model/vector.ts';

/** The share of polygons on each side that may lie outside the core. */
const STRAYS = 0.02;
/** What lies beyond the core by up to this share of its size is framed too. */
const SURROUNDINGS = 0.2;
const GRID = 24;

/** The box that holds most of some points, with its surroundings. Sky boxes and far rooms lie beyond it. */
export function bulkOfPoints(count: number, coordinate: (point: number, axis: number) => number): Bounds {
  const sorted = [0, 1, 2].map((k) => new Float32Array(count).map((_, i) => coordinate(i, k)).sort());
  const skip = Math.floor(count * STRAYS);
  const core = [...sorted.map((values) => values[skip]), ...sorted.map((values) => values[count - 1 - skip])];
  return padded(core, Math.max(128, SURROUNDINGS * diagonalOf(core)));
}

/** The same for the middles of polygons. */
export const bulkOf = ({ polygonBounds: boxes }: CollisionModel, polygons: number[]): Bounds =>
  bulkOfPoints(polygons.length, (i, k) => (boxes[6 * polygons[i] + k] + boxes[6 * polygons[i] + k + 3]) / 2);

/** Corners of the polygons within a box, one for each cell of a grid: few enough to fit a camera to at once. */
export function framingPoints(model: CollisionModel, polygons: number[], box = bulkOf(model, polygons)): Vec3[] {
  const cells = new Int32Array((GRID + 1) ** 3).fill(-1);
  const { vertices, polygonEdgeStart, polygonEdges, polygonBounds } = model;
  const isUsed = new Uint8Array(vertices.length / 3);
  for (const polygon of polygons) {
    if (!overlaps(polygonBounds, 6 * polygon, box)) continue;
    for (let i = polygonEdgeStart[polygon]; i < polygonEdgeStart[polygon + 1]; i++)
      isUsed[edgeTail(model, polygonEdges[i])] = 1;
  }
  const within = (vertex: number, k: number) => clamp(vertices[3 * vertex + k], box[k], box[k + 3]);
  const step = (vertex: number, k: number) =>
    Math.floor((GRID * (within(vertex, k) - box[k])) / (box[k + 3] - box[k] || 1));
  for (let vertex = 0; vertex < isUsed.length; vertex++)
    if (isUsed[vertex]) cells[(step(vertex, 0) * (GRID + 1) + step(vertex, 1)) * (GRID + 1) + step(vertex, 2)] = vertex;
  return Array.from(
    cells.filter((vertex) => vertex >= 0),
    (vertex) => [within(vertex, 0), within(vertex, 1), within(vertex, 2)],
  );
}
