/** What the commands share: their arguments, the files they read and the text they print. */
import { openAsBlob } from 'node:fs';
import { readdir, readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { type ParseArgsConfig, parseArgs } from 'node:util';
import type { Source } from '../files/source.ts';
import { kindByName } from '../formats/file-kinds.ts';
import { InputError, messageOf } from '../formats/input-error.ts';
import { checkSize } from '../formats/text.ts';
import { GAME_IDS, type Game } from '../games/game.ts';
import { GAMES, isGameId } from '../games/games.ts';
import type { Level } from '../level/level.ts';
import { openLevel } from '../level/open-level.ts';

/** A call that cannot be carried out as given. A file at fault is an InputError. */
export class CallError extends Error {}

export function readArguments<T extends NonNullable<ParseArgsConfig['options']>>(args: string[], options: T) {
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    throw new CallError(`cm-viewer: ${messageOf(error).split(/\.\s/)[0]}. See cm-viewer --help.`);
  }
}

export function expectFiles(files: string[], least: number, most: number, form: string): void {
  if (files.length >= least && files.length <= most) return;
  throw new CallError(
    `cm-viewer: expected "cm-viewer ${form}", found ${files.length} file names. See cm-viewer --help.`,
  );
}

export function gameNamed(id: string | undefined): Game | undefined {
  if (id === undefined) return undefined;
  if (isGameId(id)) return GAMES[id];
  throw new CallError(`cm-viewer: expected one of ${GAME_IDS.join(', ')} for --game, found "${id}".`);
}

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file',
  EACCES: 'one that may not be read',
  EISDIR: 'a folder',
};

async function reading<T>(path: string, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
    throw new InputError(path, 1, `expected a readable file, found ${cause}`);
  }
}

export function readBytes(path: string): Promise<Uint8Array<ArrayBuffer>> {
  return reading(path, async () => {
    checkSize(path, (await stat(path)).size);
    return readFile(path);
  });
}

export interface DiskFile {
  path: string;
  inFolder: boolean;
}

/** The files named, with each folder replaced by the usable files in it. */
export async function findFiles(paths: string[]): Promise<DiskFile[]> {
  const found = paths.map((path) =>
    reading(path, async () => {
      if (!(await stat(path)).isDirectory()) return [{ path, inFolder: false }];
      const names = (await readdir(path, { recursive: true })).filter(kindByName).sort();
      if (names.length === 0) throw new InputError(path, 1, 'expected a .cm, .bcm, .map or .mtr inside, found none');
      return names.map((name) => ({ path: join(path, name), inFolder: true }));
    }),
  );
  return (await Promise.all(found)).flat();
}

export async function sourcesOf(files: DiskFile[]): Promise<Source[]> {
  const sources: Source[] = [];
  for (const { path, inFolder } of files) {
    // A pipe has no size and can be read only once. Everything else stays on disk until it is needed.
    const isFile = await reading(path, async () => (await stat(path)).isFile());
    const blob = isFile ? await reading(path, () => openAsBlob(path)) : new Blob([await readBytes(path)]);
    sources.push({ path, inFolder, blob });
  }
  return sources;
}

export const readSources = async (paths: string[]): Promise<Source[]> => sourcesOf(await findFiles(paths));

/** The one level in the files. A program must not get a guess, so several collision files need `entry`. */
export async function readOneLevel(paths: string[], entry: string | undefined): Promise<Level> {
  const { level, choices, notes } = await openLevel({ sources: await readSources(paths), choice: entry });
  if (!level) throw new InputError(paths[0], 1, 'expected a collision model, found none: name the .cm');
  if (entry === undefined && choices.length > 1) {
    const list = choices.map(({ path }) => `\n  ${path.slice(paths[0].length).replace(/^[/\\]/, '')}`).join('');
    throw new InputError(
      paths[0],
      1,
      `expected one collision file, found ${choices.length}; choose with --entry:${list}`,
    );
  }
  for (const warning of [...notes, ...level.warnings]) printError(warning);
  return level;
}

/** Names come from files, and must not be able to drive the terminal. */
const printable = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '\ufffd');

export const print = (text: string): void => void process.stdout.write(`${printable(text)}\n`);
export const printJson = (value: unknown): void => void process.stdout.write(`${JSON.stringify(value)}\n`);
export const printError = (text: string): void => void process.stderr.write(`${printable(text)}\n`);
