/** The axis-aligned tree while it is being built. Nodes and items go by their numbers, and the root is node 0. */
import type { Bounds } from '../model/bounds.ts';
import { LEAF } from '../model/collision-model.ts';
import { List } from '../model/list.ts';
import { Chains } from './chains.ts';
import type { Polygon, SolidBrush } from './workpiece.ts';

const NO_SPLITS = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];

/** The polygons or the brushes. Their bounds lie side by side, since most are read only to be rejected. */
export class Items<T> {
  readonly all: T[] = [];
  readonly boxes = new List<Float32Array>(Float32Array);
  /** By node. */
  readonly held = new Chains();

  /** Returns its number. No node holds it yet. */
  add(item: T, bounds: Bounds): number {
    this.boxes.append(bounds);
    return this.all.push(item) - 1;
  }
}

export class Tree {
  readonly polygons = new Items<Polygon>();
  readonly brushes = new Items<SolidBrush>();
  readonly axis = [LEAF];
  readonly position = new List<Float32Array>(Float32Array);
  readonly parent = [-1];
  /** The low child is the node after the high one. */
  readonly high = [0];
  /** Six numbers a node: the lowest and highest split on each axis, among it and those under it. */
  readonly splits = new List<Float32Array>(Float32Array);
  /** The last answer of `reach`. */
  readonly reached = new List<Int32Array>(Int32Array);
  private readonly pending: number[] = [];

  constructor() {
    this.position.push(0);
    this.splits.append(NO_SPLITS);
  }

  /** Gives a leaf two empty children. What it holds stays where it is. */
  divide(leaf: number, axis: number, position: number): void {
    this.axis[leaf] = axis;
    this.position.data[leaf] = position;
    this.high[leaf] = this.axis.length;
    for (let child = 0; child < 2; child++) {
      this.axis.push(LEAF);
      this.position.push(0);
      this.parent.push(leaf);
      this.high.push(0);
      this.splits.append(NO_SPLITS);
    }
  }

  straddlesAll({ boxes: { data: b } }: Items<unknown>, item: number, node: number): boolean {
    const s = this.splits.data;
    for (let k = 0, i = 6 * item, n = 6 * node; k < 3; k++)
      if (!(b[i + k] < s[n + k] && b[i + k + 3] > s[n + k + 3])) return false;
    return true;
  }

  place(items: Items<unknown>, item: number, from = 0): void {
    const boxes = items.boxes.data;
    let node = from;
    while (this.axis[node] !== LEAF && !this.straddlesAll(items, item, node)) {
      const at = 6 * item + this.axis[node];
      const high = this.high[node];
      if (boxes[at] >= this.position.data[node]) node = high;
      else {
        if (boxes[at + 3] > this.position.data[node]) this.place(items, item, high);
        node = high + 1;
      }
    }
    items.held.add(node, item);
  }

  /** Every node, each before those under it. The engine tours the low side first, and writes the high side first. */
  nodes(first: 'low' | 'high'): number[] {
    const [nodes, pending, lowFirst] = [[] as number[], [0], Number(first === 'low')];
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      nodes.push(node);
      if (this.axis[node] !== LEAF) pending.push(this.high[node] + 1 - lowFirst, this.high[node] + lowFirst);
    }
    return nodes;
  }

  /** Lists the nodes that the box at an offset reaches, the low side first. */
  reach(boxes: Float32Array, at: number): List<Int32Array> {
    const { axis, high, reached, pending } = this;
    const positions = this.position.data;
    const nodes = reached.resize(axis.length);
    for (let node = 0, waiting = 0, count = 0; ; ) {
      nodes[count++] = node;
      const k = axis[node];
      if (k === LEAF) {
        reached.length = count;
        if (waiting === 0) return reached;
        node = pending[--waiting];
      } else if (boxes[at + k + 3] < positions[node]) node = high[node] + 1;
      else if (boxes[at + k] > positions[node]) node = high[node];
      else {
        pending[waiting++] = high[node];
        node = high[node] + 1;
      }
    }
  }
}
