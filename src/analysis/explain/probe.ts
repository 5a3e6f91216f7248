/** Runs one query against a level and keeps what is needed to explain it. */
import type { Game } from '../../games/game.ts';
import type { Level, Placement } from '../../level/level.ts';
import type { Move } from '../../trace/query.ts';
import { type Step, TraceLog } from '../../trace/trace-log.ts';
import { traceWorld, type WorldHit, type WorldTrace, worldContacts } from '../../trace/world.ts';

/** A level as the game has it: the models that take part, under one game's rules. */
export interface Stage {
  level: Level;
  game: Game;
  bodies: Placement[];
}

export type ProbeStep = Step & { body: Placement };

export interface ProbeResult extends WorldTrace<Placement> {
  move: Move;
  /** Null unless contacts were asked for. */
  contacts: WorldHit<Placement>[] | null;
  /** In the engine's order. The query is run again, with a log, when they are first read. */
  readonly steps: ProbeStep[];
}

const MOST_CONTACTS = 256;

function recordSteps(bodies: Placement[], move: Move, wantsContacts: boolean): ProbeStep[] {
  const logs = new Map<Placement, TraceLog>();
  const logFor = (body: Placement) => {
    const log = new TraceLog();
    logs.set(body, log);
    return log;
  };
  if (wantsContacts) worldContacts(bodies, move, MOST_CONTACTS, logFor);
  else traceWorld(bodies, move, logFor);
  return [...logs].flatMap(([body, log]) => log.steps.map((step) => Object.assign(step, { body })));
}

export function runProbe({ bodies }: Stage, move: Move, wantsContacts = false): ProbeResult {
  const { fraction, endpos, hit } = traceWorld(bodies, move);
  let steps: ProbeStep[] | undefined;
  return {
    fraction,
    endpos,
    hit,
    move,
    contacts: wantsContacts ? worldContacts(bodies, move, MOST_CONTACTS) : null,
    get steps() {
      steps ??= recordSteps(bodies, move, wantsContacts);
      return steps;
    },
  };
}
