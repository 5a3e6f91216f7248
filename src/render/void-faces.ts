/** Finds the faces that only the void can see: those that a compile with a .proc would have removed. */
import { SOLID } from '../games/contents.ts';
import { playerStarts } from '../level/level.ts';
import type { Stage } from '../level/stage.ts';
import { diagonalOf } from '../model/bounds.ts';
import { cornersOf, normalOf, type Vec3 } from '../model/collision-model.ts';
import { along, areaVector, centreOf, minus, norm, plus, tangents, unit } from '../model/vector.ts';
import { type Move, Trace } from '../trace/query.ts';
import { translate } from '../trace/translation.ts';

/** A smaller face is looked from in one direction only. Roofs and outer walls are large. */
const LARGE_AREA = 96 * 96;
const ROUNDS = 3;
/** In place of the polygon that a ray ends on. */
const ESCAPES = -1;
const ALL_AROUND = Array.from(
  { length: 27 },
  (_, i): Vec3 => unit([(i % 3) - 0.99, (Math.floor(i / 3) % 3) - 0.98, Math.floor(i / 9) - 1.03]),
);

/**
 * From a sealed level no ray leaves. So a face is outside if, from each of a few points on it that are not buried, some
 * ray leaves or ends on another outside face. Nothing is found where the starts themselves look into the void.
 */
export function findVoidFaces({ level, game, world: { ground } }: Stage, polygons: number[]): number[] {
  const { model } = ground;
  const reach = diagonalOf([...model.bounds]);
  const move: Move = {
    start: new Float32Array(3),
    end: new Float32Array(3),
    shape: null,
    axis: null,
    mask: SOLID,
    rules: game.rules,
  };
  const result = new Trace();
  function trace(from: Vec3, direction: Vec3, length: number): Trace {
    move.start.set(from);
    move.end.set(along(from, direction, length));
    return translate(ground, move, result);
  }
  const seenFrom = (from: Vec3, direction: Vec3) =>
    trace(from, direction, reach).fraction < 1 ? result.contact.polygon : ESCAPES;
  const isBuried = (point: Vec3) => trace(point, point, 0).fraction < 1;

  const eyes = playerStarts(level).map(({ origin }) => plus(origin, [0, 0, 32]));
  const isSealed = (eye: Vec3) => ALL_AROUND.every((direction) => seenFrom(eye, direction) !== ESCAPES);
  if (
    eyes.length > 0
      ? !eyes.some(isSealed)
      : !level.entities.slice(1, 200).some(({ origin }) => !isBuried(origin) && isSealed(origin))
  )
    return [];

  /** For each open point of a face, what it sees. Points are traced from only when they are first asked for. */
  const sights = polygons.map((polygon) => {
    const [corners, normal] = [cornersOf(model, polygon), normalOf(model, polygon)];
    const centre = centreOf(corners);
    const isLarge = norm(areaVector(corners)) >= LARGE_AREA;
    const points = [centre, ...corners.slice(0, 6).map((corner) => along(centre, minus(corner, centre), 0.8))];
    const seen: (number[] | null)[] = [];
    const look = (point: Vec3) => {
      const tilted = isLarge
        ? tangents(normal).flatMap((side) => [1.5, -1.5].map((by) => unit(along(normal, side, by))))
        : [];
      return isBuried(point) ? null : [normal, ...tilted].map((direction) => seenFrom(point, direction));
    };
    const from = (i: number) => {
      if (i === seen.length) seen.push(look(along(points[i], normal, 0.5)));
      return seen[i];
    };
    return { polygon, count: points.length, from };
  });

  const outside = new Set([ESCAPES]);
  for (let round = 0; round < ROUNDS; round++) {
    for (const { polygon, count, from } of sights) {
      let open = 0;
      for (let i = 0; i < count && open >= 0; i++) {
        const seen = from(i);
        if (seen) open = seen.some((other) => outside.has(other)) ? open + 1 : -1;
      }
      // A face that is buried all over can be seen by nobody, but would show once the faces around it are hidden.
      if (open >= 0) outside.add(polygon);
    }
  }
  return polygons.filter((polygon) => outside.has(polygon));
}
