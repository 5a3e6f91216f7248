/** The exact convex hull of some points, from three's add-on. Loaded on demand. */

import { Vector3 } from 'three';
import { ConvexHull } from 'three/addons/math/ConvexHull.js';
import type { Vec3 } from '../model/collision-model.ts';
import { groupBy } from '../model/group-by.ts';

/** The normals of its faces, the largest face first. None for points that enclose nothing. */
export function convexDirections(vertices: Float32Array): Vec3[] {
  const points = Array.from({ length: vertices.length / 3 }, (_, i) => new Vector3().fromArray(vertices, 3 * i));
  try {
    const faces = groupBy(new ConvexHull().setFromPoints(points).faces, ({ normal }) =>
      normal
        .toArray()
        .map((x) => Math.round(200 * x))
        .join(),
    );
    return [...faces.values()]
      .map((parts) => ({ normal: parts[0].normal.toArray(), area: parts.reduce((sum, { area }) => sum + area, 0) }))
      .filter(({ normal }) => normal.every(Number.isFinite))
      .sort((a, b) => b.area - a.area)
      .map(({ normal }) => normal);
  } catch {
    return [];
  }
}
