/** The keys that a sweep holds. Each set has a number, so that moves can pass between threads as plain numbers. */
import { FULL, type HeldInput, type Input } from '../formats/walk-line.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { DEGREE } from '../model/vector.ts';

export interface HeldKeys {
  id: number;
  input: Input;
  heading: Vec3;
}

const known = new Map<number, HeldKeys>();

export function keysNumbered(id: number): HeldKeys {
  let found = known.get(id);
  if (!found) {
    const [yaw, pitch, forward, up] = [id >> 13, ((id >> 5) & 255) - 90, ((id >> 3) & 3) - 1, ((id >> 1) & 3) - 1];
    const input = {
      forward: FULL * forward,
      right: 0,
      up: FULL * up,
      yaw,
      pitch,
      run: forward !== 0,
      mantle: (id & 1) === 1,
    };
    found = { id, input, heading: [Math.cos(yaw * DEGREE), Math.sin(yaw * DEGREE), 0] };
    known.set(id, found);
  }
  return found;
}

/** Angles are taken to whole degrees. `forward` and `up` are -1, 0 or 1. */
export function keys(yaw: number, forward = 1, up = 0, pitch = 0, mantles = false): HeldKeys {
  const turned = ((Math.round(yaw) % 360) + 360) % 360;
  return keysNumbered(
    (turned << 13) | ((Math.round(pitch) + 90) << 5) | ((forward + 1) << 3) | ((up + 1) << 1) | Number(mantles),
  );
}

export const yawOf = (x: number, y: number): number => Math.atan2(y, x) / DEGREE;

/** Positive is downward, as in the games. */
export const pitchOf = ([x, y, z]: Vec3): number =>
  Math.max(-89, Math.min(89, -Math.atan2(z, Math.hypot(x, y)) / DEGREE));

export const YAWS = [0, 90, 180, 270, 45, 135, 225, 315];

/** Pairs of a set of keys and the ticks for which it is held. */
export type Moves = number[];

export function inputsOf(moves: Moves): HeldInput[] {
  return Array.from({ length: moves.length / 2 }, (_, i) => {
    const { mantle, ...input } = keysNumbered(moves[2 * i]).input;
    return { ticks: moves[2 * i + 1], ...input, ...(mantle && { mantle }) };
  });
}
