/** Says what a save has changed for what the user is looking at: the probe, the recorded walk, and the holes, traps and leaks. */
import { probeHeadline } from '../../analysis/explain/headline.ts';
import { stopOf } from '../../analysis/explain/stops.ts';
import { counted, placeText } from '../../analysis/explain/wording.ts';
import type { Finding } from '../../analysis/findings/finding.ts';
import type { App } from '../state/app.ts';
import { memo } from '../state/signals.ts';

/** A topic's state, which is undefined until it is known, and the words for a change of it. */
type Topic = [state: () => string | number | undefined, tell: (now: never, before: never) => string];

function walkOutcome(app: App): string | undefined {
  const last = app.recording().frames.at(-1);
  const stop = last && stopOf(last.player, last.world);
  const source = stop?.source && `entity ${stop.source.entity}, primitive ${stop.source.primitive}`;
  return last && (stop ? `is now stopped by ${source ?? stop.what}` : `now ends at ${placeText(last.player.origin)}`);
}

const countOf = (rule: string, noun: string, findings: () => Finding[] | null | undefined): Topic => [
  () => findings()?.filter((found) => found.rule === rule).length,
  (now: number, before: number) =>
    now < before ? `${counted(before - now, noun)} fixed.` : `${counted(now - before, `new ${noun}`)}.`,
];

/** Returns a function that gives the sentences on the last save. They come one by one, as each answer is worked out. */
export function reportOnSaves(app: App): () => string {
  const probe = () => {
    const [resolved, result] = [app.resolved(), app.result()];
    return resolved && result ? probeHeadline(resolved, result) : undefined;
  };
  const topics: Topic[] = [
    [probe, (now: string) => `The probe now says: ${now}.`],
    [() => walkOutcome(app), (now: string) => `The walk ${now}.`],
    countOf('leak', 'leak', () => app.session.findings),
    countOf('falls-out', 'hole', () => app.session.sweep?.findings),
    countOf('trap', 'trap', () => app.session.sweep?.findings),
  ];
  const sentences = topics.map(([compute, tell]) => {
    const [state, sentence] = [memo(compute), app.own('')];
    let seen = { save: app.session.previous, state: state() };
    app.when(
      () => [app.session.previous, state()],
      () => {
        const now = { save: app.session.previous, state: state() };
        const isSaved = now.save !== seen.save;
        const hasChanged =
          isSaved && now.save && now.state !== undefined && seen.state !== undefined && now.state !== seen.state;
        sentence(hasChanged ? tell(now.state as never, seen.state as never) : '');
        if (!isSaved || now.state !== undefined || !now.save) seen = now;
      },
    );
    return sentence;
  });
  return () =>
    sentences
      .map((sentence) => sentence())
      .filter(Boolean)
      .join(' ');
}
