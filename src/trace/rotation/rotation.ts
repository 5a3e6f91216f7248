/** Turns a point or shape about a line until the first polygon stops it. */
import { IDENTITY } from '../../model/angles.ts';
import { type CollisionModel, LEAF, polygonsAt, vec3At } from '../../model/collision-model.ts';
import { add, div, f32, mul, sub } from '../../model/float32.ts';
import { atan } from '../../model/trigonometry.ts';
import { clamp } from '../../model/vector.ts';
import { turn32 } from '../../model/vector32.ts';
import { contactToWorld } from '../model-space.ts';
import { type Body, type Move, Trace, type Turn } from '../query.ts';
import type { TraceLog } from '../trace-log.ts';
import { translate } from '../translation.ts';
import { beginQuery, work } from '../work.ts';
import { turnAbout, turnMatrix } from './arc.ts';
import { type Leg, setUpLeg } from './leg.ts';
import { turnAgainstPolygon } from './rounds.ts';

export class TurnTrace extends Trace {
  endAxis: number[] = [...IDENTITY];
}

const DEGREES_PER_HALF_RADIAN = f32(114.591553);

/**
 * The tree walk of a translation, along the one chord of the arc and with no hit to cut it short. So a point on a
 * long arc misses the polygons that the chord does not come near. A piece's ends are x, y, z and fraction.
 */
function walkChord(
  model: CollisionModel,
  leg: Leg,
  visit: (node: number) => void,
  node: number,
  p: number[],
  q: number[],
): void {
  if (p[3] >= 1 || leg.limit === 0) return;
  visit(node);
  const axis = model.nodeAxis[node];
  if (axis === LEAF) return;
  const [from, to] = [p, q].map((end) => sub(end[axis], model.nodePosition[node]));
  const [reach, high, low] = [leg.reach[axis], node + 1, model.nodeLow[node]];
  if ((from >= reach && to >= reach) || (from < -reach && to < -reach)) {
    walkChord(model, leg, visit, from >= reach ? high : low, p, q);
    return;
  }
  const share = (margin: number) => clamp(mul(add(from, margin), div(1, sub(from, to))), 0, 1);
  const [leaves, enters] =
    from === to ? [1, 0] : from < to ? [share(-reach), share(reach)] : [share(reach), share(-reach)];
  const at = (part: number) => p.map((x, k) => add(x, mul(part, sub(q[k], x))));
  walkChord(model, leg, visit, from < to ? low : high, p, at(leaves));
  walkChord(model, leg, visit, from < to ? high : low, at(enters), q);
}

/** Where a shape is, and how it lies, once it has turned by an angle. */
export function poseAfter(move: Move, { origin, vec }: Turn, degrees: number) {
  const matrix = turnMatrix(vec, degrees);
  const axis = move.shape
    ? [0, 3, 6].flatMap((row) => turn32(matrix, vec3At(move.axis ?? IDENTITY, row)))
    : [...IDENTITY];
  return { origin: turnAbout(matrix, origin, move.start), axis };
}

/** `whole` turns the leg's own fraction into that of the query. */
function runLeg(
  body: Body,
  move: Move,
  turn: Turn,
  from: number,
  to: number,
  whole: (fraction: number) => number,
  log: TraceLog | null,
) {
  const { model } = body;
  const out = new TurnTrace();
  beginQuery(model, move, out.contact, log);
  const leg = setUpLeg(body, move, turn, from, to);
  const free = leg.limit;
  const fraction = () =>
    leg.limit === free ? 1 : Math.abs(div(mul(atan(leg.limit), DEGREES_PER_HALF_RADIAN), leg.degrees));
  const meet = (polygon: number) => {
    if (work.polygonStamps[polygon] === work.stamp || leg.limit === 0) return;
    work.polygonStamps[polygon] = work.stamp;
    const outcome = turnAgainstPolygon(leg, model, polygon);
    log?.meet('polygon', polygon, outcome, whole(fraction()));
  };
  const visit = (node: number) => {
    log?.enter(node);
    for (const polygon of polygonsAt(model, node)) meet(polygon);
  };
  if (log?.onlyPolygon !== undefined) meet(log.onlyPolygon);
  else walkChord(model, leg, visit, 0, [...leg.start, 0], [...leg.end, 1]);
  const isStopped = fraction() < 1;
  const pose = poseAfter(move, turn, add(from, mul(leg.degrees, fraction())));
  out.fraction = whole(fraction());
  out.endpos.set(pose.origin);
  out.endAxis = pose.axis;
  if (isStopped) contactToWorld(out.contact, body);
  return { out, isStopped };
}

/** `move.end` plays no part. A turn by 0 is a position test. */
export function rotate(body: Body, move: Move, turn: Turn, log: TraceLog | null = null): TurnTrace {
  const { angle } = turn;
  if (angle === 0) {
    const out = Object.assign(new TurnTrace(), { endAxis: [...(move.axis ?? IDENTITY)] });
    translate(body, { ...move, end: move.start }, out, log);
    return out;
  }
  if (Math.abs(angle) < 180) return runLeg(body, move, turn, 0, angle, (fraction) => fraction, log).out;
  // Nothing turns by more than 360.
  const [legs, size] = Math.abs(angle) >= 360 ? [3, 120 * Math.sign(angle)] : [2, angle / 2];
  for (let i = 0; ; i++) {
    const whole = (fraction: number) => (fraction < 1 ? div(add(i * size, mul(size, fraction)), angle) : 1);
    const { out, isStopped } = runLeg(body, move, turn, i * size, (i + 1) * size, whole, log);
    if (isStopped || i === legs - 1) return out;
  }
}
