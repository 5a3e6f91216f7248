/** Runs one query against a level and keeps what is needed to explain it. */
import type { Placement } from '../../level/level.ts';
import type { ResolvedLevel } from '../../level/resolved-level.ts';
import type { Move, Turn } from '../../trace/query.ts';
import { rotateInWorld } from '../../trace/rotation/rotate-world.ts';
import { type Step, TraceLog } from '../../trace/trace-log.ts';
import { isAtRest } from '../../trace/translation.ts';
import { type LogFor, traceWorld, type WorldHit, type WorldTrace, worldContacts } from '../../trace/world.ts';

export type ProbeStep = Step & { body: Placement };

export interface ProbeResult extends WorldTrace<Placement> {
  move: Move;
  /** Null unless it is a rotation. */
  turn: Turn | null;
  /** How the shape lies where it stops. */
  endAxis: ArrayLike<number> | null;
  /** Null unless contacts were asked for. */
  contacts: WorldHit<Placement>[] | null;
  /** In the engine's order. The query is run again, with a log, when they are first read. */
  readonly steps: ProbeStep[];
}

const MOST_CONTACTS = 256;

export const isPositionTest = ({ move, turn }: ProbeResult): boolean => (turn ? turn.angle === 0 : isAtRest(move));

export const staysInModelSpace = (result: ProbeResult): boolean =>
  isPositionTest(result) || (result.contacts !== null && !result.move.shape);

export function runProbe(
  { world }: ResolvedLevel,
  move: Move,
  query: 'move' | 'contacts' | Turn = 'move',
): ProbeResult {
  const turn = typeof query === 'string' ? null : query;
  const trace = (logFor?: LogFor<Placement>) =>
    turn ? rotateInWorld(world, move, turn, logFor) : { ...traceWorld(world, move, logFor), endAxis: move.axis };
  function recordSteps(): ProbeStep[] {
    const logs = new Map<Placement, TraceLog>();
    const logFor = (body: Placement) => {
      const log = new TraceLog();
      logs.set(body, log);
      return log;
    };
    if (query === 'contacts') worldContacts(world, move, MOST_CONTACTS, logFor);
    else trace(logFor);
    return [...logs].flatMap(([body, log]) => log.steps.map((step) => Object.assign(step, { body })));
  }
  let steps: ProbeStep[] | undefined;
  return {
    ...trace(),
    move,
    turn,
    contacts: query === 'contacts' ? worldContacts(world, move, MOST_CONTACTS) : null,
    get steps() {
      steps ??= recordSteps();
      return steps;
    },
  };
}
