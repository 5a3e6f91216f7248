/**
 * Tells a real change from what another builder, a missing .proc or a guessed material makes of the same map. Faces
 * are merged otherwise and corners move, so a polygon is judged by whether the other version covers its surface.
 */
import type { Level } from '../../level/level.ts';
import { BrushPool } from '../../level/map-source/match-brushes.ts';
import { padded } from '../../model/bounds.ts';
import { BoxIndex } from '../../model/box-index.ts';
import { planesOfBrush } from '../../model/brush-faces.ts';
import { type CollisionModel, cornersOf, normalOf, type Vec3 } from '../../model/collision-model.ts';
import { along, areaVector, centreOf, cross, distance, dot, minus, norm, unit } from '../../model/vector.ts';
import type { Unpaired } from './pairing.ts';

interface Version {
  level: Level;
  model: CollisionModel;
  brush: { labelOf(index: number): string };
}

type Rest = Record<'brush' | 'polygon', Unpaired<number>>;

/** Welding moves a corner by up to 0.1 on each axis, and slanted faces are rough by as much again. */
const ROUNDING = 0.4;
const PARALLEL = 0.95;
const MOST_AT_A_POINT = 256;

const boxAt = (point: Vec3) => padded([...point, ...point], ROUNDING);

function isOnPolygon(model: CollisionModel, polygon: number, point: Vec3): boolean {
  const [corners, normal] = [cornersOf(model, polygon), normalOf(model, polygon)];
  const facing = unit(areaVector(corners));
  const isWithin = (corner: Vec3, i: number) =>
    dot(minus(point, corner), unit(cross(minus(corners[(i + 1) % corners.length], corner), facing))) <= ROUNDING;
  return Math.abs(dot(normal, point) - model.polygonPlanes[4 * polygon + 3]) <= ROUNDING && corners.every(isWithin);
}

/** The polygons of one version that the other does not account for. `sameBrushes` are its brushes that both have. */
function uncovered(
  own: Version,
  polygons: number[],
  other: Version,
  sameBrushes: Set<number>,
  guessed: Set<string>,
): number[] {
  if (polygons.length === 0) return [];
  const { model } = own;
  const [others, brushes] = [new BoxIndex(other.model.polygonBounds), new BoxIndex(model.brushBounds)];
  const otherMaterials = new Set(other.level.materials);
  return polygons.filter((polygon) => {
    const [corners, normal] = [cornersOf(model, polygon), normalOf(model, polygon)];
    const material = own.level.materials[model.polygonMaterial[polygon]];
    const centre = centreOf(corners);
    // A sliver comes and goes with the weld.
    if (norm(areaVector(corners)) <= ROUNDING * Math.max(...corners.map((corner) => distance(corner, centre))))
      return false;
    const facingAt = (point: Vec3) =>
      others
        .touching(boxAt(point), MOST_AT_A_POINT)
        .map((near) => ({
          near,
          facing: dot(normalOf(other.model, near), normal),
          material: other.level.materials[other.model.polygonMaterial[near]],
        }))
        .filter(({ near, facing }) => Math.abs(facing) > PARALLEL && isOnPolygon(other.model, near, point));
    const isInSameBrush = (point: Vec3) =>
      brushes
        .touching(boxAt(point), MOST_AT_A_POINT)
        .some(
          (brush) =>
            sameBrushes.has(brush) &&
            planesOfBrush(model, brush).every((plane) => dot(plane, point) - plane[3] <= ROUNDING),
        );
    const isAccountedFor = (point: Vec3) => {
      const there = facingAt(point);
      // Nobody knows whether a guessed material is two-sided.
      if (there.some((found) => found.material === material && (found.facing > 0 || guessed.has(material))))
        return true;
      // A face of a brush that both have may be pruned or chopped in one, unless another material has taken its place.
      const isReplaced = point === centre && there.some(({ facing }) => facing > 0) && !otherMaterials.has(material);
      return (
        !isReplaced &&
        isInSameBrush(point) &&
        !(
          point === centre &&
          there.some((found) => found.facing > 0 && haveSameOutline(corners, cornersOf(other.model, found.near)))
        )
      );
    };
    return ![centre, ...corners.map((corner) => along(corner, minus(centre, corner), 0.05))].every(isAccountedFor);
  });
}

const haveSameOutline = (a: Vec3[], b: Vec3[]): boolean =>
  a.length === b.length && a.every((corner) => b.some((other) => distance(corner, other) <= ROUNDING));

/** What is left of two versions' unequal polygons and brushes once rounding is allowed for. */
export function beyondRounding(a: Version, b: Version, { brush, polygon }: Rest): Rest {
  const guessed = new Set([a, b].flatMap(({ level }) => level.build?.guessed ?? []));
  const pool = new BrushPool(brush.after, (index) => planesOfBrush(b.model, index));
  const twins = new Map(brush.before.map((index) => [index, pool.take(planesOfBrush(a.model, index))]));
  const unmatched = { before: brush.before.filter((index) => twins.get(index) === null), after: pool.rest };
  const same = (version: Version, left: number[]) => {
    const changed = new Set(left);
    return new Set([...version.model.brushLine.keys()].filter((index) => !changed.has(index)));
  };
  // Whether a material is opaque changes no move, and is the first thing that a guess gets wrong.
  const stops = (version: Version, index: number) =>
    version.brush
      .labelOf(index)
      .replace(/opaque,?/, '')
      .replace(/,$/, '') || 'none';
  const refilled = [...twins].filter(
    (pair): pair is [number, number] => pair[1] !== null && stops(a, pair[0]) !== stops(b, pair[1]),
  );
  return {
    brush: {
      before: [...unmatched.before, ...refilled.map(([x]) => x)],
      after: [...unmatched.after, ...refilled.map(([, y]) => y)],
    },
    polygon: {
      before: uncovered(a, polygon.before, b, same(a, unmatched.before), guessed),
      after: uncovered(b, polygon.after, a, same(b, unmatched.after), guessed),
    },
  };
}
