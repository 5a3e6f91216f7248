/** What the player finds out before and after each move: water, ground and ladders. */

import { WATER } from '../games/contents.ts';
import { WALKABLE_Z } from '../games/game.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { f32 } from '../model/float32.ts';
import { along32, dot32 } from '../model/vector32.ts';
import { heightOf, type PlayerState, raised } from './player-state.ts';
import type { Surroundings } from './surroundings.ts';

const LEAVING_SPEED = 10;
const STEEP_FALL_SPEED = 150;
const HARD_LANDING_SPEED = 200;
const HARD_LANDING_MS = 250;
const DARKMOD_SLICK_Z = f32(0.89);
const LADDER_REACH = { onFoot: 1, inTheAir: 48 };

/** A point's contents miss the brushes of inner nodes, so parts of a pool can be dry. */
export function findWater(player: PlayerState, world: Surroundings): void {
  player.waterLevel = 0;
  if (!world.mayHaveWater || world.rules.style === 'quake4 multiplayer') return;
  const height = heightOf(player, world);
  for (const above of [1, height / 2, f32(height - 1)]) {
    if (!(world.contentsAt('water', raised(player.origin, above)) & WATER)) return;
    player.waterLevel++;
  }
}

export function findGround(player: PlayerState, world: Surroundings): void {
  const wasTouching = player.footing.isTouching;
  player.footing = world.footingAt(player.origin, player.isCrouched);
  const { normal, isSlick } = player.footing;
  const { velocity } = player;
  player.isGrounded = player.isWalking = false;
  if (!normal || (velocity[2] > 0 && dot32(velocity, normal) > LEAVING_SPEED)) return;
  const { style } = world.rules;
  player.groundNormal = normal;
  player.isGrounded = true;
  if (normal[2] < (isSlick && style === 'darkmod' ? DARKMOD_SLICK_Z : WALKABLE_Z)) {
    if (style === 'quake4 multiplayer') player.isGrounded = false;
    else if (velocity[2] < -STEEP_FALL_SPEED) player.velocity = [velocity[0], velocity[1], -STEEP_FALL_SPEED];
    return;
  }
  player.isWalking = true;
  if (player.isLeaping) player.timer = 0;
  player.isLeaping = false;
  if (!wasTouching && velocity[2] < -HARD_LANDING_SPEED) player.timer = HARD_LANDING_MS;
}

/** A player in the air is caught from 48 away, whatever keys are down. */
export function findLadder(player: PlayerState, world: Surroundings, heading: Vec3, forward: number): void {
  player.isOnLadder = false;
  if (!world.mayHaveLadders || world.rules.style === 'quake4 multiplayer') return;
  if (player.timer > 0 || (player.isWalking && forward <= 0)) return;
  const { origin, isCrouched } = player;
  const reach = player.isWalking ? LADDER_REACH.onFoot : LADDER_REACH.inTheAir;
  const ladderFrom = (from: Vec3) => {
    const { hit, normal } = world.move('ladder', from, along32(from, heading, reach), isCrouched);
    return hit && world.surfaceOf(hit).isLadder ? normal : null;
  };
  const normal =
    ladderFrom(origin) &&
    ladderFrom(world.move('ladder', origin, raised(origin, f32(world.rules.step * 0.75)), isCrouched).end);
  player.isOnLadder = normal !== null;
  player.ladderNormal = normal ?? player.ladderNormal;
}
