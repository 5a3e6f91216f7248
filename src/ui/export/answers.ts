/** The answers that a link carries in short, and how they compare with the sender's. */
import { probeHeadline } from '../../analysis/explain/headline.ts';
import { stopOf } from '../../analysis/explain/stops.ts';
import { counted, placeText } from '../../analysis/explain/wording.ts';
import { Digest } from '../../model/digest.ts';
import type { App } from '../state/app.ts';
import { ANSWER_KINDS, type Answer, type AnswerKind, type Claim, writeFields } from '../state/link.ts';
import { currentFinding } from '../state/steps.ts';
import type { ViewState } from '../state/view-state.ts';

type Field = Parameters<typeof writeFields>[1][number];

const OF_LEVEL: Field[] = ['overrides', 'offModels', 'onModels', 'movedModels', 'soloModel'];

/** The fields of the view that ask for each kind of answer. */
const QUESTIONS: Record<AnswerKind, Field[]> = {
  probe: ['start', 'end', 'query', 'shape', 'box', 'sides', 'angles', 'mask', 'mover', 'pivot', 'turnAxis', 'degrees'],
  walk: ['route'],
  finding: ['finding'],
  sweep: ['sweep', 'sweepStarts', 'shutDoors'],
};

export function asksTheSame(a: ViewState, b: ViewState, kind?: AnswerKind): boolean {
  const fields = [...OF_LEVEL, ...(kind ? QUESTIONS[kind] : [])];
  return writeFields(a, fields) === writeFields(b, fields);
}

/** How the recorded walk ends, as in "stopped by gate". */
export function walkOutcome(app: App): string | undefined {
  const last = app.recording().frames.at(-1);
  const stop = last && stopOf(last.player, last.world);
  const entity = stop?.element && last?.world.resolved.level.placements[stop.element.model].entity?.keys.get('name');
  const source = stop?.source && `entity ${stop.source.entity}, primitive ${stop.source.primitive}`;
  return last && (stop ? `is stopped by ${source ?? entity ?? stop.what}` : `ends at ${placeText(last.player.origin)}`);
}

/** Each gives the words and the numbers of its answer, or nothing while there is none. */
const ANSWERS: Record<AnswerKind, (app: App) => [text: string, numbers: number[]] | undefined> = {
  probe(app) {
    const [resolved, result] = [app.resolved(), app.result()];
    if (!resolved || !result) return undefined;
    const { fraction, endpos, hit, contacts } = result;
    return [probeHeadline(resolved, result), [fraction, ...endpos, hit?.contact.contents ?? 0, contacts?.length ?? 0]];
  },
  walk(app) {
    const { frames, error } = app.recording();
    const last = frames.at(-1);
    return last
      ? [`The walk ${walkOutcome(app)}`, last.player.origin]
      : error
        ? ['The walk cannot be played', []]
        : undefined;
  },
  finding(app) {
    const found = currentFinding(app);
    const isJudged = app.session.findings && (!app.view.sweep || app.session.sweep?.findings);
    if (found) return [found.title, [found.elements.length, ...(found.points[0] ?? [])].map(Math.round)];
    return app.view.finding && isJudged ? ['There is no such finding', []] : undefined;
  },
  sweep({ session: { sweep }, view, level }) {
    if (!sweep?.findings || !view.sweep || level?.cut) return undefined;
    const counts = ['falls-out', 'trap'].map((name) => sweep.findings?.filter(({ rule }) => rule === name).length ?? 0);
    return [`The sweep finds ${counted(counts[0], 'hole')} and ${counted(counts[1], 'trap')}`, counts];
  },
};

function answerOf(app: App, kind: AnswerKind): Answer | undefined {
  const [text, numbers] = ANSWERS[kind](app) ?? [];
  const check = numbers && `${new Digest().addNumbers(Float32Array.from(numbers))}`.slice(0, 8);
  return text && check ? { kind, check, text } : undefined;
}

export const ownClaim = (app: App): Claim | null =>
  app.level
    ? { revision: app.level.revision, answers: ANSWER_KINDS.flatMap((kind) => answerOf(app, kind) ?? []) }
    : null;

/** The sender's answers to the questions that the view still asks, each with the answer here once that is known. */
export function besideSenders(app: App): { sent: Answer; here?: Answer }[] {
  const { sent, wanted } = app.session;
  const isAsked = ({ kind }: Answer) => sent && !wanted && asksTheSame(sent.view, app.view, kind);
  return sent?.answers.filter(isAsked).map((answer) => ({ sent: answer, here: answerOf(app, answer.kind) })) ?? [];
}

/** The address keeps the sender's claim for as long as it may differ from ours, so that a reload still says so. */
export function claimForAddress(app: App): Claim | null {
  const [own, pairs, { sent }] = [ownClaim(app), besideSenders(app), app.session];
  const differs = pairs.some((pair) => pair.sent.check !== pair.here?.check);
  return sent && differs ? { revision: sent.revision, answers: pairs.map((pair) => pair.sent) } : own;
}
