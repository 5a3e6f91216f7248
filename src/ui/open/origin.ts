/** How a link names the user's files, and what there is to say when others come in their place. */

import { listed } from '../../analysis/explain/wording.ts';
import { publicPath } from '../../analysis/report/private-paths.ts';
import type { Source } from '../../files/source.ts';
import { baseName, samePath } from '../../formats/names.ts';
import type { Level } from '../../level/level.ts';
import { embed } from '../sources/embed.ts';
import { NO_ORIGIN, type Origin, originOf, type ViewState } from '../state/view-state.ts';

const MOST_NAMED_FILES = 32;

export const originKey = (origin: Origin): string => JSON.stringify(originOf(origin));

/** Names the files, and packs them if they are small. The game's own files are neither named nor packed. */
export async function originOfFiles(level: Level, used: Source[], copies: Source[]): Promise<Origin> {
  const own = used.filter(({ role }, i) => i === 0 || !role);
  // A list that is not whole would mislead, so a level of many files is named by its own alone.
  const files = own.slice(0, own.length > MOST_NAMED_FILES ? 1 : undefined).map(({ path }) => path);
  const asLoaded = own.map((source) => copies.find(({ path }) => path === source.path) ?? source);
  const data = own.length === files.length && !own[0]?.role ? await embed(asLoaded).catch(() => []) : [];
  return { ...NO_ORIGIN, files, hash: level.hash, data, entry: files[0] === level.path ? null : level.path };
}

/** Whether a level is the one that a link waits for, or at least another version of it. */
export const isWantedBy = async (link: ViewState, path: string, hash: () => Promise<string>): Promise<boolean> =>
  samePath(baseName(link.entry ?? link.files[0] ?? ''), baseName(path)) || link.hash === (await hash());

/** What the receiver of a link has to drop: the one file, or the folder around the level. */
export function filesAskedFor({ files, entry }: Origin, isFolder = false): string {
  const [first = 'the level'] = files;
  if (!isFolder && files.length === 1 && first === baseName(first) && entry === null) return first;
  return `the folder that holds ${publicPath(entry?.startsWith(`${first}/`) ? first : (entry ?? first))}`;
}

/** For a link that is older than revisions, and so can only be judged by its hash and its list of files. */
export function remarksOnLink(link: ViewState, level: Level, { files }: Origin): string[] {
  const missing = link.files.slice(1).filter((name) => !files.some((path) => samePath(baseName(path), baseName(name))));
  return [
    link.hash !== null &&
      link.hash !== level.hash &&
      `${baseName(level.path)} is not the version that this link was made with, so answers may differ.`,
    missing.length > 0 &&
      `The link was also made with ${listed(missing)}. For the same answers, drop ${filesAskedFor(link)}.`,
  ].flatMap((remark) => remark || []);
}
