/** Lists loose files, folders and archives as one flat list of the files that matter. */
import { type FileKind, kindByContent, kindByName, strangerError } from '../formats/file-kinds.ts';
import { InputError } from '../formats/input-error.ts';
import { baseName, canonicalPath, extensionOf } from '../formats/names.ts';
import type { ArchiveEntry } from '../formats/pk4.ts';
import { MAX_FILE_BYTES } from '../model/limits.ts';
import { locationOf, readSource, type Source } from './source.ts';

/** One file that we can read, loose or inside an archive. */
export interface Entry {
  /** The name that the user knows it by, with its archive's name in front. */
  path: string;
  location: string;
  /** The location in the form in which paths are compared. */
  key: string;
  kind: FileKind;
  size: number;
  source: Source;
  /** It came in an archive or a folder, and was not picked by itself. */
  isBulk: boolean;
  read(): Promise<Uint8Array>;
}

/** A source that cannot be used. It is harmless if it never held anything. */
export interface Failure {
  error: InputError;
  source: Source;
  isHarmless: boolean;
}

interface Directory {
  files: ArchiveEntry[];
  /** The errors of the archives inside it that were not opened. */
  unopened: InputError[];
}

/** The directories of archives, by location. A game's archives are large, and the same at every save of a map. */
const directories = new Map<string, { version: string; directory: Directory }>();

/** A mod is often downloaded as a .zip around its .pk4 files. Those are unzipped into memory, up to a file's limit. */
async function readDirectory(source: Source): Promise<Directory> {
  const { listArchive } = await import('../formats/pk4.ts');
  const all = await listArchive(
    source.path,
    source.blob.size,
    (start, end) => readSource(source, start, end),
    kindByName,
  );
  const directory: Directory = { files: all.filter(({ path }) => kindByName(path) !== 'archive'), unopened: [] };
  let room = source.inFolder || extensionOf(source.path) === 'pk4' ? 0 : MAX_FILE_BYTES;
  for (const { path, size, read } of all.filter((one) => extensionOf(one.path) === 'pk4' && !isAppleDouble(one.path))) {
    const name = `${source.path}/${path}`;
    try {
      if (size > room)
        throw new InputError(name, 1, 'expected a .pk4 by itself, found it inside another archive. Unpack that first');
      room -= size;
      const bytes = await read();
      const inner = await listArchive(name, bytes.length, async (start, end) => bytes.slice(start, end), kindByName);
      for (const file of inner) directory.files.push({ ...file, path: `${path}/${file.path}` });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      directory.unopened.push(error);
    }
  }
  return directory;
}

async function directoryOf(source: Source): Promise<Directory> {
  const { version } = source;
  const known = directories.get(locationOf(source));
  if (known && known.version === version) return known.directory;
  const directory = await readDirectory(source);
  if (version !== undefined) directories.set(locationOf(source), { version, directory });
  return directory;
}

/** Whether it is one of the files that macOS leaves beside each file on other systems' disks. */
const isAppleDouble = (path: string): boolean => baseName(path).startsWith('._');

/** The entry of a loose file, or with `inner`, of one inside an archive. */
export function entryOf(source: Source, kind: FileKind, inner?: ArchiveEntry): Entry {
  const tail = inner ? `/${inner.path.replace(/^(\.?\/)+/, '')}` : '';
  const location = locationOf(source) + tail;
  const { size, read } = inner ?? { size: source.blob.size, read: () => readSource(source) };
  const isBulk = Boolean(source.inFolder || inner);
  return { path: source.path + tail, location, key: canonicalPath(location), kind, size, source, isBulk, read };
}

async function entriesOf(source: Source, fail: (error: InputError, isHarmless: boolean) => void): Promise<Entry[]> {
  const { path, blob } = source;
  const readHead = () => readSource(source, 0, Math.min(4096, blob.size));
  const kind = isAppleDouble(path) ? 'marker' : (kindByName(path) ?? kindByContent(await readHead()));
  if (!kind) throw strangerError(path, await readHead());
  if (kind !== 'archive') return [entryOf(source, kind)];
  // The shortest zip is the record that ends its directory.
  if (blob.size === 0 || blob.size === 22) {
    fail(new InputError(path, 1, "expected a game's file, found an empty archive"), true);
    return [];
  }
  const { files, unopened } = await directoryOf(source);
  for (const error of unopened) fail(error, true);
  return files.flatMap((file) => {
    const innerKind = kindByName(file.path);
    return innerKind && innerKind !== 'archive' ? entryOf(source, innerKind, file) : [];
  });
}

export async function listEntries(sources: Source[]): Promise<{ entries: Entry[]; failures: Failure[] }> {
  const [entries, failures] = [[] as Entry[], [] as Failure[]];
  for (const source of sources) {
    const fail = (error: InputError, isHarmless: boolean) => failures.push({ error, source, isHarmless });
    try {
      for (const entry of await entriesOf(source, fail)) {
        if (!isAppleDouble(entry.location)) entries.push(entry);
        else if (!entry.location.includes('__MACOSX/'))
          fail(new InputError(entry.path, 1, "expected a game's file, found macOS's notes on another file"), true);
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      fail(error, false);
    }
  }
  return { entries, failures };
}
