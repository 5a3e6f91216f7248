/** Finds the boxes that touch a box, among many, in no order that the engine knows. */
import { clearBoxes, unite } from './bounds.ts';

const LEAF_SIZE = 4;
/** Runs are halved, so no path is longer than this. */
const pending = new Int32Array(3 * 32);

const box = new Float64Array(6);

function touches(boxes: Float32Array, at: number): boolean {
  return (
    boxes[at + 3] >= box[0] &&
    boxes[at] <= box[3] &&
    boxes[at + 4] >= box[1] &&
    boxes[at + 1] <= box[4] &&
    boxes[at + 5] >= box[2] &&
    boxes[at + 2] <= box[5]
  );
}

export class BoxIndex {
  private readonly boxes: Float32Array;
  private readonly order: Int32Array;
  /** The bounds of each node. Node n halves its run of `order` between nodes 2n and 2n + 1. */
  private readonly nodes: Float32Array;

  static ofPoints(points: readonly ArrayLike<number>[]): BoxIndex {
    const boxes = new Float32Array(6 * points.length);
    for (let i = 0; i < boxes.length; i++) boxes[i] = points[Math.floor(i / 6)][i % 3];
    return new BoxIndex(boxes);
  }

  /** Six numbers a box. */
  constructor(boxes: Float32Array) {
    const count = boxes.length / 6;
    this.boxes = boxes;
    this.order = new Int32Array(count);
    this.nodes = new Float32Array(6 * (4 * Math.ceil(count / LEAF_SIZE) + 2));
    const centres = new Float32Array(3 * count);
    for (let item = 0; item < count; item++) {
      this.order[item] = item;
      for (let k = 0; k < 3; k++) centres[3 * item + k] = boxes[6 * item + k] + boxes[6 * item + k + 3];
    }
    clearBoxes(this.nodes);
    this.build(1, 0, count, centres);
  }

  /** Stops at about `most`, so that a heap of boxes at one place does not take quadratic time. */
  touching(asked: ArrayLike<number>, most = Infinity): number[] {
    for (let k = 0; k < 6; k++) box[k] = asked[k];
    const { boxes, nodes, order } = this;
    const found: number[] = [];
    for (let node = 1, from = 0, to = order.length, waiting = 0; ; ) {
      if (touches(nodes, 6 * node)) {
        if (to - from > LEAF_SIZE) {
          const middle = (from + to) >> 1;
          pending[waiting++] = 2 * node + 1;
          pending[waiting++] = middle;
          pending[waiting++] = to;
          node *= 2;
          to = middle;
          continue;
        }
        for (let i = from; i < to; i++) if (touches(boxes, 6 * order[i])) found.push(order[i]);
      }
      if (waiting === 0 || found.length >= most) return found;
      to = pending[--waiting];
      from = pending[--waiting];
      node = pending[--waiting];
    }
  }

  private build(node: number, from: number, to: number, centres: Float32Array): void {
    const { boxes, nodes, order } = this;
    if (to - from <= LEAF_SIZE) {
      for (let i = from; i < to; i++) unite(nodes, 6 * node, boxes, 6 * order[i]);
      return;
    }
    const middle = (from + to) >> 1;
    partition(order, from, to - 1, middle, centres, widestAxis(order, from, to, centres));
    this.build(2 * node, from, middle, centres);
    this.build(2 * node + 1, middle, to, centres);
    unite(nodes, 6 * node, nodes, 12 * node);
    unite(nodes, 6 * node, nodes, 12 * node + 6);
  }
}

function widestAxis(items: Int32Array, from: number, to: number, centres: Float32Array): number {
  let axis = 0;
  for (let k = 0, widest = 0; k < 3; k++) {
    let low = Infinity;
    let high = -Infinity;
    for (let i = from; i < to; i++) {
      const centre = centres[3 * items[i] + k];
      if (centre < low) low = centre;
      if (centre > high) high = centre;
    }
    if (!(high - low > widest)) continue;
    axis = k;
    widest = high - low;
  }
  return axis;
}

/** Hoare's selection: afterwards nothing before `middle` has a larger centre than anything from there on. */
function partition(
  items: Int32Array,
  first: number,
  last: number,
  middle: number,
  centres: Float32Array,
  axis: number,
) {
  for (let low = first, high = last; low < high; ) {
    const pivot = centres[3 * items[middle] + axis];
    let i = low;
    let j = high;
    while (i <= j) {
      while (centres[3 * items[i] + axis] < pivot) i++;
      while (centres[3 * items[j] + axis] > pivot) j--;
      if (i > j) break;
      const item = items[i];
      items[i++] = items[j];
      items[j--] = item;
    }
    if (j < middle) low = i;
    if (middle < i) high = j;
  }
}
