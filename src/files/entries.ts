/** Loose files, folders and archives as one flat list of the files that matter. */
import { type FileKind, kindByContent, kindByName, strangerError } from '../formats/file-kinds.ts';
import { InputError } from '../formats/input-error.ts';
import { baseName, canonicalPath, stemOf } from '../formats/names.ts';
import { readSource, type Source } from './source.ts';

export interface Entry {
  /** With its archive's name in front. */
  path: string;
  /** The path inside its archive or folder, canonical and without the extension. */
  stem: string;
  kind: Exclude<FileKind, 'archive'>;
  size: number;
  source: Source;
  /** It came in an archive or a folder. */
  isBulk: boolean;
  read(): Promise<Uint8Array>;
}

async function entriesOf(source: Source): Promise<Entry[]> {
  const { path, blob, inFolder = false } = source;
  const readHead = () => readSource(source, 0, Math.min(4096, blob.size));
  const kind = kindByName(path) ?? kindByContent(await readHead());
  if (!kind) throw strangerError(path, await readHead());
  if (kind !== 'archive') {
    return [
      { path, stem: stemOf(path), kind, size: blob.size, source, isBulk: inFolder, read: () => readSource(source) },
    ];
  }
  const { listArchive } = await import('../formats/pk4.ts');
  return (await listArchive(path, blob.size, (start, end) => readSource(source, start, end))).flatMap(
    ({ path: inner, size, read }) => {
      const kind = kindByName(inner);
      if (!kind || kind === 'archive' || inner.startsWith('__MACOSX/')) return [];
      return [{ path: `${path}/${inner}`, stem: stemOf(inner), kind, size, source, isBulk: true, read }];
    },
  );
}

/** `warn` is told of each source that cannot be used, and may throw. */
export async function listEntries(sources: Source[], warn: (error: InputError, source: Source) => void) {
  const entries: Entry[] = [];
  for (const source of sources) {
    try {
      for (const entry of await entriesOf(source)) entries.push(entry);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warn(error, source);
    }
  }
  return entries;
}

/** Whether a file's path ends in a game path such as models/props/crate. A loose file has only its name to go by. */
export function standsFor(entry: Entry, gamePath: string): boolean {
  const stem = stemOf(gamePath);
  if (`/${entry.stem}`.endsWith(`/${stem}`)) return true;
  return !entry.isBulk && !isUnderModels(entry) && baseName(entry.stem) === baseName(stem);
}

export const isUnderModels = (entry: Entry): boolean => /(^|\/)models\//.test(entry.stem);

export const samePath = (a: string, b: string): boolean => canonicalPath(a) === canonicalPath(b);

/** The .map of the same name: the one beside it, unless the user has since given an archive's map a newer one. */
export function mapBeside(main: Entry, entries: Entry[]): Entry | undefined {
  const maps = entries.filter((entry) => entry.kind === 'map' && baseName(entry.stem) === baseName(main.stem));
  const isNewer = (map: Entry) => main.isBulk && !map.isBulk && entries.indexOf(map) > entries.indexOf(main);
  return maps.findLast((map) => stemOf(map.path) === stemOf(main.path) || isNewer(map)) ?? maps.at(-1);
}
