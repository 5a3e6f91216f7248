/** The ways in which the player moves. Each tick makes one of them. */

import { SOLID } from '../games/contents.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { add, div, f32, mul, sub } from '../model/float32.ts';
import { clamp } from '../model/vector.ts';
import { along32, dot32, norm32, plus32, root32, times32, unit32 } from '../model/vector32.ts';
import { darkModAcceleration, darkModJump } from './darkmod.ts';
import { fallPerTick, type PlayerState, raised, TICK_SECONDS } from './player-state.ts';
import { clipped, slide } from './slide.ts';
import { accelerate, applyFriction, flat, inputScale, type Wish } from './steering.ts';
import type { Surroundings } from './surroundings.ts';

export const LEAST_JUMP_KEY = 10;
const WADING = sub(1, mul(0.5, div(1, 3)));
const LADDER_SPEED = 100;
const LEAP_MS = 2000;

/** The root of 2 * height * gravity, by way of the engine's vector arithmetic. */
export function jumpSpeed(height: number, gravity: number): number {
  const push: Vec3 = [0, 0, mul(2 * f32(height), gravity)];
  return mul(unit32(push)[2], root32(norm32(push)));
}

const keyed = (ahead: Vec3, right: Vec3, { input }: Wish): Vec3 =>
  along32(times32(ahead, input.forward), right, input.right);

export function fall(player: PlayerState, world: Surroundings, wish: Wish): void {
  const { rules } = world;
  const isArena = rules.style === 'quake4 multiplayer';
  applyFriction(player, rules);
  const way = keyed(wish.view.heading, unit32(wish.view.right), wish);
  accelerate(player, unit32(way), mul(norm32(way), inputScale(player, wish)), rules.airAcceleration);
  if (player.isGrounded) player.velocity = clipped(player.velocity, player.groundNormal);
  // There, ground that is too steep pushes the player out and counts as air.
  const steep = isArena && player.footing.normal;
  if (steep && dot32(player.velocity, steep) <= 0) player.velocity = plus32(player.velocity, steep);
  slide(player, world, { falls: true, steps: isArena });
}

function jumps(player: PlayerState, { rules }: Surroundings, wish: Wish): boolean {
  const isBarred = rules.style === 'darkmod' ? player.timer > 0 : player.isCrouched;
  if (wish.input.up < LEAST_JUMP_KEY || player.isJumpHeld || isBarred) return false;
  const height = rules.style === 'darkmod' ? darkModJump(player, rules, wish) : rules.jumpHeight;
  player.velocity = raised(player.velocity, jumpSpeed(height, rules.gravity));
  player.isJumpHeld = true;
  player.isGrounded = player.isWalking = false;
  return true;
}

/** Into the floor's plane, at the speed that it had. */
function alongFloor(velocity: Vec3, normal: Vec3, keepsHeading: boolean): Vec3 {
  const [x, y] = velocity;
  const tilted: Vec3 = keepsHeading ? [x, y, div(-dot32([x, y, 0], normal), normal[2])] : clipped(velocity, normal);
  const [before, after] = [dot32(velocity, velocity), dot32(tilted, tilted)];
  return dot32(velocity, tilted) > 0 && after > 1 && before > 1 ? times32(tilted, root32(div(before, after))) : tilted;
}

export function walk(player: PlayerState, world: Surroundings, wish: Wish): void {
  if (jumps(player, world, wish)) {
    fall(player, world, wish);
    return;
  }
  const { rules } = world;
  const { groundNormal: normal, footing } = player;
  applyFriction(player, rules);
  const way = keyed(unit32(clipped(flat(wish.view.ahead), normal)), unit32(clipped(wish.view.right, normal)), wish);
  const speed = mul(norm32(way), inputScale(player, wish));
  const most = player.waterLevel === 1 ? mul(wish.speed, WADING) : Infinity;
  accelerate(
    player,
    unit32(way),
    Math.min(speed, most),
    footing.isSlick
      ? rules.airAcceleration
      : rules.style === 'darkmod'
        ? darkModAcceleration(rules, wish)
        : rules.groundAcceleration,
  );
  if (footing.isSlick) player.velocity = raised(player.velocity, -fallPerTick(world));
  player.velocity = alongFloor(player.velocity, normal, rules.style === 'quake4 multiplayer');
  if (dot32(flat(player.velocity), player.velocity) !== 0) slide(player, world, { steps: true, isOnFoot: true });
}

