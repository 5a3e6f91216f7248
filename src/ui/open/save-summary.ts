/** Says what a save has changed for what the user is looking at: the probe, the recorded walk, and the holes, traps and leaks. */

import { probeHeadline } from '../../analysis/explain/headline.ts';
import { counted } from '../../analysis/explain/wording.ts';
import type { Finding } from '../../analysis/findings/finding.ts';
import { walkOutcome } from '../export/answers.ts';
import type { App } from '../state/app.ts';
import { memo } from '../state/signals.ts';

/** Returns a function that gives the words for what the last save did to a state, which is undefined until it is known. */
function changeOf<T>(app: App, compute: () => T | undefined, tell: (now: T, before: T) => string): () => string {
  const [state, sentence] = [memo(compute), app.own('')];
  let seen = { save: app.session.previous, state: state() };
  app.when(
    () => [app.session.previous, state()],
    () => {
      const [save, now, before] = [app.session.previous, state(), seen.state];
      const isNewSave = save !== null && save !== seen.save;
      sentence(isNewSave && now !== undefined && before !== undefined && now !== before ? tell(now, before) : '');
      // After a save, the state from before it is kept until the new one is known.
      if (!isNewSave || now !== undefined) seen = { save, state: now };
    },
  );
  return sentence;
}

/** Returns a function that gives the sentences on the last save. They come one by one, as each answer is worked out. */
export function summariseSaves(app: App): () => string {
  const probe = () => {
    const [resolved, result] = [app.resolved(), app.result()];
    return resolved && result ? probeHeadline(resolved, result) : undefined;
  };
  const countOf = (rule: string, noun: string, findings: () => Finding[] | null | undefined) =>
    changeOf(
      app,
      () => findings()?.filter((found) => found.rule === rule).length,
      (now, before) =>
        now < before ? `${counted(before - now, noun)} fixed.` : `${counted(now - before, `new ${noun}`)}.`,
    );
  const sentences = [
    changeOf(app, probe, (now) => `The probe now says: ${now}.`),
    changeOf(
      app,
      () => walkOutcome(app),
      (now) => `The walk ${now.replace(/^(is )?/, '$1now ')}.`,
    ),
    countOf('leak', 'leak', () => app.session.findings),
    countOf('falls-out', 'hole', () => app.session.sweep?.findings),
    countOf('trap', 'trap', () => app.session.sweep?.findings),
  ];
  return () =>
    sentences
      .map((sentence) => sentence())
      .filter(Boolean)
      .join(' ');
}
