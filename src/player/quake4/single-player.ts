/** One tick of the player of Quake 4's campaign. */
import type { Input } from '../../formats/walk-line.ts';
import { beginTick, fly } from '../doom3/movement.ts';
import { climb, fall, jump, leap, stride, swim, wantsToJump } from '../doom3/moves.ts';
import { findGround, findLadder, findWater, measureLanding } from '../doom3/senses.ts';
import type { Movement } from '../player-state.ts';
import { slide } from '../slide.ts';
import type { Wish } from '../steering.ts';
import type { Surroundings } from '../surroundings.ts';
import { earnGlide, QUAKE4_PHYSICS, Quake4Player, takeStance } from './physics.ts';

function walkOrFall(player: Quake4Player, world: Surroundings, wish: Wish): void {
  if (player.isWalking && wantsToJump(player, wish)) jump(player, world);
  if (!player.isWalking) {
    earnGlide(player, wish);
    fall(player, world, wish, QUAKE4_PHYSICS);
    return;
  }
  stride(player, world, wish, QUAKE4_PHYSICS);
  const [x, y] = player.velocity;
  if (x !== 0 || y !== 0) slide(player, world, QUAKE4_PHYSICS.slideStyle, { steps: true, isOnFoot: true });
}

function tick(player: Quake4Player, world: Surroundings, input: Input): void {
  const [fromHeight, fromSpeed] = [player.origin[2], player.velocity[2]];
  const wish = beginTick(player, world, input);
  if (input.noclip) {
    fly(player, world, wish);
    return;
  }
  findWater(player, world);
  findGround(player, world);
  findLadder(player, world, wish.view.heading, input.forward);
  takeStance(player, world, wish);
  if (player.isOnLadder) climb(player, world, wish, QUAKE4_PHYSICS);
  else if (player.isLeaping) leap(player, world, QUAKE4_PHYSICS);
  else if (player.waterLevel > 1) swim(player, world, wish, QUAKE4_PHYSICS);
  else walkOrFall(player, world, wish);
  findWater(player, world);
  // A player who is stuck in solid walks, and yet ends every tick in the air.
  findGround(player, world, false);
  player.landing = measureLanding(player, world, fromHeight, fromSpeed);
}

export const quake4: Movement<Quake4Player> = { Player: Quake4Player, tick };
