/** Doom 3's friction, acceleration and steps. */
import { WALKABLE_Z } from '../../games/game.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { div, f32, mul, sub } from '../../model/float32.ts';
import { along32, dot32, norm32, plus32, TABLE_ROOTS, times32 } from '../../model/vector32.ts';
import { type PlayerState, raised, TICK_SECONDS } from '../player-state.ts';
import { clipped, isNearGround, type Step, timeAfter } from '../slide.ts';
import type { PlayerTrace, Surroundings } from '../surroundings.ts';
import type { Doom3Player, Physics } from './state.ts';

export const GROUND_FRICTION = 6;
const STOP_SPEED = 100;
export const TINY_SPEED = f32(1e-5);

/** On foot the engine means to drop the vertical part, and doubles it. */
export const speedForFriction = ({ velocity, isWalking }: PlayerState): number =>
  norm32(isWalking ? [velocity[0], velocity[1], 2 * velocity[2]] : velocity);

/** `grip` is the friction of the ground, and `drag` that of each level of water. */
export function slowed(
  { velocity, isWalking, waterLevel, footing }: PlayerState,
  speed: number,
  grip: number,
  drag: number,
): Vec3 {
  const loss =
    isWalking && waterLevel <= 1
      ? mul(Math.max(speed, STOP_SPEED), footing.isSlick ? 0 : grip)
      : mul(drag * speed, waterLevel);
  return times32(velocity, div(Math.max(sub(speed, mul(loss, TICK_SECONDS)), 0), speed));
}

function applyFriction(player: PlayerState): void {
  const [speed, rise] = [speedForFriction(player), player.velocity[2]];
  player.velocity =
    speed < 1 ? [0, 0, Math.abs(rise) < TINY_SPEED ? 0 : rise] : slowed(player, speed, GROUND_FRICTION, 1);
}

export function accelerate(player: PlayerState, direction: Vec3, speed: number, factor: number): void {
  const lacking = sub(speed, dot32(player.velocity, direction));
  if (lacking > 0)
    player.velocity = along32(
      player.velocity,
      direction,
      Math.min(mul(mul(f32(factor), TICK_SECONDS), speed), lacking),
    );
}

/** Up, forward and down. */
export function stepOver(player: PlayerState, world: Surroundings, stopped: PlayerTrace, seconds: number): Step | null {
  const { origin, velocity, isCrouched } = player;
  const { step } = world.rules;
  if (!isNearGround(player, world, isCrouched)) return null;
  const top = world.move('step up', origin, raised(origin, step), isCrouched).end;
  const across = world.move('step across', top, along32(top, velocity, seconds), isCrouched);
  const gains = !across.hit || across.fraction > stopped.fraction;
  if (!gains && !world.log) return null;
  const down = world.move('step down', across.end, raised(across.end, -step), isCrouched);
  const isFloor = !down.hit || down.normal[2] > WALKABLE_Z;
  return isFloor && gains ? { move: across, end: down.end, seconds: timeAfter(seconds, across) } : null;
}

export const DOOM3_PHYSICS: Physics<Doom3Player> = {
  applyFriction,
  slideStyle: {
    roots: TABLE_ROOTS,
    isLow: ({ isCrouched }) => isCrouched,
    step: stepOver,
    pushes: true,
    clip: clipped,
    meetAgain: (velocity, normal) => plus32(velocity, normal),
  },
};
