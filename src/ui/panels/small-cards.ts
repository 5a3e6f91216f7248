/** The cards of walk mode, of the measure tool and of a point file. */

import { counted, vectorText } from '../../analysis/explain/wording.ts';
import { type Vec3, vec3At } from '../../model/collision-model.ts';
import { DEGREE, minus, norm } from '../../model/vector.ts';
import { button, factList, fill, h } from '../dom.ts';
import type { Walker } from '../input/walk.ts';
import { frameLine, framePoints } from '../scene/framing.ts';
import type { App } from '../state/app.ts';
import { rounded } from '../state/link.ts';
import { type Card, cardElement, cardHeader, simpleCard } from './card.ts';
import { exactnessNote } from './recorder-card.ts';

const KEYS = 'W A S D move, Shift runs, Space jumps, C crouches, N is noclip, and Esc stops.';

export function walkCard(app: App, walk: Walker): Card {
  const body = h('div', { class: 'body' });
  app.watch(() => {
    const report = app.session.walk;
    if (!report) return;
    fill(
      body,
      factList(['feet', vectorText(report.position.map(rounded))], ['speed', report.speed], ['state', report.stance]),
      h('p', {}, `Underfoot: ${report.underfoot || 'nothing'}.`),
      ...[report.stop, report.landing].map((text) => text && h('p', { class: 'quirk' }, text)),
      ...[report.remark, exactnessNote(app), KEYS].map((text) => h('p', { class: 'quiet' }, text)),
    );
  });
  const element = cardElement(
    'Walk',
    cardHeader('Walking', 'Stop walking', () => walk.leave()),
    body,
  );
  return { name: 'Walk', subject: app.isWalking, summary: () => ['Walking'], element };
}

export function measureCard(app: App): Card {
  const subject = () => app.view.measure.length > 0 && app.view.measure;
  const ends = () => [0, 3].filter((at) => at < app.view.measure.length).map((at) => vec3At(app.view.measure, at));
  const title = ([from, to] = ends()) => (to ? `${rounded(norm(minus(to, from)))} units` : 'One point');
  return simpleCard(app, { name: 'Measure', subject, summary: () => ['Measure', title()] }, () => {
    const [from, to] = ends();
    const span = to && minus(to, from);
    return [
      cardHeader('Measure', 'Clear the measure', () => app.set({ measure: [] })),
      h('h2', {}, title()),
      !to && app.session.tool === 'measure' && h('p', { class: 'quiet' }, 'Click a second point.'),
      factList(
        [to ? 'from' : 'at', vectorText(from)],
        to && ['to', vectorText(to)],
        span && ['difference', vectorText(span.map(rounded))],
        span && ['level', rounded(Math.hypot(span[0], span[1]))],
        span && ['slope', `${(Math.atan2(span[2], Math.hypot(span[0], span[1])) / DEGREE).toFixed(1)}°`],
      ),
    ];
  });
}

export function lineCard(app: App): Card {
  const subject = () => app.session.line;
  return simpleCard(app, { name: 'Point file', subject, summary: () => ['Point file', subject()?.name] }, () => {
    const { name = '', points = [] } = subject() ?? {};
    const frameAt = (index: number) => () => framePoints(app, [points.at(index) as Vec3]);
    return [
      cardHeader('Point file', 'Close the point file', () => app.update({ line: null })),
      h('h2', {}, `${name}: ${counted(points.length, 'point')}`),
      h(
        'div',
        { class: 'line-up' },
        button('Its start', frameAt(0)),
        button('Its end', frameAt(-1)),
        button('All of it', () => frameLine(app, points)),
      ),
    ];
  });
}
