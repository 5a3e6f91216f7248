/** The game's index of its entities. It decides the order in which they are met, and with that every tie. */
import { overlaps } from '../model/bounds.ts';
import { f32 } from '../model/float32.ts';

const DEPTH = 12;
/** Nodes are numbered from 1. The high half of node n is 2n, and the low half 2n + 1. */
const FIRST_CELL = 2 ** DEPTH;

export class Sectors<T> {
  private readonly axes = new Uint8Array(FIRST_CELL);
  private readonly positions = new Float32Array(FIRST_CELL);
  /** The items of each cell, the last placed first. */
  private readonly cells: (number[] | undefined)[] = Array(FIRST_CELL).fill(undefined);
  private readonly isOccupied = new Uint8Array(2 * FIRST_CELL);
  private readonly pending = new Int32Array(DEPTH + 2);
  private readonly items: T[];
  private readonly boxes: Float32Array;
  private readonly stamps: Float64Array;
  private stamp = 0;

  /** `items` are in the order placed. Each box is padded by `margin`. */
  constructor(whole: ArrayLike<number>, items: T[], boxOf: (item: T) => ArrayLike<number>, margin: number) {
    this.items = items;
    this.boxes = new Float32Array(6 * items.length);
    this.stamps = new Float64Array(items.length);
    this.halve(1, Array.from(whole));
    for (let i = items.length - 1; i >= 0; i--) {
      const box = boxOf(items[i]);
      for (let k = 0; k < 6; k++) this.boxes[6 * i + k] = k < 3 ? box[k] - margin : box[k] + margin;
      this.place(1, i);
    }
  }

  /** The items whose boxes touch a box. */
  touching(box: Float32Array): T[] {
    const { pending, boxes, stamps } = this;
    const found: T[] = [];
    const stamp = ++this.stamp;
    pending[0] = 1;
    for (let waiting = 1; waiting > 0; ) {
      const node = pending[--waiting];
      if (!this.isOccupied[node]) continue;
      if (node < FIRST_CELL) {
        const axis = this.axes[node];
        if (!(box[axis] > this.positions[node])) pending[waiting++] = 2 * node + 1;
        if (!(box[axis + 3] < this.positions[node])) pending[waiting++] = 2 * node;
        continue;
      }
      for (const item of this.cells[node - FIRST_CELL] ?? []) {
        if (stamps[item] === stamp || !overlaps(boxes, 6 * item, box)) continue;
        stamps[item] = stamp;
        found.push(this.items[item]);
      }
    }
    return found;
  }

  private halve(node: number, box: number[]): void {
    if (node >= FIRST_CELL) return;
    const [x, y, z] = [f32(box[3] - box[0]), f32(box[4] - box[1]), f32(box[5] - box[2])];
    const axis = x >= y && x >= z ? 0 : y >= z ? 1 : 2;
    const position = f32(0.5 * f32(box[axis] + box[axis + 3]));
    this.axes[node] = axis;
    this.positions[node] = position;
    for (let half = 0; half < 2; half++) {
      const outer = box[axis + 3 * half];
      box[axis + 3 * half] = position;
      this.halve(2 * node + half, box);
      box[axis + 3 * half] = outer;
    }
  }

  private place(node: number, item: number): void {
    this.isOccupied[node] = 1;
    if (node >= FIRST_CELL) {
      if (!this.cells[node - FIRST_CELL]?.push(item)) this.cells[node - FIRST_CELL] = [item];
      return;
    }
    const at = 6 * item + this.axes[node];
    if (!(this.boxes[at + 3] < this.positions[node])) this.place(2 * node, item);
    if (!(this.boxes[at] > this.positions[node])) this.place(2 * node + 1, item);
  }
}
