/** Says in words what happened to the player in a tick. */

import { WALKABLE_Z } from '../../games/game.ts';
import type { Element } from '../../level/level.ts';
import { type PrimitiveRef, primitiveText } from '../../level/map-source/primitives.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { along, clamp, DEGREE, minus, unit } from '../../model/vector.ts';
import { harmOf, type PlayerState, raised } from '../../player/player-state.ts';
import { isInSolid } from '../../player/recording.ts';
import type { Hit, PlayerTrace, Surroundings } from '../../player/surroundings.ts';
import { hitText } from './explain.ts';
import { elementOf, primitiveOfHit } from './hits.ts';

export interface Stop {
  /** "this step is 17 high, and 16 is the most" */
  reason: string;
  /** What it was, with its entity and primitive. */
  what: string;
  element: Element | null;
  source: PrimitiveRef | null;
}

const HARMS = ['', 'This landing hurts.', 'This landing hurts badly.', 'This landing kills.'];
/** How far into an obstacle the player is put, to find its top. */
const INTO = 1;

const tenths = (x: number): number => Math.round(10 * x) / 10;
const steepness = (normal: Vec3): string =>
  `too steep: ${tenths(Math.acos(clamp(normal[2], -1, 1)) / DEGREE)}°, and ${tenths(Math.acos(WALKABLE_Z) / DEGREE)}° is the most`;

function obstacle(
  player: PlayerState,
  world: Surroundings,
  { start, target, end, normal, isCrouched }: PlayerTrace,
): string {
  const { rules } = world;
  if (start[0] === target[0] && start[1] === target[1])
    return player.isCrouched && normal[2] < 0 ? 'there is no room to stand up' : '';
  if (normal[2] > 0.01 && normal[2] < WALKABLE_Z) return steepness(normal);
  const ahead = along(end, unit(minus(target, start).with(2, 0)), INTO + 0.25);
  const move = (from: Vec3, to: Vec3, isLow = isCrouched) => world.move('', from, to, isLow);
  if (player.isWalking && !isCrouched && !move(end, ahead, true).hit)
    return `there is no room to stand: the player is ${rules.standing} high, and fits crouched`;
  const highest = rules.jumpHeight + rules.step + 32;
  for (const isLow of [isCrouched, true]) {
    const rise = move(end, raised(end, highest), isLow).end;
    const over = move(rise, ahead.with(2, rise[2]) as Vec3, isLow);
    const top = over.hit ? null : move(over.end, ahead, isLow);
    if (!top?.hit || !player.isWalking) continue;
    const height = tenths(top.end[2] - end[2]);
    if (height > rules.step) return `this step is ${height} high, and ${rules.step} is the most`;
    if (top.normal[2] < WALKABLE_Z) return `the top of this step is ${steepness(top.normal)}`;
    if (isLow !== isCrouched) return 'there is no room to stand on this step';
  }
  return '';
}

/** Null while nothing holds the player back. */
export function stopOf(player: PlayerState, world: Surroundings): Stop | null {
  function stop(reason: string, hit: Hit | null): Stop | null {
    const source = hit && primitiveOfHit(world.resolved.level, hit, isInSolid(player));
    return (
      hit && {
        reason,
        what: hitText(world.resolved, hit) + (source ? `, ${primitiveText(source)}` : ''),
        element: elementOf(hit),
        source: source ?? null,
      }
    );
  }
  const { origin, isCrouched, blocked, footing } = player;
  if (isInSolid(player)) return stop('stuck in solid', world.move('', origin, origin, isCrouched).hit);
  const ledge = player.refusedLedge;
  if (ledge && (ledge.hit || blocked))
    return stop(`it cannot be mantled, as ${ledge.because}`, ledge.hit ?? blocked?.hit ?? null);
  if (blocked) return stop(obstacle(player, world, blocked), blocked.hit);
  return footing.normal && footing.normal[2] < WALKABLE_Z && footing.isTouching
    ? stop(steepness(footing.normal), footing.contacts[0])
    : null;
}

export const stopSentence = ({ reason, what }: Stop): string =>
  reason === 'stuck in solid' ? `Stuck in ${what}.` : `Blocked by ${what}${reason && `: ${reason}`}.`;

export const landingSentence = (player: PlayerState, { rules }: Surroundings): string => HARMS[harmOf(player, rules)];
