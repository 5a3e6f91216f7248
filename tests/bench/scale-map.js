/** How the costs of building, loading, finding the inside and sweeping grow from one copy of a .map to ten. */

import { writeCm } from '../../src/formats/cm-text.ts';
import { parseMap } from '../../src/formats/map.ts';
import { surveyOf } from '../../src/level/inside/inside.ts';
import { resolveLevel } from '../../src/level/resolved-level.ts';
import { LevelSweep } from '../../src/reach/sweep.ts';
import { buildLevelBuffers } from '../../src/render/level-buffers.ts';
import { bytesOf, sourceOf } from '../support/files.js';
import { built } from '../support/large-level.js';
import { openLevel } from '../support/open.js';
import { gridFor, tileMap } from '../support/tile-map.js';
import { bestOfFive, keptBytes, round } from './measure.js';

async function tasksFor(map, offsets) {
  const bytes = bytesOf(tileMap(map, offsets));
  const sources = [sourceOf('a.cm', writeCm(built(bytes))), sourceOf('a.map', bytes)];
  async function load() {
    const resolved = resolveLevel(await openLevel(sources));
    return { resolved, buffers: buildLevelBuffers(resolved) };
  }
  const { resolved } = await load();
  function sweep() {
    const whole = new LevelSweep(resolved, {});
    whole.advance();
    return whole;
  }
  // Without its map the partition is made anew each time, from the same brushes.
  const inside = () => surveyOf({ ...resolved.level, map: null });
  return { build: () => built(bytes, true), load, inside, sweep };
}

export async function measureMapScale(name, bytes) {
  const map = parseMap(name, bytes);
  const offsets = gridFor(built(bytes).models[0].surfaceBounds, 5, 2);
  const [one, ten] = [await tasksFor(map, [[0, 0, 0]]), await tasksFor(map, offsets)];
  const report = { growth: {}, memoryGrowth: {}, oneMs: {}, tenMs: {} };
  for (const task of Object.keys(one)) {
    const best = await bestOfFive({ one: one[task], ten: ten[task] }, task === 'sweep' ? 1 : 5);
    report.growth[task] = round(best.ten / best.one);
    report.memoryGrowth[task] = round((await keptBytes(ten[task])) / (await keptBytes(one[task])));
    report.oneMs[task] = round(best.one);
    report.tenMs[task] = round(best.ten);
  }
  return report;
}
