/** How The Dark Mod's player walks, jumps, falls and swims. */
import { WALKABLE_Z } from '../../games/game.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { add, div, f32, mul, sub } from '../../model/float32.ts';
import { sinCos } from '../../model/trigonometry.ts';
import { clamp } from '../../model/vector.ts';
import { along32, dot32, plus32, TRUE_ROOTS, times32 } from '../../model/vector32.ts';
import { fallPerTick, LEAST_JUMP_KEY, raised, TICK_SECONDS } from '../player-state.ts';
import {
  alongFloor,
  clipped,
  isNearGround,
  type SlideOptions,
  type SlideStyle,
  type Step,
  slide,
  timeAfter,
} from '../slide.ts';
import { flat, freeWay, inputScale, keyed } from '../steering.ts';
import type { PlayerTrace, Surroundings } from '../surroundings.ts';
import { type DarkModPlayer, length, size, unit } from './state.ts';

export const PI = f32(Math.PI);
export const WALK_SPEED = 70;
export const RUN_FACTOR = f32(2.12);

const FRICTION = { ground: 6, slick: f32(0.6), noclip: 12, idleFactor: 2.5 };
const JUMP = { standing: 2, walking: f32(2.2), otherwise: 2.5, push: 50, restMs: 4000 };
const HOP_TICKS = 3;
const FLOAT = { speed: 4, afterTicks: 60 };

export const scaleOf = (player: DarkModPlayer): number => inputScale(player, player.wish, TRUE_ROOTS);

/** Unlike Doom 3's, it brakes too. */
export function accelerate(player: DarkModPlayer, direction: Vec3, speed: number, factor: number): void {
  const gain = mul(mul(factor, TICK_SECONDS), sub(speed, dot32(player.velocity, direction)));
  player.velocity = along32(player.velocity, direction, gain);
}

function frictionOf({ isWalking, waterLevel, footing }: DarkModPlayer): number {
  return isWalking && waterLevel <= 1 ? (footing.isSlick ? FRICTION.slick : FRICTION.ground) : waterLevel;
}

/** It spares the direction that the player wants to go in. Speed dies away, and never reaches 0. */
export function applyFriction(player: DarkModPlayer, spared: Vec3, friction = frictionOf(player)): void {
  const moving = player.isWalking ? flat(player.velocity) : player.velocity;
  const factor = dot32(spared, spared) <= f32(1e-5) ? mul(friction, FRICTION.idleFactor) : friction;
  player.velocity = along32(
    player.velocity,
    along32(moving, spared, -dot32(moving, spared)),
    -mul(factor, TICK_SECONDS),
  );
}

function steer(player: DarkModPlayer, way: Vec3, speed: number, factor: number): void {
  const direction = unit(way);
  accelerate(player, direction, speed, factor);
  applyFriction(player, direction);
}

/** The move across only looks ahead, so the place that the player steps to need not be free. */
function stepOver(player: DarkModPlayer, world: Surroundings, stopped: PlayerTrace, seconds: number): Step | null {
  const { origin, velocity, isLow } = player;
  const { step } = world.rules;
  if (player.sinceLetGo > 0 && !isNearGround(player, world, isLow)) return null;
  const top = world.move('step up', origin, raised(origin, step), isLow).end;
  const ahead = world.move('step across', top, along32(top, unit(velocity), step), isLow);
  const gains = !ahead.hit || ahead.fraction > stopped.fraction;
  if (!gains && !world.log) return null;
  const over = along32(top, velocity, seconds);
  const down = world.move('step down', over, raised(over, -step), isLow);
  if (!down.hit || down.normal[2] > WALKABLE_Z)
    return gains ? { move: ahead, end: down.end, seconds: timeAfter(seconds, ahead) } : null;
  if (ahead.hit) return null;
  // This is how the player hops up slopes that are too steep to walk on.
  player.velocity = raised(velocity, mul(fallPerTick(world), HOP_TICKS));
  return { move: stopped, end: along32(down.end, velocity, seconds), seconds: 0 };
}

const SLIDE_STYLE: SlideStyle<DarkModPlayer> = {
  roots: TRUE_ROOTS,
  isLow: ({ isLow }) => isLow,
  step: stepOver,
  pushes: false,
  clip: clipped,
  meetAgain: (velocity, normal) => plus32(velocity, normal),
};

export const slideOn = (player: DarkModPlayer, world: Surroundings, options: SlideOptions): void =>
  slide(player, world, SLIDE_STYLE, options);

