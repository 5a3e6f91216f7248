/** The parts that the inspector's cards are made of. */
import { ClipboardCopy, Copy, X } from 'lucide';
import { baseName } from '../../formats/names.ts';
import type { Level } from '../../level/level.ts';
import type { PrimitiveRef } from '../../level/map-source/primitives.ts';
import { type Child, fill, h } from '../dom.ts';
import { copyText } from '../export/export.ts';
import type { App } from '../state/app.ts';
import { preference } from '../state/preferences.ts';
import { toggled } from '../state/view-state.ts';
import { iconButton } from './icons.ts';

export interface Card {
  name: string;
  /** What it tells of, or nothing while it has nothing to tell. The card whose subject changed last leads the inspector. */
  subject(): unknown;
  /** Its title and a few words, for while it is folded under another card. */
  summary(): [title: string, aside?: string];
  element: HTMLElement;
}

const [readFolds, keepFolds] = preference<string[]>('open folds', []);

export const isFoldOpen = (name: string): boolean => readFolds().includes(name);

/** A fold that the user has opened stays open, also for the next answer and the next visit. */
export function fold(name: string, title: Child, aside: Child, ...children: Child[]): HTMLDetailsElement {
  const summary = h('summary', { 'data-key': name }, h('span', {}, title), h('span', { class: 'quiet' }, aside));
  const details = h('details', { class: 'fold', open: isFoldOpen(name) ? '' : undefined }, summary, ...children);
  summary.addEventListener('click', () => keepFolds(toggled(readFolds(), name, !details.open)));
  return details;
}

export const cardElement = (name: string, ...children: Child[]): HTMLElement =>
  h('section', { class: 'card', 'aria-label': name }, ...children);

export const cardHeader = (kind: string, closes: string, close: () => void, colour = 'quiet', ...buttons: Child[]) =>
  h('header', {}, h('span', { class: `kicker ${colour}` }, kind), ...buttons, iconButton(X, closes, close));

/** The inspector answers a click on it, by copying the card that it is in. */
export const copyButton = (): HTMLElement =>
  iconButton(ClipboardCopy, 'Copy as Markdown', () => {}, { class: 'icon', 'data-copies': '' });

/** A card that is drawn anew whenever its content changes. */
export function simpleCard(app: App, card: Omit<Card, 'element'>, content: () => Child[]): Card {
  const element = cardElement(card.name);
  app.watch(() => fill(element, ...(card.subject() ? content() : [])));
  return { ...card, element };
}

export const primitiveTitle = ({ entity, primitive }: PrimitiveRef): string =>
  `Entity ${entity}, primitive ${primitive}`;

/** Where to mend something, in the numbers that the editor's Find brush takes. With no .map it is the line of the file. */
export function whereBox(app: App, level: Level, source: PrimitiveRef | null | undefined, file = '', line = 0): Child {
  const lines = source
    ? [primitiveTitle(source), `${baseName(level.map?.path ?? '')}, line ${source.line}`]
    : line > 0 && file !== '' && [`${baseName(file)}, line ${line}`];
  if (!lines) return null;
  return h(
    'div',
    { class: 'where' },
    h('div', { class: 'grow' }, h('p', {}, lines[0]), lines[1] && h('p', { class: 'quiet' }, lines[1])),
    iconButton(Copy, 'Copy the place', () => copyText(app, lines.join(': '), 'Copied.')),
  );
}
