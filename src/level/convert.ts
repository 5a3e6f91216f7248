/** The way to the builder, which is loaded only when something has to be built. */

import type { MapBuild } from '../build/build-map.ts';
import type { MeshBuild } from '../build/build-mesh.ts';
import type { ModelPlan } from '../build/map-models.ts';
import { planModels } from '../build/map-models.ts';
import type { Mesh } from '../formats/mesh.ts';
import { extensionOf } from '../formats/names.ts';
import type { ProcTree } from '../formats/proc.ts';
import { NameTable } from '../formats/row-lists.ts';
import { checkSize } from '../formats/text.ts';
import type { Game } from '../games/game.ts';
import type { CollisionFile } from '../model/collision-model.ts';
import { MAX_MODELS } from '../model/limits.ts';
import { type BuildCache, Fingerprint } from './build-cache.ts';
import { ModelStore } from './model-store.ts';

const builder = () => import('../build/builder.ts');

export async function parseMesh(path: string, bytes: Uint8Array, { files }: Game, modNames: string[]): Promise<Mesh> {
  checkSize(path, bytes.length);
  const { parseAse, parseLwo, parseObj } = await builder();
  const rule = { folders: [...files.bitmapFolders, ...modNames], skipsArchive: files.bitmapsMayBeInArchives };
  const extension = extensionOf(path);
  return extension === 'ase' ? parseAse(path, bytes, rule) : (extension === 'lwo' ? parseLwo : parseObj)(path, bytes);
}

export const convertMesh = async (build: MeshBuild): Promise<CollisionFile> => (await builder()).buildMesh(build);

function keyOf({ game, map }: MapBuild, { name, ingredients }: ModelPlan, proc: ProcTree | null): string {
  const { start, rows, rowMaterial, grid, materials } = map.primitives;
  const print = new Fingerprint();
  const used = new NameTable();
  for (const { entity, primitive, shift } of ingredients) {
    const at = entity.firstPrimitive + primitive;
    print.addNumbers(rows.subarray(4 * start[at], 4 * start[at + 1])).addNumbers(grid.subarray(4 * at, 4 * at + 4));
    print.addNumbers(rowMaterial.subarray(start[at], start[at + 1]).map((i) => used.indexOf(materials[i])));
    if (shift) print.addNumbers(Float32Array.from(shift));
  }
  if (proc) print.addNumbers(proc.planes).addNumbers(proc.children);
  return `${game.id} ${print.addText(JSON.stringify([name, used.names, map.entities[0].keys.get('overridematerial')]))}`;
}

/** As `convertMap` reads it back, but model by model, so that only those that have changed are built. */
export async function convertChanged(build: MapBuild, cache: BuildCache): Promise<CollisionFile> {
  const { map, game, progress } = build;
  const plans = planModels(map, game.build);
  if (map.foreign || plans.length === 0 || plans.length > MAX_MODELS) return convertMap(build, true);
  const total = plans.reduce((sum, { ingredients }) => sum + ingredients.length, 0);
  let [store, done]: [ModelStore | undefined, number] = [undefined, 0];
  const origin = { source: 'map', path: build.path } as const;
  for (const [i, plan] of plans.entries()) {
    const [proc, { length }] = [i === 0 ? build.proc : null, plan.ingredients];
    const ownProgress = (part: number) => progress?.((done + part * length) / total);
    const file = await cache.build(keyOf(build, plan, proc), build, (context) =>
      convertMap({ ...build, ...context, proc, plans: [plan], progress: ownProgress }, true),
    );
    if (store) store.adopt(file, origin);
    else store = new ModelStore(file, origin);
    done += length;
  }
  return { ...(store as ModelStore).file, crc: map.crc ?? 0, spellings: map.spellings };
}

export async function convertMap(build: MapBuild, isReadBack: boolean): Promise<CollisionFile> {
  const { buildMap, located, readBack } = await builder();
  const file = buildMap(build);
  return isReadBack ? { ...file, models: located(build.path, 1, () => file.models.map(readBack)) } : file;
}
