/** What a hit is, in the level's own terms. */
import type { Element, Level, LevelEntity, Placement } from '../../level/level.ts';
import { type PrimitiveRef, primitiveOf } from '../../level/map-source/primitives.ts';
import { type Vec3, vec3At, vertexAt } from '../../model/collision-model.ts';
import { along, clamp, distance, dot, minus, toLocal } from '../../model/vector.ts';
import type { Move } from '../../trace/query.ts';
import type { WorldHit } from '../../trace/world.ts';

/** A prop's size is not known without its file. Most fit within this of their origin. */
export const PROP_REACH = 128;

/** Null where the engine gives up without touching anything. */
export function elementOf({ body, contact }: WorldHit<Placement>): Element | null {
  if (contact.polygon >= 0) return { model: body.index, kind: 'polygon', index: contact.polygon };
  return contact.brush >= 0 ? { model: body.index, kind: 'brush', index: contact.brush } : null;
}

/** A position test, and a point's contacts, leave their point in the model's space. */
export function primitiveOfHit(
  level: Level,
  hit: WorldHit<Placement>,
  isInModelSpace = false,
): PrimitiveRef | undefined {
  const { body, contact } = hit;
  const element = elementOf(hit);
  const point = isInModelSpace ? vec3At(contact.point, 0) : toLocal(body, contact.point);
  return element
    ? primitiveOf(level, element, contact.type === 'modelVertex' ? vertexAt(body.model, contact.modelFeature) : point)
    : undefined;
}

/** The entities that would block, but whose shape is in a file that is not at hand. */
export const absentEntities = (level: Level, mask: number): LevelEntity[] =>
  level.entities.filter(({ absent, contents }) => absent && (contents === 'shape' || (contents & mask) !== 0));

/** Those of them that a move passes near, as far as it gets. */
export function absentNear(level: Level, { start, shape, mask }: Move, end: ArrayLike<number>): LevelEntity[] {
  const span = minus(end, start);
  const size = shape ? distance(shape.bounds, shape.bounds.subarray(3)) / 2 : 0;
  const from: Vec3 = along(start, shape?.centre ?? [0, 0, 0], 1);
  return absentEntities(level, mask).filter(({ origin }) => {
    const share = clamp(dot(minus(origin, from), span) / (dot(span, span) || 1), 0, 1);
    return distance(origin, along(from, span, share)) <= PROP_REACH + size;
  });
}
