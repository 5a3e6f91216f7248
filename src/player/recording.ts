/** A route played tick by tick, with every state kept. */
import { type HeldInput, type Input, STILL, type Walk } from '../formats/walk-line.ts';
import type { ResolvedLevel } from '../level/resolved-level.ts';
import { copyOf, type PlayerState } from './player-state.ts';
import { surroundingsFor } from './replay.ts';
import type { Asked, Surroundings } from './surroundings.ts';
import { hold, playerAt, tick } from './tick.ts';

export interface Frame {
  /** After the tick. */
  player: PlayerState;
  input: Input;
  world: Surroundings;
  /** Null for the frame with which a walk begins, before any tick. */
  before: PlayerState | null;
  via?: string;
  causes?: string[];
}

export type Motion = 'ground' | 'air' | 'water' | 'ladder' | 'stuck';

export const isInSolid = ({ footing, mantling }: PlayerState): boolean => footing.isStuck && !mantling;

export function motionOf(player: PlayerState): Motion {
  if (isInSolid(player)) return 'stuck';
  if (player.isOnLadder || player.mantling) return 'ladder';
  return player.waterLevel > 1 ? 'water' : player.isWalking ? 'ground' : 'air';
}

/** Throws a RangeError if the route names a door or a model that the level lacks. */
export function record(resolved: ResolvedLevel, route: Walk[]): Frame[] {
  const frames: Frame[] = [];
  const known = new Map<string, Surroundings>();
  for (const walk of route) {
    const key = JSON.stringify([walk.shape, walk.moved, walk.entities]);
    const world = known.get(key) ?? surroundingsFor(resolved, walk);
    known.set(key, world);
    const player = playerAt(world, walk.start);
    frames.push({
      player: copyOf(player),
      input: walk.moves[0] ?? STILL,
      world,
      before: null,
      via: walk.via,
      causes: walk.causes,
    });
    for (const input of walk.moves) {
      hold(player, world, input, input.ticks, () => {
        frames.push({ player: copyOf(player), input, world, before: frames[frames.length - 1].player });
        return false;
      });
    }
  }
  return frames;
}

/** The queries of a frame's tick, in the engine's order. */
export function queriesOf({ before, world, input }: Frame): Asked[] {
  const log: Asked[] = [];
  world.log = log;
  if (before) tick(copyOf(before), world, input);
  world.log = null;
  return log;
}

/** Adds one tick to a walk's moves. */
export function appendTick(moves: HeldInput[], input: Input): void {
  const last = moves.at(-1);
  const keys = Object.keys({ ...last, ...input }) as (keyof HeldInput)[];
  if (last && keys.every((key) => key === 'ticks' || last[key] === input[key])) last.ticks++;
  else moves.push({ ticks: 1, ...input });
}
