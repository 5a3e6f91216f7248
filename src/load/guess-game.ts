/** Which game a file is for. All the files of a folder get one answer, whichever of them is opened. */

import type { Entry } from '../files/entries.ts';
import type { FileSystem } from '../files/file-system.ts';
import { isMission, nameOfFolder } from '../files/game-tree.ts';
import type { MapFile } from '../formats/map.ts';
import { baseName, canonicalPath, stemOf } from '../formats/names.ts';
import { plainBytes } from '../formats/text.ts';
import { type GameGuess, guessFromNames, NO_GUESS } from '../games/games.ts';
import type { CollisionFile } from '../model/collision-model.ts';
import type { LevelFiles } from './level-files.ts';

const MOST_SAMPLED = 24;
const MOST_SAMPLED_BYTES = 8 * 2 ** 20;
const QUAKE4_GRAMMAR: GameGuess = { id: 'quake4', reason: 'the file is in its grammar' };

/** Only Quake 4 and Quake Wars have a grammar of their own; the other three differ in nothing but their names. */
export function guessFromFiles(file: CollisionFile | null, map: MapFile | null, names: string[] = []): GameGuess {
  if (file?.grammar === 'quake4') return QUAKE4_GRAMMAR;
  if (file?.grammar === 'quakewars') return { id: 'quakewars', reason: 'the file is in its format' };
  if (file?.grammar === 'bfg') return { id: 'doom3', reason: 'only the BFG edition writes binary files' };
  const ofFile = file ? [...file.materials, ...file.models.map(({ name }) => name)] : (map?.primitives.materials ?? []);
  const ofEntities = map?.entities.flatMap(({ keys }) => [keys.get('classname') ?? '', keys.get('model') ?? '']) ?? [];
  return guessFromNames([...new Set([...ofFile, ...ofEntities, ...names])].map(canonicalPath)) ?? NO_GUESS;
}

function byLayout({ catalog, roots }: FileSystem, own: string): GameGuess | undefined {
  for (const folder of new Set([own, ...roots.map((place) => place.folder)])) {
    const name = nameOfFolder(folder).toLowerCase();
    const marker = catalog
      .inFolder(folder)
      .find(({ key }) => /(^|\/)(darkmod\.txt$|tdm_[^/]*\.(pk4\/|def$))/.test(key.slice(folder.length)));
    if (marker) return { id: 'darkmod', reason: `its folder has ${baseName(marker.source.path)}` };
    if (name === 'darkmod' || isMission(folder)) return { id: 'darkmod', reason: 'it lies in its folders' };
    if (name === 'q4base') return { id: 'quake4', reason: 'q4base is its folder' };
  }
  return undefined;
}

/** The quoted and the slashed words of a text or a model, which is where its names are. */
export function namesIn(bytes: Uint8Array): string[] {
  const text = new TextDecoder('latin1').decode(plainBytes(bytes));
  return [...new Set(text.match(/(?<![\w/\\:])[/\\]*[a-z]\w*[/\\:][\w/\\:]+|info_tdm_/gi))].map(canonicalPath);
}

const [QUOTE, LINE_FEED] = [34, 10];

/** Each line from its first quote on. Of a .cm that is all its names, and a few hundredths of its bytes. */
function quotedParts(bytes: Uint8Array): Uint8Array {
  const kept = new Uint8Array(bytes.length);
  let length = 0;
  for (let at = bytes.indexOf(QUOTE); at >= 0; at = bytes.indexOf(QUOTE, at)) {
    do kept[length++] = bytes[at];
    while (bytes[at++] !== LINE_FEED && at < bytes.length);
  }
  return kept.subarray(0, length);
}

function sample({ kind, key }: Entry, whole: Uint8Array): { names: string[]; grammar: number } {
  const start = plainBytes(whole.subarray(0, MOST_SAMPLED_BYTES));
  const bytes = key.endsWith('.cm') ? quotedParts(start) : start;
  // Only Quake 4 has texture coordinates after a polygon's material.
  const grammar = kind !== 'collision' ? 0 : /" +\( /.test(new TextDecoder('latin1').decode(bytes)) ? 1 : -1;
  return { names: namesIn(bytes).slice(0, 2000), grammar };
}

/** A few files speak for the folder, maps before props. */
async function bySample(files: LevelFiles, entries: Entry[]): Promise<GameGuess> {
  const rank = ({ key, kind }: Entry) => `${kind === 'mesh' ? 2 : Number(/(^|\/)models\//.test(key))}${key}`;
  const names: string[] = [];
  let [budget, grammar] = [MOST_SAMPLED_BYTES, 0];
  for (const entry of entries.toSorted((a, b) => (rank(a) < rank(b) ? -1 : 1)).slice(0, MOST_SAMPLED)) {
    if (budget < 0) break;
    budget -= entry.size;
    const found = await files.recall(entry, 'sample', (_, bytes) => sample(entry, bytes)).catch(() => undefined);
    names.push(...(found?.names ?? []));
    grammar += found?.grammar ?? 0;
  }
  if (grammar > 0) return { id: 'quake4', reason: "its folder's files are in its grammar" };
  const guess = guessFromNames(names);
  return guess ? { ...guess, reason: guess.reason.replace(/^it/, 'its folder') } : NO_GUESS;
}

const byFolder = new WeakMap<object, Map<string, Promise<GameGuess | undefined>>>();

/** Undefined where the file has no company, and must speak for itself. */
export function guessForFolder(files: LevelFiles, main: Entry): Promise<GameGuess | undefined> {
  const { system } = files;
  const { catalog } = system;
  // In a heap of files that is no game folder, the folder that each lies in counts.
  const own = catalog.folderOf(main);
  async function guess(): Promise<GameGuess | undefined> {
    const marked = byLayout(system, own);
    const telling = catalog.inFolder(own).filter(({ kind }) => ['collision', 'map', 'mesh'].includes(kind));
    const isAlone = new Set(telling.map(({ key }) => stemOf(key))).size < 2 || telling.every(({ isBulk }) => !isBulk);
    return marked ?? (isAlone ? undefined : await bySample(files, telling));
  }
  const known = byFolder.get(catalog) ?? new Map<string, Promise<GameGuess | undefined>>();
  const found = known.get(own) ?? guess();
  byFolder.set(catalog, known.set(own, found));
  return found;
}
