/** Files on the disk as sources. Nothing is read until it is needed. */

import { closeSync, type Dirent, existsSync, openSync, readdirSync, readSync, realpathSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join, parse, resolve } from 'node:path';
import type { Bytes, Source, SourceFacts } from '../files/source.ts';
import { kindByName } from '../formats/file-kinds.ts';
import { InputError, messageOf } from '../formats/input-error.ts';
import { checkSize } from '../formats/text.ts';
import type { Remark } from '../model/remark.ts';
import { stateOf } from './watch.ts';

export interface DiskFile extends SourceFacts {
  /** Its absolute path. */
  location: string;
  /** The call names this very file, and not just its folder or a file beside it. */
  isNamed?: boolean;
}

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file',
  EACCES: 'one that may not be read',
  EISDIR: 'a folder',
  ELOOP: 'a loop of links',
};

export function unreadable(path: string, error: unknown): InputError {
  const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
  return error instanceof InputError ? error : new InputError(path, 1, `expected a readable file, found ${cause}`);
}

export const danglingLink = (file: string): Remark => ({
  file,
  line: 1,
  message: 'expected a readable file, found a link that leads nowhere',
});

export function statOf(path: string) {
  try {
    return statSync(path);
  } catch (error) {
    throw unreadable(path, error);
  }
}

export async function readBytes(path: string): Promise<Uint8Array<ArrayBuffer>> {
  checkSize(path, statOf(path).size);
  return readFile(path).catch((error) => Promise.reject(unreadable(path, error)));
}

export const absolute = (path: string): string => resolve(path).replaceAll('\\', '/');
export const asFolder = (path: string): string => absolute(path).replace(/\/?$/, '/');

export function listFolder(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    return [];
  }
}

/** The path of a folder's child that has a name in any letter case. */
export function childNamed(folder: string, name: string): string | undefined {
  if (existsSync(join(folder, name))) return join(folder, name);
  const child = listFolder(folder).find((other) => other.name.toLowerCase() === name.toLowerCase());
  return child && join(folder, child.name);
}

/** The files of the kinds that we read under a folder. Links are followed, but never in a circle. */
export function filesUnder(folder: string, remark: (remark: Remark) => void, above: string[] = []): string[] {
  try {
    const real = realpathSync(folder);
    if (above.includes(real)) return [];
    return readdirSync(folder, { withFileTypes: true })
      .sort((a, b) => (a.name < b.name ? -1 : 1))
      .flatMap((child) => {
        const path = join(folder, child.name);
        const stats = child.isSymbolicLink() ? (existsSync(path) ? statSync(path) : null) : child;
        if (!stats && kindByName(child.name)) remark(danglingLink(path));
        if (stats?.isDirectory()) return child.name === '.git' ? [] : filesUnder(path, remark, [...above, real]);
        return stats?.isFile() && kindByName(child.name) ? path : [];
      });
  } catch (error) {
    remark(unreadable(folder, error).remark);
    return [];
  }
}

/** cmd.exe and PowerShell leave `*` and `?` to the program. A name that exists, or matches nothing, stays as it is. */
export function expandWildcards(pattern: string): string[] {
  if (!/[*?]/.test(pattern) || existsSync(pattern)) return [pattern];
  const { root } = parse(pattern);
  const found = pattern
    .slice(root.length)
    .split(/[/\\]/)
    .reduce(
      (folders, part) => {
        if (!/[*?]/.test(part)) return folders.map((folder) => join(folder, part));
        const form = new RegExp(
          `^${part
            .replace(/[.+^${}()|[\]]/g, '\\$&')
            .replace(/\*+/g, '.*')
            .replaceAll('?', '.')}$`,
          'i',
        );
        const isMatch = ({ name }: Dirent) => form.test(name) && (part.startsWith('.') || !name.startsWith('.'));
        return folders.flatMap((folder) =>
          listFolder(folder || '.')
            .filter(isMatch)
            .map(({ name }) => join(folder, name)),
        );
      },
      [root],
    )
    .filter(existsSync);
  return found.length > 0 ? found : [pattern];
}

/** Node's own openAsBlob takes a size modulo 4 GiB. */
function onDisk(path: string, size: number): Bytes {
  async function read(start: number, end: number): Promise<ArrayBuffer> {
    const bytes = new Uint8Array(end - start);
    const file = openSync(path, 'r');
    try {
      for (let at = 0; at < bytes.length; ) {
        const count = readSync(file, bytes, at, bytes.length - at, start + at);
        if (count === 0) return bytes.buffer.slice(0, at);
        at += count;
      }
      return bytes.buffer;
    } finally {
      closeSync(file);
    }
  }
  return { size, slice: (start, end) => ({ arrayBuffer: () => read(start, end) }) };
}

export async function sourcesOf(files: DiskFile[]): Promise<Source[]> {
  const sources: Source[] = [];
  for (const file of files) {
    const stats = statOf(file.path);
    // A pipe has no size and can be read only once.
    const blob = stats.isFile() ? onDisk(file.path, stats.size) : new Blob([await readBytes(file.path)]);
    sources.push({ ...file, blob, version: stateOf(stats) });
  }
  return sources;
}
