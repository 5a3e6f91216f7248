/**
 * The engine's arithmetic: float32, rounded after every operation, sums from left to right.
 *
 * Vectors are changed in place, so that a query allocates nothing. They are objects and not typed arrays because
 * V8 reads a field several times faster than an element.
 */
import type { Vec3 } from './collision-model.ts';

export const f32 = Math.fround;

export const add = (a: number, b: number): number => f32(a + b);
export const sub = (a: number, b: number): number => f32(a - b);
export const mul = (a: number, b: number): number => f32(a * b);
export const div = (a: number, b: number): number => f32(a / b);

/** What a number field starts as. It is no integer, so V8 lays the field out for fractions from the start. */
export const UNSET = Number.NaN;

export const SMALLEST_NORMAL = 2 ** -126;

export class Vec {
  x = UNSET;
  y = UNSET;
  z = UNSET;

  load(array: Float32Array, at: number): this {
    this.x = array[at];
    this.y = array[at + 1];
    this.z = array[at + 2];
    return this;
  }

  store(array: Float32Array, at: number): void {
    array[at] = this.x;
    array[at + 1] = this.y;
    array[at + 2] = this.z;
  }

  copy(v: Vec): this {
    this.x = v.x;
    this.y = v.y;
    this.z = v.z;
    return this;
  }

  negate(v: Vec): this {
    this.x = -v.x;
    this.y = -v.y;
    this.z = -v.z;
    return this;
  }

  add(a: Vec, b: Vec): this {
    this.x = f32(a.x + b.x);
    this.y = f32(a.y + b.y);
    this.z = f32(a.z + b.z);
    return this;
  }

  sub(a: Vec, b: Vec): this {
    this.x = f32(a.x - b.x);
    this.y = f32(a.y - b.y);
    this.z = f32(a.z - b.z);
    return this;
  }

  scale(v: Vec, { value }: Scalar): this {
    this.x = f32(v.x * value);
    this.y = f32(v.y * value);
    this.z = f32(v.z * value);
    return this;
  }

  /** from + t * direction */
  advance(from: Vec, direction: Vec, { value }: Scalar): this {
    this.x = f32(from.x + f32(value * direction.x));
    this.y = f32(from.y + f32(value * direction.y));
    this.z = f32(from.z + f32(value * direction.z));
    return this;
  }

  cross({ x: ax, y: ay, z: az }: Vec, { x: bx, y: by, z: bz }: Vec): this {
    this.x = f32(f32(ay * bz) - f32(az * by));
    this.y = f32(f32(az * bx) - f32(ax * bz));
    this.z = f32(f32(ax * by) - f32(ay * bx));
    return this;
  }

  /** Applies an orientation: the images of x, y and z as three rows. */
  orient(axis: Float32Array): this {
    const { x, y, z } = this;
    this.x = f32(f32(f32(axis[0] * x) + f32(axis[3] * y)) + f32(axis[6] * z));
    this.y = f32(f32(f32(axis[1] * x) + f32(axis[4] * y)) + f32(axis[7] * z));
    this.z = f32(f32(f32(axis[2] * x) + f32(axis[5] * y)) + f32(axis[8] * z));
    return this;
  }

  /** Applies the transpose, which is all the inverse that the engine takes. */
  unorient(axis: Float32Array): this {
    const { x, y, z } = this;
    this.x = f32(f32(f32(axis[0] * x) + f32(axis[1] * y)) + f32(axis[2] * z));
    this.y = f32(f32(f32(axis[3] * x) + f32(axis[4] * y)) + f32(axis[5] * z));
    this.z = f32(f32(f32(axis[6] * x) + f32(axis[7] * y)) + f32(axis[8] * z));
    return this;
  }

  /** A zero vector stays zero, since the engine's 1/sqrt(0) is finite. */
  normalise({ isTrue }: { isTrue: boolean }): this {
    factor.dot(this, this);
    return this.scale(this, isTrue ? factor.trueRsqrt() : factor.rsqrt());
  }

  equals(v: Vec): boolean {
    return this.x === v.x && this.y === v.y && this.z === v.z;
  }

  isZero(): boolean {
    return this.x === 0 && this.y === 0 && this.z === 0;
  }
}

/** The points p with normal . p = dist. */
export class Plane {
  readonly normal = new Vec();
  dist = UNSET;

  load(planes: Float32Array, index: number): this {
    this.normal.load(planes, 4 * index);
    this.dist = planes[4 * index + 3];
    return this;
  }

  /** Keeps the normal, and moves the plane to a point. */
  through(point: Vec): this {
    this.dist = factor.dot(this.normal, point).value;
    return this;
  }

  negate(plane: Plane): this {
    this.normal.negate(plane.normal);
    this.dist = -plane.dist;
    return this;
  }
}

/** A number in a box. V8 allocates a bare fraction each time it passes through a call that was not inlined. */
export class Scalar {
  value = UNSET;

  dot(a: Vec, b: Vec): this {
    this.value = f32(f32(f32(a.x * b.x) + f32(a.y * b.y)) + f32(a.z * b.z));
    return this;
  }

  /** The signed distance of a point from a plane. */
  height({ normal, dist }: Plane, p: Vec): this {
    this.value = f32(f32(f32(f32(normal.x * p.x) + f32(normal.y * p.y)) + f32(normal.z * p.z)) - dist);
    return this;
  }

  /** Doom 3's 1/sqrt: a seed from a table and two Newton steps, up to one ulp off the true value. */
  rsqrt(): this {
    const half = this.value * 0.5;
    asFloat[0] = this.value;
    const bits = asBits[0];
    asBits[0] = (((380 - ((bits >> 23) & 255)) >> 1) << 23) | (RSQRT_SEEDS[(bits >> 15) & 511] << 15);
    let r = asFloat[0];
    r *= 1.5 - r * r * half;
    r *= 1.5 - r * r * half;
    this.value = f32(r);
    return this;
  }

  trueRsqrt(): this {
    this.value = f32(1 / f32(Math.sqrt(Math.max(this.value, SMALLEST_NORMAL))));
    return this;
  }

  /** The engine reads the sign bit, so -0 counts as negative. */
  hasSignBit(): boolean {
    return this.value < 0 || Object.is(this.value, -0);
  }
}

const factor = new Scalar();
const asFloat = new Float32Array(1);
const asBits = new Int32Array(asFloat.buffer);

export function bitsOf(x: number): number {
  asFloat[0] = x;
  return asBits[0];
}

const RSQRT_SEEDS = Uint8Array.from({ length: 512 }, (_, i) => {
  asBits[0] = (126 << 23) | (i << 15);
  return i === 256 ? 255 : (bitsOf(1 / Math.sqrt(asFloat[0])) + 8192) >> 15;
});

/** The shortest decimal that reads back as the same float32. */
export function shortest(x: number): number {
  const value = f32(x);
  if (Number.isInteger(value) && Math.abs(value) < 1e7) return value + 0;
  for (let digits = 1; digits < 9; digits++) {
    const candidate = Number(value.toPrecision(digits));
    if (f32(candidate) === value) return candidate;
  }
  return Number(value.toPrecision(9));
}

export const shortestAll = (values: ArrayLike<number>): number[] => Array.from(values, shortest);

export const shortestPoint = (point: ArrayLike<number>): Vec3 => [
  shortest(point[0]),
  shortest(point[1]),
  shortest(point[2]),
];
