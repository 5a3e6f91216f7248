/**
 * Keeps copies of the files that a level was loaded from. A save overwrites the originals, and the version before
 * must still load again when the game or the skill changes.
 */
import { batchOf, type Catalog } from '../files/catalog.ts';
import type { Entry } from '../files/entries.ts';
import { locationOf, type Source } from '../files/source.ts';
import type { Level } from '../level/level.ts';
import type { LoadCache } from './load-cache.ts';

/** Call it before the load. It returns a function from the loaded level to its copies, as loose files. */
export function keepCopies(catalog: Catalog, cache: LoadCache): (level: Level) => Source[] {
  const read = new Map<Entry, Uint8Array>();
  // Props are many, and the game's own archives do not change.
  const isWorthKeeping = ({ kind, source, location }: Entry) =>
    kind !== 'mesh' && !(source.role && location !== locationOf(source) && kind !== 'map' && kind !== 'collision');
  const byPath = new Map(catalog.entries.filter(isWorthKeeping).map((entry) => [entry.path, entry]));
  for (const entry of byPath.values()) {
    const original = entry.read;
    entry.read = async () => read.set(entry, await original()).get(entry) as Uint8Array;
  }
  return (level) => {
    const props = new Set(level.modelOrigins.slice(level.ownModels).map(({ path }) => path));
    const copies = level.filesInUse.flatMap(({ path, digest }, i): Source[] => {
      const entry = i > 0 && props.has(path) ? undefined : byPath.get(path);
      if (!entry) return [];
      const [key, bytes] = [`copy ${digest}`, read.get(entry)];
      const blob = cache.get<Blob>(key) ?? (bytes && cache.set(key, new Blob([bytes as BlobPart])));
      const { source, location, isBulk } = entry;
      return blob
        ? [{ ...source, path, location, blob, version: key, ...(isBulk && { inFolder: true, folder: batchOf(entry) }) }]
        : [];
    });
    read.clear();
    return copies;
  };
}
