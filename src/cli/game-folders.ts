/** Recognises a game's folders on the disk, and lists the files in them that the game would look at. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import {
  BASE_NAMES,
  basesBeside,
  GAME_SUBFOLDERS,
  isMission,
  isStockFolder,
  nameOfFolder,
  parentOf,
} from '../files/game-tree.ts';
import { kindByName } from '../formats/file-kinds.ts';
import type { Remark } from '../model/remark.ts';
import { asFolder, childNamed, danglingLink, filesUnder, listFolder, statOf } from './disk.ts';

/** A folder that only looks like a game's may be a whole disk, so the search for stray props has to end somewhere. */
const MOST_SEARCHED_FOLDERS = 4000;

const hasChild = (folder: string, pattern: RegExp): boolean =>
  listFolder(folder).some(({ name }) => pattern.test(name));

function hasChildIn(folder: string, subfolder: string, pattern: RegExp): boolean {
  const path = childNamed(folder, subfolder);
  return path !== undefined && hasChild(path, pattern);
}

const hasDeclarations = (folder: string): boolean =>
  hasChildIn(folder, 'def', /\.def$/i) || hasChildIn(folder, 'materials', /\.mtr$/i);

export const hasGameFiles = (folder: string): boolean =>
  hasChild(folder, /\.pk4$|^darkmod\.txt$/i) || hasDeclarations(folder);

/** The folders with the game's own files that a mod's or a mission's folder lies over. */
export function basesOnDisk(folder: string): string[] {
  const candidates = basesBeside(folder).flatMap((base) =>
    isMission(folder) ? base : (childNamed(parentOf(base), nameOfFolder(base)) ?? []),
  );
  const hasProps = (base: string) => ['models', 'maps'].some((name) => childNamed(base, name));
  return candidates.filter((base) => hasGameFiles(base) || hasProps(base)).map(asFolder);
}

/** A folder with maps/ in it may be anyone's. It is plainly a game's if it has more to show. */
export function isPlainlyGames(folder: string): boolean {
  if (isMission(folder) || BASE_NAMES.includes(nameOfFolder(folder).toLowerCase()) || hasGameFiles(folder)) return true;
  const models = childNamed(folder, 'maps') && childNamed(folder, 'models');
  const hasProps = () => Boolean(models && filesUnder(models, () => {}).some((path) => /\.(cm|lwo|ase)$/i.test(path)));
  return basesOnDisk(folder).some(hasGameFiles) || hasProps();
}

/** The game folder of the archives in a folder. Undefined where they merely lie together, as downloads do. */
export function homeOfArchivesIn(folder: string): string | undefined {
  if (nameOfFolder(folder).toLowerCase() === 'fms') return parentOf(folder);
  const isGames = isStockFolder(folder) || hasChild(folder, /^(pak\d+|tdm_.*)\.pk4$/i) || hasDeclarations(folder);
  return isGames || basesOnDisk(folder).length > 0 ? folder : undefined;
}

/** The props in a game folder's other folders, since a map may name a model by any path. Other mods stay out. */
function strayProps(folder: string): string[] {
  const [folders, props] = [[folder], [] as string[]];
  for (let i = 0; i < Math.min(folders.length, MOST_SEARCHED_FOLDERS); i++) {
    for (const child of listFolder(folders[i])) {
      const [path, name] = [join(folders[i], child.name), child.name.toLowerCase()];
      if (child.isFile() && (kindByName(name) === 'mesh' || (i > 0 && name.endsWith('.cm')))) props.push(path);
      if (!child.isDirectory() || /^\.|\.pk4$/.test(name)) continue;
      const isLeftOut = () =>
        [...GAME_SUBFOLDERS, 'fms'].includes(name) || hasGameFiles(path) || childNamed(path, 'maps');
      if (i > 0 || !isLeftOut()) folders.push(path);
    }
  }
  return props;
}

/** A game folder's archives, its folders of maps, models and declarations, and any props elsewhere in it. */
export function filesOfGameFolder(folder: string, remark: (remark: Remark) => void): string[] {
  const usual = listFolder(folder).flatMap(({ name }) => {
    const path = join(folder, name);
    if (!GAME_SUBFOLDERS.includes(name.toLowerCase()) && !/\.pk4$|^darkmod\.txt$/i.test(name)) return [];
    if (!existsSync(path)) remark(danglingLink(path));
    else if (statOf(path).isDirectory()) return filesUnder(path, remark);
    else if (kindByName(name)) return path;
    return [];
  });
  return [...usual, ...strayProps(folder)];
}