export function fall(player: DarkModPlayer, world: Surroundings): void {
  // The view stays level for the rest of the tick.
  const { heading, right } = player.wish.view;
  const view = { ahead: heading, heading: unit(heading), right: unit(right) };
  player.wish = { ...player.wish, view };
  const way = keyed(view.ahead, view.right, player.wish);
  steer(player, way, mul(size(way), scaleOf(player)), 1);
  if (player.isGrounded) player.velocity = clipped(player.velocity, player.groundNormal);
  slideOn(player, world, { falls: true });
}

/** The velocity that a jump adds, from its square. */
export const liftOf = (push: Vec3): Vec3 => times32(unit(push), TRUE_ROOTS.root(size(push)));

export function leaveTheGround(player: DarkModPlayer): void {
  player.isJumpHeld = true;
  player.isGrounded = player.isWalking = false;
}

/** A jump is higher on the move, and pushes the player on. That push is weak until the player has rested. */
function jump(player: DarkModPlayer, { rules }: Surroundings): void {
  const { input, view } = player.wish;
  const speed = size(player.velocity);
  const isWalkingPace = speed >= WALK_SPEED && speed < mul(WALK_SPEED, RUN_FACTOR);
  const factor = speed < RUN_FACTOR ? JUMP.standing : isWalkingPace ? JUMP.walking : JUMP.otherwise;
  const share = player.isCrouched ? 0.5 : 1;
  const way =
    input.right === 0
      ? times32(view.heading, input.forward < 0 ? -0.5 : 1)
      : times32(unit(view.right), Math.sign(input.right));
  const push = times32(way, share * (speed < RUN_FACTOR ? 1 : JUMP.push));
  const { sinceJump } = player;
  // The square wraps round after 46 seconds.
  const rested =
    sinceJump === Infinity ? 1 : clamp(div(f32(Math.imul(sinceJump, sinceJump)), JUMP.restMs ** 2), f32(0.2), 1);
  const lift = liftOf([0, 0, share * mul(mul(factor, rules.jumpHeight), rules.gravity)]);
  player.velocity = plus32(player.velocity, along32(lift, push, rested));
  player.sinceJump = 0;
  leaveTheGround(player);
}

export function walk(player: DarkModPlayer, world: Surroundings): void {
  const { wish, groundNormal: normal } = player;
  if (wish.input.up >= LEAST_JUMP_KEY && !player.isJumpHeld && player.timer === 0) {
    jump(player, world);
    fall(player, world);
    return;
  }
  const way = keyed(unit(clipped(flat(wish.view.ahead), normal)), unit(clipped(wish.view.right, normal)), wish);
  const speed = Math.min(mul(size(way), scaleOf(player)), player.waterLevel === 1 ? wish.speed : Infinity);
  steer(player, way, speed, wish.speed < WALK_SPEED + 1 ? 30 : 10);
  player.velocity = alongFloor(player.velocity, normal, TRUE_ROOTS);
  if (dot32(flat(player.velocity), player.velocity) !== 0) slideOn(player, world, { steps: true, isOnFoot: true });
}

/** The force of a stroke swells, holds and fades. This also moves the stroke on. */
function strokeForce(player: DarkModPlayer): number {
  const { stroke } = player;
  const swell = (seconds: number, lasting: number) => mul(f32(0.6), sinCos(div(mul(PI, seconds), lasting))[1]);
  player.stroke = stroke < 1.25 ? add(stroke, TICK_SECONDS) : 0;
  if (stroke < 0.5) return sub(f32(0.76), swell(stroke, 0.5));
  if (stroke < 1) return f32(1.36);
  return stroke < 1.25 ? add(f32(0.76), swell(sub(stroke, 1), 0.25)) : 1;
}

/** An idle player does not sink, and rises slowly if the head is under water. */
export function swim(player: DarkModPlayer, world: Surroundings): void {
  const { wish } = player;
  player.isJumpHeld = wish.input.up > LEAST_JUMP_KEY;
  const scale = scaleOf(player);
  const floats = player.waterLevel === 3 && !player.wantsCrouch && player.sinceDive >= FLOAT.afterTicks;
  const way: Vec3 = scale === 0 ? [0, 0, floats ? FLOAT.speed : 0] : times32(freeWay(wish, scale), strokeForce(player));
  steer(player, way, Math.min(size(way), wish.speed), 4);
  const { velocity, groundNormal } = player;
  if (player.isGrounded && dot32(velocity, groundNormal) < 0)
    player.velocity = times32(unit(clipped(velocity, groundNormal)), length(velocity));
  slideOn(player, world, { steps: true });
}

export function noclip(player: DarkModPlayer): void {
  player.isWalking = player.isGrounded = false;
  const scale = scaleOf(player);
  const way = freeWay(player.wish, scale);
  accelerate(player, unit(way), mul(size(way), scale), 10);
  applyFriction(player, unit(way), FRICTION.noclip);
  player.placeAt(along32(player.origin, player.velocity, TICK_SECONDS));
}
