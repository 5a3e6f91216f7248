/** Paths in the games ignore letter case and may use backslashes. */
export const canonicalPath = (path: string): string => path.toLowerCase().replaceAll('\\', '/');

/** The engine's form of a material name: everything from the last dot on is dropped, even in a folder's name. */
export function materialName(text: string): string {
  const name = canonicalPath(text);
  const dot = name.lastIndexOf('.');
  return dot < 0 ? name : name.slice(0, dot);
}

export const baseName = (path: string): string => path.slice(path.search(/[^/\\]*$/));

export const extensionOf = (path: string): string => /\.([^./\\]*)$/.exec(path)?.[1].toLowerCase() ?? '';

/** A canonical path without its extension: what a .cm shares with its .map or its render model. */
export const stemOf = (path: string): string => canonicalPath(path).replace(/\.[^./]*$/, '');
