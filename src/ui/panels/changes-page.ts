import type { Change } from '../../analysis/compare/change.ts';
import { changeSource, changeTitle, comparisonSummary } from '../../analysis/compare/compare.ts';
import { baseName } from '../../formats/names.ts';
import { outlinesOf } from '../../render/highlight-layer.ts';
import { COLOURS } from '../../render/palette.ts';
import { button, type Child, h } from '../dom.ts';
import type { SideLevels } from '../open/side-levels.ts';
import { framePoints, selectAndFrame } from '../scene/framing.ts';
import { fileButton } from '../sources/drop.ts';
import type { App } from '../state/app.ts';
import { isComparedWithPrevious } from '../state/steps.ts';
import type { Page, Row } from './row-list.ts';

export function changesPage(app: App, sideLevels: SideLevels): Page {
  const chooser = fileButton('Compare with a file…', (sources) => sideLevels.compareWith(sources));

  function show({ before, after }: Change): void {
    const old = before && app.session.baseline?.placements[before.model];
    if (after) selectAndFrame(app, { model: after.model, kind: after.kind, index: after.index });
    else if (old) framePoints(app, outlinesOf(old, before).flat());
  }

  function changeRow(change: Change, i: number): Row {
    const { before, after } = change;
    const lines = [before?.line && `was line ${before.line}`, after?.line && `line ${after.line}`];
    return {
      key: `change ${i}`,
      title: `${change.change}: ${changeTitle(change)}`,
      detail: [change.detail, changeSource(change), ...lines].filter(Boolean).join(' · '),
      wraps: true,
      colour: COLOURS[change.change],
      choose: () => show(change),
    };
  }

  return {
    inputs: () => [app.level, app.session.baseline, app.session.comparison, app.session.previous],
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
    rows: () => app.session.comparison?.changes.map(changeRow) ?? [],
  };
}
