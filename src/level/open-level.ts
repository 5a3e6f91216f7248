/** Decides which of the user's files is the level, and which belong with it. */

import { type Entry, isUnderModels, listEntries, mapBeside, samePath, standsFor } from '../files/entries.ts';
import type { Source } from '../files/source.ts';
import type { Progress } from '../formats/cm.ts';
import { kindByName } from '../formats/file-kinds.ts';
import { InputError } from '../formats/input-error.ts';
import { baseName } from '../formats/names.ts';
import type { Level } from './level.ts';
import { readLevel } from './read-level.ts';

export interface OpenRequest {
  /** The files that have just come. */
  sources: Source[];
  /** Those that came before, oldest first. */
  earlier?: Source[];
  /** The collision file to open: its whole path, or the end of it. */
  choice?: string;
  /** What is open now, which new files may only add to. */
  current?: { path: string; propPaths: string[] };
  /** A .map for a collision file that has none of its own name, as another version of the open file may not. */
  spareMap?: { path: string; for: string };
}

export interface Opened {
  /** Null if there is nothing to show yet: only a .map or materials have come. */
  level: Level | null;
  /** Every collision file that could be opened, maps first. */
  choices: { path: string; size: number }[];
  /** Remarks on new files that went unused. */
  notes: string[];
}

const byHand = (entries: Entry[]): Entry[] => entries.filter(({ isBulk }) => !isBulk);

/** Lists the entries of all sources. A stranger among usable files is passed over with a remark. */
async function listRequest({ sources, earlier = [] }: OpenRequest) {
  const failures: { error: InputError; source: Source }[] = [];
  const entries = await listEntries([...new Set([...earlier, ...sources])], (error, source) => {
    if (sources.includes(source)) failures.push({ error, source });
  });
  const fresh = entries.filter((entry) => sources.includes(entry.source));
  const fatal = failures.find(({ source }) => fresh.length === 0 || (kindByName(source.path) && !source.inFolder));
  if (fatal) throw fatal.error;
  if (fresh.length === 0) {
    throw new InputError(sources[0]?.path ?? 'files', 1, 'expected a .cm, .bcm, .map or .mtr inside, found none');
  }
  return { entries, fresh, notes: failures.map(({ error }) => error.message) };
}

/** Collision files, the likeliest level first: one with a .map, then other maps, then hulls. */
function rank(candidates: Entry[], entries: Entry[]): Entry[] {
  const mapNames = new Set(entries.filter(({ kind }) => kind === 'map').map(({ stem }) => baseName(stem)));
  const order = (entry: Entry) => (isUnderModels(entry) ? 2 : mapNames.has(baseName(entry.stem)) ? 0 : 1);
  return candidates.filter(({ kind }) => kind === 'collision').sort((a, b) => order(a) - order(b));
}

function findChoice(choice: string, collisions: Entry[], file: string): Entry {
  const found =
    collisions.findLast(({ path }) => samePath(path, choice)) ??
    collisions.find(({ path }) => samePath(`/${path}`.slice(-choice.length - 1), `/${choice}`));
  if (found) return found;
  const names = collisions.slice(0, 8).map(({ path }) => path);
  throw new InputError(file, 1, `expected to find ${choice}, found ${names.join(', ') || 'no collision file'}`);
}

/** The .map of the same name; else the only one that came with it; else the spare one. */
function pickMap(main: Entry, entries: Entry[], fresh: Entry[], { spareMap }: OpenRequest): Entry | undefined {
  const [collisions, maps] = ['collision', 'map'].map((kind) => byHand(fresh).filter((entry) => entry.kind === kind));
  const isLonePair = collisions.length === 1 && collisions[0] === main && maps.length === 1;
  const spare = entries.find(({ path }) => path === spareMap?.path && main.path === spareMap.for);
  return isLonePair ? maps[0] : (mapBeside(main, entries) ?? spare);
}

export async function openLevel(request: OpenRequest, progress?: Progress): Promise<Opened> {
  const { sources, choice, current } = request;
  const { entries, fresh, notes } = await listRequest(request);
  const collisions = rank(entries, entries);
  const choices = collisions.map(({ path, size }) => ({ path, size }));

  let candidates = choice ? [findChoice(choice, collisions, sources[0].path)] : rank(fresh, entries);
  const open = current && collisions.findLast(({ path }) => samePath(path, current.path));
  const addsToOpen = (entry: Entry) =>
    (entry.isBulk && isUnderModels(entry)) || current?.propPaths.some((path) => standsFor(entry, path));
  if (!choice && open && candidates.every(addsToOpen)) candidates = [open];

  let level: Level | null = null;
  for (const [tried, main] of candidates.entries()) {
    try {
      level = await readLevel(main, pickMap(main, entries, fresh, request), entries, byHand(fresh), progress);
      break;
    } catch (error) {
      // One broken file must not keep the user from the rest of an archive.
      if (!main.isBulk || tried === candidates.length - 1 || !(error instanceof InputError)) throw error;
      notes.push(error.message);
    }
  }
  for (const entry of byHand(fresh).filter(({ kind }) => kind !== 'collision')) {
    const hasNoUse = entry.kind === 'map' && !collisions.some((main) => mapBeside(main, [entry]));
    if (!level || (hasNoUse && entry.path !== level.map?.path)) notes.push(`${entry.path} is waiting for its .cm.`);
  }
  if (!level && notes.length === 0) notes.push(`${sources[0].path} holds no collision model. It is kept for the next.`);
  return { level, choices, notes };
}

/** Every collision file among the sources in turn, each with what belongs to it. */
export async function* eachLevel(sources: Source[]): AsyncGenerator<Level> {
  const entries = await listEntries(sources, (error) => {
    throw error;
  });
  const collisions = entries.filter(({ kind }) => kind === 'collision');
  const maps = collisions.map((main) => pickMap(main, entries, entries, { sources }));
  const orphan = entries.find((entry) => entry.kind === 'map' && !entry.isBulk && !maps.includes(entry));
  if (orphan || collisions.length === 0) {
    throw new InputError((orphan ?? sources[0]).path, 1, 'expected a collision file with it, found none of that name');
  }
  for (const [i, main] of collisions.entries()) yield await readLevel(main, maps[i], entries, byHand(entries));
}
