/** Loads a map's entities as the game does. */

import { editedEntities } from '../build/map-models.ts';
import { axisKey, type Keys, vectorKey } from '../formats/keys.ts';
import type { MapEntity, MapFile } from '../formats/map.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { plus32 } from '../model/vector32.ts';
import { definitionFinder } from './definitions.ts';
import { keysOf, type Level, type LevelEntity, type LevelSettings, nameOf } from './level.ts';
import type { LevelFiles } from './level-files.ts';
import type { MaterialLibrary } from './material-library.ts';
import type { ModelStore } from './model-store.ts';
import { claimNumbers, placeModels } from './placements.ts';
import { posesOf } from './poses.ts';
import { PropFinder } from './props.ts';
import { emptyModel } from './shape-models.ts';
import { ShapeFinder } from './shapes.ts';
import { spawn } from './spawn.ts';
import { isFromTrenchBroom, originBrushOffset, withExtraEntities } from './trenchbroom.ts';

export interface Population {
  map: MapFile;
  extra: MapFile | undefined;
  isBuilt: boolean;
  files: LevelFiles;
  store: ModelStore;
  materials: MaterialLibrary;
  settings: LevelSettings;
  progress?: (fraction: number) => void;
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

const without = (keys: Keys, hidden: string): Keys => ({
  get: (key) => (key === hidden ? undefined : keys.get(key)),
  has: (key) => key !== hidden && keys.has(key),
});

export const targetsOf = ({ keys }: MapEntity): string[] =>
  [...keys].flatMap(([key, value]) => (key.startsWith('target') ? value.toLowerCase() : []));

export async function populate({
  map,
  extra,
  isBuilt,
  files,
  store,
  materials,
  settings,
  progress,
}: Population): Promise<Populated> {
  const { game } = materials;
  const rules = game.entities;
  const declarations = await files.declarations('definitions', game);
  const definitionOf = definitionFinder(declarations, (remark) => files.remarks.add(remark));
  const props = new PropFinder(
    files,
    store,
    materials,
    rules.convertsAsDrawn ? await files.declarations('skins', game) : null,
  );
  const shapes = new ShapeFinder(game, store, props);
  const isTrenchBroom = !isBuilt && isFromTrenchBroom(map);

  const edited = new Map(editedEntities(map).map((entity) => [entity.number, entity]));
  const inMap = map.entities.map((entity) => edited.get(entity.number) ?? entity);
  const all = extra ? withExtraEntities(inMap, extra, inMap.length) : inMap;
  const hasHullFile = (name: string) => Boolean(props.hullFile(name) && !props.hullFile(name)?.source.role);
  props.fetchAhead(new Set(all.flatMap(({ keys, primitives }) => (primitives === 0 && keys.get('model')) || [])));
  const claims = claimNumbers(store.file.models.slice(0, store.ownModels), inMap, hasHullFile);
  const worldKeys = keysOf({ keys: map.entities[0].keys, definition: definitionOf('worldspawn')?.keys ?? null });
  const lifts = new Map(
    all.filter(({ keys }) => keys.has('position')).map((entity) => [nameOf(entity).toLowerCase(), entity]),
  );

  async function load(entity: MapEntity): Promise<LevelEntity> {
    const spawned = spawn(entity, { rules, settings, worldKeys, definitionOf });
    if (entity.number < inMap.length && !edited.has(entity.number)) {
      Object.assign(spawned, { rule: null, contents: 0, because: "the world's `removeEntities` names its class" });
    }
    const keys = keysOf({ keys: entity.keys, definition: spawned.definition });
    const offset = isTrenchBroom ? originBrushOffset(map, entity) : null;
    const origin: Vec3 = offset ? plus32(vectorKey(keys, 'origin'), offset) : vectorKey(keys, 'origin');
    const bare = { ...entity, ...spawned, origin, axis: axisKey(keys), shape: null, placement: null };
    if (!spawned.rule || entity.number === 0) return bare;
    // Linked copies of a group repeat their names, and that engine renames the repeats.
    const ownModel = isTrenchBroom && entity.primitives > 0 ? claims.get(entity.number)?.ownModel : undefined;
    const { isScaled, ...shaped } = await shapes.shapeOf(spawned.rule, keys, ownModel);
    const bounds = shaped.shape ? store.file.models[shaped.shape.model].bounds : Array(6).fill(0);
    const stops = targetsOf(entity)
      .flatMap((name) => lifts.get(name) ?? [])
      .map((stop) => vectorKey(stop.keys, 'origin'));
    return {
      ...bare,
      ...shaped,
      ...posesOf(spawned.rule, isScaled ? without(keys, 'rotation') : keys, origin, bounds, stops),
    };
  }

  const entities: LevelEntity[] = [];
  for (const entity of all) {
    entities.push(await load(entity));
    if (entities.length % 64 === 0) progress?.(entities.length / all.length);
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
