/** A report's data: a level as it was loaded, with the sender's view, findings and sweep. */

import * as v from 'valibot';
import { InputError } from '../../formats/input-error.ts';
import { readReportData, writeReportData } from '../../formats/report-data.ts';
import { reportDataIn } from '../../formats/report-html.ts';
import { surveyOf } from '../../level/inside/inside.ts';
import { isCutOff, type Level, lineOf } from '../../level/level.ts';
import { resolveLevel } from '../../level/resolved-level.ts';
import { type Bounds, boundsAt, contains, overlaps } from '../../model/bounds.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { edgeTail, vertexAt } from '../../model/collision-model.ts';
import type { SweepResult } from '../explain/sweep-result.ts';
import type { Finding } from '../findings/finding.ts';
import { findingId, gravestFirst } from '../findings/finding.ts';
import { checkLevel, expectThat } from './check-level.ts';
import { cutLevel } from './cut.ts';
import { withoutFolders } from './private-paths.ts';
import { REPORT } from './schema.ts';
import { restoredLevel, storedLevel } from './stored-level.ts';

export interface Report {
  level: Level;
  /** The version that it is compared with. */
  baseline: Level | null;
  /** The fragment of a link, which names no file. */
  view: string;
  note: string;
  findings: Finding[];
  /** The sweep that the view asks for, with x, y, z and the way of each place. */
  sweep: (SweepResult & { places: Float32Array }) | null;
}

/** A finding is kept if all that it concerns is, since its words name all of that. */
function findingsWithin(findings: Finding[], level: Level, box: Bounds): Finding[] {
  const isIn = (point: Vec3) => contains(box, point);
  const isKept = ({ model, kind, index }: Finding['elements'][number]) =>
    model > 0
      ? !isCutOff(level.placements[model])
      : kind === 'polygon' || kind === 'brush'
        ? overlaps(boundsAt(level.models[0][`${kind}Bounds`], index), 0, box)
        : kind !== 'model' &&
          kind !== 'node' &&
          isIn(vertexAt(level.models[0], kind === 'edge' ? edgeTail(level.models[0], index) : index));
  return gravestFirst(findings)
    .map((found, _, all) => ({ ...found, id: findingId(all, found) }))
    .filter(
      ({ points, elements, wayIn }) =>
        points.length + elements.length > 0 && points.every(isIn) && elements.every(isKept) && (!wayIn || isIn(wayIn)),
    )
    .map(({ route, path, ...found }) => ({
      ...found,
      route: route?.every(({ start }) => isIn(start)) ? route : undefined,
      path: path?.some(isIn) ? path.filter(isIn) : undefined,
    }));
}

function cutReport(report: Report, box: Bounds): Report {
  const cut = (level: Level) => cutLevel(level, box, surveyOf(resolveLevel(level).level)?.inside.hidden ?? []);
  const { baseline, findings, sweep } = report;
  const level = cut(report.level);
  // An emptied polygon no longer says where it lay.
  const judged = { ...level, models: report.level.models };
  return {
    ...report,
    level,
    baseline: baseline && cut(baseline),
    findings: findingsWithin(findings, judged, box),
    sweep: sweep && {
      ...sweep,
      places: sweep.places.filter((_, i, all) => contains(box, all.subarray(i - (i % 4)))),
      findings: findingsWithin(sweep.findings, judged, box),
      gaps: [
        `The sender's sweep was of the whole level${sweep.gaps.length > 0 ? ', and incomplete' : ''}. Only what lies in the amber box is shown.`,
      ],
      chosenStarts: sweep.chosenStarts.filter((start) => contains(box, start)),
      frontier: [],
      harms: sweep.harms.filter((_, i, all) => [0, 3].every((end) => contains(box, all.subarray(i - (i % 7) + end)))),
    },
  };
}

/** The data for the one-file viewer. With `box`, only what touches that is kept. */
export function writeReport(whole: Report, box?: Bounds): Promise<string> {
  const { level, baseline, ...rest } = box ? cutReport(whole, box) : whole;
  const stored = v.parse(REPORT, { ...rest, level: storedLevel(level), baseline: baseline && storedLevel(baseline) });
  const mend = withoutFolders(whole.baseline ? [whole.level, whole.baseline] : [whole.level]);
  return writeReportData(stored, (text) => (text === rest.note ? text : mend(text)));
}

async function reportOf(data: string): Promise<Report> {
  const { success, output, issues } = v.safeParse(REPORT, await readReportData(data), { abortEarly: true });
  if (!success) {
    const [{ expected, message, received }] = issues;
    throw new RangeError(
      `expected ${expected ?? message} at ${v.getDotPath(issues[0]) ?? 'the top'} of the report's data, found ${received.slice(0, 40)}`,
    );
  }
  for (const stored of [output.level, output.baseline]) if (stored) checkLevel(stored);
  const level = restoredLevel(output.level);
  const elements = [...output.findings, ...(output.sweep?.findings ?? [])].flatMap((found) => found.elements);
  expectThat(
    elements.every((element) => lineOf(level, element) !== undefined),
    'findings about this level',
  );
  expectThat((output.sweep?.places.length ?? 0) % 4 === 0, 'four numbers for each place');
  return { ...output, level, baseline: output.baseline && restoredLevel(output.baseline) };
}

/** Takes the data out of a report's text. Throws an InputError if there is none, or if it is damaged. */
export async function readReport(file: string, html: string): Promise<Report> {
  const { data, line = 1 } = reportDataIn(html) ?? {};
  if (!data) {
    const found = data === '' ? 'the viewer with no level in it' : 'a web page. Open the raw .cm file that it shows';
    throw new InputError(file, line, `expected a collision model or a report, found ${found}`);
  }
  try {
    return await reportOf(data);
  } catch (error) {
    throw error instanceof RangeError ? new InputError(file, line, error.message) : error;
  }
}
