/** Back to the brush: which primitive of the .map a polygon or brush came from, although most files do not say. */

import { mended } from '../build/brushes.ts';
import { classOf, type ModelPlan, planModels, readIngredient } from '../build/map-models.ts';
import { patchFaces } from '../build/patches.ts';
import { lowerCase, materialName } from '../formats/names.ts';
import type { Patch, Primitive } from '../formats/primitives.ts';
import { boundsOf, overlaps, padded } from '../model/bounds.ts';
import { planesOfBrush } from '../model/brush-faces.ts';
import { cornersOf, normalOf, type Vec3 } from '../model/collision-model.ts';
import { groupBy } from '../model/group-by.ts';
import { along, centreOf, cross, dot, minus, norm, times, unit } from '../model/vector.ts';
import { type PlaneEquation, rsqrt } from '../model/vector32.ts';
import { type Element, gameOf, type Level, type LevelMap } from './level.ts';
import { BrushPool } from './match-brushes.ts';
import { cornersOfBrush, isFromTrenchBroom, originBrushOffset } from './trenchbroom.ts';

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

interface Source {
  ref: PrimitiveRef;
  primitive: Primitive;
  /** Of a patch, its faces are made when a point first comes near. */
  bounds?: number[];
  faces?: Side[];
}

interface ModelSources {
  all: Source[];
  byMaterial: Map<string, { source: Source; side?: Side }[]>;
  /** By brush of the model. */
  ofBrush?: (PrimitiveRef | undefined)[];
}

/** Welding moves a corner by up to 0.1, and the builder's slanted faces are rough. Other engines cut patches otherwise. */
const FARTHEST = { brush: 1, patch: 24 };
const PARALLEL = { brush: 0.999, patch: 0.7 };
const TIE = 0.02;

const height = (plane: PlaneEquation, point: Vec3): number => dot(plane, point) + plane[3];

