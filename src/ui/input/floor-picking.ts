/** Finds the floor, or the hole in a floor, that the user points at. */

import { SOLID } from '../../games/contents.ts';
import { WALKABLE_Z } from '../../games/game.ts';
import { polygonCount, type Vec3 } from '../../model/collision-model.ts';
import { along } from '../../model/vector.ts';
import { surroundingsFor } from '../../player/replay.ts';
import { standingSpotNear } from '../../player/standing.ts';
import type { Ray } from '../../render/camera.ts';
import { facesAlong, type Picked } from '../../render/pick.ts';
import type { Scene } from '../scene/scene.ts';
import type { App } from '../state/app.ts';

export const NO_ROOM =
  'The player does not fit anywhere near that spot inside the level. Point at a floor with more room.';

/** The solid face that is seen at a pixel, through any clip, trigger or water in front of it. */
export function solidFaceAt(scene: Scene, x: number, y: number): Picked | undefined {
  const ray = scene.viewport.rayAt(x, y);
  return facesAlong(scene.polygons.group.visible ? scene.polygons : scene.brushes, ray).find(
    ({ isOpaque }) => isOpaque,
  );
}

/** The nearest spot to a point of a face where the player can stand. */
export function standingSpotAt(app: App, { point, normal }: Picked): Vec3 | undefined {
  const resolved = app.resolved();
  return resolved
    ? standingSpotNear(surroundingsFor(resolved, {}), point, normal, app.view.soloModel ? null : app.inside)
    : undefined;
}

/** A hole has floor within this distance on two opposite sides. */
const WIDEST_HOLE = 512;

/** Where a ray passes through the plane of a floor, between two parts of it, before `limit`. Of several, the narrowest hole counts. */
export function holeAlong(app: App, scene: Scene, ray: Ray, limit: number): Vec3 | undefined {
  const model = app.level?.models[0];
  if (!model || ray.direction[2] >= 0 || app.view.soloModel) return undefined;
  const { polygonPlanes, polygonBounds, polygonContents } = model;
  /** By height: the distance to the nearest floor toward -x, -y, +x and +y. */
  const rims = new Map<number, number[]>();
  const pointAt = (z: number) => along(ray.origin, ray.direction, (z - ray.origin[2]) / ray.direction[2]);
  for (let polygon = 0, at = 0; polygon < polygonCount(model); polygon++, at += 6) {
    if (
      polygonPlanes[4 * polygon + 2] < WALKABLE_Z ||
      !(polygonContents[polygon] & SOLID) ||
      app.session.hidden?.[polygon]
    )
      continue;
    const z = Math.round(polygonBounds[at + 5]);
    const [far, point] = [(z - ray.origin[2]) / ray.direction[2], pointAt(z)];
    if (far <= 0 || far >= limit || !scene.isInSection(point)) continue;
    const nearest = rims.get(z) ?? Array<number>(4).fill(Infinity);
    for (const k of [0, 1]) {
      const other = 1 - k;
      if (point[other] < polygonBounds[at + other] || point[other] > polygonBounds[at + other + 3]) continue;
      if (point[k] >= polygonBounds[at + k])
        nearest[k] = Math.min(nearest[k], Math.max(0, point[k] - polygonBounds[at + k + 3]));
      if (point[k] <= polygonBounds[at + k + 3])
        nearest[k + 2] = Math.min(nearest[k + 2], Math.max(0, polygonBounds[at + k] - point[k]));
    }
    rims.set(z, nearest);
  }
  const [hole] = [...rims]
    .map(([z, nearest]) => ({ z, width: Math.min(nearest[0] + nearest[2], nearest[1] + nearest[3]) }))
    .filter(({ width }) => width <= WIDEST_HOLE)
    .sort((a, b) => a.width - b.width);
  return hole && pointAt(hole.z);
}
