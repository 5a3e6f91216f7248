/** Gets the files that a link names. */
import { stemOf } from '../../formats/names.ts';
import type { OpenRequest } from '../../load/open-level.ts';
import type { Attempt } from '../open/loader.ts';
import type { ViewState } from '../state/view-state.ts';
import { extract } from './embed.ts';
import { fixtureFiles } from './fixtures.ts';
import { servedSources } from './server.ts';

/** Null if they are the user's own, and have to be dropped. `known` are files that were open before under this link. */
export async function fetchFiles(
  attempt: Attempt,
  view: ViewState,
  known?: OpenRequest,
): Promise<{ request: OpenRequest; isServed?: boolean } | null> {
  const choice = view.entry ?? undefined;
  if (view.fixture) {
    const paths = fixtureFiles(view.fixture);
    const sources = await attempt.download(paths.map((path) => `fixtures/${path}`));
    return {
      request: { sources: sources.map((source, i) => ({ ...source, path: paths[i] })), choice: choice ?? paths[0] },
    };
  }
  if (view.urls.length > 0) return { request: { sources: await attempt.download(view.urls), choice } };
  if (known) return { request: known };
  const [first] = view.files;
  const served = await attempt.wait(servedSources());
  if (first === undefined || served.some(({ path }) => path === first)) {
    // A .map that is being followed was built because its .cm was stale, which it may no longer be.
    const isFollowed = served.some((source) => source.isFollowed && stemOf(source.path) === stemOf(first ?? ''));
    return { request: { sources: served, choice: isFollowed ? undefined : (choice ?? first) }, isServed: true };
  }
  if (view.data.length === 0) return null;
  return { request: { sources: await attempt.wait(extract(view.files, view.data)), choice: choice ?? first } };
}
