/** Copies of the files that the user has dropped. They are kept in this browser alone, so that a reload opens them again. */
import { del, get, set, update } from 'idb-keyval';
import type { Source } from '../../files/source.ts';
import type { Origin } from '../state/view-state.ts';

/** An entry of the list, which is kept apart from the files so that it can be read without them. */
export interface Recent {
  origin: Origin;
}

const LIST = 'cm-viewer recent files';
const MOST_RECENT = 8;
const MOST_BYTES = 128 * 2 ** 20;

const nameOf = ({ files, entry }: Origin): string => JSON.stringify([files[0], entry]);
const keyOf = (origin: Origin): string => `${LIST} ${nameOf(origin)}`;

export const listRecent = async (): Promise<Recent[]> => (await get<Recent[]>(LIST).catch(() => [])) ?? [];

/** A level replaces its earlier versions. One that is too large is not kept. */
export async function keepRecent(origin: Origin, sources: Source[]): Promise<void> {
  if (sources.reduce((sum, { blob }) => sum + blob.size, 0) > MOST_BYTES) return;
  // A File only points at the disk, and cannot be read once that has changed.
  const copies: Source[] = [];
  for (const { path, inFolder, blob } of sources)
    copies.push({ path, inFolder, blob: new Blob([await (blob as Blob).arrayBuffer()]) });
  await set(keyOf(origin), { origin, sources: copies });
  let dropped: Recent[] = [];
  await update<Recent[]>(LIST, (list = []) => {
    const all = [{ origin }, ...list.filter((other) => nameOf(other.origin) !== nameOf(origin))];
    dropped = all.splice(MOST_RECENT);
    return all;
  });
  for (const other of dropped) await del(keyOf(other.origin));
}

/** The kept files, if they are the very ones that a link names. */
export async function recentFiles(link: Origin): Promise<Source[] | undefined> {
  const kept = await get<{ origin: Origin; sources: Source[] }>(keyOf(link)).catch(() => undefined);
  return kept?.origin.hash === link.hash && `${kept.origin.files}` === `${link.files}` ? kept.sources : undefined;
}

export async function forgetRecent(): Promise<void> {
  for (const { origin } of await listRecent()) await del(keyOf(origin));
  await del(LIST);
}
