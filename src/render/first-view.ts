/** Works out how to show a level so that it reads with no adjusting. Runs in the worker. */
import { SOLID, WATER } from '../games/contents.ts';
import { isHull, type Level } from '../level/level.ts';
import { type Bounds, boundsAt, boundsOf, boxCorners, diagonalOf, isEmpty, middleOf, padded } from '../model/bounds.ts';
import {
  brushCount,
  type CollisionModel,
  cornersOf,
  normalOf,
  polygonCount,
  type Vec3,
} from '../model/collision-model.ts';
import { centreOf, inner } from '../model/vector.ts';

export interface FirstView {
  /** What the camera should take in: points on the bulk of the world's polygons. */
  points: Vec3[];
  /** The world's polygons and brushes that make a box around the level. */
  shell: number[];
  shellBrushes: number[];
}

const MOST_POINTS = 4000;
/** With fewer polygons than this, whatever encloses a level is a good part of it. */
const LEAST_ENCLOSED = 24;
/** The share of polygons on each side that may be strays. */
const STRAYS = 0.02;

/** Where most of the points are. */
function coreOf(points: Vec3[]): Bounds {
  const sorted = [0, 1, 2].map((k) => Float32Array.from(points, (point) => point[k]).sort());
  const skip = Math.floor(points.length * STRAYS);
  return [...sorted.map((values) => values[skip]), ...sorted.map((values) => values[points.length - 1 - skip])];
}

const holds = (bounds: Bounds, point: Vec3) => point.every((x, k) => x >= bounds[k] && x <= bounds[k + 3]);

/** The share of the core that a box covers, seen along an axis. */
function coverage(box: Bounds, core: Bounds, axis: number): number {
  const part = (k: number) =>
    Math.max(0, Math.min(box[k + 3], core[k + 3]) - Math.max(box[k], core[k])) / Math.max(1, core[k + 3] - core[k]);
  return part((axis + 1) % 3) * part((axis + 2) % 3);
}

/**
 * A compiled map keeps only its inner faces, so it can be seen into. A sky box, or a map that was never sealed,
 * also has faces that look outward from beyond the bulk of the level. If those on top cover it, they are a shell.
 */
function findShell(model: CollisionModel, polygons: number[], core: Bounds): number[] {
  const corners = boxCorners(padded(core, -1));
  const outward = polygons.filter((polygon) => {
    const [normal, dist] = [normalOf(model, polygon), model.polygonPlanes[4 * polygon + 3]];
    return corners.every((corner) => inner(corner, normal) < dist);
  });
  const lids = outward.filter((polygon) => normalOf(model, polygon)[2] > 0.7);
  const covered = lids.reduce((sum, polygon) => sum + coverage(boundsAt(model.polygonBounds, polygon), core, 2), 0);
  if (covered < 0.5) return [];
  return outward.filter((polygon) => {
    const axis = normalOf(model, polygon).findIndex((x) => Math.abs(x) > 0.7);
    return axis >= 0 && coverage(boundsAt(model.polygonBounds, polygon), core, axis) > 0.02;
  });
}

export function planFirstView(level: Level): FirstView {
  const [model] = level.models;
  const polygons = [...Array(polygonCount(model)).keys()];
  const blocksView = (polygon: number) => (model.polygonContents[polygon] & (SOLID | WATER)) !== 0;
  const solid = polygons.filter(blocksView);
  const centres = (solid.length > 0 ? solid : polygons).map((polygon) => centreOf(cornersOf(model, polygon)));
  if (centres.length === 0) {
    const bounds = Array.from(model.bounds);
    return {
      points: boxCorners(isEmpty(bounds) || diagonalOf(bounds) === 0 ? padded([0, 0, 0, 0, 0, 0], 64) : bounds),
      shell: [],
      shellBrushes: [],
    };
  }
  const core = coreOf(centres);
  const shell = isHull(level) || solid.length < LEAST_ENCLOSED ? [] : findShell(model, solid, core);
  const near = padded(core, diagonalOf(core) * (isHull(level) ? 1e3 : 0.25) + 1);
  const hidden = new Set(shell);
  const stride = Math.ceil(polygons.length / (MOST_POINTS / 4));
  const sampled = polygons.filter((polygon) => polygon % stride === 0 && !hidden.has(polygon));
  const corners = sampled.flatMap((polygon) => cornersOf(model, polygon));
  const points = corners.filter((corner) => holds(near, corner));

  const shellMiddles = shell.map((polygon) => middleOf(boundsAt(model.polygonBounds, polygon)));
  const shellBrushes = [...Array(shell.length > 0 ? brushCount(model) : 0).keys()].filter((brush) => {
    const bounds = padded(boundsAt(model.brushBounds, brush), 0.1);
    return shellMiddles.some((middle) => holds(bounds, middle));
  });
  return {
    points:
      points.length >= corners.length / 2 && points.length > 0 ? points : boxCorners(boundsOf(corners.concat(centres))),
    shell,
    shellBrushes,
  };
}
