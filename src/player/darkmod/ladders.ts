/** How The Dark Mod's player climbs: in any direction, and until it lets go. */
import type { Vec3 } from '../../model/collision-model.ts';
import { add, f32, mul, sub } from '../../model/float32.ts';
import { along32, dot32, minus32, plus32, TRUE_ROOTS, times32 } from '../../model/vector32.ts';
import { fallPerTick, LEAST_JUMP_KEY, raised, TICK_SECONDS } from '../player-state.ts';
import { flat } from '../steering.ts';
import type { PlayerTrace, Surroundings } from '../surroundings.ts';
import { accelerate, applyFriction, fall, leaveTheGround, liftOf, scaleOf, slideOn, swim } from './moves.ts';
import { type DarkModPlayer, size, unit } from './state.ts';

/** The player's mask, with corpses. */
const LADDER_MASK = 1289;
const REACH = 48;
const TICKS_TO_GRIP_AGAIN = 6;
const HALF_ROOT = f32(Math.SQRT1_2);
const SIDEWAYS_FACTOR = f32(2.3);
const FASTEST_SLIDE = 400;
/** How far the player may get from the grip, how near it must be to go over the top, and the push that it gets there. */
const END = { reach: 15, overTheTop: 5, push: 80 };

const isLadder = (world: Surroundings, { hit }: PlayerTrace): boolean => hit !== null && world.surfaceOf(hit).isLadder;

function loseGrip(player: DarkModPlayer): void {
  player.isOnLadder = false;
  player.sinceLetGo = 0;
}

/** Letting go makes a move of its own, besides the tick's. */
export function letGo(player: DarkModPlayer, world: Surroundings): void {
  loseGrip(player);
  if (player.waterLevel > 1) swim(player, world);
  else fall(player, world);
}

export function findLadder(player: DarkModPlayer, world: Surroundings): void {
  const { origin, isLow, wish } = player;
  if (!world.mayHaveLadders || player.timer > 0 || (player.isWalking && wish.input.forward <= 0) || player.mantle)
    return;
  const reach = player.isWalking || player.waterLevel >= 2 ? 1 : REACH;
  const ahead = (from: Vec3) => along32(from, wish.view.heading, reach);
  const low = world.move('ladder', origin, ahead(origin), isLow, LADDER_MASK);
  if (!isLadder(world, low) || player.sinceLetGo <= TICKS_TO_GRIP_AGAIN) {
    if (!player.isOnLadder || !player.isSliding) return;
    letGo(player, world);
    player.isSliding = false;
    return;
  }
  const { end } = world.move('ladder', origin, raised(origin, f32(world.rules.step * 0.75)), isLow);
  const high = world.move('ladder', end, ahead(end), isLow);
  if (!isLadder(world, high)) return;
  player.ladderNormal = high.normal;
  if (player.isOnLadder) return;
  player.isOnLadder = player.isReaching = true;
  player.grip = low.end;
}

/** The velocity that draws the player to the ladder. */
function holdOn(player: DarkModPlayer, world: Surroundings, outward: Vec3): Vec3 {
  const { origin } = player;
  const touch = world.move('grip', origin, along32(origin, outward, -REACH), player.isLow);
  if (!isLadder(world, touch)) return player.isReaching ? times32(minus32(player.grip, origin), 12) : [0, 0, 0];
  player.grip = along32(touch.end, outward, 10);
  player.isReaching = false;
  player.hasGripped = true;
  return times32(minus32(player.grip, origin), 10);
}

/** Forward climbs up unless the player looks down, and sideways as far as it looks along the ladder. */
function wayAlong(player: DarkModPlayer, outward: Vec3, facing: number): Vec3 {
  const {
    input,
    view: { ahead, right },
  } = player.wish;
  const [scale, upward, sideways] = [
    scaleOf(player),
    Number(player.hasGripped),
    player.hasGripped ? SIDEWAYS_FACTOR : 0,
  ];
  const along = Math.abs(dot32(ahead, [outward[1], -outward[0], 0]));
  const rise = TRUE_ROOTS.root(add(mul(facing, facing), mul(ahead[2], ahead[2]))) * (ahead[2] <= f32(-0.3) ? -1 : 1);
  let way = times32(
    times32(unit(flat(along32(ahead, outward, -facing))), mul(mul(along, scale), input.forward)),
    sideways,
  );
  if (along < f32(0.906)) way = raised(way, mul(mul(rise, scale), input.forward) * upward);
  if (input.right === 0) return way;
  return along32(
    way,
    times32(times32(unit(along32(right, outward, -dot32(outward, right))), sideways), scale),
    input.right,
  );
}

function limitSpeed(player: DarkModPlayer): void {
  const [x, y, z] = player.velocity;
  const most = player.hasGripped ? player.wish.speed : 0;
  const level = size([x, y, 0]);
  const rise = z < -most ? sub(z, add(z, most)) : z > most ? sub(z, sub(z, most)) : z;
  player.velocity = along32([x, y, rise], unit([x, y, 0]), -sub(level, Math.min(level, mul(SIDEWAYS_FACTOR, most))));
}

export function climb(player: DarkModPlayer, world: Surroundings): void {
  const { input, view } = player.wish;
  const { jumpHeight, gravity } = world.rules;
  const outward = unit(flat(player.ladderNormal));
  const facing = dot32(outward, view.ahead);
  const jumpsOff = input.up >= LEAST_JUMP_KEY && !player.isJumpHeld;
  if (jumpsOff) {
    leaveTheGround(player);
    const push = times32(times32(raised(view.ahead, 1), HALF_ROOT), mul(2 * jumpHeight, gravity));
    player.velocity = plus32(player.velocity, liftOf(push));
  }
  if (jumpsOff || (player.isWalking && mul(-facing, input.forward) < HALF_ROOT)) {
    letGo(player, world);
    return;
  }
  const pull = holdOn(player, world, outward);
  if (player.isSliding) {
    slideOn(player, world, { falls: true });
    const squared = dot32(player.velocity, player.velocity);
    if (squared > FASTEST_SLIDE ** 2)
      player.velocity = times32(player.velocity, mul(TRUE_ROOTS.inverse(squared), FASTEST_SLIDE));
    return;
  }
  player.velocity = raised(pull, player.velocity[2]);
  let way = wayAlong(player, outward, facing);
  const toGrip = minus32(player.grip, along32(along32(player.origin, way, TICK_SECONDS), unit(way), 5));
  if (dot32(toGrip, toGrip) > END.reach ** 2) {
    const apart = flat(minus32(player.origin, player.grip));
    if (facing < 0 && way[2] > 0 && dot32(apart, apart) < END.overTheTop ** 2) {
      loseGrip(player);
      player.velocity = along32(player.velocity, outward, -END.push);
      slideOn(player, world, { steps: true });
      return;
    }
    // At a ladder's side or lower end, the player stops and hangs on.
    way = [0, 0, 0];
  }
  const direction = unit(way);
  accelerate(player, direction, size(way), 10);
  applyFriction(player, [0, 0, 0]);
  limitSpeed(player);
  const [x, y, z] = player.velocity;
  if (direction[2] === 0) player.velocity = [x, y, Math.sign(z) * Math.max(sub(Math.abs(z), fallPerTick(world)), 0)];
  slideOn(player, world, { steps: input.forward > 0 });
}
