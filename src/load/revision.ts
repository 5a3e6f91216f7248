/** The two ways to recognise a level again: the hash of its main file, and its revision. */
import { baseName, canonicalPath } from '../formats/names.ts';
import type { FileInUse, LevelSettings } from '../level/level.ts';
import { Digest } from '../model/digest.ts';

/** FNV-1a. Links hold it, so it can never change. The platform's digests need https, which a static host may lack. */
export function hashOf(bytes: Uint8Array): string {
  let hash = 0x811c9dc5 | 0;
  for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}

/** The files count by their names and their bytes, and not by where they lie on the user's disk. */
export function revisionOf(
  files: FileInUse[],
  { game, skill, isMultiplayer, guesses, usesProc, table }: LevelSettings,
): string {
  const ofFiles = files.map(({ path, digest }) => `${canonicalPath(baseName(path))} ${digest}`).sort();
  return `${new Digest().addText(JSON.stringify([ofFiles, game, skill, isMultiplayer, guesses, usesProc, table && [...table]]))}`;
}
