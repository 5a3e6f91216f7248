/** The status line, errors, progress, and hints on what the picture leaves out. */
import { counted } from '../../analysis/explain/wording.ts';
import { baseName } from '../../formats/names.ts';
import { mapVerdict } from '../../level/level.ts';
import { brushCount, polygonCount } from '../../model/collision-model.ts';
import type { Viewport } from '../../render/viewport.ts';
import { button, type Child, fill, h } from '../dom.ts';
import { DEFAULT_FIXTURE } from '../files/fixtures.ts';
import type { Opener } from '../files/opener.ts';
import type { App } from '../state/app.ts';
import { toggled } from '../state/view-state.ts';
import { compareWithPrevious } from './changes-page.ts';
import { showFinding } from './findings-page.ts';
import { isolateModel } from './models-page.ts';

/** Most loads are over before this, and a bar would only flash. */
const PROGRESS_AFTER_MS = 300;
const NO_WEBGL =
  'This browser has no WebGL 2, so the level cannot be drawn. Turn on hardware acceleration, or try another browser. The panels and a typed probe still work.';
const CONTEXT_LOST = 'The graphics driver dropped the picture. It returns as soon as the browser allows.';

function statusText(app: App): string {
  const { loaded, progress } = app.session;
  if (!loaded) return progress?.text ?? 'Nothing is open. Drop a .cm file anywhere.';
  const { level, milliseconds } = loaded;
  const own = level.models.slice(0, level.ownModels);
  const total = (count: typeof polygonCount) => own.reduce((sum, model) => sum + count(model), 0);
  return [
    baseName(level.path),
    `${app.game.title}${app.view.game ? '' : ' (guessed)'}`,
    counted(own.length, 'model'),
    counted(total(polygonCount), 'polygon'),
    counted(total(brushCount), 'brush'),
    level.map && `${baseName(level.map.path)}: ${mapVerdict(level)}`,
    `loaded in ${Math.round(milliseconds)} ms`,
  ]
    .filter(Boolean)
    .join(' · ');
}

type Hint = [text: string, action?: string, run?: () => void];

function hintsFor(app: App): (Hint | false | null | undefined)[] {
  const { view, level } = app;
  const { loaded, findings, previous, rival, walk } = app.session;
  if (walk) return [];
  const grave = findings?.find(({ severity, rule }) => severity === 'error' || rule === 'moveable');
  const hasShell = (loaded?.buffers.firstView.shell.length ?? 0) > 0 && view.soloModel === null;
  return [
    view.fixture === DEFAULT_FIXTURE &&
      !view.start && ['Drop your own .cm, .map or .pk4 anywhere. Click to probe, P to walk, ? for the keys.'],
    previous &&
      previous !== rival && [
        `${baseName(previous.path)} has changed.`,
        'Compare with the version before',
        () => compareWithPrevious(app),
      ],
    grave && view.finding !== grave.rule && [grave.message.split(/(?<=\.) /)[0], 'Show', () => showFinding(app, grave)],
    hasShell &&
      !app.shows('shell') && [
        'A shell that encloses the level is hidden.',
        'Show it',
        () => app.set({ layers: toggled(view.layers, 'shell') }),
      ],
    view.soloModel !== null && [
      `Only ${level?.placements[view.soloModel].name} is shown and probed.`,
      'Show all',
      () => isolateModel(app, null),
    ],
    view.soloMaterial !== null && [
      `Only ${view.soloMaterial} is shown.`,
      'Show all',
      () => app.set({ soloMaterial: null }),
    ],
  ];
}

export function mountMessages(
  app: App,
  opener: Opener,
  viewport: Viewport,
  parent: HTMLElement,
  status: HTMLElement,
): void {
  const message = (attributes: Record<string, string>, onClose: (() => void) | null, ...children: Child[]) =>
    h(
      'div',
      { ...attributes, class: `panel message ${attributes.class ?? ''}` },
      ...children,
      onClose && button('×', onClose, { class: 'close', 'aria-label': 'Dismiss' }),
    );

  const [progressText, bar] = [h('span'), h('progress', { 'aria-label': 'Progress' })];
  const progressBox = message(
    {},
    null,
    progressText,
    bar,
    button('Cancel', () => opener.cancel()),
  );
  let progressTimer: ReturnType<typeof setTimeout> | undefined;
  const showProgress = () => progressBox.removeAttribute('hidden');
  const stack = () => Object.assign(h('div', { 'aria-live': 'polite' }), { style: 'display: contents' });
  const [errors, notes] = [stack(), stack()];
  parent.append(...(viewport.canDraw ? [] : [message({ role: 'alert' }, null, NO_WEBGL)]), errors, progressBox, notes);

  viewport.onContextChange = (isLost) => app.update({ notes: toggled(app.session.notes, CONTEXT_LOST, isLost) });

  app.watch(
    () => [app.session.loaded, app.view.game, !app.session.loaded && app.session.progress],
    () => {
      status.textContent = statusText(app);
      document.title = app.level ? `${baseName(app.level.path)} · cm-viewer` : 'cm-viewer';
    },
  );
  app.watch(
    () => [app.session.progress],
    () => {
      const { progress } = app.session;
      if (progress) progressTimer ??= setTimeout(showProgress, PROGRESS_AFTER_MS);
      else {
        clearTimeout(progressTimer);
        progressTimer = undefined;
        progressBox.hidden = true;
      }
      progressText.textContent = progress?.text ?? '';
      if (typeof progress?.fraction === 'number') bar.value = progress.fraction;
      else bar.removeAttribute('value');
    },
  );
  app.watch(
    () => [app.session.error],
    () =>
      fill(
        errors,
        app.session.error && message({ role: 'alert' }, () => app.update({ error: null }), app.session.error),
      ),
  );

  let dismissed: string[] = [];
  app.watch(
    () => [app.level],
    () => {
      dismissed = [];
    },
  );
  const hints = () => hintsFor(app).filter((hint): hint is Hint => Array.isArray(hint) && !dismissed.includes(hint[0]));
  app.watch(
    () => {
      const { notes, wanted, loaded, findings, previous, rival, walk } = app.session;
      const { fixture, start, finding, layers, soloModel, soloMaterial } = app.view;
      return [
        notes,
        wanted,
        loaded,
        findings,
        previous,
        rival,
        !walk,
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
        ...hints().map(([text, action, run]) =>
          message({ class: 'hint' }, dismiss(text), text, run && button(action, run)),
        ),
      );
    },
  );
}
