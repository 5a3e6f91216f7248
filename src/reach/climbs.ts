/** Ladders and swimming. */
import { WATER } from '../games/contents.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { along, centreOf, distance, minus, times } from '../model/vector.ts';
import { raised } from '../player/player-state.ts';
import type { Surroundings } from '../player/surroundings.ts';
import { movementOf } from '../player/tick.ts';
import { sideOf } from './aiming.ts';
import type { Flood } from './flood.ts';
import { CELL, type Place, SWIM_CELL, swimCellOf } from './jobs.ts';
import { keys, pitchOf, YAWS, yawOf } from './keys.ts';
import { fly, runUpTo } from './leaps.ts';
import type { Leg } from './leg.ts';
import { mantleAround } from './mantles.ts';
import { isFloor, overObstacle, sweepBy } from './survey.ts';

const LONGEST_CLIMB = 3000;
const TALLEST_SHAFT = 1024;
const SHAFT_OFFSETS = Array.from({ length: 17 }, (_, i) => 3 * i - 24);
const RUNG_TICKS = 20;
const LONGEST_STROKE = 150;
/** A wall is worth a try to get out of the water if there is a way over it at one of these heights. */
const BANK_HEIGHTS = [20, 50, 80, 110, 140, 170];

/** Where to stand so that a climb passes through the hole over a ladder. Undefined if the place will do as it is. */
export function footOfShaft(world: Surroundings, { origin }: Place, normal: Vec3): Vec3 | undefined {
  const near = sweepBy(world, raised(origin, 1), times(normal, -2 * CELL), false).end;
  const spots = SHAFT_OFFSETS.map((by) => along(near, sideOf(normal), by));
  const rises = [near, ...spots].map((spot) =>
    world.move('', spot, spot, false).hit ? 0 : sweepBy(world, spot, [0, 0, TALLEST_SHAFT], false).end[2] - spot[2],
  );
  const best = Math.max(...rises);
  if (best < rises[0] + CELL / 2) return undefined;
  return along(centreOf(spots.filter((_, i) => rises[i + 1] > best - 1)), normal, 4);
}

/** Up a ladder and off its top, and with `branches` also off to each side on the way. Returns the leg at the top. */
export function climb(flood: Flood, from: Place, leg: Leg, yaw: number, normal: Vec3, branches: boolean): Leg {
  const { mantles } = movementOf(flood.world);
  const { player } = leg;
  const facing = yawOf(-normal[0], -normal[1]);
  runUpTo(leg.getReady(), keys(yaw)).hold(keys(facing), 20, ({ isOnLadder }) => isOnLadder);
  // The ladder may begin above the floor.
  if (!player.isOnLadder)
    leg.hold(keys(facing, 1, 1), 1).hold(keys(facing), 30, ({ isOnLadder, isWalking }) => isOnLadder || isWalking);
  for (let ticks = 0; player.isOnLadder && !leg.ending && ticks < LONGEST_CLIMB; ticks += RUNG_TICKS) {
    const before = player.origin;
    leg.hold(keys(facing), RUNG_TICKS, ({ isOnLadder }) => !isOnLadder);
    if (branches && player.isOnLadder) {
      for (const turn of [100, 180, 260])
        fly(flood, from, leg.fork().hold(keys(facing + turn, 1, mantles ? 1 : 0), 3), keys(facing + turn));
      if (mantles)
        mantleAround(
          flood,
          from,
          player.origin,
          () => leg,
          (held) => flood.finish(from, held),
        );
    }
    if (player.origin[2] - before[2] < 1) break;
  }
  if (mantles && player.isOnLadder) leg.hold(keys(facing, 1, 0, 0, true), 3);
  return player.mantling ? leg : leg.fly(keys(facing)).hold(keys(facing), 4);
}

/** Swims toward a point until the player is there, is out of the water, or gets no nearer. */
function swimTo(leg: Leg, target: Vec3): Leg {
  const { player } = leg;
  for (let ticks = 0, least = Infinity; ticks < LONGEST_STROKE && !leg.ending && player.waterLevel > 1; ticks += 10) {
    const way = minus(target, player.origin);
    const left = distance(target, player.origin);
    if (left < 12 || (ticks > 30 && left > least - 1)) break;
    least = left;
    leg.hold(keys(yawOf(way[0], way[1]), 1, 0, pitchOf(way)), 10, ({ waterLevel }) => waterLevel < 2);
  }
  return leg;
}

