/** Work that follows the first picture, in workers: findings, brush solids and the comparison. */

import { proxy, type Remote } from 'comlink';
import type { AnalyseApi } from '../../../workers/analyse.ts';
import { Job, spawnAnalyst } from '../../../workers/worker-client.ts';
import { messageOf } from '../../formats/input-error.ts';
import type { Level } from '../../level/level.ts';
import { serializeLevel } from '../../load/serialize.ts';
import { afterNextFrame } from '../dom.ts';
import type { App } from '../state/app.ts';
import type { Session } from '../state/session.ts';

type Output = 'findings' | 'brushBuffers' | 'comparison' | 'exported';
type Task<K extends Output> = (api: Remote<AnalyseApi>) => Promise<Session[K]>;

const fed = (level: Level) => proxy(serializeLevel(level));

export function runBackgroundWork(app: App): void {
  function keepUpToDate<K extends Output>(
    output: K,
    inputs: () => unknown[],
    plan: () => Task<K> | undefined | null | false,
  ) {
    const job = new Job<AnalyseApi>(spawnAnalyst);
    let latest: unknown;
    app.watch(inputs, async () => {
      const task = plan();
      latest = task;
      job.cancel();
      if (app.session[output]) app.update({ [output]: null });
      if (!task) return;
      await afterNextFrame();
      if (latest !== task) return;
      try {
        const result = await job.run(task);
        if (result !== undefined && latest === task) app.update({ [output]: result });
      } catch (error) {
        app.update({ error: messageOf(error) });
      }
    });
  }

  keepUpToDate(
    'findings',
    () => [app.materials()],
    () => {
      const { level, view } = app;
      return level && ((api) => api.findings(fed(level), view.overrides));
    },
  );
  keepUpToDate(
    'exported',
    () => [app.session.exporting],
    () => {
      const [level, request] = [app.level, app.session.exporting];
      return level && request && ((api) => api.hull(fed(level), request).catch(messageOf));
    },
  );
  keepUpToDate(
    'brushBuffers',
    () => [app.level, app.shows('brushes')],
    () => {
      const { loaded } = app.session;
      return (
        loaded && app.shows('brushes') && ((api) => api.brushes(fed(loaded.level), loaded.buffers.firstView.shell))
      );
    },
  );
  keepUpToDate(
    'comparison',
    () => [app.level, app.session.baseline],
    () => {
      const [level, baseline] = [app.level, app.session.baseline];
      return level && baseline && ((api) => api.compare(fed(baseline), fed(level)));
    },
  );
}
