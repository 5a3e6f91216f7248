/** Runs the sweep in workers for as long as the view asks for one, and again whenever the level changes. */

import { createEndpoint, proxy, transfer } from 'comlink';
import type { SweepApi } from '../../../workers/sweep.ts';
import { WorkerClient } from '../../../workers/worker-client.ts';
import { messageOf } from '../../formats/input-error.ts';
import type { Level } from '../../level/level.ts';
import { serializeLevel } from '../../load/serialize.ts';
import { type Vec3, vec3At } from '../../model/collision-model.ts';
import { groupBy } from '../../model/group-by.ts';
import { plus } from '../../model/vector.ts';
import { CELL, cellOf } from '../../reach/jobs.ts';
import { MOST_JOBS_OUT } from '../../reach/schedule.ts';
import { asksTheSame } from '../export/answers.ts';
import type { App } from '../state/app.ts';
import type { SweepState } from '../state/session.ts';
import { memo } from '../state/signals.ts';
import { sweepRequestOf } from '../state/view-state.ts';

const BATCH_MS = 250;

const spawnSweeper = () => new Worker(new URL('../../../workers/sweep.ts', import.meta.url), { type: 'module' });

const pointsOf = (batches: Float32Array[]): Vec3[] =>
  batches.flatMap((batch) => Array.from({ length: batch.length / 4 }, (_, i) => vec3At(batch, 4 * i)));

/** Two sweeps need not stop at the same spots, so a place counts as new only if the other has none near it. */
function farFrom(points: Vec3[], others: Vec3[]): Vec3[] {
  const cells = groupBy(others, cellOf);
  const around = Array.from({ length: 27 }, (_, i) =>
    [i, i / 3, i / 9].map((digit) => CELL * ((Math.floor(digit) % 3) - 1)),
  );
  const isNear = (a: Vec3, b: Vec3) =>
    Math.hypot(a[0] - b[0], a[1] - b[1]) <= 1.5 * CELL && Math.abs(a[2] - b[2]) <= CELL;
  return points.filter(
    (point) =>
      !cells.has(cellOf(point)) &&
      !around.some((by) => cells.get(cellOf(plus(point, by)))?.some((other) => isNear(point, other))),
  );
}

export function keepSweepCurrent(app: App, onDone: () => void): void {
  // The worker stays for as long as its sweep is shown, to answer for routes.
  let current: WorkerClient<SweepApi> | undefined;
  let scouts: WorkerClient<SweepApi>[] = [];
  function dismissScouts(): void {
    for (const scout of scouts.splice(0)) scout.dispose();
  }
  /** The last whole sweep, to tell what a save has changed. */
  let last: { who: string; places: Float32Array[] } | undefined;
  const request = memo(() => JSON.stringify(app.view.sweep && sweepRequestOf(app.view)));
  app.when(
    () => [app.materials(), request()],
    async () => {
      const { level, view } = app;
      current?.dispose();
      current = undefined;
      dismissScouts();
      if (!app.session.sweep || last?.who !== view.sweep) last = undefined;
      if (!level || !view.sweep) {
        if (app.session.sweep)
          app.update({ sweep: null, ...(['reach', 'start'].includes(app.session.tool) && { tool: 'probe' }) });
        return;
      }
      const client = new WorkerClient<SweepApi>(spawnSweeper);
      current = client;
      const change = (patch: Partial<SweepState>) =>
        current === client && app.session.sweep && app.update({ sweep: { ...app.session.sweep, ...patch } });
      async function sweepLevel(onPlaces: (places: Float32Array) => void): Promise<void> {
        const count = Math.min(navigator.hardwareConcurrency || 1, MOST_JOBS_OUT) - 1;
        const own = Array.from({ length: count }, () => new WorkerClient<SweepApi>(spawnSweeper));
        scouts = own;
        client.start();
        const ports = await Promise.all(own.map((scout) => scout.run((api) => api[createEndpoint]())));
        await client.run((api) =>
          api.begin(proxy(serializeLevel(level as Level)), sweepRequestOf(view), transfer(ports, ports)),
        );
        for (let isDone = false; !isDone; ) {
          if (own.some(({ hasFailed }) => hasFailed)) throw new Error('A background worker stopped.');
          const batch = await client.run((api) => api.progress(BATCH_MS));
          onPlaces(batch.places);
          isDone = batch.isDone;
        }
        dismissScouts();
      }
      let isCancelled = false;
      function cancel(): void {
        isCancelled = true;
        change({ state: 'cancelled' });
        void client.run((api) => api.cancel()).catch(() => {});
      }
      const report = app.session.loaded?.report;
      const stored = report && asksTheSame(report.view, view, 'sweep') ? report.sweep : null;
      let swept: Promise<unknown> | undefined;
      async function wayTo(point: Vec3) {
        // A report has the places and not their routes, so the first question sweeps again.
        if (stored && !swept) change({ answer: 'Working out the route…' });
        swept ??= stored ? sweepLevel(() => {}) : undefined;
        await swept;
        return client.run((api) => api.wayTo(point));
      }
      app.update({
        tool: 'reach',
        sweep: {
          places: [],
          state: 'running',
          findings: null,
          remarks: null,
          change: null,
          answer: '',
          cancel,
          wayTo: (point) => wayTo(point).catch(() => null),
        },
      });
      if (stored) {
        const { places, findings, ...remarks } = stored;
        change({ state: 'done', places: [places], findings, remarks });
        return onDone();
      }
      try {
        let places: Float32Array[] = [];
        await sweepLevel((batch) => {
          places = [...places, batch];
          change({ places });
        });
        const { findings, ...remarks } = await client.run((api) => api.result());
        if (isCancelled) return void change({ findings, remarks });
        const [now, before] = last ? [pointsOf(places), pointsOf(last.places)] : [];
        change({
          state: 'done',
          findings,
          remarks,
          change: now && before ? { gained: farFrom(now, before), lost: farFrom(before, now) } : null,
        });
        last = { who: view.sweep, places };
        onDone();
      } catch (error) {
        if (current === client) app.update({ error: `The sweep stopped: ${messageOf(error)}` });
      }
    },
  );
}
