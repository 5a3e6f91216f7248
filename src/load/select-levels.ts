/** Decides which of the user's files is the level, and reads it. */

import { Catalog } from '../files/catalog.ts';
import { type Entry, type Failure, listEntries } from '../files/entries.ts';
import { fileSystemFor } from '../files/file-system.ts';
import type { Source } from '../files/source.ts';
import { kindByName, USABLE_FILES } from '../formats/file-kinds.ts';
import { InputError } from '../formats/input-error.ts';
import { baseName, canonicalPath, samePath, stemOf } from '../formats/names.ts';
import type { Evidence } from '../level/infer-contents.ts';
import { DEFAULT_SETTINGS, type Level, type LevelSettings } from '../level/level.ts';
import { type Choice, listChoices } from './choices.ts';
import { type LevelRequest, readLevel } from './load-level.ts';

export interface OpenRequest {
  /** The files that have just come. */
  sources: Source[];
  /** Those that came before, oldest first. */
  earlier?: Source[];
  /** The file to open: its whole path, or the end of it. A .map is built, whether or not it has a .cm. */
  choice?: string;
  /** What is open now, and the models that its entities name. New files may only add to it. */
  current?: Pick<Level, 'path' | 'build'> & { propPaths: string[] };
  /** A .map for a collision file that has none of its own name, as another version of the open file may not. */
  spareMap?: { path: string; for: string };
  settings?: Partial<LevelSettings>;
  /** Only the file's own models are wanted, and none of its entities. */
  isBare?: boolean;
  /** What another version of the level tells of materials that nothing declares. */
  evidence?: Evidence;
  toWrite?: LevelRequest['toWrite'];
  /** Without a choice, several levels are an error, which names this file. */
  mustBeSole?: string;
}

/** What the one who opens levels brings along. A `cache` is for those who open one level again and again. */
export type Opening = Pick<LevelRequest, 'progress' | 'onWorld' | 'onSpareWork' | 'cache' | 'buildWorkers'>;

export interface Opened {
  /** Null if there is nothing to show yet: only materials or definitions have come. */
  level: Level | null;
  /** Every file that could be opened, the likeliest first. */
  choices: { path: string; size: number; kind: Choice['kind']; isGiven: boolean }[];
  /** Remarks on new files that went unused. */
  notes: string[];
}

interface Listing {
  catalog: Catalog;
  fresh: Set<Entry>;
  /** Of the user's own files. */
  choices: Choice[];
  failures: Failure[];
}

async function list({ sources, earlier = [] }: OpenRequest): Promise<Listing> {
  const isFresh = new Set(sources);
  const { entries, failures } = await listEntries([...earlier.filter((source) => !isFresh.has(source)), ...sources]);
  const catalog = new Catalog(entries);
  const fresh = entries.filter(({ source }) => isFresh.has(source));
  const choices = await listChoices(
    catalog,
    catalog.given,
    fresh.filter(({ source }) => !source.role),
  );
  return { catalog, fresh: new Set(fresh), choices, failures: failures.filter(({ source }) => isFresh.has(source)) };
}

/** A damaged file of a kind that we read, which the user picked by itself. */
const isFatal = ({ source, isHarmless }: Failure): boolean =>
  !isHarmless && !source.inFolder && !source.role && Boolean(kindByName(source.path));

const nothingUsable = ([source]: Source[]) =>
  new InputError(source?.path ?? 'files', 1, `expected ${USABLE_FILES}, found none`);

