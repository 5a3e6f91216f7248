/** Will this hull load as a moveable? */

import { flagKey } from '../../formats/keys.ts';
import { stemOf } from '../../formats/names.ts';
import type { Game } from '../../games/game.ts';
import { type Element, isHull, keysOf, type Level, nameOf, versionFault } from '../../level/level.ts';
import { type CollisionModel, edgeCount, polygonCount, vertexAt, vertexCount } from '../../model/collision-model.ts';
import { groupBy } from '../../model/group-by.ts';
import { distance } from '../../model/vector.ts';
import { type MoveableReason, moveableReason, openEdges } from '../../trace/hull.ts';
import { createWorld, traceWorld } from '../../trace/world.ts';
import { isMoveable, moveableMask, moveOfPlacement } from '../explain/movers.ts';
import { counted, listed } from '../explain/wording.ts';
import { asElement, type Severity } from './finding.ts';
import { aboutEntities, type Found, placementsOf, type Rule, type Subject } from './rule.ts';

/** The compiler welds vertices closer than this on every axis. */
const WELD_DISTANCE = 0.1;
const LEAST_DEPTH = 0.01;

/** Pairs of vertices on open edges that were meant to be one. */
function unweldedPairs(model: CollisionModel, edges: number[]): [number, number][] {
  const x = (vertex: number) => model.vertices[3 * vertex];
  const ends = [...new Set(edges.flatMap((edge) => [model.edgeVertices[2 * edge], model.edgeVertices[2 * edge + 1]]))];
  ends.sort((a, b) => x(a) - x(b));
  const pairs: [number, number][] = [];
  for (const [i, a] of ends.entries()) {
    // The cap keeps a flat mesh, whose vertices all share one x, from taking quadratic time.
    for (const b of ends.slice(i + 1, i + 64)) {
      if (x(b) - x(a) > WELD_DISTANCE) break;
      const [p, q] = [vertexAt(model, a), vertexAt(model, b)];
      if (p.every((value, k) => Math.abs(value - q[k]) <= WELD_DISTANCE)) pairs.push([Math.min(a, b), Math.max(a, b)]);
    }
  }
  return pairs;
}

/** `opening` is the verdict in a sentence. */
function judged(
  level: Level,
  game: Game,
  placement: number,
  severity: Severity,
  opening: (reason: MoveableReason) => string,
): Found {
  const { model } = level.placements[placement];
  const { limits } = game;
  const reason = moveableReason(model, game);
  const edges = openEdges(model);
  const pairs = unweldedPairs(model, edges);
  const apart = ([a, b]: number[]) =>
    `${a} and ${b} (${Number(distance(vertexAt(model, a), vertexAt(model, b)).toPrecision(2))} apart)`;
  const sentences = [
    opening(reason),
    `It has ${vertexCount(model)} of ${limits.hullVertices} vertices, ${Math.max(0, edgeCount(model) - 1)} of ${limits.hullEdges} edges and ${polygonCount(model)} of ${limits.hullPolygons} polygons.`,
    edges.length > 0 && `${counted(edges.length, 'open edge')}: ${listed(edges, 12)}.`,
    pairs.length > 0 && `Not welded: vertices ${listed(pairs.map(apart))}.`,
  ];
  const elements: Element[] = [
    ...[...new Set(pairs.flat())].map((index) => ({ model: placement, kind: 'vertex' as const, index })),
    ...edges.map((index) => ({ model: placement, kind: 'edge' as const, index })),
  ];
  const mend = pairs.length > 0 ? 'Weld the vertices named' : 'Close the mesh';
  const advice =
    reason === 'dangling edges'
      ? { fix: `${mend}, so that every edge has two polygons, and export again.` }
      : reason === 'no vertices' && { fix: 'Export it again, with its brushes selected.' };
  return {
    title: reason === 'ok' ? 'The hull loads as a moveable' : 'The hull will not load as a moveable',
    severity: reason === 'ok' ? 'note' : severity,
    reason,
    message: sentences.filter(Boolean).join(' '),
    ...(reason === 'ok' ? { effect: 'It can serve a moveable or a static prop.', fix: 'None needed.' } : advice),
    elements: elements.length > 0 ? elements : [asElement(placement)],
  };
}

