/** Which space of a level is inside, and what follows from that for looking at it and for starting in it. */

import { SOLID } from '../../games/contents.ts';
import { boxCorners } from '../../model/bounds.ts';
import { cornersOf, edgesOf, normalOf, type Vec3 } from '../../model/collision-model.ts';
import { groupBy } from '../../model/group-by.ts';
import { along, areaVector, centreOf, norm } from '../../model/vector.ts';
import { isHull, type Level, playerStarts } from '../level.ts';
import { boundsOfWorld, isInPieces } from '../resolved-level.ts';
import { type Floor, floorsAmong, rankedFloors, spreadOver, storeyHeights } from './floors.ts';
import { bulkOf, framingPoints } from './framing.ts';
import type { Inside, Region } from './inside-map.ts';
import { VOID } from './partition.ts';
import { roofsAmong, skyAmong } from './sky.ts';
import { cellChild, FILLED, followLine } from './space-tree.ts';
import { type Zones, zoneAt, zoneOfFace, zonesOf } from './zones.ts';

export interface Survey {
  inside: Inside;
  /** Whether a face is one of the outer or buried ones, which are out of the way. It need not be a polygon of the level. */
  isOuter(corners: Vec3[], normal: Vec3): boolean;
}

/** A zone's solid polygons, and the floors among them. */
interface Room {
  zone: number;
  polygons: number[];
  floors: Floor[];
}

const MOST_STARTS = 400;
const MOST_REGIONS = 64;
/** A zone with less floor, or less height above it, is a pocket between brushes. */
const LEAST_FLOOR = 64 * 64;
const LEAST_HEIGHT = 64;
/** A level whose gaps are a smaller share of its walls is as good as sealed. */
const TIGHT = 0.01;
const THICKEST_WALL = 256;
/** One of the best floors is taken for ground, and not for a roof, if it has this many polygons around it. */
const LEAST_COMPANY = 16;

const floorArea = ({ floors }: Room): number => floors.reduce((sum, { area }) => sum + area, 0);

/**
 * The main room first. That is the one with the player's start. Without one it is the room with the most floor, among
 * those with at least two thirds of the polygons of the fullest, since a sky room has much floor and little else.
 */
function inOrder(level: Level, zones: Zones, rooms: Room[]): Room[] {
  const sorted = rooms.toSorted((a, b) => b.polygons.length - a.polygons.length || floorArea(b) - floorArea(a));
  const homes = playerStarts(level).map(({ origin }) => zoneAt(zones, along(origin, [0, 0, 1], 16)));
  const floored = sorted.filter(({ floors }) => floors.length > 0);
  const full = floored.filter(({ polygons }) => 3 * polygons.length >= 2 * floored[0].polygons.length);
  // Some levels start in a small room of their own, for a briefing or a cut scene.
  const home = floored.find(
    ({ zone, polygons }) => homes.includes(zone) && 5 * polygons.length >= floored[0].polygons.length,
  );
  const main = home ?? full.sort((a, b) => floorArea(b) - floorArea(a))[0];
  return main ? [main, ...sorted.filter((room) => room !== main)] : sorted;
}

function regionOf({ models: [model] }: Level, polygons: number[], floors: Floor[]): Region {
  const bulk = bulkOf(model, polygons);
  const heights = storeyHeights(floors);
  const storeys = heights.map((z, i) => {
    const [low, high] = [i === 0 ? -Infinity : z - 48, (heights[i + 1] ?? Infinity) - 48];
    const own = floors.filter(({ centre }) => centre[2] >= low && centre[2] < high).map(({ polygon }) => polygon);
    return { z, cut: high < Infinity ? high + 24 : null, points: framingPoints(model, own, bulk) };
  });
  return { points: framingPoints(model, polygons, bulk), storeys: storeys.filter(({ points }) => points.length > 0) };
}

/** The tree with nothing in its leaves but whether they are inside, in arrays that pass between threads at once. */
function packed({ tree, ofCell }: Zones, isInside: (zone: number) => boolean): Inside['tree'] {
  const childOf = (child: number) => (child >= 0 ? child : isInside(ofCell[cellChild(child)]) ? -2 : -1);
  return {
    root: childOf(tree.root),
    planes: Float64Array.from(tree.planes.flat()),
    children: Int32Array.from(tree.children, childOf),
  };
}

/** The one fallback, for a level that is open to the void: nothing is hidden, and any floor may be a start. */
function openSurvey(level: Level, polygons: number[], limit?: string): Survey {
  const [model] = level.models;
  const floors = floorsAmong(model, polygons);
  const inside: Inside = {
    tree: null,
    limit,
    hidden: new Uint8Array(model.polygonLine.length),
    regions: polygons.length > 0 ? [regionOf(level, polygons, floors)] : [],
    floors: rankedFloors(level, polygons, floors)
      .slice(0, MOST_STARTS)
      .map(({ centre }) => centre),
  };
  return { inside, isOuter: () => false };
}

