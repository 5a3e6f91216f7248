/** Small files travel inside a link: raw deflate, then base64url. */

import { readSource, type Source } from '../../files/source.ts';
import { deflate, fromBase64, inflate, toBase64 } from '../../formats/deflate.ts';
import { InputError } from '../../formats/input-error.ts';

const MOST_EMBEDDED_BYTES = 256 * 1024;
/** Longer links do not survive being pasted into bug trackers. */
const MOST_CHARACTERS = 16_000;
/** A link is not to be trusted: a few kilobytes of it could inflate to gigabytes. */
const MOST_INFLATED_BYTES = 4 * 1024 * 1024;

/** One text for each source, or none if they are too large. */
export async function embed(sources: Source[]): Promise<string[]> {
  if (sources.reduce((sum, { blob }) => sum + blob.size, 0) > MOST_EMBEDDED_BYTES) return [];
  const data: string[] = [];
  for (const source of sources) {
    const bytes = await deflate(await readSource(source), 'deflate-raw');
    if (bytes.length > MOST_CHARACTERS) return [];
    data.push(toBase64(bytes).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', ''));
  }
  return data.join('').length <= MOST_CHARACTERS ? data : [];
}

export async function extract(names: string[], data: string[]): Promise<Source[]> {
  const sources: Source[] = [];
  let size = 0;
  for (const [i, text] of data.entries()) {
    const path = names[i] ?? 'linked.cm';
    const refuse = (found: string): never => {
      throw new InputError(path, 1, `expected a small file inside the link, found ${found}`);
    };
    const unpack = async () => inflate(fromBase64(text), 'deflate-raw', MOST_INFLATED_BYTES - size);
    const blob =
      (await unpack().catch(() => refuse('it damaged: the link may have been cut short'))) ??
      refuse('one that inflates past the limit of 4 MiB');
    size += blob.size;
    sources.push({ path, blob });
  }
  return sources;
}
