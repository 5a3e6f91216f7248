import { f32, signBit } from './float32.ts';

/** Pluecker coordinates (six numbers) of the line from point a to point b. */
export function setLine(out: Float32Array, o: number, a: Float32Array, i: number, b: Float32Array, j: number): void {
  out[o] = f32(a[i] * b[j + 1]) - f32(b[j] * a[i + 1]);
  out[o + 1] = f32(a[i] * b[j + 2]) - f32(b[j] * a[i + 2]);
  out[o + 2] = a[i] - b[j];
  out[o + 3] = f32(a[i + 1] * b[j + 2]) - f32(b[j + 1] * a[i + 2]);
  out[o + 4] = a[i + 2] - b[j + 2];
  out[o + 5] = b[j + 1] - a[i + 1];
}

/** Pluecker coordinates of the line through point p along direction d. */
export function setRay(out: Float32Array, o: number, p: Float32Array, i: number, d: Float32Array): void {
  out[o] = f32(p[i] * d[1]) - f32(d[0] * p[i + 1]);
  out[o + 1] = f32(p[i] * d[2]) - f32(d[0] * p[i + 2]);
  out[o + 2] = -d[0];
  out[o + 3] = f32(p[i + 1] * d[2]) - f32(d[1] * p[i + 2]);
  out[o + 4] = -d[2];
  out[o + 5] = d[1];
}

/** Which way round two lines pass each other. Symmetric on paper, but the order of the two changes the rounding. */
export function side(a: Float32Array, i: number, b: Float32Array, j: number): number {
  let sum = f32(f32(a[i] * b[j + 4]) + f32(a[i + 1] * b[j + 5]));
  sum = f32(sum + f32(a[i + 2] * b[j + 3]));
  sum = f32(sum + f32(a[i + 4] * b[j]));
  sum = f32(sum + f32(a[i + 5] * b[j + 1]));
  return f32(sum + f32(a[i + 3] * b[j + 2]));
}

export function sideIsNegative(a: Float32Array, i: number, b: Float32Array, j: number): boolean {
  return signBit(side(a, i, b, j));
}
