/** The sweep's progress, its result, and its settings. */

import { counted } from '../../analysis/explain/wording.ts';
import { vec3At } from '../../model/collision-model.ts';
import { minus } from '../../model/vector.ts';
import { raised, START_LIFT } from '../../player/player-state.ts';
import { button, chooser, fill, h } from '../dom.ts';
import type { App } from '../state/app.ts';
import { tidy } from '../state/link.ts';
import { currentFinding } from '../state/steps.ts';
import { showFinding } from './findings-page.ts';

/** A link may name a finding that only the sweep can find. */
export function showAwaitedFinding(app: App): void {
  const found = currentFinding(app);
  if (found?.route && app.view.route.length === 0) showFinding(app, found);
}

/** At the marked point, or the probe's start, or else under the camera. */
function addStart(app: App): void {
  const { measure, start, camera, sweepStarts } = app.view;
  const clicked =
    measure.length > 0
      ? raised(vec3At(measure, 0), START_LIFT)
      : app.session.clicked && raised(app.session.clicked, START_LIFT);
  const feet = clicked ?? start ?? (camera && minus(camera.eye, [0, 0, app.player().eye]));
  if (feet) app.set({ sweepStarts: [...sweepStarts, tidy(feet)] });
}

export function sweepCard(app: App): HTMLElement {
  const [title, cancel] = [h('h2', { class: 'grow' }), button('Cancel', () => app.session.sweep?.cancel())];
  const [busy, body] = [h('progress', { 'aria-label': 'Sweeping' }), h('div', { class: 'body' })];
  const close = button('×', () => app.set({ sweep: null }), { 'aria-label': 'Close the sweep' });
  const card = h(
    'section',
    { class: 'panel card wide', 'aria-label': 'Sweep' },
    h('header', {}, title, busy, cancel, close),
    body,
  );
  app.watch(
    () => [app.session.sweep, app.isInside],
    () => {
      const { sweep } = app.session;
      card.hidden = !sweep || app.isInside;
      if (!sweep) return;
      const places = counted(
        sweep.places.reduce((sum, { length }) => sum + length / 4, 0),
        'place',
      );
      const count = (rule: string, noun: string) =>
        counted(sweep.findings?.filter((found) => found.rule === rule).length ?? 0, noun);
      const found = app.view.sweep === 'player' ? `, ${count('falls-out', 'hole')}, ${count('trap', 'trap')}` : '';
      title.textContent = {
        running: `Sweeping: ${places}`,
        cancelled: `Cancelled at ${places}. Nothing is judged.`,
        done: `Swept: ${places}${found}`,
      }[sweep.state];
      busy.hidden = cancel.hidden = sweep.state !== 'running';
    },
  );
  app.watch(
    () => [
      app.view.sweep,
      app.view.sweepStarts,
      app.view.shutDoors,
      app.session.sweep?.remarks,
      app.session.sweep?.answer,
      app.session.tool,
    ],
    () => {
      const {
        view,
        session: { sweep, tool },
      } = app;
      if (!sweep || !view.sweep) return;
      const { remarks, change, answer, findings } = sweep;
      const hasOwn = view.sweepStarts.length + view.shutDoors.length > 0;
      fill(
        body,
        answer && h('p', { class: 'verdict' }, answer),
        change &&
          h(
            'p',
            {},
            `Since the sweep before: ${counted(change.gained.length, 'place')} gained, ${change.lost.length} lost.`,
          ),
        Boolean(remarks?.gaps.length) && h('p', { class: 'quirk' }, `Incomplete. ${remarks?.gaps.join(' ')}`),
        h(
          'div',
          { class: 'line-up' },
          chooser('Whose sweep', ['player', 'monster'] as const, view.sweep, (who) => app.set({ sweep: who })),
          button(`Can the ${view.sweep} get here?`, () => app.update({ tool: tool === 'reach' ? 'probe' : 'reach' }), {
            'aria-pressed': tool === 'reach',
            'data-key': 'ask',
            title: 'Click a floor',
          }),
          Boolean(findings?.length) && button('Findings', () => app.set({ tab: 'findings' })),
          button('Add a start', () => addStart(app), {
            title: 'Where you last clicked with Shift, or else at the camera',
          }),
          hasOwn &&
            button(
              `Reset ${counted(view.sweepStarts.length, 'start')}, ${counted(view.shutDoors.length, 'shut door')}`,
              () => app.set({ sweepStarts: [], shutDoors: [] }),
            ),
        ),
        remarks &&
          h(
            'details',
            {},
            h('summary', {}, 'What is assumed'),
            h('p', { class: 'quiet' }, `${remarks.assumed} To keep a door shut, select it.`),
          ),
      );
    },
  );
  return card;
}