function sidesOfPatch(patch: Patch): Side[] {
  try {
    return patchFaces(patch, rsqrt).map(({ winding, plane }) => ({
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

/** Each model's plan. Where names repeat they pair up in order, and the world is the first whatever its name. */
function plansOf(level: Level, map: LevelMap): (ModelPlan | undefined)[] {
  const { build } = gameOf(level);
  const names = new Set(level.models.slice(1, level.ownModels).map(({ name }) => lowerCase(name)));
  const unfolded = planModels(map, { ...build, foldsGroups: false });
  const isGroup = ({ entity }: ModelPlan) => classOf(entity).toLowerCase() === 'func_group';
  // The file itself tells whether its compiler folded groups into the world.
  const isFolded = unfolded.some(isGroup) && !unfolded.some((plan) => isGroup(plan) && names.has(lowerCase(plan.name)));
  const [world, ...others] = isFolded ? planModels(map, { ...build, foldsGroups: true }) : unfolded;
  const byName = groupBy(others.toReversed(), ({ name }) => lowerCase(name));
  return level.models
    .slice(0, level.ownModels)
    .map(({ name }, i) => (i === 0 ? world : byName.get(lowerCase(name))?.pop()));
}

function sourcesOf(level: Level, map: LevelMap, plan: ModelPlan | undefined): ModelSources {
  const offset = plan && !level.build && isFromTrenchBroom(map) ? originBrushOffset(map, plan.entity) : null;
  const all = (plan?.ingredients ?? []).map((ingredient): Source => {
    const primitive = readIngredient(map, offset ? { ...ingredient, shift: times(offset, -1) } : ingredient);
    return {
      ref: { entity: ingredient.entity.number, primitive: ingredient.primitive, line: primitive.line },
      primitive,
    };
  });
  const faces = all.flatMap((source): { material: string; source: Source; side?: Side }[] => {
    const { primitive } = source;
    if (primitive.kind === 'patch') return [{ material: primitive.material, source }];
    const planes = primitive.sides.map(({ plane }) => plane.map((x) => x / (norm(plane) || 1)) as PlaneEquation);
    return primitive.sides.map(({ material }, i) => ({ material, source, side: { plane: planes[i], limits: planes } }));
  });
  return { all, byMaterial: groupBy(faces, ({ material }) => materialName(material) || '_emptyname') };
}

const known = new WeakMap<LevelMap, { plans: (ModelPlan | undefined)[]; models: Map<number, ModelSources> }>();

/** Undefined for a model that does not come from the .map. */
function sourcesOfModel(level: Level, modelIndex: number): ModelSources | undefined {
  const { map } = level;
  const own = level.modelOrigins[modelIndex].hullOf ?? modelIndex;
  if (!map || own >= level.ownModels) return undefined;
  const cache = known.get(map) ?? { plans: plansOf(level, map), models: new Map<number, ModelSources>() };
  const sources = cache.models.get(own) ?? sourcesOf(level, map, cache.plans[own]);
  known.set(map, cache);
  cache.models.set(own, sources);
  return sources;
}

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
  const model = level.models[level.modelOrigins[modelIndex].hullOf ?? modelIndex];
  const candidates =
    sourcesOfModel(level, modelIndex)?.byMaterial.get(level.materials[model.polygonMaterial[polygon]]) ?? [];
  const [corners, normal] = [cornersOf(model, polygon), normalOf(model, polygon)];
  const centre = centreOf(corners);
  const onPlane = point ? along(point, normal, model.polygonPlanes[4 * polygon + 3] - dot(normal, point)) : centre;
  const at = along(onPlane, unit(minus(centre, onPlane)), 0.05);
  const near = candidates.flatMap(({ source, side }) => {
    const { primitive } = source;
    if (primitive.kind === 'patch') {
      source.bounds ??= padded(boundsOf(primitive.points.flat()), FARTHEST.brush);
      if (!overlaps(source.bounds, 0, [...at, ...at])) return [];
      source.faces ??= sidesOfPatch(primitive);
    }
    const sides = side ? [side] : (source.faces ?? []);
    const offsets = sides.map((one) => {
      const facing = dot(one.plane, normal);
      // The back of a two-sided face counts too, but not before a face that looks the right way.
      return Math.abs(facing) < PARALLEL[primitive.kind] ? Infinity : offFace(one, at) + (facing < 0 ? 0.25 : 0);
    });
    const offset = offsets.reduce((a, b) => Math.min(a, b), Infinity);
    return offset <= FARTHEST[primitive.kind] ? [{ ref: source.ref, sides, offset }] : [];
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

export function primitiveOfBrush(level: Level, modelIndex: number, brush: number): PrimitiveRef | undefined {
  const sources = modelIndex < level.ownModels ? sourcesOfModel(level, modelIndex) : undefined;
  if (!sources) return undefined;
  if (!sources.ofBrush) {
    const model = level.models[modelIndex];
    const planesOf = ({ primitive }: Source) =>
      primitive.kind === 'brush'
        ? primitive.sides.map(({ plane }) => mended(plane).map((x, k) => (k === 3 ? -x : x)))
        : [];
    const pool = new BrushPool(sources.all, planesOf);
    sources.ofBrush = Array.from(model.brushLine, (_, i) => pool.take(planesOfBrush(model, i))?.ref);
  }
  return sources.ofBrush[brush];
}

export function primitiveOf(level: Level, { model, kind, index }: Element, point?: Vec3): PrimitiveRef | undefined {
  const { modelIndex } = level.placements[model];
  if (kind === 'brush') return primitiveOfBrush(level, modelIndex, index);
  return kind === 'polygon' ? primitiveOfPolygon(level, modelIndex, index, point) : undefined;
}

/** What a primitive has become: its brush, or else its polygons. Empty if nothing of it collides. */
export function elementsOfPrimitive(level: Level, entity: number, primitive: number): Element[] {
  const isIt = (ref: PrimitiveRef | undefined) => ref?.entity === entity && ref.primitive === primitive;
  for (let model = 0; model < level.ownModels; model++) {
    const source = sourcesOfModel(level, model)?.all.find(({ ref }) => isIt(ref))?.primitive;
    if (!source) continue;
    const own = level.models[model];
    const brush = own.brushLine.findIndex((_, i) => isIt(primitiveOfBrush(level, model, i)));
    if (brush >= 0 && level.placements[model].modelIndex === model) return [{ model, kind: 'brush', index: brush }];
    const bounds = padded(
      boundsOf(source.kind === 'patch' ? source.points.flat() : cornersOfBrush(source).flat()),
      FARTHEST.brush,
    );
    return [...own.polygonLine.keys()]
      .filter((i) => overlaps(own.polygonBounds, 6 * i, bounds) && isIt(primitiveOfPolygon(level, model, i)))
      .map((index) => ({ model, kind: 'polygon', index }));
  }
  return [];
}

export const primitiveText = ({ entity, primitive, line }: PrimitiveRef): string =>
  `entity ${entity} primitive ${primitive} (.map line ${line})`;
