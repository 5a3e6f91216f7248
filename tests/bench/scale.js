/** How the costs grow from a file's world to ten copies of it in one model. */
import { compareLevels } from '../../src/analysis/compare/compare.ts';
import { findingsOf } from '../../src/analysis/findings/rules.ts';
import { resolveLevel } from '../../src/level/resolved-level.ts';
import { bytesOf, sourceOf } from '../support/files.js';
import { openLevel } from '../support/open.js';
import { tile } from '../support/tile.js';
import { toPlain, writeCm } from '../support/write-cm.js';
import { bestOfFive, round } from './measure.js';
import { load, makeQueries, ourTraces } from './workload.js';

async function prepare(world) {
  const bytes = bytesOf(writeCm({ crc: 1, models: [world] }));
  const open = async () => await openLevel([sourceOf('level.cm', bytes)]);
  const [level, twin] = [await open(), await open()];
  const resolved = resolveLevel(level);
  const [model] = load('level.cm', bytes).models;
  const traces = (kind) => ourTraces(model, kind, makeQueries(model, kind));
  return {
    fileBytes: bytes.length,
    arrayBytes: model.bounds.buffer.byteLength,
    tasks: {
      load: () => load('level.cm', bytes),
      findings: () => findingsOf(resolved),
      compare: () => compareLevels(level, twin),
      point: traces('point'),
      box: traces('box'),
    },
  };
}

export async function measureScale(name, bytes) {
  const file = load(name, bytes);
  const [world] = toPlain(file).models;
  const [one, ten] = [await prepare(tile(world, 1, 1)), await prepare(tile(world, 5, 2))];
  const report = { growth: { memory: round(ten.arrayBytes / one.arrayBytes) }, oneMs: {}, tenMs: {} };
  for (const task of Object.keys(one.tasks)) {
    const best = await bestOfFive({ one: one.tasks[task], ten: ten.tasks[task] });
    report.growth[task] = round(best.ten / best.one);
    report.oneMs[task] = round(best.one);
    report.tenMs[task] = round(best.ten);
  }
  const kept = file.models.reduce((sum, model) => sum + model.bounds.buffer.byteLength, 0);
  report.arraysOverFile = { original: round(kept / bytes.length), ten: round(ten.arrayBytes / ten.fileBytes) };
  return report;
}
