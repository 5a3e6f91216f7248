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
  choose(): void;
  toggles?: (Toggle | false)[];
  /** Shown under the row while it is the current one. */
  more?: () => Child[];
}

/** One page of the side panel. It is drawn again when one of its inputs changes. */
export interface Page {
  inputs(): unknown[];
  head(): Child[];
  rows(query: string): Row[];
}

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
  return h(
    'li',
    { class: ['row', isCurrent && 'current', isFaded && 'faded', wraps && 'wraps'].filter(Boolean).join(' ') },
    button([colour && swatch(colour), text], choose, attributes),
    ...toggles.map((toggle) => toggle && toggleButton(toggle)),
    isCurrent && more && h('div', { class: 'more' }, ...more()),
  );
}

export function createRowList(name: string, page: Page): { element: HTMLElement; draw(): void } {
  const head = h('div', { class: 'tab-head' });
  const search = h('input', { type: 'search', placeholder: `Search ${name}`, 'aria-label': `Search ${name}` });
  const list = h('ul', { class: 'rows' });
  let limit = ROWS_AT_A_TIME;

  function drawRows(): void {
    const query = search.value.trim().toLowerCase();
    const all = page.rows(query);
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

  search.addEventListener('input', drawRows);
  list.addEventListener('scroll', () => {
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
