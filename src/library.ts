/** The package's whole public interface. It runs in Node and in browsers, and holds no three.js. */

import { answerLevelQuery, answerQuery } from './analysis/answers.ts';
import { guessesOf, traceCaveat, withGuide } from './analysis/explain/guesses.ts';
import { type PlacementRow, placementRow } from './analysis/explain/placement-rows.ts';
import type { Finding } from './analysis/findings/finding.ts';
import { findingsOf } from './analysis/findings/rules.ts';
import { openCatalog } from './files/catalog.ts';
import { splitAtGamePath } from './files/game-tree.ts';
import { FILE_KINDS, kindByName } from './formats/file-kinds.ts';
import { InputError } from './formats/input-error.ts';
import { refuse } from './formats/json-line.ts';
import { materialName, samePath, stemOf } from './formats/names.ts';
import type {
  Answer,
  ContactsAnswer,
  ContactsQuery,
  ContentsAnswer,
  ContentsQuery,
  Query,
  RotationAnswer,
  RotationQuery,
  TranslationAnswer,
  TranslationQuery,
} from './formats/query-line.ts';
import { SKILLS } from './games/entity-class.ts';
import { GAME_IDS, type GameId } from './games/game.ts';
import { isGameId } from './games/games.ts';
import { type ResolvedLevel, resolveLevel } from './level/resolved-level.ts';
import { loadFirstLevel } from './load/load-level.ts';
import { selectLevels } from './load/select-levels.ts';
import { type ModelFacts, modelFacts } from './model/facts.ts';
import type { Remark } from './model/remark.ts';
import { hullShape, moveableReason } from './trace/hull.ts';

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
  /** Which entities exist. Default: medium, in single player. */
  skill?: 'easy' | 'medium' | 'hard';
  multiplayer?: boolean;
  /** False where the files are all that the game has. Default: what nothing declares or defines is guessed. */
  guess?: boolean;
  /** Aborting it makes `load` reject. */
  signal?: AbortSignal;
}

export interface LoadedLevel {
  readonly version: string;
  readonly crc: number;
  readonly game: GameId;
  readonly models: readonly ModelFacts[];
  /** Each entity after the world, if there is a .map. */
  readonly entities: readonly PlacementRow[];
  /** The files and parts of files that were skipped. Answers may lack what they hold. */
  readonly remarks: readonly Remark[];
  /** The materials and classes that were guessed, since nothing at hand declares them. */
  readonly guesses: readonly Remark[];
}

/** With `level`, a query is against the world and every entity, and not against one model. */
export interface TraceOptions {
  level?: boolean;
}

const resolvedLevels = new WeakMap<LoadedLevel, ResolvedLevel>();

function resolvedFor(loaded: LoadedLevel): ResolvedLevel {
  const resolved = resolvedLevels.get(loaded);
  if (!resolved) throw new TypeError('expected what load() resolves to, found something else');
  return resolved;
}

/** Reads a collision file, or builds a .map or render model, with all that belongs to it. Rejects with `FILE:LINE: cause`. */
export async function load(files: InputFile | InputFile[], options: LoadOptions = {}): Promise<LoadedLevel> {
  if (options.game !== undefined && !isGameId(options.game)) {
    throw new RangeError(`expected one of ${GAME_IDS.join(', ')} for the game, found ${options.game}`);
  }
  if (options.skill !== undefined && !SKILLS.includes(options.skill)) {
    throw new RangeError(`expected one of ${SKILLS.join(', ')} for the skill, found ${options.skill}`);
  }
  const sources = [files].flat().map((file) => {
    if (typeof file?.name !== 'string' || file.data === undefined)
      throw new TypeError('expected files as { name, data }');
    // Files that are named as in a game's folder follow its search order.
    const kind = kindByName(file.name);
    const inFolder = Boolean(
      kind && FILE_KINDS[kind].declares && splitAtGamePath(file.name.replaceAll('\\', '/'), kind),
    );
    return { path: file.name, blob: new Blob([file.data as Blob]), inFolder };
  });
  const { game = null, skill = 'medium', multiplayer: isMultiplayer = false, guess: guesses = true } = options;
  const catalog = await openCatalog(sources);
  catalog.assertUsable(sources[0]?.path ?? 'files');
  const specs = await selectLevels(catalog, { entry: options.entry });
  if (specs.length === 0) throw new InputError(sources[0].path, 1, 'expected a collision file with it, found none');
  const level = await loadFirstLevel(specs, { game, skill, isMultiplayer, guesses }, { signal: options.signal });
  if (level.build?.failure)
    throw new InputError(level.path, level.map?.foreign?.line ?? 1, level.build.failure.replace(/^.*?:\d+: /, ''));
  const overrides = Object.entries(options.contents ?? {}).map(([name, bits]) => [materialName(name), bits] as const);
  const resolved = resolveLevel(level, new Map(overrides));
  const models = level.models.slice(0, level.ownModels).map(modelFacts);
  const entities = level.entities.slice(1).map((entity) => placementRow(resolved, entity));
  const loaded = {
    version: level.version,
    crc: level.crc,
    game: resolved.game.id,
    models,
    entities,
    remarks: level.remarks,
    guesses: guessesOf(level),
  };
  resolvedLevels.set(loaded, resolved);
  return loaded;
}

/** The engine's answer to one query. Throws a RangeError if the query is malformed or not finite. */
export function trace(level: LoadedLevel, query: TranslationQuery, options?: TraceOptions): TranslationAnswer;
export function trace(level: LoadedLevel, query: ContentsQuery, options?: TraceOptions): ContentsAnswer;
export function trace(level: LoadedLevel, query: ContactsQuery, options?: TraceOptions): ContactsAnswer;
export function trace(level: LoadedLevel, query: RotationQuery, options?: TraceOptions): RotationAnswer;
export function trace(level: LoadedLevel, query: Query, options?: TraceOptions): Answer;
export function trace(level: LoadedLevel, query: Query, options: TraceOptions = {}): Answer {
  const resolved = resolvedFor(level);
  const hullOf = (name: string) => {
    const model = resolved.level.models.find((one) => samePath(stemOf(one.name), stemOf(name)));
    return model && moveableReason(model, resolved.game) === 'ok'
      ? hullShape(model)
      : refuse('the name of a hull of the level for "hull"', name);
  };
  const answer = options.level
    ? answerLevelQuery(resolved, query, hullOf)
    : answerQuery(resolved.level, query, resolved.game.rules, hullOf);
  return withGuide(answer, traceCaveat(resolved));
}

/** What is wrong with the level, the gravest first. With `moveable`, a hull that will not load is an error. */
export function check(level: LoadedLevel, options: { moveable?: boolean } = {}): Finding[] {
  return findingsOf(resolvedFor(level), options.moveable);
}
