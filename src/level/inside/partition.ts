/**
 * Cuts space into convex cells by the faces of some solids, and joins the open cells into regions. The map compiler does
 * the same to tell whether a map is sealed. Its tree differs from ours, but its verdict does not.
 */
import { padded, unite } from '../../model/bounds.ts';
import { MAX_PARTITION_CELLS, MAX_PARTITION_DEPTH } from '../../model/limits.ts';
import {
  ACROSS,
  areaOf,
  BACK,
  FRONT,
  heightOver,
  meanCorner,
  type Outline,
  outlineBehind,
  type Plane,
  partOn,
  sidesOf,
} from './outline.ts';
import { distanceOutside, type Solid, type SolidFace } from './solid.ts';
import { cellChild, eachOpenPiece, FILLED, type SpaceTree } from './space-tree.ts';

/** The region of all the space that is connected to what lies beyond the solids. */
export const VOID = 0;

export interface Cell {
  region: number;
  /** It touches the box around all the solids. */
  isAtEdge: boolean;
  /** The area of its sides, apart from those on that box. */
  surface: number;
}

/** Where two open cells meet. */
export interface Portal {
  front: number;
  back: number;
  outline: Outline;
}

export interface Partition {
  tree: SpaceTree;
  cells: Cell[];
  portals: Portal[];
  regionCount: number;
  /** The box that was cut up. */
  bounds: number[];
}

/** A convex part of space: its planes, which face outward, and its side in each. */
interface Polytope {
  planes: Plane[];
  sides: Outline[];
}

/** What a cell holds of a solid: the pieces of those faces that have not yet cut it. */
interface Share {
  solid: Solid;
  faces: SolidFace[];
}

const MARGIN = 8;
/** A thinner cell would lose its faces to rounding, and tunnel through walls. */
const LEAST_REACH = 0.005;
const CANDIDATES = 8;
const MOST_SCORED = 40;

/** The sides of a plane that a box reaches into. */
function sidesOfBox(box: number[], plane: Plane): number {
  let low = -plane[3];
  let high = low;
  for (let k = 0; k < 3; k++) {
    low += plane[k] * box[plane[k] > 0 ? k : k + 3];
    high += plane[k] * box[plane[k] > 0 ? k + 3 : k];
  }
  return (high > 1e-6 ? FRONT : 0) | (low < -1e-6 ? BACK : 0);
}

const isAxial = (plane: Plane): boolean => Math.abs(plane[0]) + Math.abs(plane[1]) + Math.abs(plane[2]) === 1;

function cutsDeeply({ sides }: Polytope, plane: Plane): boolean {
  let reached = 0;
  for (const side of sides) {
    for (let at = 0; at < side.length; at += 3) {
      const height = heightOver(plane, side, at);
      reached |= height > LEAST_REACH ? FRONT : height < -LEAST_REACH ? BACK : 0;
    }
    if (reached === ACROSS) return true;
  }
  return false;
}

/** Among many solids, planes through the middle of them keep the tree shallow, whatever their faces. */
function middlePlanes(sample: Share[]): Plane[] {
  return [0, 1, 2].map((k) => {
    const ends = sample.map(({ solid }) => solid.bounds[k]).sort((a, b) => a - b);
    return [Number(k === 0), Number(k === 1), Number(k === 2), ends[ends.length >> 1]];
  });
}

function everyFew<T>(all: T[], most: number): T[] {
  return all.length <= most
    ? all
    : Array.from({ length: most }, (_, i) => all[Math.floor(((i + 0.5) * all.length) / most)]);
}

/** Of a few candidates, the plane that cuts the fewest solids and parts the rest most evenly. Large faces go first. */
function choosePlane(shares: Share[], space: Polytope): Plane {
  const sample = everyFew(shares, MOST_SCORED);
  const faces = everyFew(shares, CANDIDATES).map(({ faces: own }) => own[0]);
  const largest = faces.reduce((most, { area }) => Math.max(most, area), 0);
  const middles = shares.length > MOST_SCORED ? middlePlanes(sample).filter((plane) => cutsDeeply(space, plane)) : [];
  let [best, least] = [faces[0].plane, Infinity];
  for (const { plane, area } of [...faces, ...middles.map((middle) => ({ plane: middle, area: 0 }))]) {
    let balance = 0;
    let cost = (isAxial(plane) ? 0 : 2) - (4 * area) / largest;
    for (const { solid } of sample) {
      const sides = sidesOfBox(solid.bounds, plane);
      if (sides === ACROSS) cost += 2;
      else balance += sides === FRONT ? 1 : -1;
    }
    if (cost + Math.abs(balance) < least) [best, least] = [plane, cost + Math.abs(balance)];
  }
  return best;
}

function halfOf({ planes, sides }: Polytope, half: number, plane: Plane, cap: Outline): Polytope {
  const part: Polytope = {
    planes: [half === BACK ? plane : [-plane[0], -plane[1], -plane[2], -plane[3]]],
    sides: [cap],
  };
  for (let i = 0; i < sides.length; i++) {
    const reached = sidesOf(sides[i], plane);
    if (!(reached & half)) continue;
    part.planes.push(planes[i]);
    part.sides.push(reached === ACROSS ? partOn(half, sides[i], plane) : sides[i]);
  }
  return part;
}

