/** Mends a hull that the game refuses as a moveable. */

import type { Game } from '../games/game.ts';
import { PLAIN_SURFACE } from '../games/surface.ts';
import { type BrushFace, facesOfPlanes } from '../model/brush-faces.ts';
import { type CollisionFile, cornersOf, normalOf, polygonCount, type Vec3 } from '../model/collision-model.ts';
import { f32 } from '../model/float32.ts';
import { along, areaVector, distance, dot, minus, norm, unit } from '../model/vector.ts';
import { flipped, type PlaneEquation } from '../model/vector32.ts';
import { FileBuilder } from './finish.ts';
import { materialFinder } from './materials.ts';
import { Tree } from './tree.ts';
import { addFace, Welder } from './weld.ts';
import { boundsOfWinding, forgetWindings, windingOf } from './winding.ts';

interface HullFace extends BrushFace {
  material: string;
}

export const HULL_MATERIAL = 'textures/common/collision';

function facesOf({ models: [model], materials }: CollisionFile): HullFace[] {
  return Array.from({ length: polygonCount(model) }, (_, i) => {
    const [corners, normal] = [cornersOf(model, i), normalOf(model, i)];
    return {
      normal,
      corners: dot(areaVector(corners), normal) < 0 ? corners.reverse() : corners,
      material: materials[model.polygonMaterial[i]],
    };
  });
}

/** Corners within `gap` become one, and a corner that lies on another face's side is put into that side. */
function stitched(faces: HullFace[], gap: number): HullFace[] {
  const kept: Vec3[] = [];
  const snap = (corner: Vec3) => kept.find((other) => distance(other, corner) <= gap) ?? kept[kept.push(corner) - 1];
  const outlines = faces.map(({ corners }) => [...new Set(corners.map(snap))]);
  const onSide = (a: Vec3, b: Vec3) => {
    const share = (point: Vec3) => dot(minus(point, a), minus(b, a)) / distance(a, b) ** 2;
    const isOn = (point: Vec3) =>
      point !== b &&
      share(point) > 0 &&
      share(point) < 1 &&
      distance(point, along(a, minus(b, a), share(point))) <= gap;
    return kept.filter(isOn).sort((p, q) => share(p) - share(q));
  };
  return faces
    .map((face, i) => ({
      ...face,
      corners: outlines[i].flatMap((a, j, all) => [
        a,
        ...onSide(a, all[(j + 1) % all.length]).filter((point) => !all.includes(point)),
      ]),
    }))
    .filter(({ corners }) => corners.length >= 3);
}

/** One leaf of these faces, with a brush if they are convex. Nothing is merged. */
function hullFile(original: CollisionFile, faces: HullFace[], game: Game): CollisionFile {
  const materialOf = materialFinder({ game, surfaceOf: () => PLAIN_SURFACE });
  const exact = faces.map(({ normal, corners, material }) => {
    const winding = corners.map((corner) => corner.map(f32) as Vec3);
    const dist = Math.max(...winding.map((corner) => dot(normal, corner)));
    return { winding, plane: [...normal, -dist].map(f32) as PlaneEquation, material: materialOf(material) };
  });
  const points = exact.flatMap(({ winding }) => winding);
  forgetWindings();
  const bounds = boundsOfWinding(windingOf(points));
  const [tree, welder] = [new Tree(), new Welder(bounds, { ...game.build, weldsAcrossCells: true })];
  for (const face of exact) addFace(tree, welder, { ...face, winding: windingOf(face.winding) }, -1);
  const planes = exact.map(({ plane }) => plane);
  if (planes.length > 3 && planes.every((plane) => points.every((point) => dot(plane, point) + plane[3] <= 0.01))) {
    tree.brushes.held.add(
      0,
      tree.brushes.add(
        { inward: planes.map(flipped), contents: PLAIN_SURFACE.contents, primitive: -1, stamp: 0 },
        bounds,
      ),
    );
  }
  const file = new FileBuilder(game);
  file.pack(original.models[0].name, tree, welder);
  return file.finish(0, original.spellings);
}

const GAPS = [0.11, 0.25, 0.5, 1];
/** Far beyond any game's limits, so that no weld could bring it within them. */
const MOST_WELDED_POLYGONS = 128;

/** Closes the seams of a hull, moving its corners as little as will do. Null if no weld makes it load. */
export function weldHull(
  hull: CollisionFile,
  game: Game,
  loads: (file: CollisionFile) => boolean,
): CollisionFile | null {
  if (polygonCount(hull.models[0]) > MOST_WELDED_POLYGONS || polygonCount(hull.models[0]) === 0) return null;
  return GAPS.map((gap) => hullFile(hull, stitched(facesOf(hull), gap), game)).find(loads) ?? null;
}

const volumeOf = (faces: BrushFace[]): number =>
  faces.reduce((sum, { corners }) => sum + dot(areaVector(corners), corners[0]) / 3, 0);

const AXES: Vec3[] = [0, 1, 2].flatMap((k) => [1, -1].map((sign) => [0, 0, 0].with(k, sign) as Vec3));
const MOST_CANDIDATES = 200;
/** The game welds corners within 0.1, so a flat model gets this thickness on each side. */
const LEAST_HALF_SIZE = 0.25;

/**
 * A convex hull around a model, within the game's limits. It starts as the box, and takes one by one the plane that
 * cuts off the most. `directions` are those of the faces of the model's exact convex hull, the largest first.
 */
export function fitConvexHull(
  hull: CollisionFile,
  directions: Vec3[],
  game: Game,
  loads: (file: CollisionFile) => boolean,
): CollisionFile | null {
  const points = facesOf(hull).flatMap(({ corners }) => corners);
  if (points.length === 0) return null;
  const support = (normal: Vec3) => points.reduce((most, point) => Math.max(most, dot(normal, point)), -Infinity);
  const planeFor = (normal: Vec3) => [...normal, support(normal)];
  const fileOf = (faces: BrushFace[]) =>
    hullFile(
      hull,
      faces.map((face) => ({ ...face, material: HULL_MATERIAL })),
      game,
    );
  const boxPlane = (normal: Vec3) => {
    const thickness = support(normal) + support(along([0, 0, 0], normal, -1));
    return [...normal, support(normal) + Math.max(0, LEAST_HALF_SIZE - thickness / 2)];
  };
  let planes = AXES.map(boxPlane);
  let candidates = directions.slice(0, MOST_CANDIDATES).map(unit).filter(norm).map(planeFor);
  let best = facesOfPlanes(planes);
  for (;;) {
    const ranked = candidates
      .map((plane) => ({ plane, faces: facesOfPlanes([...planes, plane]) }))
      .map((cut) => ({ ...cut, volume: volumeOf(cut.faces) }))
      .filter(({ volume }) => volume > 0 && volume < 0.998 * volumeOf(best))
      .sort((a, b) => a.volume - b.volume);
    const cut = ranked.find(({ faces }) => loads(fileOf(faces)));
    if (!cut) break;
    [planes, best] = [[...planes, cut.plane], cut.faces];
    candidates = ranked.filter((other) => other !== cut).map(({ plane }) => plane);
  }
  return [fileOf(best)].find(loads) ?? null;
}
