/** Welds corners as the engine does: to the newest vertex that is near and has the same key. */
import type { BuildRules } from '../games/game.ts';
import { f32 } from '../model/float32.ts';
import { List } from '../model/list.ts';

const WELD_DISTANCE = f32(0.1);
const SNAP_TO_WHOLE = f32(0.01);
const KEYS = 4096;
const NONE = -1;
/** A vertex is filed by the middle offset. The outer two tell whether a match could lie in the next cell. */
const [BELOW, FILED, ABOVE] = [f32(0.28), f32(0.38), f32(0.48)];
const SEARCH_RADIUS = 0.11;

/** The point being looked up, once it is snapped. */
const point = new Float32Array(3);

/** The squares of our own grid that are searched, as a box. */
const squares = new Int32Array(6);

/** As C converts to an int on x86. */
const truncated = (x: number): number => (Math.abs(x) < 2 ** 31 ? x | 0 : -(2 ** 31));

function snapped(x: number): number {
  const whole = Math.floor(f32(x + 0.5));
  return Math.abs(f32(x - whole)) < SNAP_TO_WHOLE ? whole : x;
}

/** Of our own grid, whose borders miss the usual coordinates. One stray brush can give every vertex the same key. */
const squareOf = (x: number): number => Math.floor(x + 0.37) | 0;

export class VertexPool {
  readonly points = new List<Float32Array>(Float32Array);
  private readonly corner: Float64Array;
  private readonly weldsAcrossCells: boolean;
  private readonly keys = new List<Int32Array>(Int32Array);
  /** Chains of vertices by our own hash, the newest first. */
  private newest = new Int32Array(16).fill(NONE);
  private readonly older = new List<Int32Array>(Int32Array);

  /** The engine's cells are counted from `corner`. */
  constructor(corner: ArrayLike<number>, rules: BuildRules) {
    this.corner = Float64Array.of(corner[0], corner[1], corner[2]);
    this.weldsAcrossCells = rules.weldsAcrossCells;
  }

  get count(): number {
    return this.keys.length;
  }

  vertexFor(points: Float32Array, at: number): number {
    for (let k = 0; k < 3; k++) point[k] = snapped(points[at + k]);
    const key = this.keyAt(FILED);
    let found = this.match(key);
    if (found === NONE && this.weldsAcrossCells) found = this.matchNextDoor(key);
    if (found !== NONE) return found;
    const first = this.points.extend(3);
    for (let k = 0; k < 3; k++) this.points.data[first + k] = point[k];
    this.keys.push(key);
    this.older.push(NONE);
    const isFull = this.count > this.newest.length;
    if (isFull) this.newest = new Int32Array(8 * this.newest.length).fill(NONE);
    for (let vertex = isFull ? 0 : this.count - 1; vertex < this.count; vertex++) this.chain(vertex);
    return this.count - 1;
  }

  private slotOf(x: number, y: number, z: number): number {
    const hash = Math.imul(x, 0x9e3779b1) + Math.imul(y, 0x85ebca6b) + Math.imul(z, 0xc2b2ae35);
    return (hash ^ (hash >>> 15)) & (this.newest.length - 1);
  }

  private chain(vertex: number): void {
    const { data } = this.points;
    const slot = this.slotOf(
      squareOf(data[3 * vertex]),
      squareOf(data[3 * vertex + 1]),
      squareOf(data[3 * vertex + 2]),
    );
    this.older.data[vertex] = this.newest[slot];
    this.newest[slot] = vertex;
  }

  private cell(axis: number, offset: number): number {
    const from = f32(point[axis] - this.corner[axis]);
    return (truncated(this.weldsAcrossCells ? f32(from + offset) : from + 0.5) + 2) >> 2;
  }

  private keyAt(offset: number): number {
    return (this.cell(0, offset) + 64 * this.cell(1, offset) + this.cell(2, offset)) & (KEYS - 1);
  }

  private isNear(vertex: number): boolean {
    const { data } = this.points;
    for (let k = 0; k < 3; k++) if (!(Math.abs(f32(point[k] - data[3 * vertex + k])) < WELD_DISTANCE)) return false;
    return true;
  }

  /** The newest near vertex with a key; with NONE for a key, the oldest of all that are near. */
  private match(key: number): number {
    let best = NONE;
    for (let k = 0; k < 3; k++) {
      squares[k] = squareOf(point[k] - SEARCH_RADIUS);
      squares[k + 3] = squareOf(point[k] + SEARCH_RADIUS);
    }
    for (let x = squares[0]; x <= squares[3]; x++) {
      for (let y = squares[1]; y <= squares[4]; y++) {
        for (let z = squares[2]; z <= squares[5]; z++) {
          for (let vertex = this.newest[this.slotOf(x, y, z)]; vertex !== NONE; vertex = this.older.data[vertex]) {
            const isBetter =
              key === NONE ? best === NONE || vertex < best : vertex > best && this.keys.data[vertex] === key;
            if (isBetter && this.isNear(vertex)) best = vertex;
          }
        }
      }
    }
    return best;
  }

  private matchNextDoor(key: number): number {
    let borders = 0;
    for (let k = 0; k < 3; k++) if (this.cell(k, BELOW) !== this.cell(k, ABOVE)) borders++;
    if (borders === 0) return NONE;
    return this.match(borders > 1 ? NONE : this.keyAt(this.keyAt(BELOW) === key ? ABOVE : BELOW));
  }
}
