/** The searchable list that every page of the side panel is made of. */
import { counted } from '../../analysis/explain/wording.ts';
import type { Rgb } from '../../render/palette.ts';
import { button, type Child, fill, h, swatch } from '../dom.ts';

export interface Toggle {
  label: string;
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
  isCurrent?: boolean;
  isFaded?: boolean;
  wraps?: boolean;
  /** It belongs to the group above it. */
  isInner?: boolean;
  /** For a group: whether its rows are shown. */
  isOpen?: boolean;
  choose(): void;
  hover?: (isOver: boolean) => void;
  toggles?: (Toggle | false)[];
  /** Shown under the row while it is the current one. */
  more?: () => Child[];
}

/** One page of the side panel. It is drawn again when one of its inputs changes. */
export interface Page {
  inputs(): unknown[];
  head(): Child[];
  rows(query: string): Row[];
  /** Its rows are all ROW_HEIGHT high and already match the query. Only those in view are made. */
  isWindowed?: boolean;
}

const ROW_HEIGHT = 39;
const SPARE_ROWS = 4;

const ROWS_AT_A_TIME = 40;

function rowElement({
  key,
  title,
  detail,
  name,
  colour,
  isCurrent,
  isFaded,
  wraps,
  isInner,
  isOpen,
  hover,
  choose,
  toggles = [],
  more,
}: Row): HTMLElement {
  const text = h(
    'span',
    { class: 'grow' },
    h('span', { class: 'title' }, title),
    h('span', { class: 'detail' }, detail),
  );
  const attributes = {
    class: 'choose',
    'data-key': key,
    'aria-current': isCurrent,
    'aria-expanded': isOpen,
    title: `${name ?? title}\n${detail}`,
  };
  const toggleButton = ({ label, hint, isOn, flip }: Toggle) =>
    button(label, flip, {
      class: 'toggle',
      'data-key': `${label} ${key}`,
      'aria-pressed': isOn,
      'aria-label': `${label} ${name ?? title}`,
      title: hint,
    });
  const row = h(
    'li',
    {
      class: ['row', isInner && 'inner', isCurrent && 'current', isFaded && 'faded', wraps && 'wraps']
        .filter(Boolean)
        .join(' '),
    },
    button([colour && swatch(colour), text], choose, attributes),
    ...toggles.map((toggle) => toggle && toggleButton(toggle)),
    isCurrent && more && h('div', { class: 'more' }, ...more()),
  );
  for (const type of hover ? ['pointerenter', 'pointerleave'] : [])
    row.addEventListener(type, () => hover?.(type === 'pointerenter'));
  return row;
}

export function createRowList(name: string, page: Page): { element: HTMLElement; draw(): void } {
  const head = h('div', { class: 'tab-head' });
  const search = h('input', { type: 'search', placeholder: `Search ${name}`, 'aria-label': `Search ${name}` });
  const list = h('ul', { class: page.isWindowed ? 'rows windowed' : 'rows' });
  let limit = ROWS_AT_A_TIME;

  let windowed: Row[] = [];
  let currentKey: string | undefined;

  function drawWindow(): void {
    const first = Math.max(0, Math.floor(list.scrollTop / ROW_HEIGHT) - SPARE_ROWS);
    const shown = windowed.slice(first, first + Math.ceil(window.innerHeight / ROW_HEIGHT) + 2 * SPARE_ROWS);
    const gap = (rows: number) =>
      Object.assign(h('li', { 'aria-hidden': true }), { style: `height: ${rows * ROW_HEIGHT}px` });
    fill(
      list,
      gap(first),
      ...shown.map(rowElement),
      gap(windowed.length - first - shown.length),
      windowed.length === 0 && h('li', { class: 'quiet' }, 'Nothing matches.'),
    );
  }

  /** Brings a row into view when it becomes the current one. */
  function showRows(rows: Row[]): void {
    windowed = rows;
    list.scrollTop = Math.min(list.scrollTop, Math.max(0, rows.length * ROW_HEIGHT - list.clientHeight));
    drawWindow();
    const at = rows.findIndex(({ isCurrent }) => isCurrent);
    const isAway = at * ROW_HEIGHT < list.scrollTop || (at + 1) * ROW_HEIGHT > list.scrollTop + list.clientHeight;
    if (at >= 0 && rows[at].key !== currentKey && isAway) list.scrollTop = at * ROW_HEIGHT - list.clientHeight / 2;
    currentKey = rows[at]?.key;
  }

  function drawRows(): void {
    const query = search.value.trim().toLowerCase();
    const all = page.rows(query);
    if (page.isWindowed) {
      showRows(all);
      return;
    }
    const rows = all.filter((row) => `${row.name ?? ''} ${row.title} ${row.detail}`.toLowerCase().includes(query));
    const showMore = () => {
      limit *= 2;
      drawRows();
    };
    search.hidden = all.length === 0 && query === '';
    fill(
      list,
      ...rows.slice(0, limit).map(rowElement),
      rows.length > limit &&
        h('li', {}, button(`Show more of ${counted(rows.length, 'row')}`, showMore, { 'data-key': 'more' })),
      rows.length === 0 && query !== '' && h('li', { class: 'quiet' }, 'Nothing matches.'),
    );
  }

  search.addEventListener('input', () => {
    currentKey = undefined;
    drawRows();
  });
  list.addEventListener('scroll', () => {
    if (page.isWindowed) drawWindow();
    const isNearEnd = list.scrollTop + 2 * list.clientHeight > list.scrollHeight;
    if (isNearEnd) list.querySelector<HTMLElement>('[data-key=more]')?.click();
  });
  const element = h(
    'div',
    { class: 'tab-page', role: 'tabpanel', 'aria-label': name, hidden: true },
    head,
    search,
    list,
  );
  element.addEventListener('keydown', (event) => {
    const by = Number(event.key === 'ArrowDown') - Number(event.key === 'ArrowUp');
    const stops = [search, ...list.querySelectorAll<HTMLElement>('.choose')];
    const at = stops.indexOf(event.target as HTMLElement);
    if (by === 0 || at < 0) return;
    event.preventDefault();
    stops[at + by]?.focus();
  });
  return {
    element,
    draw() {
      fill(head, ...page.head());
      drawRows();
    },
  };
}
