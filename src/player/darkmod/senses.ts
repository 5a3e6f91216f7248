/** What The Dark Mod's player finds out about water and ground, and the stance that it takes. */
import { WATER } from '../../games/contents.ts';
import { WALKABLE_Z } from '../../games/game.ts';
import { f32, mul, sub } from '../../model/float32.ts';
import { along32, dot32 } from '../../model/vector32.ts';
import { raised } from '../player-state.ts';
import { flat } from '../steering.ts';
import { type Surroundings, UP } from '../surroundings.ts';
import { type DarkModPlayer, EYE } from './state.ts';

const LEAVING_SPEED = 10;
const STEEP_FALL_SPEED = 150;
const SLICK = { walkableZ: f32(0.89), push: 3 };
const LANDING_MS = 100;
const LIFT_AFTER_MANTLE = f32(0.2);
const DEEPEST_CROUCH = 20;

export function findWater(player: DarkModPlayer, world: Surroundings): void {
  player.waterLevel = 0;
  if (!world.mayHaveWater) return;
  const height = player.isLow ? world.rules.crouched : world.rules.standing;
  for (const above of [1, height / 2, player.eye]) {
    if (!(world.contentsAt('water', raised(player.placed, above)) & WATER)) return;
    player.waterLevel++;
  }
}

export function findGround(player: DarkModPlayer, world: Surroundings): void {
  const wasTouching = player.footing.isTouching;
  player.placed = player.origin;
  player.footing = world.footingAt(player.origin, player.isLow);
  if (player.hasJustMantled && world.isInSolid(player.origin, player.isLow)) {
    player.origin = raised(player.origin, LIFT_AFTER_MANTLE);
    if (!player.footing.normal)
      player.footing = { ...player.footing, isStuck: world.isInSolid(player.origin, player.isLow) };
  }
  player.hasJustMantled = false;
  const { isSlick, isStuck } = player.footing;
  const normal = player.footing.normal ?? (isStuck ? UP : null);
  player.isGrounded = player.isWalking = false;
  if (!normal || (player.velocity[2] > 0 && dot32(player.velocity, normal) > LEAVING_SPEED)) return;
  if (isSlick) player.velocity = along32(player.velocity, flat(normal), SLICK.push);
  player.groundNormal = normal;
  player.isGrounded = true;
  const [x, y, z] = player.velocity;
  if (normal[2] < (isSlick ? SLICK.walkableZ : WALKABLE_Z)) player.velocity = [x, y, Math.max(z, -STEEP_FALL_SPEED)];
  else {
    player.isWalking = true;
    if (!wasTouching) player.timer = LANDING_MS;
  }
}

/** Under water, a player stands up only where that brings the head out. */
function hasRoomToStand(player: DarkModPlayer, world: Surroundings): boolean {
  const { origin, isLow } = player;
  if (player.waterLevel === 3) {
    const down = world.move('the bottom', origin, raised(origin, -EYE.crouched), isLow);
    const head = raised(player.eyePoint, mul(EYE.crouched, sub(1, down.fraction)));
    if (!down.hit || world.contentsAt('over the water', head) & WATER) return false;
  }
  const rise = world.move('stand up', origin, raised(origin, sub(world.rules.standing, world.rules.crouched)), isLow);
  if (rise.hit) player.blocked = rise;
  return !rise.hit;
}

/** `levelBefore` is the water level with which the last tick ended. Returns whether the player moves at a crouch's speed. */
export function takeStance(player: DarkModPlayer, world: Surroundings, levelBefore: number): boolean {
  const { origin, isLow, waterLevel, wantsCrouch, isCrouched: wasCrouched } = player;
  if (wantsCrouch && !player.isOnLadder)
    player.isCrouched ||=
      waterLevel < 2 || world.move('the bottom', origin, raised(origin, -DEEPEST_CROUCH), isLow).hit !== null;
  if (player.isCrouched && !wantsCrouch && !player.mantle && hasRoomToStand(player, world)) player.isCrouched = false;
  const isSlowed = player.isCrouched && !player.isOnLadder && waterLevel < 3;
  player.isLow = player.isCrouched || waterLevel === 3;
  if (waterLevel === 3 && levelBefore !== 3) {
    // A dive draws the feet up to the eye, with no test.
    player.isCrouched = true;
    player.placeAt(raised(player.eyePoint, -EYE.crouched));
    player.eye = EYE.crouched;
  } else if (waterLevel === 2 && levelBefore === 3 && wasCrouched && !wantsCrouch) {
    // The room overhead is not tested.
    player.isCrouched = player.isLow = false;
    player.placeAt(world.move('surface', origin, raised(player.eyePoint, -EYE.standing), isLow).end);
    player.eye = EYE.standing;
  }
  return isSlowed;
}
