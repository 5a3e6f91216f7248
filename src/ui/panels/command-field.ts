/** One field for going to things and for running any command by its name. */
import { Search } from 'lucide';
import { fill, h } from '../dom.ts';
import { type Command, keyOf } from '../input/commands.ts';
import { icon } from './icons.ts';

const MOST_SHOWN = 12;

interface Wiring {
  commands(): Command[];
  /** Whether the text names something in the level. */
  isDestination(text: string): boolean;
  goTo(text: string): void;
  /** Gives the keyboard back to the view. */
  leave(): void;
}

export function commandField({ commands, isDestination, goTo, leave }: Wiring): {
  element: HTMLElement;
  focus(): void;
} {
  const list = h('ul', { id: 'suggestions', class: 'panel suggestions', role: 'listbox', 'aria-label': 'Commands' });
  const input = h('input', {
    type: 'text',
    role: 'combobox',
    autocomplete: 'off',
    placeholder: 'Go to, or run a command',
    'aria-label': 'Go to, or run a command',
    'aria-controls': list.id,
  });
  let found: Command[] = [];

  function matching(text: string): Command[] {
    const words = text.toLowerCase().split(/\s+/);
    const named = commands().filter(({ does, also = '' }) =>
      words.every((word) => `${does} ${also}`.toLowerCase().includes(word)),
    );
    const goes = text !== '' && (named.length === 0 || isDestination(text));
    return [...(goes ? [{ key: '', does: `Go to ${text}`, run: () => goTo(text) }] : []), ...named];
  }
  function choose({ run }: Command): void {
    input.value = '';
    leave();
    run();
  }
  let current = 0;
  function draw(): void {
    list.hidden = document.activeElement !== input;
    input.ariaExpanded = String(!list.hidden);
    input.setAttribute('aria-activedescendant', list.hidden ? '' : 'suggestion');
    const first = Math.max(0, current + 1 - MOST_SHOWN);
    const rows = (list.hidden ? [] : found).slice(first, first + MOST_SHOWN).map((command, i) => {
      const isCurrent = first + i === current;
      const row = h(
        'li',
        { role: 'option', id: isCurrent ? 'suggestion' : undefined, 'aria-selected': isCurrent },
        h('span', { class: 'grow' }, command.does),
        command.key && h('kbd', {}, command.key),
      );
      row.addEventListener('click', () => choose(command));
      return row;
    });
    fill(list, ...rows);
  }
  function move(by: number): void {
    current = Math.max(0, Math.min(current + by, found.length - 1));
    draw();
  }
  for (const type of ['input', 'focus', 'blur'])
    input.addEventListener(type, () => {
      [found, current] = [matching(input.value.trim()), 0];
      draw();
    });
  // The field keeps the keyboard, or the list would close under the click.
  list.addEventListener('pointerdown', (event) => event.preventDefault());
  list.addEventListener('wheel', ({ deltaY }) => move(3 * Math.sign(deltaY)), { passive: true });
  input.addEventListener('keydown', (event) => {
    if (event.key === 'Enter') choose(found[current]);
    else if (event.key === 'Escape') leave();
    else if (event.key === 'ArrowDown' || event.key === 'ArrowUp') move(event.key === 'ArrowDown' ? 1 : -1);
    else return;
    event.preventDefault();
  });
  function focus(): void {
    input.focus();
    input.select();
  }
  window.addEventListener(
    'keydown',
    (event) => {
      if (!(event.ctrlKey || event.metaKey) || event.altKey || keyOf(event) !== 'k') return;
      event.preventDefault();
      focus();
    },
    true,
  );
  draw();
  return { element: h('div', { class: 'command-field' }, icon(Search), input, h('kbd', {}, 'Ctrl K'), list), focus };
}
