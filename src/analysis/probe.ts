/** Runs one query against a level and keeps what is needed to explain it. */
import type { Game } from '../games/game.ts';
import type { Level, Placement } from '../level/level.ts';
import type { Move } from '../trace/query.ts';
import { type Step, TraceLog } from '../trace/trace-log.ts';
import { traceWorld, type WorldHit, type WorldTrace, worldContacts } from '../trace/world.ts';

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
  /** In the engine's order. */
  steps: ProbeStep[];
}

const MOST_CONTACTS = 256;

export function runProbe({ bodies }: Stage, move: Move, wantsContacts = false): ProbeResult {
  const logs = new Map<Placement, TraceLog>();
  const logFor = (body: Placement) => {
    const log = new TraceLog();
    logs.set(body, log);
    return log;
  };
  const trace = traceWorld(bodies, move, wantsContacts ? undefined : logFor);
  const contacts = wantsContacts ? worldContacts(bodies, move, MOST_CONTACTS, logFor) : null;
  const steps = [...logs].flatMap(([body, log]) => log.steps.map((step) => Object.assign(step, { body })));
  return { ...trace, move, contacts, steps };
}