/** Onward and upward until the player stands out of the water, or gets no further. */
export function swimOut(leg: Leg, yaw: number, mantles: boolean): Leg {
  const { player } = leg;
  const isOut = () => player.mantling !== null || (player.isWalking && player.waterLevel < 2);
  for (let ticks = 0; ticks < LONGEST_STROKE && !leg.ending && !isOut(); ticks += RUNG_TICKS) {
    const before = player.origin;
    leg.hold(keys(yaw, 1, 1, -20, mantles), RUNG_TICKS, isOut);
    if (ticks > 0 && distance(player.origin, before) < 2) break;
  }
  return leg;
}

const STROKES: Vec3[] = [...YAWS.map((yaw) => keys(yaw).heading.map(Math.round) as Vec3), [0, 0, 1], [0, 0, -1]];

/** From a place in water to the cells around it, and out onto any bank. `onBlocked` hears of what is in the way. */
export function swimAround(
  flood: Flood,
  from: Place,
  onBlocked: (yaw: number, blocked: ReturnType<typeof sweepBy>) => void,
): void {
  const { world } = flood;
  const { origin } = from;
  const mantles = Boolean(movementOf(world).mantles);
  const isLow = from.player?.isCrouched ?? false;
  const isWet = (point: Vec3, above: number) => (world.contentsAt('', raised(point, above)) & WATER) !== 0;
  const isNearSurface = !isWet(origin, world.rules.standing + SWIM_CELL / 2);
  for (const [i, stroke] of STROKES.entries()) {
    // Each stroke makes for the middle of a cell, unless that is in a wall.
    const next = along(origin, stroke, SWIM_CELL);
    const middle = next.map((x, k) => (stroke[k] === 0 ? x : SWIM_CELL * (Math.floor(x / SWIM_CELL) + 0.5))) as Vec3;
    const ahead = sweepBy(world, origin, minus(middle, origin), isLow);
    const [cell, yaw] = [swimCellOf(ahead.end), YAWS[i] ?? 0];
    const known = flood.inCell(cell);
    if (ahead.hit) onBlocked(yaw, ahead);
    if (ahead.hit && stroke[2] < 0 && isFloor(ahead) && !(mantles && isWet(ahead.end, world.rules.eye))) {
      const bed = flood.at(ahead.end);
      if (bed) flood.link(from, bed, true);
      else if (flood.mayTry(cell, 'run')) flood.finish(from, swimTo(flood.begin(from), raised(ahead.end, -16)));
    }
    if (known && cell !== from.cell) flood.link(from, known, true);
    else if (
      cell !== swimCellOf(origin) &&
      isWet(ahead.end, 20) &&
      isWorthSwimming(flood, ahead.end) &&
      flood.mayTry(cell, 'swim')
    ) {
      const leg = swimTo(flood.begin(from), ahead.end);
      if (leg.player.waterLevel > 1) leg.ending ??= 'afloat';
      flood.finish(from, leg);
    }
    const isBank = () =>
      ahead.hit && ahead.normal[2] < 0.3
        ? BANK_HEIGHTS.some((height) => overObstacle(world, ahead.end, keys(yaw).heading, height))
        : ahead.hit || !isWet(ahead.end, 20);
    if (stroke[2] === 0 && isNearSurface && flood.hasTriesLeft(cell, 'bank') && isBank() && flood.mayTry(cell, 'bank'))
      flood.finish(from, swimOut(flood.begin(from), yaw, mantles));
  }
}

/** Open water leads nowhere that its surface, bed and banks do not. */
function isWorthSwimming({ world }: Flood, at: Vec3): boolean {
  const reach = 1.5 * SWIM_CELL;
  if (!(world.contentsAt('', raised(at, reach + 32)) & WATER)) return true;
  return STROKES.some((stroke) => world.sweep(at, along(at, stroke, reach), null, world.mask).hit);
}
