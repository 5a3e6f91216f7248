/** The flags that every command which opens a level takes, and the opening itself. */

import { guessesOf } from '../analysis/explain/guesses.ts';
import { absentEntities } from '../analysis/explain/hits.ts';
import { counted } from '../analysis/explain/wording.ts';
import { type Catalog, openCatalog } from '../files/catalog.ts';
import { parseMaterialTable } from '../formats/material-table.ts';
import { baseName, samePath } from '../formats/names.ts';
import { SKILLS } from '../games/entity-class.ts';
import { GAME_IDS, type GameId } from '../games/game.ts';
import { GAMES } from '../games/games.ts';
import type { Evidence } from '../level/infer-contents.ts';
import { isHull, type Level, type LevelSettings } from '../level/level.ts';
import type { ResolvedLevel } from '../level/resolved-level.ts';
import { loadLevel } from '../load/load-level.ts';
import { selectLevels, soleLevel } from '../load/select-levels.ts';
import { type Remark, remarkText } from '../model/remark.ts';
import { readBytes, sourcesOf } from './disk.ts';
import { type GatherOptions, gather } from './gather.ts';
import { CallError, oneOf, printError } from './io.ts';

export const LEVEL_FLAGS = {
  game: { type: 'string' },
  entry: { type: 'string' },
  base: { type: 'string', multiple: true },
  mtr: { type: 'string', multiple: true },
  materials: { type: 'string' },
  skill: { type: 'string' },
  multiplayer: { type: 'boolean' },
  'no-guess': { type: 'boolean' },
  'no-proc': { type: 'boolean' },
} as const;

export interface LevelFlags {
  game?: string;
  entry?: string;
  base?: string[];
  mtr?: string[];
  materials?: string;
  skill?: string;
  multiplayer?: boolean;
  'no-guess'?: boolean;
  'no-proc'?: boolean;
}

export interface OpenOptions {
  /** The game where none is named. Default: guessed. */
  game?: GameId;
  /** The whole level is wanted: a .cm takes the .map beside it, and props are loaded. */
  isWhole?: boolean;
  /** Entities are loaded if the files have a .map, but none is sought. */
  hasEntities?: boolean;
  /** What another version of the level tells of materials that nothing declares. */
  evidence?: Evidence;
  /** The path of the level that is meant if there are several, as a link has it. */
  likely?: string;
  /** A map that cannot be built is still of use. */
  needsNoWorld?: boolean;
}

export async function settingsOf(flags: LevelFlags, game?: GameId): Promise<LevelSettings> {
  return {
    game: oneOf(GAME_IDS, '--game', flags.game) ?? game ?? null,
    skill: oneOf(SKILLS, '--skill', flags.skill) ?? 'medium',
    isMultiplayer: Boolean(flags.multiplayer),
    guesses: !flags['no-guess'],
    usesProc: !flags['no-proc'],
    table:
      flags.materials === undefined ? undefined : parseMaterialTable(flags.materials, await readBytes(flags.materials)),
  };
}

/** The files of a call, with the remarks on those that could not be listed. */
export async function catalogOf(
  names: string[],
  flags: LevelFlags,
  options: GatherOptions = {},
): Promise<{ catalog: Catalog; remarks: Remark[] }> {
  const { files, found, remarks } = gather([...names, ...(flags.mtr ?? [])], { ...options, bases: flags.base });
  if (found.length > 0) printError(`Found the game's files in ${found.join(' and ')}.`);
  return { catalog: await openCatalog(await sourcesOf(files)), remarks };
}

const printed = new Set<string>();

/** Prints each remark on standard error, once in a run. */
export function printRemarks(remarks: Remark[]): void {
  for (const text of remarks.map(remarkText)) if (printed.size < printed.add(text).size) printError(text);
}

/** The one level in the files. A program must not get a guess, so several need `--entry`. */
export async function openOne(names: string[], flags: LevelFlags, options: OpenOptions = {}): Promise<Level> {
  const { isWhole, evidence } = options;
  const settings = await settingsOf(flags, options.game);
  const { catalog, remarks } = await catalogOf(names, flags, { takesMap: isWhole, takesCompiled: isWhole });
  catalog.assertUsable(names[0]);
  const isBare = !isWhole && !options.hasEntities;
  const specs = await selectLevels(catalog, { entry: flags.entry });
  const meant = specs.filter(({ main }) => samePath(baseName(main.path), baseName(options.likely ?? '')));
  const spec = soleLevel(meant.length > 0 ? meant : specs, names[0], !isBare);
  const level = await loadLevel(spec, { ...settings, isBare, evidence });
  if (level.build?.failure && !options.needsNoWorld) throw new CallError(level.build.failure);
  level.remarks.unshift(...remarks);
  const { id, reason } = level.guess;
  if (!flags.game && options.game && id !== options.game)
    printError(
      `${level.path} looks like a file of ${GAMES[id].title}, as ${reason}. Without --game ${id}, the rules are ${GAMES[options.game].title}'s.`,
    );
  printRemarks(level.remarks);
  return level;
}

/** The keys by which every JSON result tells what was skipped and what was guessed. */
export const caveatsOf = (...levels: Level[]) => ({
  remarks: levels.flatMap(({ remarks }) => remarks),
  guesses: levels.flatMap(guessesOf),
});

/** Says what a whole level lacks, since its answers then do too. */
export function warnIfIncomplete({ level, game }: ResolvedLevel): void {
  const absent = absentEntities(level, game.masks.player);
  if (!level.map && !isHull(level)) printError(`${level.path} has no .map beside it, so its level is the world alone.`);
  if (absent.length > 0)
    printError(
      `${counted(absent.length, 'prop')} would block and cannot be placed, as files such as ${absent[0].absent} are not at hand or cannot be read. Add the game's folder with --base.`,
    );
  printRemarks(guessesOf(level));
}