/** What one half of a cell holds of the solids. Null if one of them fills it. */
function sharesIn(space: Polytope, shares: Share[], half: number, plane: Plane): Share[] | null {
  const kept: Share[] = [];
  let centre: number[] | undefined;
  for (const share of shares) {
    const { solid } = share;
    const reached = sidesOfBox(solid.bounds, plane);
    if (!(reached & half)) continue;
    if (
      reached === half &&
      !share.faces.some((face) => Math.abs(Math.abs(face.plane[3]) - Math.abs(plane[3])) < 1e-4)
    ) {
      kept.push(share);
      continue;
    }
    const faces: SolidFace[] = [];
    for (const face of share.faces) {
      const sides = face.plane === plane ? 0 : sidesOf(face.outline, plane);
      if (sides === half) faces.push(face);
      else if (sides === ACROSS) {
        const outline = partOn(half, face.outline, plane);
        faces.push({ plane: face.plane, outline, area: areaOf(outline) });
      }
    }
    if (faces.length > 0) kept.push({ solid, faces: faces.sort((a, b) => b.area - a.area) });
    // A solid with no face in a cell fills all of it or none.
    else {
      centre ??= meanCorner(space.sides);
      if (distanceOutside(solid, centre) < 0) return null;
    }
  }
  return kept;
}

/** The shares without their faces in a plane that only grazes the cell. Null if a solid then fills the cell. */
function withoutPlane(space: Polytope, shares: Share[], plane: Plane): Share[] | null {
  const rest = shares.map(({ solid, faces }) => ({
    solid,
    faces: faces.filter((face) => face.plane !== plane && sidesOf(face.outline, plane) !== 0),
  }));
  const isFilling = ({ solid, faces }: Share) =>
    faces.length === 0 && distanceOutside(solid, meanCorner(space.sides)) < 0;
  return rest.some(isFilling) ? null : rest.filter(({ faces }) => faces.length > 0);
}

function boxAround(solids: Solid[]): { bounds: number[]; box: Polytope } {
  const all = solids[0]?.bounds.slice() ?? [0, 0, 0, 0, 0, 0];
  for (const solid of solids) unite(all, 0, solid.bounds, 0);
  const bounds = padded(all, MARGIN);
  const planes = bounds.map((x, i): Plane => {
    const [k, sign] = [i % 3, i < 3 ? -1 : 1];
    return [k === 0 ? sign : 0, k === 1 ? sign : 0, k === 2 ? sign : 0, sign * x];
  });
  return { bounds, box: { planes, sides: planes.map((plane) => outlineBehind(plane, planes) as Outline) } };
}

/** Gives each cell its region, and returns how many there are. */
function numberRegions(cells: Cell[], portals: Portal[]): number {
  const parents = Int32Array.from({ length: cells.length + 1 }, (_, i) => i);
  function rootOf(from: number): number {
    let at = from;
    for (; parents[at] !== at; at = parents[at]) parents[at] = parents[parents[at]];
    return at;
  }
  for (const { front, back } of portals) parents[rootOf(front)] = rootOf(back);
  for (const [i, { isAtEdge }] of cells.entries()) if (isAtEdge) parents[rootOf(i)] = rootOf(cells.length);
  const numbers = new Map([[rootOf(cells.length), VOID]]);
  for (const [i, cell] of cells.entries()) {
    if (!numbers.has(rootOf(i))) numbers.set(rootOf(i), numbers.size);
    cell.region = numbers.get(rootOf(i)) as number;
  }
  return numbers.size;
}

/** Throws a RangeError at its limits, and the signal's reason once that is aborted. */
export function partitionOf(solids: Solid[], signal?: AbortSignal, mostCells = MAX_PARTITION_CELLS): Partition {
  const { bounds, box } = boxAround(solids);
  const tree: SpaceTree = { root: FILLED, planes: [], children: [] };
  const [cells, portals] = [[] as Cell[], [] as Portal[]];
  let leaves = 0;

  function openCell({ planes, sides }: Polytope): number {
    const inner = sides.filter((_, i) => !box.planes.includes(planes[i]));
    const surface = inner.reduce((sum, side) => sum + areaOf(side), 0);
    return cellChild(cells.push({ region: VOID, isAtEdge: inner.length < sides.length, surface }) - 1);
  }

  function grow(space: Polytope, given: Share[] | null, depth: number): number {
    if (depth > MAX_PARTITION_DEPTH)
      throw new RangeError(`its partition is deeper than the limit of ${MAX_PARTITION_DEPTH}`);
    let shares = given;
    while (shares && shares.length > 0) {
      const plane = choosePlane(shares, space);
      const cap = cutsDeeply(space, plane) && outlineBehind(plane, space.planes);
      if (!cap) {
        shares = withoutPlane(space, shares, plane);
        continue;
      }
      const [frontSpace, backSpace] = [halfOf(space, FRONT, plane, cap), halfOf(space, BACK, plane, cap)];
      const front = grow(frontSpace, sharesIn(frontSpace, shares, FRONT, plane), depth + 1);
      const back = grow(backSpace, sharesIn(backSpace, shares, BACK, plane), depth + 1);
      if (front === FILLED && back === FILLED) return FILLED;
      if (back !== FILLED) {
        eachOpenPiece(tree, front, cap, (frontCell, piece) =>
          eachOpenPiece(tree, back, piece, (backCell, outline) =>
            portals.push({ front: frontCell, back: backCell, outline }),
          ),
        );
      }
      tree.children.push(front, back);
      return tree.planes.push(plane) - 1;
    }
    if (++leaves > mostCells) throw new RangeError(`its partition has more than the limit of ${mostCells} cells`);
    if (leaves % 1024 === 1) signal?.throwIfAborted();
    return shares ? openCell(space) : FILLED;
  }

  tree.root = grow(
    box,
    solids.map((solid) => ({ solid, faces: solid.faces })),
    0,
  );
  return { tree, cells, portals, regionCount: numberRegions(cells, portals), bounds };
}
