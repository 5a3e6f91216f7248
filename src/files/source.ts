import { InputError, messageOf } from '../formats/input-error.ts';
import { checkSize } from '../formats/text.ts';

/** A file as the user gave it. */
export interface Source {
  path: string;
  /** Its bytes, or where the command line's server has them. */
  blob: Blob | { url: string; size: number };
  /** It came with a folder, and was not picked by itself. */
  inFolder?: boolean;
}

export async function readSource({ path, blob }: Source, start = 0, end = blob.size): Promise<Uint8Array<ArrayBuffer>> {
  checkSize(path, end - start);
  if (end <= start) return new Uint8Array();
  try {
    if (!('url' in blob)) return new Uint8Array(await blob.slice(start, end).arrayBuffer());
    const response = await fetch(blob.url, { headers: { range: `bytes=${start}-${end - 1}` } });
    if (!response.ok) throw new Error(`status ${response.status}`);
    return new Uint8Array(await response.arrayBuffer());
  } catch (error) {
    throw new InputError(path, 1, `expected a readable file, found one that has changed or gone (${messageOf(error)})`);
  }
}
