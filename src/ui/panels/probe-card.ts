/** The probe's answer: one sentence, why it matters, where to mend it, and the engine's numbers. */

import { ListTree, Scan } from 'lucide';
import { answerSentence, touchText } from '../../analysis/explain/explain.ts';
import { hitMeaning, probeHeadline } from '../../analysis/explain/headline.ts';
import { elementOf, primitiveOfHit } from '../../analysis/explain/hits.ts';
import { type ProbeResult, staysInModelSpace } from '../../analysis/explain/probe.ts';
import { quirksOf } from '../../analysis/explain/quirks.ts';
import { counted, vectorText } from '../../analysis/explain/wording.ts';
import { baseName } from '../../formats/names.ts';
import { contentsText } from '../../games/contents.ts';
import { type Level, lineOf, type Placement } from '../../level/level.ts';
import { primitiveText } from '../../level/map-source/primitives.ts';
import type { ResolvedLevel } from '../../level/resolved-level.ts';
import { shortest } from '../../model/float32.ts';
import type { WorldHit } from '../../trace/world.ts';
import { button, type Child, type Fact, factList, fill, h, showFacts } from '../dom.ts';
import { toggleExplanation } from '../input/commands.ts';
import { frameProbe } from '../scene/framing.ts';
import type { App } from '../state/app.ts';
import { rounded } from '../state/link.ts';
import { memo } from '../state/signals.ts';
import { type Card, cardElement, cardHeader, copyButton, fold, whereBox } from './card.ts';
import { icon } from './icons.ts';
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
      factList(...mainFacts(result)),
    );
  return h('div', { class: 'sides' }, ...sides.map(column));
}

/** The brush in the .map, or with no .map the line of the collision file. */
function whereHit(app: App, level: Level, result: ProbeResult, hit: WorldHit<Placement>): Child {
  const element = level.map ? null : elementOf(hit);
  const { path, source } = level.modelOrigins[hit.body.modelIndex];
  const line = element && source !== 'mesh' ? lineOf(level, element) : 0;
  return whereBox(app, level, primitiveOfHit(level, hit, staysInModelSpace(result)), path, line);
}

export function probeCard(app: App): Card {
  const [heading, meaning, sentence, fraction] = [h('h2'), h('p', { class: 'quiet' }), h('p'), h('span')];
  const explain = button([icon(ListTree), 'Explain'], () => toggleExplanation(app), {
    title: 'List the nodes and polygons that the engine meets (X)',
  });
  const [facts, remarks] = [factList(), h('div', { class: 'body' })];
  const element = cardElement(
    'Probe',
    cardHeader('Probe', 'Clear the probe', () => app.set({ start: null, end: null }), 'quiet', copyButton()),
    heading,
    meaning,
    remarks,
    h(
      'div',
      { class: 'line-up' },
      explain,
      button([icon(Scan), 'Frame'], () => frameProbe(app)),
    ),
    stepList(app),
    fold('result', "The engine's result", fraction, sentence, facts),
  );
  const headline = memo(() => {
    const [resolved, result] = [app.resolved(), app.result()];
    return resolved && result ? (app.mover ? `${app.mover.name}: ` : '') + probeHeadline(resolved, result) : '';
  });
  app.watch(() => explain.setAttribute('aria-pressed', String(app.view.step !== null)));
  app.watch(() => {
    const [resolved, result] = [app.resolved(), app.result()];
    if (!resolved || !result) return;
    const [baseline, baselineResult] = [app.resolvedBaseline(), app.baselineResult()];
    // While a ring is dragged, only what is cheap follows it.
    const { isDragging } = app.session;
    const hit = isDragging ? null : (result.hit ?? result.contacts?.[0]);
    heading.textContent = headline();
    meaning.textContent = hit ? hitMeaning(resolved, hit) : '';
    sentence.textContent = answerSentence(resolved, result);
    fraction.textContent = result.contacts ? '' : `fraction ${shortest(result.fraction)}`;
    showFacts(facts, [
      ...mainFacts(result),
      ...(isDragging ? [] : [...contactFacts(resolved, result), visitedFact(result)]),
    ]);
    fill(
      remarks,
      baseline &&
        baselineResult &&
        sideBySide(
          [`Before: ${baseName(baseline.level.path)}`, baseline, baselineResult],
          [`Now: ${baseName(resolved.level.path)}`, resolved, result],
        ),
      ...(isDragging ? [] : quirksOf(resolved, result)).map((quirk) => h('p', { class: 'quirk' }, quirk)),
      hit && whereHit(app, resolved.level, result, hit),
    );
  });
  const subject = memo(() => !app.isThroughEyes && app.result() && app.move());
  return { name: 'Probe', subject, summary: () => ['Probe', headline()], element };
}
