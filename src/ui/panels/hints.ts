/** Notes, and hints on what the picture leaves out. */

import { absentEntities } from '../../analysis/explain/hits.ts';
import { counted } from '../../analysis/explain/wording.ts';
import { baseName } from '../../formats/names.ts';
import { button, fill, h } from '../dom.ts';
import type { LevelController } from '../open/controller.ts';
import type { SideLevels } from '../open/side-levels.ts';
import { DEFAULT_FIXTURE } from '../sources/fixtures.ts';
import type { App } from '../state/app.ts';
import { currentFinding, isComparedWithPrevious } from '../state/steps.ts';
import { toggled } from '../state/view-state.ts';
import { SHOW_BUILD, showFinding } from './findings-page.ts';
import { message, messageStack } from './messages.ts';
import { isolateModel } from './models-page.ts';
import { TOURS } from './tours.ts';

const WELCOME = 'Drop your own .cm, .map or .pk4 anywhere. Click to probe, P to walk, ? for the keys.';

type Hint = [text: string, action?: string, run?: () => void];

function hintsFor(app: App, sideLevels: SideLevels): (Hint | false | '' | null | undefined)[] {
  const { view, level } = app;
  const { findings, previous, keptBase, bases } = app.session;
  if (app.isThroughEyes) return [];
  const absent = level ? absentEntities(level, app.game.masks.player).length : 0;
  const stale = findings?.find(({ rule }) => rule === 'stale-map');
  const leaks = view.fixture === null ? (findings?.filter(({ rule }) => rule === 'leak') ?? []) : [];
  const lit = currentFinding(app);
  const offersKept = keptBase && !bases.includes(keptBase.name);
  const grave = findings?.find(({ severity, rule }) => severity === 'error' || rule === 'moveable');
  const hasShell = app.inside?.hidden.includes(1) && view.soloModel === null && view.fixture === null;
  return [
    previous &&
      !isComparedWithPrevious(app) && [
        `${baseName(level?.path ?? '')} has changed.`,
        'Compare with the version before',
        () => sideLevels.compareWithPrevious(),
      ],
    lit && view.tab !== 'findings' && [lit.message, 'More', () => app.set({ tab: 'findings' })],
    offersKept && [`The game's folder ${keptBase.name} was in use last time.`, 'Use it again', keptBase.add],
    !offersKept &&
      absent > 0 &&
      view.tab !== 'files' && [
        `Incomplete: ${counted(absent, 'prop')} that would block ${absent === 1 ? 'is' : 'are'} not among the files.`,
        'Add game files',
        () => app.set({ tab: 'files' }),
      ],
    stale &&
      !level?.map?.foreign &&
      view.finding !== stale.rule && [
        stale.message.split(/(?<=\.) /)[0],
        SHOW_BUILD,
        () => sideLevels.compareWithBuild(),
      ],
    grave &&
      (grave !== stale || level?.map?.foreign) &&
      view.finding !== grave.rule && [grave.message.split(/(?<=\.) /)[0], 'Show', () => showFinding(app, grave)],
    leaks.length > 0 &&
      lit?.rule !== 'leak' && [
        leaks.length > 1 ? `The map has ${leaks.length} leaks.` : leaks[0].message.split(/(?<=\.) /)[0],
        'Show the leak',
        () => showFinding(app, leaks[0]),
      ],
    app.inside?.limit && [`The inside of this level was not found, as ${app.inside.limit}.`],
    hasShell &&
      !app.shows('shell') && [
        'Roofs, the sky and outer faces are hidden. They still collide.',
        'Show them',
        () => app.set({ layers: toggled(view.layers, 'shell') }),
      ],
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
  ];
}

export function mountHints(app: App, controller: LevelController, sideLevels: SideLevels, parent: HTMLElement): void {
  const notes = parent.appendChild(messageStack('hints'));
  let dismissed: string[] = [];
  app.watch(
    () => [app.level],
    () => {
      dismissed = [];
    },
  );
  const isWelcome = () =>
    app.view.fixture === DEFAULT_FIXTURE &&
    !app.view.start &&
    !app.view.sweep &&
    app.view.route.length === 0 &&
    !app.isThroughEyes &&
    !dismissed.includes(WELCOME);
  const hints = () =>
    hintsFor(app, sideLevels).filter((hint): hint is Hint => Array.isArray(hint) && !dismissed.includes(hint[0]));
  app.watch(
    () => {
      const { notes, wanted, loaded, findings, previous, baseline, bases } = app.session;
      const { fixture, start, finding, layers, soloModel, soloMaterial, tab, route, section, sweep } = app.view;
      return [
        notes,
        wanted,
        loaded,
        findings,
        previous,
        baseline,
        app.isThroughEyes,
        bases,
        tab,
        route,
        section.length,
        sweep,
        app.session.sweep?.findings,
        app.inside,
        fixture,
        !start,
        finding,
        layers,
        soloModel,
        soloMaterial,
      ];
    },
    () => {
      const { wanted } = app.session;
      const dismiss = (text: string) => () => {
        dismissed.push(text);
        app.update({ notes: toggled(app.session.notes, text, false) });
      };
      fill(
        notes,
        wanted &&
          message(
            {},
            () => app.update({ wanted: null }),
            `This link is a view of ${wanted.files.join(', ') || 'a file'} (hash ${wanted.hash ?? 'unknown'}), too large to travel in it. Drop it here to restore the view.`,
          ),
        ...app.session.notes.map((text) => message({}, dismiss(text), text)),
        isWelcome() &&
          message(
            { class: 'hint welcome' },
            dismiss(WELCOME),
            h(
              'div',
              { class: 'line-up' },
              h('p', {}, WELCOME),
              ...TOURS.map(({ title, link }) => button(title, () => controller.openLink(link))),
            ),
          ),
        ...hints().map(([text, action, run]) =>
          message({ class: 'hint' }, dismiss(text), text, run && button(action, run)),
        ),
      );
    },
  );
}
