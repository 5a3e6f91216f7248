import type { Change } from '../../analysis/compare/change.ts';
import { changeGroups } from '../../analysis/compare/change-groups.ts';
import { changeSource, changeTitle, comparisonSummary } from '../../analysis/compare/compare.ts';
import { baseName } from '../../formats/names.ts';
import { outlinesOf } from '../../render/highlight-layer.ts';
import { COLOURS } from '../../render/palette.ts';
import { button, type Child, h } from '../dom.ts';
import type { SideLevels } from '../open/side-levels.ts';
import { framePoints, selectAndFrame } from '../scene/framing.ts';
import { fileButton } from '../sources/drop.ts';
import type { App } from '../state/app.ts';
import { memo } from '../state/signals.ts';
import { isComparedWithPrevious } from '../state/steps.ts';
import { toggled } from '../state/view-state.ts';
import type { Page, Row } from './row-list.ts';

export function changesPage(app: App, sideLevels: SideLevels): Page {
  const chooser = fileButton('Compare with a file…', (sources) => sideLevels.compareWith(sources));

  function show({ before, after }: Change): void {
    const old = before && app.session.baseline?.placements[before.model];
    if (after) selectAndFrame(app, { model: after.model, kind: after.kind, index: after.index });
    else if (old) framePoints(app, outlinesOf(old, before).flat());
  }

  const opened = app.own<string[]>([]);
  const groups = memo(() => {
    const [{ comparison, baseline }, { level }] = [app.session, app];
    return comparison && baseline && level ? changeGroups(comparison.changes, baseline, level) : [];
  });

  function changeRow(change: Change, key: string): Row {
    const { before, after } = change;
    const lines = [before?.line && `was line ${before.line}`, after?.line && `line ${after.line}`];
    return {
      key,
      title: `${change.change}: ${changeTitle(change)}`,
      detail: [changeSource(change), change.detail, ...lines].filter(Boolean).join(' · '),
      colour: COLOURS[change.change],
      choose: () => show(change),
    };
  }

  /** A brush is one row, which opens to its faces. */
  function groupRows([first, ...others]: Change[], i: number): Row[] {
    const [key, isOpen] = [`${i}`, opened().includes(`${i}`)];
    const row = changeRow(first, key);
    if (others.length === 0) return [row];
    const inner = isOpen ? others.map((change, j) => ({ ...changeRow(change, `${i} ${j}`), depth: 2 })) : [];
    return [{ ...row, isOpen, flip: () => opened(toggled(opened(), key)) }, ...inner];
  }

  return {
    head(): Child[] {
      const { baseline, comparison, previous } = app.session;
      if (!app.level) return [];
      return [
        baseline
          ? h(
              'p',
              {},
              `Since ${isComparedWithPrevious(app) && baseline.path === app.level.path ? 'the version before' : baseName(baseline.path)}: ${comparison ? comparisonSummary(comparison) : 'comparing…'}`,
            )
          : h(
              'p',
              { class: 'quiet' },
              'Choose an older version to see what has changed since. Things are matched by geometry, not by number.',
            ),
        previous &&
          !isComparedWithPrevious(app) &&
          button('Compare with the version before', () => sideLevels.compareWithPrevious()),
        h(
          'div',
          { class: 'line-up' },
          chooser,
          baseline && button('Stop', () => app.set({ against: [], againstData: [] })),
        ),
      ];
    },
    rows: () => groups().flatMap(groupRows),
  };
}
