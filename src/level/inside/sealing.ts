/** The map compiler's verdict on a .map: which brushes seal, where it floods from, and whether that reaches the void. */

import { classOf, editedEntities, type Ingredient, planModels, readIngredient } from '../../build/map-models.ts';
import { engineName } from '../../build/materials.ts';
import { isPrefab } from '../../formats/file-kinds.ts';
import { vectorKey } from '../../formats/keys.ts';
import type { MapEntity } from '../../formats/map.ts';
import type { Game } from '../../games/game.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { Digest } from '../../model/digest.ts';
import { along } from '../../model/vector.ts';
import { gameOf, hasOnlyEntities, type Level, type LevelMap } from '../level.ts';
import { type Enclosure, enclose } from './enclosure.ts';
import type { Plane } from './outline.ts';
import { type Partition, partitionOf, VOID } from './partition.ts';
import { distinctPlanes, GROWTH, type Solid, solidOf } from './solid.ts';
import { cellAt, FILLED } from './space-tree.ts';

/** A brush of the map, in the world's coordinates. */
export interface SealingBrush {
  ingredient: Ingredient;
  planes: Plane[];
  /** The sides that the compiler looks at, each with its number in the file. */
  sides: { side: number; material: string; seals: boolean; isGuess: boolean }[];
}

/** An entity that the compiler floods from. */
export interface Occupant {
  entity: MapEntity;
  /** Its origin, as it is looked up. */
  point: Vec3;
  cell: number;
}

export interface Sealing {
  /** With `nobody`, no entity stands in open space, which the compiler reports as a leak too. */
  verdict: 'sealed' | 'leak' | 'nobody';
  partition: Partition;
  /** Every brush of the world, and the solids of those that seal. */
  brushes: SealingBrush[];
  solids: (Solid | null)[];
  occupants: Occupant[];
  /** The occupants whose flood reaches the void. */
  leaking: Occupant[];
  /** The materials that were guessed to seal. A sealed map is sealed only if those on its walls really are opaque. */
  guessed: string[];
  /** For a map that leaks: what belongs inside all the same. It is worked out when it is first asked for. */
  enclosure(): Enclosure;
}

/** This undoes the growth of the solids, and puts an origin on an axial face on the side of greater x, y or z. */
const NUDGE = GROWTH + 0.01;

/** Null for a patch. */
export function brushOf(map: LevelMap, game: Game, ingredient: Ingredient): SealingBrush | null {
  if (map.primitives.grid[4 * (ingredient.entity.firstPrimitive + ingredient.primitive)] !== 0) return null;
  const brush = readIngredient(map, ingredient);
  if (brush.kind !== 'brush') return null;
  const distinct = distinctPlanes(brush.sides.map(({ plane: [x, y, z, d] }) => [x, y, z, -d]));
  const sides = distinct.slice(game.build.sealsByFirstSide ? 0 : 1).map(({ side }) => {
    const material = engineName(brush.sides[side].material);
    const { seals = false, isGuess = false } = map.coverage.get(material) ?? {};
    return { side, material, seals, isGuess };
  });
  return { ingredient, planes: distinct.map(({ plane }) => plane), sides };
}

export const seals = ({ sides }: SealingBrush): boolean => sides.every((side) => side.seals);

function worldBrushes(map: LevelMap, game: Game): SealingBrush[] {
  const [world] = planModels(map, game.build);
  return (world?.entity.number === 0 ? world.ingredients : []).flatMap((one) => brushOf(map, game, one) ?? []);
}

function floods(map: LevelMap, game: Game, entity: MapEntity): boolean {
  const { keys, number } = entity;
  const isFog = keys.has('texture') && map.coverage.get(engineName(keys.get('texture') ?? ''))?.isFog;
  const isSpecialLight = classOf(entity) === 'light' && (keys.get('light_start') || isFog);
  const isFolded = game.build.foldsGroups && classOf(entity).toLowerCase() === 'func_group';
  return number > 0 && keys.has('origin') && !keys.has('noflood') && !isSpecialLight && !isFolded;
}

/** Most saves leave the sealing brushes as they were, so the last partition is kept. */
let last: { key: string; solids: (Solid | null)[]; partition: Partition } | undefined;

function partitionBy(brushes: SealingBrush[], signal?: AbortSignal) {
  const numbers = Float64Array.from(
    brushes.flatMap((brush) => (seals(brush) ? [...brush.planes.flat(), Infinity] : [-Infinity])),
  );
  const key = `${new Digest().addBytes(new Uint8Array(numbers.buffer))}`;
  if (last?.key === key) return last;
  const solids = brushes.map((brush) => (seals(brush) ? solidOf(brush.planes) : null));
  last = {
    key,
    solids,
    partition: partitionOf(
      solids.filter((solid) => solid !== null),
      signal,
    ),
  };
  return last;
}

function judge(map: LevelMap, game: Game, signal?: AbortSignal): Sealing {
  const brushes = worldBrushes(map, game);
  const { solids, partition } = partitionBy(brushes, signal);
  const occupants = editedEntities(map)
    .filter((entity) => floods(map, game, entity))
    .map((entity) => {
      const point = along(vectorKey(entity.keys, 'origin'), [1, 1, 1], NUDGE);
      return { entity, point, cell: cellAt(partition.tree, point) };
    })
    .filter(({ cell }) => cell !== FILLED);
  const leaking = occupants.filter(({ cell }) => partition.cells[cell].region === VOID);
  // The compiler passes a world that has no sealing brush at all.
  const verdict = solids.every((solid) => !solid)
    ? 'sealed'
    : leaking.length > 0
      ? 'leak'
      : occupants.length > 0
        ? 'sealed'
        : 'nobody';
  const guessed = new Set(
    brushes.filter(seals).flatMap(({ sides }) => sides.flatMap(({ material, isGuess }) => (isGuess ? material : []))),
  );
  let found: Enclosure | undefined;
  function enclosure(): Enclosure {
    found ??= enclose(
      solids.filter((solid) => solid !== null),
      leaking.map(({ point }) => point),
      signal,
    );
    return found;
  }
  return { verdict, partition, brushes, solids, occupants, leaking, guessed: [...guessed].sort(), enclosure };
}

/** Why there is no verdict, for a map that is beyond the partition's limits. */
export interface Undecided {
  verdict: 'unknown';
  because: string;
}

const known = new WeakMap<LevelMap, Sealing | Undecided>();

/** Null for a level that no compiler of ours would flood: one with no .map, a prefab, or a map in a port's own form. */
export function sealingOf(level: Level, signal?: AbortSignal): Sealing | Undecided | null {
  const { map } = level;
  if (!map || map.foreign || isPrefab(map.path) || hasOnlyEntities(level)) return null;
  try {
    if (!known.has(map)) known.set(map, judge(map, gameOf(level), signal));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    known.set(map, { verdict: 'unknown', because: error.message });
  }
  return known.get(map) ?? null;
}
