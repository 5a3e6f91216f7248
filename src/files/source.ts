import { InputError, messageOf } from '../formats/input-error.ts';
import { checkSize } from '../formats/text.ts';

/** As much of a Blob as is needed. */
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
  /** When it was last written. With the size, this tells whether what was read from it still holds. */
  modified?: number;
}

/** A file as the user gave it. */
export interface Source extends SourceFacts {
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

const MOST_FETCHED_BYTES = 128 * 2 ** 20;
const fetched = { parts: new Map<string, Promise<ArrayBuffer>>(), bytes: 0 };

/** What the server has given stays good until the file is written again, so a save need not fetch every prop anew. */
function fetchPart(url: string, start: number, end: number, version: string | undefined): Promise<ArrayBuffer> {
  const key = `${url} ${start} ${end} ${version}`;
  const known = fetched.parts.get(key);
  if (known) return known;
  const part = fetch(url, { headers: { range: `bytes=${start}-${end - 1}` } }).then((response) => {
    if (!response.ok) throw new Error(`status ${response.status}`);
    return response.arrayBuffer();
  });
  fetched.bytes += end - start;
  if (fetched.bytes > MOST_FETCHED_BYTES) Object.assign(fetched, { parts: new Map(), bytes: 0 });
  if (version !== undefined) fetched.parts.set(key, part);
  part.catch(() => fetched.parts.delete(key));
  return part;
}

export async function readSource(
  { path, blob, modified }: Source,
  start = 0,
  end = blob.size,
): Promise<Uint8Array<ArrayBuffer>> {
  checkSize(path, end - start);
  if (end <= start) return new Uint8Array();
  try {
    if (!('url' in blob)) return new Uint8Array(await blob.slice(start, end).arrayBuffer());
    return new Uint8Array(
      (await fetchPart(blob.url, start, end, modified === undefined ? undefined : `${modified} ${blob.size}`)).slice(0),
    );
  } catch (error) {
    throw new InputError(path, 1, `expected a readable file, found one that has changed or gone (${messageOf(error)})`);
  }
}
