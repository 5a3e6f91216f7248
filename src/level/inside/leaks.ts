/** The separate leaks of a map: where each gap is, what lies around it and in it, and the shortest way out through it. */
import { editedEntities, type Ingredient, ingredientsOf, readIngredient } from '../../build/map-models.ts';
import { vectorKey } from '../../formats/keys.ts';
import type { MapEntity } from '../../formats/map.ts';
import type { Game } from '../../games/game.ts';
import { boundsOf, overlaps, padded } from '../../model/bounds.ts';
import { BoxIndex } from '../../model/box-index.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { groupBy } from '../../model/group-by.ts';
import { along, distance, minus } from '../../model/vector.ts';
import type { LevelMap } from '../level.ts';
import { areaOf, boundsOfOutlines, cornersOfOutline, meanCorner } from './outline.ts';
import { type Portal, VOID } from './partition.ts';
import { brushOf, type Occupant, type Sealing, type SealingBrush, seals } from './sealing.ts';
import { distanceOutside } from './solid.ts';
import { cellAt, FILLED } from './space-tree.ts';
import { leaving, pointsBack, straightened, waysFrom } from './ways.ts';

export interface Gap {
  /** The entity that is nearest to it. */
  entity: MapEntity;
  /** From that entity, through the gap, to the void. */
  way: Vec3[];
  /** Where the way passes it. */
  point: Vec3;
  /** The polygons that would close it. */
  outlines: Vec3[][];
  area: number;
  /** The sealing brushes at its rim, those that have most of the rim first. */
  around: Ingredient[];
  /** What lies across it and does not seal: a brush with a side that spoils it, a brush of an entity, or a patch. */
  cover?: { ingredient: Ingredient; spoiler?: SealingBrush['sides'][number]; isMeantToSeal?: boolean };
}

export interface Leaks {
  /** The largest first. */
  gaps: Gap[];
  /** How many gaps there are, since only so many are described. */
  gapCount: number;
  /** The entities that no walls enclose, and the way from the first of them to the void. */
  outside: { entities: MapEntity[]; way: Vec3[] };
}

const MOST_GAPS = 16;
/** Portals this close together are one gap. */
const SAME_GAP = 2;
/** A brush that is this near to a gap's middle lies across it. */
const ACROSS = 1;

function touchingGroups(portals: Portal[]): Portal[][] {
  const boxes = portals.map(({ outline }) => boundsOfOutlines([outline]));
  const index = new BoxIndex(Float32Array.from(boxes.flat()));
  const firsts = new Map<number, number>();
  for (const first of portals.keys()) {
    const open = firsts.has(first) ? [] : [first];
    firsts.set(first, firsts.get(first) ?? first);
    for (const at of open) {
      for (const other of index.touching(padded(boxes[at], SAME_GAP))) {
        if (!firsts.has(other)) open.push(other);
        if (!firsts.has(other)) firsts.set(other, first);
      }
    }
  }
  return [...groupBy(portals, (_, i) => firsts.get(i)).values()];
}

function brushesAround({ brushes, solids }: Sealing, outlines: Vec3[][]): Ingredient[] {
  const edges = outlines.flatMap((corners) => corners.map((corner, i) => [corner, corners[(i + 1) % corners.length]]));
  const box = padded(boundsOf(outlines.flat()), 1);
  return solids
    .flatMap((solid, i) => {
      if (!solid || !overlaps(solid.bounds, 0, box)) return [];
      const onIt = edges.filter(([a, b]) => distanceOutside(solid, along(a, minus(b, a), 0.5)) < 0.05);
      return onIt.length > 0
        ? { ingredient: brushes[i].ingredient, rim: onIt.reduce((sum, [a, b]) => sum + distance(a, b), 0) }
        : [];
    })
    .sort((a, b) => b.rim - a.rim)
    .map(({ ingredient }) => ingredient);
}

/** Whether a line passes through a brush. */
function crosses({ planes }: SealingBrush, from: Vec3, to: Vec3): boolean {
  let [enters, leaves] = [0, 1];
  for (const plane of planes) {
    const [a, b] = [from, to].map((point) => distanceOutside({ planes: [plane] }, point));
    if (a > 0 && b > 0) return false;
    if (a > 0) enters = Math.max(enters, a / (a - b));
    else if (b > 0) leaves = Math.min(leaves, a / (a - b));
  }
  return enters < leaves;
}

/** The primitives that were never going to seal: the world's patches, and all those of other entities. */
function otherPrimitives(map: LevelMap, { brushes }: Sealing): Ingredient[] {
  const inWorld = new Set(brushes.map(({ ingredient: { entity, primitive } }) => entity.firstPrimitive + primitive));
  return editedEntities(map)
    .flatMap((entity) => ingredientsOf(entity, entity.number > 0 ? vectorKey(entity.keys, 'origin') : null))
    .filter(({ entity, primitive }) => !inWorld.has(entity.firstPrimitive + primitive));
}