function surveyZones(level: Level, zones: Zones, solid: number[]): Survey | undefined {
  const [model] = level.models;
  const zoneOf = Int32Array.from(model.polygonLine, (_, i) =>
    zoneOfFace(zones, cornersOf(model, i), normalOf(model, i)),
  );
  const isClearOver = (point: Vec3) =>
    followLine(
      zones.tree,
      along(point, [0, 0, 1], 1),
      along(point, [0, 0, 1], LEAST_HEIGHT),
      (cell) => cell === FILLED,
    ) === 1;
  const hasHeadroom = ({ polygon }: Floor) => spreadOver(cornersOf(model, polygon)).some(isClearOver);
  const all = [...groupBy(solid, (polygon) => zoneOf[polygon])]
    .filter(([zone]) => zone > VOID)
    .map(([zone, polygons]): Room => ({ zone, polygons, floors: floorsAmong(model, polygons) }));
  // The compiler fills every zone that holds no entity.
  const occupied = all.filter(({ zone }) => zones.occupied.has(zone));
  const roomy = () =>
    all.filter((room) => floorArea({ ...room, floors: room.floors.filter(hasHeadroom) }) >= LEAST_FLOOR);
  const rooms = inOrder(level, zones, occupied.length > 0 ? occupied : roomy());
  if (rooms.length === 0) return undefined;
  const lived = new Set(rooms.map(({ zone }) => zone));

  const wallArea = () =>
    rooms.flatMap(({ polygons }) => polygons).reduce((sum, i) => sum + norm(areaVector(cornersOf(model, i))), 0);
  const isTight = zones.gapArea === 0 || zones.gapArea < TIGHT * wallArea();
  /** Beyond a wide gap there may be more of the level, so only the faces that have the inside right behind them go. */
  function coversInside(corners: Vec3[], normal: Vec3): boolean {
    const from = along(centreOf(corners), normal, -0.5);
    let behind = FILLED;
    followLine(zones.tree, from, along(from, normal, -THICKEST_WALL), (cell) => {
      behind = cell;
      return cell !== FILLED;
    });
    return lived.has(zones.ofCell[behind]);
  }
  const isOuterIn = (zone: number, corners: () => Vec3[], normal: Vec3) =>
    !lived.has(zone) && (zone !== VOID || isTight || coversInside(corners(), normal));
  const hidden = Uint8Array.from(zoneOf, (zone, i) =>
    Number(isOuterIn(zone, () => cornersOf(model, i), normalOf(model, i))),
  );

  const stands = level.entities
    .filter(({ rule }) => rule?.role === 'pick-up' || rule?.role === 'actor')
    .concat(playerStarts(level))
    .map(({ origin }) => origin);
  const starts: Vec3[][] = [];
  const regions = rooms.slice(0, MOST_REGIONS).flatMap(({ polygons, floors }) => {
    const sky = skyAmong(level, polygons, bulkOf(model, polygons));
    for (const polygon of sky) hidden[polygon] = 1;
    const isShown = ({ polygon }: Floor) => !hidden[polygon];
    const ranked = rankedFloors(level, polygons, floors.filter(isShown));
    const roofs = roofsAmong(level, zones, polygons, floors.filter(isShown), sky, [
      ...stands,
      ...ranked.slice(0, 3).flatMap(({ centre, company }) => (company >= LEAST_COMPANY ? [centre] : [])),
    ]);
    for (const polygon of roofs) hidden[polygon] = 1;
    starts.push(
      ranked
        .filter(isShown)
        .slice(0, MOST_STARTS)
        .map(({ centre }) => centre),
    );
    const shown = polygons.filter((polygon) => !hidden[polygon]);
    return shown.length > 0 ? regionOf(level, shown, floors.filter(isShown)) : [];
  });
  if (regions.length === 0) return undefined;
  const tree = isTight ? packed(zones, (zone) => lived.has(zone)) : null;
  return {
    inside: { tree, hidden, regions, floors: starts.find(({ length }) => length > 0) ?? [] },
    isOuter: (corners, normal) => isOuterIn(zoneOfFace(zones, corners, normal), () => corners, normal),
  };
}

/** Call it once the level's contents are resolved. Null for a hull, which has no inside. Aborting the signal throws. */
export function surveyOf(level: Level, signal?: AbortSignal): Survey | null {
  if (isHull(level)) return null;
  const [model] = level.models;
  const all = [...model.polygonLine.keys()].filter((polygon) => !level.cut || edgesOf(model, polygon).length > 0);
  const solid = all.filter((polygon) => model.polygonContents[polygon] & SOLID);
  if (isInPieces(level)) {
    const survey = openSurvey(level, solid);
    survey.inside.regions = [{ points: boxCorners(boundsOfWorld(level)), storeys: [] }];
    return survey;
  }
  if (level.cut) {
    const hidden = new Set(level.cut.hidden);
    const survey = openSurvey(
      level,
      solid.filter((polygon) => !hidden.has(polygon)),
    );
    for (const polygon of hidden) survey.inside.hidden[polygon] = 1;
    return survey;
  }
  try {
    const zones = zonesOf(level, solid, signal);
    return (zones && surveyZones(level, zones, solid)) ?? openSurvey(level, solid.length > 0 ? solid : all);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return openSurvey(level, solid, error.message);
  }
}
