/** From the names in a call to all the files that a level may need: those named, their companions, and the game around them. */
import { existsSync, lstatSync } from 'node:fs';
import { basename, dirname, extname, isAbsolute, join, relative } from 'node:path';
import {
  BASE_NAMES,
  basesBeside,
  folderOfRoot,
  GAME_SUBFOLDERS,
  isMission,
  nameOfFolder,
  parentOf,
  splitAtGamePath,
} from '../files/game-tree.ts';
import { kindByName, USABLE_FILES } from '../formats/file-kinds.ts';
import { InputError } from '../formats/input-error.ts';
import {
  absolute,
  asFolder,
  childNamed,
  type DiskFile,
  expandWildcards,
  filesUnder,
  listFolder,
  statOf,
} from './disk.ts';

export interface GatherOptions {
  bases?: string[];
  /** Whether a .cm takes the .map beside it, and a .map the .cm for as long as that agrees with it. */
  pairs?: boolean;
  /** Companions are listed even if they do not exist yet. */
  watches?: boolean;
}

export interface Gathered {
  files: DiskFile[];
  /** The game's folders that were found around the files, as the user would write them. */
  found: string[];
  remarks: string[];
}

const hasChild = (folder: string, pattern: RegExp): boolean =>
  listFolder(folder).some(({ name }) => pattern.test(name));

function hasChildIn(folder: string, subfolder: string, pattern: RegExp): boolean {
  const path = childNamed(folder, subfolder);
  return path !== undefined && hasChild(path, pattern);
}

const hasGameFiles = (folder: string): boolean =>
  hasChild(folder, /\.pk4$|^darkmod\.txt$/i) ||
  hasChildIn(folder, 'def', /\.def$/i) ||
  hasChildIn(folder, 'materials', /\.mtr$/i);

function basesOnDisk(folder: string): string[] {
  const candidates = basesBeside(folder).flatMap((base) =>
    isMission(folder) ? base : (childNamed(parentOf(base), nameOfFolder(base)) ?? []),
  );
  const hasProps = (base: string) => ['models', 'maps'].some((name) => childNamed(base, name));
  return candidates.filter((base) => hasGameFiles(base) || hasProps(base)).map(asFolder);
}

/** A folder with maps/ in it may be anyone's. It is plainly a game's if it has more to show. */
function isPlainlyGames(folder: string): boolean {
  if (isMission(folder) || BASE_NAMES.includes(nameOfFolder(folder).toLowerCase()) || hasGameFiles(folder)) return true;
  const models = childNamed(folder, 'models');
  const hasProps = () =>
    Boolean(
      childNamed(folder, 'maps') &&
        models &&
        filesUnder(models, () => {}).some((path) => /\.(cm|lwo|ase)$/i.test(path)),
    );
  return basesOnDisk(folder).some(hasGameFiles) || hasProps();
}

/** Only where the game itself looks: its archives, and its folders of maps, models and declarations. */
function filesOfGameFolder(folder: string, remark: (text: string) => void): string[] {
  return listFolder(folder).flatMap(({ name }) => {
    const path = join(folder, name);
    if (!GAME_SUBFOLDERS.includes(name.toLowerCase()) && !/\.pk4$|^darkmod\.txt$/i.test(name)) return [];
    if (!existsSync(path)) remark(`${path}:1: expected a readable file, found a link that leads nowhere`);
    else if (statOf(path).isDirectory()) return filesUnder(path, remark);
    else if (kindByName(name)) return path;
    return [];
  });
}

export function gather(names: string[], { bases = [], pairs = false, watches = false }: GatherOptions = {}): Gathered {
  const files = new Map<string, DiskFile>();
  const [found, remarks] = [[] as string[], [] as string[]];
  const remark = (text: string) => void remarks.push(text);
  const add = (path: string, facts: Partial<DiskFile> = {}) => {
    const location = absolute(path);
    // A file that is named by itself is the user's own choice, even if it lies in a folder that is named too.
    if (!files.has(location) || (!facts.inFolder && !facts.role && files.get(location)?.inFolder))
      files.set(location, { path, location, ...facts });
  };
  const addFolder = (folder: string, paths: string[], role?: DiskFile['role']) => {
    for (const path of paths) add(path, { inFolder: true, folder: asFolder(folder), role });
  };

  const named = names.flatMap(expandWildcards).filter((path, _, all) => {
    const isDangling =
      all.length > 1 && !existsSync(path) && lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
    if (isDangling) remark(`${path}:1: expected a readable file, found a link that leads nowhere`);
    return !isDangling;
  });
  const homes = new Map<string, boolean>();
  for (const path of named) {
    if (statOf(path).isDirectory()) {
      const inside = filesUnder(path, remark);
      if (inside.length === 0 && named.length === 1)
        throw new InputError(path, 1, `expected ${USABLE_FILES} inside, found none`);
      addFolder(path, inside);
      const isSubfolder = GAME_SUBFOLDERS.includes(basename(absolute(path)).toLowerCase());
      homes.set(isSubfolder ? parentOf(asFolder(path)) : asFolder(path), isAbsolute(path));
      continue;
    }
    add(path);
    const kind = kindByName(path);
    const root =
      kind && ['collision', 'map', 'mesh'].includes(kind) ? splitAtGamePath(absolute(path), kind)?.root : undefined;
    const folder = asFolder(dirname(path));
    if (root !== undefined) homes.set(folderOfRoot(root), isAbsolute(path));
    else if (/\.pk4$/i.test(path) && basesOnDisk(folder).length > 0) homes.set(folder, isAbsolute(path));
  }

  for (const file of [...files.values()].filter(({ inFolder }) => !inFolder)) {
    const kind = kindByName(file.path);
    const endings =
      kind === 'map'
        ? ['.proc', '_extra_ents.map', ...(pairs ? ['.cm'] : [])]
        : kind === 'collision' && pairs
          ? ['.map', '.proc', '_extra_ents.map']
          : [];
    for (const ending of endings) {
      const name = basename(file.path, extname(file.path)) + ending;
      const path = childNamed(dirname(file.path), name) ?? join(dirname(file.path), name);
      if (ending === '.cm' && !files.has(absolute(path))) file.isFollowed = true;
      if (watches || existsSync(path)) add(path);
    }
  }

  for (const base of bases.flatMap(expandWildcards)) {
    if (!statOf(base).isDirectory()) add(base, { role: 'base' });
    else addFolder(base, hasGameFiles(base) ? filesOfGameFolder(base, remark) : filesUnder(base, remark), 'base');
  }
  for (const [home, isWhole] of homes) {
    for (const folder of isPlainlyGames(home) ? [home, ...basesOnDisk(home)] : []) {
      const [shown, before] = [isWhole ? folder.slice(0, -1) : relative('', folder) || '.', files.size];
      addFolder(folder, filesOfGameFolder(shown, remark), 'found');
      if (files.size > before) found.push(shown);
    }
  }
  return { files: [...files.values()], found, remarks: [...new Set(remarks)] };
}
