/** Loads a map's entities as the game does. */

import { editedEntities } from '../build/map-models.ts';
import { axisKey, type EntityKeys, vectorKey } from '../formats/keys.ts';
import type { MapEntity, MapFile } from '../formats/map.ts';
import type { EntityClass } from '../games/entity-class.ts';
import { posesOf } from '../level/entities/poses.ts';
import { emptyModel } from '../level/entities/shape-models.ts';
import { keysOf, type Level, type LevelEntity, type LevelSettings, nameOf, targetsOf } from '../level/level.ts';
import { isFromTrenchBroom, originBrushOffset, withExtraEntities } from '../level/map-source/trenchbroom.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { plus32 } from '../model/vector32.ts';
import { definitionFinder } from './definitions.ts';
import type { LevelFiles } from './level-files.ts';
import type { ModelBuilder } from './model-builder.ts';
import type { ModelStore } from './model-store.ts';
import { claimNumbers, placeModels } from './number-placements.ts';
import { PropFinder } from './props.ts';
import { ShapeFinder } from './shapes.ts';
import { type SpawnContext, spawn } from './spawn.ts';

export interface Population {
  map: MapFile;
  extra: MapFile | undefined;
  isBuilt: boolean;
  files: LevelFiles;
  store: ModelStore;
  modelBuilder: ModelBuilder;
  settings: LevelSettings;
  progress?: (fraction: number) => void;
  /** Gets the entities without their shapes, if those will be a while. */
  beforeProps?: (entities: LevelEntity[]) => Promise<void>;
}

export type Populated = Pick<
  Level,
  'entities' | 'placements' | 'firstPlacements' | 'player' | 'hasDefinitions' | 'ignoredHulls'
>;

export function unpopulated(store: ModelStore): Populated {
  return {
    entities: [],
    placements: placeModels(store, [], new Map(), () => 0),
    firstPlacements: store.ownModels,
    player: null,
    hasDefinitions: false,
    ignoredHulls: [],
  };
}

/** Fewer props than this, and fewer bytes of them, are there about as soon as the world could be shown. */
const MANY_PROPS = { files: 48, bytes: 2 ** 21 };

const without = (keys: EntityKeys, hidden: string): EntityKeys => ({
  get: (key) => (key === hidden ? undefined : keys.get(key)),
  has: (key) => key !== hidden && keys.has(key),
});

export async function populate({
  map,
  extra,
  isBuilt,
  files,
  store,
  modelBuilder,
  settings,
  progress,
  beforeProps,
}: Population): Promise<Populated> {
  const { game } = modelBuilder.materials;
  const rules = game.entities;
  const declarations = await files.declarations('definitions', game);
  const definitionOf = definitionFinder(declarations, (remark) => files.remarks.add(remark));
  const props = new PropFinder(
    files,
    store,
    modelBuilder,
    rules.convertsAsDrawn ? await files.declarations('skins', game) : null,
    isFromTrenchBroom(map),
  );
  const shapes = new ShapeFinder(game, store, props);
  const isTrenchBroom = !isBuilt && isFromTrenchBroom(map);

  const edited = new Map(editedEntities(map).map((entity) => [entity.number, entity]));
  const inMap = map.entities.map((entity) => edited.get(entity.number) ?? entity);
  const all = extra ? withExtraEntities(inMap, extra, inMap.length) : inMap;
  const hasHullFile = (name: string) => Boolean(props.hullFile(name) && !props.hullFile(name)?.source.role);
  const claims = claimNumbers(store.file.models.slice(0, store.ownModels), inMap, hasHullFile);
  const worldKeys = keysOf({ keys: map.entities[0].keys, definition: definitionOf('worldspawn')?.keys ?? null });
  const lifts = new Map(
    all.filter(({ keys }) => keys.has('position')).map((entity) => [nameOf(entity).toLowerCase(), entity]),
  );

  const context: SpawnContext = { rules, settings, worldKeys, definitionOf, classes: new Map() };

  function spawnBare(entity: MapEntity): LevelEntity {
    const spawned = spawn(entity, context);
    if (entity.number < inMap.length && !edited.has(entity.number)) {
      Object.assign(spawned, {
        rule: null,
        isLeftOut: true,
        contents: 0,
        because: "the world's `removeEntities` names its class",
      });
    }
    const keys = keysOf({ keys: entity.keys, definition: spawned.definition });
    const offset = isTrenchBroom ? originBrushOffset(map, entity) : null;
    const origin: Vec3 = offset ? plus32(vectorKey(keys, 'origin'), offset) : vectorKey(keys, 'origin');
    return Object.assign({ origin, axis: axisKey(keys), shape: null, placement: null }, entity, spawned);
  }

  async function giveShape(entity: LevelEntity, rule: EntityClass): Promise<void> {
    const keys = keysOf(entity);
    // Linked copies of a group repeat their names, and that engine renames the repeats.
    const ownModel = isTrenchBroom && entity.primitives > 0 ? claims.get(entity.number)?.ownModel : undefined;
    const { isScaled, ...shaped } = await shapes.shapeOf(rule, keys, ownModel);
    const bounds = shaped.shape ? store.file.models[shaped.shape.model].bounds : Array(6).fill(0);
    const stops = (lifts.size > 0 ? targetsOf(entity) : [])
      .flatMap((name) => lifts.get(name) ?? [])
      .map((stop) => vectorKey(stop.keys, 'origin'));
    Object.assign(
      entity,
      shaped,
      posesOf(rule, isScaled ? without(keys, 'rotation') : keys, entity.origin, bounds, stops),
    );
  }

  const entities = all.map(spawnBare);
  const ruleOf = (entity: LevelEntity) => (entity.number === 0 ? null : entity.rule);
  const wanted = props.filesOf(
    entities.flatMap((entity) => {
      const rule = ruleOf(entity);
      return (rule && shapes.wantedBy(rule, keysOf(entity))) ?? [];
    }),
  );
  const wantedBytes = [...wanted.keys()].reduce((sum, { size }) => sum + size, 0);
  if (wanted.size >= MANY_PROPS.files || wantedBytes >= MANY_PROPS.bytes) await beforeProps?.(entities);
  await props.prepare(wanted, progress);
  for (const entity of entities) {
    const rule = ruleOf(entity);
    if (rule) await giveShape(entity, rule);
  }
  let spare: number | undefined;
  const spareModel = () => {
    spare ??= store.adopt(emptyModel('no shape'), { source: 'box', path: '' });
    return spare;
  };
  const playerName =
    (rules.playerKey && worldKeys.get(rules.playerKey)) || rules.playerNames[Number(settings.isMultiplayer)];
  return {
    entities,
    placements: placeModels(store, entities, claims, spareModel),
    firstPlacements: [...claims.values()].reduce((count, { index }) => Math.max(count, index + 1), store.ownModels),
    player: definitionOf(playerName)?.keys ?? null,
    hasDefinitions: declarations.count > 0,
    ignoredHulls: props.ignored,
  };
}
