/** A model's tree as depths, paths and cells. */

import { type Bounds, boundsAt, isEmpty } from './bounds.ts';
import { brushesAt, type CollisionModel, LEAF, nodeCount, polygonsAt } from './collision-model.ts';
import { clamp } from './vector.ts';

function nodeDepths(model: CollisionModel): Int32Array {
  const depths = new Int32Array(nodeCount(model));
  for (let node = 0; node < depths.length; node++) {
    if (model.nodeAxis[node] !== LEAF) depths[node + 1] = depths[model.nodeLow[node]] = depths[node] + 1;
  }
  return depths;
}

export const treeDepth = (model: CollisionModel): number => nodeDepths(model).reduce((a, b) => Math.max(a, b), 0);

/** The nodes from the root down to `target`, both included. */
export function pathToNode(model: CollisionModel, target: number): number[] {
  const path = [0];
  for (let node = 0; node !== target && model.nodeAxis[node] !== LEAF; path.push(node)) {
    node = target >= model.nodeLow[node] ? model.nodeLow[node] : node + 1;
  }
  return path;
}

/** The child of an inner node on a point's side. A point on the plane belongs to the low child. */
export const childToward = (model: CollisionModel, node: number, point: ArrayLike<number>): number =>
  point[model.nodeAxis[node]] > model.nodePosition[node] ? node + 1 : model.nodeLow[node];

/** The nodes from the root down to the leaf that holds a point. */
export function pathToPoint(model: CollisionModel, point: ArrayLike<number>): number[] {
  const path = [0];
  for (let node = 0; model.nodeAxis[node] !== LEAF; path.push(node)) node = childToward(model, node, point);
  return path;
}

/** The outer cells have no end, so they are shown up to the model's polygons: brush bounds can be absurd. */
export function rootCell(model: CollisionModel): Bounds {
  return boundsAt(isEmpty(model.surfaceBounds) ? model.bounds : model.surfaceBounds, 0);
}

/** The high and the low part of an inner node's cell. */
export function splitCell(model: CollisionModel, node: number, cell: Bounds): [Bounds, Bounds] {
  const axis = model.nodeAxis[node];
  const position = clamp(model.nodePosition[node], cell[axis], cell[axis + 3]);
  return [cell.with(axis, position), cell.with(axis + 3, position)];
}

export function cellOf(model: CollisionModel, target: number): Bounds {
  const path = pathToNode(model, target);
  return path.slice(1).reduce((cell, child, i) => {
    const [high, low] = splitCell(model, path[i], cell);
    return child === path[i] + 1 ? high : low;
  }, rootCell(model));
}

/** Each polygon once: those of a node, then those of its low side, then those of its high side. */
export function polygonsInTour(model: CollisionModel): number[] {
  const [polygons, pending] = [new Set<number>(), [0]];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    for (const polygon of polygonsAt(model, node)) polygons.add(polygon);
    if (model.nodeAxis[node] !== LEAF) pending.push(node + 1, model.nodeLow[node]);
  }
  return [...polygons];
}

/** The nodes and polygons that even the shortest trace at a point has to look at. */
export function traceCost(model: CollisionModel, point: ArrayLike<number>): number {
  let cost = 0;
  for (let node = 0; ; node = childToward(model, node, point)) {
    cost += 1 + model.nodePolygonStart[node + 1] - model.nodePolygonStart[node];
    if (model.nodeAxis[node] === LEAF) return cost;
  }
}

/** How many different polygons and brushes a node and all the nodes under it hold. */
export function subtreeTotals(model: CollisionModel, root: number): { polygons: number; brushes: number } {
  const [polygons, brushes] = [new Set<number>(), new Set<number>()];
  let last = root;
  while (model.nodeAxis[last] !== LEAF) last = model.nodeLow[last];
  // A subtree's nodes are numbered one after another.
  for (let node = root; node <= last; node++) {
    for (const polygon of polygonsAt(model, node)) polygons.add(polygon);
    for (const brush of brushesAt(model, node)) brushes.add(brush);
  }
  return { polygons: polygons.size, brushes: brushes.size };
}
