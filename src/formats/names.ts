/** The engine knows the case of A to Z alone. */
export const lowerCase = (text: string): string =>
  isAscii(text) ? text.toLowerCase() : text.replace(/[A-Z]+/g, (run) => run.toLowerCase());

export const isAscii = (text: string): boolean => !/[^\0-\x7f]/.test(text);

/** Paths in the games ignore letter case and may use backslashes. */
export const canonicalPath = (path: string): string => path.toLowerCase().replaceAll('\\', '/');

export const samePath = (a: string, b: string): boolean => canonicalPath(a) === canonicalPath(b);

/** The engine's form of a declaration's name: everything from the last dot on is dropped, even in a folder's name. */
export function materialName(text: string): string {
  const name = lowerCase(text).replaceAll('\\', '/');
  const dot = name.lastIndexOf('.');
  return dot < 0 ? name : name.slice(0, dot);
}

/** With its last slash; empty for a bare name. */
export const folderOf = (path: string): string => path.slice(0, path.length - baseName(path).length);

export const baseName = (path: string): string =>
  path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);

export const extensionOf = (path: string): string => /\.([^./\\]*)$/.exec(path)?.[1].toLowerCase() ?? '';

/** A canonical path without its extension: what a .cm shares with its .map or its render model. */
export const stemOf = (path: string): string => canonicalPath(path).replace(/\.[^./]*$/, '');
