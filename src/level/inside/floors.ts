/** The floors among a region's polygons: which are best to start on, and which storeys they make. */
import { WALKABLE_Z } from '../../games/game.ts';
import { BoxIndex } from '../../model/box-index.ts';
import { type CollisionModel, cornersOf, type Vec3 } from '../../model/collision-model.ts';
import { groupBy } from '../../model/group-by.ts';
import { areaVector, centreOf, norm } from '../../model/vector.ts';
import type { Level } from '../level.ts';

export interface Floor {
  polygon: number;
  centre: Vec3;
  area: number;
}

interface RankedFloor extends Floor {
  /** How many polygons are around and above it. */
  company: number;
  score: number;
}

const LEAST_START_AREA = 1024;
/** A larger floor is no better for being larger: the largest are the bottoms of sky boxes. */
const LARGE_AREA = 65536;
const NEARBY = 256;

export function floorsAmong(model: CollisionModel, polygons: number[]): Floor[] {
  return polygons
    .filter((polygon) => model.polygonPlanes[4 * polygon + 2] >= WALKABLE_Z)
    .map((polygon) => {
      const corners = cornersOf(model, polygon);
      return { polygon, centre: centreOf(corners), area: norm(areaVector(corners)) };
    });
}

/** The middle of a face, and the points halfway from there to its corners. */
export function spreadOver(corners: Vec3[]): Vec3[] {
  const centre = centreOf(corners);
  return [centre, ...corners.map((corner) => centreOf([centre, corner]))];
}

const weightOf = ({ area }: Floor): number => Math.min(area, LARGE_AREA);

/** The best first. A floor with much built around and above it is a room's, and one with little is likelier a roof. */
export function rankedFloors(
  { models: [model], materials }: Level,
  polygons: number[],
  floors: Floor[],
): RankedFloor[] {
  const middles = new Float32Array(6 * polygons.length);
  for (const [i, polygon] of polygons.entries())
    for (let k = 0; k < 3; k++)
      middles[6 * i + k] = middles[6 * i + k + 3] =
        (model.polygonBounds[6 * polygon + k] + model.polygonBounds[6 * polygon + k + 3]) / 2;
  const index = new BoxIndex(middles);
  function scored(floor: Floor): RankedFloor {
    const [x, y, z] = floor.centre;
    const company = index.touching([x - NEARBY, y - NEARBY, z, x + NEARBY, y + NEARBY, z + NEARBY]).length;
    const isTool = materials[model.polygonMaterial[floor.polygon]].startsWith('textures/common/');
    return { ...floor, company, score: (Math.sqrt(weightOf(floor)) * company) / (isTool ? 100 : 1) };
  }
  const roomy = floors.filter(({ area }) => area >= LEAST_START_AREA);
  return (roomy.length > 0 ? roomy : floors).map(scored).sort((a, b) => b.score - a.score || a.centre[2] - b.centre[2]);
}

/** Storeys are at least this far apart, and each has at least this share of the floor. */
const STOREY_HEIGHT = 96;
const LEAST_STOREY_SHARE = 0.06;
const BAND = 16;

/** The heights that have much floor, from the lowest up. */
export function storeyHeights(floors: Floor[]): number[] {
  const bands = [...groupBy(floors, ({ centre }) => Math.round(centre[2] / BAND)).values()]
    .map((own) => ({
      z: Math.max(...own.slice(0, 1000).map(({ centre }) => centre[2])),
      weight: own.reduce((sum, floor) => sum + weightOf(floor), 0),
    }))
    .sort((a, b) => b.weight - a.weight);
  const storeys: typeof bands = [];
  for (const band of bands) {
    const near = storeys.find(({ z }) => Math.abs(z - band.z) < STOREY_HEIGHT);
    if (near) near.weight += band.weight;
    else storeys.push({ ...band });
  }
  const total = storeys.reduce((sum, { weight }) => sum + weight, 0);
  return storeys
    .filter(({ weight }) => weight >= LEAST_STOREY_SHARE * total)
    .map(({ z }) => Math.round(z))
    .sort((a, b) => a - b);
}