/** A file that lies nowhere under models/ has no name to be held to. */
function whyIgnored(level: Level, game: Game): string | undefined {
  const { gamePath, build, models } = level;
  const path = gamePath?.replace(/^generated\/collision\//i, '') ?? '';
  const isMisnamed = /^models\//i.test(path) && stemOf(path) !== stemOf(models[0].name);
  return build
    ? undefined
    : (versionFault(level, game) ?? (isMisnamed ? `it holds ${models[0].name}, and lies at ${path}` : undefined));
}

/** Whether the level is one hull. A file that does not tell is taken for one if the user calls it a moveable. */
function isOneHull({ level, isMoveable: isCalledOne }: Subject): boolean {
  const mayBeHull = level.ownModels === 1 && !level.map && !/^maps\//i.test(level.gamePath ?? '');
  return isHull(level) || (isCalledOne && mayBeHull);
}

function hullVerdict({ level, game, isMoveable: mustLoad }: Subject): Found {
  const sound = whyIgnored(level, game)
    ? `This hull is within ${game.title}'s limits for a moveable.`
    : `${game.title} loads this hull as a moveable.`;
  return judged(level, game, 0, mustLoad ? 'error' : 'note', (reason) =>
    reason === 'ok' ? sound : `${game.title} refuses this hull as a moveable: ${reason}.`,
  );
}

/** Every moveable of a map is judged, since one bad hull stops the map from loading. */
function refusedHulls({ level, game }: Subject): Found[] {
  const refused = level.entities.filter(({ shape }) => shape?.hullFault);
  return [...groupBy(refused, ({ shape }) => shape?.model).values()].map((users) => {
    const [{ placement, shape, isGuessed, keys }] = users;
    const { source, path } = level.modelOrigins[shape?.model ?? 0];
    // The definition that is not at hand may name a simpler `clipmodel`, or be no moveable's at all.
    const isSure = !isGuessed || source !== 'mesh' || keys.has('clipmodel');
    const opening = (reason: string) =>
      `${game.title} refuses the hull of ${listed(users.map(nameOf), 3)}: ${reason}. ${isSure ? 'The map does not load.' : 'The map does not load, unless a definition that is not at hand gives it another.'}`;
    return {
      ...judged(level, game, placement ?? 0, isSure ? 'error' : 'warning', opening),
      file: path,
      entities: users.map(nameOf),
    };
  });
}

/** As the game asks before it drops them. It is not asked of other moveables, which settle among themselves. */
function sunkMoveables(resolved: Subject): Found[] {
  const { level, world } = resolved;
  if (!level.placements.some(isMoveable)) return [];
  const fixed = createWorld(
    world.ground,
    world.entities.filter((placement) => !isMoveable(placement)),
  );
  const sunk = level.placements.flatMap((placement) => {
    const { entity, contents } = placement;
    if (
      !entity ||
      !isMoveable(placement) ||
      contents === 0 ||
      flagKey(keysOf(entity), 'nodrop') ||
      keysOf(entity).get('bind')
    )
      return [];
    const move = moveOfPlacement(resolved, placement, moveableMask(resolved, placement));
    // One that is flush with its floor is in it only by a rounding.
    const isIn = (lift: number) => {
      const start = move.start.with(2, move.start[2] + lift);
      return traceWorld(fixed, { ...move, start, end: start }).hit;
    };
    return move.shape && isIn(0) && isIn(LEAST_DEPTH) ? entity : [];
  });
  return aboutEntities(level, sunk, 'moveable', 'starting in solid', { elements: placementsOf(sunk) });
}

export const HULL_IGNORED = {
  name: 'hull-ignored',
  title: 'The game ignores this hull',
  severity: 'warning',
  effect: 'The prop collides by its render model instead, which for a moveable is as a rule too detailed to load.',
} as const;

const MOVEABLE = {
  name: 'moveable',
  title: 'The hull as a moveable',
  severity: 'error',
  effect: 'A moveable that uses it stops the map with "cannot load collision model". A static prop is not affected.',
  fix: 'Model a simpler hull within the limits, and export it again.',
} as const;

/** The rules for a file that is one hull. */
export const HULL_RULES: Rule[] = [
  {
    ...HULL_IGNORED,
    fix: "Export it again, under the render model's own path and name.",
    find(subject) {
      const { level, game } = subject;
      const why = isOneHull(subject) && whyIgnored(level, game);
      const severity = subject.isMoveable ? 'error' : 'warning';
      return why
        ? [{ message: `${game.title} passes over this file: ${why}.`, severity, elements: [asElement(0)] }]
        : [];
    },
  },
  { ...MOVEABLE, find: (subject) => (isOneHull(subject) ? [hullVerdict(subject)] : []) },
];

/** The rules for the moveables of a map. */
export const MOVEABLE_RULES: Rule[] = [
  { ...MOVEABLE, find: refusedHulls },
  {
    name: 'moveable-in-solid',
    title: 'A moveable starts in solid',
    severity: 'warning',
    effect:
      'The game does not drop it. Once it is nudged, what is behind a face no longer collides with it, and it can fall through the floor.',
    fix: 'Raise or move it until its hull is clear.',
    find: sunkMoveables,
  },
];
