/** What the Level tab lists: each placed model, and each entity that has none. */

import { classOf } from '../../build/map-models.ts';
import {
  isCutOff,
  keysOf,
  type Level,
  type LevelEntity,
  nameOf,
  type Placement,
  playerStarts,
} from '../../level/level.ts';
import { isStandIn } from '../../level/resolved-level.ts';
import { polygonCount } from '../../model/collision-model.ts';
import { blocks, isProp } from '../scene/looks.ts';

export interface Item {
  name: string;
  entity: LevelEntity | null;
  /** Null for an entity with no shape to show. */
  placement: Placement | null;
  source: 'brushwork' | 'props' | 'absent props' | 'no shape';
  blocks: boolean;
  isStart: boolean;
  /** Nothing of it collides, so it is folded away. */
  isEmpty: boolean;
}

export const FILTERS = [
  'everything',
  'blocks the player',
  'does not block',
  'brushwork',
  'props',
  'absent props',
  'no shape',
] as const;
export const GROUPINGS = ['class', 'model', 'nothing'] as const;

export function itemsOf(level: Level, mask: number): Item[] {
  const starts = new Set(playerStarts(level));
  const shaped = level.placements
    .filter((placement) => !isStandIn(level, placement) && !isCutOff(placement))
    .map(
      (placement): Item => ({
        name: placement.name,
        entity: placement.entity,
        placement,
        source: isProp(level, placement) ? 'props' : 'brushwork',
        blocks: blocks(placement, mask),
        isStart: false,
        isEmpty: placement.index > 0 && polygonCount(placement.model) === 0,
      }),
    );
  const listed = new Set(shaped.map(({ entity }) => entity));
  const others = level.entities
    .slice(1)
    .filter((entity) => !listed.has(entity) && !isCutOff(entity))
    .map(
      (entity): Item => ({
        name: nameOf(entity),
        entity,
        placement: null,
        source: entity.absent ? 'absent props' : 'no shape',
        blocks: Boolean(entity.absent) && (entity.contents === 'shape' || (entity.contents & mask) !== 0),
        isStart: starts.has(entity),
        isEmpty: !entity.absent && !starts.has(entity),
      }),
    );
  return [...shaped, ...others];
}

export function passes(item: Item, filter: (typeof FILTERS)[number]): boolean {
  if (filter === 'everything') return true;
  return filter === 'blocks the player'
    ? item.blocks
    : filter === 'does not block'
      ? !item.blocks
      : item.source === filter;
}

/** `key=value` asks for a key, whose value holds the text. Anything else is sought in the name, class and model. */
export function matches({ name, entity }: Item, query: string): boolean {
  if (query === '') return true;
  const [key, value] = query.split('=').map((part) => part.trim());
  if (value !== undefined) return entity !== null && Boolean(keysOf(entity).get(key)?.toLowerCase().includes(value));
  return `${name} ${classOf(entity)} ${entity?.keys.get('model') ?? ''}`.toLowerCase().includes(query);
}

export function groupNameOf({ entity, isEmpty, placement }: Item, grouping: (typeof GROUPINGS)[number]): string {
  if (isEmpty) return 'Without collision';
  if (placement?.index === 0 || grouping === 'nothing') return '';
  if (!entity) return 'Not placed';
  return grouping === 'class'
    ? classOf(entity)
    : entity.primitives > 0
      ? 'own brushes'
      : (entity.shape?.name ?? entity.absent ?? 'no model');
}
