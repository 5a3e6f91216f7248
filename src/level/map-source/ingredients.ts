/** Which primitives of the .map went into each of a level's models, whoever compiled it. */
import { classOf, type Ingredient, type ModelPlan, planModels } from '../../build/map-models.ts';
import { lowerCase } from '../../formats/names.ts';
import { groupBy } from '../../model/group-by.ts';
import { times } from '../../model/vector.ts';
import { gameOf, type Level, type LevelMap } from '../level.ts';
import { isFromTrenchBroom, originBrushOffset } from './trenchbroom.ts';

/** Each model's plan. Where names repeat they pair up in order, and the world is the first whatever its name. */
function plansOf(level: Level, map: LevelMap): (ModelPlan | undefined)[] {
  const { build } = gameOf(level);
  const names = new Set(level.models.slice(1, level.ownModels).map(({ name }) => lowerCase(name)));
  const unfolded = planModels(map, { ...build, foldsGroups: false });
  const isGroup = ({ entity }: ModelPlan) => classOf(entity).toLowerCase() === 'func_group';
  // The file itself tells whether its compiler folded groups into the world.
  const isFolded = unfolded.some(isGroup) && !unfolded.some((plan) => isGroup(plan) && names.has(lowerCase(plan.name)));
  const [world, ...others] = isFolded ? planModels(map, { ...build, foldsGroups: true }) : unfolded;
  const byName = groupBy(others.toReversed(), ({ name }) => lowerCase(name));
  return level.models
    .slice(0, level.ownModels)
    .map(({ name }, i) => (i === 0 ? world : byName.get(lowerCase(name))?.pop()));
}

function ingredientsByModel(level: Level, map: LevelMap): Ingredient[][] {
  const hasOriginBrushes = !level.build && isFromTrenchBroom(map);
  return plansOf(level, map).map((plan) => {
    if (!plan) return [];
    const offset = hasOriginBrushes && originBrushOffset(map, plan.entity);
    return offset ? plan.ingredients.map((one) => ({ ...one, shift: times(offset, -1) })) : plan.ingredients;
  });
}

const known = new WeakMap<LevelMap, Ingredient[][]>();

/** Empty for a model that does not come from the .map. */
export function ingredientsOfModel(level: Level, map: LevelMap, model: number): Ingredient[] {
  const all = known.get(map) ?? ingredientsByModel(level, map);
  known.set(map, all);
  return all[model] ?? [];
}
