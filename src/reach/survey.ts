/** Cheap guesses at where a move would end, from a few sweeps of the box. They only ever spare a move, and never add a place. */

import { WATER } from '../games/contents.ts';
import { WALKABLE_Z } from '../games/game.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { along, dot, minus, plus } from '../model/vector.ts';
import { type PlayerState, raised, TICK_SECONDS } from '../player/player-state.ts';
import type { Hit, PlayerTrace, Surroundings } from '../player/surroundings.ts';
import type { Flood } from './flood.ts';
import type { HeldKeys } from './keys.ts';

/** A flight is followed in straight pieces of this length. */
const PIECE_SECONDS = 8 * TICK_SECONDS;
/** A new ledge that a flight seems to miss by less than this is worth a real try. */
const LEDGE_DOUBT = 5;
const MOST_PIECES = 40;

export const sweepBy = (world: Surroundings, from: Vec3, by: Vec3, isCrouched: boolean): PlayerTrace =>
  world.move('', from, plus(from, by), isCrouched);

export const isFloor = ({ hit, normal }: PlayerTrace): boolean => hit !== null && normal[2] >= WALKABLE_Z;

export interface Landing {
  at: Vec3;
  /** As `harmOf` gives it. The guess is too rough to be sure of a death, unless it `isFatal`. */
  harm: number;
  isFatal: boolean;
  isInWater?: boolean;
  /** It ends in a trigger that kills. */
  isKilled?: boolean;
}

function landing(world: Surroundings, at: Vec3, speed: number, hit: Hit): Landing {
  const { harms } = world.rules;
  const measure = world.surfaceOf(hit).isCushion ? 0 : speed ** 2 / 10_000;
  return { at, harm: harms.filter((least) => measure > least).length, isFatal: measure > 1.25 * harms[2] };
}

/** Where a player in the air comes down, with these keys held. Null if that cannot be told. */
export function landingOf(flood: Flood, player: PlayerState, { input, heading: ahead }: HeldKeys): Landing | null {
  const { world } = flood;
  const { rules } = world;

  const wish = input.forward === 0 ? 0 : rules.runSpeed;
  const heading = input.forward < 0 ? minus([0, 0, 0], ahead) : ahead;
  let { origin, velocity } = player;
  let hasMetWall = false;
  for (let piece = 0; piece < MOST_PIECES; piece++) {
    // One piece ends at the very top, where a ledge is gained or missed by a hair.
    const toTop = velocity[2] / rules.gravity;
    const seconds = toTop > 1e-3 && toTop < PIECE_SECONDS ? toTop : PIECE_SECONDS;
    const gain = Math.max(0, Math.min(rules.airAcceleration * seconds * wish, wish - dot(velocity, heading)));
    const pieceStart = origin;
    let next = along(raised(velocity, -rules.gravity * seconds), heading, gain);
    let way = along(along([0, 0, 0], velocity, seconds / 2), next, seconds / 2);
    for (let bounce = 0; bounce < 3; bounce++) {
      const sweep = sweepBy(world, origin, way, player.isCrouched);
      const { hit, normal, fraction } = sweep;
      origin = sweep.end;
      if (flood.course.zones.kills({ origin, isCrouched: player.isCrouched }))
        return { at: origin, harm: 0, isFatal: true, isKilled: true };
      if (!hit) break;
      if (isFloor(sweep)) return landing(world, origin, velocity[2] + (next[2] - velocity[2]) * fraction, hit);
      if (world.surfaceOf(hit).isLadder) return null;
      if (!hasMetWall && wish > 0 && dot(normal, heading) < -0.3) {
        hasMetWall = true;
        const rise = Math.max(0, velocity[2]) ** 2 / (2 * rules.gravity) + Math.max(0, pieceStart[2] - origin[2]);
        const ledge = overObstacle(world, origin, heading, Math.min(rise, rules.jumpHeight) + LEDGE_DOUBT);
        if (ledge && isFloor(ledge) && !flood.at(ledge.end)) return { at: ledge.end, harm: 0, isFatal: false };
      }
      way = along([0, 0, 0], along(way, normal, -1.001 * dot(way, normal)), 1 - fraction);
      next = along(next, normal, -Math.min(0, dot(next, normal)));
    }

    velocity = next;
    if (!world.mayHaveWater || !(world.contentsAt('', raised(origin, rules.standing / 2)) & WATER)) continue;
    return { at: origin, harm: 0, isFatal: false, isInWater: true };
  }
  return null;
}

/** Puts the crouched box over an obstacle from some height, and lets it down there. Null if it does not get over. */
export function overObstacle(world: Surroundings, at: Vec3, heading: Vec3, height: number): PlayerTrace | null {
  const top = sweepBy(world, at, [0, 0, height], true).end;
  const over = top[2] - at[2] > 4 ? sweepBy(world, top, along([0, 0, 0], heading, 8), true) : null;
  return over && over.fraction > 0.4 ? sweepBy(world, over.end, [0, 0, at[2] - top[2]], true) : null;
}
