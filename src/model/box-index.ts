/** Finds the boxes that touch a box, among many. For our own analyses: no answer of the engine depends on it. */
import { clearBoxes, overlaps, unite } from './bounds.ts';

const LEAF_SIZE = 8;

export class BoxIndex {
  private readonly boxes: Float32Array;
  private readonly order: Int32Array;
  /** The bounds of each node. Node n halves its run of `order` between nodes 2n and 2n + 1. */
  private readonly nodes: Float32Array;

  /** Six numbers a box. */
  constructor(boxes: Float32Array) {
    this.boxes = boxes;
    this.order = Int32Array.from({ length: boxes.length / 6 }, (_, i) => i);
    this.nodes = new Float32Array(6 * (4 * Math.ceil(this.order.length / LEAF_SIZE) + 2));
    clearBoxes(this.nodes);
    this.build(1, 0, this.order.length);
  }

  /** Stops at `most`, so that a heap of boxes at one place does not take quadratic time. */
  touching(box: ArrayLike<number>, most = Infinity): number[] {
    const found: number[] = [];
    this.collect(1, 0, this.order.length, box, most, found);
    return found;
  }

  private collect(node: number, from: number, to: number, box: ArrayLike<number>, most: number, found: number[]): void {
    if (found.length >= most || !overlaps(this.nodes, 6 * node, box)) return;
    if (to - from > LEAF_SIZE) {
      this.collect(2 * node, from, (from + to) >> 1, box, most, found);
      this.collect(2 * node + 1, (from + to) >> 1, to, box, most, found);
      return;
    }
    for (let i = from; i < to; i++) if (overlaps(this.boxes, 6 * this.order[i], box)) found.push(this.order[i]);
  }

  private build(node: number, from: number, to: number): void {
    const { boxes, nodes, order } = this;
    for (let i = from; i < to; i++) unite(nodes, 6 * node, boxes, 6 * order[i]);
    if (to - from <= LEAF_SIZE) return;
    const centre = (item: number, k: number) => boxes[6 * item + k] + boxes[6 * item + k + 3];
    const spreads = [0, 1, 2].map((k) => {
      let [low, high] = [Infinity, -Infinity];
      for (let i = from; i < to; i++) {
        low = Math.min(low, centre(order[i], k));
        high = Math.max(high, centre(order[i], k));
      }
      return high - low;
    });
    const axis = Math.max(0, spreads.indexOf(Math.max(...spreads)));
    const middle = (from + to) >> 1;
    partition(order, from, to - 1, middle, (item) => centre(item, axis));
    this.build(2 * node, from, middle);
    this.build(2 * node + 1, middle, to);
  }
}

/** Hoare's selection: afterwards nothing before `middle` has a larger key than anything from there on. */
function partition(
  items: Int32Array,
  first: number,
  last: number,
  middle: number,
  keyOf: (item: number) => number,
): void {
  for (let [low, high] = [first, last]; low < high; ) {
    const pivot = keyOf(items[middle]);
    let [i, j] = [low, high];
    while (i <= j) {
      while (keyOf(items[i]) < pivot) i++;
      while (keyOf(items[j]) > pivot) j--;
      if (i > j) break;
      const item = items[i];
      items[i++] = items[j];
      items[j--] = item;
    }
    if (j < middle) low = i;
    if (middle < i) high = j;
  }
}
