/** The ways in which Doom 3's player moves. Each tick makes one of them. Quake 4's are built on these. */

import { SOLID } from '../../games/contents.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { add, div, f32, mul, sub } from '../../model/float32.ts';
import { clamp } from '../../model/vector.ts';
import { along32, dot32, norm32, root32, TABLE_ROOTS, times32, unit32 } from '../../model/vector32.ts';
import { fallPerTick, LEAST_JUMP_KEY, type PlayerState, raised, TICK_SECONDS } from '../player-state.ts';
import { alongFloor, clipped, slide } from '../slide.ts';
import { flat, freeWay, inputScale, keyed, type Wish } from '../steering.ts';
import type { Surroundings } from '../surroundings.ts';
import { accelerate } from './physics.ts';
import type { Doom3Player, Physics } from './state.ts';

const WADING = sub(1, mul(0.5, div(1, 3)));
const LADDER_SPEED = 100;
const LEAP_MS = 2000;

const scaleOf = (player: PlayerState, wish: Wish): number => inputScale(player, wish, TABLE_ROOTS);

/** The root of 2 * height * gravity, by way of the engine's vector arithmetic. */
function jumpSpeed(height: number, gravity: number): number {
  const push: Vec3 = [0, 0, mul(2 * f32(height), gravity)];
  return mul(unit32(push)[2], root32(norm32(push)));
}

/** Steers in the air, before the slide. */
export function steerInAir<P extends Doom3Player>(
  player: P,
  world: Surroundings,
  wish: Wish,
  physics: Physics<P>,
): void {
  physics.applyFriction(player);
  const way = keyed(wish.view.heading, unit32(wish.view.right), wish);
  accelerate(player, unit32(way), mul(norm32(way), scaleOf(player, wish)), world.rules.airAcceleration);
  if (player.isGrounded) player.velocity = clipped(player.velocity, player.groundNormal);
}

export function fall<P extends Doom3Player>(player: P, world: Surroundings, wish: Wish, physics: Physics<P>): void {
  steerInAir(player, world, wish, physics);
  slide(player, world, physics.slideStyle, { falls: true });
}

export const wantsToJump = (player: PlayerState, { input }: Wish): boolean =>
  input.up >= LEAST_JUMP_KEY && !player.isJumpHeld && !player.isCrouched;

export function jump(player: PlayerState, { rules }: Surroundings): void {
  player.velocity = raised(player.velocity, jumpSpeed(rules.jumpHeight, rules.gravity));
  player.isJumpHeld = true;
  player.isGrounded = player.isWalking = false;
}

/** Speeds up toward `way`, which lies in the floor's plane. */
export function steerOnFoot(player: PlayerState, world: Surroundings, wish: Wish, way: Vec3): void {
  const { airAcceleration, groundAcceleration } = world.rules;
  const { isSlick } = player.footing;
  const most = player.waterLevel === 1 ? mul(wish.speed, WADING) : Infinity;
  const speed = Math.min(mul(norm32(way), scaleOf(player, wish)), most);
  accelerate(player, unit32(way), speed, isSlick ? airAcceleration : groundAcceleration);
  if (isSlick) player.velocity = raised(player.velocity, -fallPerTick(world));
}

/** All of a tick on foot but its slide. */
export function stride<P extends Doom3Player>(player: P, world: Surroundings, wish: Wish, physics: Physics<P>): void {
  const { groundNormal: normal } = player;
  physics.applyFriction(player);
  const way = keyed(unit32(clipped(flat(wish.view.ahead), normal)), unit32(clipped(wish.view.right, normal)), wish);
  steerOnFoot(player, world, wish, way);
  player.velocity = alongFloor(player.velocity, normal, TABLE_ROOTS);
}

export function leap<P extends Doom3Player>(player: P, world: Surroundings, physics: Physics<P>): void {
  slide(player, world, physics.slideStyle, { falls: true, steps: true });
  // The engine takes the direction of gravity here, and not its strength.
  player.velocity = raised(player.velocity, -TICK_SECONDS);
  if (player.velocity[2] >= 0) return;
  player.isLeaping = false;
  player.timer = 0;
}

/** The higher point is below a standing player's waist and must be dry, so ordinary pool rims do not set it off. */
function leapsOut(player: Doom3Player, world: Surroundings, { view }: Wish): boolean {
  if (player.timer > 0 || player.waterLevel !== 2) return false;
  const rim = raised(along32(player.origin, view.heading, 30), 4);
  if (!(world.contentsAt('rim', rim) & SOLID) || world.contentsAt('over the rim', raised(rim, 16)) !== 0) return false;
  player.velocity = raised(times32(view.ahead, 200), 350);
  player.isLeaping = true;
  player.timer = LEAP_MS;
  return true;
}

export function swim<P extends Doom3Player>(player: P, world: Surroundings, wish: Wish, physics: Physics<P>): void {
  if (leapsOut(player, world, wish)) {
    leap(player, world, physics);
    return;
  }
  physics.applyFriction(player);
  const scale = scaleOf(player, wish);
  const way: Vec3 = scale === 0 ? [0, 0, -60] : freeWay(wish, scale);
  accelerate(player, unit32(way), Math.min(norm32(way), wish.speed * 0.5), 4);
  const { velocity, groundNormal } = player;
  if (player.isGrounded && dot32(velocity, groundNormal) < 0)
    player.velocity = times32(unit32(clipped(velocity, groundNormal)), norm32(velocity));
  slide(player, world, physics.slideStyle, { steps: true });
}

export function climb<P extends Doom3Player>(player: P, world: Surroundings, wish: Wish, physics: Physics<P>): void {
  const { input, view } = wish;
  const { ladderNormal: normal } = player;
  const scale = scaleOf(player, wish);
  player.velocity = along32([0, 0, player.velocity[2]], normal, -LADDER_SPEED);
  // Forward climbs, unless one looks over 30 degrees down.
  const upward = clamp(mul(add(view.ahead[2], 0.5), 2.5), -1, 1);
  let way: Vec3 = [0, 0, mul(mul(mul(f32(0.9), upward), scale), input.forward)];
  if (input.right !== 0) {
    const sideways = unit32(along32(view.right, normal, -dot32(normal, view.right)));
    way = along32(way, times32(times32(sideways, dot32(normal, view.ahead) > 0 ? -2 : 2), scale), input.right);
  }
  way = raised(way, mul(0.5 * scale, input.up));
  physics.applyFriction(player);
  const direction = unit32(way);
  accelerate(player, direction, norm32(way), 10);
  let rise = clamp(player.velocity[2], -LADDER_SPEED, LADDER_SPEED);
  if (direction[2] === 0) rise = Math.sign(rise) * Math.max(sub(Math.abs(rise), fallPerTick(world)), 0);
  player.velocity = [player.velocity[0], player.velocity[1], rise];
  slide(player, world, physics.slideStyle, { steps: input.forward > 0 });
}

/** The scale counts twice, so it settles at 262, and at 186 on diagonals. */
export function noclip(player: PlayerState, wish: Wish, acceleration: number): void {
  const moving = norm32(player.velocity);
  const speed = Math.max(moving, mul(wish.speed, f32(0.3)));
  const kept = moving < 20 ? 0 : div(Math.max(sub(speed, mul(mul(speed, 12), TICK_SECONDS)), 0), speed);
  player.velocity = times32(player.velocity, kept);
  const scale = scaleOf(player, wish);
  const way = freeWay(wish, scale);
  accelerate(player, unit32(way), mul(norm32(way), scale), acceleration);
  player.origin = along32(player.origin, player.velocity, TICK_SECONDS);
}
