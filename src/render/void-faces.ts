/** Finds the faces that only the void can see: those that a compile with a .proc would have removed. */

import { SOLID } from '../games/contents.ts';
import { playerStarts } from '../level/level.ts';
import type { ResolvedLevel } from '../level/resolved-level.ts';
import { diagonalOf } from '../model/bounds.ts';
import { cornersOf, normalOf, type Vec3 } from '../model/collision-model.ts';
import { along, areaVector, centreOf, clamp, minus, norm, plus, tangents, unit } from '../model/vector.ts';
import { pointTracer } from './point-tracer.ts';

/** A smaller face is looked from in one direction only. Roofs and outer walls are large. */
const LARGE_AREA = 96 * 96;
const ROUNDS = 3;
const AREA_OF_A_POINT = 40 * 40;
const MOST_POINTS = 64;
/** In place of the polygon that a ray ends on. */
const ESCAPES = -1;
const ALL_AROUND = Array.from(
  { length: 27 },
  (_, i): Vec3 => unit([(i % 3) - 0.99, (Math.floor(i / 3) % 3) - 0.98, Math.floor(i / 9) - 1.03]),
);

function sightsIn({ game, world: { ground } }: ResolvedLevel) {
  const reach = diagonalOf([...ground.model.bounds]);
  const trace = pointTracer(ground, game, SOLID);
  return {
    isBuried: (point: Vec3) => trace(point, point).fraction < 1,
    seenFrom(from: Vec3, direction: Vec3): number {
      const { fraction, contact } = trace(from, along(from, direction, reach));
      return fraction < 1 ? contact.polygon : ESCAPES;
    },
  };
}

/** Whether there is an inside to tell from the void: no ray leaves from some start, or else from some entity. */
export function isSealed(resolved: ResolvedLevel): boolean {
  const { seenFrom, isBuried } = sightsIn(resolved);
  const isEnclosed = (eye: Vec3) => ALL_AROUND.every((direction) => seenFrom(eye, direction) !== ESCAPES);
  const eyes = playerStarts(resolved.level).map(({ origin }) => plus(origin, [0, 0, 32]));
  return eyes.length > 0
    ? eyes.some(isEnclosed)
    : resolved.level.entities.slice(1, 200).some(({ origin }) => !isBuried(origin) && isEnclosed(origin));
}

/**
 * From a sealed level no ray leaves. So a face is outside if, from each of a few points on it that are not buried, some
 * ray leaves or ends on another outside face.
 */
export function findVoidFaces(resolved: ResolvedLevel, polygons: number[]): number[] {
  const { model } = resolved.world.ground;
  const { seenFrom, isBuried } = sightsIn(resolved);
  const outside = new Set([ESCAPES]);
  /** The polygons that a face looks at from its first open point that is not known to be outside. Null if it has none. */
  function insideView(polygon: number): number[] | null {
    const [corners, normal] = [cornersOf(model, polygon), normalOf(model, polygon)];
    const area = norm(areaVector(corners));
    const tilted =
      area >= LARGE_AREA
        ? tangents(normal).flatMap((side) => [1.5, -1.5].map((by) => unit(along(normal, side, by))))
        : [];
    for (const point of pointsOn(corners, area)) {
      const [from, seen] = [along(point, normal, 0.5), [] as number[]];
      if (
        !isBuried(from) &&
        ![normal, ...tilted].some((direction) => outside.has(seen[seen.push(seenFrom(from, direction)) - 1]))
      )
        return seen;
    }
    return null;
  }

  const views = new Map<number, number[]>();
  for (let round = 0; round < ROUNDS; round++) {
    for (const polygon of polygons) {
      if (outside.has(polygon) || views.get(polygon)?.every((other) => !outside.has(other))) continue;
      const view = insideView(polygon);
      if (view) views.set(polygon, view);
      else outside.add(polygon);
    }
  }
  return polygons.filter((polygon) => outside.has(polygon));
}

/** The centre first, and then points spread evenly over the face, since a wall may show only through a doorway. */
function* pointsOn(corners: Vec3[], area: number): Generator<Vec3> {
  const centre = centreOf(corners);
  yield centre;
  const count = clamp(Math.ceil(area / AREA_OF_A_POINT), corners.length, MOST_POINTS);
  for (let i = 0; i < count; i++) {
    const [a, b] = [corners[i % corners.length], corners[(i + 1) % corners.length]];
    const rim = along(a, minus(b, a), (0.1 + 0.618034 * i) % 1);
    yield along(centre, minus(rim, centre), Math.sqrt((0.9 + 0.754878 * i) % 1));
  }
}
