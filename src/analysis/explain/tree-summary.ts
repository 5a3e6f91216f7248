import { type CollisionModel, LEAF, nodeCount } from '../../model/collision-model.ts';
import { treeDepth } from '../../model/tree.ts';
import { counted } from './wording.ts';

const itemsAt = (model: CollisionModel, node: number): number =>
  model.nodePolygonStart[node + 1] -
  model.nodePolygonStart[node] +
  model.nodeBrushStart[node + 1] -
  model.nodeBrushStart[node];

/** A tree's size and depth, and how full its leaves are. */
export function treeSummary(model: CollisionModel): string {
  const leaves = [...model.nodeAxis.keys()].filter((node) => model.nodeAxis[node] === LEAF);
  const items = leaves.map((leaf) => itemsAt(model, leaf));
  const mean = items.reduce((a, b) => a + b) / leaves.length;
  const most = items.reduce((a, b) => Math.max(a, b));
  return `${counted(nodeCount(model), 'node')}, ${treeDepth(model)} deep; ${mean.toFixed(1)} items a leaf on average, ${most} at most`;
}
