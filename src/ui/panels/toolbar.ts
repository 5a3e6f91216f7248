/** The top bar: the open file's menu, the five tools, the command field, Share and Help. */
import {
  ChevronDown,
  CircleHelp,
  Crosshair,
  FolderOpen,
  Footprints,
  type IconNode,
  MousePointer2,
  PanelLeft,
  Radar,
  Ruler,
  Share2,
} from 'lucide';
import type { Source } from '../../files/source.ts';
import { baseName } from '../../formats/names.ts';
import { button, type Child, fill, h } from '../dom.ts';
import { bindKeys, type Command, type Commands, goTo } from '../input/commands.ts';
import { readDestination } from '../input/go-to.ts';
import { openAnything } from '../input/playback.ts';
import type { Walker } from '../input/walk.ts';
import type { LevelController } from '../open/controller.ts';
import type { Scene } from '../scene/scene.ts';
import { fileButton } from '../sources/drop.ts';
import type { App } from '../state/app.ts';
import { memo } from '../state/signals.ts';
import { commandField } from './command-field.ts';
import { togglePanels } from './docks.ts';
import { helpDialog } from './help.ts';
import { icon, iconButton } from './icons.ts';
import { fileMenu, type Menu, settingCommands, shareMenu } from './menus.ts';

function menuButton(name: string, label: Child[], menu: () => Menu, style = ''): HTMLElement[] {
  const popover = h('div', { class: 'panel menu', popover: '', role: 'group', 'aria-label': `${name} menu` });
  const opener = h('button', { type: 'button', class: style, title: name }, ...label);
  opener.popoverTargetElement = popover;
  const item = ({ does, key, run }: Command) =>
    button([h('span', { class: 'grow' }, does), key && h('kbd', { 'aria-hidden': true }, key)], () => {
      popover.hidePopover();
      run();
    });
  popover.addEventListener('beforetoggle', ({ newState }) => {
    if (newState !== 'open') return;
    const parts = Object.entries(menu()).filter(([, { length }]) => length > 0);
    fill(popover, ...parts.flatMap(([title, commands]) => [title && h('h2', {}, title), ...commands.map(item)]));
    popover.style.left = `max(8px, min(${opener.getBoundingClientRect().left}px, 100vw - 348px))`;
  });
  return [opener, popover];
}

export function commandButton(
  app: App,
  label: Child[],
  { key, does, run }: Command,
  isOn?: () => boolean,
): HTMLElement {
  const element = button(label, run, { title: key ? `${does} (${key})` : does });
  const pressed = memo(() => isOn?.());
  if (isOn) app.watch(() => element.setAttribute('aria-pressed', String(pressed())));
  return element;
}

function tools(app: App, commands: Commands): HTMLElement {
  const current = () =>
    app.isWalking()
      ? 'walk'
      : app.session.tool === 'reach' || app.session.tool === 'start'
        ? 'sweep'
        : app.session.tool;
  const tool = (name: ReturnType<typeof current>, title: string, shape: IconNode) =>
    commandButton(app, [icon(shape), title], commands[name], () => current() === name);
  return h(
    'div',
    { class: 'choices', role: 'group', 'aria-label': 'Tools' },
    tool('probe', 'Probe', Crosshair),
    tool('select', 'Select', MousePointer2),
    tool('measure', 'Measure', Ruler),
    tool('walk', 'Walk', Footprints),
    tool('sweep', 'Sweep', Radar),
  );
}

export function mountToolbar(
  app: App,
  scene: Scene,
  controller: LevelController,
  walk: Walker,
  commands: Commands,
  parent: HTMLElement,
): void {
  const open = (sources: Source[]) => openAnything(app, controller, sources);
  const pickers = [fileButton('Open files', open), fileButton('Folder', open, (error) => app.update({ error }))];
  const [files, folder] = pickers.map((picker) => () => picker.querySelector('input')?.click());
  const menus = [() => fileMenu(app, controller, { files, folder }), () => shareMenu(app, scene, controller, commands)];

  const keyed: Command[] = [
    { key: 'G', does: 'Go to a polygon, brush, entity, primitive, line or x y z', run: () => field.focus() },
    ...Object.values(commands),
    { key: '\\', does: 'Hide or show all panels', run: togglePanels },
    { key: '?', does: 'Help: the guide and the keys', run: () => help.showModal() },
  ];
  const help = document.body.appendChild(helpDialog(keyed.filter(({ key }) => key !== '')));
  bindKeys(app, walk, keyed);
  const field = commandField({
    commands: () => [
      ...new Set([...keyed, ...menus.flatMap((menu) => Object.values(menu()).flat()), ...settingCommands(app)]),
    ],
    isDestination(text) {
      try {
        return Boolean(app.level && readDestination(text, app.level, app.focus?.index ?? 0));
      } catch {
        return false;
      }
    },
    goTo: (text) => goTo(app, walk, text),
    leave: () => scene.viewport.canvas.focus(),
  });

  const name = h('span', { class: 'file-name' });
  app.watch(() => fill(name, baseName(app.level?.path ?? 'Open')));
  const toggleLists = () => app.set({ tab: app.view.tab ? null : 'models' });
  parent.append(
    ...menuButton('File', [icon(FolderOpen), name, icon(ChevronDown)], menus[0]),
    iconButton(PanelLeft, 'Show or hide the lists', toggleLists, { class: 'icon roomy' }),
    h('span', { hidden: true }, ...pickers),
    tools(app, commands),
    field.element,
    ...menuButton('Share', [icon(Share2), 'Share'], menus[1], 'primary'),
    iconButton(CircleHelp, 'Help', () => help.showModal()),
  );
}
