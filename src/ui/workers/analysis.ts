/** Work that follows the first picture, in workers: the inside, the findings, brush solids and the comparison. */

import { proxy, type Remote } from 'comlink';
import type { AnalyseApi } from '../../../workers/analyse.ts';
import { WorkerClient } from '../../../workers/worker-client.ts';
import { messageOf } from '../../formats/input-error.ts';
import type { Level } from '../../level/level.ts';
import { serializeLevel } from '../../load/serialize.ts';
import { afterNextFrame } from '../dom.ts';
import { showInside } from '../open/showing.ts';
import { isServed } from '../sources/server.ts';
import type { App } from '../state/app.ts';
import type { Session } from '../state/session.ts';

type Output = 'findings' | 'brushBuffers' | 'comparison' | 'exported';
type Task<K extends Output> = (api: Remote<AnalyseApi>, signal: AbortSignal) => Promise<Session[K]>;

/** A worker stays this long after its task, in case a save or a click brings the next. */
const IDLE_MS = 3000;

export const spawnAnalyst = () =>
  new Worker(new URL('../../../workers/analyse.ts', import.meta.url), { type: 'module' });

const chunksOf = (level: Level) => proxy(serializeLevel(level));

export function runBackgroundWork(app: App): void {
  function keepUpToDate<K extends Output>(
    output: K,
    trigger: () => unknown,
    plan: () => Task<K> | undefined | null | false,
  ) {
    const client = new WorkerClient<AnalyseApi>(spawnAnalyst, { idleMs: IDLE_MS });
    let latest = new AbortController();
    app.when(trigger, async () => {
      latest.abort();
      latest = new AbortController();
      const [task, { signal }] = [plan(), latest];
      if (app.session[output]) app.update({ [output]: null });
      if (!task) return;
      // The worker keeps the last partition, which most saves can use again.
      client.idleMs = output === 'findings' && isServed ? Infinity : IDLE_MS;
      await afterNextFrame();
      try {
        const result = await client.run((api) => task(api, signal), signal);
        if (!signal.aborted) app.update({ [output]: result });
      } catch (error) {
        if (!signal.aborted) app.update({ error: messageOf(error) });
      }
    });
  }

  keepUpToDate('findings', app.materials, () => {
    const { level, view } = app;
    const report = app.session.loaded?.report;
    if (!level) return null;
    return async (api, signal) => {
      const survey = await api.inside(chunksOf(level), view.overrides);
      if (!signal.aborted && app.level === level) showInside(app, survey);
      // A part of a level would seem to leak, so it keeps the findings of the whole.
      return report && (level.cut || `${report.view.overrides}` === `${view.overrides}`)
        ? report.findings
        : api.findings();
    };
  });
  keepUpToDate(
    'exported',
    () => app.session.exporting,
    () => {
      const [level, request] = [app.level, app.session.exporting];
      return level && request && ((api) => api.hull(chunksOf(level), request).catch(messageOf));
    },
  );
  keepUpToDate(
    'brushBuffers',
    () => app.shows('brushes') && app.level,
    () => {
      const { level } = app;
      return level && app.shows('brushes') && ((api) => api.brushes(chunksOf(level)));
    },
  );
  keepUpToDate(
    'comparison',
    () => [app.level, app.session.baseline],
    () => {
      const [level, baseline] = [app.level, app.session.baseline];
      return level && baseline && ((api) => api.compare(chunksOf(baseline), chunksOf(level)));
    },
  );
}
