import { expose, transfer } from 'comlink';
import { compareLevels } from '../src/analysis/compare/compare.ts';
import { findingsOf } from '../src/analysis/findings/rules.ts';
import type { HullRequest } from '../src/level/hull-export.ts';
import { resolveLevel } from '../src/level/resolved-level.ts';
import { type ChunkSource, deserializeLevel } from '../src/load/serialize.ts';
import { buildBrushBuffers } from '../src/render/level-buffers.ts';
import { transferables } from '../src/render/solid-buffers.ts';

const api = {
  findings: async (level: ChunkSource, overrides: [string, number][]) =>
    findingsOf(resolveLevel(await deserializeLevel(level), new Map(overrides))),
  async hull(level: ChunkSource, request: HullRequest) {
    const { exportHull } = await import('../src/level/hull-export.ts');
    return exportHull(await deserializeLevel(level), request, async (vertices) =>
      (await import('../src/render/convex-hull.ts')).convexDirections(vertices),
    );
  },
  compare: async (before: ChunkSource, after: ChunkSource) =>
    compareLevels(await deserializeLevel(before), await deserializeLevel(after)),
  async brushes(level: ChunkSource, shell: number[]) {
    const buffers = buildBrushBuffers(await deserializeLevel(level), shell);
    return transfer(buffers, transferables(buffers.world, buffers.others));
  },
};

export type AnalyseApi = typeof api;
expose(api);
