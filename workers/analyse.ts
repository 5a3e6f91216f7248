/** The work on a level that follows its first picture. */

import { expose, transfer } from 'comlink';
import { compareLevels } from '../src/analysis/compare/compare.ts';
import { sealingSummary } from '../src/analysis/explain/sealing-summary.ts';
import { findingsOf } from '../src/analysis/findings/rules.ts';
import type { Report } from '../src/analysis/report/report.ts';
import type { HullRequest } from '../src/level/hull-export.ts';
import { surveyOf } from '../src/level/inside/inside.ts';
import { type ResolvedLevel, resolveLevel } from '../src/level/resolved-level.ts';
import { type ChunkSource, deserializeLevel } from '../src/load/serialize.ts';
import type { Bounds } from '../src/model/bounds.ts';
import { buildBrushBuffers } from '../src/render/level-buffers.ts';
import { transferables } from '../src/render/solid-buffers.ts';

type Overrides = [material: string, contents: number][];

const receive = async (chunks: ChunkSource, overrides: Overrides) =>
  resolveLevel(await deserializeLevel(chunks), new Map(overrides));

let surveyed: ResolvedLevel;

const api = {
  /** The picture waits for this, so it is answered before the findings, which then reuse its partition. */
  async inside(chunks: ChunkSource, overrides: Overrides) {
    surveyed = await receive(chunks, overrides);
    return { inside: surveyOf(surveyed.level)?.inside ?? null, sealing: sealingSummary(surveyed.level) };
  },

  /** The findings of the level that `inside` was last given. */
  findings: () => findingsOf(surveyed),

  async hull(chunks: ChunkSource, request: HullRequest) {
    const { exportHull } = await import('../src/level/hull-export.ts');
    return exportHull(await deserializeLevel(chunks), request, async (vertices) =>
      (await import('../src/render/convex-hull.ts')).convexDirections(vertices),
    );
  },

  async report(
    chunks: ChunkSource,
    baseline: ChunkSource | null,
    rest: Omit<Report, 'level' | 'baseline'>,
    box?: Bounds,
  ) {
    const { writeReport } = await import('../src/analysis/report/report.ts');
    const level = await deserializeLevel(chunks);
    return writeReport({ ...rest, level, baseline: baseline && (await deserializeLevel(baseline)) }, box);
  },
  compare: async (before: ChunkSource, after: ChunkSource) =>
    compareLevels(await deserializeLevel(before), await deserializeLevel(after)),

  async brushes(chunks: ChunkSource) {
    const { level } = await receive(chunks, []);
    const buffers = buildBrushBuffers(level, surveyOf(level));
    return transfer(buffers, transferables(buffers.world, buffers.others));
  },
};

export type AnalyseApi = typeof api;
expose(api);
