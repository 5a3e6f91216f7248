/** The user's files as the game's file system: the one answer to "which file has this path?". */
import { type DeclarationKind, FILE_KINDS } from '../formats/file-kinds.ts';
import { baseName, canonicalPath, extensionOf, folderOf, stemOf } from '../formats/names.ts';
import type { FileRules } from '../games/game.ts';
import { groupBy } from '../model/group-by.ts';
import { batchOf, type Catalog } from './catalog.ts';
import type { Entry } from './entries.ts';
import { nameOfFolder } from './game-tree.ts';
import { orderKey, type SearchRoot, searchOrder } from './search-order.ts';
import { locationOf } from './source.ts';

const known = new WeakMap<Catalog, Map<string, FileSystem>>();

/** The file system that the game has when it plays a file. */
export function fileSystemFor(catalog: Catalog, main: Entry): FileSystem {
  const systems = known.get(catalog) ?? new Map<string, FileSystem>();
  const key = orderKey(catalog, main);
  const system = systems.get(key) ?? new FileSystem(catalog, main);
  known.set(catalog, systems.set(key, system));
  return system;
}

export class FileSystem {
  readonly catalog: Catalog;
  /** Files that the user picked one by one come before all of these. */
  readonly roots: SearchRoot[];
  private readonly ownFolder: string;
  private readonly batch: string | null;

  constructor(catalog: Catalog, main: Entry) {
    this.catalog = catalog;
    this.roots = searchOrder(catalog, main);
    this.ownFolder = catalog.folderOf(main);
    this.batch = main.isBulk ? batchOf(main) : null;
  }

  /** The names of the mod's folder and of those under it, which paths on an artist's disk may have. */
  get modNames(): string[] {
    return [...new Set([this.ownFolder, ...this.roots.map(({ folder }) => folder)].map(nameOfFolder))].filter(Boolean);
  }

  /** Every file that has a game path, the winner first. A picked file outside the game's layout goes by its name. */
  copies(gamePath: string): Entry[] {
    const { catalog } = this;
    const path = canonicalPath(gamePath).replace(/^\/+/, '');
    const picked = catalog.pickedLike(path).filter((entry) => {
      if (extensionOf(entry.key) !== extensionOf(path)) return false;
      return `/${entry.key}`.endsWith(`/${path}`) || !/^models\//i.test(catalog.gamePathOf(entry) ?? '');
    });
    return [...new Set([...picked, ...this.roots.flatMap(({ root }) => catalog.at(root + path))])];
  }

  find(gamePath: string): Entry | undefined {
    return this.copies(gamePath)[0];
  }

  /** A file's path from its root, which for one outside the game's layout is its bare name. */
  private pathFromRoot(entry: Entry): string {
    return entry.location.slice(this.catalog.rootOf(entry).length);
  }

  /** The copies in the search order that a file hides. */
  hiddenBy(entry: Entry): Entry[] {
    const copies = this.copies(this.pathFromRoot(entry));
    return copies.slice(copies.indexOf(entry) + 1).filter(({ isBulk }) => isBulk);
  }

  /** The copies that the game would take in a file's place. */
  hiding(entry: Entry): Entry[] {
    const copies = entry.isBulk ? this.copies(this.pathFromRoot(entry)).filter(({ isBulk }) => isBulk) : [];
    return copies.slice(0, Math.max(0, copies.indexOf(entry)));
  }

  /** The file that shares another's path up to an ending, as a .map does with its .cm. */
  companion(entry: Entry, ending: string): Entry | undefined {
    const { catalog } = this;
    const [beside] = catalog.at(stemOf(entry.key) + ending);
    if (beside && (!entry.isBulk || this.hiding(entry).length > 0)) return beside;
    const gamePath = stemOf(this.pathFromRoot(entry)) + ending;
    const isStray = (other: Entry) =>
      !other.isBulk && catalog.at(`${stemOf(other.key)}.${extensionOf(entry.key)}`).length === 0;
    // A picked file that has a companion of its own beside it is not for this one.
    const found = this.copies(gamePath).find((other) => other.isBulk || isStray(other));
    if (found || beside || entry.isBulk) return found ?? beside;
    // A file picked by itself has lost its folders, so its name is all that there is to go by.
    return this.byName().get(baseName(gamePath))?.at(-1);
  }

  /**
   * The files of a kind of declaration, in the order in which they are read: the first declaration of a name wins.
   * Each name is one file, so a mod's hides all of the base's, and the base's a.def beats the mod's z.def.
   */
  declarationFiles(kind: DeclarationKind, rules: FileRules): Entry[] {
    const { catalog } = this;
    const isDeep = FILE_KINDS[kind].folders?.some((folder) => rules.deepFolders.includes(folder));
    const picked = catalog.picked.filter((entry) => entry.kind === kind);
    const names = new Set(
      [...new Set(this.roots.map(({ folder }) => folder))]
        .flatMap((folder) => catalog.inFolder(folder))
        .flatMap((entry) => (entry.kind === kind ? canonicalPath(catalog.gamePathOf(entry) ?? '') : []))
        .filter((name) => name !== '' && (isDeep || name.split('/').length === 2)),
    );
    const winners = [...names].sort().flatMap((name) => this.find(name) ?? []);
    const isLate = (entry: Entry) => Number(rules.readsOwnFolderFirst && catalog.folderOf(entry) !== this.ownFolder);
    // In a heap of files that is no game folder, those of the kind count wherever they lie.
    const isStray = (entry: Entry) =>
      entry.kind === kind &&
      entry.isBulk &&
      !catalog.gamePathOf(entry) &&
      (this.batch === null || batchOf(entry) === this.batch || !entry.source.inFolder);
    const hasOwn = winners.some((entry) => catalog.folderOf(entry) === this.ownFolder);
    const strays = hasOwn ? [] : catalog.given.filter(isStray);
    return [...new Set([...picked, ...strays, ...winners.sort((a, b) => isLate(a) - isLate(b))])];
  }

  private names: Map<string, Entry[]> | undefined;

  private byName(): Map<string, Entry[]> {
    this.names ??= groupBy(
      this.catalog.given.filter(({ isBulk }) => isBulk),
      ({ key }) => baseName(key),
    );
    return this.names;
  }
}

/** A path's winning copy in one folder and its archives, or in one archive. */
export function findInFolder(catalog: Catalog, folder: string, path: string): Entry | undefined {
  const archives = [...new Set(catalog.entries.map(({ source }) => canonicalPath(locationOf(source))))].filter(
    (location) => location.endsWith('.pk4') && folderOf(location) === canonicalPath(folder),
  );
  return [
    folder,
    ...archives
      .sort()
      .reverse()
      .map((archive) => `${archive}/`),
  ].flatMap((root) => catalog.at(root + path))[0];
}
