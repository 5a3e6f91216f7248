/** Back to the brush: which primitive of the .map a polygon or brush came from, although most files do not say. */

import { mended } from '../../build/brushes.ts';
import { type Ingredient, readIngredient } from '../../build/map-models.ts';
import { patchFaces } from '../../build/patches.ts';
import { materialName } from '../../formats/names.ts';
import type { Patch, Primitive, Primitives } from '../../formats/primitives.ts';
import { boundsOf, overlaps, padded } from '../../model/bounds.ts';
import { planesOfBrush } from '../../model/brush-faces.ts';
import { brushCount, cornersOf, type ModelRows, normalOf, type Vec3 } from '../../model/collision-model.ts';
import { along, centreOf, cross, dot, minus, norm, unit } from '../../model/vector.ts';
import { type PlaneEquation, TABLE_ROOTS } from '../../model/vector32.ts';
import type { Element, Level, LevelMap } from '../level.ts';
import { ingredientsOfModel } from './ingredients.ts';
import { areSame, areSameInOrder, type Planes } from './match-brushes.ts';
import { cornersOfBrush } from './trenchbroom.ts';

/** What the editors' Find brush takes, and the line in the .map. */
export interface PrimitiveRef {
  entity: number;
  primitive: number;
  line: number;
}

/** A face of a primitive: its plane, and the planes that a point of it is behind. */
interface Side {
  plane: PlaneEquation;
  limits: PlaneEquation[];
}

/** Welding moves a corner by up to 0.1, and the builder's slanted faces are rough. Other engines cut patches otherwise. */
const FARTHEST = { brush: 1, patch: 24 };
const PARALLEL = { brush: 0.999, patch: 0.7 };
const TIE = 0.02;

const height = (plane: PlaneEquation, point: Vec3): number => dot(plane, point) + plane[3];

const rowOf = ({ entity, primitive }: Ingredient): number => entity.firstPrimitive + primitive;

export const refOf = (map: LevelMap, ingredient: Ingredient): PrimitiveRef => ({
  entity: ingredient.entity.number,
  primitive: ingredient.primitive,
  line: map.primitives.line[rowOf(ingredient)],
});

/** Whether a point is in a brush, or in the box around a patch, give or take. It spares reading the whole map. */
function isAbout({ start, rows, grid }: Primitives, index: number, point: Vec3): boolean {
  const reach = 2 * FARTHEST.brush;
  const isBrush = grid[4 * index] === 0;
  /** A bit for each of the six ways from the point, set once a control point does not lie beyond reach that way. */
  let reached = 0;
  for (let at = 4 * start[index]; at < 4 * start[index + 1]; at += 4) {
    if (isBrush) {
      const above = rows[at] * point[0] + rows[at + 1] * point[1] + rows[at + 2] * point[2] + rows[at + 3];
      if (above > 0 && above ** 2 > reach ** 2 * (rows[at] ** 2 + rows[at + 1] ** 2 + rows[at + 2] ** 2)) return false;
    } else {
      for (let k = 0; k < 3; k++)
        reached |=
          (Number(rows[at + k] <= point[k] + reach) << k) | (Number(rows[at + k] >= point[k] - reach) << (k + 3));
    }
  }
  return isBrush || reached === 0b111111;
}

function sidesOfPatch(patch: Patch): Side[] {
  try {
    return patchFaces(patch, TABLE_ROOTS).map(({ winding, plane }) => ({
      plane,
      limits: winding.map((corner, i): PlaneEquation => {
        const outward = unit(cross(minus(winding[(i + 1) % winding.length], corner), plane));
        return [...outward, -dot(outward, corner)];
      }),
    }));
  } catch {
    return [];
  }
}

const patchSides = new WeakMap<Ingredient, Side[]>();

/** The faces of a material that a point may lie on. Those of one patch count as one. */
function facesAt(map: LevelMap, ingredient: Ingredient, material: string, point: Vec3) {
  const primitive = readIngredient(map, ingredient);
  const isOfIt = (face: { material: string }) => (materialName(face.material) || '_emptyname') === material;
  const faceOf = (sides: Side[]) => ({ ingredient, kind: primitive.kind, sides });
  if (primitive.kind === 'brush') {
    const limits = primitive.sides.map(({ plane }) => plane.map((x) => x / (norm(plane) || 1)) as PlaneEquation);
    return primitive.sides.flatMap((side, i) => (isOfIt(side) ? faceOf([{ plane: limits[i], limits }]) : []));
  }
  if (!isOfIt(primitive) || !overlaps(boundsAround(primitive), 0, [...point, ...point])) return [];
  const sides = patchSides.get(ingredient) ?? sidesOfPatch(primitive);
  patchSides.set(ingredient, sides);
  return [faceOf(sides)];
}

export const boundsAround = (primitive: Primitive) =>
  padded(boundsOf((primitive.kind === 'patch' ? primitive.points : cornersOfBrush(primitive)).flat()), FARTHEST.brush);

const offFace = ({ plane, limits }: Side, point: Vec3): number =>
  limits.reduce((most, limit) => Math.max(most, height(limit, point)), Math.abs(height(plane, point)));

/**
 * The side or patch of the polygon's material that is parallel to it and that a point lies on. A merged polygon has
 * several, so `point`, in the model's space, picks one; by default its centre does.
 */
