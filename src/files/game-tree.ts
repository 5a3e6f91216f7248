/** How the games lay out their folders. All that is here goes by paths alone; folders end in a slash. */
import type { FileKind } from '../formats/file-kinds.ts';
import { baseName, folderOf } from '../formats/names.ts';

/** The folders of a game folder that hold what we read. */
export const GAME_SUBFOLDERS = ['maps', 'models', 'materials', 'def', 'skins', 'generated'];

export const DECLARATION_FOLDERS = { materials: 'materials', definitions: 'def', skins: 'skins' } as const;
export type DeclarationKind = keyof typeof DECLARATION_FOLDERS;

const HOMES: Partial<Record<FileKind, string>> = {
  ...DECLARATION_FOLDERS,
  collision: 'maps|models',
  map: 'maps',
  proc: 'maps',
  mesh: 'models',
};

export const BASE_NAMES = ['base', 'q4base'];

export const nameOfFolder = (folder: string): string => baseName(folder.slice(0, -1));
export const parentOf = (folder: string): string => folderOf(folder.slice(0, -1));

/** Splits a location where the game's own path for it begins. Null if it is not where the game keeps its kind. */
export function splitAtGamePath(location: string, kind: FileKind): { root: string; gamePath: string } | null {
  const [, archive = '', rest] = /^(.*\.(?:pk4|zip)\/)?(.*)$/is.exec(location) ?? [];
  const patterns = [...(kind === 'collision' ? ['generated/(collision|maps)'] : []), HOMES[kind] ?? '(?!)'];
  const before = patterns
    .map((home) => new RegExp(`^(.*/|)(?:${home})/`, 'is').exec(rest)?.[1])
    .find((found) => found !== undefined);
  return before === undefined ? null : { root: archive + before, gamePath: rest.slice(before.length) };
}

/** An archive, unpacked or not, is part of the folder that it lies in. */
export const folderOfRoot = (root: string): string => (/\.pk4\/$/i.test(root) ? parentOf(root) : root);

/** The game folder that a file belongs to; for one outside the game's layout, the folder that it lies in. */
export const gameFolderOf = (location: string, kind: FileKind): string =>
  folderOfRoot(splitAtGamePath(location, kind)?.root ?? folderOf(location));

export const isMission = (folder: string): boolean => nameOfFolder(parentOf(folder)).toLowerCase() === 'fms';

/** Where the game's own files would be, for a mod's or a mission's folder. */
export function basesBeside(folder: string): string[] {
  if (isMission(folder)) return [parentOf(parentOf(folder))];
  const isBase = [...BASE_NAMES, 'darkmod', ''].includes(nameOfFolder(folder).toLowerCase());
  return isBase ? [] : BASE_NAMES.map((name) => `${parentOf(folder)}${name}/`);
}
