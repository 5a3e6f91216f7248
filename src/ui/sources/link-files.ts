/** Gets the files that a link names or holds. */
import type { Source } from '../../files/source.ts';
import type { Origin } from '../state/view-state.ts';
import { extract } from './embed.ts';
import { FileSet } from './file-set.ts';
import { fixtureFiles } from './fixtures.ts';

/** Null for a link that only names files of the user's own. */
export async function filesOfLink(
  { fixture, urls, files, data }: Origin,
  download: (addresses: string[]) => Promise<Source[]>,
): Promise<FileSet | null> {
  const remote = (sources: Source[]) => new FileSet(sources, sources, sources);
  if (fixture) {
    const paths = fixtureFiles(fixture);
    const packed: Record<string, string> | undefined = globalThis.packedFixtures;
    const sources = packed
      ? paths.map((path) => ({ blob: new Blob([Uint8Array.from(packed[path], (byte) => byte.charCodeAt(0))]) }))
      : await download(paths.map((path) => `fixtures/${path}`));
    return remote(sources.map((source, i) => ({ ...source, path: paths[i], isFixture: true })));
  }
  if (urls.length > 0) return remote(await download(urls));
  return data.length > 0 ? new FileSet(await extract(files, data)) : null;
}
