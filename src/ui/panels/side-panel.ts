import { needsAttention } from '../../analysis/findings/finding.ts';
import { button, h } from '../dom.ts';
import type { LevelController } from '../open/controller.ts';
import type { SideLevels } from '../open/side-levels.ts';
import type { App } from '../state/app.ts';
import type { Loaded } from '../state/session.ts';
import { TABS, type Tab } from '../state/view-state.ts';
import { changesPage } from './changes-page.ts';
import { filesPage } from './files-page.ts';
import { findingsPage } from './findings-page.ts';
import { materialsPage } from './materials-page.ts';
import { modelsPage } from './models-page.ts';
import { createRowList, type Page } from './row-list.ts';
import { treePage } from './tree-page.ts';

const countChoices = ({ choices }: Loaded): number =>
  choices.reduce((sum, { isGiven, kind }) => sum + Number(isGiven && kind !== 'mesh'), 0);

/** The number on a tab, where there is something to draw the eye to. */
function badge({ session: { findings, comparison, loaded, sweep } }: App, tab: Tab): number {
  if (tab === 'findings') return [...(findings ?? []), ...(sweep?.findings ?? [])].filter(needsAttention).length;
  if (tab === 'changes') return comparison?.changes.length ?? 0;
  const choices = tab === 'files' && loaded ? countChoices(loaded) : 0;
  return choices > 1 ? choices : 0;
}

export function sidePanel(app: App, controller: LevelController, sideLevels: SideLevels): HTMLElement {
  const pages: Record<Tab, Page> = {
    models: modelsPage(app),
    materials: materialsPage(app),
    tree: treePage(app),
    findings: findingsPage(app, sideLevels),
    changes: changesPage(app, sideLevels),
    files: filesPage(app, controller, sideLevels),
  };
  const tabs = h('div', { class: 'tabs', role: 'tablist' });
  const panel = h('div', { class: 'panel browser' }, tabs);
  for (const tab of TABS) {
    const title = tab[0].toUpperCase() + tab.slice(1);
    const isOpen = () => app.view.tab === tab;
    const tabButton = button(title, () => app.set({ tab: isOpen() ? null : tab }), {
      role: 'tab',
      title: 'Choose it again to close the panel',
    });
    const { element, draw } = createRowList(tab, pages[tab]);
    tabs.append(tabButton);
    panel.append(element);
    app.watch(
      () => [isOpen(), badge(app, tab)],
      () => {
        tabButton.setAttribute('aria-selected', String(isOpen()));
        tabButton.textContent = badge(app, tab) ? `${title} ${badge(app, tab)}` : title;
        element.hidden = !isOpen();
      },
    );
    app.watch(
      () => [isOpen(), ...pages[tab].inputs()],
      () => isOpen() && draw(),
    );
  }
  tabs.addEventListener('keydown', (event) => {
    const neighbour = { ArrowLeft: 'previousElementSibling', ArrowRight: 'nextElementSibling' } as const;
    const side = neighbour[event.key as keyof typeof neighbour];
    if (side) ((event.target as HTMLElement)[side] as HTMLElement | null)?.focus();
  });
  return panel;
}
