import { f32, Scalar, UNSET, type Vec } from './float32.ts';

/** An endless line in Pluecker coordinates, numbered as the engine has them. */
export class Line {
  p0 = UNSET;
  p1 = UNSET;
  p2 = UNSET;
  p3 = UNSET;
  p4 = UNSET;
  p5 = UNSET;

  /** From point a to point b. */
  join({ x: ax, y: ay, z: az }: Vec, { x: bx, y: by, z: bz }: Vec): this {
    this.p0 = f32(f32(ax * by) - f32(bx * ay));
    this.p1 = f32(f32(ax * bz) - f32(bx * az));
    this.p2 = f32(ax - bx);
    this.p3 = f32(f32(ay * bz) - f32(by * az));
    this.p4 = f32(az - bz);
    this.p5 = f32(by - ay);
    return this;
  }

  /** Through a point, along a direction. */
  ray({ x, y, z }: Vec, { x: dx, y: dy, z: dz }: Vec): this {
    this.p0 = f32(f32(x * dy) - f32(dx * y));
    this.p1 = f32(f32(x * dz) - f32(dx * z));
    this.p2 = -dx;
    this.p3 = f32(f32(y * dz) - f32(dy * z));
    this.p4 = -dz;
    this.p5 = dy;
    return this;
  }

  load(lines: Float32Array, index: number): this {
    this.p0 = lines[6 * index];
    this.p1 = lines[6 * index + 1];
    this.p2 = lines[6 * index + 2];
    this.p3 = lines[6 * index + 3];
    this.p4 = lines[6 * index + 4];
    this.p5 = lines[6 * index + 5];
    return this;
  }

  store(lines: Float32Array, index: number): void {
    lines[6 * index] = this.p0;
    lines[6 * index + 1] = this.p1;
    lines[6 * index + 2] = this.p2;
    lines[6 * index + 3] = this.p3;
    lines[6 * index + 4] = this.p4;
    lines[6 * index + 5] = this.p5;
  }
}

const result = new Scalar();

/**
 * Which way round two lines pass each other, valid until the next call. Symmetric on paper, but the order of the
 * two changes the rounding.
 */
export function side(a: Line, b: Line): Scalar {
  let sum = f32(f32(a.p0 * b.p4) + f32(a.p1 * b.p5));
  sum = f32(sum + f32(a.p2 * b.p3));
  sum = f32(sum + f32(a.p4 * b.p0));
  sum = f32(sum + f32(a.p5 * b.p1));
  result.value = f32(sum + f32(a.p3 * b.p2));
  return result;
}

export const sideIsNegative = (a: Line, b: Line): boolean => side(a, b).hasSignBit();

/** Whether `a` and `b` pass a line on the same side. The product nearly always tells, with one branch in place of two. */
export function passAlike(a: Line, b: Line, line: Line): boolean {
  const product = side(a, line).value * side(b, line).value;
  return product > 0 || (!(product < 0) && sideIsNegative(a, line) === sideIsNegative(b, line));
}
