/** The flags that every command which opens a level takes, and the opening itself. */

import { absentEntities } from '../analysis/explain/hits.ts';
import { counted } from '../analysis/explain/wording.ts';
import { InputError } from '../formats/input-error.ts';
import { parseMaterialTable } from '../formats/material-table.ts';
import { parseProc } from '../formats/proc.ts';
import { SKILLS } from '../games/entity-class.ts';
import { GAME_IDS, type GameId } from '../games/game.ts';
import { isHull, type Level } from '../level/level.ts';
import type { ResolvedLevel } from '../level/resolved-level.ts';
import { evidenceOf } from '../load/material-library.ts';
import { type OpenRequest, openLevel } from '../load/open-level.ts';
import { readBytes, sourcesOf } from './disk.ts';
import { gather } from './gather.ts';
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
  /** Another version of the level, which tells of materials that nothing declares. */
  compiled?: Level;
  /** It is built to be written, with this .proc in place of the one beside it. */
  toWrite?: { proc?: string };
  /** A map that cannot be built is still of use. */
  needsNoWorld?: boolean;
}

export async function requestFor(
  names: string[],
  flags: LevelFlags,
  { game, isWhole }: OpenOptions,
): Promise<OpenRequest> {
  const settings = {
    game: oneOf(GAME_IDS, '--game', flags.game) ?? game ?? null,
    skill: oneOf(SKILLS, '--skill', flags.skill) ?? 'medium',
    isMultiplayer: Boolean(flags.multiplayer),
    guesses: !flags['no-guess'],
    usesProc: !flags['no-proc'],
    table:
      flags.materials === undefined ? undefined : parseMaterialTable(flags.materials, await readBytes(flags.materials)),
  };

  const { files, found, remarks } = gather([...names, ...(flags.mtr ?? [])], { bases: flags.base, pairs: isWhole });
  if (found.length > 0) printError(`Found the game's files in ${found.join(' and ')}.`);
  for (const remark of remarks) printError(remark);
  return { sources: await sourcesOf(files), choice: flags.entry, settings };
}

/** The one level in the files. A program must not get a guess, so several need `--entry`. */
export async function openOne(names: string[], flags: LevelFlags, options: OpenOptions = {}): Promise<Level> {
  const request = await requestFor(names, flags, options);
  const proc = options.toWrite?.proc;
  const toWrite = options.toWrite && {
    proc: proc === undefined ? undefined : parseProc(proc, await readBytes(proc)),
    procPath: proc,
  };
  if (toWrite?.proc === null)
    printError(
      `${proc}:1: it does not start with mapProcFile003 or has no nodes, so as in the game it counts as absent.`,
    );
  const { level, notes } = await openLevel({
    toWrite,
    ...request,
    isBare: !options.isWhole && !options.hasEntities,
    mustBeSole: names[0],
    evidence: options.compiled && evidenceOf(options.compiled),
  });
  if (!level) throw new InputError(names[0], 1, 'expected a collision model, found none: name the .cm');
  const { failure } = level.build ?? {};
  if (failure && !options.needsNoWorld) throw new CallError(failure);
  for (const remark of [...notes, ...level.remarks]) printError(remark);
  return level;
}

/** Says what a whole level lacks, since its answers then do too. */
export function warnIfIncomplete({ level, game }: ResolvedLevel): void {
  const absent = absentEntities(level, game.masks.player);
  const guessed = level.entities.filter(({ isGuessed, shape }) => isGuessed && shape);
  if (!level.map && !isHull(level)) printError(`${level.path} has no .map beside it, so its level is the world alone.`);
  if (absent.length > 0)
    printError(
      `${counted(absent.length, 'prop')} would block and cannot be placed, as files such as ${absent[0].absent} are not at hand. Add the game's folder with --base.`,
    );
  if (guessed.length > 0)
    printError(
      `The rules for ${counted(guessed.length, 'entity')} are guessed from the class names, as the definitions are not at hand.`,
    );
}
