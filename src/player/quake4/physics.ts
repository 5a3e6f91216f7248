/** What Quake 4's two players share, beyond what they have from Doom 3's. */
import { WALKABLE_Z } from '../../games/game.ts';
import { plus32 } from '../../model/vector32.ts';
import { crouchOrStand, runTimer } from '../doom3/movement.ts';
import { DOOM3_PHYSICS, GROUND_FRICTION, slowed, speedForFriction, stepOver, TINY_SPEED } from '../doom3/physics.ts';
import { Doom3Player, type Physics } from '../doom3/state.ts';
import { TICK_MS } from '../player-state.ts';
import { clipped } from '../slide.ts';
import type { Wish } from '../steering.ts';
import type { Surroundings } from '../surroundings.ts';

const LONGEST_GLIDE_MS = 2000;
const GLIDING_FRICTION = 0.5;

export class Quake4Player extends Doom3Player {
  /** The milliseconds of sliding crouched that a fall has earned. */
  glide = 0;
}

/** Crouches or stands, and runs the timers. A player who glides keeps the speed of one who stands. */
export function takeStance(player: Quake4Player, world: Surroundings, wish: Wish): void {
  crouchOrStand(player, world, wish.input.up);
  if (player.isCrouched && player.glide === 0) wish.speed = world.rules.crouchSpeed;
  runTimer(player);
  if (player.isGrounded) player.glide = player.isCrouched ? Math.max(player.glide - TICK_MS, 0) : 0;
}

/** Time spent falling earns twice as much of gliding. It goes by the crouch key, and not by the stance. */
export function earnGlide(player: Quake4Player, { input }: Wish): void {
  if (input.up >= 0 && player.velocity[2] < 0) player.glide = Math.min(player.glide + 2 * TICK_MS, LONGEST_GLIDE_MS);
}

function applyFriction(player: Quake4Player): void {
  const speed = speedForFriction(player);
  const [x, y, z] =
    speed < 1 ? [0, 0, 0] : slowed(player, speed, player.glide > 0 ? GLIDING_FRICTION : GROUND_FRICTION, 2);
  const kept = (part: number) => (Math.abs(part) < TINY_SPEED ? 0 : part);
  player.velocity = [kept(x), kept(y), kept(z)];
}

export const QUAKE4_PHYSICS: Physics<Quake4Player> = {
  applyFriction,
  slideStyle: {
    ...DOOM3_PHYSICS.slideStyle,
    step: (player, world, stopped, seconds) =>
      stopped.normal[2] < WALKABLE_Z ? stepOver(player, world, stopped, seconds) : null,
    meetAgain: (velocity, normal) => plus32(clipped(velocity, normal), normal),
  },
};
