/**
 * The float32 sine, cosine, tangent and arc tangent of glibc, which the engine calls. They are not correctly rounded,
 * so Math.sin and its kin give other last bits for about one angle in fifty. The coefficients of the sine and cosine
 * are those of Arm's Optimized Routines, and the others are fdlibm's.
 */
import { add, div, f32, mul, sub } from './float32.ts';

export const RADIANS_PER_DEGREE = f32(f32(Math.PI) / 180);
/** One step below the float32 nearest to 180 / pi. */
export const DEGREES_PER_RADIAN = f32(180 / f32(Math.PI));

/** From here on the library reduces its argument with more care, and is as good as exact. */
const QUICK_REDUCTION_LIMIT = 120;

export function sinCos(angle: number): [sin: number, cos: number] {
  const x = Math.abs(angle);
  if (x >= QUICK_REDUCTION_LIMIT) return [f32(Math.sin(angle)), f32(Math.cos(angle))];
  const quarters = Math.floor(x * (2 / Math.PI) + 0.5);
  const y = x - quarters * (Math.PI / 2);
  const z = y * y;
  const s = f32(y + y * z * -0.16666654943701084 + y * z * z * (0.008332178146138854 + z * -0.00019517298981385725));
  const low = 1 + z * -0.49999999725108224 + z * z * 0.041666623324344516;
  const c = f32(low + z * z * z * (-0.001388676379437604 + z * 2.4390450703564542e-5));
  const sin = quarters & 1 ? c : s;
  const cos = quarters & 1 ? -s : c;
  return [(quarters & 2) > 0 !== angle < 0 ? -sin : sin, quarters & 2 ? -cos : cos];
}

export const sinCosDegrees = (degrees: number) => sinCos(mul(f32(degrees), RADIANS_PER_DEGREE));

/** c0 + w * (c1 + w * (…)) */
const series = (w: number, coefficients: Float32Array): number =>
  coefficients.reduceRight((sum, c) => add(c, mul(w, sum)));

const ATAN_EVEN = Float32Array.of(0.333333343, 0.142857149, 0.0909088701, 0.0666107312, 0.0497687794, 0.0162858199);
const ATAN_ODD = Float32Array.of(-0.200000003, -0.111111104, -0.0769187585, -0.0583357029, -0.0365315713);
const QUARTER_PI = f32(0.785398126);
const QUARTER_PI_REST = f32(3.77489471e-8);

/** A smaller argument, and the angle to add in two parts. */
function reduceForAtan(x: number): [y: number, high: number, low: number] {
  if (x < 0.4375) return [x, 0, 0];
  if (x < 0.6875) return [div(sub(2 * x, 1), add(2, x)), f32(0.463647604), f32(5.01215824e-9)];
  if (x < 1.1875) return [div(sub(x, 1), add(x, 1)), QUARTER_PI, QUARTER_PI_REST];
  if (x < 2.4375) return [div(sub(x, 1.5), add(1, mul(1.5, x))), f32(0.982793689), f32(3.44732172e-8)];
  return [div(-1, x), f32(1.57079625), f32(7.54978942e-8)];
}

/** For x from 0 up. */
export function atan(x: number): number {
  const [y, high, low] = reduceForAtan(x);
  const z = mul(y, y);
  const w = mul(z, z);
  const g = add(mul(z, series(w, ATAN_EVEN)), mul(w, series(w, ATAN_ODD)));
  return sub(high, sub(sub(mul(y, g), low), y));
}

const TAN_ODD = Float32Array.of(0.13333334, 0.0218694881, 0.00359207904, 0.000588041265, 7.81794442e-5, -1.85586377e-5);
const TAN_EVEN = Float32Array.of(
  0.0539682545,
  0.00886323955,
  0.00145620946,
  0.00024646314,
  7.14072521e-5,
  2.59073058e-5,
);
const TINY = 2 ** -13;

function withoutLowBits(x: number): number {
  const float = Float32Array.of(x);
  new Int32Array(float.buffer)[0] &= ~0xfff;
  return float[0];
}

/** For x from 0 up to pi / 2. */
export function tan(x: number): number {
  const j = x <= QUARTER_PI ? 1 : -1;
  let y = j === 1 ? x : f32(Math.PI / 2 - x);
  let e = j === 1 ? 0 : f32(Math.PI / 2 - x - y);
  if (y < TINY) return j === 1 ? y : div(1, y);
  const isFolded = y >= f32(0.67433548);
  if (isFolded) {
    [y, e] = [add(sub(QUARTER_PI, y), sub(QUARTER_PI_REST, e)), 0];
    if (Math.abs(y) < TINY) return sub(1, 2 * j * y);
  }
  const z = mul(y, y);
  const [w, s] = [mul(z, z), mul(z, y)];
  const g = add(series(w, TAN_ODD), mul(z, series(w, TAN_EVEN)));
  const r = add(add(e, mul(z, add(mul(s, g), e))), mul(f32(0.333333343), s));
  const u = add(y, r);
  if (isFolded) return Math.abs(sub(j, 2 * sub(y, sub(div(mul(u, u), add(u, j)), r))));
  if (j === 1) return u;
  const [p, q] = [withoutLowBits(u), withoutLowBits(div(1, u))];
  return add(q, mul(div(1, u), sub(sub(1, mul(q, p)), mul(q, sub(r, sub(p, y))))));
}
