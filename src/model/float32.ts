/**
 * The engine's arithmetic: float32, rounded after every operation, sums from left to right.
 * Vectors are addressed as (array, offset), so that hot loops pass no objects and allocate nothing.
 */
export const f32 = Math.fround;

export const add = (a: number, b: number): number => f32(a + b);
export const sub = (a: number, b: number): number => f32(a - b);
export const mul = (a: number, b: number): number => f32(a * b);
export const div = (a: number, b: number): number => f32(a / b);

/** The engine reads the sign bit, so -0 counts as negative. */
export const signBit = (x: number): boolean => x < 0 || (x === 0 && 1 / x < 0);

export function dot(a: Float32Array, i: number, b: Float32Array, j: number): number {
  return f32(f32(f32(a[i] * b[j]) + f32(a[i + 1] * b[j + 1])) + f32(a[i + 2] * b[j + 2]));
}

/** Signed distance of a point from a plane stored as (nx, ny, nz, dist). */
export function height(plane: Float32Array, i: number, point: Float32Array, j: number): number {
  return f32(dot(plane, i, point, j) - plane[i + 3]);
}

export function copy3(out: Float32Array, o: number, a: Float32Array, i: number): void {
  out[o] = a[i];
  out[o + 1] = a[i + 1];
  out[o + 2] = a[i + 2];
}

export function add3(out: Float32Array, o: number, a: Float32Array, i: number, b: Float32Array, j: number): void {
  out[o] = a[i] + b[j];
  out[o + 1] = a[i + 1] + b[j + 1];
  out[o + 2] = a[i + 2] + b[j + 2];
}

export function sub3(out: Float32Array, o: number, a: Float32Array, i: number, b: Float32Array, j: number): void {
  out[o] = a[i] - b[j];
  out[o + 1] = a[i + 1] - b[j + 1];
  out[o + 2] = a[i + 2] - b[j + 2];
}

export function scale3(v: Float32Array, i: number, factor: number): void {
  v[i] *= factor;
  v[i + 1] *= factor;
  v[i + 2] *= factor;
}

/** `out` must not overlap the operands. */
export function cross(out: Float32Array, o: number, a: Float32Array, i: number, b: Float32Array, j: number): void {
  out[o] = f32(a[i + 1] * b[j + 2]) - f32(a[i + 2] * b[j + 1]);
  out[o + 1] = f32(a[i + 2] * b[j]) - f32(a[i] * b[j + 2]);
  out[o + 2] = f32(a[i] * b[j + 1]) - f32(a[i + 1] * b[j]);
}

/** Applies an orientation (the images of x, y and z as three rows) in place. */
export function orient(v: Float32Array, i: number, axis: Float32Array): void {
  const x = v[i];
  const y = v[i + 1];
  const z = v[i + 2];
  for (let k = 0; k < 3; k++) v[i + k] = add(mul(axis[k], x), mul(axis[3 + k], y)) + mul(axis[6 + k], z);
}

/** Applies the transpose in place, which is all the inverse that the engine takes. */
export function unorient(v: Float32Array, i: number, axis: Float32Array): void {
  const x = v[i];
  const y = v[i + 1];
  const z = v[i + 2];
  for (let k = 0; k < 3; k++) v[i + k] = add(mul(axis[3 * k], x), mul(axis[3 * k + 1], y)) + mul(axis[3 * k + 2], z);
}

const asFloat = new Float32Array(1);
const asBits = new Uint32Array(asFloat.buffer);

export function bitsOf(x: number): number {
  asFloat[0] = x;
  return asBits[0];
}

function fromBits(bits: number): number {
  asBits[0] = bits;
  return asFloat[0];
}

const RSQRT_SEEDS = Uint8Array.from({ length: 512 }, (_, i) =>
  i === 256 ? 255 : (bitsOf(1 / Math.sqrt(fromBits((126 << 23) | (i << 15)))) + 8192) >> 15,
);

/**
 * Normalises in place with the engine's 1/sqrt: a table seed and two Newton steps, up to one ulp off the true
 * value. A zero vector stays zero, since that seed is finite.
 */
export function normalise(v: Float32Array, i: number): void {
  asFloat[0] = dot(v, i, v, i);
  rsqrtInPlace();
  scale3(v, i, asFloat[0]);
}

export function length(v: Float32Array, i: number): number {
  const squared = dot(v, i, v, i);
  asFloat[0] = squared;
  rsqrtInPlace();
  return mul(squared, asFloat[0]);
}

function rsqrtInPlace(): void {
  const half = asFloat[0] * 0.5;
  const bits = asBits[0];
  asBits[0] = (((380 - ((bits >>> 23) & 255)) >> 1) << 23) | (RSQRT_SEEDS[(bits >>> 15) & 511] << 15);
  let r = asFloat[0];
  r *= 1.5 - r * r * half;
  r *= 1.5 - r * r * half;
  asFloat[0] = r;
}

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
