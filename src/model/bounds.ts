/** Axis-aligned boxes as six numbers: min xyz, max xyz. */
import type { Vec3 } from './collision-model.ts';
import { distance, type Pose } from './vector.ts';

export type Bounds = number[];

export const emptyBounds = (): Bounds => [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];

export function boundsAt(boxes: Float32Array, index: number): Bounds {
  const at = 6 * index;
  return [boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3], boxes[at + 4], boxes[at + 5]];
}

export const isEmpty = (b: ArrayLike<number>): boolean => !(b[0] <= b[3] && b[1] <= b[4] && b[2] <= b[5]);

export function include(bounds: Bounds, point: ArrayLike<number>): Bounds {
  for (let k = 0; k < 3; k++) {
    bounds[k] = Math.min(bounds[k], point[k]);
    bounds[k + 3] = Math.max(bounds[k + 3], point[k]);
  }
  return bounds;
}

export const boundsOf = (points: Vec3[]): Bounds => points.reduce(include, emptyBounds());

export const padded = (b: Bounds, by: number): Bounds => b.map((x, k) => (k < 3 ? x - by : x + by));

export const middleOf = (b: Bounds): Vec3 => [(b[0] + b[3]) / 2, (b[1] + b[4]) / 2, (b[2] + b[5]) / 2];

export const diagonalOf = (b: Bounds): number => distance(b, b.slice(3));

/** Corner i has the high x if bit 0 is set, the high y for bit 1 and the high z for bit 2. */
export function boxCorners(b: ArrayLike<number>): Vec3[] {
  return Array.from({ length: 8 }, (_, i) => [b[i & 1 ? 3 : 0], b[i & 2 ? 4 : 1], b[i & 4 ? 5 : 2]]);
}

/** The box around a box's corners as `toWorld` places them. Rounding keeps order, so each term can be chosen alone. */
export function worldBounds({ origin, axis }: Pose, local: ArrayLike<number>): Bounds {
  const bounds = emptyBounds();
  for (let k = 0; k < 3; k++) {
    let [low, high] = axis ? [-0, -0] : [Math.min(local[k], local[k + 3]), Math.max(local[k], local[k + 3])];
    for (let j = 0; axis && j < 3; j++) {
      const [a, b] = [axis[3 * j + k] * local[j], axis[3 * j + k] * local[j + 3]];
      low += Math.min(a, b);
      high += Math.max(a, b);
    }
    bounds[k] = low + origin[k];
    bounds[k + 3] = high + origin[k];
  }
  return bounds;
}

/** Whether the box at offset `at` overlaps `other`. Touching counts. */
export function overlaps(boxes: ArrayLike<number>, at: number, other: ArrayLike<number>): boolean {
  for (let k = 0; k < 3; k++) if (!(boxes[at + k + 3] >= other[k] && boxes[at + k] <= other[k + 3])) return false;
  return true;
}

export function contains(box: ArrayLike<number>, point: ArrayLike<number>): boolean {
  for (let k = 0; k < 3; k++) if (!(point[k] >= box[k] && point[k] <= box[k + 3])) return false;
  return true;
}

/** Widens the box at offset `o` to hold the one at offset `i`. */
export function unite(out: Float32Array | Bounds, o: number, boxes: ArrayLike<number>, i: number): void {
  for (let k = 0; k < 3; k++) {
    if (boxes[i + k] < out[o + k]) out[o + k] = boxes[i + k];
    if (boxes[i + k + 3] > out[o + k + 3]) out[o + k + 3] = boxes[i + k + 3];
  }
}

export function clearBoxes(boxes: Float32Array): void {
  for (let at = 0; at < boxes.length; at += 6) {
    boxes[at] = boxes[at + 1] = boxes[at + 2] = Infinity;
    boxes[at + 3] = boxes[at + 4] = boxes[at + 5] = -Infinity;
  }
}
