/** One tick of Doom 3's player, in the engine's order. */
import type { Input } from '../../formats/walk-line.ts';
import { sub } from '../../model/float32.ts';
import { dot32, TABLE_ROOTS } from '../../model/vector32.ts';
import { LEAST_JUMP_KEY, type Movement, raised, TICK_MS } from '../player-state.ts';
import { slide } from '../slide.ts';
import { flat, viewFinder, type Wish } from '../steering.ts';
import type { Surroundings } from '../surroundings.ts';
import { climb, fall, jump, leap, noclip, stride, swim, wantsToJump } from './moves.ts';
import { DOOM3_PHYSICS } from './physics.ts';
import { findGround, findLadder, findWater, measureLanding } from './senses.ts';
import { Doom3Player } from './state.ts';

const viewOf = viewFinder(TABLE_ROOTS);

/** The first steps of a tick. The wish has the speed of a player who stands. */
export function beginTick(player: Doom3Player, { rules }: Surroundings, input: Input): Wish {
  const runs = input.run && (input.forward !== 0 || input.right !== 0) && input.up >= 0 && !player.isOnLadder;
  player.blocked = null;
  player.landing = 0;
  player.isJumpHeld &&= input.up >= LEAST_JUMP_KEY;
  return {
    input,
    view: viewOf(input),
    speed: input.noclip ? rules.noclipSpeed : runs ? rules.runSpeed : rules.walkSpeed,
  };
}

export function crouchOrStand(player: Doom3Player, world: Surroundings, up: number): void {
  const { origin } = player;
  if (up < 0 && !player.isOnLadder) player.isCrouched = true;
  else if (player.isCrouched) {
    const rise = world.move('stand up', origin, raised(origin, sub(world.rules.standing, world.rules.crouched)), true);
    player.isCrouched = rise.hit !== null;
    if (rise.hit) player.blocked = rise;
  }
}

export function runTimer(player: Doom3Player): void {
  if (player.timer > 0 && player.timer <= TICK_MS) player.isLeaping = false;
  player.timer = Math.max(0, player.timer - TICK_MS);
}

/** The rest of a tick in noclip. */
export function fly(player: Doom3Player, { rules }: Surroundings, wish: Wish): void {
  player.isOnLadder = player.isWalking = player.isGrounded = false;
  player.waterLevel = 0;
  noclip(player, wish, rules.groundAcceleration);
  runTimer(player);
}

function walk(player: Doom3Player, world: Surroundings, wish: Wish): void {
  stride(player, world, wish, DOOM3_PHYSICS);
  if (dot32(flat(player.velocity), player.velocity) !== 0)
    slide(player, world, DOOM3_PHYSICS.slideStyle, { steps: true, isOnFoot: true });
}

function move(player: Doom3Player, world: Surroundings, wish: Wish): void {
  if (player.isOnLadder) climb(player, world, wish, DOOM3_PHYSICS);
  else if (player.isLeaping) leap(player, world, DOOM3_PHYSICS);
  else if (player.waterLevel > 1) swim(player, world, wish, DOOM3_PHYSICS);
  else {
    if (player.isWalking && wantsToJump(player, wish)) jump(player, world);
    if (player.isWalking) walk(player, world, wish);
    else fall(player, world, wish, DOOM3_PHYSICS);
  }
}

function tick(player: Doom3Player, world: Surroundings, input: Input): void {
  const [fromHeight, fromSpeed] = [player.origin[2], player.velocity[2]];
  const wish = beginTick(player, world, input);
  if (input.noclip) {
    fly(player, world, wish);
    return;
  }
  // All of this is with the last tick's shape.
  findWater(player, world);
  findGround(player, world);
  findLadder(player, world, wish.view.heading, input.forward);
  crouchOrStand(player, world, input.up);
  if (player.isCrouched) wish.speed = world.rules.crouchSpeed;
  runTimer(player);
  move(player, world, wish);
  findWater(player, world);
  findGround(player, world);
  player.landing = measureLanding(player, world, fromHeight, fromSpeed);
}

export const doom3: Movement<Doom3Player> = { Player: Doom3Player, tick };
