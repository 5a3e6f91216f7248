/** Decides which of the files is the level, for the page, every command and the library. It loads nothing. */

import type { Catalog } from '../files/catalog.ts';
import type { Entry } from '../files/entries.ts';
import { fileSystemFor } from '../files/file-system.ts';
import { FILE_KINDS } from '../formats/file-kinds.ts';
import { InputError } from '../formats/input-error.ts';
import { baseName, canonicalPath, samePath, stemOf } from '../formats/names.ts';
import { isVersionOf } from '../level/level.ts';
import type { Remark } from '../model/remark.ts';
import { asBuild, isHidden, type LevelSpec, listLevels, specOf } from './list-levels.ts';

export interface Selection {
  /** The file to open: its whole path, or the end of it. A .map is built, whether or not it has a .cm. */
  entry?: string;
  /** The level that is open, and the models that its entities name. New files may only add to it. */
  open?: { path: string; propPaths: string[] };
  /** The .map for a collision file that has none of its own name, as another version of the open file may not. */
  spareMap?: { path: string; for: string };
}

/** The file that an entry's name stands for. The user's own files come before the game's. */
function findEntry(catalog: Catalog, levels: LevelSpec[], name: string): Entry {
  const openable = catalog.entries.filter(({ kind }) => FILE_KINDS[kind].canOpen);
  const exact = openable.findLast(({ path }) => samePath(path, name));
  if (exact) return exact;
  const ending = canonicalPath(`/${name}`);
  const matches = [
    ...levels.map(({ main }) => main),
    ...openable.filter(({ source }) => !source.role),
    ...openable,
  ].filter((entry) => canonicalPath(`/${entry.path}`).endsWith(ending) && !isHidden(catalog, entry));
  // Where a mod and its base both have the path, the mod's copy is meant.
  const hidesOthers = (entry: Entry) =>
    fileSystemFor(catalog, entry)
      .hiddenBy(entry)
      .some((other) => matches.includes(other));
  if (matches.length > 0) return matches.find(hidesOthers) ?? matches[0];
  const names = levels.slice(0, 8).map(({ main }) => main.path);
  const file = catalog.entries.find((entry) => catalog.isFresh(entry))?.source.path ?? name;
  throw new InputError(file, 1, `expected to find ${name}, found ${names.join(', ') || 'no collision file'}`);
}

async function levelNamed(catalog: Catalog, levels: LevelSpec[], name: string): Promise<LevelSpec> {
  // A map that is being edited goes by either name, since its .cm may come and go.
  const followed = levels.find(({ map }) => map?.source.isFollowed && isVersionOf(map.path, name));
  if (followed) return followed;
  const entry = findEntry(catalog, levels, name);
  const listed = levels.find(({ main }) => main === entry) ?? levels.find(({ map }) => map === entry);
  if (entry.kind === 'map') return listed ? asBuild(listed) : specOf(catalog, 'map', entry, entry);
  return (
    listed ?? (await listLevels(catalog, [entry]))[0] ?? specOf(catalog, 'level without map', entry, undefined, entry)
  );
}

/** The levels that the new files bring, unless all that they do is add to the open one. */
async function levelsBrought(catalog: Catalog, levels: LevelSpec[], open: Selection['open']): Promise<LevelSpec[]> {
  const brought = levels.filter(({ main, map }) => catalog.isFresh(main) || (map && catalog.isRequired(map)));
  if (!open) return brought;
  const props = new Set(open.propPaths.map((path) => baseName(stemOf(path))));
  const addsToOpen = ({ main, kind, map }: LevelSpec) =>
    (main.isBulk && (kind === 'hull' || kind === 'mesh')) ||
    (!map && props.has(baseName(stemOf(main.key)))) ||
    (!catalog.isFresh(main) && map?.path === open.path);
  const isStillThere = catalog.entries.some(({ path }) => samePath(path, open.path));
  if (isStillThere && brought.every(addsToOpen)) return [await levelNamed(catalog, levels, open.path)];
  // A folder that is dropped again opens on the level that the user was looking at.
  const isOpen = ({ main }: LevelSpec) => Number(isVersionOf(main.path, open.path));
  return brought.sort((a, b) => isOpen(b) - isOpen(a));
}

/** The levels that are meant, the likeliest first. The page takes the first, and `check` takes them all. */
export async function selectLevels(catalog: Catalog, { entry, open, spareMap }: Selection = {}): Promise<LevelSpec[]> {
  const levels = await listLevels(catalog, catalog.given);
  const selected = entry ? [await levelNamed(catalog, levels, entry)] : await levelsBrought(catalog, levels, open);
  const spare = spareMap && catalog.entries.find(({ path }) => path === spareMap.path);
  return selected.map((spec) =>
    spare && spec.kind === 'level without map' && spec.main.path === spareMap.for
      ? specOf(catalog, 'level', spec.main, spare, spec.main)
      : spec,
  );
}

/**
 * The one level that a command means. A program must not get a guess, so two that are equally likely are an error.
 * With `prefersLevels`, the hulls beside a whole level do not count.
 */
export function soleLevel(specs: LevelSpec[], file: string, prefersLevels: boolean): LevelSpec {
  const picked = specs.filter(({ main }) => !main.isBulk);
  const hasMap = picked.some(({ map }) => map);
  const ofKind = (start: string) => specs.filter(({ kind }) => kind.startsWith(start));
  const tiers = [
    picked.filter(({ kind }) => !hasMap || kind === picked[0].kind),
    ...(prefersLevels ? [ofKind('level'), ofKind('map')] : []),
    specs.filter(({ main }) => main.kind === 'collision'),
    ofKind('map'),
    specs,
  ];
  const likeliest = tiers.find(({ length }) => length > 0) ?? [];
  if (likeliest.length === 1) return likeliest[0];
  if (likeliest.length === 0) throw new InputError(file, 1, 'expected a collision model, found none: name the .cm');
  const names = likeliest.map(
    ({ main: { path } }) =>
      `\n  ${(path.startsWith(file) ? path.slice(file.length) : path).replace(/^[/\\]/, '') || path}`,
  );
  throw new InputError(
    file,
    1,
    `expected one collision file, found ${names.length}; choose with --entry:${names.join('')}`,
  );
}

/**
 * What `check` goes through. A folder's render models count only where it has nothing else, and its maps are built
 * only where none of them is compiled, since that would take long.
 */
export function levelsToCheck(specs: LevelSpec[]): { levels: LevelSpec[]; remarks: Remark[] } {
  const hasCompiled = specs.some(({ main, kind }) => main.isBulk && kind.startsWith('level'));
  const hasOthers = specs.some(({ kind }) => kind !== 'mesh');
  const isSkipped = ({ main, kind }: LevelSpec) =>
    main.isBulk && (kind === 'mesh' ? hasOthers : kind === 'map' && hasCompiled);
  const message = 'not checked, as it has no .cm. Name it to have it built and checked.';
  return {
    levels: specs.filter((spec) => !isSkipped(spec)),
    remarks: specs
      .filter((spec) => spec.kind === 'map' && isSkipped(spec))
      .map(({ main }) => ({ file: main.path, line: 1, message })),
  };
}
