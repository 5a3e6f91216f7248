/** How the games lay out their folders. Everything here goes by paths alone, and a folder's path ends in a slash. */
import { FILE_KINDS, type FileKind } from '../formats/file-kinds.ts';
import { baseName, folderOf } from '../formats/names.ts';

/** The folders of a game folder in which the game keeps the kinds of file that we read. */
export const GAME_SUBFOLDERS = [
  ...new Set(Object.values(FILE_KINDS).flatMap(({ folders = [] }) => folders)),
  'generated',
];

/** The folders beside a mod that hold the game's own files. */
export const BASE_NAMES = ['base', 'q4base'];

export const nameOfFolder = (folder: string): string => baseName(folder.slice(0, -1));
export const parentOf = (folder: string): string => folderOf(folder.slice(0, -1));

/** Whether a folder has the name under which some game keeps its own files. */
export const isStockFolder = (folder: string): boolean =>
  [...BASE_NAMES, 'darkmod'].includes(nameOfFolder(folder).toLowerCase());

/** Splits a location where the game's own path for it begins. Null if it is not where the game keeps its kind. */
export function splitAtGamePath(location: string, kind: FileKind): { root: string; gamePath: string } | null {
  const [, archive = '', rest] = /^(.*\.(?:pk4|zip)\/)?(.*)$/is.exec(location) ?? [];
  const usual = FILE_KINDS[kind].folders?.join('|') ?? '(?!)';
  const before = [...(kind === 'collision' ? ['generated/(collision|maps)'] : []), usual]
    .map((home) => new RegExp(`^(.*/|)(?:${home})/`, 'is').exec(rest)?.[1])
    .find((found) => found !== undefined);
  return before === undefined ? null : { root: archive + before, gamePath: rest.slice(before.length) };
}

/** The Dark Mod keeps each mission in fms/, as a folder or as one archive. */
export const isMission = (folder: string): boolean => nameOfFolder(parentOf(folder)).toLowerCase() === 'fms';

export const isArchiveRoot = (root: string): boolean => /\.pk4\/$/i.test(root);

/** An archive, unpacked or not, is part of the folder that it lies in, unless it is a mission by itself. */
export const folderOfRoot = (root: string): string => (isArchiveRoot(root) && !isMission(root) ? parentOf(root) : root);

/** The game folder that a file belongs to; for one outside the game's layout, the folder that it lies in. */
export const gameFolderOf = (location: string, kind: FileKind): string =>
  folderOfRoot(splitAtGamePath(location, kind)?.root ?? folderOf(location));

/** Where the game's own files would be, for a mod's or a mission's folder. */
export function basesBeside(folder: string): string[] {
  if (isMission(folder)) return [parentOf(parentOf(folder))];
  // An archive counts as a folder only if it is a mission that lies directly in the game's folder.
  if (isArchiveRoot(folder)) return [parentOf(folder)];
  return isStockFolder(folder) || nameOfFolder(folder) === ''
    ? []
    : BASE_NAMES.map((name) => `${parentOf(folder)}${name}/`);
}
