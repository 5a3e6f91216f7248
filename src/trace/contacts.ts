import { f32, mul } from '../model/float32.ts';
import { contactToWorld, enterModelSpace } from './model-space.ts';
import { type Body, Contact, type Move } from './query.ts';
import type { TraceLog } from './trace-log.ts';
import { isAtRest, isTooLong } from './translation.ts';
import { walkTree } from './tree-walk.ts';
import { beginQuery, work } from './work.ts';

const scratch = new Contact();

/** The end of the move that a contacts query makes. */
export function contactsEnd(start: Float32Array, dir: ArrayLike<number>, depth: number): Float32Array {
  return start.map((x, k) => x + mul(f32(dir[k]), f32(depth)));
}

/** Everything that the move would touch, in order of discovery, cut at `limit`. */
export function findContacts(body: Body, move: Move, limit: number, log: TraceLog | null = null): Contact[] {
  const contacts: Contact[] = [];
  if (isAtRest(move) || isTooLong(move)) return contacts;
  beginQuery(body.model, move, scratch, log);
  work.contacts = contacts;
  work.contactLimit = limit;
  enterModelSpace(body, move, false);
  walkTree(body.model, move, null);
  // The engine leaves a point's contacts in model space.
  if (move.shape) for (const contact of contacts) contactToWorld(contact, body);
  return contacts;
}
