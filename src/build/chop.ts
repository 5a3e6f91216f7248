import type { BuildRules } from '../games/game.ts';
import { f32 } from '../model/float32.ts';
import { dot32, type PlaneEquation } from '../model/vector32.ts';
import type { Face } from './brushes.ts';
import type { Neighbours } from './neighbours.ts';
import {
  BACK,
  boundsOfWinding,
  CHOP_TOLERANCE,
  CROSS,
  corners,
  FRONT,
  keepOnly,
  measureBall,
  ON,
  sideOfBall,
  split,
  type Verdict,
  type Winding,
} from './winding.ts';
import type { SolidBrush } from './workpiece.ts';

const MOST_PLANES = 64;
const MOST_PIECES = 128;
/** The cuts that were only tried are forgotten once they fill this many numbers. */
const MOST_WASTE = 2 ** 16;

/** The bounds of the face being chopped, with the tolerance. */
const box = new Float32Array(6);
/** Its middle, and then half its size. */
const centred = new Float32Array(6);
/** How those bounds lie to each plane of the brush. */
const verdicts = new Uint8Array(MOST_PLANES);

function sideOfBox(plane: PlaneEquation): Verdict {
  let centre = 0;
  let reach = 0;
  for (let k = 0; k < 3; k++) {
    centre = f32(centre + f32(plane[k] * centred[k]));
    reach = f32(reach + Math.abs(f32(centred[k + 3] * plane[k])));
  }
  centre = f32(centre + plane[3]);
  return f32(centre - reach) > CHOP_TOLERANCE ? FRONT : f32(centre + reach) < -CHOP_TOLERANCE ? BACK : CROSS;
}

/** Fills `verdicts`, unless the face's bounds lie outside the brush. */
function mayTouch({ inward }: SolidBrush): boolean {
  if (inward.length > MOST_PLANES) return false;
  for (let i = 0; i < inward.length; i++) {
    const byBall = sideOfBall(inward[i]);
    verdicts[i] = byBall === CROSS ? sideOfBox(inward[i]) : byBall;
    if (verdicts[i] === BACK) return false;
  }
  return true;
}

/**
 * The pieces that lie outside a brush. Each is cut from every starting plane in turn, to get the fewest. A face that
 * lies in a brush's side and looks the same way `survivesFlush`, and a patch does not.
 */
function chopByBrush(
  pieces: Winding[],
  { inward }: SolidBrush,
  facing: PlaneEquation,
  survivesFlush: boolean,
  isPrecise: boolean,
): Winding[] {
  const count = inward.length;
  const outside: Winding[] = [];
  for (const piece of pieces) {
    let best: Winding[] | null = null;
    let isUncut = false;
    for (let first = 0; first < count && !isUncut && (!best || best.length > 1); first++) {
      // A plane that cuts nothing is passed over, so to start with the one after it would only repeat the last try.
      if (first > 0 && verdicts[first - 1] === FRONT) continue;
      const fragments: Winding[] = [];
      let rest = piece;
      for (let i = 0; i < count && !isUncut && fragments.length !== best?.length; i++) {
        const side = (first + i) % count;
        if (verdicts[side] === FRONT) continue;
        const cut = split(rest, inward[side], isPrecise);
        if (typeof cut !== 'number') {
          fragments.push(cut.back);
          rest = cut.front;
        } else if (cut === ON && survivesFlush && dot32(facing, inward[side]) < 0) return pieces;
        else if (cut === BACK) isUncut = true;
      }
      if (isUncut) outside.push(piece);
      const isBest: boolean = !best || fragments.length < best.length;
      if (outside.length + (isBest ? fragments.length : 0) > MOST_PIECES) return pieces;
      if (isBest) best = fragments;
    }
    if (!isUncut && best) outside.push(...best);
  }
  return outside;
}

let stamp = 0;

export function chop(
  brushes: Neighbours<SolidBrush>,
  face: Face,
  primitive: number,
  isPatch: boolean,
  rules: BuildRules,
): Winding[] {
  const bounds = boundsOfWinding(face.winding);
  for (let k = 0; k < 3; k++) {
    box[k] = bounds[k] - CHOP_TOLERANCE;
    box[k + 3] = bounds[k + 3] + CHOP_TOLERANCE;
    centred[k] = f32(box[k] + box[k + 3]) * 0.5;
    centred[k + 3] = box[k + 3] - centred[k];
  }
  const { contents } = face.material;
  const length = brushes.find(box, 0);
  const before = corners.length;
  let pieces = [face.winding];
  measureBall(bounds, rules.roots);
  stamp++;
  for (let i = 0; i < length && pieces.length > 0; i++) {
    const brush = brushes.all[brushes.found[i]];
    if (brush.stamp === stamp || brush.contents !== contents || brush.primitive === primitive) continue;
    brush.stamp = stamp;
    // The engine marks a patch by negating its number, which leaves primitive 0 looking like a brush.
    if (mayTouch(brush))
      pieces = chopByBrush(pieces, brush, face.plane, !isPatch || primitive === 0, rules.hasAccurateFaces);
    if (corners.length > before + MOST_WASTE) pieces = keepOnly(pieces, before);
  }
  return pieces;
}
