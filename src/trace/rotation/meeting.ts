/** When two features meet, as the tangent t of half the angle turned. This part of the engine is float64. */
import type { TraceRules } from '../../games/game.ts';
import { f32 } from '../../model/float32.ts';

/** The features are k0 + k1 * sin + k2 * cos apart. */
export type Separation = [k0: number, k1: number, k2: number];

/** Which way a leg turns, and under whose rules. */
interface Turning {
  sense: number;
  rules: TraceRules;
}

/** Of a t² + 2 b t + c. Doom 3 takes the form that cancels, so a root can be infinite or NaN. */
function roots(a: number, b: number, c: number, { sense, rules }: Turning): number[] {
  if (a === 0) return b === 0 ? [] : [(-c / (2 * b)) * sense, 1e10 * sense];
  const discriminant = b * b - c * a;
  if (discriminant <= 0) return [];
  const q = b > 0 ? -b + Math.sqrt(discriminant) : -b - Math.sqrt(discriminant);
  const other = rules.solvesByPlainFormula
    ? (b > 0 ? -b - Math.sqrt(discriminant) : -b + Math.sqrt(discriminant)) / a
    : c / q;
  return [(q / a) * sense, other * sense];
}

/** The first meeting from `least` on, but no later than `limit`. Undefined if they never meet at all. */
export function crossing([k0, k1, k2]: Separation, turning: Turning, least: number, limit: number): number | undefined {
  const found = roots(k0 - k2, k1, k0 + k2, turning);
  return found.length > 0 ? found.reduce((t, root) => (root >= least && root < t ? f32(root) : t), limit) : undefined;
}

/** For features that start within the gap and are parting: they can meet only after they have been farthest apart. */
export function meetingAfterPeak([, k1, k2]: Separation, gapped: Separation, turning: Turning, limit: number): number {
  const peak = f32(Math.max(...roots(-k1, -k2, k1, turning)));
  return peak >= limit ? limit : (crossing(gapped, turning, peak, limit) ?? peak);
}
