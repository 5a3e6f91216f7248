/** Works out how to show a level so that it reads with no adjusting. Runs in the worker. */

import { SOLID } from '../games/contents.ts';
import { isHull, type Level, playerStarts } from '../level/level.ts';
import type { ResolvedLevel } from '../level/resolved-level.ts';
import {
  type Bounds,
  boundsOf,
  boxCorners,
  diagonalOf,
  emptyBounds,
  include,
  overlaps,
  padded,
  unite,
} from '../model/bounds.ts';
import {
  type CollisionModel,
  cornersOf,
  edgeTail,
  normalOf,
  polygonCount,
  type Vec3,
  vertexAt,
} from '../model/collision-model.ts';
import { groupBy } from '../model/group-by.ts';
import { anglesToAxis, areaVector, clamp, dot, norm } from '../model/vector.ts';
import { playableFloor } from './playable.ts';
import { findShell } from './shell.ts';
import { findVoidFaces, isSealed } from './void-faces.ts';

export interface FirstView {
  /** What the camera should take in: points on the bulk of the world's polygons. */
  points: Vec3[];
  yaw: number;
  pitch: number;
  /** A height above all that is played, if there is much above that to hide it. */
  cut: number | null;
  /** The world's polygons that make a box around the level, or that only the void can see. */
  shell: number[];
}

const GRID = 24;
const LEAST_FLOOR = 24;
const MARGIN = 48;
const HEADROOM = 128;
const TALL_SKY = 256;
/** Islands are framed until they hold this share of the polygons, and after that only if they are close by. */
const BULK = 0.75;

const cellAlong = (whole: Bounds, k: number, x: number, cells: number): number =>
  clamp(Math.floor(((x - whole[k]) / (whole[k + 3] - whole[k] || 1)) * cells), 0, cells - 1);

function boundsOfPolygons({ polygonBounds }: CollisionModel, polygons: number[]): Bounds {
  const bounds = new Float32Array(emptyBounds());
  for (let i = 0; i < polygons.length; i++) unite(bounds, 0, polygonBounds, 6 * polygons[i]);
  return [...bounds];
}

interface Island {
  polygons: number[];
  bounds: Bounds;
}

/** Groups of polygons that are joined on a coarse grid, the largest first. Maps keep sky rooms and props far off. */
function islandsOf(model: CollisionModel, polygons: number[]): Island[] {
  const whole = boundsOfPolygons(model, polygons);
  const parents = Int32Array.from({ length: GRID ** 3 }, (_, cell) => cell);
  const rootOf = (cell: number): number => {
    let root = cell;
    for (; parents[root] !== root; root = parents[root]) parents[root] = parents[parents[root]];
    return root;
  };
  const cells = new Int32Array(6);
  const homes = polygons.map((polygon) => {
    for (let k = 0; k < 6; k++) cells[k] = cellAlong(whole, k % 3, model.polygonBounds[6 * polygon + k], GRID);
    const home = rootOf((cells[0] * GRID + cells[1]) * GRID + cells[2]);
    for (let x = cells[0]; x <= cells[3]; x++) {
      for (let y = cells[1]; y <= cells[4]; y++)
        for (let z = cells[2]; z <= cells[5]; z++) parents[rootOf((x * GRID + y) * GRID + z)] = home;
    }
    return home;
  });
  const islands = groupBy(polygons, (_, i) => rootOf(homes[i]));
  return [...islands.values()]
    .sort((a, b) => b.length - a.length)
    .map((own) => ({ polygons: own, bounds: boundsOfPolygons(model, own) }));
}

function bulkOf(islands: Island[]): Island {
  const total = islands.reduce((sum, { polygons }) => sum + polygons.length, 0);
  const bulk: Island = { polygons: [], bounds: emptyBounds() };
  let size = 0;
  for (const { polygons, bounds } of islands) {
    const wider = include(include([...bulk.bounds], bounds), bounds.slice(3));
    if (bulk.polygons.length < BULK * total) size = diagonalOf(wider);
    else if (diagonalOf(wider) > 1.6 * size) continue;
    for (const polygon of polygons) bulk.polygons.push(polygon);
    bulk.bounds = wider;
  }
  return bulk;
}

