/** Queries against a whole level, as the game makes them: the world first, then the entities that are near. */

import { padded, worldBounds } from '../model/bounds.ts';
import { type Vec3, vec3At } from '../model/collision-model.ts';
import { distance, norm } from '../model/vector.ts';
import { findContacts } from './contacts.ts';
import { contentsAt } from './contents.ts';
import { type Body, type Contact, type Move, Trace } from './query.ts';
import { Sectors } from './sectors.ts';
import type { TraceLog } from './trace-log.ts';
import { translate } from './translation.ts';

export interface PlacedBody extends Body {
  /** Where it stands in the world. */
  bounds: Float32Array;
  /** An entity takes part only if these share a bit with the mask. Its polygons are then tested by their own. */
  contents: number;
}

export interface World<B extends PlacedBody> {
  /** Always traced, whatever its contents. */
  ground: B;
  entities: B[];
  /** Null with no entities. */
  sectors: Sectors<B> | null;
}

export interface WorldHit<B> {
  body: B;
  contact: Contact;
}

export interface WorldTrace<B> {
  fraction: number;
  endpos: Vec3;
  hit: WorldHit<B> | null;
}

export type LogFor<B> = (body: B) => TraceLog;

/** Both an entity's bounds and a query's are padded by this. */
const MARGIN = 1;
const POINT = new Float32Array(6);
const result = new Trace();
const reach = new Float32Array(6);

export const aloneInWorld = <B extends PlacedBody>(ground: B): World<B> => ({ ground, entities: [], sectors: null });

/** `entities` are in the order in which the game spawns them. */
export function createWorld<B extends PlacedBody>(ground: B, entities: B[]): World<B> {
  if (entities.length === 0) return aloneInWorld(ground);
  return {
    ground,
    entities,
    sectors: new Sectors(ground.model.bounds, entities, ({ bounds }) => bounds, MARGIN),
  };
}

/** The entities near the way from the start to `end`, whatever their contents. */
export function entitiesNear<B extends PlacedBody>(
  world: World<B>,
  { start, shape, axis }: Move,
  end: ArrayLike<number>,
): B[] {
  if (!world.sectors) return world.entities;
  const extent = shape && axis ? worldBounds({ origin: POINT, axis }, shape.bounds) : (shape?.bounds ?? POINT);
  for (let k = 0; k < 3; k++) {
    reach[k] = Math.min(start[k], end[k]) + extent[k] - MARGIN;
    reach[k + 3] = Math.max(start[k], end[k]) + extent[k + 3] + MARGIN;
  }
  return world.sectors.touching(reach);
}

/** The entities that a shape could meet while it turns about a point. */
export function entitiesAround<B extends PlacedBody>(
  world: World<B>,
  { start, shape }: Move,
  centre: Float32Array,
): B[] {
  const size = shape ? norm([0, 1, 2].map((k) => Math.max(-shape.bounds[k], shape.bounds[k + 3]))) : 0;
  reach.set(padded([...centre, ...centre], distance(start, centre) + size + MARGIN));
  return world.sectors?.touching(reach) ?? [];
}

/** Only a strictly smaller fraction replaces the result, so the world wins a tie with an entity. */
export function traceWorld<B extends PlacedBody>(world: World<B>, move: Move, logFor?: LogFor<B>): WorldTrace<B> {
  const { ground } = world;
  const { fraction, endpos, contact } = translate(ground, move, result, logFor?.(ground));
  const best = {
    fraction,
    endpos: [endpos[0], endpos[1], endpos[2]] as Vec3,
    hit: fraction < 1 ? { body: ground, contact: contact.clone() } : null,
  };
  if (!world.sectors) return best;
  for (const body of entitiesNear(world, move, best.endpos)) {
    if (best.fraction === 0) break;
    if ((body.contents & move.mask) === 0 || !(translate(body, move, result, logFor?.(body)).fraction < best.fraction))
      continue;
    best.fraction = result.fraction;
    best.endpos = vec3At(result.endpos, 0);
    best.hit = { body, contact: result.contact.clone() };
  }
  return best;
}

export function worldContacts<B extends PlacedBody>(world: World<B>, move: Move, limit: number, logFor?: LogFor<B>) {
  const hits: WorldHit<B>[] = [];
  const near = entitiesNear(world, move, move.end);
  for (let i = -1; i < near.length && hits.length < limit; i++) {
    const body = i < 0 ? world.ground : near[i];
    if (i >= 0 && (body.contents & move.mask) === 0) continue;
    for (const contact of findContacts(body, move, limit - hits.length, logFor?.(body))) hits.push({ body, contact });
  }
  return hits;
}

/** The world's answer at `move.start`, with the own contents of each entity that has an answer. */
export function worldContents<B extends PlacedBody>(world: World<B>, move: Move): number {
  let contents = contentsAt(world.ground, move, result.contact);
  for (const body of entitiesNear(world, move, move.start)) {
    const added = body.contents & move.mask & ~contents;
    if (added !== 0 && contentsAt(body, move, result.contact) !== 0) contents |= added;
  }
  return contents;
}
