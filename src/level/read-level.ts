/** Reads one collision file together with its .map, its props' hulls and its materials. */

import { type Entry, standsFor } from '../files/entries.ts';
import type { Progress } from '../formats/cm.ts';
import { parseCollisionFile } from '../formats/file-kinds.ts';
import { InputError } from '../formats/input-error.ts';
import { parseMap } from '../formats/map.ts';
import { type MaterialDeclaration, parseMtr } from '../formats/mtr.ts';
import { guessGame } from '../games/games.ts';
import type { CollisionFile } from '../model/collision-model.ts';
import { inferContents } from './infer-contents.ts';
import type { Level } from './level.ts';
import { placeModels, propPaths } from './placements.ts';

const loadMap = async (entry: Entry) => ({ path: entry.path, ...parseMap(entry.path, await entry.read()) });
const loadHull = async (entry: Entry) => parseCollisionFile(entry.path, await entry.read());

/** Every collision file of an archive asks for all of its materials. Entries last for one request, so none goes stale. */
const materialsRead = new WeakMap<Entry, Promise<MaterialDeclaration[]>>();

function loadMaterials(entry: Entry): Promise<MaterialDeclaration[]> {
  const materials = materialsRead.get(entry) ?? entry.read().then((bytes) => parseMtr(entry.path, bytes));
  materialsRead.set(entry, materials);
  return materials;
}

/** A broken file is an error if it is `main` or `required`. The level does without any other, and says so. */
export async function readLevel(
  main: Entry,
  mapEntry: Entry | undefined,
  entries: Entry[],
  required: Entry[],
  progress?: Progress,
) {
  const warnings: string[] = [];
  async function read<T>(entry: Entry, load: (entry: Entry) => Promise<T>): Promise<T | undefined> {
    try {
      return await load(entry);
    } catch (error) {
      if (required.includes(entry) || !(error instanceof InputError)) throw error;
      warnings.push(error.message);
      return undefined;
    }
  }

  const bytes = await main.read();
  const file = parseCollisionFile(main.path, bytes, progress);
  const [ownModels, guess] = [file.models.length, guessGame(file)];
  const modelPaths = file.models.map(() => main.path);
  const map = mapEntry && (await read(mapEntry, loadMap));

  const props = new Map<string, number>();
  const hulls = entries.filter((entry) => entry.kind === 'collision' && entry !== main);
  for (const path of propPaths(map?.entities ?? [])) {
    const entry = hulls.findLast((hull) => standsFor(hull, path));
    const prop = entry && (await read(entry, loadHull));
    if (!prop) continue;
    props.set(path, adoptFirstModel(file, prop));
    modelPaths.push(entry.path);
  }

  // The first declaration of a name wins. Files picked by hand come before those in bulk, and newer before older.
  const declared = new Map<string, MaterialDeclaration>();
  const materialFiles = entries.filter((entry) => entry.kind === 'materials');
  const byHand = materialFiles.filter((entry) => !entry.isBulk).reverse();
  for (const entry of [...byHand, ...materialFiles.filter(({ isBulk }) => isBulk)]) {
    for (const material of (await read(entry, loadMaterials)) ?? []) {
      if (!declared.has(material.name)) declared.set(material.name, material);
    }
  }

  const level: Level = {
    ...file,
    path: main.path,
    hash: hashOf(bytes),
    ownModels,
    modelPaths,
    placements: placeModels(file.models, ownModels, map?.entities ?? [], props),
    map: map ?? null,
    declarations: file.materials.map((name) => declared.get(name)),
    inferred: inferContents(file),
    guess,
    warnings,
  };
  return level;
}

/** Appends another file's first model, renumbering its names into this file's tables. Returns its number. */
function adoptFirstModel(file: CollisionFile, other: CollisionFile): number {
  const renumber = (indices: Int32Array, from: string[], into: string[]) => {
    const moved = from.map((name) => (into.includes(name) ? into.indexOf(name) : into.push(name) - 1));
    indices.set(indices.map((index) => moved[index]));
  };
  const [model] = other.models;
  renumber(model.polygonMaterial, other.materials, file.materials);
  renumber(model.brushText, other.contentsTexts, file.contentsTexts);
  return file.models.push(model) - 1;
}

/** FNV-1a. Links hold it, so it can never change. The platform's digests need https, which a static host may lack. */
function hashOf(bytes: Uint8Array): string {
  let hash = 0x811c9dc5 | 0;
  for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}
