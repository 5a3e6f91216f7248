/** The probe's answer: one sentence, the engine's numbers, and the quirks that shaped them. */
import { answerSentence, touchText } from '../../analysis/explain.ts';
import type { ProbeResult, Stage } from '../../analysis/probe.ts';
import { quirksOf } from '../../analysis/quirks.ts';
import { counted, vectorText } from '../../analysis/wording.ts';
import { baseName } from '../../formats/names.ts';
import { contentsText } from '../../games/contents.ts';
import { shortest } from '../../model/float32.ts';
import { button, type Child, type Fact, factList, fill, h } from '../dom.ts';
import { toggleExplanation } from '../input/commands.ts';
import { frameProbe } from '../scene/framing.ts';
import type { App } from '../state/app.ts';
import { stepList } from './step-list.ts';

const MOST_CONTACTS_LISTED = 12;

const mainFacts = ({ fraction, endpos, contacts }: ProbeResult): Fact[] =>
  contacts
    ? []
    : [
        ['fraction', shortest(fraction)],
        ['endpos', vectorText(endpos)],
      ];

function contactFacts({ game }: Stage, result: ProbeResult): Fact[] {
  const { hit, contacts } = result;
  if (contacts) {
    return contacts
      .slice(0, MOST_CONTACTS_LISTED)
      .map(({ contact }, i) => [
        `${i + 1}`,
        `polygon ${contact.polygon}, ${contact.type} at ${vectorText(contact.point)}, normal ${vectorText(contact.plane.subarray(0, 3))}`,
      ]);
  }
  if (!hit) return [];
  const { type, plane, point, contents, polygon, brush } = hit.contact;
  const line = hit.body.model.polygonLine[polygon] ?? hit.body.model.brushLine[brush];
  const geometry: Fact[] = [
    ['normal', vectorText(plane.subarray(0, 3))],
    ['dist', shortest(plane[3])],
    ['point', vectorText(point)],
    ['touch', touchText(result, hit)],
  ];
  return [
    ...(type === 'none' ? [] : geometry),
    ['type', type],
    ['contents', `${contents} (${contentsText(game, contents)})`],
    line > 0 && ['line', line],
  ];
}

function visitedFact({ steps }: ProbeResult): Fact {
  const count = (kind: string) => steps.filter((step) => step.kind === kind).length;
  return [
    'visited',
    ['node', 'polygon', 'brush']
      .filter((kind) => kind === 'node' || count(kind) > 0)
      .map((kind) => counted(count(kind), kind))
      .join(', '),
  ];
}

function sideBySide(...sides: [title: string, Stage, ProbeResult][]): Child {
  const column = ([title, stage, result]: (typeof sides)[number]) =>
    h(
      'div',
      {},
      h('p', { class: 'quiet' }, title),
      h('p', {}, answerSentence(stage, result)),
      factList(...mainFacts(result), ...contactFacts(stage, result).slice(0, 1)),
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
  const body = h('div', { class: 'body' });
  const card = h(
    'section',
    { class: 'panel card wide', 'aria-label': 'Probe' },
    h('header', {}, sentence, explain, frame, close),
    body,
    stepList(app),
  );
  app.watch(
    () => [app.result(), app.rivalResult(), app.view.step === null, !app.session.walk],
    () => {
      const [stage, result, rival, rivalResult] = [app.stage(), app.result(), app.rivalStage(), app.rivalResult()];
      card.hidden = !result || app.session.walk !== null;
      if (!stage || !result) return;
      const isExplaining = app.view.step !== null;
      sentence.textContent = answerSentence(stage, result);
      explain.setAttribute('aria-pressed', String(isExplaining));
      fill(
        body,
        rival && rivalResult
          ? sideBySide(
              [`Before: ${baseName(rival.level.path)}`, rival, rivalResult],
              [`Now: ${baseName(stage.level.path)}`, stage, result],
            )
          : factList(...mainFacts(result), ...(isExplaining ? [] : contactFacts(stage, result)), visitedFact(result)),
        ...quirksOf(stage, result).map((quirk) => h('p', { class: 'quirk' }, quirk)),
      );
    },
  );
  return card;
}
