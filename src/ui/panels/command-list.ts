/** Every command by name, for those who know what they want and not where it is. */
import { button, fill, h } from '../dom.ts';
import { type Command, keyOf } from '../input/commands.ts';

export function commandList(commands: () => Command[]): HTMLDialogElement {
  const search = h('input', { type: 'text', 'aria-label': 'Search the commands', placeholder: 'Type a command' });
  const list = h('ul', { class: 'rows' });
  const dialog = h('dialog', { class: 'panel commands', 'aria-label': 'Commands' }, search, list);
  function draw(): void {
    const words = search.value.toLowerCase().split(/\s+/);
    const row = ({ key, does, run }: Command) => {
      const choose = () => {
        dialog.close();
        run();
      };
      return h(
        'li',
        { class: 'row' },
        button([h('span', { class: 'grow' }, does), key && h('kbd', {}, key)], choose, { class: 'choose' }),
      );
    };
    const found = commands().filter(({ does }) => words.every((word) => does.toLowerCase().includes(word)));
    fill(list, ...found.map(row), found.length === 0 && h('li', { class: 'quiet' }, 'Nothing matches.'));
  }
  search.addEventListener('input', draw);
  dialog.addEventListener('click', ({ target }) => target === dialog && dialog.close());
  dialog.addEventListener('keydown', (event) => {
    const stops = [search, ...list.querySelectorAll('button')];
    const by = Number(event.key === 'ArrowDown') - Number(event.key === 'ArrowUp');
    if (event.key === 'Enter' && event.target === search) stops[1]?.click();
    else if (by !== 0) stops[stops.indexOf(event.target as HTMLInputElement) + by]?.focus();
    else return;
    event.preventDefault();
  });
  dialog.addEventListener('beforetoggle', () => {
    search.value = '';
    draw();
  });
  window.addEventListener(
    'keydown',
    (event) => {
      if (!(event.ctrlKey || event.metaKey) || event.altKey || keyOf(event) !== 'k') return;
      event.preventDefault();
      if (dialog.open) dialog.close();
      else dialog.showModal();
    },
    true,
  );
  return dialog;
}
