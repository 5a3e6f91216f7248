/** Splits the tree's leaves by the limits of what they hold. */
import { type Bounds, unite } from '../model/bounds.ts';
import { f32 } from '../model/float32.ts';
import { MAX_TREE_DEPTH } from '../model/limits.ts';
import { END } from './chains.ts';
import type { Items, Tree } from './tree.ts';
import { clearedBounds } from './workpiece.ts';

const LEAST_SIZE = 64;
const MOST_POLYGONS = 128;

/** Of the limits of the items in and above a leaf, the one nearest to the middle of its box. NaN if none is inside it. */
function bestCut(tree: Tree, leaf: number, box: Bounds, axis: number): number {
  const low = box[axis];
  const high = box[axis + 3];
  let best = Number.NaN;
  let bestScore = f32(high - low);
  for (let kind = 0; kind < 2; kind++) {
    const { held, boxes } = kind === 0 ? tree.brushes : tree.polygons;
    for (let node = leaf; node >= 0 && boxes.length > 0; node = tree.parent[node]) {
      for (let link = held.first(node); link !== END; link = held.next(link)) {
        for (let end = axis; end < 6; end += 3) {
          const cut = boxes.data[6 * held.item(link) + end];
          if (!(cut > low && cut < high)) continue;
          const score = Math.abs(f32(f32(high - cut) - f32(cut - low)));
          if (!(score < bestScore)) continue;
          best = cut;
          bestScore = score;
        }
      }
    }
  }
  return best;
}

const sizeOf = (box: Bounds, axis: number): number => f32(box[axis + 3] - box[axis]);

/** The longest first, and of equal ones the first. */
function axesOf(box: Bounds): number[] {
  const axes = [0, 1, 2];
  for (const i of [0, 1, 0]) {
    if (sizeOf(box, axes[i + 1]) > sizeOf(box, axes[i])) [axes[i], axes[i + 1]] = [axes[i + 1], axes[i]];
  }
  return axes;
}

function chooseSplit(tree: Tree, leaf: number, box: Bounds): { axis: number; position: number } | undefined {
  const axes = axesOf(box);
  const isForced = sizeOf(box, axes[0]) < LEAST_SIZE && tree.polygons.held.count(leaf) > MOST_POLYGONS;
  for (const axis of axes) {
    if (!isForced && sizeOf(box, axis) < LEAST_SIZE) break;
    const position = bestCut(tree, leaf, box, axis);
    if (Number.isNaN(position)) continue;
    if (isForced || Math.min(f32(box[axis + 3] - position), f32(position - box[axis])) > LEAST_SIZE / 2)
      return { axis, position };
  }
  return undefined;
}

/** Sends down the items that no longer straddle every split under their node. */
function sift(tree: Tree, items: Items<unknown>, node: number): void {
  const { held } = items;
  for (let before = END, link = held.first(node); link !== END; link = held.next(link)) {
    if (tree.straddlesAll(items, held.item(link), node)) before = link;
    else {
      held.remove(node, link, before);
      tree.place(items, held.item(link), node);
    }
  }
}

function splitLeaf(tree: Tree, leaf: number, box: Bounds, depth: number): void {
  const choice = chooseSplit(tree, leaf, box);
  if (!choice) return;
  if (depth === MAX_TREE_DEPTH)
    throw new RangeError(`expected a tree within the depth limit of ${MAX_TREE_DEPTH}, found a deeper one`);
  const { axis, position } = choice;
  tree.divide(leaf, axis, position);
  const splits = tree.splits.data;
  for (let node = leaf; node >= 0; node = tree.parent[node]) {
    const at = 6 * node + axis;
    // Among splits that lie on both sides of it, the new one changes nothing, here or above.
    if (splits[at] <= position && position <= splits[at + 3]) break;
    splits[at] = Math.min(splits[at], position);
    splits[at + 3] = Math.max(splits[at + 3], position);
    sift(tree, tree.polygons, node);
    sift(tree, tree.brushes, node);
  }
  for (let side = 0; side < 2; side++) {
    const outer = box[axis + 3 * side];
    box[axis + 3 * side] = position;
    splitLeaf(tree, tree.high[leaf] + side, box, depth + 1);
    box[axis + 3 * side] = outer;
  }
}

/** Splits a single leaf, and its parts in turn, by the items that it holds now. */
export function growTree(tree: Tree): void {
  const box = clearedBounds();
  for (const { boxes } of [tree.brushes, tree.polygons])
    for (let at = 0; at < boxes.length; at += 6) unite(box, 0, boxes.data, at);
  splitLeaf(tree, 0, box, 0);
}
