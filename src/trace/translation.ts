import { Scalar, Vec } from '../model/float32.ts';
import { contentsAt } from './contents.ts';
import { contactToWorld, enterModelSpace } from './model-space.ts';
import { type Body, LONGEST_SHAPE_MOVE, type Move, type Trace } from './query.ts';
import type { TraceLog } from './trace-log.ts';
import { walkTree } from './tree-walk.ts';
import { beginQuery, work } from './work.ts';

const [start, span, stop] = [new Vec(), new Vec(), new Vec()];
const scalar = new Scalar();

export const isAtRest = ({ start: a, end: b }: Move): boolean => a[0] === b[0] && a[1] === b[1] && a[2] === b[2];

const spanOf = (move: Move): Vec => span.sub(span.load(move.end, 0), start.load(move.start, 0));

export function isTooLong(move: Move): boolean {
  return move.shape !== null && scalar.dot(spanOf(move), span).value > LONGEST_SHAPE_MOVE * LONGEST_SHAPE_MOVE;
}

/** Moves a point or shape until the first polygon stops it. A move of no length is a position test. */
export function translate(body: Body, move: Move, out: Trace, log: TraceLog | null = null): Trace {
  if (isAtRest(move)) return stayAtStart(move, out, contentsAt(body, move, out.contact, log) === 0 ? 1 : 0);
  beginQuery(body.model, move, out.contact, log);
  // The engine gives up and reports no progress, which looks just like being stuck.
  if (isTooLong(move)) return stayAtStart(move, out, 0);
  enterModelSpace(body, move, false);
  walkTree(body.model, move, null);
  out.fraction = work.best.value;
  stop.advance(start, spanOf(move), work.best).store(out.endpos, 0);
  if (out.fraction < 1) {
    contactToWorld(out.contact, body);
    if (move.shape && stop.equals(start)) out.fraction = 0;
  }
  return out;
}

function stayAtStart(move: Move, out: Trace, fraction: 0 | 1): Trace {
  out.endpos.set(move.start);
  out.fraction = fraction;
  return out;
}
