/** The picture of a level's world, to look at while its props are built. It holds nothing that could be queried. */

import type { ResolvedLevel } from '../level/resolved-level.ts';
import type { Bounds } from '../model/bounds.ts';
import { rootCell } from '../model/tree.ts';
import { buildLevelBuffers, type LevelBuffers } from './level-buffers.ts';

export interface Preview {
  path: string;
  buffers: LevelBuffers;
  bounds: Bounds;
  materials: { name: string; contents: number }[];
}

export function previewOf(resolved: ResolvedLevel): Preview {
  const { path, models, materials } = resolved.level;
  return {
    path,
    buffers: buildLevelBuffers(resolved) as LevelBuffers,
    bounds: rootCell(models[0]),
    materials: resolved.materials.map(({ contents }, i) => ({ name: materials[i], contents })),
  };
}
