/** From the keys to a change of velocity. */
import type { Input } from '../formats/walk-line.ts';
import type { PlayerRules } from '../games/game.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { div, f32, mul, sub } from '../model/float32.ts';
import { sinCosDegrees } from '../model/trigonometry.ts';
import { along32, dot32, norm32, root32, times32, unit32 } from '../model/vector32.ts';
import { type PlayerState, TICK_SECONDS } from './player-state.ts';

export interface View {
  ahead: Vec3;
  /** Level, and of unit length. */
  heading: Vec3;
  right: Vec3;
}

/** One tick's keys, with what follows from them. */
export interface Wish {
  input: Input;
  view: View;
  /** The speed that a full key asks for. */
  speed: number;
}

const GROUND_FRICTION = 6;
const SLIDING_FRICTION = 0.5;
export const STOP_SPEED = 100;

export const flat = (v: Vec3): Vec3 => [v[0], v[1], 0];

export function viewOf({ yaw, pitch }: Pick<Input, 'yaw' | 'pitch'>): View {
  const [[sinYaw, cosYaw], [sinPitch, cosPitch]] = [sinCosDegrees(yaw), sinCosDegrees(pitch)];
  const ahead: Vec3 = [mul(cosPitch, cosYaw), mul(cosPitch, sinYaw), -sinPitch];
  return { ahead, heading: unit32(flat(ahead)), right: unit32([ahead[1], -ahead[0], 0]) };
}

/** What turns keys into speed, so that a diagonal is no faster. Holding jump or crouch in the air weakens steering. */
export function inputScale({ isWalking }: PlayerState, { input: { forward, right, up }, speed }: Wish): number {
  const lift = isWalking ? 0 : up;
  const most = Math.max(Math.abs(forward), Math.abs(right), Math.abs(lift));
  return most === 0 ? 0 : div(mul(speed, most), mul(127, root32(forward * forward + right * right + lift * lift)));
}

export function applyFriction(player: PlayerState, { style }: PlayerRules): void {
  const { velocity, isWalking, waterLevel } = player;
  const isQuake4 = style.startsWith('quake4');
  // On foot the engine means to drop the vertical part, and doubles it.
  const speed = norm32(isWalking ? [velocity[0], velocity[1], 2 * velocity[2]] : velocity);
  if (speed < 1) {
    player.velocity = [0, 0, isQuake4 || Math.abs(velocity[2]) < f32(1e-5) ? 0 : velocity[2]];
    return;
  }
  const grip = player.footing.isSlick
    ? 0
    : player.isCrouched && player.slideTime > 0
      ? SLIDING_FRICTION
      : GROUND_FRICTION;
  const drag =
    isWalking && waterLevel <= 1 ? mul(Math.max(speed, STOP_SPEED), grip) : mul(speed, (isQuake4 ? 2 : 1) * waterLevel);
  player.velocity = times32(velocity, div(Math.max(sub(speed, mul(drag, TICK_SECONDS)), 0), speed));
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
