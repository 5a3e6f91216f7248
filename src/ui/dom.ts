/** Builds the page. Strings only ever become text nodes, so nothing from a file or a link can be markup. */
import { css, type Rgb } from '../render/palette.ts';

export type Child = Node | string | false | null | undefined;
export type Attributes = Record<string, string | number | boolean | undefined>;

const POINT = /(\( (?:-?[\d.]+ ){3}\))/;

/** A line does not break within a point's coordinates. */
function withWholePoints(text: string): Node | string {
  if (!POINT.test(text)) return text;
  const whole = h('span');
  for (const [i, part] of text.split(POINT).entries())
    whole.append(i % 2 ? Object.assign(h('span', { class: 'point' }), { textContent: part }) : part);
  return whole;
}

const present = (children: Child[]): (Node | string)[] =>
  children.flatMap((child) => (!child ? [] : typeof child === 'string' ? withWholePoints(child) : child));

export function h<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(name, String(value));
  }
  element.append(...present(children));
  return element;
}

export function button(label: Child | Child[], onClick: () => void, attributes: Attributes = {}): HTMLButtonElement {
  const element = h('button', { type: 'button', ...attributes }, ...[label].flat());
  element.addEventListener('click', onClick);
  return element;
}

export function chooser<T extends string>(
  label: string,
  options: readonly T[],
  chosen: T,
  onChange: (option: T) => void,
): HTMLElement {
  const element = h(
    'select',
    { 'aria-label': label, 'data-key': label },
    ...options.map((option) => h('option', {}, option)),
  );
  element.value = chosen;
  element.addEventListener('change', () => onChange(element.value as T));
  return element;
}

/** It reports its text once that has been typed in full. */
export function textField(label: string, value: string, onChange: (text: string) => void): HTMLElement {
  const input = h('input', { type: 'text', class: 'grow', value, 'data-key': label });
  input.addEventListener('change', () => onChange(input.value));
  return h('label', { class: 'line-up' }, label, input);
}

/** Replaces the children. The keyboard's place is kept if a new child has the `data-key` of the focused one. */
export function fill(parent: HTMLElement, ...children: Child[]): void {
  const focused = parent.contains(document.activeElement) && document.activeElement?.getAttribute('data-key');
  parent.replaceChildren(...present(children));
  if (focused) parent.querySelector<HTMLElement>(`[data-key="${CSS.escape(focused)}"]`)?.focus({ preventScroll: true });
}

export function byId(id: string): HTMLElement {
  const element = document.getElementById(id);
  if (!element) throw new Error(`expected #${id} in the page, found none`);
  return element;
}

export function swatch(colour: Rgb): HTMLElement {
  const element = h('span', { class: 'swatch' });
  element.style.background = css(colour);
  return element;
}

export type Fact = [name: string, value: string | number] | false | null | undefined;

/** Writes over the rows that are there, which is cheap enough for every frame of a drag. */
export function showFacts(list: HTMLElement, facts: Fact[]): HTMLElement {
  const rows = facts.filter((fact) => Array.isArray(fact));
  while (list.childElementCount > rows.length) list.lastChild?.remove();
  for (const [i, [name, value]] of rows.entries()) {
    const row = list.children[i] ?? list.appendChild(h('div', {}, h('dt', {}, name), h('dd', {}, ' ')));
    const [term, detail] = [row.firstChild?.firstChild, row.lastChild?.firstChild];
    if (term && term.nodeValue !== name) term.nodeValue = name;
    if (detail && detail.nodeValue !== `${value}`) detail.nodeValue = `${value}`;
  }
  return list;
}

export const factList = (...facts: Fact[]): HTMLElement => showFacts(h('dl', { class: 'facts' }), facts);

/** Whether a key press belongs to a field, and so is no shortcut. */
export function isTyping({ target }: Event): boolean {
  return target instanceof HTMLElement && target.matches('textarea, select, input:not([type=checkbox], [type=range])');
}

/** Once the next frame has been drawn. A hidden tab draws none, and is not kept waiting for one. */
export const afterNextFrame = (): Promise<void> =>
  new Promise((resolve) => {
    if (document.hidden) setTimeout(resolve);
    else requestAnimationFrame(() => setTimeout(resolve));
  });