async function findChoice(choice: string, { catalog, choices }: Listing, file: string): Promise<Choice> {
  const openable = catalog.entries.filter(({ kind }) => ['collision', 'map', 'mesh'].includes(kind));
  const ending = canonicalPath(`/${choice}`);
  const endsRight = ({ path }: Entry) => canonicalPath(`/${path}`).endsWith(ending);
  const isVisible = (entry: Entry) => endsRight(entry) && !fileSystemFor(catalog, entry).isHidden(entry);
  const matches = [
    ...choices.map(({ entry }) => entry),
    ...openable.filter(({ source }) => !source.role),
    ...openable,
  ].filter(isVisible);
  // Where a mod and its base both have the path, the mod's copy is meant.
  const hidesOthers = (entry: Entry) =>
    fileSystemFor(catalog, entry)
      .hiddenBy(entry)
      .some((other) => matches.includes(other));
  const entry = openable.findLast(({ path }) => samePath(path, choice)) ?? matches.find(hidesOthers) ?? matches[0];
  if (!entry) {
    const names = choices.slice(0, 8).map(({ entry }) => entry.path);
    throw new InputError(file, 1, `expected to find ${choice}, found ${names.join(', ') || 'no collision file'}`);
  }
  const known = choices.find((other) => other.entry === entry);
  const map = entry.kind === 'collision' ? fileSystemFor(catalog, entry).companion(entry, '.map') : undefined;
  return known ?? { entry, kind: entry.kind === 'map' ? 'map' : 'level', map };
}

function read(
  { entry, map }: Choice,
  { catalog, choices }: Listing,
  request: OpenRequest,
  required: ReadonlySet<Entry>,
  opening?: Opening,
) {
  const { spareMap, isBare, evidence, toWrite } = request;
  const system = fileSystemFor(catalog, entry);
  const spare = spareMap?.for === entry.path ? catalog.entries.find(({ path }) => path === spareMap.path) : undefined;
  const compiledEntry =
    entry.kind === 'map' && !toWrite ? choices.find((choice) => choice.map === entry)?.entry : undefined;
  const settings = { ...DEFAULT_SETTINGS, ...request.settings };
  return readLevel({
    system,
    main: entry,
    mapEntry: map ?? spare,
    compiledEntry,
    required,
    settings,
    isBare,
    evidence,
    toWrite,
    ...opening,
  });
}

/** Maps that have no .cm, and render models, count only where there is nothing else. Nor do hulls beside a whole level. */
function soleChoice(all: Choice[], file: string, { isBare, toWrite }: OpenRequest): Choice[] {
  const choices = all.map((choice): Choice => (toWrite && choice.map ? { entry: choice.map, kind: 'map' } : choice));
  const isCompiled = ({ entry }: Choice) => entry.kind === 'collision';
  const tiers = [
    choices.filter(({ entry }) => !entry.isBulk),
    ...(isBare && !toWrite
      ? []
      : [choices.filter(({ kind }) => kind.startsWith('level')), choices.filter(({ kind }) => kind === 'map')]),
    choices.filter(isCompiled),
    choices.filter(({ kind }) => kind === 'map'),
    choices,
  ];
  const tier = tiers.find(({ length }) => length > 0) ?? [];
  const rivals =
    tier.some(({ kind }) => kind === 'level' || kind === 'map') && tier === tiers[0]
      ? tier.filter(({ kind }) => kind === tier[0].kind)
      : tier;
  if (rivals.length < 2) return rivals;
  const names = rivals.map(
    ({ entry: { path } }) =>
      `\n  ${(path.startsWith(file) ? path.slice(file.length) : path).replace(/^[/\\]/, '') || path}`,
  );
  throw new InputError(
    file,
    1,
    `expected one collision file, found ${rivals.length}; choose with --entry:${names.join('')}`,
  );
}

/** What the new files could open, unless they only add to what is open. */
async function candidatesOf(request: OpenRequest, listing: Listing): Promise<Choice[]> {
  const { choice, current, sources } = request;
  const { fresh, choices, catalog } = listing;
  if (choice) return [await findChoice(choice, listing, sources[0]?.path ?? choice)];
  if (request.mustBeSole) return soleChoice(choices, request.mustBeSole, request);
  const brought = choices.filter(({ entry, map }) => fresh.has(entry) || (map && fresh.has(map) && !map.isBulk));
  const wanted = new Set(current?.propPaths.map((path) => baseName(stemOf(path))));
  const adds = ({ entry, kind, map }: Choice) =>
    (entry.isBulk && (kind === 'hull' || kind === 'mesh')) ||
    (!map && wanted.has(baseName(stemOf(entry.key)))) ||
    (!fresh.has(entry) && map?.path === current?.path);
  const isOpen = current && catalog.entries.some(({ path }) => samePath(path, current.path));
  return current && isOpen && brought.every(adds) ? [await findChoice(current.path, listing, current.path)] : brought;
}

