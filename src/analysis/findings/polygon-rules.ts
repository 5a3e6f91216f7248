/** Polygons whose stored numbers contradict each other. The engine takes them all on trust. */

import type { Game } from '../../games/game.ts';
import { type Element, isHull, type Level } from '../../level/level.ts';
import {
  brushCount,
  type CollisionModel,
  cornersOf,
  edgeHead,
  edgesOf,
  edgeTail,
  normalOf,
  polygonCount,
  type Vec3,
  vertexAt,
} from '../../model/collision-model.ts';
import { areaVector, cross, distance, dot, minus, norm, unit } from '../../model/vector.ts';
import { CLIP_GAP } from '../../trace/query.ts';
import type { Finding, Severity } from './finding.ts';
import { aboutElements, once, type Rule, type Subject } from './rule.ts';

/** The compiler moves vertices by up to 0.1 on each axis when it welds. What the clip gap absorbs is no fault. */
const TOLERANCE = CLIP_GAP;
/** Thinner than this, a polygon's winding is noise. */
const LEAST_WIDTH = 0.001;

const RECOMPILE = 'Delete the .cm and compile again. If it stays, rebuild the brush or patch on the grid.';
const FAULTS = {
  'too-many-polygon-edges': {
    title: 'A polygon has too many edges',
    severity: 'error',
    fault: 'with more edges than the game allows',
    effect: 'The loader does not check, and overruns a fixed array.',
    fix: 'Split the face.',
  },
  'open-edge-loop': {
    title: "A polygon's edges do not join",
    severity: 'warning',
    fault: 'whose edges do not join up',
    effect: 'The outline test covers another area than the one drawn, so things stop in the air or fall through.',
    fix: RECOMPILE,
  },
  'bad-normal': {
    title: 'Normals are not of unit length',
    severity: 'warning',
    fault: 'whose normal is not of unit length',
    effect: 'Distances from the plane come out scaled, so things stop in the wrong place or not at all.',
    fix: RECOMPILE,
  },
  'zero-area': {
    title: 'Polygons have no area',
    severity: 'note',
    fault: 'of no area',
    effect:
      'Nothing lands on them, but their edges still stop shapes. Their normal is arbitrary, and a contact with one has given the engine NaN.',
    fix: 'Remove the slivers from the source mesh or patch.',
  },
  'wound-backwards': {
    title: 'Polygons are wound backwards',
    severity: 'warning',
    fault: 'wound against the normal',
    effect: "Rays and a shape's corners pass through them. Their edges still stop shapes.",
    fix: 'Reverse each edge list and negate its numbers, or let the engine build the .cm.',
  },
  'non-planar': {
    title: 'Polygons are not flat',
    severity: 'note',
    fault: `with a corner over ${TOLERANCE} off the stored plane`,
    effect: 'The face stops things at its plane and the edges where they really are, which can feel like a lip.',
    fix: RECOMPILE,
  },
  concave: {
    title: 'Polygons are not convex',
    severity: 'note',
    fault: `concave by over ${TOLERANCE}`,
    effect: 'Only the part that is inside every edge stops a ray.',
    fix: RECOMPILE,
  },
  'bounds-miss': {
    title: 'Polygons exceed their bounds',
    severity: 'warning',
    fault: 'reaching outside the stored bounds',
    effect: 'The tree and the trace go by those bounds, so the part outside them may not collide.',
    fix: RECOMPILE,
  },
} satisfies Record<string, { title: string; severity: Severity; fault: string; effect: string; fix: string }>;

const EXPORTED_HULL = {
  severity: 'note',
  effect:
    "DarkRadiant exports every hull so, and the games ship with such hulls. Its corners and edges collide, but rays and other shapes' corners pass through its faces.",
  fix: 'None needed, unless shots pass through it. Saving it from here as a repaired hull turns its faces round.',
} as const;

type Fault = keyof typeof FAULTS;

function isConcave(corners: Vec3[], facing: Vec3): boolean {
  return corners.some((corner, i) => {
    const [before, after] = [corners[(i + corners.length - 1) % corners.length], corners[(i + 1) % corners.length]];
    return dot(minus(corner, before), cross(facing, unit(minus(after, before)))) > TOLERANCE;
  });
}

function faultsOf(model: CollisionModel, polygon: number, game: Game): Fault[] {
  const [edges, corners, normal] = [edgesOf(model, polygon), cornersOf(model, polygon), normalOf(model, polygon)];
  const faults: Fault[] = [];
  if (edges.length > game.limits.polygonEdges) faults.push('too-many-polygon-edges');
  const bounds = model.polygonBounds.subarray(6 * polygon);
  if (corners.some((corner) => corner.some((x, k) => x < bounds[k] - TOLERANCE || x > bounds[k + 3] + TOLERANCE))) {
    faults.push('bounds-miss');
  }
  // Each of these makes the tests after it meaningless.
  const next = (i: number) => (i + 1) % edges.length;
  const isLoose = (edge: number, i: number) =>
    edgeHead(model, edge) !== edgeTail(model, edges[next(i)]) &&
    distance(vertexAt(model, edgeHead(model, edge)), corners[next(i)]) > 0;
  if (edges.some(isLoose)) return [...faults, 'open-edge-loop'];
  const area = areaVector(corners);
  const perimeter = corners.reduce((sum, corner, i) => sum + distance(corner, corners[next(i)]), 0);
  if (norm(area) <= (LEAST_WIDTH * perimeter) / 2) return [...faults, 'zero-area'];
  if (Math.abs(norm(normal) - 1) > 0.01) return [...faults, 'bad-normal'];

  if (dot(area, normal) < 0) faults.push('wound-backwards');
  const dist = model.polygonPlanes[4 * polygon + 3];
  if (corners.some((corner) => Math.abs(dot(corner, normal) - dist) > TOLERANCE)) faults.push('non-planar');
  if (isConcave(corners, unit(area))) faults.push('concave');
  return faults;
}

/** The faulty polygons by fault, with the faults in the order in which they are first met. */
const faultyPolygons = once(({ level, game }: Subject) => {
  const found = new Map<string, Element[]>();
  for (let model = 0; model < level.ownModels; model++) {
    for (let index = 0; index < polygonCount(level.models[model]); index++) {
      for (const fault of faultsOf(level.models[model], index, game)) {
        if (!found.has(fault)) found.set(fault, []);
        found.get(fault)?.push({ model, kind: 'polygon', index });
      }
    }
  }
  return found;
});

/** DarkRadiant exports every hull wound backwards, with a brush inside it. */
const isExportedHull = (level: Level, backwards: Element[]): boolean =>
  isHull(level) && backwards.length === polygonCount(level.models[0]) && brushCount(level.models[0]) > 0;

export const POLYGON_RULES = Object.entries(FAULTS).map(
  ([name, { fault, ...advice }]): Rule => ({
    name,
    ...advice,
    find(subject) {
      const elements = faultyPolygons(subject).get(name) ?? [];
      const isExported = name === 'wound-backwards' && isExportedHull(subject.level, elements);
      return aboutElements(subject.level, elements, 'polygon', fault, isExported ? EXPORTED_HULL : {});
    },
  }),
);

/** Among themselves, the findings about polygons come in the order of the file. All others keep their places. */
export function inPolygonOrder(subject: Subject, findings: Finding[]): Finding[] {
  const order = [...faultyPolygons(subject).keys()];
  const sorted = order.flatMap((name) => findings.filter(({ rule }) => rule === name));
  return findings.map((found) => (order.includes(found.rule) ? (sorted.shift() as Finding) : found));
}
