/** The list that every page of the left dock is made of. Only the rows in view are in the DOM. */
import { ChevronDown, ChevronRight, type IconNode } from 'lucide';
import type { Rgb } from '../../render/palette.ts';
import { button, type Child, fill, h, swatch } from '../dom.ts';
import type { App } from '../state/app.ts';
import { icon, iconButton } from './icons.ts';

export interface Toggle {
  label: string;
  shape: IconNode;
  hint: string;
  isOn: boolean;
  flip(): void;
}

export interface Row {
  key: string;
  title: string;
  detail: string;
  /** The full name, where the title is a short form of it. */
  name?: string;
  colour?: Rgb;
  icon?: [shape: IconNode, colour?: string];
  isCurrent?: boolean;
  isFaded?: boolean;
  /** How many groups it lies in. */
  depth?: number;
  /** For a group: whether its rows are shown. */
  isOpen?: boolean;
  /** For a group that can also be chosen: opens or closes it. Without it, choosing does. */
  flip?(): void;
  choose(): void;
  hover?: (isOver: boolean) => void;
  toggles?: (Toggle | false)[];
}

export interface Page {
  head(): Child[];
  rows(query: string): Row[];
  /** Its rows already match the query. */
  searches?: boolean;
  /** A row has its detail beside its title, and not under it. */
  isCompact?: boolean;
}

const SPARE_ROWS = 4;
/** A list this short needs no filter. */
const MOST_UNFILTERED = 8;
const DEEPEST_INDENT = 8;

function rowElement(row: Row): HTMLElement {
  const { key, title, detail, name = title, isCurrent, isOpen, flip, hover, toggles = [] } = row;
  const chevron = isOpen ? ChevronDown : ChevronRight;
  const mark = isOpen !== undefined && !flip ? icon(chevron, 'quiet') : row.icon && icon(...row.icon);
  const text = h(
    'span',
    { class: 'text' },
    h('span', { class: 'title' }, title),
    h('span', { class: 'detail' }, detail),
  );
  const element = h(
    'li',
    { class: ['row', isCurrent && 'current', row.isFaded && 'faded'].filter(Boolean).join(' ') },
    flip &&
      iconButton(chevron, `${isOpen ? 'Close' : 'Open'} ${name}`, flip, { 'data-key': `flip ${key}`, tabindex: -1 }),
    button([mark, row.colour && swatch(row.colour), text], row.choose, {
      class: 'choose',
      'data-key': key,
      'aria-current': isCurrent,
      'aria-expanded': isOpen,
      title: `${name}\n${detail}`,
    }),
    ...toggles.map(
      (toggle) =>
        toggle &&
        iconButton(toggle.shape, `${toggle.label} ${name}`, toggle.flip, {
          class: 'icon toggle',
          'aria-pressed': toggle.isOn,
          title: toggle.hint,
        }),
    ),
  );
  element.style.setProperty('--depth', String(Math.min(row.depth ?? 0, DEEPEST_INDENT)));
  for (const type of hover ? ['pointerenter', 'pointerleave'] : [])
    element.addEventListener(type, () => hover?.(type === 'pointerenter'));
  element.addEventListener('keydown', (event) => {
    if (isOpen !== undefined && event.key === (isOpen ? 'ArrowLeft' : 'ArrowRight')) (flip ?? row.choose)();
  });
  return element;
}

export function rowList(app: App, name: string, page: Page, isShown: () => boolean): HTMLElement {
  const height = page.isCompact ? 28 : 46;
  const head = h('div', { class: 'tab-head' });
  const search = h('input', { type: 'search', placeholder: 'Filter', 'aria-label': `Search ${name}` });
  const list = h('ul', { class: page.isCompact ? 'rows' : 'rows tall' });
  list.style.setProperty('--row', `${height}px`);
  const element = h('div', { class: 'tab-page', role: 'tabpanel', 'aria-label': name }, head, search, list);
  const query = app.own('');
  let rows: Row[] = [];
  let currentKey: string | undefined;

  function drawWindow(): void {
    const top = Math.min(list.scrollTop, rows.length * height - list.clientHeight);
    const first = Math.max(0, Math.floor(top / height) - SPARE_ROWS);
    const shown = rows.slice(first, first + Math.ceil(window.innerHeight / height) + 2 * SPARE_ROWS);
    const gap = (count: number) =>
      Object.assign(h('li', { 'aria-hidden': true }), { style: `height: ${count * height}px` });
    fill(
      list,
      gap(first),
      ...shown.map(rowElement),
      gap(rows.length - first - shown.length),
      rows.length === 0 && search.value !== '' && h('li', { class: 'quiet' }, 'Nothing matches.'),
    );
  }

  app.watch(() => {
    element.hidden = !isShown();
    if (isShown()) fill(head, ...page.head());
  });
  app.watch(() => {
    if (!isShown()) return;
    const matches = (row: Row) => `${row.name ?? ''} ${row.title} ${row.detail}`.toLowerCase().includes(query());
    const all = page.rows(query());
    rows = page.searches ? all : all.filter(matches);
    search.hidden = !page.searches && all.length <= MOST_UNFILTERED && query() === '';
    drawWindow();
    // A row is brought into view when it becomes the current one.
    const at = rows.findIndex(({ isCurrent }) => isCurrent);
    const isAway = at * height < list.scrollTop || (at + 1) * height > list.scrollTop + list.clientHeight;
    if (at >= 0 && rows[at].key !== currentKey && isAway) list.scrollTop = at * height - list.clientHeight / 2;
    currentKey = rows[at]?.key;
  });
  search.addEventListener('input', () => {
    currentKey = undefined;
    query(search.value.trim().toLowerCase());
  });
  list.addEventListener('scroll', drawWindow);
  element.addEventListener('keydown', (event) => {
    const by = Number(event.key === 'ArrowDown') - Number(event.key === 'ArrowUp');
    const stops = [search, ...list.querySelectorAll<HTMLElement>('.choose')];
    const at = stops.indexOf(event.target as HTMLElement);
    if (by === 0 || at < 0) return;
    event.preventDefault();
    stops[at + by]?.focus();
  });
  return element;
}
