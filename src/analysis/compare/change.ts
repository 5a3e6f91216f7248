import type { Element } from '../../level/level.ts';
import type { PrimitiveRef } from '../../level/map-source/primitives.ts';

export const CHANGE_TYPES = ['added', 'removed', 'changed'] as const;

/** One difference between two versions of a level. */
export interface Change {
  change: (typeof CHANGE_TYPES)[number];
  kind: 'model' | 'polygon' | 'brush';
  modelName: string;
  /** The material or contents, and what about it changed. */
  detail: string;
  before: Located | null;
  after: Located | null;
  /** One version was built with a guess at this material, so the game may see no change. */
  guessed?: true;
}

/** `source` is the brush or patch of that version's .map, where it is known. */
type Located = Element & { line: number; source?: PrimitiveRef };
