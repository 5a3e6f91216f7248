/** From the keys to a direction and a speed, as every game has it. */
import type { Input } from '../formats/walk-line.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { div, mul } from '../model/float32.ts';
import { sinCosDegrees } from '../model/trigonometry.ts';
import { along32, type Roots, times32, unit32 } from '../model/vector32.ts';
import { type PlayerState, raised } from './player-state.ts';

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

export const flat = (v: Vec3): Vec3 => [v[0], v[1], 0];

/** Returns a function from angles to a view. It keeps the last, since the same angles are held for many ticks. */
export function viewFinder(roots: Roots): (angles: Pick<Input, 'yaw' | 'pitch'>) => View {
  let last: { yaw: number; pitch: number; view: View } | undefined;
  return ({ yaw, pitch }) => {
    if (last?.yaw === yaw && last.pitch === pitch) return last.view;
    const [[sinYaw, cosYaw], [sinPitch, cosPitch]] = [sinCosDegrees(yaw), sinCosDegrees(pitch)];
    const ahead: Vec3 = [mul(cosPitch, cosYaw), mul(cosPitch, sinYaw), -sinPitch];
    const view = { ahead, heading: unit32(flat(ahead), roots), right: unit32([ahead[1], -ahead[0], 0], roots) };
    last = { yaw, pitch, view };
    return view;
  };
}

/** What turns keys into speed, so that a diagonal is no faster. Holding jump or crouch in the air weakens steering. */
export function inputScale(
  { isWalking }: PlayerState,
  { input: { forward, right, up }, speed }: Wish,
  roots: Roots,
): number {
  const lift = isWalking ? 0 : up;
  const most = Math.max(Math.abs(forward), Math.abs(right), Math.abs(lift));
  return most === 0 ? 0 : div(mul(speed, most), mul(127, roots.root(forward * forward + right * right + lift * lift)));
}

export const keyed = (ahead: Vec3, right: Vec3, { input }: Wish): Vec3 =>
  along32(times32(ahead, input.forward), right, input.right);

/** Looking and rising, as in water and in noclip. */
export const freeWay = (wish: Wish, scale: number): Vec3 =>
  raised(times32(keyed(wish.view.ahead, wish.view.right, wish), scale), mul(scale, wish.input.up));
