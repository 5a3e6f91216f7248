/** The cards of walk mode and of the measure tool. */

import { vectorText } from '../../analysis/explain/wording.ts';
import { vec3At } from '../../model/collision-model.ts';
import { DEGREE, minus, norm } from '../../model/vector.ts';
import { cardHeader, factList, fill, h } from '../dom.ts';
import type { Walker } from '../input/walk.ts';
import type { App } from '../state/app.ts';
import { rounded } from '../state/link.ts';
import { exactnessNote } from './recorder-card.ts';

export function walkCard(app: App, walk: Walker, overlay: HTMLElement): HTMLElement {
  const body = h('div', { class: 'body' });
  const keys = h(
    'p',
    { class: 'quiet' },
    'WASD moves · Shift runs · Space jumps · C crouches · N noclip · K copies setviewpos · Esc leaves',
  );
  const card = h(
    'section',
    { class: 'panel card wide', 'aria-label': 'Walk' },
    cardHeader('Walking', () => walk.leave()),
    body,
    keys,
  );
  const crosshair = overlay.appendChild(h('div', { class: 'crosshair' }));
  app.watch(
    () => [app.isInside],
    () => document.body.classList.toggle('inside', app.isInside),
  );
  app.watch(
    () => [app.session.walk],
    () => {
      const report = app.session.walk;
      card.hidden = crosshair.hidden = !report;
      if (!report) return;
      fill(
        body,
        factList(['feet', vectorText(report.position.map(rounded))], ['speed', report.speed], ['state', report.stance]),
        h('p', {}, `Underfoot: ${report.underfoot || 'nothing'}.`),
        ...[report.stop, report.landing].map((text) => text && h('p', { class: 'quirk' }, text)),
        exactnessNote(app) && h('p', { class: 'quiet' }, exactnessNote(app)),
      );
    },
  );
  return card;
}

export function measureCard(app: App): HTMLElement {
  const card = h('section', { class: 'panel card', 'aria-label': 'Measure' });
  app.watch(
    () => [app.view.measure, app.session.tool],
    () => {
      const { measure } = app.view;
      const isMeasuring = app.session.tool === 'measure';
      card.hidden = measure.length === 0 && !isMeasuring;
      const close = () => {
        app.set({ measure: [] });
        if (isMeasuring) app.update({ tool: 'probe' });
      };
      const [from, to] = [0, 3].map((at) => vec3At(measure, at));
      if (measure.length < 6) {
        const prompt = `Click the ${measure.length === 0 ? 'first' : 'second'} point. Corners snap.`;
        fill(
          card,
          cardHeader(isMeasuring ? prompt : 'Marked point', close),
          factList(measure.length > 0 && ['at', vectorText(from)]),
        );
        return;
      }
      const span = minus(to, from);
      const level = Math.hypot(span[0], span[1]);
      fill(
        card,
        cardHeader(`${rounded(norm(span))} units`, close),
        factList(
          ['from', vectorText(from)],
          ['to', vectorText(to)],
          ['difference', vectorText(span.map(rounded))],
          ['level', rounded(level)],
          ['slope', `${(Math.atan2(span[2], level) / DEGREE).toFixed(1)}°`],
        ),
      );
    },
  );
  return card;
}
