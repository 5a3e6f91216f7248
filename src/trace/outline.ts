/** How a moving shape's vertices pass the edges of one polygon. One look at each edge serves all three rounds. */
import type { CollisionModel } from '../model/collision-model.ts';
import { Line, sideIsNegative } from '../model/pluecker.ts';
import { lowestBit } from './shape.ts';
import { work } from './work.ts';

export class OutlineEdge {
  signedEdge = 0;
  isInternal = false;
  /** The set of shape vertices that pass on its negative side. */
  negativeSides = 0;
  readonly line = new Line();
}

export const outline = {
  /** The sets of shape vertices that pass inside every edge, and outside every edge. */
  inside: 0,
  outside: 0,
  /** The first `count` are the edges that can still stop the shape, in the polygon's order. */
  edges: [] as OutlineEdge[],
  count: 0,
};

export function surveyOutline(model: CollisionModel, polygon: number): void {
  const { edges } = outline;
  const isExplained = work.log !== null;
  let inside = work.freeVertices;
  let outside = work.freeVertices;
  let count = 0;
  for (let i = model.polygonEdgeStart[polygon], last = model.polygonEdgeStart[polygon + 1]; i < last; i++) {
    const signedEdge = model.polygonEdges[i];
    const number = Math.abs(signedEdge);
    const isInternal = model.edgeInternal[number] === 1;
    // An internal edge never stops anything. It is only tried so that an explanation can say so.
    const isLive = (!isInternal || isExplained) && work.edgeStamps[number] !== work.stamp;
    if (!isLive && inside === 0 && !isExplained) continue;
    if (count === edges.length) edges.push(new OutlineEdge());
    const edge = edges[count];
    const negative = verticesOnNegativeSide(
      edge.line.load(model.edgePluecker, number),
      isLive || isExplained ? work.activeVertices : inside,
    );
    inside &= signedEdge < 0 ? negative : ~negative;
    outside &= signedEdge < 0 ? ~negative : negative;
    if (!isLive) continue;
    edge.signedEdge = signedEdge;
    edge.isInternal = isInternal;
    edge.negativeSides = negative;
    count++;
  }
  outline.inside = inside;
  outline.outside = isExplained ? outside : 0;
  outline.count = count;
}

const ray = new Line();

/** Twenty float32 roundings, as a share of the largest term. The engine's sum takes at most sixteen. */
const ROUNDING = 20 * 2 ** -24;
/** Outside this range float32 underflows or overflows, and its error is no share of anything. */
const TINY = 1e-30;
const HUGE = 1e30;

/**
 * The side is linear in the vertex, so float64 estimates it in three multiplications. An estimate is believed only
 * where it is farther from zero than the engine's rounding could reach. An explanation never relies on one, which
 * lets a test hold the two against each other.
 */
function verticesOnNegativeSide(line: Line, vertices: number): number {
  const { p0, p1, p2, p3, p4, p5 } = line;
  const { x: dx, y: dy, z: dz } = work.dir;
  const moment = Math.abs(p0) + Math.abs(p1) + Math.abs(p3);
  const size = work.largestStep * (moment + work.largestCoordinate * (Math.abs(p2) + Math.abs(p4) + Math.abs(p5)));
  const error = size < HUGE && work.log === null ? ROUNDING * size + TINY : Infinity;
  const constant = p1 * dy - p0 * dz - p3 * dx;
  const perX = p4 * dy + p5 * dz;
  const perY = p2 * dz - p4 * dx;
  const perZ = -p2 * dy - p5 * dx;
  // Most edges pass the whole shape on one side.
  const { minX, minY, minZ, maxX, maxY, maxZ } = work.around;
  const middle = constant + 0.5 * (perX * (minX + maxX) + perY * (minY + maxY) + perZ * (minZ + maxZ));
  const spread =
    0.5 * (Math.abs(perX) * (maxX - minX) + Math.abs(perY) * (maxY - minY) + Math.abs(perZ) * (maxZ - minZ));
  if (Math.abs(middle) - spread > error) return middle < 0 ? vertices : 0;
  let negative = 0;
  for (let bits = vertices; bits !== 0; bits &= bits - 1) {
    const vertex = lowestBit(bits);
    const { start } = work.vertices[vertex];
    const estimate = constant + perX * start.x + perY * start.y + perZ * start.z;
    negative |=
      (Math.abs(estimate) > error ? +(estimate < 0) : +sideIsNegative(line, ray.ray(start, work.dir))) << vertex;
  }
  return negative;
}
