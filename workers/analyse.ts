import { expose, transfer } from 'comlink';
import { compareLevels } from '../src/analysis/compare/compare.ts';
import { findingsOf } from '../src/analysis/findings/findings.ts';
import type { HullRequest } from '../src/level/hull-export.ts';
import { loadedStage } from '../src/level/resolved-level.ts';
import { type Feed, receiveLevel } from '../src/load/serialize.ts';
import { buildBrushBuffers } from '../src/render/level-buffers.ts';
import { transferables } from '../src/render/solid-buffers.ts';

const api = {
  findings: async (level: Feed, overrides: [string, number][]) =>
    findingsOf(loadedStage(await receiveLevel(level), new Map(overrides))),
  async hull(level: Feed, request: HullRequest) {
    const { exportHull } = await import('../src/level/hull-export.ts');
    return exportHull(await receiveLevel(level), request, async (vertices) =>
      (await import('../src/render/convex-hull.ts')).convexDirections(vertices),
    );
  },
  compare: async (before: Feed, after: Feed) => compareLevels(await receiveLevel(before), await receiveLevel(after)),
  async brushes(level: Feed, shell: number[]) {
    const buffers = buildBrushBuffers(await receiveLevel(level), shell);
    return transfer(buffers, transferables(buffers.world, buffers.others));
  },
};

export type AnalyseApi = typeof api;
expose(api);
