/** Holds a map's brushes against those of a .cm, which tells of edits that the CRC misses. */
import { mended } from '../../build/brushes.ts';
import { classOf, editedEntities, ingredientsOf, readIngredient } from '../../build/map-models.ts';
import { vectorKey } from '../../formats/keys.ts';
import type { MapEntity } from '../../formats/map.ts';
import { materialName } from '../../formats/names.ts';
import type { Brush } from '../../formats/primitives.ts';
import { bitNamed } from '../../games/contents.ts';
import type { Game } from '../../games/game.ts';
import { planesOfBrush } from '../../model/brush-faces.ts';
import { brushCount, type CollisionFile, type Vec3 } from '../../model/collision-model.ts';
import { dot, times } from '../../model/vector.ts';
import type { LevelMap } from '../level.ts';
import { isFromTrenchBroom, isOriginBrush, originBrushOffset } from './trenchbroom.ts';

export type Planes = ArrayLike<number>[];

export interface FileBrush {
  model: number;
  index: number;
}

export interface MapBrush {
  entity: MapEntity;
  primitive: number;
  brush: Brush;
  twin: FileBrush | null;
}

export interface BrushMatch {
  inMap: MapBrush[];
  onlyInFile: FileBrush[];
  /** Those that would surely be in the file. A brush of materials that do not collide never is. */
  onlyInMap: MapBrush[];
}

const [SAME_NORMAL, SAME_DIST] = [1e-3, 0.05];

/** One number for a set of planes, whatever their order, that changes little when they do. */
const signature = (planes: Planes): number =>
  planes.reduce<number>(
    (sum, plane) => sum + plane[3] * (1 + dot(plane, [0.31, 0.53, 0.79])) + 100 * dot(plane, [0.7, 0.3, 0.9]) ** 2,
    0,
  );

const isSamePlane = (a: ArrayLike<number>, b: ArrayLike<number>): boolean =>
  Math.abs(a[3] - b[3]) <= SAME_DIST && [0, 1, 2].every((k) => Math.abs(a[k] - b[k]) <= SAME_NORMAL);

export const areSame = (a: Planes, b: Planes): boolean =>
  a.length === b.length &&
  a.every((plane, i) => isSamePlane(plane, b[i]) || b.some((other) => isSamePlane(plane, other)));

export const areSameInOrder = (a: Planes, b: Planes): boolean =>
  a.length === b.length && a.every((plane, i) => isSamePlane(plane, b[i]));

/** Hands out each item once, to the first who asks for its planes. */
export class BrushPool<T> {
  private readonly sorted: { item: T; planes: Planes; key: number; isTaken: boolean }[];

  constructor(items: T[], planesOf: (item: T) => Planes) {
    const keyed = items.map((item) => ({ item, planes: planesOf(item) }));
    this.sorted = keyed
      .map((row) => ({ ...row, key: signature(row.planes), isTaken: false }))
      .sort((a, b) => a.key - b.key);
  }

  take(planes: Planes): T | null {
    const { sorted } = this;
    const key = signature(planes);
    const slack = planes.reduce<number>((sum, plane) => sum + 0.3 + 1e-5 * Math.abs(plane[3]), 0);
    let [low, high] = [0, sorted.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (sorted[middle].key < key - slack) low = middle + 1;
      else high = middle;
    }
    for (let i = low; i < sorted.length && sorted[i].key <= key + slack; i++) {
      if (sorted[i].isTaken || !areSame(planes, sorted[i].planes)) continue;
      sorted[i].isTaken = true;
      return sorted[i].item;
    }
    return null;
  }

  get rest(): T[] {
    return this.sorted.filter(({ isTaken }) => !isTaken).map(({ item }) => item);
  }
}

export function matchBrushes(
  map: LevelMap,
  { models, materials }: Pick<CollisionFile, 'models' | 'materials'>,
  game: Game,
): BrushMatch {
  const inFile = models.flatMap((own, model) =>
    Array.from({ length: brushCount(own) }, (_, index) => ({ model, index })),
  );
  const pool = new BrushPool(inFile, ({ model, index }) => planesOfBrush(models[model], index));
  const compilerBits = bitNamed(game, 'areaportal') | bitNamed(game, 'nocsg');
  const declared = map.primitives.materials.filter((_, i) => (map.knownContents[i] ?? 0) & ~compilerBits);
  // The file's own polygons are the best evidence: another game's table may be wrong about a name.
  const colliding = new Set([...materials, ...declared.map(materialName)]);
  const isTrenchBroom = isFromTrenchBroom(map);
  const inMap = editedEntities(map).flatMap((entity) => {
    // Engines differ in whether they fold a group into the world, and in whether an origin brush moves a model.
    const offset = isTrenchBroom ? originBrushOffset(map, entity) : null;
    const shifts: Vec3[] = [[0, 0, 0], ...(offset ? [times(offset, -1)] : [])];
    if (classOf(entity).toLowerCase() === 'func_group') shifts.push(vectorKey(entity.keys, 'origin'));
    return ingredientsOf(entity).flatMap((ingredient) => {
      const brush = readIngredient(map, ingredient);
      if (brush.kind !== 'brush') return [];
      const isExpected =
        !isOriginBrush(brush) && brush.sides.slice(0, -1).some(({ material }) => colliding.has(materialName(material)));
      return [{ entity, primitive: ingredient.primitive, brush, twin: null as FileBrush | null, shifts, isExpected }];
    });
  });
  // A decal's brush often has the very planes of a wall, so the brushes that surely collide choose their twins first.
  for (const found of inMap.toSorted((a, b) => Number(b.isExpected) - Number(a.isExpected))) {
    const planes = found.brush.sides.map(({ plane }) => mended(plane));
    for (const by of found.shifts)
      found.twin ??= pool.take(planes.map((plane) => [plane[0], plane[1], plane[2], dot(plane, by) - plane[3]]));
  }
  return { inMap, onlyInFile: pool.rest, onlyInMap: inMap.filter(({ twin, isExpected }) => !twin && isExpected) };
}
