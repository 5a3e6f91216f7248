/** Queries against several placed models, as the game makes them. */
import { overlaps } from '../model/bounds.ts';
import { findContacts } from './contacts.ts';
import { type Body, type Contact, type Move, Trace } from './query.ts';
import type { TraceLog } from './trace-log.ts';
import { translate } from './translation.ts';

export interface PlacedBody extends Body {
  /** Where it stands in the world. */
  bounds: Float32Array;
}

export interface WorldHit<B> {
  body: B;
  contact: Contact;
}

export interface WorldTrace<B> {
  fraction: number;
  endpos: Float32Array;
  hit: WorldHit<B> | null;
}

type LogFor<B> = (body: B) => TraceLog;

/** Wider than the clip gap at the sharpest edge. */
const MARGIN = 2;
const result = new Trace();
const reach = new Float32Array(6);

/** The first body, which is the world, and the others that the move comes near. */
function bodiesNear<B extends PlacedBody>(bodies: B[], { start, end, shape }: Move): B[] {
  const radius = MARGIN + (shape?.radius ?? 0);
  for (let k = 0; k < 3; k++) {
    reach[k] = Math.min(start[k], end[k]) - radius;
    reach[k + 3] = Math.max(start[k], end[k]) + radius;
  }
  return bodies.filter((body, i) => i === 0 || overlaps(body.bounds, 0, reach));
}

/** Only a strictly smaller fraction replaces the result, so the world wins a tie with an entity. */
export function traceWorld<B extends PlacedBody>(bodies: B[], move: Move, logFor?: LogFor<B>): WorldTrace<B> {
  const best: WorldTrace<B> = { fraction: 1, endpos: move.end.slice(), hit: null };
  for (const body of bodiesNear(bodies, move)) {
    translate(body, move, result, logFor?.(body));
    if (result.fraction < best.fraction) {
      best.fraction = result.fraction;
      best.hit = { body, contact: result.contact.clone() };
    } else if (best.hit) {
      continue;
    }
    best.endpos.set(result.endpos);
    if (best.fraction === 0) break;
  }
  return best;
}

export function worldContacts<B extends PlacedBody>(bodies: B[], move: Move, limit: number, logFor?: LogFor<B>) {
  const hits: WorldHit<B>[] = [];
  for (const body of bodiesNear(bodies, move)) {
    for (const contact of findContacts(body, move, limit - hits.length, logFor?.(body))) hits.push({ body, contact });
  }
  return hits;
}
