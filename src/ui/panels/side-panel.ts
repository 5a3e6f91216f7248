import { needsAttention } from '../../analysis/findings/finding.ts';
import { button, h } from '../dom.ts';
import type { LevelController } from '../open/controller.ts';
import type { SideLevels } from '../open/side-levels.ts';
import { isNarrow } from '../scene/framing.ts';
import type { App } from '../state/app.ts';
import { memo } from '../state/signals.ts';
import { allFindings } from '../state/steps.ts';
import { TABS, type Tab } from '../state/view-state.ts';
import { changesPage } from './changes-page.ts';
import { filesPage } from './files-page.ts';
import { findingsPage } from './findings-page.ts';
import { materialsPage } from './materials-page.ts';
import { modelsPage } from './models-page.ts';
import { type Page, rowList } from './row-list.ts';
import { TAB_TITLES } from './titles.ts';
import { treePage } from './tree-page.ts';

export function mountLists(app: App, controller: LevelController, sideLevels: SideLevels, parent: HTMLElement): void {
  const pages: Record<Tab, Page> = {
    models: modelsPage(app),
    findings: findingsPage(app),
    tree: treePage(app),
    materials: materialsPage(app),
    changes: changesPage(app, sideLevels),
    files: filesPage(app, controller, sideLevels),
  };
  const tabs = parent.appendChild(h('div', { class: 'tabs', role: 'tablist' }));
  for (const tab of TABS) {
    const isOpen = memo(() => app.view.tab === tab);
    const count = memo(() => (tab === 'findings' ? (allFindings(app)?.filter(needsAttention).length ?? 0) : 0));
    // On a phone the inspector takes the list's place when the open tab is chosen again.
    const tabButton = button('', () => app.set({ tab: isOpen() && isNarrow() ? null : tab }), { role: 'tab' });
    tabs.append(tabButton);
    parent.append(rowList(app, tab, pages[tab], isOpen));
    app.watch(() => {
      const isOfUse = tab === 'changes' ? app.session.baseline !== null : tab !== 'files';
      tabButton.hidden = !isOpen() && !isOfUse;
      tabButton.ariaSelected = String(isOpen());
      tabButton.textContent = count() ? `${TAB_TITLES[tab]} ${count()}` : TAB_TITLES[tab];
    });
  }
  tabs.addEventListener('keydown', (event) => {
    const shown = [...tabs.querySelectorAll<HTMLElement>('button:not([hidden])')];
    const by = Number(event.key === 'ArrowRight') - Number(event.key === 'ArrowLeft');
    if (by !== 0) shown[shown.indexOf(event.target as HTMLElement) + by]?.focus();
  });
}
