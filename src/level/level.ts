import { classOf } from '../build/map-models.ts';
import type { SearchRoot } from '../files/search-order.ts';
import type { DefinedKey } from '../formats/def.ts';
import { isHullName, kindByName } from '../formats/file-kinds.ts';
import type { EntityKeys } from '../formats/keys.ts';
import type { MapEntity, MapFile } from '../formats/map.ts';
import type { MaterialTable } from '../formats/material-table.ts';
import type { MaterialDeclaration } from '../formats/mtr.ts';
import { extensionOf, samePath, stemOf } from '../formats/names.ts';
import type { EntityClass, OwnContents, Skill } from '../games/entity-class.ts';
import type { Game, GameId } from '../games/game.ts';
import { GAMES, type GameGuess } from '../games/games.ts';
import type { Bounds } from '../model/bounds.ts';
import type { CollisionFile, Vec3 } from '../model/collision-model.ts';
import type { MoveableReason } from '../trace/hull.ts';
import type { PlacedBody } from '../trace/world.ts';

/** What the user chooses about how a level loads. */
export interface LevelSettings {
  /** Null to go by the guess. */
  game: GameId | null;
  skill: Skill;
  isMultiplayer: boolean;
  /** Off where the files are all that the game has: an undeclared material is solid, and an undefined class does not exist. */
  guesses: boolean;
  /** Whether a build takes the .proc that is at hand. */
  usesProc: boolean;
  /** If set, it alone gives the contents of materials. */
  table?: MaterialTable;
}

export const DEFAULT_SETTINGS: LevelSettings = {
  game: null,
  skill: 'medium',
  isMultiplayer: false,
  guesses: true,
  usesProc: true,
};

/** Where a shape came from. A `missing` one is the game's stand-in for a prop that is not among the files. */
export type ShapeSource = 'map' | 'cm' | 'mesh' | 'box' | 'cylinder' | 'cone' | 'missing';

export interface ModelOrigin {
  source: ShapeSource;
  /** The file that it came from; empty for one made from keys. */
  path: string;
  /** For a moveable's hull, the model that it was made from. */
  hullOf?: number;
}

/** An entity class with all that it inherits. */
export type Definition = Map<string, DefinedKey>;

export interface EntityPose {
  origin: Vec3;
  axis: number[];
}

/** An entity as the game has it once the map has loaded. */
export interface LevelEntity extends MapEntity, EntityPose {
  definition: Definition | null;
  /** Empty if it has none, or if no guess names one. */
  spawnclass: string;
  /** Null if the entity does not exist in the game. */
  rule: EntityClass | null;
  /** The game leaves it out whatever its class, for example at this skill. */
  isLeftOut: boolean;
  /** Its class is not defined among the files, and goes by its name. */
  isGuessed: boolean;
  /** Null if it has none. `name` is the value of `model` or `clipmodel` that gave it. */
  shape: { model: number; name?: string; hullFault?: MoveableReason } | null;
  contents: OwnContents;
  /** What decided that it has no shape, or which contents: "`hide` is on". */
  because: string;
  /** A file that it would collide by, which is not among the files or cannot be used. */
  absent?: string;
  /** Where a door or lift goes, and what it is called there. */
  otherEnd?: EntityPose & { name: string };
  /** The placement of its shape, or else of its brushes. */
  placement: number | null;
}

/**
 * One model where it stands. Placement n is model n of the opened file, with or without a .map, so that links keep
 * their meaning; further copies, props and boxes follow.
 */
export interface Placement extends PlacedBody {
  index: number;
  modelIndex: number;
  entity: LevelEntity | null;
  /** False for an entity's model that no .map has placed: it lies at the origin. */
  isPlaced: boolean;
  /** It is its entity's shape, and not brushes that the game leaves unused. */
  isShape: boolean;
  /** The user has switched it off, so it does nothing at all. */
  isOff?: boolean;
  name: string;
}

/** What a material means to the map compiler's flood. */
export interface Coverage {
  seals: boolean;
  /** No file at hand declares the material. */
  isGuess: boolean;
  /** As a light's `texture`, it makes a fog light, from which the compiler does not flood. */
  isFog: boolean;
}

export interface LevelMap extends MapFile {
  path: string;
  /** By material of its primitives: the contents, where a declaration or the stock table gives them. */
  knownContents: (number | undefined)[];
  /** By the engine's name of each material that its primitives and lights use. */
  coverage: Map<string, Coverage>;
}

export interface Build {
  from: 'map' | 'mesh';
  proc: string | null;
  /** The materials whose contents nothing gave. */
  guessed: string[];
  /** Why the map could not be built, in which case its world is empty. */
  failure: string | null;
}

export interface FileInUse {
  path: string;
  /** A digest of its bytes. */
  digest: string;
  /** The other copies of its path, further down the search order. */
  hides: string[];
}

