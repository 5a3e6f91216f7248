/** All the entries at hand, indexed once so that each lookup is quick however many there are. */
import { baseName, canonicalPath, folderOf, stemOf } from '../formats/names.ts';
import { groupBy } from '../model/group-by.ts';
import type { Entry } from './entries.ts';
import { folderOfRoot, splitAtGamePath } from './game-tree.ts';
import { locationOf } from './source.ts';

/** What a file came with: its folder, or else its archive or itself. */
export const batchOf = ({ source }: Entry): string =>
  canonicalPath(source.folder ?? (source.inFolder ? `${locationOf(source).split('/')[0]}/` : locationOf(source)));

export class Catalog {
  readonly entries: Entry[];
  /** The user's own, as opposed to a base's or those found around them. */
  readonly given: Entry[];
  /** Those picked one by one, the newest first. */
  readonly picked: Entry[];
  private readonly byKey: Map<string, Entry[]>;
  private readonly pickedByName: Map<string, Entry[]>;
  private readonly byFolder: Map<string, Entry[]>;
  private readonly splits = new Map<Entry, ReturnType<typeof splitAtGamePath>>();

  constructor(entries: Entry[]) {
    this.entries = entries;
    this.given = entries.filter(({ source }) => !source.role);
    this.picked = this.given.filter(({ isBulk }) => !isBulk).reverse();
    // Of two copies in one archive the game finds the last.
    this.byKey = groupBy(entries.toReversed(), ({ key }) => key);
    this.pickedByName = groupBy(this.picked, ({ key }) => baseName(stemOf(key)));
    this.byFolder = groupBy(entries, (entry) => canonicalPath(this.folderOf(entry)));
  }

  /** The copies at a location, the winner first. */
  at(location: string): Entry[] {
    return this.byKey.get(canonicalPath(location)) ?? [];
  }

  /** The picked files whose name, less the extension, is that of a path. */
  pickedLike(path: string): Entry[] {
    return this.pickedByName.get(baseName(stemOf(path))) ?? [];
  }

  split(entry: Entry) {
    if (!this.splits.has(entry)) this.splits.set(entry, splitAtGamePath(entry.location, entry.kind));
    return this.splits.get(entry) ?? null;
  }

  /** The folder or archive that its game path starts from. */
  rootOf(entry: Entry): string {
    return this.split(entry)?.root ?? folderOf(entry.location);
  }

  folderOf(entry: Entry): string {
    return folderOfRoot(this.rootOf(entry));
  }

  /** All that belongs to a game folder, its archives included. */
  inFolder(folder: string): Entry[] {
    return this.byFolder.get(canonicalPath(folder)) ?? [];
  }
}