/** One corner for each cell of a fine grid: few enough to fit a camera to at once. */
function samplePoints(model: CollisionModel, polygons: number[]): Vec3[] {
  const whole = boundsOfPolygons(model, polygons);
  const cells = new Map<number, number>();
  for (const polygon of polygons) {
    for (let i = model.polygonEdgeStart[polygon]; i < model.polygonEdgeStart[polygon + 1]; i++) {
      const vertex = edgeTail(model, model.polygonEdges[i]);
      let cell = 0;
      for (let k = 0; k < 3; k++) cell = cell * 32 + cellAlong(whole, k, model.vertices[3 * vertex + k], 32);
      cells.set(cell, vertex);
    }
  }
  return [...cells.values()].map((vertex) => vertexAt(model, vertex));
}

/**
 * The floor that the starts lead to, with headroom. A point takes no lift, so the doors, pick-ups and monsters of the
 * same islands count too. Null if that comes to too little to go by.
 */
function playedPoints(level: Level, floor: Vec3[], islands: Island[]): Vec3[] | null {
  if (floor.length < LEAST_FLOOR) return null;
  const isIn = (bounds: Bounds, point: Vec3) => overlaps(bounds, 0, [...point, ...point]);
  const starts = playerStarts(level);
  const homes = islands
    .map(({ bounds }) => padded(bounds, 8))
    .filter((bounds) => starts.some(({ origin }) => isIn(bounds, origin)));
  const goals = level.entities.filter(
    ({ rule, origin }) =>
      ['door', 'lift', 'pick-up', 'actor'].includes(rule?.role ?? '') && homes.some((bounds) => isIn(bounds, origin)),
  );
  const all = [...floor, ...goals.map(({ origin }) => origin)];
  const whole = boundsOf(all);
  const cells = groupBy(all, (point) => point.reduce((cell, x, k) => 16 * cell + cellAlong(whole, k, x, 16), 0));
  return [...cells.values()].flatMap((points) => {
    const [x0, y0, z0, x1, y1, z1] = boundsOf(points);
    return [
      [x0 - MARGIN, y0 - MARGIN, z0],
      [x1 + MARGIN, y1 + MARGIN, z1 + HEADROOM],
    ] as Vec3[];
  });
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

function everyPolygon(model: CollisionModel): number[] {
  const all = Array<number>(polygonCount(model));
  for (let polygon = 0; polygon < all.length; polygon++) all[polygon] = polygon;
  return all;
}

/** All that goes by the world alone. */
function survey(resolved: ResolvedLevel, hidesVoidFaces: boolean) {
  const [model] = resolved.level.models;
  const all = everyPolygon(model);
  const solid = all.filter((polygon) => model.polygonContents[polygon] & SOLID);
  const hidden = new Set([...(hidesVoidFaces ? findVoidFaces(resolved, solid) : []), ...findShell(model, solid)]);
  const shown = solid.filter((polygon) => !hidden.has(polygon));
  const islands = islandsOf(model, shown.length > 0 ? shown : all);
  return { shell: [...hidden], islands, bulk: bulkOf(islands), hasSolid: shown.length > 0 };
}

/** Gives what was made under a name for this very world, or else makes it. */
type Remember = <T>(what: string, make: () => T) => T;

/** With `remember`, a save that leaves the world and the starts alone costs next to nothing. */
export function planFirstView(resolved: ResolvedLevel, remember: Remember = (_, make) => make()): FirstView {
  const { level } = resolved;
  const [model] = level.models;
  if (polygonCount(model) === 0) {
    return {
      points: boxCorners(padded(Array.from(model.bounds), 1)),
      yaw: 215,
      pitch: 28,
      cut: null,
      shell: [],
    };
  }
  if (isHull(level)) {
    const all = everyPolygon(model);
    return { points: samplePoints(model, all), ...bestSide(model, all), cut: null, shell: [] };
  }

  const hidesVoidFaces = Boolean(level.build && !level.build.proc) && isSealed(resolved);
  const { shell, islands, bulk, hasSolid } = remember(`survey ${hidesVoidFaces}`, () =>
    survey(resolved, hidesVoidFaces),
  );
  const starts = playerStarts(level).map(({ origin }) => origin);
  const floor = hasSolid ? remember(`floor ${starts}`, () => playableFloor(resolved)) : [];
  const played = playedPoints(level, floor, islands);
  const points = played ?? samplePoints(model, bulk.polygons);
  const [x0, y0, , x1, y1, top] = boundsOf(points);
  const cut = played && bulk.bounds[5] > top + TALL_SKY ? Math.round(top) : null;
  // From above and to one side, with the level's longer side across the window.
  return { points, yaw: x1 - x0 >= y1 - y0 ? 108 : 198, pitch: 50, cut, shell };
}
