/** Finds the box around a level that would keep it from being seen. */

import { type Bounds, boundsAt, diagonalOf, middleOf, overlaps, padded } from '../model/bounds.ts';
import { brushCount, type CollisionModel, normalOf } from '../model/collision-model.ts';
import { minus } from '../model/vector.ts';

/** With fewer polygons than this, whatever encloses a level is a good part of it. */
const LEAST_ENCLOSED = 24;
/** The share of polygons on each side that may lie outside the level's core. */
const STRAYS = 0.02;
/** A shell has a few huge faces. Looking at more for their rims would only cost time. */
const MOST_WALLS = 64;

/** Where most of the polygons' middles are. */
function coreOf({ polygonBounds: boxes }: CollisionModel, polygons: number[]): Bounds {
  const sorted = [0, 1, 2].map((k) => {
    const middles = new Float32Array(polygons.length);
    for (let i = 0; i < middles.length; i++)
      middles[i] = (boxes[6 * polygons[i] + k] + boxes[6 * polygons[i] + k + 3]) / 2;
    return middles.sort();
  });
  const skip = Math.floor(polygons.length * STRAYS);
  return [...sorted.map((values) => values[skip]), ...sorted.map((values) => values[polygons.length - 1 - skip])];
}

/** The share of the core that a box covers, seen along an axis. */
function coverage(box: Bounds, core: Bounds, axis: number): number {
  const part = (k: number) =>
    Math.max(0, Math.min(box[k + 3], core[k + 3]) - Math.max(box[k], core[k])) / Math.max(1, core[k + 3] - core[k]);
  return part((axis + 1) % 3) * part((axis + 2) % 3);
}

/**
 * A compiled map keeps only its inner faces, so it can be seen into. One that was never sealed also has faces that
 * look outward from beyond its core; they are a shell if those on top cover it. So is a sky box far around it.
 */
export function findShell(model: CollisionModel, polygons: number[]): number[] {
  if (polygons.length < LEAST_ENCLOSED) return [];
  const boxOf = (polygon: number) => boundsAt(model.polygonBounds, polygon);
  const core = coreOf(model, polygons);
  const inner = padded(core, -1);
  const [middle, half] = [middleOf(inner), minus(inner.slice(3), middleOf(inner)).map(Math.abs)];
  const size = diagonalOf(core);
  const planes = model.polygonPlanes;
  const heightOver = (at: number) =>
    planes[at] * middle[0] + planes[at + 1] * middle[1] + planes[at + 2] * middle[2] - planes[at + 3];
  const reachAlong = (at: number) =>
    Math.abs(planes[at]) * half[0] + Math.abs(planes[at + 1]) * half[1] + Math.abs(planes[at + 2]) * half[2];
  const gapOf = (polygon: number) => Math.abs(heightOver(4 * polygon)) - reachAlong(4 * polygon);
  const beyond = polygons
    .filter((polygon) => gapOf(polygon) > 0)
    .map((polygon) => {
      const [normal, isOutward, gap] = [normalOf(model, polygon), heightOver(4 * polygon) < 0, gapOf(polygon)];
      const axis = normal.findIndex((x) => Math.abs(x) > 0.7);
      const isSky = gap > 0.1 * size && diagonalOf(boxOf(polygon)) > 1.5 * size;
      return {
        polygon,
        isOutward,
        isSky,
        isLid: isOutward && normal[2] > 0.7,
        covers: axis < 0 ? 0 : coverage(boxOf(polygon), core, axis),
      };
    });
  const isCovered = beyond.reduce((sum, { isLid, covers }) => sum + (isLid ? covers : 0), 0) >= 0.5;
  const sky = beyond.filter(({ isSky }) => isSky);
  const walls = beyond.filter(
    ({ isOutward, isSky, covers }) => (isCovered && isOutward && covers > 0.02) || (isSky && sky.length >= 3),
  );
  const boxes = walls.slice(0, MOST_WALLS).map(({ polygon }) => Float32Array.from(padded(boxOf(polygon), 1)));
  const rims = beyond.filter(
    ({ polygon, isOutward }) => isOutward && boxes.some((box) => overlaps(model.polygonBounds, 6 * polygon, box)),
  );
  return [...new Set([...walls, ...rims].map(({ polygon }) => polygon))];
}

/** The brushes that the shell's polygons lie on. */
export function shellBrushesOf(model: CollisionModel, shell: number[]): number[] {
  const middles = shell.slice(0, 4 * MOST_WALLS).map((polygon) => middleOf(boundsAt(model.polygonBounds, polygon)));
  const probes = middles.map((middle) => Float32Array.from(padded([...middle, ...middle], 0.1)));
  return [...Array(brushCount(model)).keys()].filter((brush) =>
    probes.some((probe) => overlaps(model.brushBounds, 6 * brush, probe)),
  );
}
