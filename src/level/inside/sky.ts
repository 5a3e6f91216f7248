/** The faces inside a sealed level that would still keep it from being seen: its sky, and the roofs under that sky. */
import { type Bounds, boundsAt, overlaps, padded } from '../../model/bounds.ts';
import { BoxIndex } from '../../model/box-index.ts';
import { cornersOf, normalOf, type Vec3 } from '../../model/collision-model.ts';
import { along } from '../../model/vector.ts';
import type { Level } from '../level.ts';
import { type Floor, spreadOver } from './floors.ts';
import { FILLED, followLine } from './space-tree.ts';
import type { Zones } from './zones.ts';

const SKY = /(^|[/_])(portal_?)?sk(y|ies)(box)?(\d|[/_]|$)/;
/** A player gets from one floor to another that is this near, sideways and in height. */
const STRIDE = 24;
const CLIMB = 40;
/** A room is at least this high, and a roof at most this thick. */
const HEADROOM = 64;
const THICKEST_ROOF = 160;
const FAR = 2 ** 18;

/** The polygons of a sky material, and those of a box that stands far around the bulk of the level. */
export function skyAmong({ models: [model], materials }: Level, polygons: number[], bulk: Bounds): number[] {
  const isSky = materials.map((name) => SKY.test(name));
  return polygons.filter((polygon) => {
    if (isSky[model.polygonMaterial[polygon]]) return true;
    const box = boundsAt(model.polygonBounds, polygon);
    const spans = [0, 1, 2].filter((k) => box[k] <= bulk[k] && box[k + 3] >= bulk[k + 3]).length;
    return spans >= 2 && !overlaps(box, 0, bulk);
  });
}

/** The floors that can be walked to from some points, as far as their bounds tell. */
function walkedFloors({ models: [{ polygonBounds }] }: Level, floors: Floor[], from: Vec3[]): Set<number> {
  const boxes = floors.map(({ polygon }) => boundsAt(polygonBounds, polygon));
  const index = new BoxIndex(Float32Array.from(boxes.flat()));
  const near = (box: Bounds) =>
    index.touching(
      padded(box, STRIDE)
        .with(2, box[2] - CLIMB)
        .with(5, box[5] + CLIMB),
    );
  const reached = new Set(from.flatMap((point) => near([...point, ...point])));
  for (const at of reached) for (const other of near(boxes[at])) reached.add(other);
  return new Set([...reached].map((i) => floors[i].polygon));
}

/**
 * Many levels are houses in one large sealed box. A roof there faces up, has only the sky above it and a room below it,
 * and is not a floor that is walked to from `stands`.
 */
export function roofsAmong(
  level: Level,
  { tree }: Zones,
  polygons: number[],
  floors: Floor[],
  sky: number[],
  stands: Vec3[],
): number[] {
  const [model] = level.models;
  const top = polygons.reduce((most, polygon) => Math.max(most, model.polygonBounds[6 * polygon + 5]), -Infinity);
  const skies = new BoxIndex(
    Float32Array.from(sky.flatMap((polygon) => padded(boundsAt(model.polygonBounds, polygon), 1))),
  );
  const lengthTo = (from: Vec3, up: number, isFilled: boolean) =>
    FAR * followLine(tree, from, along(from, [0, 0, up], FAR), (cell) => (cell === FILLED) === isFilled);
  function isRoofAt(point: Vec3): boolean {
    const over = along(point, [0, 0, 1], 1);
    const ceiling = along(over, [0, 0, 1], lengthTo(over, 1, true));
    const isUnderSky =
      skies.touching([...ceiling, ...ceiling], 1).length > 0 ||
      (ceiling[2] > top - 1 && ceiling[2] - point[2] > 2 * HEADROOM);
    const under = along(point, [0, 0, -1], 0.2);
    const thickness = lengthTo(under, -1, false);
    if (!isUnderSky || ceiling[2] < over[2] + 1 || thickness > THICKEST_ROOF) return false;
    const height = lengthTo(along(under, [0, 0, -1], thickness + 1), -1, true);
    return height >= HEADROOM && height < FAR;
  }
  const walked = walkedFloors(level, floors, stands);
  return polygons.filter((polygon) => {
    if (normalOf(model, polygon)[2] < 0.3 || walked.has(polygon)) return false;
    return spreadOver(cornersOf(model, polygon)).some(isRoofAt);
  });
}
