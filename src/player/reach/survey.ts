/** Cheap guesses at where a move would end, from a few sweeps of the box. They only ever spare a move, and never add a place. */
import type { Vec3 } from '../../model/collision-model.ts';
import { along, dot, minus, plus } from '../../model/vector.ts';
import { type PlayerState, raised, TICK_SECONDS, WALKABLE_Z } from '../player-state.ts';
import type { Surroundings, Sweep } from '../surroundings.ts';
import type { Keys } from './leg.ts';

/** A flight is followed in straight pieces of this many ticks. */
const PIECE_TICKS = 7;
const MOST_PIECES = 40;

export const sweepBy = (around: Surroundings, from: Vec3, by: Vec3, isCrouched: boolean): Sweep =>
  around.move('', from, plus(from, by), isCrouched);

export const isFloor = ({ hit, normal }: Sweep): boolean => hit !== null && normal[2] >= WALKABLE_Z;

/** Where a player in the air comes down, with these keys held. Null if that cannot be told. */
export function landingOf(
  around: Surroundings,
  player: PlayerState,
  { input, view }: Keys,
): { at: Vec3; isFatal: boolean } | null {
  const { rules } = around;
  const seconds = PIECE_TICKS * TICK_SECONDS;
  const wish = input.forward === 0 ? 0 : rules.runSpeed;
  const heading = input.forward < 0 ? minus([0, 0, 0], view.heading) : view.heading;
  let { origin, velocity } = player;
  for (let piece = 0; piece < MOST_PIECES; piece++) {
    const gain = Math.max(0, Math.min(rules.airAcceleration * seconds * wish, wish - dot(velocity, heading)));
    let next = along(raised(velocity, -rules.gravity * seconds), heading, gain);
    let way = along(along([0, 0, 0], velocity, seconds / 2), next, seconds / 2);
    for (let bounce = 0; bounce < 3; bounce++) {
      const sweep = sweepBy(around, origin, way, player.isCrouched);
      const { hit, normal, fraction } = sweep;
      origin = sweep.end;
      if (!hit) break;
      if (isFloor(sweep))
        return { at: origin, isFatal: next[2] ** 2 / 10_000 > 1.25 * rules.harms[2] && !around.mayHaveWater };
      if (around.surfaceOf(hit).isLadder) return null;
      way = along([0, 0, 0], along(way, normal, -1.001 * dot(way, normal)), 1 - fraction);
      next = along(next, normal, -Math.min(0, dot(next, normal)));
    }
    velocity = next;
  }
  return null;
}

/** Puts the crouched box over an obstacle from some height, and lets it down there. Null if it does not get over. */
export function overObstacle(around: Surroundings, at: Vec3, heading: Vec3, height: number): Sweep | null {
  const top = sweepBy(around, at, [0, 0, height], true).end;
  const over = top[2] - at[2] > 4 ? sweepBy(around, top, along([0, 0, 0], heading, 8), true) : null;
  return over && over.fraction > 0.4 ? sweepBy(around, over.end, [0, 0, at[2] - top[2]], true) : null;
}
