/** A collision model as the moving shape, which is what a moveable collides as. */
import type { Game } from '../games/game.ts';
import { boundsOf } from '../model/bounds.ts';
import {
  type CollisionModel,
  edgeCount,
  edgesOf,
  edgeTail,
  normalOf,
  polygonCount,
  vec3At,
  vertexAt,
  vertexCount,
} from '../model/collision-model.ts';
import { f32 } from '../model/float32.ts';
import { polygonsInTour } from '../model/tree.ts';
import { along32, dot32, plus32, times32 } from '../model/vector32.ts';
import { CLIP_GAP } from './query.ts';
import { assembleShape, type Shape } from './shape.ts';

export type MoveableReason =
  'ok' | 'too many vertices' | 'too many edges' | 'too many polygons' | 'dangling edges' | 'no vertices';

const CONVEX_SLACK = f32(0.01);

/** Edges that polygons do not use exactly twice. The file's own user counts are not to be trusted. */
export function openEdges(model: CollisionModel): number[] {
  const uses = new Int32Array(edgeCount(model));
  for (const edge of model.polygonEdges) uses[Math.abs(edge)]++;
  return [...uses.keys()].filter((edge) => edge > 0 && uses[edge] !== 2);
}

/** The engine stops at its first objection. */
export function moveableReason(model: CollisionModel, { limits }: Game): MoveableReason {
  if (vertexCount(model) > limits.hullVertices) return 'too many vertices';
  if (edgeCount(model) > limits.hullEdges + 1) return 'too many edges';
  if (polygonCount(model) > limits.hullPolygons) return 'too many polygons';
  if (vertexCount(model) < limits.leastHullVertices) return 'no vertices';
  return openEdges(model).length > 0 ? 'dangling edges' : 'ok';
}

/**
 * The shape of a model that passes the moveable check; null if it is a point. `shrink` is the `clipshrink` key: a
 * vertex moves once for each face that it is in, and all else stays as it was.
 */
export function hullShape(model: CollisionModel, shrink = 0): Shape | null {
  const points = Array.from({ length: vertexCount(model) }, (_, vertex) => vertexAt(model, vertex));
  const bounds = Float32Array.from(boundsOf(points));
  if ([0, 1, 2].every((k) => bounds[k + 3] <= bounds[k])) return null;
  const polygons = polygonsInTour(model);
  const isConvex = polygons.every((polygon) =>
    points.every(
      (point) => !(f32(dot32(normalOf(model, polygon), point) - model.polygonPlanes[4 * polygon + 3]) > CONVEX_SLACK),
    ),
  );
  const vertices = model.vertices.slice();
  for (const polygon of shrink === 0 ? [] : polygons) {
    for (const edge of edgesOf(model, polygon)) {
      const at = 3 * edgeTail(model, edge);
      vertices.set(along32(vec3At(vertices, at), normalOf(model, polygon), -shrink * CLIP_GAP), at);
    }
  }
  const centre = Float32Array.from(times32(plus32(bounds, bounds.subarray(3)), 0.5));
  const normals = Float32Array.from(polygons.flatMap((polygon) => normalOf(model, polygon)));
  const parts = { centre, bounds, isConvex, vertices, edgeVertices: model.edgeVertices.slice(), normals };
  return assembleShape(
    parts,
    polygons.map((polygon) => edgesOf(model, polygon)),
  );
}
