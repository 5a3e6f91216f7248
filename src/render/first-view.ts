/** Works out how to show a level so that it reads with no adjusting. Runs in the worker. */

import { SOLID } from '../games/contents.ts';
import { isHull, playerStarts } from '../level/level.ts';
import type { Stage } from '../level/stage.ts';
import {
  type Bounds,
  boundsAt,
  boundsOf,
  boxCorners,
  diagonalOf,
  emptyBounds,
  include,
  overlaps,
  padded,
} from '../model/bounds.ts';
import {
  type CollisionModel,
  cornersOf,
  edgeTail,
  normalOf,
  polygonCount,
  type Vec3,
  vec3At,
  vertexAt,
} from '../model/collision-model.ts';
import { groupBy } from '../model/group-by.ts';
import { anglesToAxis, areaVector, clamp, dot, norm } from '../model/vector.ts';
import { playableFloor } from './playable.ts';
import { findShell } from './shell.ts';
import { findVoidFaces } from './void-faces.ts';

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

function boundsOfPolygons(model: CollisionModel, polygons: number[], bounds = emptyBounds()): Bounds {
  for (const polygon of polygons) {
    include(bounds, vec3At(model.polygonBounds, 6 * polygon));
    include(bounds, vec3At(model.polygonBounds, 6 * polygon + 3));
  }
  return bounds;
}

/** Groups of polygons that are joined on a coarse grid, the largest first. Maps keep sky rooms and props far off. */
function islandsOf(model: CollisionModel, polygons: number[]): number[][] {
  const whole = boundsOfPolygons(model, polygons);
  const parents = Int32Array.from({ length: GRID ** 3 }, (_, cell) => cell);
  const rootOf = (cell: number): number => {
    let root = cell;
    for (; parents[root] !== root; root = parents[root]) parents[root] = parents[parents[root]];
    return root;
  };
  const homes = polygons.map((polygon) => {
    const [x0, y0, z0, x1, y1, z1] = boundsAt(model.polygonBounds, polygon).map((x, k) =>
      cellAlong(whole, k % 3, x, GRID),
    );
    const home = rootOf((x0 * GRID + y0) * GRID + z0);
    for (let x = x0; x <= x1; x++) {
      for (let y = y0; y <= y1; y++) for (let z = z0; z <= z1; z++) parents[rootOf((x * GRID + y) * GRID + z)] = home;
    }
    return home;
  });
  const islands = groupBy(polygons, (_, i) => rootOf(homes[i]));
  return [...islands.values()].sort((a, b) => b.length - a.length);
}

function bulkOf(model: CollisionModel, polygons: number[]): number[] {
  const kept: number[][] = [];
  let [count, bounds, size] = [0, emptyBounds(), 0];
  for (const island of islandsOf(model, polygons)) {
    const wider = boundsOfPolygons(model, island, [...bounds]);
    if (count < BULK * polygons.length) size = diagonalOf(wider);
    else if (diagonalOf(wider) > 1.6 * size) continue;
    kept.push(island);
    count += island.length;
    bounds = wider;
  }
  return kept.flat();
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
function playedPoints(stage: Stage, polygons: number[]): Vec3[] | null {
  const {
    entities,
    models: [model],
  } = stage.level;
  const floor = polygons.length > 0 ? playableFloor(stage) : [];
  if (floor.length < LEAST_FLOOR) return null;
  const isIn = (bounds: Bounds, point: Vec3) => overlaps(bounds, 0, [...point, ...point]);
  const starts = playerStarts(stage.level);
  const homes = islandsOf(model, polygons)
    .map((island) => padded(boundsOfPolygons(model, island), 8))
    .filter((bounds) => starts.some(({ origin }) => isIn(bounds, origin)));
  const goals = entities.filter(
    ({ rule, origin }) =>
      ['door', 'lift', 'pick-up', 'actor'].includes(rule?.role ?? '') && homes.some((bounds) => isIn(bounds, origin)),
  );
  const all = [...floor, ...goals.map(({ origin }) => origin)];
  const whole = boundsOf(all);
  const cells = groupBy(all, (point) => point.map((x, k) => cellAlong(whole, k, x, 16)).join());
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

export function planFirstView(stage: Stage): FirstView {
  const { level } = stage;
  const [model] = level.models;
  const all = [...Array(polygonCount(model)).keys()];
  if (all.length === 0) {
    return {
      points: boxCorners(padded(Array.from(model.bounds), 1)),
      yaw: 215,
      pitch: 28,
      cut: null,
      shell: [],
    };
  }
  if (isHull(level)) return { points: samplePoints(model, all), ...bestSide(model, all), cut: null, shell: [] };

  const solid = all.filter((polygon) => model.polygonContents[polygon] & SOLID);
  const outer = level.build && !level.build.proc ? findVoidFaces(stage, solid) : [];
  const shell = [...new Set([...outer, ...findShell(model, solid)])];
  const hidden = new Set(shell);
  const shown = solid.filter((polygon) => !hidden.has(polygon));
  const bulk = bulkOf(model, shown.length > 0 ? shown : all);
  const played = playedPoints(stage, shown);
  const points = played ?? samplePoints(model, bulk);
  const [x0, y0, , x1, y1, top] = boundsOf(points);
  const cut = played && boundsOfPolygons(model, bulk)[5] > top + TALL_SKY ? Math.round(top) : null;
  // From above and to one side, with the level's longer side across the window.
  return { points, yaw: x1 - x0 >= y1 - y0 ? 108 : 198, pitch: 50, cut, shell };
}