export function leap(player: PlayerState, world: Surroundings): void {
  slide(player, world, { falls: true, steps: true });
  // The engine takes the direction of gravity here, and not its strength.
  player.velocity = raised(player.velocity, -TICK_SECONDS);
  if (player.velocity[2] >= 0) return;
  player.isLeaping = false;
  player.timer = 0;
}

/** The higher point is below a standing player's waist and must be dry, so ordinary pool rims do not set it off. */
function leapsOut(player: PlayerState, world: Surroundings, { view }: Wish): boolean {
  if (player.timer > 0 || player.waterLevel !== 2 || world.rules.style === 'darkmod') return false;
  const rim = raised(along32(player.origin, view.heading, 30), 4);
  if (!(world.contentsAt('rim', rim) & SOLID) || world.contentsAt('over the rim', raised(rim, 16)) !== 0) return false;
  player.velocity = raised(times32(view.ahead, 200), 350);
  player.isLeaping = true;
  player.timer = LEAP_MS;
  return true;
}

/** Looking and rising, as in water and in noclip. */
function freeWay(wish: Wish, scale: number): Vec3 {
  return raised(times32(keyed(wish.view.ahead, wish.view.right, wish), scale), mul(scale, wish.input.up));
}

export function swim(player: PlayerState, world: Surroundings, wish: Wish): void {
  if (leapsOut(player, world, wish)) {
    leap(player, world);
    return;
  }
  applyFriction(player, world.rules);
  const scale = inputScale(player, wish);
  const way: Vec3 = scale === 0 ? [0, 0, -60] : freeWay(wish, scale);
  accelerate(player, unit32(way), Math.min(norm32(way), wish.speed * 0.5), 4);
  const { velocity, groundNormal } = player;
  if (player.isGrounded && dot32(velocity, groundNormal) < 0)
    player.velocity = times32(unit32(clipped(velocity, groundNormal)), norm32(velocity));
  slide(player, world, { steps: true });
}

export function climb(player: PlayerState, world: Surroundings, wish: Wish): void {
  const { input, view } = wish;
  const { ladderNormal: normal } = player;
  const scale = inputScale(player, wish);
  player.velocity = along32([0, 0, player.velocity[2]], normal, -LADDER_SPEED);
  // Forward climbs, unless one looks over 30 degrees down.
  const upward = clamp(mul(add(view.ahead[2], 0.5), 2.5), -1, 1);
  let way: Vec3 = [0, 0, mul(mul(mul(f32(0.9), upward), scale), input.forward)];
  if (input.right !== 0) {
    const sideways = unit32(along32(view.right, normal, -dot32(normal, view.right)));
    way = along32(way, times32(times32(sideways, dot32(normal, view.ahead) > 0 ? -2 : 2), scale), input.right);
  }
  way = raised(way, mul(0.5 * scale, input.up));
  applyFriction(player, world.rules);
  const direction = unit32(way);
  accelerate(player, direction, norm32(way), 10);
  let rise = clamp(player.velocity[2], -LADDER_SPEED, LADDER_SPEED);
  if (direction[2] === 0) rise = Math.sign(rise) * Math.max(sub(Math.abs(rise), fallPerTick(world)), 0);
  player.velocity = [player.velocity[0], player.velocity[1], rise];
  slide(player, world, { steps: input.forward > 0 });
}

/** The scale counts twice, so it settles at 262, and at 186 on diagonals. */
export function noclip(player: PlayerState, wish: Wish): void {
  const moving = norm32(player.velocity);
  const speed = Math.max(moving, mul(wish.speed, f32(0.3)));
  const kept = moving < 20 ? 0 : div(Math.max(sub(speed, mul(mul(speed, 12), TICK_SECONDS)), 0), speed);
  player.velocity = times32(player.velocity, kept);
  const scale = inputScale(player, wish);
  const way = freeWay(wish, scale);
  accelerate(player, unit32(way), mul(norm32(way), scale), 10);
  player.origin = along32(player.origin, player.velocity, TICK_SECONDS);
}
