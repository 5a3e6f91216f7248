import { darkmod } from './darkmod.ts';
import { doom3 } from './doom3.ts';
import type { Game, GameId } from './game.ts';
import { prey } from './prey.ts';
import { quake4 } from './quake4.ts';
import { quakewars } from './quakewars.ts';

export const GAMES: Record<GameId, Game> = { doom3, quake4, prey, darkmod, quakewars };

export const isGameId = (text: string): text is GameId => Object.hasOwn(GAMES, text);

export interface GameGuess {
  id: GameId;
  reason: string;
}

export const NO_GUESS: GameGuess = { id: 'doom3', reason: 'nothing points to another game' };

/** The game that most of the telling names belong to. Names are in lower case. */
export function guessFromNames(names: string[]): GameGuess | undefined {
  const votes = Object.values(GAMES).map(({ id, telltale }) => ({
    id,
    names: names.filter((name) => telltale.test(name)),
  }));
  const best = votes.reduce((a, b) => (b.names.length > a.names.length ? b : a));
  return best.names.length > 0 ? { id: best.id, reason: `it has names like ${best.names[0]}` } : undefined;
}
