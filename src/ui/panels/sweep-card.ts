/** The sweep's progress, its result, and its settings. */

import type { Frontier } from '../../analysis/explain/sweep-coverage.ts';
import { frontierText } from '../../analysis/explain/sweep-gaps.ts';
import { counted } from '../../analysis/explain/wording.ts';
import { raised } from '../../player/player-state.ts';
import { button, chooser, fill, h } from '../dom.ts';
import { framePoints } from '../scene/framing.ts';
import type { App } from '../state/app.ts';
import { memo } from '../state/signals.ts';
import { currentFinding } from '../state/steps.ts';
import { toggled } from '../state/view-state.ts';
import { cardElement, cardHeader, fold } from './card.ts';
import { showFinding } from './finding-card.ts';

/** A link may name a finding that only the sweep can find. */
export function showAwaitedFinding(app: App): void {
  const found = currentFinding(app);
  if (found?.route && app.view.route.length === 0) showFinding(app, found);
}

function frontierRow(app: App, part: Frontier): HTMLElement {
  const { at, nearest, start } = part;
  return h(
    'div',
    {},
    h('p', { class: 'quiet' }, frontierText(part)),
    h(
      'div',
      { class: 'line-up' },
      button('Show', () => framePoints(app, [at, nearest, raised(at, app.player().standing)])),
      start && button('Sweep from there', () => app.set({ sweepStarts: [...app.view.sweepStarts, start] })),
    ),
  );
}

export function sweepCard(app: App): HTMLElement {
  const [title, cancel] = [h('p'), button('Cancel', () => app.session.sweep?.cancel())];
  const [busy, body] = [h('progress', { 'aria-label': 'Sweeping' }), h('div', { class: 'body' })];
  const card = cardElement(
    'Sweep',
    cardHeader('Sweep', 'Close the sweep', () => app.set({ sweep: null }), 'quiet', busy, cancel),
    title,
    body,
  );
  // The buttons must not be made anew with each batch of places, or a click on one would be lost.
  const [remarks, change, answer] = [
    memo(() => app.session.sweep?.remarks),
    memo(() => app.session.sweep?.change),
    memo(() => app.session.sweep?.answer),
  ];
  app.watch(() => {
    const { sweep } = app.session;
    card.hidden = !sweep || app.isThroughEyes;
    if (!sweep) return;
    const places = counted(
      sweep.places.reduce((sum, { length }) => sum + length / 4, 0),
      'place',
    );
    const count = (rule: string, noun: string) =>
      counted(sweep.findings?.filter((found) => found.rule === rule).length ?? 0, noun);
    const behind = sweep.findings?.some(({ rule }) => rule === 'off-stage')
      ? `, ${count('off-stage', 'way')} behind the set`
      : '';
    const found =
      app.view.sweep === 'player' ? `, ${count('falls-out', 'hole')}, ${count('trap', 'trap')}${behind}` : '';
    const seen = sweep.remarks?.seen;
    title.textContent = {
      running: `Sweeping: ${places}`,
      cancelled: `Cancelled at ${places}. Traps are not judged.`,
      done: sweep.places.every(({ length }) => length === 0)
        ? 'Nothing was swept'
        : seen
          ? `The sweep ${seen}. In what it saw: ${places}${found}`
          : `Swept: ${places}${found}`,
    }[sweep.state];
    busy.hidden = cancel.hidden = sweep.state !== 'running';
  });
  app.watch(() => {
    const [{ view }, { tool }] = [app, app.session];
    if (!view.sweep) return;
    const frontier = remarks()?.frontier ?? [];
    const hasOwn = view.sweepStarts.length + view.shutDoors.length > 0;
    fill(
      body,
      tool === 'start' && h('p', { class: 'verdict' }, 'Click a floor to start from.'),
      tool === 'reach' &&
        h(
          'p',
          { class: answer() ? 'verdict' : 'quiet' },
          answer() || `Click any floor to see whether the ${view.sweep} can get there.`,
        ),
      change() &&
        h(
          'p',
          {},
          `Since the sweep before: ${counted(change()?.gained.length ?? 0, 'place')} gained, ${change()?.lost.length} lost.`,
        ),
      Boolean(remarks()?.gaps.length) && h('p', { class: 'quirk' }, `Incomplete. ${remarks()?.gaps.join(' ')}`),
      h(
        'div',
        { class: 'line-up' },
        chooser('Whose sweep', ['player', 'monster'] as const, view.sweep, (who) => app.set({ sweep: who })),
        button('Add a start', () => app.update({ tool: tool === 'start' ? 'reach' : 'start' }), {
          'aria-pressed': tool === 'start',
          'data-key': 'start',
          title: 'Then click a floor',
        }),
        Boolean(remarks()?.harms.length) &&
          button('Falls that hurt', () => app.set({ layers: toggled(view.layers, 'falls') }), {
            'aria-pressed': app.shows('falls'),
            'data-key': 'falls',
          }),
        hasOwn &&
          button(
            `Reset ${counted(view.sweepStarts.length, 'start')}, ${counted(view.shutDoors.length, 'shut door')}`,
            () => app.set({ sweepStarts: [], shutDoors: [] }),
          ),
      ),
      frontier.length > 0 &&
        fold(
          'frontier',
          'Where it did not get',
          `${frontier.length}`,
          ...frontier.map((part) => frontierRow(app, part)),
        ),
      remarks() &&
        fold(
          'assumed',
          'What is assumed',
          '',
          h('p', { class: 'quiet' }, `${remarks()?.assumed} To keep a door shut, select it.`),
        ),
    );
  });
  return card;
}
