/** Numbers the placed models. Links hold these numbers, so the order may be added to and never changed. */

import type { MapEntity } from '../formats/map.ts';
import { canonicalPath } from '../formats/names.ts';
import { placementOf } from '../level/entities/placements.ts';
import type { LevelEntity, Placement } from '../level/level.ts';
import type { CollisionModel } from '../model/collision-model.ts';
import { groupBy } from '../model/group-by.ts';
import type { ModelStore } from './model-store.ts';

/** The name under which the compiler files an entity's model. */
const modelNameOf = ({ keys }: MapEntity): string =>
  canonicalPath(keys.get('cm_model') || keys.get('model') || keys.get('name') || '');

/** An entity's number among the placements, and the model of the file that it goes by, if any. */
export interface Claim {
  index: number;
  ownModel?: number;
}

/**
 * The first numbers go by the map's own keys and the user's own .cm files alone: each model of the file, and then
 * each further entity that names one of those, or a prop that has a .cm.
 */
export function claimNumbers(
  own: CollisionModel[],
  entities: MapEntity[],
  hasHullFile: (name: string) => boolean,
): Map<number, Claim> {
  const claims = new Map<number, Claim>();
  // Model 0 is the world whatever its name. Where names repeat, models and entities pair up in order.
  const byName = groupBy([...own.keys()].slice(1).reverse(), (i) => canonicalPath(own[i].name));
  const others = entities.slice(1);
  const taken = new Set<number>();
  let next = own.length;
  // An entity that was built from brushes claims its model before any copy that only refers to it.
  for (const entity of [...others.filter((e) => e.primitives > 0), ...others.filter((e) => e.primitives === 0)]) {
    const name = modelNameOf(entity);
    const namesakes = byName.get(name) ?? [];
    const ownModel = namesakes.length > 1 ? namesakes.pop() : namesakes[0];
    const isProp = entity.primitives === 0 && /\/|\.(lwo|ase|ma|obj)$/.test(name);
    if (ownModel === undefined && !(isProp && hasHullFile(name))) continue;
    claims.set(entity.number, { index: ownModel === undefined || taken.has(ownModel) ? next++ : ownModel, ownModel });
    if (ownModel !== undefined) taken.add(ownModel);
  }
  return claims;
}

/** Also tells each entity its placement. `spare` gives a model for a claimed number whose entity has no shape. */
export function placeModels(
  store: ModelStore,
  entities: LevelEntity[],
  claims: Map<number, Claim>,
  spare: () => number,
): Placement[] {
  const { models } = store.file;
  const placements: Placement[] = [];
  function place(index: number, modelIndex: number, entity: LevelEntity | null, isShape: boolean): void {
    placements[index] = placementOf(index, modelIndex, models[modelIndex], entity, isShape);
    if (entity) entity.placement = index;
  }

  for (let i = 0; i < store.ownModels; i++) place(i, i, null, true);
  const later: [LevelEntity, number][] = [];
  for (const entity of entities.slice(1)) {
    const [claim, model] = [claims.get(entity.number), entity.shape?.model];
    const fits =
      claim &&
      model !== undefined &&
      (claim.index >= store.ownModels || claim.index === (store.origins[model].hullOf ?? model));
    if (claim)
      place(
        claim.index,
        fits ? model : (claim.ownModel ?? spare()),
        entity,
        Boolean(fits) && entity.rule?.shape !== 'region',
      );
    if (!fits && model !== undefined) later.push([entity, model]);
  }
  for (const [entity, model] of later) place(placements.length, model, entity, entity.rule?.shape !== 'region');
  return placements;
}
