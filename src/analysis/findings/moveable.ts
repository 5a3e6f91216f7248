/** Will this hull load as a moveable? */
import type { Game } from '../../games/game.ts';
import type { Element, Level } from '../../level/level.ts';
import { type CollisionModel, edgeCount, polygonCount, vertexAt, vertexCount } from '../../model/collision-model.ts';
import { distance } from '../../model/vector.ts';
import { counted, listed } from '../explain/wording.ts';
import { type Finding, finding } from './finding.ts';

export type MoveableReason = 'ok' | 'too many vertices' | 'too many edges' | 'too many polygons' | 'dangling edges';

/** The compiler welds vertices closer than this on every axis. */
const WELD_DISTANCE = 0.1;

/** Edges that polygons do not use exactly twice. The file's own user counts are not to be trusted. */
function openEdges(model: CollisionModel): number[] {
  const uses = new Int32Array(edgeCount(model));
  for (const edge of model.polygonEdges) uses[Math.abs(edge)]++;
  return [...uses.keys()].filter((edge) => edge > 0 && uses[edge] !== 2);
}

/** The engine stops at its first objection. */
export function moveableReason(model: CollisionModel, { limits }: Game): MoveableReason {
  if (vertexCount(model) > limits.hullVertices) return 'too many vertices';
  if (edgeCount(model) > limits.hullEdges + 1) return 'too many edges';
  if (polygonCount(model) > limits.hullPolygons) return 'too many polygons';
  return openEdges(model).length > 0 ? 'dangling edges' : 'ok';
}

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

export function moveableFinding(level: Level, game: Game, mustLoad: boolean): Finding {
  const [model] = level.models;
  const { limits } = game;
  const reason = moveableReason(model, game);
  const edges = openEdges(model);
  const pairs = unweldedPairs(model, edges);
  const apart = ([a, b]: number[]) =>
    `${a} and ${b} (${Number(distance(vertexAt(model, a), vertexAt(model, b)).toPrecision(2))} apart)`;
  const sentences = [
    reason === 'ok'
      ? `${game.title} loads this hull as a moveable.`
      : `${game.title} refuses this hull as a moveable: ${reason}.`,
    `It has ${vertexCount(model)} of ${limits.hullVertices} vertices, ${Math.max(0, edgeCount(model) - 1)} of ${limits.hullEdges} edges and ${polygonCount(model)} of ${limits.hullPolygons} polygons.`,
    edges.length > 0 && `${counted(edges.length, 'open edge')}: ${listed(edges, 12)}.`,
    pairs.length > 0 && `Not welded: vertices ${listed(pairs.map(apart))}.`,
  ];
  const elements: Element[] = [
    ...[...new Set(pairs.flat())].map((index) => ({ model: 0, kind: 'vertex' as const, index })),
    ...edges.map((index) => ({ model: 0, kind: 'edge' as const, index })),
  ];
  let fix = 'Model a simpler hull within the limits, and export it again.';
  if (reason === 'dangling edges') {
    fix = `${pairs.length > 0 ? 'Weld the vertices named' : 'Close the mesh'}, so that every edge has two polygons, and export again.`;
  }
  return finding(level, {
    rule: 'moveable',
    severity: reason !== 'ok' && mustLoad ? 'error' : 'note',
    reason,
    message: sentences.filter(Boolean).join(' '),
    effect:
      reason === 'ok'
        ? 'It can serve a moveable or a static prop.'
        : 'A moveable that uses it stops the map with "cannot load collision model". A static prop is not affected.',
    fix: reason === 'ok' ? 'None needed.' : fix,
    elements: elements.length > 0 ? elements : [{ model: 0, kind: 'model', index: 0 }],
  });
}
