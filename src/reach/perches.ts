/** Finds the floors that the sweep has passed by and that a well-aimed jump may reach: posts, beams, sills and roofs. */
import { WALKABLE_Z } from '../games/game.ts';
import { cornersOf, normalOf, polygonCount, type Vec3 } from '../model/collision-model.ts';
import { along, centreOf, distance, minus, toWorld, turn } from '../model/vector.ts';
import { raised } from '../player/player-state.ts';
import type { Surroundings } from '../player/surroundings.ts';
import { movementOf } from '../player/tick.ts';
import { CELL, cellOf, DEAD, JUMPED, type Place, type Task } from './jobs.ts';
import type { Places } from './places.ts';

const DEEPEST_JUMP = 160;
const MANTLE_REACH = 88;
const MOST_PLACES_A_PERCH = 4;
/** Floors are sampled this far apart along their edges. */
const SPACING = 64;
/** A prop of more polygons than this is sampled at their middles only. */
const MOST_DETAILED = 200;

function pointsOnFloors({ resolved: { world }, mask }: Surroundings): Vec3[] {
  const byCell = new Map<number, Vec3>();
  const add = (point: Vec3) => {
    const known = byCell.get(cellOf(point));
    if (!known || known[2] < point[2]) byCell.set(cellOf(point), point);
  };
  for (const body of [
    world.ground,
    ...world.entities.filter(({ contents, entity }) => contents & mask && entity?.rule?.role !== 'actor'),
  ]) {
    const { model } = body;
    for (let polygon = 0; polygon < polygonCount(model); polygon++) {
      if (!(model.polygonContents[polygon] & mask) || turn(body.axis, normalOf(model, polygon))[2] < WALKABLE_Z)
        continue;
      const corners = cornersOf(model, polygon).map((corner) => raised(toWorld(body, corner), 0.25));
      add(centreOf(corners));
      for (const [i, corner] of body === world.ground || polygonCount(model) <= MOST_DETAILED
        ? corners.entries()
        : []) {
        const edge = minus(corners[(i + 1) % corners.length], corner);
        const stops = Math.min(Math.floor(distance(edge, [0, 0, 0]) / SPACING), 256);
        for (let stop = 0; stop < stops; stop++) add(along(corner, edge, (stop + 0.5) / stops));
      }
    }
  }
  return [...byCell.values()];
}

export class Perches {
  private readonly world: Surroundings;
  private readonly places: Places;
  private points: Vec3[] | undefined;
  /** The places up to this number have had their turn. */
  private seen = 0;

  constructor(world: Surroundings, places: Places) {
    this.world = world;
    this.places = places;
  }

  /** Jumps at the floors that are still unknown, from the places that are new since the last time. */
  tasks(): Task[] {
    const { world, places, seen } = this;
    const { gravity, jumpHeight, runSpeed, halfWidth } = world.rules;
    const { mantles } = movementOf(world);
    const fresh = places.all.slice(seen).filter(({ kind, way }) => kind === 'floor' && way !== DEAD);
    this.seen = places.all.length;
    if (fresh.length === 0) return [];
    const highest = mantles ? 1.1 * jumpHeight + MANTLE_REACH : jumpHeight;
    const rise = Math.sqrt(2 * jumpHeight * gravity);
    const speed = runSpeed + (mantles ? 50 : 0);
    const rangeTo = (height: number) =>
      (speed * (rise + Math.sqrt(Math.max(0, rise * rise - 2 * gravity * (height - highest + jumpHeight))))) / gravity +
      3 * halfWidth;
    const reach = rangeTo(-DEEPEST_JUMP);
    const near = new Set(fresh.flatMap(({ origin }) => coarseAround(origin, reach)));
    const tasks: Task[] = [];
    this.points = (this.points ?? pointsOnFloors(world)).filter((at) => {
      const [x, y, z] = at;
      if (!near.has(coarse(x, y, reach))) return true;
      if (this.isKnown(at)) return false;
      const gapTo = ({ origin }: Place) => Math.hypot(origin[0] - x, origin[1] - y);
      const ease = (place: Place) => gapTo(place) / rangeTo(z - place.origin[2]);
      const from = places
        .within([x - reach, y - reach, z - highest, x + reach, y + reach, z + DEEPEST_JUMP])
        .filter(
          (place) =>
            place.id >= seen &&
            place.kind === 'floor' &&
            place.way !== DEAD &&
            gapTo(place) > halfWidth &&
            ease(place) < 1,
        );
      if (from.length === 0) return true;
      const spot = this.roomAt(at);
      // One from each quarter, since a wall may be in the way of the nearest.
      const quarterOf = ({ origin }: Place) =>
        Number(origin[0] - x > origin[1] - y) + 2 * Number(origin[0] - x > y - origin[1]);
      const best = new Map(from.sort((a, b) => ease(b) - ease(a)).map((place) => [quarterOf(place), place]));
      for (const place of spot ? [...best.values()].slice(0, MOST_PLACES_A_PERCH) : [])
        tasks.push({ does: 'aim', way: JUMPED, from: place, at: spot as Vec3 });
      return spot !== undefined;
    });
    return tasks;
  }

  private isKnown([x, y, z]: Vec3): boolean {
    for (let i = 0; i < 27; i++) {
      const place = this.places.at(
        cellOf([
          x + CELL * ((i % 3) - 1),
          y + CELL * ((Math.floor(i / 3) % 3) - 1),
          z + CELL * (Math.floor(i / 9) - 1),
        ]),
      );
      if (place && Math.abs(place.origin[2] - z) <= 18 && Math.hypot(place.origin[0] - x, place.origin[1] - y) <= CELL)
        return true;
    }
    return false;
  }

  /** A spot at or beside a point where a crouched player fits, and has that point underfoot. */
  private roomAt([x, y, z]: Vec3): Vec3 | undefined {
    const by = this.world.rules.halfWidth - 2;
    return [
      [0, 0],
      [by, 0],
      [-by, 0],
      [0, by],
      [0, -by],
    ]
      .map(([dx, dy]): Vec3 => [Math.fround(x + dx), Math.fround(y + dy), Math.fround(z + 10)])
      .filter((at) => !this.world.move('', at, at, true).hit)
      .map((at) => this.world.move('', at, raised(at, -20), true))
      .find(({ hit, normal }) => hit && normal[2] >= WALKABLE_Z)?.end;
  }
}

const coarse = (x: number, y: number, size: number): number => Math.floor(x / size) * 65536 + Math.floor(y / size);

const coarseAround = ([x, y]: Vec3, size: number): number[] =>
  [-1, 0, 1].flatMap((dx) => [-1, 0, 1].map((dy) => coarse(x + dx * size, y + dy * size, size)));
