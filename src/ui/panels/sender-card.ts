/** What came from the sender: a report's note, and whether the files and answers here are those of a link. */

import { type Child, factList, fill, h } from '../dom.ts';
import { besideSenders } from '../export/answers.ts';
import { filesAskedFor } from '../open/origin.ts';
import type { App } from '../state/app.ts';
import { cardElement, cardHeader } from './card.ts';

function comparison(app: App): Child[] {
  const { sent, wanted, loaded, progress } = app.session;
  if (!sent || !loaded || wanted || progress) return [];
  const pairs = besideSenders(app);
  const others = pairs.filter(({ sent: theirs, here }) => here && here.check !== theirs.check);
  const isSameLevel = loaded.level.revision.replace(/(-part)+$/, '') === sent.revision.replace(/(-part)+$/, '');
  if (isSameLevel && others.length === 0) return [];
  const isKnown = pairs.length > 0 && pairs.every(({ here }) => here);
  const isOtherVersion = sent.view.hash !== null && sent.view.hash !== loaded.level.hash;
  const cause = !isSameLevel
    ? isOtherVersion
      ? 'The level is not the version that this link was made with.'
      : `The link was made with other files around the level.${sent.view.files.length > 0 ? ` Drop ${filesAskedFor(sent.view, true)} with the game's folder, or ask the sender for a report.` : ''}`
    : loaded.level.cut
      ? 'The report keeps only a part of the level.'
      : 'The files are the same, so the sender had another release of the viewer, or a part of the level.';
  const verdict = isKnown ? 'The answer in the link is the same here, but others may differ.' : 'Answers may differ.';
  return [
    cardHeader('Link', 'Dismiss the comparison with the link', () => app.update({ sent: null }), 'warning'),
    h('h2', {}, others.length > 0 ? "The answer here is not the sender's" : "These are not the sender's files"),
    ...others.flatMap(({ sent: theirs, here }) => [
      factList(['The sender had', theirs.text], ['Here', here?.text ?? '']),
      theirs.text === here?.text &&
        h('p', { class: 'quiet' }, 'The words are the same, but the exact numbers are not.'),
    ]),
    h('p', { class: 'quiet' }, others.length > 0 ? cause : `${cause} ${verdict}`),
  ];
}

export function senderCards(app: App): HTMLElement[] {
  const [link, note] = [cardElement('Link'), cardElement('Note from the sender')];
  const closed = app.own<object>({});
  app.watch(() => {
    fill(link, ...comparison(app));
    link.hidden = !link.firstChild;
  });
  app.watch(() => {
    const report = app.session.loaded?.report;
    note.hidden = !report?.note || closed() === report;
    if (report)
      fill(
        note,
        cardHeader('Note from the sender', 'Close the note', () => closed(report)),
        h('p', { class: 'note' }, report.note),
      );
  });
  return [link, note];
}