/** Returns a function from a gap to what lies across it. */
function coverFinder(map: LevelMap, game: Game, sealing: Sealing): (portals: Portal[], way: Vec3[]) => Gap['cover'] {
  const unsealing = sealing.brushes.filter((brush) => !seals(brush));
  const others = otherPrimitives(map, sealing).map((ingredient) => {
    const [brush, patch] = [brushOf(map, game, ingredient), readIngredient(map, ingredient)];
    return { ingredient, brush, box: patch.kind === 'patch' ? padded(boundsOf(patch.points.flat()), ACROSS) : null };
  });
  return (portals, way) => {
    const parts = portals.map(({ outline }) => ({ point: meanCorner([outline]), area: areaOf(outline) }));
    const total = parts.reduce((sum, { area }) => sum + area, 0);
    const covers = (holds: (point: Vec3) => boolean) =>
      parts.reduce((sum, { point, area }) => sum + (holds(point) ? area : 0), 0) > total / 2;
    const isAcross = (brush: SealingBrush) => covers((point) => distanceOutside(brush, point) < ACROSS);
    const isOnWay = (brush: SealingBrush) => way.some((point, i) => i > 0 && crosses(brush, way[i - 1], point));
    // A brush with mostly opaque sides was surely meant to seal, so it counts anywhere on the way.
    const meant = unsealing.filter(({ sides }) => 2 * sides.filter((side) => side.seals).length > sides.length);
    const spoiled = meant.find(isAcross) ?? meant.find(isOnWay) ?? unsealing.find(isAcross);
    if (spoiled) {
      const { ingredient, sides } = spoiled;
      return {
        ingredient,
        spoiler: sides.find((side) => !side.seals),
        isMeantToSeal: sides.some((side) => side.seals),
      };
    }
    return others.find(({ brush, box }) =>
      brush ? seals(brush) && isAcross(brush) : box && covers((point) => overlaps(box, 0, [...point, ...point])),
    );
  };
}

/** For a map whose verdict is `leak`. */
export function leaksOf(map: LevelMap, game: Game, sealing: Sealing): Leaks {
  const { partition, enclosed } = sealing.enclosure();
  const { cells, portals } = partition;
  const occupants = sealing.occupants
    .map((one) => ({ ...one, cell: cellAt(partition.tree, one.point) }))
    .filter(({ cell }) => cell !== FILLED);
  const isOutside = (cell: number) => cells[cell].region === VOID && !enclosed[cell];
  const starts = occupants.filter(({ cell }) => enclosed[cell]).map((origin) => ({ ...origin, origin }));
  const inward = waysFrom<Occupant>(partition, starts, (cell) => enclosed[cell] === 1);
  const innerSide = ({ front, back }: Portal) => (enclosed[front] ? front : back);
  const border = portals.filter(
    (portal) => enclosed[portal.front] !== enclosed[portal.back] && inward[innerSide(portal)],
  );

  const exits = portals.flatMap(({ front, back, outline }) =>
    [front, back]
      .filter((cell) => cells[cell].isAtEdge)
      .map((cell) => ({ cell, point: meanCorner([outline]), origin: null })),
  );
  const outward = waysFrom(partition, exits, (cell) => cells[cell].region === VOID);
  const wayOut = (point: Vec3, cell: number) =>
    straightened(partition, leaving(partition, [point, ...pointsBack(outward[cell])]));

  const groups = touchingGroups(border)
    .map((own) => ({ own, area: own.reduce((sum, { outline }) => sum + areaOf(outline), 0) }))
    .sort((a, b) => b.area - a.area);
  const coverOf = coverFinder(map, game, sealing);
  const gaps = groups.slice(0, MOST_GAPS).map(({ own, area }): Gap => {
    // Slivers at the rim of a wide gap would lead the way along a wall.
    const widest = Math.max(...own.map(({ outline }) => areaOf(outline)));
    const [{ portal, point, step }] = own
      .filter(({ outline }) => areaOf(outline) >= widest / 4)
      .flatMap((one) => {
        const [middle, last] = [meanCorner([one.outline]), inward[innerSide(one)]];
        return last
          ? { portal: one, point: middle, step: last, length: last.length + distance(last.point, middle) }
          : [];
      })
      .sort((a, b) => a.length - b.length);
    const toGap = straightened(partition, [...pointsBack(step).reverse(), point]);
    const way = [...toGap, ...wayOut(point, portal.front + portal.back - innerSide(portal)).slice(1)];
    const outlines = own.map(({ outline }) => cornersOfOutline(outline));
    const cover = coverOf(own, way);
    return { entity: step.origin.entity, way, point, outlines, area, around: brushesAround(sealing, outlines), cover };
  });
  const outside = occupants.filter(({ cell }) => isOutside(cell));
  const way = outside.length > 0 ? wayOut(outside[0].point, outside[0].cell) : [];
  return { gaps, gapCount: groups.length, outside: { entities: outside.map(({ entity }) => entity), way } };
}
