/** Makes the .cm that the user saves: the whole level's, one model's, or a hull of chosen brushes. Loaded on demand. */

import { buildMap } from '../build/build-map.ts';
import { fitConvexHull, weldHull } from '../build/hulls.ts';
import type { Ingredient } from '../build/map-models.ts';
import { parseCm } from '../formats/cm.ts';
import { writeCm } from '../formats/cm-text.ts';
import { vectorKey } from '../formats/keys.ts';
import { materialName } from '../formats/names.ts';
import { PLAIN_SURFACE } from '../games/surface.ts';
import type { CollisionFile, Vec3 } from '../model/collision-model.ts';
import { minus32 } from '../model/vector32.ts';
import { type MoveableReason, moveableReason } from '../trace/hull.ts';
import { gameOf, type Level } from './level.ts';
import { chooseMaterial } from './material-contents.ts';

export const REPAIRS = ['weld', 'convex'] as const;
export type Repair = (typeof REPAIRS)[number];

export interface HullRequest {
  /** A model of the level by its number, or primitives of the .map. */
  from: { model: number } | { primitives: { entity: number; primitive: number }[] };
  /** The name that the game will look for: the render model's path. */
  name: string;
  /** For primitives: the point of the level that becomes the hull's 0 0 0. Default: their entity's origin. */
  origin?: Vec3;
  /** `any` is the gentlest repair that makes the hull load. */
  repair?: Repair | 'any';
}

export interface Hull {
  bytes: Uint8Array<ArrayBuffer>;
  /** As the game will load it. */
  file: CollisionFile;
  reason: MoveableReason;
  repair?: Repair;
}

/** Throws a RangeError for a primitive that the map lacks. */
function ofPrimitives(
  level: Level,
  chosen: { entity: number; primitive: number }[],
  { name, origin }: HullRequest,
): CollisionFile {
  const { map, settings } = level;
  const game = gameOf(level);
  if (!map || chosen.length === 0) throw new RangeError('expected brushes of a .map, found none');
  const originOf = (entity: number): Vec3 =>
    entity > 0 && map.entities[entity] ? vectorKey(map.entities[entity].keys, 'origin') : [0, 0, 0];
  const ingredients = chosen.map(({ entity, primitive }): Ingredient => {
    if (!(primitive < map.entities[entity]?.primitives))
      throw new RangeError(`expected a primitive of the map, found entity ${entity} primitive ${primitive}`);
    const shift = minus32(originOf(entity), origin ?? originOf(chosen[0].entity));
    return { entity: map.entities[entity], primitive, shift: shift.some(Boolean) ? shift : null };
  });
  // A material that has no polygon in the level does not collide.
  const surfaceOf = (material: string) => {
    const index = level.materials.indexOf(material);
    const known =
      map.knownContents[map.primitives.materials.findIndex((spelled) => materialName(spelled) === material)];
    return index < 0
      ? { ...PLAIN_SURFACE, contents: known ?? PLAIN_SURFACE.contents }
      : chooseMaterial(material, level.declarations[index], level.inferred.get(material), game, settings);
  };
  const plans = [{ name, entity: ingredients[0].entity, ingredients }];
  return buildMap({ game, surfaceOf, path: map.path, map: { ...map, foreign: null }, proc: null, plans });
}

/**
 * Windows completes a path as .\models\a.ase, and the game would pass over a hull of that name. A name stays as it is
 * only where the level itself spells it so.
 */
const nameForGame = ({ models }: Level, name: string): string =>
  models.some((model) => model.name === name) ? name : name.replaceAll('\\', '/').replace(/^(\.\/)+/, '');

/** `convexDirections` is asked only for the repair `convex`. Throws a RangeError if the repair cannot be made. */
export async function exportHull(
  level: Level,
  request: HullRequest,
  convexDirections: (vertices: Float32Array) => Promise<Vec3[]>,
): Promise<Hull> {
  const { from, repair } = request;
  const name = nameForGame(level, request.name);
  const game = gameOf(level);
  if (/["\r\n]/.test(name) || name === '')
    throw new RangeError(`expected a name with no quote, found ${JSON.stringify(name)}`);
  const saved = (file: CollisionFile): Hull => {
    const bytes = writeCm({ ...file, crc: 0, models: [{ ...file.models[0], name }] });
    const read = parseCm(name, bytes);
    return { bytes, file: read, reason: moveableReason(read.models[0], game) };
  };
  const plain = saved(
    'model' in from
      ? { ...level, models: [level.models[from.model]] }
      : ofPrimitives(level, from.primitives, { ...request, name }),
  );
  if (!repair) return plain;
  const loads = (file: CollisionFile) =>
    moveableReason(file.models[0], game) === 'ok' && file.models[0].polygonLine.length > 0;
  const welded = repair === 'convex' ? undefined : weldHull(plain.file, game, loads);
  const mended =
    welded || repair === 'weld'
      ? welded
      : fitConvexHull(plain.file, await convexDirections(plain.file.models[0].vertices), game, loads);
  if (!mended)
    throw new RangeError(
      `expected a hull that ${repair === 'weld' ? 'a weld can mend' : 'has faces to fit around'}, found one with ${plain.reason}`,
    );
  return { ...saved(mended), repair: welded ? 'weld' : 'convex' };
}
