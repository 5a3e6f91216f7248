/** The player of whichever game a level is under. */
import type { Input } from '../formats/walk-line.ts';
import type { PlayerRules } from '../games/game.ts';
import { darkmod } from './darkmod/movement.ts';
import { doom3 } from './doom3/movement.ts';
import type { Movement, PlayerState } from './player-state.ts';
import { quake4Multiplayer } from './quake4/multiplayer.ts';
import { quake4 } from './quake4/single-player.ts';
import type { Surroundings } from './surroundings.ts';

const MOVEMENTS: Record<PlayerRules['movement'], Movement> = {
  doom3,
  darkmod,
  quake4,
  'quake4 multiplayer': quake4Multiplayer,
};

export const movementOf = ({ rules }: Surroundings): Movement => MOVEMENTS[rules.movement];

/** A player at rest. */
export const playerAt = (world: Surroundings, origin: ArrayLike<number>): PlayerState =>
  new (movementOf(world).Player)(origin);

export const tick = (player: PlayerState, world: Surroundings, input: Input): void =>
  movementOf(world).tick(player, world, input);

/** Holds one input for some ticks, or until `onTick` returns true. Returns how many were made. */
export function hold(
  player: PlayerState,
  world: Surroundings,
  input: Input,
  ticks: number,
  onTick?: () => boolean | undefined,
): number {
  const movement = movementOf(world);
  for (let made = 1; made <= ticks; made++) {
    movement.tick(player, world, input);
    if (onTick?.()) return made;
  }
  return ticks;
}
