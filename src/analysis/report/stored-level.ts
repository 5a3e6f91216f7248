/** A level as a report stores it, and back. Of the game's definitions and materials, only what collision reads is kept. */
import type { MaterialDeclaration } from '../../formats/mtr.ts';
import { createRowLists } from '../../formats/row-lists.ts';
import { classNamed } from '../../games/entity-class.ts';
import { isCollisionWord } from '../../games/surface.ts';
import { placementOf } from '../../level/entities/placements.ts';
import { type Definition, gameOf, type Level, type LevelEntity } from '../../level/level.ts';
import { buildModel } from '../../model/build-model.ts';
import type { CollisionModel, ModelRows } from '../../model/collision-model.ts';
import type { StoredLevel, StoredModel } from './schema.ts';

/** The keys of a definition that are still read once a level has loaded. A test holds the code to this list. */
export const READ_KEYS =
  /^(pm_.*|origin|clipmodel|gravity|is_mantleable|clipshrink|nodrop|noclipmodel|model|bind|on|uniform|applyvelocity|random_remove|dodecahedron|inv_.*|is_climbable_rope|notouch|noclient|anytouch|flashlight_trigger|triggerfirst|triggerwithself|enabled|entityname|wait|count|gui\d?|gui_noninteractive|scriptobject|hide|start_on|def_damage|delay|frobable|frob_distance|health|position|startactive|distancetoggle|noteleport|cameratarget|buddy|floorpos_\d+)$/;

const ROW_NAMES = Object.keys(createRowLists()) as (keyof ModelRows)[];

export const storedModel = (model: CollisionModel): StoredModel => ({
  name: model.name,
  line: model.line,
  bounds: model.bounds,
  edgeNormals: model.edgeNormals,
  sharpEdges: model.sharpEdges,
  contentsEdits: model.contentsEdits,
  polygons: { start: model.nodePolygonStart, items: model.nodePolygons },
  brushes: { start: model.nodeBrushStart, items: model.nodeBrushes },
  rows: Object.fromEntries(ROW_NAMES.map((name) => [name, model[name]])) as StoredModel['rows'],
});

/** The bounds and edge normals of a built model are not always those that a loader would give it. */
export function restoredModel({ name, line, rows, polygons, brushes, ...derived }: StoredModel): CollisionModel {
  const model = buildModel(name, line, rows, polygons, brushes);
  model.bounds.set(derived.bounds);
  model.edgeNormals.set(derived.edgeNormals);
  model.sharpEdges = derived.sharpEdges;
  model.contentsEdits = derived.contentsEdits;
  return model;
}

/** The schema then takes off the keys that are not stored. */
export function storedLevel(level: Level): StoredLevel {
  const { map, entities } = level;
  const numbers = new Map<Definition, number>();
  const numberOf = (one: Definition | null) => one && (numbers.get(one) ?? numbers.set(one, numbers.size).size - 1);
  const game = gameOf(level);
  const reduced = (one?: MaterialDeclaration) =>
    one && { ...one, words: one.words.filter((word) => isCollisionWord(game, word)) };
  const inUse = new Set([...level.materials, ...(map?.coverage.keys() ?? [])]);
  const { table } = level.settings;
  return {
    ...level,
    models: level.models.map(storedModel),
    placements: level.placements.map(({ modelIndex, entity, isShape }) => ({
      model: modelIndex,
      entity: entity?.number ?? null,
      isShape,
    })),
    map: map && {
      ...map,
      entities: map.entities.map((entity, i) => (entity.keys === entities[i]?.keys ? null : entity)),
    },
    entities: entities.map(({ rule, definition, ...entity }) => ({
      ...entity,
      exists: rule !== null,
      definition: numberOf(definition),
    })),
    player: numberOf(level.player),
    definitions: [...numbers.keys()].map((keys) => new Map([...keys].filter(([key]) => READ_KEYS.test(key)))),
    declarations: Array.from(level.declarations, reduced),
    settings: { ...level.settings, table: table && new Map([...table].filter(([name]) => inUse.has(name))) },
    filesInUse: level.filesInUse.map(({ path, digest }) => ({ path, digest })),
  };
}

/** Takes a level that `checkLevel` has passed. */
export function restoredLevel({ definitions, map, ...stored }: StoredLevel): Level {
  const rules = gameOf(stored).entities;
  const models = stored.models.map(restoredModel);
  const entities = stored.entities.map(
    ({ exists, definition, shape, ...entity }): LevelEntity => ({
      ...entity,
      shape: shape as LevelEntity['shape'],
      rule: exists ? classNamed(rules, entity.spawnclass) : null,
      definition: definitions[definition ?? -1] ?? null,
    }),
  );
  const asInMap = ({ number, line, keys, firstPrimitive, primitives }: LevelEntity) => ({
    number,
    line,
    keys,
    firstPrimitive,
    primitives,
  });
  return {
    ...stored,
    models,
    entities,
    placements: stored.placements.map(({ model, entity, isShape }, index) =>
      placementOf(index, model, models[model], entities[entity ?? -1] ?? null, isShape),
    ),
    map: map && {
      ...map,
      entities: map.entities.map((entity, i) => entity ?? asInMap(entities[i])),
      knownContents: map.knownContents.map((bits) => bits ?? undefined),
      spellings: new Map(),
      remarks: [],
    },
    player: definitions[stored.player ?? -1] ?? null,
    declarations: stored.declarations.map((one) => one ?? undefined),
    filesInUse: stored.filesInUse.map((file) => ({ ...file, hides: [] })),
    spellings: new Map(),
    cache: null,
    searchOrder: [],
  };
}
