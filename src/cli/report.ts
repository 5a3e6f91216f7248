import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packPlaces, sweepResult } from '../analysis/explain/sweep-result.ts';
import { findingsOf } from '../analysis/findings/rules.ts';
import { withReportData } from '../formats/report-html.ts';
import { gameOf, isHull, type Level } from '../level/level.ts';
import { resolveLevel } from '../level/resolved-level.ts';
import { padded } from '../model/bounds.ts';
import { MAX_NOTE } from '../model/limits.ts';
import { readLink, writeLink } from '../ui/state/link.ts';
import { fitToLevel, sweepRequestOf, type ViewState, viewForReport, withOwnSwitches } from '../ui/state/view-state.ts';
import { CallError, limitOf, pointOf, print, printError, readArguments, SITE } from './io.ts';
import { LEVEL_FLAGS, type LevelFlags, openOne, warnIfIncomplete } from './open.ts';
import { refuseInputs, saveFile } from './save.ts';
import { SWEEP_FLAGS, Sweeper } from './sweeper.ts';

const USUAL_MARGIN = 512;

/** A link's settings count where no flag says otherwise, so that the report shows what the link did. */
const flagsWith = (flags: LevelFlags, view: ViewState): LevelFlags => ({
  game: view.game ?? undefined,
  skill: view.skill,
  multiplayer: view.isMultiplayer,
  'no-guess': !view.guesses,
  'no-proc': !view.usesProc,
  ...flags,
});

async function sweepFor(sweeper: Sweeper, level: Level, view: ViewState) {
  const sweep = await sweeper.sweep(level, sweepRequestOf(view));
  return { ...sweepResult(sweep), places: packPlaces(sweep.places) };
}

export async function report(args: string[]): Promise<number> {
  const text = { type: 'string' } as const;
  const { values, positionals } = readArguments(args, {
    ...LEVEL_FLAGS,
    ...SWEEP_FLAGS,
    ...{ view: text, note: text, against: text, near: text, within: text },
    output: { type: 'string', short: 'o' },
    reach: { type: 'boolean' },
    force: { type: 'boolean' },
  });
  const { output, note = '', view: link = '' } = values;
  if (!output) throw new CallError('cm-viewer: expected -o OUT.html for the report. See cm-viewer --help.');
  if (note.length > MAX_NOTE)
    throw new CallError(`cm-viewer: expected at most ${MAX_NOTE} characters for --note, found ${note.length}.`);
  if (link && !/^[^#]*#|^\w+=/.test(link))
    throw new CallError(`cm-viewer: expected a link, or its part from #, for --view, found "${link}".`);
  const centre = values.near === undefined ? undefined : pointOf('--near', values.near);
  const box =
    centre && padded([...centre, ...centre], values.within ? limitOf('--within', values.within, 65536) : USUAL_MARGIN);
  if (!centre && values.within) throw new CallError('cm-viewer: expected --near X,Y,Z with --within.');
  refuseInputs(output, positionals);

  async function dataOf(): Promise<string> {
    const sweeper = new Sweeper(values, values.reach);
    const { view: given, claim } = readLink(link.slice(link.indexOf('#') + 1));
    const flags = flagsWith(values, given);
    const level = await openOne(positionals, flags, { isWhole: true, likely: given.entry ?? given.files[0] });
    const ofBaseline = { ...flags, game: gameOf(level).id, entry: undefined };
    const baseline =
      values.against === undefined
        ? null
        : await openOne([values.against], ofBaseline, {
            isWhole: true,
            evidence: level,
            likely: level.gamePath ?? undefined,
          });
    refuseInputs(
      output as string,
      [level, baseline].flatMap((one) => one?.filesInUse.map(({ path }) => path) ?? []),
    );
    if (given.against.length > 0 && !baseline)
      printError('The link compares two versions. Name the other with --against FILE to keep that.');
    if (given.hash !== null && given.hash !== level.hash)
      printError(`${level.path} is not the version that the link was made with.`);
    const view = fitToLevel(withOwnSwitches(given, level), level);
    const resolved = resolveLevel(level, new Map(view.overrides));
    warnIfIncomplete(resolved);
    const findings = findingsOf(resolved);
    const isSwept = values.reach && !isHull(level);
    const shown = {
      ...view,
      ...(isSwept && { sweep: view.sweep ?? 'player' }),
      ...(!link && { tab: baseline ? 'changes' : 'findings' }),
    } as ViewState;
    const sweep = isSwept ? await sweepFor(sweeper, level, shown) : null;
    const { writeReport } = await import('../analysis/report/report.ts');
    return writeReport(
      { level, baseline, view: writeLink(viewForReport(shown, baseline), claim), note, findings, sweep },
      box,
    );
  }

  if (positionals.length === 0 && (link || note || values.reach || box || values.against))
    throw new CallError('cm-viewer: expected a FILE to report on, found none. See cm-viewer --help.');
  const html = withReportData(
    readFileSync(join(SITE, 'cm-viewer.html'), 'utf8'),
    positionals.length > 0 ? await dataOf() : '',
  );
  const bytes = new TextEncoder().encode(html);
  saveFile(output, bytes, Boolean(values.force));
  print(`Wrote ${output} (${(bytes.length / 1e6).toFixed(1)} MB). It opens by a double click.`);
  return 0;
}
