/** Small files travel inside a link: raw deflate, then base64url. */

import { readSource, type Source } from '../../files/source.ts';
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
    const stream = new Blob([await readSource(source)]).stream().pipeThrough(new CompressionStream('deflate-raw'));
    const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
    if (bytes.length > MOST_CHARACTERS) return [];
    data.push(
      btoa(String.fromCharCode(...bytes))
        .replaceAll('+', '-')
        .replaceAll('/', '_')
        .replaceAll('=', ''),
    );
  }
  return data.join('').length <= MOST_CHARACTERS ? data : [];
}

export async function extract(names: string[], data: string[]): Promise<Source[]> {
  const sources: Source[] = [];
  let size = 0;
  for (const [i, text] of data.entries()) {
    const path = names[i] ?? 'linked.cm';
    const chunks: Uint8Array<ArrayBuffer>[] = [];
    const sink = new WritableStream<Uint8Array<ArrayBuffer>>({
      write(chunk) {
        size += chunk.length;
        if (size > MOST_INFLATED_BYTES) throw new RangeError();
        chunks.push(chunk);
      },
    });
    try {
      const bytes = Uint8Array.from(atob(text.replaceAll('-', '+').replaceAll('_', '/')), (c) => c.charCodeAt(0));
      // Fed in small pieces, since each piece is inflated whole before the cap can act.
      const pieces = new ReadableStream<BufferSource>({
        start(controller) {
          for (let at = 0; at < bytes.length; at += 1024) controller.enqueue(bytes.subarray(at, at + 1024));
          controller.close();
        },
      });
      await pieces.pipeThrough(new DecompressionStream('deflate-raw')).pipeTo(sink);
    } catch {
      const found =
        size > MOST_INFLATED_BYTES
          ? 'one that inflates past the limit of 4 MiB'
          : 'it damaged: the link may have been cut short';
      throw new InputError(path, 1, `expected a small file inside the link, found ${found}`);
    }
    sources.push({ path, blob: new Blob(chunks) });
  }
  return sources;
}