const pickedAmong = (fresh: Set<Entry>): Set<Entry> =>
  new Set([...fresh].filter(({ isBulk, source }) => !isBulk && !source.role));

export async function openLevel(request: OpenRequest, opening?: Opening): Promise<Opened> {
  const { sources, choice } = request;
  const listing = await list(request);
  const { fresh, failures, catalog } = listing;
  const fatal = fresh.size === 0 ? failures[0] : failures.find(isFatal);
  if (fatal) throw fatal.error;
  if (fresh.size === 0 && !choice) throw nothingUsable(sources);
  const notes = failures.map(({ error }) => error.message);

  const candidates = await candidatesOf(request, listing);
  let level: Level | null = null;
  for (const [tried, candidate] of candidates.entries()) {
    try {
      level = await read(candidate, listing, request, pickedAmong(fresh), opening);
      break;
    } catch (error) {
      // One broken file must not keep the user from the rest of an archive.
      if (!candidate.entry.isBulk || tried === candidates.length - 1 || !(error instanceof InputError)) throw error;
      notes.push(error.message);
    }
  }
  const used = new Set(level?.filesInUse.map(({ path }) => path));
  for (const { kind, path } of pickedAmong(fresh)) {
    if (kind === 'proc' && !used.has(path) && !level?.map && !request.mustBeSole)
      notes.push(`${path} is a map's render geometry, and is kept for its .map.`);
  }
  if (!level && notes.length === 0 && !sources[0].role)
    notes.push(`${sources[0].path} holds no collision model. It is kept for the next.`);
  const inBases = await listChoices(
    catalog,
    catalog.entries.filter(({ source, kind }) => source.role && kind !== 'mesh'),
    [],
  );
  const choices = [...listing.choices, ...inBases].map(({ entry, kind }) => ({
    path: entry.path,
    size: entry.size,
    kind,
    isGiven: !entry.source.role,
  }));
  return { level, choices, notes };
}

export type Checked = { level: Level } | { error: InputError } | { remark: string };

/** Every level among the sources in turn. One that cannot be read costs only itself. */
export async function* eachLevel(request: OpenRequest): AsyncGenerator<Checked> {
  const listing = await list(request);
  const { failures, choices } = listing;
  const hasCompiled = choices.some(({ entry, kind }) => entry.isBulk && kind.startsWith('level'));
  const hasOthers = choices.some(({ kind }) => kind !== 'mesh');
  const isSkipped = ({ entry, kind }: Choice) =>
    entry.isBulk && (kind === 'mesh' ? hasOthers : kind === 'map' && hasCompiled);
  const wanted = request.choice ? await candidatesOf(request, listing) : choices.filter((choice) => !isSkipped(choice));
  if (wanted.length === 0)
    throw (
      failures[0]?.error ??
      new InputError(request.sources[0].path, 1, 'expected a collision file, a .map or a render model, found none')
    );
  for (const failure of failures) {
    yield failure.isHarmless || failure.source.inFolder ? { remark: failure.error.message } : { error: failure.error };
  }
  const uncompiled = request.choice ? [] : choices.filter((choice) => choice.kind === 'map' && isSkipped(choice));
  if (uncompiled.length > 0) {
    yield {
      remark: `${uncompiled[0].entry.path}:1: not checked, as it has no .cm${uncompiled.length > 1 ? `, and nor are ${uncompiled.length - 1} more` : ''}. Name such a map to have it built.`,
    };
  }
  const required = pickedAmong(listing.fresh);
  for (const choice of wanted) {
    try {
      yield { level: await read(choice, listing, request, required) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      yield { error };
    }
  }
}
