/** One tick of Quake 4's player in multiplayer, which has no water and no ladders, and keeps its heading on slopes. */
import type { Input } from '../../formats/walk-line.ts';
import { WALKABLE_Z } from '../../games/game.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { div, f32, mul } from '../../model/float32.ts';
import { cross32, dot32, norm32, plus32, times32, unit32 } from '../../model/vector32.ts';
import { beginTick, fly } from '../doom3/movement.ts';
import { jump, steerInAir, steerOnFoot, wantsToJump } from '../doom3/moves.ts';
import { measureLanding } from '../doom3/senses.ts';
import type { Movement } from '../player-state.ts';
import { clipped, OVERCLIP, type SlideOptions, type SlideStyle, slide } from '../slide.ts';
import { flat, keyed, type Wish } from '../steering.ts';
import type { Surroundings } from '../surroundings.ts';
import { earnGlide, QUAKE4_PHYSICS, Quake4Player, takeStance } from './physics.ts';

const PI = f32(Math.PI);
const BLEND_POWER = f32(0.09);
const LEAVING_SPEED = 1;

/** What a tilt keeps: the speed, the speed seen from above, or a blend of the speed and its part along the floor. */
type Keeps = 'speed' | 'pace' | 'blend';

function blendedSpeed(from: Vec3, to: Vec3): number {
  const cosine = dot32(unit32(from), unit32(to));
  const angle = cosine >= 1 ? 0 : cosine <= -1 ? PI : f32(Math.acos(cosine));
  const share = f32(div(2 * angle, PI) ** BLEND_POWER);
  // The game works this last part out in float64.
  return f32(share * norm32(to) + (1 - share) * norm32(from));
}

/** Turns a vector into a floor's plane without changing its heading. */
function tilted(vector: Vec3, normal: Vec3, keeps: Keeps): Vec3 {
  const sideways: Vec3 = [vector[1], -vector[0], 0];
  const across = cross32(sideways, normal);
  const along = dot32(vector, across) < 0 ? times32(across, -1) : across;
  const [x, y, z] =
    keeps === 'pace'
      ? times32(along, div(norm32(sideways), norm32(flat(along))) || 0)
      : times32(unit32(along), keeps === 'speed' ? norm32(vector) : blendedSpeed(vector, along));
  return [x, y, z >= 0 ? mul(z, OVERCLIP) : div(z, OVERCLIP)];
}

const slideStyleFor = (keeps: Keeps): SlideStyle<Quake4Player> => ({
  ...QUAKE4_PHYSICS.slideStyle,
  pushes: false,
  clip: (velocity, normal) => (normal[2] >= WALKABLE_Z ? tilted(velocity, normal, keeps) : clipped(velocity, normal)),
  meetAgain: (velocity, normal, known) =>
    known[2] >= WALKABLE_Z
      ? tilted(velocity, normal, keeps)
      : QUAKE4_PHYSICS.slideStyle.meetAgain(velocity, normal, known),
});

const [GLIDING, USUAL] = [slideStyleFor('pace'), slideStyleFor('blend')];

function slideOn(player: Quake4Player, world: Surroundings, { input }: Wish, options: SlideOptions): void {
  slide(player, world, player.glide > 0 && input.up < 0 && player.isGrounded ? GLIDING : USUAL, options);
}

/** Ground that is too steep pushes the player a whole unit off, with no trace. One who is stuck in solid falls. */
function findGround(player: Quake4Player, world: Surroundings): void {
  player.footing = world.footingAt(player.origin, player.isCrouched, false);
  const {
    velocity,
    footing: { normal },
  } = player;
  player.isGrounded = player.isWalking = false;
  if (!normal || (velocity[2] > 0 && dot32(velocity, normal) > LEAVING_SPEED)) return;
  player.groundNormal = normal;
  if (normal[2] < WALKABLE_Z) player.origin = plus32(player.origin, normal);
  else player.isGrounded = player.isWalking = true;
}

function walk(player: Quake4Player, world: Surroundings, wish: Wish): void {
  const { groundNormal: normal } = player;
  const inFloor = (direction: Vec3) => unit32(tilted(direction, normal, 'blend'));
  QUAKE4_PHYSICS.applyFriction(player);
  steerOnFoot(player, world, wish, keyed(inFloor(flat(wish.view.ahead)), inFloor(wish.view.right), wish));
  player.velocity = tilted(player.velocity, normal, 'speed');
  if (player.velocity[0] !== 0 || player.velocity[1] !== 0)
    slideOn(player, world, wish, { steps: true, isOnFoot: true });
}

function move(player: Quake4Player, world: Surroundings, wish: Wish): void {
  if (player.isWalking && wantsToJump(player, wish)) {
    if (dot32(player.velocity, player.groundNormal) < 0)
      player.velocity = tilted(player.velocity, player.groundNormal, 'blend');
    jump(player, world);
  }
  if (player.isWalking) walk(player, world, wish);
  else {
    earnGlide(player, wish);
    steerInAir(player, world, wish, QUAKE4_PHYSICS);
    slideOn(player, world, wish, { falls: true, steps: true });
  }
}

function tick(player: Quake4Player, world: Surroundings, input: Input): void {
  const [fromHeight, fromSpeed] = [player.origin[2], player.velocity[2]];
  const wish = beginTick(player, world, input);
  if (input.noclip) {
    fly(player, world, wish);
    return;
  }
  findGround(player, world);
  takeStance(player, world, wish);
  move(player, world, wish);
  findGround(player, world);
  player.landing = measureLanding(player, world, fromHeight, fromSpeed);
}

export const quake4Multiplayer: Movement<Quake4Player> = { Player: Quake4Player, tick };
