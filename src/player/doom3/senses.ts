/** What the player finds out before and after each move: water, ground and ladders. */

import { WATER } from '../../games/contents.ts';
import { WALKABLE_Z } from '../../games/game.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { f32 } from '../../model/float32.ts';
import { along32, dot32 } from '../../model/vector32.ts';
import { heightOf, raised } from '../player-state.ts';
import type { Surroundings } from '../surroundings.ts';
import { UP } from '../surroundings.ts';
import type { Doom3Player } from './state.ts';

const LEAVING_SPEED = 10;
const STEEP_FALL_SPEED = 150;
const HARD_LANDING_SPEED = 200;
const HARD_LANDING_MS = 250;
const LADDER_REACH = { onFoot: 1, inTheAir: 48 };

/** A point's contents miss the brushes of inner nodes, so parts of a pool can be dry. */
export function findWater(player: Doom3Player, world: Surroundings): void {
  player.waterLevel = 0;
  if (!world.mayHaveWater) return;
  const height = heightOf(player, world);
  for (const above of [1, height / 2, f32(height - 1)]) {
    if (!(world.contentsAt('water', raised(player.origin, above)) & WATER)) return;
    player.waterLevel++;
  }
}

/** With `standsInSolid`, a player who has no contacts and is in solid counts as standing. */
export function findGround(player: Doom3Player, world: Surroundings, standsInSolid = true): void {
  const wasTouching = player.footing.isTouching;
  player.footing = world.footingAt(player.origin, player.isCrouched, standsInSolid);
  const normal = player.footing.normal ?? (player.footing.isStuck && standsInSolid ? UP : null);
  const { velocity } = player;
  player.isGrounded = player.isWalking = false;
  if (!normal || (velocity[2] > 0 && dot32(velocity, normal) > LEAVING_SPEED)) return;
  player.groundNormal = normal;
  player.isGrounded = true;
  if (normal[2] < WALKABLE_Z) {
    if (velocity[2] < -STEEP_FALL_SPEED) player.velocity = [velocity[0], velocity[1], -STEEP_FALL_SPEED];
    return;
  }
  player.isWalking = true;
  if (player.isLeaping) player.timer = 0;
  player.isLeaping = false;
  if (!wasTouching && velocity[2] < -HARD_LANDING_SPEED) player.timer = HARD_LANDING_MS;
}

/** A player in the air is caught from 48 away, whatever keys are down. */
export function findLadder(player: Doom3Player, world: Surroundings, heading: Vec3, forward: number): void {
  player.isOnLadder = false;
  if (!world.mayHaveLadders) return;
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

/** The square of the speed of impact over 10,000, as the water and the ground soften it. */
export function measureLanding(
  player: Doom3Player,
  world: Surroundings,
  fromHeight: number,
  fromSpeed: number,
): number {
  const { footing, waterLevel, origin } = player;
  if (fromSpeed >= 0 || !footing.isTouching || footing.contacts.some((hit) => world.surfaceOf(hit).isCushion)) return 0;
  return (
    ((fromSpeed ** 2 + 2 * world.rules.gravity * (fromHeight - origin[2])) / 10_000) * [1, 0.5, 0.25, 0][waterLevel]
  );
}
