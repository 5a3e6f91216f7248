/** The axis-aligned tree while it is being built. */
import type { Bounds } from '../model/bounds.ts';
import { LEAF } from '../model/collision-model.ts';
import { f32 } from '../model/float32.ts';
import { MAX_TREE_DEPTH } from '../model/limits.ts';
import { clearedBounds, type Item, type Polygon, type SolidBrush, widen } from './workpiece.ts';

/** The engine adds to the front of its lists. Here the front is the END of the array, so they are read backwards. */
export interface TreeNode {
  axis: number;
  position: number;
  parent: TreeNode | null;
  high: TreeNode | null;
  low: TreeNode | null;
  polygons: Polygon[];
  brushes: SolidBrush[];
  /** The lowest and highest split on each axis, among this node and those under it. */
  splits: Bounds;
}

type Kind = 'polygons' | 'brushes';

const LEAST_SIZE = 64;
const MOST_POLYGONS = 128;

export const createLeaf = (parent: TreeNode | null = null): TreeNode => ({
  axis: LEAF,
  position: 0,
  parent,
  high: null,
  low: null,
  polygons: [],
  brushes: [],
  splits: [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity],
});

const straddlesAll = (b: Bounds, { splits: s }: TreeNode): boolean =>
  b[0] < s[0] && b[3] > s[3] && b[1] < s[1] && b[4] > s[4] && b[2] < s[2] && b[5] > s[5];

export function place<K extends Kind>(from: TreeNode, kind: K, item: TreeNode[K][number]): void {
  const { bounds } = item;
  let node = from;
  while (node.high && node.low && !straddlesAll(bounds, node)) {
    if (bounds[node.axis] >= node.position) node = node.high;
    else {
      if (bounds[node.axis + 3] > node.position) place(node.high, kind, item);
      node = node.low;
    }
  }
  (node[kind] as Item[]).push(item);
}

/** Every node, each before those under it. The engine tours the low side first, and writes the high side first. */
export function nodesOf(root: TreeNode, first: 'low' | 'high'): TreeNode[] {
  const [nodes, pending] = [[] as TreeNode[], [root]];
  for (let node = pending.pop(); node; node = pending.pop()) {
    nodes.push(node);
    if (node.high && node.low)
      pending.push(first === 'low' ? node.high : node.low, first === 'low' ? node.low : node.high);
  }
  return nodes;
}

/** Visits the nodes that a box reaches, the low side first, until a visit returns true. */
export function search(from: TreeNode, box: Bounds, visit: (node: TreeNode) => boolean): boolean {
  for (let node = from; ; ) {
    if (visit(node)) return true;
    if (!node.high || !node.low) return false;
    if (box[node.axis + 3] < node.position) node = node.low;
    else if (box[node.axis] > node.position || !search(node.low, box, visit)) node = node.high;
    else return true;
  }
}

/** Of the limits of the items in and above a leaf, the one nearest to the middle of its box. */
function bestCut(leaf: TreeNode, box: Bounds, axis: number): number | undefined {
  const [low, high] = [box[axis], box[axis + 3]];
  let [best, bestScore] = [undefined as number | undefined, f32(high - low)];
  for (const kind of ['brushes', 'polygons'] as const) {
    for (let node: TreeNode | null = leaf; node; node = node.parent) {
      const items = node[kind];
      for (let i = items.length - 1; i >= 0; i--) {
        for (let end = axis; end < 6; end += 3) {
          const cut = items[i].bounds[end];
          if (!(cut > low && cut < high)) continue;
          const score = Math.abs(f32(f32(high - cut) - f32(cut - low)));
          if (score < bestScore) [best, bestScore] = [cut, score];
        }
      }
    }
  }
  return best;
}

function chooseSplit(leaf: TreeNode, box: Bounds): { axis: number; position: number } | undefined {
  const sizes = [0, 1, 2].map((k) => f32(box[k + 3] - box[k]));
  const axes = [0, 1, 2].sort((a, b) => sizes[b] - sizes[a]);
  const isForced = sizes[axes[0]] < LEAST_SIZE && leaf.polygons.length > MOST_POLYGONS;
  for (const axis of axes) {
    if (!isForced && sizes[axis] < LEAST_SIZE) break;
    const position = bestCut(leaf, box, axis);
    if (position === undefined) continue;
    if (isForced || Math.min(f32(box[axis + 3] - position), f32(position - box[axis])) > LEAST_SIZE / 2)
      return { axis, position };
  }
  return undefined;
}

/** Sends down the items that no longer straddle every split under their node. */
function sift<K extends Kind>(node: TreeNode, kind: K): void {
  const items: Item[] = node[kind];
  if (items.every(({ bounds }) => straddlesAll(bounds, node))) return;
  node[kind] = items.filter(({ bounds }) => straddlesAll(bounds, node)) as TreeNode[K];
  for (let i = items.length - 1; i >= 0; i--) {
    if (!straddlesAll(items[i].bounds, node)) place(node, kind, items[i] as TreeNode[K][number]);
  }
}

function splitLeaf(leaf: TreeNode, box: Bounds, depth: number): void {
  const choice = chooseSplit(leaf, box);
  if (!choice) return;
  if (depth === MAX_TREE_DEPTH)
    throw new RangeError(`expected a tree within the depth limit of ${MAX_TREE_DEPTH}, found a deeper one`);
  const { axis, position } = choice;
  const [high, low] = [createLeaf(leaf), createLeaf(leaf)];
  leaf.axis = axis;
  leaf.position = position;
  leaf.high = high;
  leaf.low = low;
  for (let node: TreeNode | null = leaf; node; node = node.parent) {
    node.splits[axis] = Math.min(node.splits[axis], position);
    node.splits[axis + 3] = Math.max(node.splits[axis + 3], position);
    if (node.polygons.length > 0) sift(node, 'polygons');
    if (node.brushes.length > 0) sift(node, 'brushes');
  }
  splitLeaf(high, box.with(axis, position), depth + 1);
  splitLeaf(low, box.with(axis + 3, position), depth + 1);
}

/** Splits a single leaf, and its parts in turn, by the items that it holds now. */
export function growTree(root: TreeNode): void {
  const box = [...root.brushes, ...root.polygons].reduce((all, { bounds }) => widen(all, bounds), clearedBounds());
  splitLeaf(root, box, 0);
}
