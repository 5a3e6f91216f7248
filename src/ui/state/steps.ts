import { type Finding, findingId, gravestFirst, needsAttention } from '../../analysis/findings/finding.ts';
import type { Level } from '../../level/level.ts';
import type { App } from './app.ts';

/** The step of the probe's explanation that is shown. */
export function currentStep(app: App) {
  const steps = app.view.step === null || app.isThroughEyes ? [] : (app.result()?.steps ?? []);
  return steps.at(Math.min(app.view.step ?? 0, steps.length - 1));
}

export const allFindings = ({ session }: App): Finding[] | null =>
  session.findings &&
  gravestFirst([...session.findings, ...(session.sweep?.findings ?? [])]).sort(
    (a, b) => Number(needsAttention(b)) - Number(needsAttention(a)),
  );

export function currentFinding(app: App): Finding | undefined {
  const findings = app.view.finding === null ? null : allFindings(app);
  return findings?.find((found) => findingId(findings, found) === app.view.finding);
}

/** Whether the baseline is the version that the last save replaced. It may have been loaded again since. */
export function isComparedWithPrevious({ session: { previous, baseline } }: App): boolean {
  const ownFiles = ({ filesInUse, path, map }: Level) =>
    filesInUse.filter((file) => [path, map?.path].includes(file.path)).map(({ digest }) => digest);
  return previous !== null && baseline !== null && `${ownFiles(previous.level)}` === `${ownFiles(baseline)}`;
}
