/** Which folders and archives a level's files are sought in, and in what order. */
import { canonicalPath, folderOf } from '../formats/names.ts';
import { groupBy } from '../model/group-by.ts';
import { batchOf, type Catalog } from './catalog.ts';
import type { Entry } from './entries.ts';
import { BASE_NAMES, basesBeside, GAME_SUBFOLDERS, isStockFolder, nameOfFolder } from './game-tree.ts';

/** One folder or archive of the search order. */
export interface SearchRoot {
  /** What a game path is appended to. */
  root: string;
  /** The name that the user knows it by. */
  label: string;
  /** The game folder that it is, or that it is an archive of. */
  folder: string;
  why: 'own folder' | 'also given' | 'base' | 'found beside';
}

const isMap = (catalog: Catalog, entry: Entry): boolean => /^maps\//i.test(catalog.gamePathOf(entry) ?? '');

/** The game folders of the entries that lie where the game looks. */
const foldersOf = (catalog: Catalog, entries: Entry[]): string[] => [
  ...new Set(entries.filter((entry) => catalog.gamePathOf(entry)).map((entry) => catalog.folderOf(entry))),
];

/** A folder named as a base may be the game's whole directory, with mods beside the base. */
function baseFolders(catalog: Catalog, batch: string, entries: Entry[]): string[] {
  // A prop may lie anywhere, so only the files in the usual folders tell which folder is meant.
  const isUsual = (entry: Entry) =>
    GAME_SUBFOLDERS.includes(canonicalPath(catalog.gamePathOf(entry) ?? '').split('/')[0]);
  const folders = foldersOf(catalog, entries.filter(isUsual));
  const own = folders.filter((folder) => canonicalPath(folder) === batch);
  const stock = folders.filter(isStockFolder);
  return [own, stock, folders].find((found) => found.length > 0) ?? foldersOf(catalog, entries);
}

/** What the user gave beside the level. Other mods, in its own download or with maps of their own, stay out. */
function otherFolders(catalog: Catalog, main: Entry): string[] {
  const bulk = catalog.given.filter(({ isBulk }) => isBulk).reverse();
  const mods = new Set(
    main.isBulk
      ? foldersOf(
          catalog,
          bulk.filter((entry) => isMap(catalog, entry)),
        )
      : [],
  );
  const batch = batchOf(main);
  return foldersOf(
    catalog,
    bulk.filter((entry) => {
      const folder = catalog.folderOf(entry);
      if (batchOf(entry) === batch) return main.key.startsWith(canonicalPath(folder)) || !catalog.gamePathOf(main);
      return !mods.has(folder) || BASE_NAMES.includes(nameOfFolder(folder).toLowerCase());
    }),
  );
}

/** A loose file beats every archive, and of those the last by name wins. */
function rootsIn(
  catalog: Catalog,
  folder: string,
  entries: Entry[],
  why: SearchRoot['why'],
  main: Entry,
): SearchRoot[] {
  const byRoot = groupBy(entries, (entry) => canonicalPath(catalog.rootOf(entry)));
  const isLeftOut = (root: string, [{ source }]: Entry[]) =>
    source.inFolder && catalog.at(`${root}addon.conf`).length > 0 && !main.key.startsWith(root);
  const rank = (root: string) => (root === canonicalPath(folder) ? '\uffff' : root.slice(0, -1));
  return [...byRoot]
    .filter(([root, held]) => root === canonicalPath(folder) || !isLeftOut(root, held))
    .sort(([a], [b]) => (rank(a) < rank(b) ? 1 : -1))
    .map(([, held]) => {
      const [root, { location, path }] = [catalog.rootOf(held[0]), held.find(({ isBulk }) => isBulk) ?? held[0]];
      const tail = location.length - root.length;
      return { root, folder, why, label: (path.length > tail ? path.slice(0, -tail - 1) : nameOfFolder(root)) || '.' };
    });
}

export function searchOrder(catalog: Catalog, main: Entry): SearchRoot[] {
  const own = catalog.folderOf(main);
  const whole = (folders: string[], why: SearchRoot['why']) =>
    folders.flatMap((folder) => rootsIn(catalog, folder, catalog.inFolder(folder), why, main));
  const batches = groupBy(
    catalog.entries.filter(({ source }) => source.role === 'base'),
    batchOf,
  );
  const bases = [...batches].flatMap(([batch, entries]) => {
    // An archive named as a base stands for itself, and not for the folder that it lies in.
    if (entries[0].source.inFolder) return whole(baseFolders(catalog, batch, entries), 'base');
    const folders = foldersOf(catalog, entries);
    return folders.flatMap((folder) =>
      rootsIn(
        catalog,
        folder,
        entries.filter((entry) => catalog.folderOf(entry) === folder),
        'base',
        main,
      ),
    );
  });
  const named = new Set(bases.map(({ root }) => canonicalPath(root)));
  const roots = [
    ...[...whole([own], 'own folder'), ...whole(otherFolders(catalog, main), 'also given')].filter(
      ({ root }) => !named.has(canonicalPath(root)),
    ),
    ...bases,
    ...whole(basesBeside(own), 'found beside'),
  ];
  return [...groupBy(roots, ({ root }) => canonicalPath(root)).values()].map(([first]) => first);
}

/** Levels with the same key have the same search order. */
export const orderKey = (catalog: Catalog, main: Entry): string =>
  main.isBulk
    ? `${catalog.rootOf(main)}\n${batchOf(main)}\n${catalog.gamePathOf(main) === undefined}`
    : `${catalog.rootOf(main)}\n${folderOf(catalog.rootOf(main))}`;
