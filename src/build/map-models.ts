/** Which models a .map gives, and which primitives go into each, once the world's keys have edited it. */
import { flagKey, vectorKey } from '../formats/keys.ts';
import type { MapEntity, MapFile } from '../formats/map.ts';
import { type Primitive, primitiveAt } from '../formats/primitives.ts';
import type { BuildRules } from '../games/game.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { f32 } from '../model/float32.ts';
import { dot32, plus32 } from '../model/vector32.ts';

/** A primitive as the editors number it, and how far it moves on its way into a model. */
export interface Ingredient {
  entity: MapEntity;
  primitive: number;
  shift: Vec3 | null;
}

export interface ModelPlan {
  name: string;
  entity: MapEntity;
  ingredients: Ingredient[];
}

export const classOf = (entity: Pick<MapEntity, 'keys'> | null): string => entity?.keys.get('classname') ?? '';

/** The entities that the game has, with any name that it forces on them. */
export function editedEntities({ entities }: MapFile): MapEntity[] {
  const { keys } = entities[0];
  const removed = [...keys].flatMap(([key, value]) => (key.startsWith('removeentities') ? value.toLowerCase() : []));
  const kept = entities.filter((entity) => entity.number === 0 || !removed.includes(classOf(entity).toLowerCase()));
  if (!flagKey(keys, 'forceentitynames')) return kept;
  return kept.map((entity, i) => {
    const name = `${entity.keys.get('classname') ?? 'forcedName'}${i}`;
    return i === 0 || entity.keys.has('name') ? entity : { ...entity, keys: new Map(entity.keys).set('name', name) };
  });
}

export const ingredientsOf = (entity: MapEntity, shift: Vec3 | null = null): Ingredient[] =>
  Array.from({ length: entity.primitives }, (_, primitive) => ({ entity, primitive, shift }));

export function planModels(map: MapFile, rules: BuildRules): ModelPlan[] {
  const entities = editedEntities(map);
  const movesGroups = rules.foldsGroups || flagKey(entities[0].keys, 'movefuncgroups');
  const isMoved = (entity: MapEntity) =>
    movesGroups && entity.number > 0 && classOf(entity).toLowerCase() === 'func_group';
  const moved = entities
    .filter(isMoved)
    .flatMap((group) =>
      ingredientsOf(group, rules.foldsGroups || rules.shiftsMovedGroups ? vectorKey(group.keys, 'origin') : null),
    );
  return entities
    .filter((entity) => !isMoved(entity))
    .map((entity) => ({ entity, ingredients: [...ingredientsOf(entity), ...(entity.number === 0 ? moved : [])] }))
    .filter(({ ingredients }) => ingredients.length > 0)
    .map((plan, i) => {
      const { keys } = plan.entity;
      return {
        ...plan,
        name: keys.get('model') || keys.get('name') || (i === 0 ? 'worldMap' : 'unnamed inline model'),
      };
    });
}

/** The primitive as it goes into its model. */
export function readIngredient(map: MapFile, { entity, primitive, shift }: Ingredient): Primitive {
  const found = primitiveAt(map.primitives, entity.firstPrimitive + primitive);
  const override = map.entities[0].keys.get('overridematerial');
  if (found.kind === 'patch') {
    found.material = override ?? found.material;
    if (shift) found.points = found.points.map((line) => line.map((point) => plus32(point, shift)));
    return found;
  }
  for (const side of found.sides) {
    side.material = override ?? side.material;
    if (shift) side.plane[3] = -f32(dot32(side.plane, shift) - side.plane[3]);
  }
  return found;
}
