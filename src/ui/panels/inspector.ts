/** The one inspector. The card of whatever the user did last leads, and any others are folded under it. */

import { fill, h } from '../dom.ts';
import { copyAnswer } from '../export/forum.ts';
import type { App } from '../state/app.ts';
import { type Card, fold, isFoldOpen } from './card.ts';

/** Where one action changes several subjects, the earliest card leads. `empty` shows while no card has a subject. */
export function mountInspector(app: App, cards: Card[], empty: HTMLElement, parent: HTMLElement): void {
  const folds = cards.map(({ name, element }) => fold(name, '', '', element));
  parent.append(...folds, empty);
  parent.addEventListener('click', ({ target }) => {
    const card = (target as Element).closest('[data-copies]')?.closest<HTMLElement>('.card');
    if (card) copyAnswer(app, card);
  });
  let subjects: unknown[] = [];
  let latest: number[] = [];
  let { level } = app;
  app.watch(() => {
    const before = subjects;
    subjects = cards.map(({ subject }) => subject());
    // Another version of the level makes its subjects anew, and the user has done nothing.
    const isReloaded = level !== app.level;
    level = app.level;
    const changed = [...cards.keys()].filter((i) => subjects[i] !== before[i] && !(isReloaded && before[i]));
    const lead = latest[0];
    latest = [...new Set([...changed, ...latest])].filter((i) => subjects[i]);
    empty.hidden = latest.length > 0;
    for (const [i, details] of folds.entries()) {
      details.hidden = !subjects[i];
      if (latest[0] === lead) continue;
      details.classList.toggle('lead', i === latest[0]);
      details.open = i === latest[0] || isFoldOpen(cards[i].name);
    }
    if (latest[0] !== lead) parent.scrollTop = 0;
  });
  for (const [i, { subject, summary }] of cards.entries())
    app.watch(() => {
      const [title, aside] = subject() ? summary() : [];
      fill(folds[i].firstElementChild as HTMLElement, h('span', {}, title), h('span', { class: 'quiet' }, aside));
    });
}
