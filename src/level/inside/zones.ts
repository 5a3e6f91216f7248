/**
 * Divides a level's space into the void and the zones inside it, by the best evidence at hand: the .map's sealing
 * brushes, or else the brushes that the collision file keeps.
 */
import { OPAQUE, SOLID } from '../../games/contents.ts';
import { planesOfBrush } from '../../model/brush-faces.ts';
import { cornersOf, normalOf, type Vec3 } from '../../model/collision-model.ts';
import { along, centreOf } from '../../model/vector.ts';
import { type Level, mapVerdict } from '../level.ts';
import { type Enclosure, enclose } from './enclosure.ts';
import { floorsAmong, rankedFloors } from './floors.ts';
import { areaOf } from './outline.ts';
import { type Partition, partitionOf, VOID } from './partition.ts';
import { sealingOf } from './sealing.ts';
import { distinctPlanes, type Solid, solidOf } from './solid.ts';
import { cellAt, eachOpenPiece, FILLED, type SpaceTree } from './space-tree.ts';

export interface Zones {
  tree: SpaceTree;
  /** Each open cell's zone: a sealed region, the enclosed part of a level that leaks, or `VOID`. */
  ofCell: Int32Array;
  /** The area of the gaps between the void and what was taken for inside. 0 for a sealed level. */
  gapArea: number;
  /** Where the map's entities stand. Empty if the zones come from the collision file. */
  occupied: Set<number>;
}

/** A face belongs to the space this far in front of it. */
const IN_FRONT = 0.5;
/** With a smaller share of the polygons inside, a partition has missed the level. */
const LEAST_INSIDE = 0.1;
/** A face with less of itself inside is an outer face that a wall merely stands on. */
const LEAST_PART = 0.02;
const VIEWPOINTS = 60;
const EYE_HEIGHT = 48;

export const zoneAt = ({ tree, ofCell }: Zones, point: Vec3): number => ofCell[cellAt(tree, point)] ?? FILLED;

/** The zone that most of a face looks into. `FILLED` if it is buried in brushes. */
export function zoneOfFace({ tree, ofCell }: Zones, corners: Vec3[], normal: Vec3): number {
  const outline: number[] = [];
  for (const corner of corners) for (let k = 0; k < 3; k++) outline.push(corner[k] + IN_FRONT * normal[k]);
  let [best, largest, inside, outside] = [FILLED, -1, 0, 0];
  eachOpenPiece(tree, tree.root, outline, (cell, piece) => {
    const area = areaOf(piece);
    if (ofCell[cell] === VOID) outside += area;
    else inside += area;
    if (ofCell[cell] !== VOID && area > largest) [best, largest] = [ofCell[cell], area];
  });
  return outside > 0 && inside < LEAST_PART * outside ? VOID : best;
}

const sealedZones = ({ tree, cells }: Partition): Zones => ({
  tree,
  ofCell: Int32Array.from(cells, ({ region }) => region),
  gapArea: 0,
  occupied: new Set(),
});

function enclosedZones({ partition, enclosed }: Enclosure): Zones {
  const border = partition.portals.filter(({ front, back }) => enclosed[front] !== enclosed[back]);
  const zones = sealedZones(partition);
  return {
    ...zones,
    ofCell: zones.ofCell.map((zone, cell) => (enclosed[cell] ? partition.regionCount : zone)),
    gapArea: border.reduce((sum, { outline }) => sum + areaOf(outline), 0),
  };
}

/** Undefined where no zone holds enough of the level, as when it is open to the void on all sides. */
export function zonesOf(level: Level, polygons: number[], signal?: AbortSignal): Zones | undefined {
  const [model] = level.models;
  const fronts = polygons.map((polygon) =>
    along(centreOf(cornersOf(model, polygon)), normalOf(model, polygon), IN_FRONT),
  );
  function holdsLevel(zones: Zones): boolean {
    const open = fronts.map((point) => zoneAt(zones, point)).filter((zone) => zone !== FILLED);
    return open.length > 0 && open.filter((zone) => zone !== VOID).length >= LEAST_INSIDE * open.length;
  }

  // A map that has moved on since it was compiled does not describe what is shown.
  const sealing = level.build || mapVerdict(level) !== 'out of date' ? sealingOf(level, signal) : null;
  if (sealing && sealing.verdict !== 'unknown') {
    const zones = sealing.verdict === 'leak' ? enclosedZones(sealing.enclosure()) : sealedZones(sealing.partition);
    zones.occupied = new Set(sealing.occupants.map(({ point }) => zoneAt(zones, point)).filter((zone) => zone > VOID));
    if (holdsLevel(zones)) return zones;
  }

  // A brush lacks `opaque` if the game's materials were missing when the file was compiled.
  let solids: Solid[] = [];
  for (const bits of [OPAQUE, OPAQUE | SOLID]) {
    const brushes = [...model.brushContents.keys()].filter((brush) => model.brushContents[brush] & bits);
    if (brushes.length === solids.length) continue;
    solids = brushes.flatMap(
      (brush) => solidOf(distinctPlanes(planesOfBrush(model, brush)).map(({ plane }) => plane)) ?? [],
    );
    const zones = sealedZones(partitionOf(solids, signal));
    if (holdsLevel(zones)) return zones;
  }
  const floors = rankedFloors(level, polygons, floorsAmong(model, polygons)).slice(0, VIEWPOINTS);
  if (solids.length === 0 || floors.length === 0) return undefined;
  const zones = enclosedZones(
    enclose(
      solids,
      floors.map(({ centre }) => along(centre, [0, 0, 1], EYE_HEIGHT)),
      signal,
    ),
  );
  return holdsLevel(zones) ? zones : undefined;
}
