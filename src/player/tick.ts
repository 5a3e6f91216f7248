/** One tick of the player's physics, in the engine's order. */
import type { Input } from '../formats/walk-line.ts';
import type { PlayerRules } from '../games/game.ts';
import { sub } from '../model/float32.ts';
import { darkModSpeed, goOnMantling, MANTLE_AFTER_MS, tryMantle } from './darkmod.ts';
import { climb, fall, LEAST_JUMP_KEY, leap, noclip, swim, walk } from './moves.ts';
import { type PlayerState, raised, TICK_MS } from './player-state.ts';
import { findGround, findLadder, findWater } from './senses.ts';
import { type View, viewOf } from './steering.ts';
import type { Surroundings } from './surroundings.ts';

const LONGEST_SLIDE_MS = 2000;

function crouchOrStand(player: PlayerState, world: Surroundings, up: number): void {
  const { origin } = player;
  if (up < 0 && !player.isOnLadder) player.isCrouched = true;
  else if (player.isCrouched) {
    const rise = world.move('stand up', origin, raised(origin, sub(world.rules.standing, world.rules.crouched)), true);
    player.isCrouched = rise.hit !== null;
    if (rise.hit) player.blocked = rise;
  }
}

function runTimer(player: PlayerState): void {
  if (player.timer > 0 && player.timer <= TICK_MS) player.isLeaping = false;
  player.timer = Math.max(0, player.timer - TICK_MS);
}

/** In Quake 4, time spent falling upright earns twice as much of sliding crouched. */
function earnSlide(player: PlayerState): void {
  if (player.isWalking) player.slideTime = player.isCrouched ? Math.max(0, player.slideTime - TICK_MS) : 0;
  else if (!player.isCrouched && player.velocity[2] < 0)
    player.slideTime = Math.min(LONGEST_SLIDE_MS, player.slideTime + 2 * TICK_MS);
}

/** The square of the speed of impact over 10,000, as the water and the ground soften it. */
function measureLanding(player: PlayerState, world: Surroundings, fromHeight: number, fromSpeed: number): number {
  const { footing, waterLevel, origin } = player;
  if (fromSpeed >= 0 || !footing.isTouching || footing.contacts.some((hit) => world.surfaceOf(hit).isCushion)) return 0;
  return (
    ((fromSpeed ** 2 + 2 * world.rules.gravity * (fromHeight - origin[2])) / 10_000) * [1, 0.5, 0.25, 0][waterLevel]
  );
}

/** 0 for a landing that does no harm, 1 if it hurts, 2 if it hurts badly and 3 if it kills. */
export const harmOf = ({ landing }: PlayerState, { harms }: PlayerRules): number =>
  Number(landing > harms[0]) + Number(landing > harms[1]) + Number(landing > harms[2]);

/** `view` follows from the input, and may be kept for as long as that is held. */
export function tick(player: PlayerState, world: Surroundings, input: Input, view: View = viewOf(input)): void {
  const { rules } = world;
  const isDarkMod = rules.style === 'darkmod';
  const [fromHeight, fromSpeed] = [player.origin[2], player.velocity[2]];
  const runs = input.run && (input.forward !== 0 || input.right !== 0) && input.up >= 0 && !player.isOnLadder;
  const isJumping = input.up >= LEAST_JUMP_KEY;
  player.blocked = null;
  player.landing = 0;
  player.isJumpHeld &&= isJumping;
  player.jumpHeldFor = isJumping ? player.jumpHeldFor + TICK_MS : 0;
  player.sinceJump += TICK_MS;
  if (input.noclip) {
    Object.assign(player, { isOnLadder: false, isWalking: false, isGrounded: false, waterLevel: 0, mantling: null });
    noclip(player, { input, view, speed: rules.noclipSpeed });
    runTimer(player);
    return;
  }

  // All of this is with the last tick's shape.
  findWater(player, world);
  findGround(player, world);
  findLadder(player, world, view.heading, input.forward);
  if (!player.mantling) crouchOrStand(player, world, input.up);
  const usualSpeed = player.isCrouched ? rules.crouchSpeed : runs ? rules.runSpeed : rules.walkSpeed;
  const wish = { input, view, speed: isDarkMod ? darkModSpeed(player, rules, input) : usualSpeed };
  runTimer(player);
  if (rules.style.startsWith('quake4')) earnSlide(player);
  if (isDarkMod && !player.mantling && (input.mantle || player.jumpHeldFor > MANTLE_AFTER_MS))
    tryMantle(player, world, view);

  if (player.mantling) goOnMantling(player, player.mantling.to);
  else if (player.isOnLadder) climb(player, world, wish);
  else if (player.isLeaping) leap(player, world);
  else if (player.waterLevel > 1) swim(player, world, wish);
  else if (player.isWalking) walk(player, world, wish);
  else fall(player, world, wish);

  findWater(player, world);
  findGround(player, world);
  player.landing = measureLanding(player, world, fromHeight, fromSpeed);
}

/** Holds one input for some ticks, or until `onTick` returns true. Returns how many were made. */
export function hold(
  player: PlayerState,
  world: Surroundings,
  input: Input,
  ticks: number,
  onTick?: () => boolean | undefined,
): number {
  const view = viewOf(input);
  for (let made = 1; made <= ticks; made++) {
    tick(player, world, input, view);
    if (onTick?.()) return made;
  }
  return ticks;
}
