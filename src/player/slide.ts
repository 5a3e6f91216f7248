/** One tick of the player's motion through the level: sliding along what is hit, and stepping over it. */

import { WALKABLE_Z } from '../games/game.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { div, f32, mul, sub } from '../model/float32.ts';
import type { Roots } from '../model/vector32.ts';
import { along32, cross32, dot32, minus32, plus32, times32, unit32 } from '../model/vector32.ts';
import { fallPerTick, type PlayerState, raised, TICK_SECONDS } from './player-state.ts';
import { NO_DROP, type PlayerTrace, type Surroundings } from './surroundings.ts';

export interface SlideOptions {
  falls?: boolean;
  steps?: boolean;
  /** The player also keeps to the floor, and pushes what is in the way. */
  isOnFoot?: boolean;
}

/** Where a slide goes on after a step, with the time that is left and the move that is to be slid along. */
export interface Step {
  end: Vec3;
  seconds: number;
  move: PlayerTrace;
}

/** The parts of a slide in which the games differ. */
export interface SlideStyle<P extends PlayerState> {
  roots: Roots;
  /** Whether the shape is the low one. */
  isLow(player: P): boolean;
  /** Null if a step is no better than the move that was stopped. */
  step(player: P, world: Surroundings, stopped: PlayerTrace, seconds: number): Step | null;
  /** On foot, a move that an entity stops is made again, as the game tries to push even a fixed one. */
  pushes: boolean;
  /** Makes a velocity run along a plane. */
  clip(velocity: Vec3, normal: Vec3): Vec3;
  /** The velocity after a plane is met that was met before, as `known`. */
  meetAgain(velocity: Vec3, normal: Vec3, known: Vec3): Vec3;
}

export const OVERCLIP = f32(1.001);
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
function alongPlanes(
  velocity: Vec3,
  final: Vec3,
  planes: Vec3[],
  { clip, roots }: Omit<SlideStyle<never>, 'step' | 'isLow'>,
): Vec3[] | null {
  const first = planes.findIndex((plane) => dot32(velocity, plane) < PARTING_SPEED);
  if (first < 0) return [velocity, final];
  let both = [clip(velocity, planes[first]), clip(final, planes[first])];
  for (let second = 0; second < planes.length; second++) {
    if (second === first || dot32(both[0], planes[second]) >= PARTING_SPEED) continue;
    both = [clip(both[0], planes[second]), clip(both[1], planes[second])];
    if (dot32(both[0], planes[first]) >= 0) continue;
    const crease = unit32(cross32(planes[first], planes[second]), roots);
    both = [times32(crease, dot32(crease, velocity)), times32(crease, dot32(crease, final))];
    if (planes.some((third, i) => i !== first && i !== second && dot32(both[0], third) < PARTING_SPEED)) return null;
  }
  return both;
}

/** The time that is left after a move. */
export const timeAfter = (seconds: number, { fraction }: PlayerTrace): number => sub(seconds, mul(seconds, fraction));

/** Whether the player may step: on the ground, on a ladder, or within a step of a floor. */
export const isNearGround = (
  { isGrounded, isOnLadder, origin }: PlayerState,
  world: Surroundings,
  isLow: boolean,
): boolean =>
  isGrounded ||
  isOnLadder ||
  world.move('ground near?', origin, raised(origin, -world.rules.step), isLow).normal[2] > WALKABLE_Z;

/** Into the floor's plane, at the speed that it had. */
export function alongFloor(velocity: Vec3, normal: Vec3, roots: Roots): Vec3 {
  const tilted = clipped(velocity, normal);
  const [before, after] = [dot32(velocity, velocity), dot32(tilted, tilted)];
  return dot32(velocity, tilted) > 0 && after > 1 && before > 1
    ? times32(tilted, roots.root(div(before, after)))
    : tilted;
}

export function slide<P extends PlayerState>(
  player: P,
  world: Surroundings,
  style: SlideStyle<P>,
  { falls, steps, isOnFoot }: SlideOptions,
): void {
  const { isGrounded, groundNormal } = player;
  const isLow = style.isLow(player);
  // The move uses the mean of the velocities before and after gravity; the one after is kept.
  let final = player.velocity;
  if (falls) {
    final = raised(final, -fallPerTick(world));
    player.velocity = times32(plus32(player.velocity, final), 0.5);
    if (isGrounded) player.velocity = clipped(player.velocity, groundNormal);
  }
  const heading = unit32(player.velocity, style.roots);
  const planes = isGrounded ? [groundNormal, heading] : [heading];
  let seconds = TICK_SECONDS;
  const advance = (sweep: PlayerTrace) => {
    player.origin = sweep.end;
    seconds = timeAfter(seconds, sweep);
    return sweep;
  };
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const target = along32(player.origin, player.velocity, seconds);
    let move = advance(world.move('move', player.origin, target, isLow));
    if (!move.hit) break;
    const step = steps ? style.step(player, world, move, seconds) : null;
    if (step) {
      player.origin = step.end;
      ({ seconds, move } = step);
    }
    if (!move.hit) break;
    if (move.normal[2] < WALKABLE_Z) player.blocked ??= move;
    if (isOnFoot && style.pushes && move.hit.body !== world.resolved.world.ground) {
      const rest = minus32(target, player.origin);
      if (rest.every((x) => x === 0)) break;
      move = advance(world.move('push', player.origin, plus32(player.origin, rest), isLow));
      if (!move.hit) break;
    }
    const { normal } = move;
    const known = planes.length < MOST_PLANES && planes.find((plane) => dot32(normal, plane) > SAME_PLANE);
    if (known) {
      player.velocity = style.meetAgain(player.velocity, normal, known);
      continue;
    }
    const both = planes.push(normal) <= MOST_PLANES && alongPlanes(player.velocity, final, planes, style);
    if (!both) {
      player.velocity = [0, 0, 0];
      return;
    }
    [player.velocity, final] = both;
  }

  if (isOnFoot && !world.restsOnLevelFloor(player.origin, isLow, world.rules.step)) {
    const down = world.move('keep to the floor', player.origin, raised(player.origin, -world.rules.step), isLow);
    if (down.fraction > NO_DROP && down.fraction < 1) player.origin = down.end;
  }
  if (falls) player.velocity = final;
  const [x, y, z] = player.velocity;
  if (dot32([x, y, 0], final) < 0) player.velocity = [0, 0, z];
}
