import type { CollisionFile } from '../model/collision-model.ts';
import { darkmod } from './darkmod.ts';
import { doom3 } from './doom3.ts';
import type { Game, GameId } from './game.ts';
import { prey } from './prey.ts';
import { quake4 } from './quake4.ts';

export const GAMES: Record<GameId, Game> = { doom3, quake4, prey, darkmod };

export const isGameId = (text: string): text is GameId => Object.hasOwn(GAMES, text);

export interface GameGuess {
  id: GameId;
  reason: string;
}

/** Only Quake 4 has a grammar of its own; the other three differ in nothing but their names. */
export function guessGame(file: CollisionFile): GameGuess {
  if (file.grammar === 'quake4') return { id: 'quake4', reason: 'the file is in its grammar' };
  if (file.grammar === 'bfg') return { id: 'doom3', reason: 'only the BFG edition writes binary files' };
  const names = [...file.materials, ...file.models.map((model) => model.name.toLowerCase())];
  const votes = (game: Game) => names.filter((name) => game.telltale.test(name));
  const best = Object.values(GAMES).reduce((a, b) => (votes(b).length > votes(a).length ? b : a));
  const [example] = votes(best);
  return { id: best.id, reason: example ? `it has names like ${example}` : 'nothing points to another game' };
}
