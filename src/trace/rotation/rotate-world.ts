import { vec3At } from '../../model/collision-model.ts';
import type { Move, Turn } from '../query.ts';
import { entitiesAround, type LogFor, type PlacedBody, type World, type WorldTrace } from '../world.ts';
import { rotate } from './rotation.ts';

/** A rotation against the whole level. As in a translation, the first of equal fractions wins. */
export function rotateInWorld<B extends PlacedBody>(
  world: World<B>,
  move: Move,
  turn: Turn,
  logFor?: LogFor<B>,
): WorldTrace<B> & { endAxis: number[] } {
  const against = (body: B) => {
    const { fraction, endpos, endAxis, contact } = rotate(body, move, turn, logFor?.(body));
    return { fraction, endpos: vec3At(endpos, 0), endAxis, hit: fraction < 1 ? { body, contact } : null };
  };
  let best = against(world.ground);
  for (const body of entitiesAround(world, move, turn.origin)) {
    const next = best.fraction > 0 && body.contents & move.mask ? against(body) : best;
    if (next.fraction < best.fraction) best = next;
  }
  return best;
}
