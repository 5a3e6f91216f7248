/** Makes a report of what the page shows. */

import { proxy } from 'comlink';
import type { AnalyseApi } from '../../../workers/analyse.ts';
import { WorkerClient } from '../../../workers/worker-client.ts';
import { withReportData } from '../../formats/report-html.ts';
import { serializeLevel } from '../../load/serialize.ts';
import { type Bounds, boundsOf, padded } from '../../model/bounds.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { outlinesOf } from '../../render/highlight-layer.ts';
import { fetchViewer } from '../sources/one-file.ts';
import type { App } from '../state/app.ts';
import { writeLink } from '../state/link.ts';
import { currentFinding } from '../state/steps.ts';
import { viewForReport } from '../state/view-state.ts';
import { spawnAnalyst } from '../workers/analysis.ts';
import { ownClaim } from './answers.ts';

/** The points of the problem: the walk, the finding, where the probe stops and the selection. With none, the camera. */
function problemPoints(app: App): Vec3[] {
  const { placed, view, session } = app;
  const [result, finding] = [app.result(), currentFinding(app)];
  const selected = view.selection && !result && !session.clicked ? [view.selection] : [];
  const elements = [...(finding?.elements ?? []), ...selected].filter(
    ({ model, kind }) => model > 0 || kind !== 'model',
  );
  const points = [
    ...app.recording().frames.map(({ player }) => player.origin),
    ...(finding?.points ?? []),
    ...(result ? [result.endpos] : view.selection && session.clicked ? [session.clicked] : []),
    ...elements.flatMap((element) => (placed ? outlinesOf(placed.placements[element.model], element).flat() : [])),
  ];
  return points.length > 0 ? points : [view.camera?.eye ?? [0, 0, 0]];
}

export const boxAroundProblem = (app: App, margin: number): Bounds =>
  padded(boundsOf(problemPoints(app)), margin).map((x, k) => (k < 3 ? Math.floor(x) : Math.ceil(x)));

const worker = new WorkerClient<AnalyseApi>(spawnAnalyst, { idleMs: 3000 });

/** The whole .html file. With `box`, it keeps only what touches that. */
export async function makeReport(app: App, note: string, box: Bounds | undefined, signal: AbortSignal): Promise<Blob> {
  const { level, session } = app;
  const { baseline, findings, sweep } = session;
  if (!level || !findings) throw new Error('The level is still being checked.');
  const result = sweep?.findings && sweep.remarks && { ...sweep.remarks, findings: sweep.findings };
  const places = new Float32Array(await new Blob((result ? sweep.places : []) as BlobPart[]).arrayBuffer());
  const view = writeLink(viewForReport(app.view, baseline), ownClaim(app));
  const rest = { view, note, findings, sweep: result ? { ...result, places } : null };
  const [viewer, data] = await Promise.all([
    fetchViewer(),
    worker.run(
      (api) => api.report(proxy(serializeLevel(level)), baseline && proxy(serializeLevel(baseline)), rest, box),
      signal,
    ),
  ]);
  return new Blob([withReportData(viewer, data)], { type: 'text/html' });
}
