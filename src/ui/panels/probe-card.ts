/** The probe's answer: one sentence, the engine's numbers, and the quirks that shaped them. */

import { answerSentence, touchText } from '../../analysis/explain/explain.ts';
import { primitiveOfHit } from '../../analysis/explain/hits.ts';
import { type ProbeResult, staysInModelSpace } from '../../analysis/explain/probe.ts';
import { quirksOf } from '../../analysis/explain/quirks.ts';
import { counted, vectorText } from '../../analysis/explain/wording.ts';
import { baseName } from '../../formats/names.ts';
import { contentsText } from '../../games/contents.ts';
import type { Placement } from '../../level/level.ts';
import { primitiveText } from '../../level/map-source/primitives.ts';
import type { ResolvedLevel } from '../../level/resolved-level.ts';
import { shortest } from '../../model/float32.ts';
import type { WorldHit } from '../../trace/world.ts';
import { button, type Child, type Fact, factList, fill, h, showFacts } from '../dom.ts';
import { toggleExplanation } from '../input/commands.ts';
import { frameProbe } from '../scene/framing.ts';
import type { App } from '../state/app.ts';
import { rounded } from '../state/link.ts';
import { stepList } from './step-list.ts';

const mainFacts = ({ fraction, endpos, contacts, turn }: ProbeResult): Fact[] =>
  contacts
    ? []
    : [
        ['fraction', shortest(fraction)],
        ['endpos', vectorText(endpos)],
        turn && ['turned', `${rounded(fraction * turn.angle)}°`],
      ];

function contactFacts({ game, level }: ResolvedLevel, result: ProbeResult): Fact[] {
  const { hit, contacts } = result;
  const sourceOf = (touch: WorldHit<Placement>) => {
    const source = primitiveOfHit(level, touch, staysInModelSpace(result));
    return source ? primitiveText(source) : '';
  };
  if (contacts) {
    return contacts.map((touch, i) => {
      const { polygon, type, point, plane } = touch.contact;
      const parts = [
        `polygon ${polygon}`,
        `${type} at ${vectorText(point)}`,
        `normal ${vectorText(plane.slice(0, 3))}`,
        sourceOf(touch),
      ];
      return [`${i + 1}`, parts.filter(Boolean).join(', ')];
    });
  }
  if (!hit) return [];
  const { type, plane, point, contents, polygon, brush } = hit.contact;
  const line = hit.body.model.polygonLine[polygon] ?? hit.body.model.brushLine[brush];
  const geometry: Fact[] = [
    ['normal', vectorText(plane.slice(0, 3))],
    ['dist', shortest(plane[3])],
    ['point', vectorText(point)],
    ['touch', touchText(result, hit)],
  ];
  return [
    ...(type === 'none' ? [] : geometry),
    ['type', type],
    ['contents', `${contents} (${contentsText(game, contents)})`],
    line > 0 && ['line', line],
    sourceOf(hit) !== '' && ['from', sourceOf(hit)],
  ];
}

function visitedFact({ steps }: ProbeResult): Fact {
  const counts = { node: 0, polygon: 0, brush: 0 };
  for (const { kind } of steps) counts[kind]++;
  const met = Object.entries(counts).filter(([kind, count]) => kind === 'node' || count > 0);
  return ['visited', met.map(([kind, count]) => counted(count, kind)).join(', ')];
}

function sideBySide(...sides: [title: string, ResolvedLevel, ProbeResult][]): Child {
  const column = ([title, resolved, result]: (typeof sides)[number]) =>
    h(
      'div',
      {},
      h('p', { class: 'quiet' }, title),
      h('p', {}, answerSentence(resolved, result)),
      factList(...mainFacts(result), ...contactFacts(resolved, result).slice(0, 1)),
    );
  return h('div', { class: 'sides' }, ...sides.map(column));
}

export function probeCard(app: App): HTMLElement {
  const sentence = h('h2', { class: 'grow' });
  const explain = button('Explain', () => toggleExplanation(app), {
    title: 'List the nodes and polygons that the engine meets (X)',
  });
  const frame = button('Frame', () => frameProbe(app));
  const close = button('×', () => app.set({ start: null, end: null }), { 'aria-label': 'Clear the probe' });
  const [facts, remarks] = [factList(), h('div', { class: 'body' })];
  const card = h(
    'section',
    { class: 'panel card wide', 'aria-label': 'Probe' },
    h('header', {}, sentence, explain, frame, close),
    facts,
    remarks,
    stepList(app),
  );
  app.watch(
    () => [app.result(), app.baselineResult(), app.view.step === null, app.isThroughEyes, app.session.isDragging],
    () => {
      const [resolved, result, baseline, baselineResult] = [
        app.resolved(),
        app.result(),
        app.resolvedBaseline(),
        app.baselineResult(),
      ];
      card.hidden = !result || app.isThroughEyes;
      if (!resolved || !result) return;
      const isExplaining = app.view.step !== null;
      sentence.textContent = (app.mover ? `${app.mover.name}: ` : '') + answerSentence(resolved, result);
      explain.setAttribute('aria-pressed', String(isExplaining));
      const { isDragging } = app.session;
      const isCompared = baseline && baselineResult;
      const details = isDragging ? [] : [...(isExplaining ? [] : contactFacts(resolved, result)), visitedFact(result)];
      showFacts(facts, isCompared ? [] : [...mainFacts(result), ...details]);
      fill(
        remarks,
        isCompared &&
          sideBySide(
            [`Before: ${baseName(baseline.level.path)}`, baseline, baselineResult],
            [`Now: ${baseName(resolved.level.path)}`, resolved, result],
          ),
        ...(isDragging ? [] : quirksOf(resolved, result)).map((quirk) => h('p', { class: 'quirk' }, quirk)),
      );
    },
  );
  return card;
}