export function primitiveOfPolygon(
  level: Level,
  modelIndex: number,
  polygon: number,
  point?: Vec3,
): PrimitiveRef | undefined {
  const { map } = level;
  if (!map) return undefined;
  const own = level.modelOrigins[modelIndex].hullOf ?? modelIndex;
  const model = level.models[own];
  const material = level.materials[model.polygonMaterial[polygon]];
  const [corners, normal] = [cornersOf(model, polygon), normalOf(model, polygon)];
  const centre = centreOf(corners);
  const onPlane = point ? along(point, normal, model.polygonPlanes[4 * polygon + 3] - dot(normal, point)) : centre;
  const at = along(onPlane, unit(minus(centre, onPlane)), 0.05);
  const candidates = ingredientsOfModel(level, map, own)
    .filter((one) => isAbout(map.primitives, rowOf(one), one.shift ? minus(at, one.shift) : at))
    .flatMap((one) => facesAt(map, one, material, at));
  const near = candidates.flatMap(({ ingredient, kind, sides }) => {
    const offsets = sides.map((one) => {
      const facing = dot(one.plane, normal);
      // The back of a two-sided face counts too, but not before a face that looks the right way.
      return Math.abs(facing) < PARALLEL[kind] ? Infinity : offFace(one, at) + (facing < 0 ? 0.25 : 0);
    });
    const offset = offsets.reduce((a, b) => Math.min(a, b), Infinity);
    return offset <= FARTHEST[kind] ? [{ ref: refOf(map, ingredient), sides, offset }] : [];
  });
  const least = Math.min(...near.map(({ offset }) => offset));
  // Where faces overlap, the one that holds the most of the polygon made it.
  const misfit = (sides: Side[]) =>
    corners.reduce((sum, corner) => sum + sides.reduce((most, side) => Math.min(most, offFace(side, corner)), 1e6), 0);
  const tied = near
    .filter(({ offset }) => offset <= least + TIE)
    .map(({ ref, sides }) => ({ ref, misfit: misfit(sides) }));
  return tied.sort((a, b) => a.misfit - b.misfit)[0]?.ref;
}

/** As a .cm has them. A patch has none. */
const planesOf = (primitive: Primitive): Planes =>
  primitive.kind === 'brush' ? primitive.sides.map(({ plane }) => mended(plane).map((x, k) => (k === 3 ? -x : x))) : [];

/** Whether one of the rows has about this plane's distance, which rules out most brushes at once. */
function hasDistance(rows: Float32Array, first: number, end: number, distance: number): boolean {
  for (let row = first; row < end; row++) if (Math.abs(rows[4 * row + 3] - distance) < 1) return true;
  return false;
}

function brushesWith(model: ModelRows, planes: Planes, isSame = areSame): number[] {
  const { brushPlanes, brushPlaneStart: start } = model;
  const found = [];
  for (let i = 0; i < brushCount(model); i++) {
    const mayBe = planes.every((plane) => hasDistance(brushPlanes, start[i], start[i + 1], plane[3]));
    if (mayBe && isSame(planes, planesOfBrush(model, i))) found.push(i);
  }
  return found;
}

export function primitiveOfBrush(level: Level, modelIndex: number, brush: number): PrimitiveRef | undefined {
  const { map } = level;
  if (!map) return undefined;
  const { rows, start } = map.primitives;
  const planes = planesOfBrush(level.models[modelIndex], brush);
  const likely = ingredientsOfModel(level, map, modelIndex).filter((ingredient) => {
    const { shift } = ingredient;
    const row = rowOf(ingredient);
    return planes.every((plane) =>
      hasDistance(rows, start[row], start[row + 1], (shift ? dot(plane, shift) : 0) - plane[3]),
    );
  });
  // A clip brush often has the shape of a wall, and only the order of their sides differs. True copies pair up in order.
  for (const isSame of [areSameInOrder, areSame]) {
    const same = likely.filter((ingredient) => isSame(planes, planesOf(readIngredient(map, ingredient))));
    const ingredient = same[brushesWith(level.models[modelIndex], planes, isSame).indexOf(brush)];
    if (ingredient) return refOf(map, ingredient);
  }
  return undefined;
}

export function primitiveOf(level: Level, { model, kind, index }: Element, point?: Vec3): PrimitiveRef | undefined {
  const { modelIndex } = level.placements[model];
  if (kind === 'brush') return primitiveOfBrush(level, modelIndex, index);
  return kind === 'polygon' ? primitiveOfPolygon(level, modelIndex, index, point) : undefined;
}

/** What a primitive has become: its brush, or else its polygons. Empty if nothing of it collides. */
export function elementsOfPrimitive(level: Level, entity: number, primitive: number): Element[] {
  const { map } = level;
  const isIt = (ref: PrimitiveRef | undefined) => ref?.entity === entity && ref.primitive === primitive;
  for (let model = 0; map && model < level.ownModels; model++) {
    const ingredient = ingredientsOfModel(level, map, model).find((one) => isIt(refOf(map, one)));
    if (!ingredient) continue;
    const [own, source] = [level.models[model], readIngredient(map, ingredient)];
    const brush = brushesWith(own, planesOf(source)).find((i) => isIt(primitiveOfBrush(level, model, i)));
    if (brush !== undefined && level.placements[model].modelIndex === model)
      return [{ model, kind: 'brush', index: brush }];
    const bounds = boundsAround(source);
    return [...own.polygonLine.keys()]
      .filter((i) => overlaps(own.polygonBounds, 6 * i, bounds) && isIt(primitiveOfPolygon(level, model, i)))
      .map((index) => ({ model, kind: 'polygon', index }));
  }
  return [];
}

export const primitiveText = ({ entity, primitive, line }: PrimitiveRef): string =>
  `entity ${entity} primitive ${primitive} (.map line ${line})`;
