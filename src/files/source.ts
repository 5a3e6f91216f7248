import { InputError, messageOf } from '../formats/input-error.ts';
import { checkSize } from '../formats/text.ts';
import { isStockFolder } from './game-tree.ts';

/** The part of a Blob's interface that reading a file needs. */
export interface Bytes {
  size: number;
  slice(start: number, end: number): { arrayBuffer(): Promise<ArrayBuffer> };
}

export interface SourceFacts {
  /** The name that the user knows it by, in messages and links. */
  path: string;
  /** Where it lies among the other files, if `path` does not tell. */
  location?: string;
  /** It came with a folder, and was not picked by itself. */
  inFolder?: boolean;
  /** The location of the folder that it came with. */
  folder?: string;
  /** It only serves the user's own files: as part of a base that they named, or of a game tree found around them. */
  role?: 'base' | 'found';
  /** A .map that is being edited. It is built as soon as its .cm no longer agrees with it. */
  isFollowed?: boolean;
  /** For as long as this stays the same, so do its bytes. Without it, nothing that was read from it is trusted again. */
  version?: string;
}

/** A file as the user gave it. */
export interface Source extends SourceFacts {
  /** It is part of one of the viewer's own examples. */
  isFixture?: boolean;
  /** Its bytes, or where the command line's server has them. */
  blob: Bytes | { url: string; size: number };
}

/** One row of the list that the command line's server gives the page. */
export interface ServedFile extends SourceFacts {
  /** Relative to the page. */
  url: string;
  size: number;
}

export const isFromServer = ({ blob }: Source): boolean => 'url' in blob;

export const locationOf = ({ location, path }: SourceFacts): string => (location ?? path).replaceAll('\\', '/');

/** The earlier files that stay when a new folder or archive starts afresh: those of the game's own folder. */
export function gameFoldersAmong(earlier: Source[], fresh: Source[]): Source[] {
  const topFolder = ({ path }: Source) => `${path.split('/')[0].toLowerCase()}/`;
  const replaced = new Set(fresh.map(topFolder));
  return earlier.filter(
    (source) =>
      source.role === 'base' ||
      (source.inFolder && isStockFolder(topFolder(source)) && !replaced.has(topFolder(source))),
  );
}

async function fetchPart(url: string, start: number, end: number): Promise<ArrayBuffer> {
  const response = await fetch(url, { headers: { range: `bytes=${start}-${end - 1}` } });
  if (!response.ok) throw new Error(`status ${response.status}`);
  return response.arrayBuffer();
}

export async function readSource({ path, blob }: Source, start = 0, end = blob.size): Promise<Uint8Array<ArrayBuffer>> {
  checkSize(path, end - start);
  if (end <= start) return new Uint8Array();
  try {
    if ('url' in blob) return new Uint8Array(await fetchPart(blob.url, start, end));
    // To slice a file is a call to the browser's own process, which takes longer than to read a prop.
    const part = end - start === blob.size && blob instanceof Blob ? blob : blob.slice(start, end);
    return new Uint8Array(await part.arrayBuffer());
  } catch (error) {
    throw new InputError(path, 1, `expected a readable file, found one that has changed or gone (${messageOf(error)})`);
  }
}
