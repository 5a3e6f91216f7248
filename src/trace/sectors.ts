/**
 * Finds entities in the order in which the game's sectors give them, which decides every tie. The game halves the
 * world's bounds twelve times, and visits the high halves first. Its cells grow crowded, and so only order the finds.
 */
import { BoxIndex } from '../model/box-index.ts';
import { f32 } from '../model/float32.ts';

const DEPTH = 12;
/** Nodes are numbered from 1. The high half of node n is 2n, and the low half 2n + 1. */
const FIRST_CELL = 2 ** DEPTH;

export class Sectors<T> {
  private readonly axes = new Uint8Array(FIRST_CELL);
  private readonly positions = new Float32Array(FIRST_CELL);
  private readonly items: T[];
  private readonly boxes: Float32Array;
  private readonly index: BoxIndex;

  /** `items` are in the order placed. Each box is padded by `margin`. */
  constructor(whole: ArrayLike<number>, items: T[], boxOf: (item: T) => ArrayLike<number>, margin: number) {
    this.items = items;
    this.boxes = new Float32Array(6 * items.length);
    for (let i = 0; i < items.length; i++) {
      const box = boxOf(items[i]);
      for (let k = 0; k < 6; k++) this.boxes[6 * i + k] = k < 3 ? box[k] - margin : box[k] + margin;
    }
    this.index = new BoxIndex(this.boxes);
    this.halve(1, Array.from(whole));
  }

  /** The items whose boxes touch a box: by the first cell that the two share, and in a cell the last placed first. */
  touching(box: Float32Array): T[] {
    const { items } = this;
    const found = this.index.touching(box);
    if (found.length < 2) return found.length === 0 ? [] : [items[found[0]]];
    const last = items.length - 1;
    const ranks = found.map((item) => this.firstCell(item, box) * items.length + last - item);
    return ranks.sort((a, b) => a - b).map((rank) => items[last - (rank % items.length)]);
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

  /** Two boxes that touch share the high half if both reach it, and otherwise the low one. */
  private firstCell(item: number, box: Float32Array): number {
    let node = 1;
    while (node < FIRST_CELL) {
      const top = this.axes[node] + 3;
      node = 2 * node + Number(Math.min(this.boxes[6 * item + top], box[top]) < this.positions[node]);
    }
    return node;
  }
}
