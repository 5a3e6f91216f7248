import type { MapEntity, MapFile } from '../formats/map.ts';
import type { MaterialDeclaration } from '../formats/mtr.ts';
import type { GameGuess } from '../games/games.ts';
import type { CollisionFile } from '../model/collision-model.ts';
import type { PlacedBody } from '../trace/world.ts';

/**
 * One model where it stands. Placement n is model n of the opened file, with or without a .map, so that links keep
 * their meaning; further copies and the hulls of props follow.
 */
export interface Placement extends PlacedBody {
  index: number;
  modelIndex: number;
  entity: MapEntity | null;
  /** False for an entity's model that no .map has placed: it lies at the origin. */
  isPlaced: boolean;
  name: string;
}

/** One collision file with all that the files beside it add. `models` has its own first, then those of props. */
export interface Level extends CollisionFile {
  path: string;
  /** Of the file's bytes, by which a link recognises it. */
  hash: string;
  ownModels: number;
  /** The file that each model came from. */
  modelPaths: string[];
  placements: Placement[];
  map: (MapFile & { path: string }) | null;
  /** By material: its declaration in a supplied .mtr. */
  declarations: (MaterialDeclaration | undefined)[];
  /** By material: the contents of the brushes that its polygons lie on, where they agree. */
  inferred: (string | undefined)[];
  guess: GameGuess;
  /** Files in archives and folders that could not be read, and were done without. */
  warnings: string[];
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

/** The element's line in its file: 0 in a binary file, and undefined if the level has no such element. */
export function lineOf(level: Level, { model, kind, index }: Element): number | undefined {
  const found = level.placements[model]?.model;
  return kind === 'model' ? found?.line : found?.[LINES[kind]][index];
}

/** The collision model of one prop or moveable, as opposed to a map's. */
export function isHull({ ownModels, models: [{ name }], crc }: Level): boolean {
  return ownModels === 1 && !/^world(map|spawn)$/i.test(name) && (crc === 0 || /[./\\]/.test(name));
}

export type MapVerdict = 'matches' | 'out of date' | 'cannot tell';

export function mapVerdict({ map, crc }: Level): MapVerdict {
  if (!map || map.crc === null) return 'cannot tell';
  return map.crc === crc ? 'matches' : 'out of date';
}

export const classOf = (entity: MapEntity | null): string => entity?.keys.get('classname') ?? '';

export const nameOf = (entity: MapEntity): string => entity.keys.get('name') ?? classOf(entity);

export const playerStarts = (level: Level): MapEntity[] =>
  level.map?.entities.filter((entity) => /^info_player_(start|deathmatch)$/i.test(classOf(entity))) ?? [];

/** Whether the entity's keys take its model out of collision. */
export const isNonSolid = ({ entity }: Placement): boolean =>
  entity?.keys.get('solid') === '0' || entity?.keys.get('noclipmodel') === '1';
