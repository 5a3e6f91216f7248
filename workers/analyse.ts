import { expose, transfer } from 'comlink';
import { compareLevels } from '../src/analysis/compare/compare.ts';
import { findingsOf } from '../src/analysis/findings/findings.ts';
import type { HullRequest } from '../src/level/export.ts';
import type { Level } from '../src/level/level.ts';
import { loadedStage } from '../src/level/stage.ts';
import { buildBrushBuffers, transferables } from '../src/render/level-buffers.ts';

const api = {
  findings: (level: Level, overrides: [string, number][]) => findingsOf(loadedStage(level, new Map(overrides))),
  async hull(level: Level, request: HullRequest) {
    const { exportHull } = await import('../src/level/export.ts');
    return exportHull(level, request, async (vertices) =>
      (await import('../src/render/convex-hull.ts')).convexDirections(vertices),
    );
  },
  compare: compareLevels,
  brushes(level: Level, shell: number[]) {
    const buffers = buildBrushBuffers(level, shell);
    return transfer(buffers, transferables(buffers));
  },
};

export type AnalyseApi = typeof api;
expose(api);
