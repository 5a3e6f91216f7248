/** Finds the items of a tree that touch a box, in the engine's order. The tree's lists must not change afterwards. */
import { BoxIndex } from '../model/box-index.ts';
import { END } from './chains.ts';
import type { Items, Tree } from './tree.ts';

/** A list that is longer than this is searched through an index, which keeps a build from taking quadratic time. */
export const LONGEST_SCANNED = 96;

export class Neighbours<T> {
  readonly all: T[];
  /** The last answer of `find`. */
  readonly found: Int32Array;
  private readonly tree: Tree;
  /** All the nodes' lists in a row, with the box of each entry. A node has those from its start up to the next. */
  private readonly start: Int32Array;
  private readonly items: Int32Array;
  private readonly boxes: Float32Array;
  private readonly indexes = new Map<number, BoxIndex>();

  constructor(tree: Tree, { all, held, boxes: { data } }: Items<T>) {
    const start = new Int32Array(tree.axis.length + 1);
    const items = new Int32Array(held.size);
    const boxes = new Float32Array(6 * held.size);
    for (let node = 0, used = 0; node < tree.axis.length; start[++node] = used) {
      for (let link = held.first(node); link !== END; link = held.next(link), used++) {
        items[used] = held.item(link);
        for (let k = 0; k < 6; k++) boxes[6 * used + k] = data[6 * items[used] + k];
      }
      if (used - start[node] > LONGEST_SCANNED)
        this.indexes.set(node, new BoxIndex(boxes.subarray(6 * start[node], 6 * used)));
    }
    this.found = new Int32Array(held.size);
    this.all = all;
    this.tree = tree;
    this.start = start;
    this.items = items;
    this.boxes = boxes;
  }

  /** Fills `found` for the box at an offset, and returns the count. An item comes as often as the engine meets it. */
  find(asked: Float32Array, at: number): number {
    const { found, start, items, boxes: b } = this;
    const { data: nodes, length } = this.tree.reach(asked, at);
    const minX = asked[at];
    const minY = asked[at + 1];
    const minZ = asked[at + 2];
    const maxX = asked[at + 3];
    const maxY = asked[at + 4];
    const maxZ = asked[at + 5];
    let count = 0;
    for (let n = 0; n < length; n++) {
      const first = start[nodes[n]];
      const end = start[nodes[n] + 1];
      if (end - first > LONGEST_SCANNED) {
        const near = (this.indexes.get(nodes[n]) as BoxIndex).touching([minX, minY, minZ, maxX, maxY, maxZ]);
        for (const i of new Int32Array(near).sort()) found[count++] = items[first + i];
        continue;
      }
      for (let i = first, o = 6 * first; i < end; i++, o += 6) {
        // No branch, since none could be foreseen.
        found[count] = items[i];
        count +=
          +(minX <= b[o + 3]) &
          +(b[o] <= maxX) &
          +(minY <= b[o + 4]) &
          +(b[o + 1] <= maxY) &
          +(minZ <= b[o + 5]) &
          +(b[o + 2] <= maxZ);
      }
    }
    return count;
  }
}
