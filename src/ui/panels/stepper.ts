/** The small bar that steps through a level's regions and storeys. Each half shows only where there are several. */
import { ChevronDown, ChevronLeft, ChevronRight, ChevronUp, type IconNode } from 'lucide';
import { fill, h } from '../dom.ts';
import type { Commands } from '../input/commands.ts';
import { currentRegion, currentStorey } from '../input/stepping.ts';
import type { App } from '../state/app.ts';
import { iconButton } from './icons.ts';

export function stepper(app: App, commands: Commands): HTMLElement {
  const bar = h('div', { class: 'panel stepper', role: 'group', 'aria-label': 'Regions and storeys' });
  const step = (shape: IconNode, { key, does, run }: Commands['nextRegion']) =>
    iconButton(shape, does, run, { title: `${does} (${key})` });
  app.watch(() => {
    const [regions, storeys] = [app.inside?.regions.length ?? 0, currentRegion(app)?.storeys.length ?? 0];
    bar.hidden = app.isThroughEyes || (regions < 2 && storeys < 2);
    const storey = app.view.cut === null ? `All ${storeys} storeys` : `Storey ${currentStorey(app) + 1} of ${storeys}`;
    fill(
      bar,
      regions > 1 &&
        h(
          'span',
          {},
          step(ChevronLeft, commands.previousRegion),
          `Region ${app.session.region + 1} of ${regions}`,
          step(ChevronRight, commands.nextRegion),
        ),
      storeys > 1 && h('span', {}, step(ChevronDown, commands.storeyDown), storey, step(ChevronUp, commands.storeyUp)),
    );
  });
  return bar;
}
