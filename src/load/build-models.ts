/** Builds a .map model by model, and only those that have changed. */

import type { MapBuild } from '../build/build-map.ts';
import { type ModelPlan, planModels } from '../build/map-models.ts';
import { NameTable } from '../formats/row-lists.ts';
import type { CollisionFile } from '../model/collision-model.ts';
import { Digest } from '../model/digest.ts';
import { MAX_MODELS } from '../model/limits.ts';
import { TABLE_ROOTS } from '../model/vector32.ts';
import { builder, type ModelBuilder, type Recipe } from './model-builder.ts';
import { ModelStore } from './model-store.ts';

/** The model's name is left out, so that copies of a door or a crate are built once. */
function keyOf({ game, map }: MapBuild, { ingredients }: ModelPlan, proc: MapBuild['proc']): string {
  const { start, rows, rowMaterial, grid, materials } = map.primitives;
  const print = new Digest();
  const used = new NameTable();
  // A model takes all of an entity's primitives or none, so each entity's rows go in at once.
  for (const { entity, shift } of ingredients.filter(({ primitive }) => primitive === 0)) {
    const [first, end] = [entity.firstPrimitive, entity.firstPrimitive + entity.primitives];
    print.addNumbers(rows.subarray(4 * start[first], 4 * start[end])).addNumbers(grid.subarray(4 * first, 4 * end));
    print.addNumbers(start.subarray(first, end).map((row) => row - start[first]));
    print.addNumbers(rowMaterial.subarray(start[first], start[end]).map((i) => used.indexOf(materials[i])));
    if (shift) print.addNumbers(Float32Array.from(shift));
  }
  if (proc) print.addNumbers(proc.planes).addNumbers(proc.children);
  print.addText(JSON.stringify([used.names, map.entities[0].keys.get('overridematerial')]));
  return `model ${game.id} ${print}`;
}

/** Empty for a map that cannot be built. */
function recipesOf(build: MapBuild): { name: string; key: string; recipe: Recipe }[] {
  const plans = planModels(build.map, build.game.build);
  const total = plans.reduce((sum, { ingredients }) => sum + ingredients.length, 0);
  let primitives = 0;
  return (build.map.foreign || plans.length > MAX_MODELS ? [] : plans).map((plan, i) => {
    const [before, { length }] = [primitives, plan.ingredients];
    primitives += length;
    const own = {
      plans: [plan],
      isReadBack: true,
      progress: (part: number) => build.progress?.((before + part * length) / total),
      ...(i > 0 && { proc: null, onDraft: undefined }),
    };
    const whole = { ...build, ...own };
    const recipe: Recipe = ({ buildMap }, context) => buildMap({ ...whole, ...context });
    return { name: plan.name, key: keyOf(build, plan, whole.proc), recipe };
  });
}

export async function buildModelsAhead(build: MapBuild, modelBuilder: ModelBuilder): Promise<void> {
  for (const { key, recipe } of recipesOf(build)) await modelBuilder.buildAhead(key, recipe);
}

/** The models as they are loaded from the text that the compiler writes. */
export async function buildModels(build: MapBuild, modelBuilder: ModelBuilder): Promise<CollisionFile> {
  const origin = { source: 'map', path: build.path } as const;
  let store: ModelStore | undefined;
  for (const { name, key, recipe } of recipesOf(build)) {
    const file = await modelBuilder.take(key, recipe);
    file.models[0].name = name;
    if (store) store.adopt(file, origin);
    else store = new ModelStore(file, origin, TABLE_ROOTS);
  }
  // The builder has the words for what cannot be built.
  if (!store) return (await builder()).buildMap(build);
  return { ...store.file, crc: build.map.crc ?? 0, spellings: build.map.spellings };
}
