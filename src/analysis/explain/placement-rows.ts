/** Each entity after the world as plain data: the form of `cm-viewer entities`. */
import { classOf } from '../../build/map-models.ts';
import type { LevelEntity, ShapeSource } from '../../level/level.ts';
import type { ResolvedLevel } from '../../level/resolved-level.ts';
import { shortestAll } from '../../model/float32.ts';

export interface PlacementRow {
  entity: number;
  name: string;
  classname: string;
  source: ShapeSource | 'articulated' | 'none';
  /** The rest is only for an entity that has a shape. */
  spawnclass?: string;
  model?: string;
  moveable?: true;
  contents?: number;
  origin?: number[];
  axis?: number[];
  bounds?: number[];
  /** Its class is not defined among the files, and goes by its name. */
  guessed?: true;
}

export function placementRow({ level }: ResolvedLevel, entity: LevelEntity): PlacementRow {
  const { rule, shape, placement, spawnclass, isGuessed } = entity;
  const row = { entity: entity.number, name: entity.keys.get('name') ?? '', classname: classOf(entity) };
  if (!rule || !shape || placement === null || rule.shape === 'region') {
    return { ...row, source: rule?.shape === 'articulated' ? 'articulated' : 'none' };
  }
  return {
    ...row,
    ...(spawnclass && { spawnclass }),
    source: level.modelOrigins[shape.model].source,
    ...(shape.name !== undefined && { model: shape.name }),
    ...(rule.shape?.endsWith('hull') && { moveable: true }),
    contents: level.placements[placement].contents,
    origin: shortestAll(entity.origin),
    axis: shortestAll(entity.axis),
    bounds: shortestAll(level.models[shape.model].bounds),
    ...(isGuessed && { guessed: true }),
  };
}
