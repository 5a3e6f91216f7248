/** All the files at hand, indexed once so that each lookup is quick however many there are. */
import { isPrefab, kindByName, USABLE_FILES } from '../formats/file-kinds.ts';
import { InputError } from '../formats/input-error.ts';
import { baseName, canonicalPath, folderOf, stemOf } from '../formats/names.ts';
import { groupBy } from '../model/group-by.ts';
import { type Entry, type Failure, listEntries } from './entries.ts';
import { folderOfRoot, isArchiveRoot, isMission, isStockFolder, parentOf, splitAtGamePath } from './game-tree.ts';
import { locationOf, type Source } from './source.ts';

/** What a file came with: its folder, or else its archive or itself. */
export const batchOf = ({ source }: Pick<Entry, 'source'>): string =>
  canonicalPath(source.folder ?? (source.inFolder ? `${locationOf(source).split('/')[0]}/` : locationOf(source)));

/** Lists the files that have just come, after those that came before them. */
export async function openCatalog(sources: Source[], earlier: Source[] = []): Promise<Catalog> {
  const fresh = new Set(sources);
  const older = earlier.filter((source) => !fresh.has(source));
  const { entries, failures } = await listEntries([...older, ...sources]);
  return new Catalog(entries, failures, new Set(older));
}

export class Catalog {
  readonly entries: Entry[];
  readonly failures: Failure[];
  /** The user's own files, as opposed to those of a base or those found around them. */
  readonly given: Entry[];
  /** The files that the user picked one by one, the newest first. */
  readonly picked: Entry[];
  private readonly earlier: ReadonlySet<Source>;
  private readonly byKey: Map<string, Entry[]>;
  private readonly pickedByName: Map<string, Entry[]>;
  private readonly byFolder: Map<string, Entry[]>;
  /** The folders that hold The Dark Mod's own archives. */
  private readonly darkmodFolders: Set<string>;
  private readonly splits = new Map<Entry, ReturnType<typeof splitAtGamePath>>();

  constructor(entries: Entry[], failures: Failure[], earlier: ReadonlySet<Source>) {
    this.entries = entries;
    this.failures = failures;
    this.earlier = earlier;
    this.given = entries.filter(({ source }) => !source.role);
    this.picked = this.given.filter(({ isBulk }) => !isBulk).reverse();
    // Of two copies in one archive the game finds the last.
    this.byKey = groupBy(entries.toReversed(), ({ key }) => key);
    this.pickedByName = groupBy(this.picked, ({ key }) => baseName(stemOf(key)));
    this.darkmodFolders = new Set(entries.flatMap(({ key }) => /^(.*\/|)tdm_[^/]*\.pk4\//.exec(key)?.[1] ?? []));
    this.byFolder = groupBy(entries, (entry) => canonicalPath(this.folderOf(entry)));
  }

  /** Whether a file is among those that have just come. */
  isFresh({ source }: Pick<Entry, 'source'>): boolean {
    return !this.earlier.has(source);
  }

  /** Whether the user has just picked a file by itself. If such a file is broken, that is an error and not a remark. */
  isRequired(entry: Entry): boolean {
    return this.isFresh(entry) && !entry.isBulk && !entry.source.role;
  }

  /** Whether a folder or an archive among the new files holds a level. */
  get bringsLevel(): boolean {
    const isLevel = (entry: Entry) =>
      entry.kind === 'map'
        ? !isPrefab(entry.key)
        : entry.kind === 'collision' && /^maps\//i.test(this.gamePathOf(entry) ?? '');
    return this.given.some((entry) => entry.isBulk && this.isFresh(entry) && isLevel(entry));
  }

  /** Throws if none of the new files can be used, or if one that the user picked by itself is damaged. */
  assertUsable(name: string): void {
    const isEmpty = !this.entries.some((entry) => this.isFresh(entry) && entry.source.role !== 'found');
    const isDamaged = ({ source, isHarmless }: Failure) =>
      !isHarmless && !source.inFolder && !source.role && Boolean(kindByName(source.path));
    const fatal = this.failures.find((failure) => this.isFresh(failure) && (isEmpty || isDamaged(failure)));
    if (fatal) throw fatal.error;
    if (isEmpty) throw new InputError(name, 1, `expected ${USABLE_FILES}, found none`);
  }

  /** The copies at a location, the winner first. */
  at(location: string): Entry[] {
    return this.byKey.get(canonicalPath(location)) ?? [];
  }

  /** The picked files whose name, less the extension, is that of a path. */
  pickedLike(path: string): Entry[] {
    return this.pickedByName.get(baseName(stemOf(path))) ?? [];
  }

  /** A file's path in the game. Undefined if it does not lie in a game folder. */
  gamePathOf(entry: Entry): string | undefined {
    return this.split(entry)?.gamePath;
  }

  /** The folder or archive that a file's game path starts from. */
  rootOf(entry: Entry): string {
    return this.split(entry)?.root ?? folderOf(entry.location);
  }

  /** The game folder that a file belongs to. A mission's archive among The Dark Mod's own counts as a folder. */
  folderOf(entry: Entry): string {
    const root = this.rootOf(entry);
    const isAmongStock = (folder: string) => isStockFolder(folder) || this.darkmodFolders.has(canonicalPath(folder));
    const isOwnFolder =
      isArchiveRoot(root) &&
      this.at(`${root}darkmod.txt`).length > 0 &&
      !isMission(parentOf(root)) &&
      isAmongStock(parentOf(root));
    return isOwnFolder ? root : folderOfRoot(root);
  }

  /** All that belongs to a game folder, its archives included. */
  inFolder(folder: string): Entry[] {
    return this.byFolder.get(canonicalPath(folder)) ?? [];
  }

  private split(entry: Entry) {
    if (!this.splits.has(entry))
      this.splits.set(entry, splitAtGamePath(entry.location, entry.kind) ?? splitProp(entry));
    return this.splits.get(entry);
  }
}

/** A map may name a prop by any path. Outside models/, that path starts from its archive or from the game's folder. */
function splitProp({ kind, location, source }: Entry): ReturnType<typeof splitAtGamePath> {
  if (kind !== 'mesh' && !(kind === 'collision' && source.role)) return null;
  const root = /^.*\.pk4\//is.exec(location)?.[0] ?? (source.role ? source.folder : undefined);
  return root === undefined ? null : { root, gamePath: location.slice(root.length) };
}
