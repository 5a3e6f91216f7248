/** Loose files, folders and archives as one flat list of the files that matter. */
import { type FileKind, kindByContent, kindByName, strangerError } from '../formats/file-kinds.ts';
import { InputError } from '../formats/input-error.ts';
import { baseName, canonicalPath } from '../formats/names.ts';
import type { ArchiveEntry } from '../formats/pk4.ts';
import { locationOf, readSource, type Source } from './source.ts';

export interface Entry {
  /** With its archive's name in front. */
  path: string;
  location: string;
  /** The location in the form in which paths are compared. */
  key: string;
  kind: Exclude<FileKind, 'archive'>;
  size: number;
  source: Source;
  /** It came in an archive or a folder. */
  isBulk: boolean;
  read(): Promise<Uint8Array>;
}

/** A source that cannot be used. It is harmless if it never held anything. */
export interface Failure {
  error: InputError;
  source: Source;
  isHarmless: boolean;
}

/** Of archives, by location. A game's are large, and the same at every save of a map. */
const directories = new Map<string, { version: string; entries: ArchiveEntry[] }>();

async function directoryOf(source: Source): Promise<ArchiveEntry[]> {
  const { path, blob, version } = source;
  const known = directories.get(locationOf(source));
  if (known && known.version === version) return known.entries;
  const { listArchive } = await import('../formats/pk4.ts');
  const entries = await listArchive(path, blob.size, (start, end) => readSource(source, start, end), kindByName);
  if (version !== undefined) directories.set(locationOf(source), { version, entries });
  return entries;
}

/** What macOS leaves beside each file on other systems' disks. */
const isAppleDouble = (path: string): boolean => baseName(path).startsWith('._');

async function entriesOf(source: Source, pass: (path: string, found: string) => void): Promise<Entry[]> {
  const { path, blob, inFolder = false } = source;
  const entry = (inner: string, kind: Entry['kind'], size: number, read: Entry['read']): Entry[] => {
    const location = locationOf(source) + inner;
    if (!isAppleDouble(location)) {
      return [
        {
          path: path + inner,
          location,
          key: canonicalPath(location),
          kind,
          size,
          source,
          isBulk: inFolder || inner !== '',
          read,
        },
      ];
    }
    if (!location.includes('__MACOSX/')) pass(path + inner, "macOS's notes on another file");
    return [];
  };
  const readHead = () => readSource(source, 0, Math.min(4096, blob.size));
  const kind = isAppleDouble(path) ? 'marker' : (kindByName(path) ?? kindByContent(await readHead()));
  if (!kind) throw strangerError(path, await readHead());
  if (kind !== 'archive') return entry('', kind, blob.size, () => readSource(source));
  // The shortest zip is the record that ends its directory.
  if (blob.size === 0 || blob.size === 22) {
    pass(path, 'an empty archive');
    return [];
  }
  return (await directoryOf(source)).flatMap(({ path: inner, size, read }) => {
    const kind = kindByName(inner);
    return kind && kind !== 'archive' ? entry(`/${inner.replace(/^(\.?\/)+/, '')}`, kind, size, read) : [];
  });
}

export async function listEntries(sources: Source[]): Promise<{ entries: Entry[]; failures: Failure[] }> {
  const [lists, failures] = [[] as Entry[][], [] as Failure[]];
  for (const source of sources) {
    const pass = (path: string, found: string) =>
      failures.push({
        source,
        isHarmless: true,
        error: new InputError(path, 1, `expected a game's file, found ${found}`),
      });
    try {
      lists.push(await entriesOf(source, pass));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      failures.push({ error, source, isHarmless: false });
    }
  }
  return { entries: lists.flat(), failures };
}
