import type { Source } from '../../files/source.ts';
import { SKILLS } from '../../games/entity-class.ts';
import { GAME_IDS } from '../../games/game.ts';
import { GAMES } from '../../games/games.ts';
import { COLOUR_MODES } from '../../render/palette.ts';
import { button, h } from '../dom.ts';
import { saveBuild, saveGltf, savePng } from '../export/export.ts';
import { bindKeys, type Command, type Commands, goTo } from '../input/commands.ts';
import { beginExport } from '../input/entity-actions.ts';
import { openAnything } from '../input/playback.ts';
import type { Walker } from '../input/walk.ts';
import type { LevelController } from '../open/controller.ts';
import type { Scene } from '../scene/scene.ts';
import { fileButton } from '../sources/drop.ts';
import { FIXTURES } from '../sources/fixtures.ts';
import type { App } from '../state/app.ts';
import { EXTRAS, LAYERS, QUERIES, SHAPES, TABS } from '../state/view-state.ts';
import { commandList } from './command-list.ts';
import { helpDialog } from './help.ts';
import { TOURS } from './tours.ts';

function fixturePicker(app: App, controller: LevelController): HTMLElement {
  const options = [...FIXTURES].map(([name, { about }]) => h('option', { value: name, title: about }, name));
  const picker = h(
    'select',
    { 'aria-label': 'Fixture' },
    h('option', { value: '', disabled: true }, 'Examples'),
    ...options,
  );
  picker.addEventListener('change', () => controller.openFixture(picker.value));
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
  controller: LevelController,
  walk: Walker,
  commands: Commands,
  parent: HTMLElement,
): void {
  const commandButton = (label: string, { key, does, run }: Command, isOn?: () => boolean) => {
    const element = button(label, run, { title: key ? `${does} (${key})` : does });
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
    class: 'roomy',
    'aria-label': 'Go to',
    placeholder: 'Go to: entity 3 primitive 12, x y z, a warning (G)',
  });
  where.addEventListener('keydown', ({ key }) => {
    if (key === 'Escape' || (key === 'Enter' && goTo(app, walk, where.value))) {
      // Later, or this very key press would reach the view.
      setTimeout(() => scene.viewport.canvas.focus());
    }
  });
  const goToCommand = {
    key: 'G',
    does: 'Go to a polygon, brush, entity, primitive, line or place',
    run: () => {
      where.classList.remove('roomy');
      where.focus();
      where.select();
    },
  };
  const helpCommand = { key: '?', does: 'This list', run: () => help.showModal() };
  const all = [...Object.values(commands), goToCommand, helpCommand];
  const help = document.body.appendChild(helpDialog(all.filter(({ key }) => key !== '')));
  bindKeys(app, walk, all);
  const unkeyed = (does: string, run: () => void): Command => ({ key: '', does, run });
  const canBuild = () => Boolean(app.level?.map && !app.level.map.foreign);
  const saves = () => [
    unkeyed('Save the picture as PNG', () => savePng(app, scene)),
    unkeyed('Save the visible geometry as glTF', () => saveGltf(app, scene)),
    ...(canBuild() ? [unkeyed('Save the whole build as .cm', () => saveBuild(app, controller))] : []),
    unkeyed('Save the selection as a hull…', () => beginExport(app)),
  ];
  const list = document.body.appendChild(
    commandList(() => [
      ...all,
      ...saves(),
      unkeyed('Open files…', () => files.querySelector('input')?.click()),
      unkeyed('Open a folder…', () => folder.querySelector('input')?.click()),
      unkeyed("Add the game's folder", () => app.set({ tab: 'files' })),
      ...QUERIES.map((query) => unkeyed(`Probe query: ${query}`, () => app.set({ query }))),
      ...SHAPES.filter((shape) => shape !== 'entity').map((shape) =>
        unkeyed(`Probe shape: ${shape}`, () => app.set({ shape })),
      ),
      ...SKILLS.map((skill) => unkeyed(`Skill: ${skill}`, () => app.set({ skill }))),
      unkeyed('Multiplayer, on or off', () => app.set({ isMultiplayer: !app.view.isMultiplayer })),
      ...GAME_IDS.map((game) => unkeyed(`Game: ${GAMES[game].title}`, () => app.set({ game }))),
      ...[...LAYERS, ...EXTRAS].map((layer) =>
        unkeyed(`${app.shows(layer) ? 'Hide' : 'Show'} the layer: ${layer}`, () => app.toggle(layer)),
      ),
      ...COLOUR_MODES.map((colour) => unkeyed(`Colour by ${colour}`, () => app.set({ colour }))),
      ...TABS.map((tab) => unkeyed(`Show the tab: ${tab}`, () => app.set({ tab }))),
      ...[...FIXTURES].map(([name, { about }]) =>
        unkeyed(`Open the example ${name}: ${about}`, () => controller.openFixture(name)),
      ),
      ...TOURS.map(({ title, link }) => unkeyed(`Tour: ${title}`, () => controller.openLink(link))),
    ]),
  );

  const open = (sources: Source[]) => openAnything(app, controller, sources);
  const [files, folder] = [
    fileButton('Open files', open),
    fileButton('Folder', open, (error) => app.update({ error })),
  ];
  folder.className = 'roomy';
  parent.append(
    h('h1', { class: 'roomy' }, 'cm-viewer'),
    files,
    folder,
    fixturePicker(app, controller),
    h('span', { class: 'group roomy' }, tool('Probe', 'probe'), tool('Select', 'select'), tool('Measure', 'measure')),
    h(
      'span',
      { class: 'group roomy' },
      commandButton('Walk', commands.walk, () => app.session.walk !== null),
      commandButton('Sweep', commands.sweep, () => app.view.sweep !== null),
      commandButton('Top', commands.top, () => app.view.top !== null && (app.view.top.from ?? 'top') === 'top'),
      commandButton('Fit', commands.home),
    ),
    where,
    h(
      'span',
      { class: 'group' },
      commandButton('Copy link', commands.link),
      button('Commands', () => list.showModal(), { title: 'Every command, by name (Ctrl+K)' }),
    ),
    h(
      'span',
      { class: 'group roomy' },
      commandButton('setviewpos', commands.position),
      button('PNG', () => savePng(app, scene), { title: 'Save the picture' }),
      button('glTF', () => saveGltf(app, scene), { title: 'Export the visible geometry' }),
      commandButton('?', helpCommand),
    ),
  );
}
