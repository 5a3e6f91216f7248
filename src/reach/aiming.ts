/** Steers the player to a spot, to within a unit or two. */
import type { Vec3 } from '../model/collision-model.ts';
import { along, dot, minus, times } from '../model/vector.ts';
import type { Opening } from './jobs.ts';
import { keys, pitchOf, yawOf } from './keys.ts';
import type { Leg } from './leg.ts';

const LONGEST_TRY = 120;
/** The least that friction takes off a speed in a second. */
const FRICTION = 600;
/** A swimmer drifts on about as far as it would swim in this time. */
const DRIFT_SECONDS = 0.3;
/** One tick of a key moves a player about this far. */
const NEAR_ENOUGH = 1.2;
/** Friction holds a player fast who presses on a wall at much less of an angle than this. */
const SLIDING_ANGLE = 60;

export const sideOf = ([x, y]: Vec3): Vec3 => [-y, x, 0];

/** How far the player would still go with no key down. */
const driftOf = ({ player, speed }: Leg): Vec3 => times(player.velocity, speed / (2 * FRICTION));

/** Walks to a spot and stops there. It ends early if the player leaves the floor. */
export function walkTo(leg: Leg, spot: Vec3): Leg {
  const { player } = leg;
  for (let i = 0; i < LONGEST_TRY && !leg.ending && (i === 0 || player.isWalking); i++) {
    const [x, y] = minus(minus(spot, player.origin), driftOf(leg));
    const isThere = Math.hypot(x, y) < NEAR_ENOUGH;
    if (isThere && leg.speed < 1) break;
    leg.step(keys(yawOf(x, y), Number(!isThere)));
  }
  return leg;
}

/** Slides along a wall until the player is in front of an opening, or with `crouches`, partly in it. Returns whether it got there. */
export function slideTo(leg: Leg, { at, yaw, slack }: Opening, crouches = false): boolean {
  const { player } = leg;
  const { heading } = keys(yaw);
  const side = sideOf(heading);
  for (let i = 0; i < LONGEST_TRY; i++) {
    const way = minus(at, player.origin);
    const [miss, drift] = [dot(way, side), dot(driftOf(leg), side)];
    const isStraight = Math.abs(miss - drift) < Math.max(0.7 * slack, 0.5);
    const gap = dot(way, heading) - leg.course.world.rules.halfWidth;
    if (gap < -2 || (!crouches && gap < 8 && isStraight && Math.abs(miss) < slack)) return true;
    const turn = isStraight ? 0 : SLIDING_ANGLE * Math.sign(miss - drift);
    if (!leg.step(keys(yaw + turn, 1, -Number(crouches))) || !player.isWalking) break;
  }
  return false;
}

/** Swims toward a point on the face of a wall until the player is partly in the opening there. Returns whether it got there. */
export function swimInto(leg: Leg, at: Vec3, heading: Vec3): boolean {
  const { player } = leg;
  for (let i = 0; i < 3 * LONGEST_TRY; i++) {
    if (dot(minus(at, player.origin), heading) < leg.course.world.rules.halfWidth - 4) return true;
    const way = minus(at, along(player.origin, player.velocity, DRIFT_SECONDS));
    if (!leg.step(keys(yawOf(way[0], way[1]), 1, 0, pitchOf(way))) || player.waterLevel < 2) break;
  }
  return false;
}
