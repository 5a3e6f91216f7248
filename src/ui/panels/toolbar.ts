import { button, h } from '../dom.ts';
import { FIXTURES } from '../files/fixtures.ts';
import type { Opener } from '../files/opener.ts';
import { fileButton } from '../files/picking-files.ts';
import { saveGltf, savePng } from '../files/take-away.ts';
import { bindKeys, type Command, type Commands, goTo } from '../input/commands.ts';
import type { Walk } from '../input/walk.ts';
import type { Scene } from '../scene/scene.ts';
import type { App } from '../state/app.ts';
import { helpDialog } from './help.ts';

function fixturePicker(app: App, opener: Opener): HTMLElement {
  const options = [...FIXTURES].map(([name, { about }]) => h('option', { value: name, title: about }, name));
  const picker = h(
    'select',
    { 'aria-label': 'Fixture' },
    h('option', { value: '', disabled: true }, 'Examples'),
    ...options,
  );
  picker.addEventListener('change', () => opener.openFixture(picker.value));
  app.watch(
    () => [app.view.fixture, app.session.error],
    () => {
      picker.value = app.view.fixture ?? '';
    },
  );
  return picker;
}

export function mountToolbar(
  app: App,
  scene: Scene,
  opener: Opener,
  walk: Walk,
  commands: Commands,
  parent: HTMLElement,
): void {
  const commandButton = (label: string, { key, does, run }: Command, isOn?: () => boolean) => {
    const element = button(label, run, { title: `${does} (${key})` });
    if (isOn)
      app.watch(
        () => [isOn()],
        () => element.setAttribute('aria-pressed', String(isOn())),
      );
    return element;
  };
  const tool = (label: string, name: 'probe' | 'select' | 'measure') =>
    commandButton(label, commands[name], () => app.session.tool === name);

  const where = h('input', {
    type: 'text',
    'aria-label': 'Go to',
    placeholder: 'Go to: polygon 12, x y z, getviewpos (G)',
  });
  where.addEventListener('keydown', ({ key }) => {
    if (key === 'Escape' || (key === 'Enter' && goTo(app, walk, where.value))) {
      // Later, or this very key press would reach the view.
      setTimeout(() => scene.viewport.canvas.focus());
    }
  });
  const goToCommand = {
    key: 'G',
    does: 'Go to a polygon, brush, node, line or place',
    run: () => {
      where.focus();
      where.select();
    },
  };
  const helpCommand = { key: '?', does: 'This list', run: () => help.showModal() };
  const all = [...Object.values(commands), goToCommand, helpCommand];
  const help = document.body.appendChild(helpDialog(all));
  bindKeys(app, walk, all);

  const open = opener.openFiles.bind(opener);
  parent.append(
    h('h1', {}, 'cm-viewer'),
    fileButton('Open files', open),
    fileButton('Folder', open, (error) => app.update({ error })),
    fixturePicker(app, opener),
    h('span', { class: 'group' }, tool('Probe', 'probe'), tool('Select', 'select'), tool('Measure', 'measure')),
    h(
      'span',
      { class: 'group' },
      commandButton('Walk', commands.walk, () => app.session.walk !== null),
      commandButton('Top', commands.top, () => app.view.top !== null),
      commandButton('Fit', commands.home),
    ),
    where,
    h(
      'span',
      { class: 'group' },
      commandButton('Copy link', commands.link),
      commandButton('setviewpos', commands.position),
      button('PNG', () => savePng(app, scene), { title: 'Save the picture' }),
      button('glTF', () => saveGltf(app, scene), { title: 'Export the visible geometry' }),
      commandButton('?', helpCommand),
    ),
  );
}
