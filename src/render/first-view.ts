/** How a level is first shown. This has to be quick, so it goes by the bulk of the polygons until the inside is known. */

import { SOLID } from '../games/contents.ts';
import { framingPoints } from '../level/inside/framing.ts';
import { isHull, type Level } from '../level/level.ts';
import { boundsOfWorld, isInPieces } from '../level/resolved-level.ts';
import { boundsOf, boxCorners, padded } from '../model/bounds.ts';
import { type CollisionModel, cornersOf, normalOf, type Vec3 } from '../model/collision-model.ts';
import { anglesToAxis, areaVector, dot, norm } from '../model/vector.ts';

export interface FirstView {
  /** What the camera should take in. */
  points: Vec3[];
  yaw: number;
  pitch: number;
}

/** From above and to one side, with the longer side of the points across the window. */
export function viewOver(points: Vec3[]): FirstView {
  const [x0, y0, , x1, y1] = boundsOf(points);
  return { points, yaw: x1 - x0 >= y1 - y0 ? 108 : 198, pitch: 50 };
}

/** A hull may be open, and then has sides from which there is nothing to see. */
function bestSide(model: CollisionModel, polygons: number[]): { yaw: number; pitch: number } {
  const areas = polygons.map((polygon) => norm(areaVector(cornersOf(model, polygon))));
  const sides = [28, -28].flatMap((pitch) =>
    [215, 35, 125, 305].map((yaw) => {
      const forward = anglesToAxis(pitch, yaw, 0);
      const seen = polygons.reduce(
        (sum, polygon, i) => sum + areas[i] * Math.max(0, -dot(normalOf(model, polygon), forward)),
        0,
      );
      return { yaw, pitch, seen };
    }),
  );
  const { yaw, pitch } = sides.reduce((best, side) => (side.seen > 1.5 * best.seen ? side : best));
  return { yaw, pitch };
}

/** Call it once the level's contents are resolved. */
export function planFirstView(level: Level): FirstView {
  if (isInPieces(level)) return viewOver(boxCorners(boundsOfWorld(level)));
  const [model] = level.models;
  const all = [...model.polygonLine.keys()];
  const solid = all.filter((polygon) => model.polygonContents[polygon] & SOLID);
  const corners = boxCorners(padded([...model.bounds], 1));
  const points = isHull(level)
    ? framingPoints(model, all, boundsOf(corners))
    : framingPoints(model, solid.length > 0 ? solid : all);
  if (points.length === 0) return { points: corners, yaw: 215, pitch: 28 };
  return isHull(level) ? { points, ...bestSide(model, all) } : viewOver(points);
}
