/** One tick of The Dark Mod's player, in the game's order. */
import type { Input } from '../../formats/walk-line.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { add, f32, mul, sub } from '../../model/float32.ts';
import { dot, minus } from '../../model/vector.ts';
import { LEAST_JUMP_KEY, type Movement, TICK_MS } from '../player-state.ts';
import type { Surroundings } from '../surroundings.ts';
import { climb, findLadder } from './ladders.ts';
import { advanceMantle, eyeTarget, moveInMantle, tryMantle } from './mantle.ts';
import { fall, noclip, RUN_FACTOR, swim, WALK_SPEED, walk } from './moves.ts';
import { findGround, findWater, takeStance } from './senses.ts';
import { DarkModPlayer, viewOf } from './state.ts';

const SHARE = { creep: f32(0.44), creepAtARun: f32(0.22), crouched: f32(0.54), backward: f32(0.7) };
const FASTEST_SWIM = 98;
const MANTLE_AFTER_MS = 100;
const EYE_RATE = sub(1, f32(0.87));
const SOFTENED_BY_WATER = [1, 0.8, 0.5, 0.25];

/** The speed that a full key asks for, standing and crouched. */
function speedsOf(
  { isOnLadder, waterLevel }: DarkModPlayer,
  world: Surroundings,
  input: Input,
  creeps: boolean,
): number[] {
  const most = waterLevel >= 2 ? FASTEST_SWIM : Infinity;
  if (input.noclip)
    return [Math.min(mul(world.rules.noclipSpeed, input.run ? RUN_FACTOR : creeps ? SHARE.creep : 1), most)];
  const runs = input.run && (input.forward !== 0 || input.right !== 0) && !isOnLadder;
  const speed = runs
    ? mul(mul(WALK_SPEED, RUN_FACTOR), creeps ? SHARE.creepAtARun : 1)
    : mul(WALK_SPEED, creeps ? SHARE.creep : 1);
  return [Math.min(runs && input.forward < 0 ? mul(speed, SHARE.backward) : speed, most), mul(speed, SHARE.crouched)];
}

/** Any loss of speed can hurt, and one sideways counts half. The measure is over 10,000, as Doom 3's is. */
function measureLanding({ velocity, footing, waterLevel }: DarkModPlayer, world: Surroundings, before: Vec3): number {
  if (dot(velocity, velocity) >= dot(before, before)) return 0;
  const [x, y, z] = minus(velocity, before);
  const measure = ((z * z + (x * x + y * y) / 2) / 10_000) * SOFTENED_BY_WATER[waterLevel];
  return footing.contacts.some((hit) => world.surfaceOf(hit).isCushion) ? 0 : measure;
}

function senseAndMove(player: DarkModPlayer, world: Surroundings, crouchedSpeed: number): void {
  const levelBefore = player.waterLevel;
  findWater(player, world);
  if (player.waterLevel === 3 && levelBefore !== 3) player.sinceDive = 0;
  findGround(player, world);
  findLadder(player, world);
  if (takeStance(player, world, levelBefore)) player.wish = { ...player.wish, speed: crouchedSpeed };
  player.timer = Math.max(player.timer - TICK_MS, 0);
  player.heldFor = player.isJumpHeld ? player.heldFor + TICK_MS : 0;
  if (player.mantle) advanceMantle(player, world, player.mantle);
  if (player.heldFor > MANTLE_AFTER_MS) tryMantle(player, world);

  if (player.mantle) moveInMantle(player, world, player.mantle);
  else if (player.isOnLadder) climb(player, world);
  else if (player.waterLevel > 1) swim(player, world);
  else if (player.isWalking) walk(player, world);
  else fall(player, world);

  if (player.waterLevel <= 1) player.stroke = 0;
  findWater(player, world);
  findGround(player, world);
  player.placed = player.origin;
}

function tick(player: DarkModPlayer, world: Surroundings, keys: Input): void {
  const { velocity } = player;
  const [isCrouchDown, isCreepDown] = [keys.up < 0, keys.creep === true];
  player.blocked = player.refusal = null;
  player.sinceJump += TICK_MS;
  player.sinceDive++;
  player.sinceLetGo++;
  // The mantle key acts before the tick's own keys and view are taken.
  if (keys.mantle) tryMantle(player, world);

  const input = isCrouchDown ? { ...keys, up: 0 } : keys;
  const [speed, crouchedSpeed] = speedsOf(player, world, input, isCreepDown || player.wasCreepDown);
  player.wish = { input, view: viewOf(input), speed };
  player.wantsCrouch = isCrouchDown || player.wasCrouchDown || player.staysCrouched;
  if (input.up < LEAST_JUMP_KEY) {
    player.isJumpHeld = false;
    player.mayMantle ||= !player.mantle;
  }
  if (input.noclip) {
    noclip(player);
    player.timer = Math.max(player.timer - TICK_MS, 0);
  } else senseAndMove(player, world, crouchedSpeed);

  const target = eyeTarget(player);
  if (player.eye !== target) player.eye = add(mul(player.eye, sub(1, EYE_RATE)), mul(target, EYE_RATE));
  player.isSliding = isCrouchDown && (player.isSliding || player.isOnLadder);
  player.staysCrouched &&= isCrouchDown || !player.wasCrouchDown;
  player.wasCrouchDown = isCrouchDown;
  player.wasCreepDown = isCreepDown;
  player.landing = input.noclip ? 0 : measureLanding(player, world, velocity);
}

export const darkmod: Movement<DarkModPlayer> = { Player: DarkModPlayer, tick, mantles: true };