/** One collision file, or one build, with all that the files around it add. `models` has its own first. */
export interface Level extends CollisionFile {
  path: string;
  /** Its path in the game, if it lies where the game looks. */
  gamePath: string | null;
  /** The hash of the main file's bytes, by which a link recognises it. */
  hash: string;
  /** A digest of every file in use and of the settings. Two levels with one revision are the same. */
  revision: string;
  /** Null for a file that was loaded. */
  build: Build | null;
  ownModels: number;
  modelOrigins: ModelOrigin[];
  placements: Placement[];
  /** How many of them go by the map's own keys alone, and so were known to links of version 1. */
  firstPlacements: number;
  map: LevelMap | null;
  /** The map's entities from the world on, in the order in which the game spawns them. */
  entities: LevelEntity[];
  /** The definition of the player, if the files have it. */
  player: Definition | null;
  hasDefinitions: boolean;
  /** The props' own .cm files that the game passes over, each with the reason. */
  ignoredHulls: { path: string; because: string }[];
  /** BFG's binary cache of the file. */
  cache: (CollisionFile & { path: string }) | null;
  /** By material: its declaration in a supplied .mtr. */
  declarations: (MaterialDeclaration | undefined)[];
  /** By material's name: the contents of the brushes that its polygons lie on, where they agree. */
  inferred: Map<string, string>;
  guess: GameGuess;
  settings: LevelSettings;
  searchOrder: Pick<SearchRoot, 'label' | 'why'>[];
  /** The level's own file first. */
  filesInUse: FileInUse[];
  /** A report may keep only what touches a box. `hidden` lists the polygons that the whole level has out of the way. */
  cut?: { box: Bounds; hidden: Int32Array };
}

export type ElementKind = 'model' | 'polygon' | 'brush' | 'node' | 'edge' | 'vertex';

/** One thing in a level. `model` is a placement's number. */
export interface Element {
  model: number;
  kind: ElementKind;
  index: number;
}

const LINES = {
  polygon: 'polygonLine',
  brush: 'brushLine',
  node: 'nodeLine',
  edge: 'edgeLine',
  vertex: 'vertexLine',
} as const;

/** The element's line in its file: 0 if that has no lines or was built, and undefined if the level has no such element. */
export function lineOf(level: Level, { model, kind, index }: Element): number | undefined {
  const found = level.placements[model]?.model;
  return kind === 'model' ? found?.line : found?.[LINES[kind]][index];
}

/** The collision model of one prop or moveable, as opposed to a map's. */
export function isHull({
  ownModels,
  models: [{ name }],
  crc,
  build,
}: Pick<Level, 'ownModels' | 'models' | 'crc' | 'build'>): boolean {
  return build ? build.from === 'mesh' : ownModels === 1 && isHullName(name, crc);
}

/** Whether two paths name versions of one level: the same file, or a .map and its .cm. */
export const isVersionOf = (a: string, b: string): boolean =>
  samePath(a, b) || (stemOf(a) === stemOf(b) && [a, b].some((path) => kindByName(path) === 'map'));

/** Why the game passes over a .cm for its header, if it does. */
export const versionFault = ({ version, grammar }: CollisionFile, { title, files }: Game): string | undefined =>
  files.cmVersion !== null && version !== files.cmVersion && grammar !== 'quakewars'
    ? `its version is "${version}", and ${title} reads only "${files.cmVersion}"`
    : undefined;

/** Quake Wars has no .map beside a level, but a file with its entities alone. */
export const hasOnlyEntities = ({ map }: Pick<Level, 'map'>): boolean =>
  map !== null && extensionOf(map.path) === 'entities';

export type MapVerdict = 'matches' | 'out of date' | 'cannot tell';

/** A map whose sum is 0 makes the game take any .cm. */
export function mapVerdict({ map, crc }: { map: MapFile | null; crc: number }): MapVerdict {
  if (map && [map.crc, map.quake4Crc].includes(crc)) return 'matches';
  return map?.crc ? 'out of date' : 'cannot tell';
}

/** Whether a report's cut has emptied a placement or an entity. */
export const isCutOff = (one: Placement | LevelEntity): boolean =>
  'keys' in one
    ? one.line === 0 && one.keys.size === 0
    : one.entity
      ? isCutOff(one.entity)
      : one.index > 0 && one.name === '';

/** Whether a shape at a point reaches beyond the part of the level that a report keeps. */
export const isBeyondCut = (
  { cut }: Level,
  point: ArrayLike<number>,
  shape: ArrayLike<number> = [0, 0, 0, 0, 0, 0],
): boolean =>
  cut !== undefined &&
  [0, 1, 2].some((k) => point[k] + shape[k] < cut.box[k] || point[k] + shape[k + 3] > cut.box[k + 3]);

export const nameOf = (entity: MapEntity): string => entity.keys.get('name') ?? classOf(entity);

/** The map's keys, then those of the definition that the map lacks. */
export function keysOf({ keys, definition }: Pick<LevelEntity, 'keys' | 'definition'>): EntityKeys {
  return {
    get: (key) => keys.get(key) ?? definition?.get(key)?.value,
    has: (key) => keys.has(key) || Boolean(definition?.has(key)),
  };
}

/** The names of the entities that one fires, in lower case. */
export const targetsOf = ({ keys }: MapEntity): string[] =>
  [...keys].flatMap(([key, value]) => (key.startsWith('target') ? value.toLowerCase() : []));

/** The starts that the game has. One whose class is not defined still counts, since every game defines it. */
export const playerStarts = (level: Level): LevelEntity[] =>
  level.entities.filter(
    (entity) =>
      /^info_(player_(start|deathmatch)|team_(gdf|strogg)_spawn)$/i.test(classOf(entity)) &&
      !entity.isLeftOut &&
      (entity.rule || !entity.definition),
  );

export const gameOf = ({ settings, guess }: Pick<Level, 'settings' | 'guess'>): Game =>
  GAMES[settings.game ?? guess.id];
