/** The cards of walk mode, of the measure tool and of a point file. */

import { counted, vectorText } from '../../analysis/explain/wording.ts';
import { type Vec3, vec3At } from '../../model/collision-model.ts';
import { DEGREE, minus, norm } from '../../model/vector.ts';
import { button, cardHeader, factList, fill, h } from '../dom.ts';
import type { Walker } from '../input/walk.ts';
import { frameLine, framePoints } from '../scene/framing.ts';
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
    () => [app.isThroughEyes],
    () => document.body.classList.toggle('inside', app.isThroughEyes),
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
        report.remark && h('p', { class: 'quiet' }, report.remark),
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

export function lineCard(app: App): HTMLElement {
  const card = h('section', { class: 'panel card', 'aria-label': 'Point file' });
  app.watch(
    () => [app.session.line],
    () => {
      const { line } = app.session;
      card.hidden = !line;
      if (!line) return;
      const { name, points } = line;
      const frameAt = (index: number) => () => framePoints(app, [points.at(index) as Vec3]);
      fill(
        card,
        cardHeader(`${name}: ${counted(points.length, 'point')}`, () => app.update({ line: null })),
        h(
          'div',
          { class: 'line-up' },
          button('Its start', frameAt(0)),
          button('Its end', frameAt(-1)),
          button('All of it', () => frameLine(app, points)),
        ),
      );
    },
  );
  return card;
}
