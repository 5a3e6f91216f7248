import { copy3, dot, mul, sub, sub3 } from '../model/float32.ts';
import { contentsAt } from './contents.ts';
import { contactToWorld, enterModelSpace } from './model-space.ts';
import { type Body, LONGEST_SHAPE_MOVE, type Move, type Trace } from './query.ts';
import type { TraceLog } from './trace-log.ts';
import { walkTree } from './tree-walk.ts';
import { beginQuery, work } from './work.ts';

const span = new Float32Array(3);

const samePoint = (a: Float32Array, b: Float32Array): boolean => a[0] === b[0] && a[1] === b[1] && a[2] === b[2];

export const isAtRest = (move: Move): boolean => samePoint(move.start, move.end);

export function isTooLong(move: Move): boolean {
  if (!move.shape) return false;
  sub3(span, 0, move.end, 0, move.start, 0);
  return dot(span, 0, span, 0) > LONGEST_SHAPE_MOVE * LONGEST_SHAPE_MOVE;
}

/** Moves a point or shape until the first polygon stops it. A move of no length is a position test. */
export function translate(body: Body, move: Move, out: Trace, log: TraceLog | null = null): Trace {
  const { start, end } = move;
  copy3(out.endpos, 0, start, 0);
  if (isAtRest(move)) {
    out.fraction = contentsAt(body, move, out.contact, log) === 0 ? 1 : 0;
    return out;
  }
  beginQuery(body.model, move, out.contact, log);
  if (isTooLong(move)) {
    // The engine gives up and reports no progress, which looks just like being stuck.
    out.fraction = 0;
    return out;
  }
  enterModelSpace(body, move, false);
  walkTree(body.model, move, null);
  out.fraction = work.fraction;
  for (let k = 0; k < 3; k++) out.endpos[k] = start[k] + mul(out.fraction, sub(end[k], start[k]));
  if (out.fraction < 1) {
    contactToWorld(out.contact, body);
    if (move.shape && samePoint(out.endpos, start)) out.fraction = 0;
  }
  return out;
}
