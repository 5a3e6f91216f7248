/** Notes, and hints on what the picture leaves out. */

import { absentEntities } from '../../analysis/explain/hits.ts';
import { counted } from '../../analysis/explain/wording.ts';
import type { Finding } from '../../analysis/findings/finding.ts';
import { baseName } from '../../formats/names.ts';
import { button, fill } from '../dom.ts';
import { filesAskedFor } from '../open/origin.ts';
import { summariseSaves } from '../open/save-summary.ts';
import type { SideLevels } from '../open/side-levels.ts';
import type { App } from '../state/app.ts';
import type { Hint } from '../state/session.ts';
import { currentFinding, isComparedWithPrevious } from '../state/steps.ts';
import { SHOW_BUILD, showFinding } from './finding-card.ts';
import { message, messageStack } from './messages.ts';
import { isolateModel } from './models-page.ts';

const firstSentence = ({ message }: Finding): string => message.split(/(?<=\.) /)[0];

function hintsFor(app: App, sideLevels: SideLevels, saveSummary: string): (Hint | false | '' | null | undefined)[] {
  const { view, level } = app;
  const { findings, previous, keptBase, bases, loaded } = app.session;
  if (app.isThroughEyes) return [];
  const absent = level ? absentEntities(level, app.game.masks.player).length : 0;
  const stale = findings?.find(({ rule }) => rule === 'stale-map');
  const leaks = view.fixture === null ? (findings?.filter(({ rule }) => rule === 'leak') ?? []) : [];
  const lit = currentFinding(app);
  const offersKept = keptBase && !loaded?.report && !bases.includes(keptBase.name);
  const grave = findings?.find(({ severity, rule }) => severity === 'error' || rule === 'moveable');
  return [
    app.session.following === 'stopped' && [
      'The cm-viewer command has stopped, so saves are no longer followed. Run it again.',
    ],
    level?.cut && ['This report keeps only the part of the level inside the amber box.'],
    view.soloModel !== null && [
      `Only ${level?.placements[view.soloModel].name} is shown and probed.`,
      'Show all',
      () => isolateModel(app, null),
    ],
    view.section.length > 0 && [
      'Only what is in the section box is shown.',
      'Show all',
      () => app.set({ section: [] }),
    ],
    view.soloMaterial !== null && [
      `Only ${view.soloMaterial} is shown.`,
      'Show all',
      () => app.set({ soloMaterial: null }),
    ],
    previous &&
      !isComparedWithPrevious(app) && [
        `${baseName(level?.path ?? '')} has changed. ${saveSummary}`.trim(),
        'Compare with the version before',
        () => sideLevels.compareWithPrevious(),
      ],
    stale &&
      !loaded?.report &&
      !level?.map?.foreign &&
      view.finding !== stale.rule && [firstSentence(stale), SHOW_BUILD, () => sideLevels.compareWithBuild()],
    grave &&
      (grave !== stale || level?.map?.foreign || loaded?.report) &&
      view.finding === null && [firstSentence(grave), 'Show', () => showFinding(app, grave)],
    leaks.length > 0 &&
      lit?.rule !== 'leak' && [
        leaks.length > 1 ? `The map has ${leaks.length} leaks.` : firstSentence(leaks[0]),
        'Show the leak',
        () => showFinding(app, leaks[0]),
      ],
    offersKept && [`The game's folder ${keptBase.name} was in use last time.`, 'Use it again', keptBase.add],
    absent > 0 && loaded?.report && [`Incomplete: the sender lacked ${counted(absent, 'prop')} that would block.`],
    !offersKept &&
      !loaded?.report &&
      absent > 0 &&
      view.tab !== 'files' && [
        `Incomplete: ${counted(absent, 'prop')} that would block ${absent === 1 ? 'is' : 'are'} not among the files.`,
        'Add game files',
        () => app.set({ tab: 'files' }),
      ],
    app.inside?.limit && [`The inside of this level was not found, as ${app.inside.limit}.`],
  ];
}

const shown = ([text, action, run]: Hint, close: () => void) => message({}, close, text, run && button(action, run));

/** One message shows at a time: a passing one, or else what a link waits for, a note, or the first hint. */
export function mountHints(app: App, sideLevels: SideLevels, parent: HTMLElement): void {
  const stack = parent.appendChild(messageStack('hints'));
  const [dismissed, saveSummary] = [app.own<string[]>([]), summariseSaves(app)];
  app.when(
    () => app.level,
    () => dismissed([]),
  );
  function currentMessage(): HTMLElement | undefined {
    const { flash, wanted, notes, sent } = app.session;
    if (flash) return shown(flash, () => app.update({ flash: null }));
    if (wanted) {
      const said = sent?.answers.map((answer) => ` The sender had: ${answer.text}.`).join('') ?? '';
      const text = `This link is a view of ${baseName(wanted.entry ?? wanted.files[0] ?? 'a level')}, which is too large to travel in it. Drop ${filesAskedFor(wanted)} here.${said}`;
      return message({}, () => app.update({ wanted: null }), text);
    }
    if (notes.length > 0) return message({}, () => app.update({ notes: [] }), notes.join('\n'));
    const hint = hintsFor(app, sideLevels, saveSummary()).find(
      (one): one is Hint => Array.isArray(one) && !dismissed().includes(one[0]),
    );
    return hint && shown(hint, () => dismissed([...dismissed(), hint[0]]));
  }
  app.watch(() => fill(stack, currentMessage()));
}
