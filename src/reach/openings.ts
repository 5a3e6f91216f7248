/** Doorways, vents and windows that are little larger than the player, which a move in a fixed direction seldom hits. */
import type { Vec3 } from '../model/collision-model.ts';
import { along, dot, minus } from '../model/vector.ts';
import { raised } from '../player/player-state.ts';
import type { Surroundings } from '../player/surroundings.ts';
import { movementOf } from '../player/tick.ts';
import type { Contact } from '../trace/query.ts';
import { sideOf, slideTo, swimInto } from './aiming.ts';
import type { Flood } from './flood.ts';
import { CELL, CROUCHED, cellOf, JUMPED, ON_FOOT, type Opening, type Place } from './jobs.ts';
import { keys, yawOf } from './keys.ts';
import { approach } from './leaps.ts';
import { type Leg, LONGEST_FLIGHT } from './leg.ts';
import { holdsOn } from './mantles.ts';
import { type Passages, pressOn } from './passages.ts';

/** The heights over the feet at which a wall is searched. No opening that fits lies between two. A jump reaches the first two. */
const HEIGHTS = [20, 54, 88, 122, 156];
/** A swimmer's places lie farther apart, so it looks farther, and also down. */
const SWIM_HEIGHTS = [20, -14, 54, -48, 88];
/** An opening is measured this far behind the wall's face, and this far to each side. */
const PROBE = { depth: 3, reach: 72 };
/** Ticks of backing off before a jump, and how many of the moments of its run-up are tried. */
const RUN_UP = { ticks: 14, tries: 16 };

const needsClimb = ({ rules }: Surroundings, from: Place, { at }: Opening): boolean =>
  at[2] - from.origin[2] > rules.step + 0.5;

/** The opening around a point on a wall's face, if there is one that the player fits. */
function measure(world: Surroundings, onFace: Vec3, yaw: number): Opening | undefined {
  const { halfWidth, standing, crouched, sides } = world.rules;
  const { heading } = keys(yaw);
  const trace = (from: Vec3, to: Vec3) => world.sweep(from, to, null, world.mask);
  const inside = along(onFace, heading, PROBE.depth);
  if (trace(along(onFace, heading, -PROBE.depth), along(inside, heading, halfWidth)).hit) return undefined;
  const roomToward = (way: Vec3) => PROBE.reach * trace(inside, along(inside, way, PROBE.reach)).fraction;
  const [left, right] = [roomToward(sideOf(heading)), roomToward(sideOf(keys(yaw + 180).heading))];
  const half = sides > 0 ? halfWidth : halfWidth * (Math.abs(heading[0]) + Math.abs(heading[1]));
  const slack = (left + right) / 2 - half;
  if (slack < 0 || left === PROBE.reach || right === PROBE.reach) return undefined;
  const middle = along(inside, sideOf(heading), (left - right) / 2);
  const sill = trace(middle, raised(middle, -2 * CELL));
  const headroom = (standing + 1) * trace(sill.end, raised(sill.end, standing + 1)).fraction;
  if (!sill.hit || headroom < crouched) return undefined;
  return { at: along(sill.end, heading, -PROBE.depth), yaw, slack, isLow: headroom < standing };
}

/** Looks along a wall that has stopped the box. Each stretch of a wall is looked at from two places at most. */
export function seekOpenings(flood: Flood, passages: Passages, from: Place, wall: Contact, isAgile: boolean): void {
  const { world } = passages.openCourse;
  const yaw = yawOf(-wall.plane[0], -wall.plane[1]);
  const side = sideOf(keys(yaw).heading);
  const touched: Vec3 = [wall.point[0], wall.point[1], from.origin[2]];
  const offset = CELL * (Math.floor(dot(touched, side) / CELL) + 0.5) - dot(touched, side);
  const swims = from.kind === 'water';
  const heights = swims ? SWIM_HEIGHTS : HEIGHTS.slice(0, !isAgile ? 1 : movementOf(world).mantles ? undefined : 2);
  const reach = swims ? 3 * CELL : CELL;
  for (let aside = offset - reach; aside <= offset + reach + 1; aside += CELL) {
    const foot = along(touched, side, aside);
    if (!flood.mayTry(cellOf(along(foot, wall.plane, 8)), 'wall')) continue;
    for (const height of heights) {
      const opening = measure(world, raised(foot, height), yaw);
      if (!opening) continue;
      const way = swims ? ON_FOOT : needsClimb(world, from, opening) ? JUMPED : opening.isLow ? CROUCHED : ON_FOOT;
      if (isAgile || way === ON_FOOT) flood.later(way, from, { does: 'enter', ...opening });
      break;
    }
  }
}

/** The ways up to a sill. */
function* climbsTo(leg: Leg, { at, yaw, isLow }: Opening): Generator<Leg> {
  const ready = leg.hold(keys(yaw), 4).getReady();
  if (movementOf(leg.course.world).mantles) {
    for (const one of holdsOn(ready, yaw, at))
      yield one.hold(keys(yaw, 0), LONGEST_FLIGHT, ({ mantling }) => !mantling);
    return;
  }
  const run = approach(ready.hold(keys(yaw, -1), RUN_UP.ticks), keys(yaw));
  for (const moment of run.slice(-RUN_UP.tries))
    yield moment.hold(keys(yaw, 1, 1), 1).fly(keys(yaw, 1, isLow ? -1 : 0));
}

/** Takes the player through an opening, and through any door that stands in it. */
export function enter(flood: Flood, passages: Passages, from: Place, opening: Opening): void {
  const { world } = flood;
  const { at, yaw, isLow } = opening;
  const { heading } = keys(yaw);
  const beyond = along(at, heading, 2 * CELL);
  const door = world.sweep(raised(along(at, heading, -8), 20), raised(beyond, 20), null, world.mask).hit?.body;
  const isShut = door && passages.givesWay(door);
  // An opening to a known place is still tried, since it may lead out of a dead end. A dead end with a door is never a trap.
  if ((isShut && flood.at(beyond)) || !flood.mayTry(cellOf(along(at, heading, -CELL / 2)), 'opening')) return;
  const isRaised = needsClimb(world, from, opening);
  const depthOf = ({ player }: Leg) => dot(minus(player.origin, at), heading);
  const start = flood.begin(from, isShut ? passages.openCourse : flood.course);
  if (from.kind === 'water') {
    if (!swimInto(start, raised(at, 4), heading)) return;
    if (isShut) passages.goThrough(from, start, keys(yaw), door);
    else if (pressOn(start, keys(yaw), () => depthOf(start) > 2 * CELL)) flood.finish(from, start);
    return;
  }
  const held = keys(yaw, 1, isLow ? -1 : 0);
  if (!slideTo(start, opening) || (isLow && !isRaised && !slideTo(start, opening, true))) return;
  for (const leg of isRaised ? climbsTo(start, opening) : [start]) {
    if (isRaised && leg.player.origin[2] < at[2] - 2) continue;
    if (isShut) passages.goThrough(from, leg, held, door);
    else {
      for (const depth of [8, 2 * CELL]) {
        pressOn(leg, held, () => depthOf(leg) > depth);
        flood.finish(from, leg.fork());
      }
    }
    return;
  }
}
