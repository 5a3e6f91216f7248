/** Lists the files on the disk that a call may need: those that it names, those beside them, and the game around them. */
import { existsSync, lstatSync } from 'node:fs';
import { basename, dirname, extname, isAbsolute, join, relative } from 'node:path';
import { folderOfRoot, GAME_SUBFOLDERS, parentOf, splitAtGamePath } from '../files/game-tree.ts';
import { FILE_KINDS, isPrefab, kindByName, USABLE_FILES } from '../formats/file-kinds.ts';
import { InputError } from '../formats/input-error.ts';
import { MAP_COMPANIONS } from '../load/list-levels.ts';
import { distinctRemarks, type Remark } from '../model/remark.ts';
import {
  absolute,
  asFolder,
  childNamed,
  type DiskFile,
  danglingLink,
  expandWildcards,
  filesUnder,
  statOf,
} from './disk.ts';
import { basesOnDisk, filesOfGameFolder, hasGameFiles, homeOfArchivesIn, isPlainlyGames } from './game-folders.ts';

export interface GatherOptions {
  bases?: string[];
  /** A named .cm takes the .map beside it. */
  takesMap?: boolean;
  /** A named .map is shown from the .cm beside it, for as long as the two agree. */
  takesCompiled?: boolean;
  /** The files beside a named one are listed even if they do not exist yet. */
  watches?: boolean;
}

export interface Gathered {
  files: DiskFile[];
  /** The game's folders that were found around the files, as the user would write them. */
  found: string[];
  remarks: Remark[];
}

/** The path beside a file that has another ending, in whatever letter case it exists. */
export function pathBeside(path: string, ending: string): string {
  const name = basename(path, extname(path)) + ending;
  return childNamed(dirname(path), name) ?? join(dirname(path), name);
}

/** The game folder that a named file lies in, if it does. */
function homeOf(path: string): string | undefined {
  const kind = kindByName(path);
  if (/\.pk4$/i.test(path)) return homeOfArchivesIn(asFolder(dirname(path)));
  const root = kind && FILE_KINDS[kind].canOpen ? splitAtGamePath(absolute(path), kind)?.root : undefined;
  return root && folderOfRoot(root);
}

function endingsBeside(path: string, { takesMap, takesCompiled }: GatherOptions): string[] {
  const kind = isPrefab(path) ? undefined : kindByName(path);
  if (kind === 'map') return [...MAP_COMPANIONS, ...(takesCompiled ? ['.cm'] : [])];
  return kind === 'collision' && takesMap ? ['.map', '.entities', ...MAP_COMPANIONS] : [];
}

export function gather(names: string[], options: GatherOptions = {}): Gathered {
  const { bases = [], watches = false } = options;
  const files = new Map<string, DiskFile>();
  const [found, remarks] = [[] as string[], [] as Remark[]];
  const remark = (one: Remark) => void remarks.push(one);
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
    if (isDangling) remark(danglingLink(path));
    return !isDangling;
  });
  /** The game folders that the named files lie in, each with whether the user wrote its path in full. */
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
    add(path, { isNamed: true });
    const home = homeOf(path);
    if (home !== undefined) homes.set(home, isAbsolute(path));
  }

  for (const file of [...files.values()].filter(({ inFolder }) => !inFolder)) {
    for (const ending of endingsBeside(file.path, options)) {
      const path = pathBeside(file.path, ending);
      if (ending === '.cm' && !files.has(absolute(path))) file.isFollowed = true;
      if (watches || existsSync(path)) add(path);
    }
  }

  for (const base of bases.flatMap(expandWildcards)) {
    if (!statOf(base).isDirectory()) add(base, { role: 'base', isNamed: true });
    else addFolder(base, hasGameFiles(base) ? filesOfGameFolder(base, remark) : filesUnder(base, remark), 'base');
  }
  for (const [home, isWhole] of homes) {
    for (const folder of isPlainlyGames(home) ? [home, ...basesOnDisk(home)] : []) {
      const [shown, before] = [isWhole ? folder.slice(0, -1) : relative('', folder) || '.', files.size];
      addFolder(folder, filesOfGameFolder(shown, remark), 'found');
      if (files.size > before) found.push(shown);
    }
  }
  return { files: [...files.values()], found, remarks: distinctRemarks(remarks) };
}
