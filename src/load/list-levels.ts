/** Lists the files that can be opened, each with the files that belong to it. This is the one place that pairs them. */
import { batchOf, type Catalog } from '../files/catalog.ts';
import type { Entry } from '../files/entries.ts';
import { type FileSystem, fileSystemFor } from '../files/file-system.ts';
import { binaryCacheOf, isBinaryCache, isHullPath } from '../files/hull-paths.ts';
import { readSource } from '../files/source.ts';
import { FILE_KINDS, isPrefab, startsAsHull } from '../formats/file-kinds.ts';
import { baseName, stemOf } from '../formats/names.ts';
import { groupBy } from '../model/group-by.ts';

/** The kind that is likeliest to be meant comes first. */
export const LEVEL_KINDS = ['level', 'level without map', 'map', 'hull', 'mesh'] as const;
export type LevelKind = (typeof LEVEL_KINDS)[number];

/** The files of one level. Its props and declarations are sought in `system` while it loads. */
export interface LevelSpec {
  kind: LevelKind;
  system: FileSystem;
  /** The file that gives the geometry. A .map or a render model is built. */
  main: Entry;
  map?: Entry;
  /** The collision file. Where the .map is built, it still tells of materials that nothing declares. */
  compiled?: Entry;
  proc?: Entry;
  /** RBDOOM's additions to the map. */
  extraEntities?: Entry;
  binaryCache?: Entry;
}

const EXTRA_ENTITIES = '_extra_ents.map';

/** The endings of the files that belong to a .map, in place of its own. */
export const MAP_COMPANIONS = ['.proc', EXTRA_ENTITIES];

export function specOf(catalog: Catalog, kind: LevelKind, main: Entry, map?: Entry, compiled?: Entry): LevelSpec {
  const system = fileSystemFor(catalog, main);
  const [proc, extraEntities] = MAP_COMPANIONS.map((ending) => map && system.companion(map, ending));
  return { kind, system, main, map, compiled, proc, extraEntities, binaryCache: binaryCacheOf(system, main) };
}

/** The same level, built from its .map. */
export const asBuild = (spec: LevelSpec): LevelSpec =>
  spec.map ? specOf(spec.system.catalog, 'map', spec.map, spec.map, spec.compiled) : spec;

/**
 * Whether a file in a folder is a prefab or an editor's backup. Only its path inside the game's folder can tell, and
 * only as far as that lies inside the folder that the user gave.
 */
function isByProduct(catalog: Catalog, entry: Entry): boolean {
  const inBatch = entry.key.slice(batchOf(entry).length);
  const path = inBatch.slice(-(catalog.gamePathOf(entry) ?? inBatch).length);
  return entry.isBulk && (isPrefab(path) || /(^|[/_])autosave\d*\.\w+$|(^|\/)snapshots\//.test(path));
}

/** Whether the game would use another file in its place. What was only found nearby does not hide what was given. */
export function isHidden(catalog: Catalog, entry: Entry): boolean {
  if (!entry.isBulk) return false;
  const system = fileSystemFor(catalog, entry);
  return system.hiding(entry).some(({ source }) => source.role !== 'found' || entry.source.role);
}

/** Reading a file's first line is worth it only where a .map could otherwise be taken for its own. */
async function looksLikeHull(catalog: Catalog, entry: Entry): Promise<boolean> {
  if (isHullPath(catalog.gamePathOf(entry))) return true;
  if (entry.isBulk || !catalog.picked.some(({ kind }) => kind === 'map')) return false;
  return startsAsHull(await readSource(entry.source, 0, Math.min(4096, entry.size)).catch(() => new Uint8Array()));
}

/** Returns a function from a collision file to its .map. */
function mapFinder(catalog: Catalog, openable: Entry[]): (compiled: Entry) => Entry | undefined {
  const [collisions, maps] = ['collision', 'map'].map((kind) =>
    openable.filter((entry) => entry.kind === kind && catalog.isRequired(entry) && !isPrefab(entry.key)),
  );
  const byName = groupBy(
    openable.filter(({ kind, key }) => kind === 'map' && !isPrefab(key)),
    ({ key }) => baseName(stemOf(key)),
  );
  return (compiled) => {
    // One .cm and one .map that come by themselves are a pair, whatever their names.
    if (collisions.length === 1 && collisions[0] === compiled && maps.length === 1) return maps[0];
    const system = fileSystemFor(catalog, compiled);
    const beside = system.companion(compiled, '.entities') ?? system.companion(compiled, '.map');
    if (beside || catalog.gamePathOf(compiled)) return beside;
    // In a heap of files that is no game folder, a .map may lie in another folder than its .cm.
    return byName
      .get(baseName(stemOf(compiled.key)))
      ?.findLast(({ key }) => catalog.at(`${stemOf(key)}.cm`).length === 0);
  };
}

/** The levels among some entries, the likeliest first. Backups and prefabs count only where there is nothing else. */
export async function listLevels(catalog: Catalog, entries: Entry[]): Promise<LevelSpec[]> {
  const all = entries.filter(
    (entry) =>
      FILE_KINDS[entry.kind].canOpen &&
      !entry.key.endsWith(EXTRA_ENTITIES) &&
      !isHidden(catalog, entry) &&
      !(entry.isBulk && isBinaryCache(fileSystemFor(catalog, entry), entry)),
  );
  const usual = all.filter((entry) => !isByProduct(catalog, entry));
  const openable = usual.length > 0 ? usual : all;
  const mapOf = mapFinder(catalog, openable);
  const specs: LevelSpec[] = [];
  for (const entry of openable.filter(({ kind }) => kind === 'collision')) {
    const isHull = await looksLikeHull(catalog, entry);
    const map = isHull ? undefined : mapOf(entry);
    specs.push(specOf(catalog, isHull ? 'hull' : map ? 'level' : 'level without map', entry, map, entry));
  }
  const paired = new Set(specs.map(({ map }) => map));
  for (const entry of openable) {
    if (entry.kind === 'mesh') specs.push(specOf(catalog, 'mesh', entry));
    else if (entry.kind === 'map' && !paired.has(entry)) specs.push(specOf(catalog, 'map', entry, entry));
  }
  return specs.sort((a, b) => LEVEL_KINDS.indexOf(a.kind) - LEVEL_KINDS.indexOf(b.kind));
}
