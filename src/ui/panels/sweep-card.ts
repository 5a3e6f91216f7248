/** The sweep's progress, its result, and its settings. */

import { counted } from '../../analysis/explain/wording.ts';
import { button, chooser, fill, h } from '../dom.ts';
import type { App } from '../state/app.ts';
import { currentFinding } from '../state/steps.ts';
import { showFinding } from './findings-page.ts';

/** A link may name a finding that only the sweep can find. */
export function showAwaitedFinding(app: App): void {
  const found = currentFinding(app);
  if (found?.route && app.view.route.length === 0) showFinding(app, found);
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
    () => [app.session.sweep, app.isThroughEyes],
    () => {
      const { sweep } = app.session;
      card.hidden = !sweep || app.isThroughEyes;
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
        done: sweep.places.length === 0 ? 'Nothing was swept' : `Swept: ${places}${found}`,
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
        tool === 'start' && h('p', { class: 'verdict' }, 'Click a floor to start from.'),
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
          button('Add a start', () => app.update({ tool: tool === 'start' ? 'reach' : 'start' }), {
            'aria-pressed': tool === 'start',
            'data-key': 'start',
            title: 'Then click a floor',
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
