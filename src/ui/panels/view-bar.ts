/** The three layers and the three view buttons, at the top of the view. */
import { type IconNode, Map as MapIcon, Maximize, Scissors } from 'lucide';
import { h } from '../dom.ts';
import type { Command, Commands } from '../input/commands.ts';
import type { App } from '../state/app.ts';
import { icon } from './icons.ts';
import { LAYER_TITLES } from './titles.ts';
import { commandButton } from './toolbar.ts';

export function viewBar(app: App, commands: Commands): HTMLElement[] {
  const layers = (['polygons', 'brushes', 'planes'] as const).map((layer) =>
    commandButton(app, [LAYER_TITLES[layer]], commands[layer], () => app.shows(layer)),
  );
  const view = (shape: IconNode, ariaLabel: string, command: Command, isOn?: () => boolean) =>
    Object.assign(commandButton(app, [icon(shape)], command, isOn), { ariaLabel });
  return [
    h('div', { class: 'panel choices', role: 'group', 'aria-label': 'Layers' }, ...layers),
    h(
      'div',
      { class: 'panel choices', role: 'group', 'aria-label': 'Views' },
      view(Scissors, 'Section box', commands.section, () => app.view.section.length > 0),
      view(MapIcon, 'Top', commands.top, () => app.view.top !== null && (app.view.top.from ?? 'top') === 'top'),
      view(Maximize, 'Fit', commands.home),
    ),
  ];
}
