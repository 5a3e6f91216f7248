/** The package's whole public interface. It runs in Node and in browsers, and holds no three.js. */
import type { Finding } from './analysis/findings/finding.ts';
import { findingsOf } from './analysis/findings/findings.ts';
import {
  type Answer,
  answerQuery,
  type ContactAnswer,
  type ContactsQuery,
  type ContentsQuery,
  type Query,
  type TranslationAnswer,
  type TranslationQuery,
} from './cli/answers.ts';
import { InputError } from './formats/input-error.ts';
import { materialName } from './formats/names.ts';
import { GAME_IDS, type GameId } from './games/game.ts';
import { GAMES, isGameId } from './games/games.ts';
import type { Level } from './level/level.ts';
import { resolveContents } from './level/material-contents.ts';
import { openLevel } from './level/open-level.ts';
import { type ModelFacts, modelFacts } from './model/facts.ts';

export type { Answer, Finding, Query };

export interface InputFile {
  /** Its extension tells what it is, and errors name it. */
  name: string;
  data: Uint8Array | string | Blob;
}

export interface LoadOptions {
  /** Default: guessed from the file. */
  game?: GameId;
  /** Which collision file to open, where the files hold several. */
  entry?: string;
  /** Contents by material name, which win over every other source. */
  contents?: Record<string, number>;
}

export interface LoadedLevel {
  readonly version: string;
  readonly crc: number;
  readonly game: GameId;
  readonly models: readonly ModelFacts[];
}

const levels = new WeakMap<LoadedLevel, Level>();

function levelOf(loaded: LoadedLevel): Level {
  const level = levels.get(loaded);
  if (!level) throw new TypeError('expected what load() resolves to, found something else');
  return level;
}

/** Reads a collision file, with any .map, .mtr and .pk4 that belong to it. Rejects with `FILE:LINE: cause`. */
export async function load(files: InputFile | InputFile[], options: LoadOptions = {}): Promise<LoadedLevel> {
  if (options.game !== undefined && !isGameId(options.game)) {
    throw new RangeError(`expected one of ${GAME_IDS.join(', ')} for the game, found ${options.game}`);
  }
  const sources = [files].flat().map((file) => {
    if (typeof file?.name !== 'string' || file.data === undefined)
      throw new TypeError('expected files as { name, data }');
    return { path: file.name, blob: new Blob([file.data as Blob]) };
  });
  const { level } = await openLevel({ sources, choice: options.entry });
  if (!level) throw new InputError(sources[0].path, 1, 'expected a collision file with it, found none');
  const game = options.game ?? level.guess.id;
  const overrides = Object.entries(options.contents ?? {}).map(([name, bits]) => [materialName(name), bits] as const);
  resolveContents(level, GAMES[game], new Map(overrides));
  const models = level.models.slice(0, level.ownModels).map(modelFacts);
  const loaded = { version: level.version, crc: level.crc, game, models };
  levels.set(loaded, level);
  return loaded;
}

/** The engine's answer to one query on one model. Throws a RangeError if the query is malformed or not finite. */
export function trace(level: LoadedLevel, query: TranslationQuery): TranslationAnswer;
export function trace(level: LoadedLevel, query: ContentsQuery): { contents: number };
export function trace(level: LoadedLevel, query: ContactsQuery): { contacts: ContactAnswer[] };
export function trace(level: LoadedLevel, query: Query): Answer;
export function trace(level: LoadedLevel, query: Query): Answer {
  return answerQuery(levelOf(level), query, GAMES[level.game].rules);
}

/** What is wrong with the level, the gravest first. With `moveable`, a hull that will not load is an error. */
export function check(level: LoadedLevel, options: { moveable?: boolean } = {}): Finding[] {
  return findingsOf(levelOf(level), GAMES[level.game], options.moveable);
}
