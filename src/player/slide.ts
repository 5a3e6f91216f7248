/** One tick of the player's motion through the level: sliding along what is hit, and stepping over it. */

import { WALKABLE_Z } from '../games/game.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { div, f32, mul, sub } from '../model/float32.ts';
import { along32, cross32, dot32, minus32, plus32, times32, unit32 } from '../model/vector32.ts';
import { fallPerTick, type PlayerState, raised, TICK_SECONDS } from './player-state.ts';
import { NO_DROP, type PlayerTrace, type Surroundings } from './surroundings.ts';

export interface SlideOptions {
  falls?: boolean;
  steps?: boolean;
  /** The player also keeps to the floor, and pushes what is in the way. */
  isOnFoot?: boolean;
}

const OVERCLIP = f32(1.001);
const SAME_PLANE = f32(0.999);
const PARTING_SPEED = f32(0.1);
const MOST_ROUNDS = 4;
const MOST_PLANES = 5;

/** Takes out the part of a vector along a normal, and a little more, so that the next move leaves the plane. */
export function clipped(vector: Vec3, normal: Vec3): Vec3 {
  const into = dot32(vector, normal);
  return along32(vector, normal, -(into < 0 ? mul(into, OVERCLIP) : div(into, OVERCLIP)));
}

/** Makes the velocity, and the one that the tick will end with, run along every plane met. Null if three stop it dead. */
function alongPlanes(velocity: Vec3, final: Vec3, planes: Vec3[]): Vec3[] | null {
  const first = planes.findIndex((plane) => dot32(velocity, plane) < PARTING_SPEED);
  if (first < 0) return [velocity, final];
  let both = [clipped(velocity, planes[first]), clipped(final, planes[first])];
  for (let second = 0; second < planes.length; second++) {
    if (second === first || dot32(both[0], planes[second]) >= PARTING_SPEED) continue;
    both = both.map((v) => clipped(v, planes[second]));
    if (dot32(both[0], planes[first]) >= 0) continue;
    const crease = unit32(cross32(planes[first], planes[second]));
    both = [velocity, final].map((v) => times32(crease, dot32(crease, v)));
    if (planes.some((third, i) => i !== first && i !== second && dot32(both[0], third) < PARTING_SPEED)) return null;
  }
  return both;
}

/** Up, forward and down. Null if that is no better than the move that was stopped. */
function stepOver(
  player: PlayerState,
  world: Surroundings,
  stopped: PlayerTrace,
  seconds: number,
): { across: PlayerTrace; end: Vec3 } | null {
  const { origin, velocity, isCrouched } = player;
  const { step, style } = world.rules;
  if (style.startsWith('quake4') && stopped.normal[2] >= WALKABLE_Z) return null;
  const isNearGround =
    player.isGrounded ||
    player.isOnLadder ||
    world.move('ground near?', origin, raised(origin, -step), isCrouched).normal[2] > WALKABLE_Z;
  if (!isNearGround) return null;
  const top = world.move('step up', origin, raised(origin, step), isCrouched).end;
  const across = world.move('step across', top, along32(top, velocity, seconds), isCrouched);
  const gains = !across.hit || across.fraction > stopped.fraction;
  if (!gains && !world.log) return null;
  const down = world.move('step down', across.end, raised(across.end, -step), isCrouched);
  const isFloor = !down.hit || down.normal[2] > WALKABLE_Z;
  return isFloor && gains ? { across, end: down.end } : null;
}

export function slide(player: PlayerState, world: Surroundings, { falls, steps, isOnFoot }: SlideOptions): void {
  const { isCrouched, isGrounded, groundNormal } = player;
  // The move uses the mean of the velocities before and after gravity; the one after is kept.
  let final = player.velocity;
  if (falls) {
    final = raised(final, -fallPerTick(world));
    player.velocity = times32(plus32(player.velocity, final), 0.5);
    if (isGrounded) player.velocity = clipped(player.velocity, groundNormal);
  }
  const planes = isGrounded ? [groundNormal, unit32(player.velocity)] : [unit32(player.velocity)];
  let seconds = TICK_SECONDS;
  const advance = (sweep: PlayerTrace, end = sweep.end) => {
    player.origin = end;
    seconds = sub(seconds, mul(seconds, sweep.fraction));
    return sweep;
  };

  for (let round = 0; round < MOST_ROUNDS; round++) {
    const target = along32(player.origin, player.velocity, seconds);
    let move = advance(world.move('move', player.origin, target, isCrouched));
    if (!move.hit) break;
    const step = steps ? stepOver(player, world, move, seconds) : null;
    if (step) move = advance(step.across, step.end);
    if (!move.hit) break;
    if (move.normal[2] < WALKABLE_Z) player.blocked ??= move;
    // The game tries to push even a fixed entity, which repeats the move.
    if (isOnFoot && move.hit.body !== world.resolved.world.ground) {
      const rest = minus32(target, player.origin);
      if (rest.every((x) => x === 0)) break;
      move = advance(world.move('push', player.origin, plus32(player.origin, rest), isCrouched));
      if (!move.hit) break;
    }
    const { normal } = move;
    if (planes.length < MOST_PLANES && planes.some((plane) => dot32(normal, plane) > SAME_PLANE)) {
      const isQuake4 = world.rules.style.startsWith('quake4');
      player.velocity = plus32(isQuake4 ? clipped(player.velocity, normal) : player.velocity, normal);
      continue;
    }
    const both = planes.push(normal) <= MOST_PLANES && alongPlanes(player.velocity, final, planes);
    if (!both) {
      player.velocity = [0, 0, 0];
      return;
    }
    [player.velocity, final] = both;
  }

  if (isOnFoot && !world.restsOnLevelFloor(player.origin, isCrouched, world.rules.step)) {
    const down = world.move('keep to the floor', player.origin, raised(player.origin, -world.rules.step), isCrouched);
    if (down.fraction > NO_DROP && down.fraction < 1) player.origin = down.end;
  }
  if (falls) player.velocity = final;
  const [x, y, z] = player.velocity;
  if (dot32([x, y, 0], final) < 0) player.velocity = [0, 0, z];
}
