/** Builds a .map model by model: only those that have changed, and on every core. */

import type { MapBuild } from '../build/build-map.ts';
import type { MapJob } from '../build/jobs.ts';
import { planModels } from '../build/map-models.ts';
import { NameTable } from '../formats/row-lists.ts';
import type { CollisionFile } from '../model/collision-model.ts';
import { Digest } from '../model/digest.ts';
import { eachAtOnce } from '../model/each-at-once.ts';
import { MAX_MODELS } from '../model/limits.ts';
import { TABLE_ROOTS } from '../model/vector32.ts';
import { type BuildWorkers, builder, type ModelBuilder } from './model-builder.ts';
import { ModelStore } from './model-store.ts';

type Part = MapJob['parts'][number];

interface Task {
  key: string;
  part: Part;
  primitives: number;
}

/** With fewer primitives than this beside the largest model, another thread would not earn its start. */
const WORTH_SHARING = 400;
const BATCHES_A_WORKER = 3;

function keyOf({ game, map }: MapBuild, { plan: { name, ingredients }, proc }: Part): string {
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
  print.addText(JSON.stringify([name, used.names, map.entities[0].keys.get('overridematerial')]));
  return `model ${game.id} ${print}`;
}

const sizeOf = (tasks: Task[]): number => tasks.reduce((sum, { primitives }) => sum + primitives, 0);

/** The builder reads no entity's keys but the world's. */
const jobOf = ({ game, path, map }: MapBuild, tasks: Task[]): MapJob => ({
  game: game.id,
  path,
  map: { ...map, entities: map.entities.slice(0, 1) },
  parts: tasks.map(({ part }) => part),
});

/** `tasks` has the largest first, so that the small ones fill the time that it takes. */
async function shareOut(
  build: MapBuild,
  tasks: Task[],
  modelBuilder: ModelBuilder,
  buildWorkers: BuildWorkers,
): Promise<void> {
  const total = sizeOf(tasks);
  const batches: { tasks: Task[]; size: number; done: number }[] = [];
  for (const task of tasks) {
    if ((batches.at(-1)?.size ?? total) >= total / (BATCHES_A_WORKER * buildWorkers.count))
      batches.push({ tasks: [], size: 0, done: 0 });
    batches[batches.length - 1].tasks.push(task);
    batches[batches.length - 1].size += task.primitives;
  }
  await eachAtOnce(batches, buildWorkers.count, async (batch) => {
    const progress = (part: number) => {
      batch.done = part;
      build.progress?.(batches.reduce((sum, { size, done }) => sum + size * done, 0) / total);
    };
    const keys = batch.tasks.map(({ key }) => key);
    await modelBuilder.buildAhead(keys, jobOf(build, batch.tasks), buildWorkers, progress);
    progress(1);
  });
}

/** Empty for a map that cannot be built. */
function tasksOf(build: MapBuild): Task[] {
  const plans = planModels(build.map, build.game.build);
  return (build.map.foreign || plans.length > MAX_MODELS ? [] : plans).map((plan, i) => {
    const part = { plan, proc: i === 0 ? build.proc : null };
    return { key: keyOf(build, part), part, primitives: plan.ingredients.length };
  });
}

const unbuilt = (tasks: Task[], modelBuilder: ModelBuilder): Task[] =>
  tasks.filter(({ key }) => !modelBuilder.has(key)).sort((a, b) => b.primitives - a.primitives);

/** Fills the cache on other threads, unless there is too little to be worth it. */
export async function buildModelsAhead(build: MapBuild, modelBuilder: ModelBuilder): Promise<void> {
  const changed = unbuilt(tasksOf(build), modelBuilder);
  const buildWorkers = modelBuilder.workersFor(sizeOf(changed) >= WORTH_SHARING);
  if (buildWorkers) await shareOut(build, changed, modelBuilder, buildWorkers);
}

/** The models as they are loaded from the text that the compiler writes. */
export async function buildModels(build: MapBuild, modelBuilder: ModelBuilder): Promise<CollisionFile> {
  const { map } = build;
  const tasks = tasksOf(build);
  // The builder has the words for what cannot be built.
  if (tasks.length === 0) return (await builder()).buildMap(build);
  const changed = unbuilt(tasks, modelBuilder);
  const buildWorkers = modelBuilder.workersFor(sizeOf(changed.slice(1)) >= WORTH_SHARING);
  if (buildWorkers) await shareOut(build, changed, modelBuilder, buildWorkers);

  const [total, origin] = [sizeOf(tasks), { source: 'map', path: build.path } as const];
  let [store, done]: [ModelStore | undefined, number] = [undefined, 0];
  for (const task of tasks) {
    const progress = (part: number) => build.progress?.((done + part * task.primitives) / total);
    const file = await modelBuilder.take(task.key, () => jobOf(build, [task]), progress);
    if (store) store.adopt(file, origin);
    else store = new ModelStore(file, origin, TABLE_ROOTS);
    done += task.primitives;
  }
  return { ...(store as ModelStore).file, crc: map.crc ?? 0, spellings: map.spellings };
}
