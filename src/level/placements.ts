import type { MapEntity } from '../formats/map.ts';
import { canonicalPath } from '../formats/names.ts';
import { worldBounds } from '../model/bounds.ts';
import type { CollisionModel } from '../model/collision-model.ts';
import { groupBy } from '../model/group-by.ts';
import { toAxis } from '../trace/query.ts';
import { nameOf, type Placement } from './level.ts';

/** The name under which the compiler files an entity's model. */
const modelNameOf = ({ keys }: MapEntity): string => canonicalPath(keys.get('model') || keys.get('name') || '');

/** The render models that entities use, whose hulls are files of their own. */
export function propPaths(entities: MapEntity[]): string[] {
  const isProp = (entity: MapEntity) => entity.primitives === 0 && /\/|\.(lwo|ase|ma|obj)$/.test(modelNameOf(entity));
  return [...new Set(entities.filter(isProp).map(modelNameOf))];
}

function place(models: CollisionModel[], index: number, modelIndex: number, entity: MapEntity | null): Placement {
  const model = models[modelIndex];
  const pose = { origin: Float32Array.from(entity?.origin ?? [0, 0, 0]), axis: toAxis(entity?.axis) };
  const bounds = Float32Array.from(worldBounds(pose, model.bounds));
  const name = entity ? nameOf(entity) : model.name;
  return { ...pose, index, modelIndex, model, bounds, entity, name, isPlaced: index === 0 || entity !== null };
}

/** `props` gives the model of each render model whose hull was found. */
export function placeModels(
  models: CollisionModel[],
  ownModels: number,
  entities: MapEntity[],
  props: Map<string, number>,
): Placement[] {
  const placements = models.slice(0, ownModels).map((_, i) => place(models, i, i, null));
  // Model 0 is the world whatever its name. Where names repeat, models and entities pair up in order.
  const byName = groupBy([...placements.keys()].slice(1).reverse(), (i) => canonicalPath(models[i].name));
  // An entity that was built from brushes claims its model before any copy that only refers to it.
  const others = entities.slice(1);
  for (const entity of [...others.filter((e) => e.primitives > 0), ...others.filter((e) => e.primitives === 0)]) {
    const namesakes = byName.get(modelNameOf(entity)) ?? [];
    const model = (namesakes.length > 1 ? namesakes.pop() : namesakes[0]) ?? props.get(modelNameOf(entity));
    if (model === undefined) continue;
    const index = model < ownModels && !placements[model].isPlaced ? model : placements.length;
    placements[index] = place(models, index, model, entity);
  }
  return placements;
}
