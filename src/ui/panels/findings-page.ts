import { type Finding, findingsToMarkdown, needsAttention, type Severity } from '../../analysis/findings/finding.ts';
import { isHull } from '../../level/level.ts';
import { type Rgb, rgb } from '../../render/palette.ts';
import { button, h } from '../dom.ts';
import { copyText } from '../files/take-away.ts';
import { frameAll, frameElements, selectAndFrame } from '../scene/framing.ts';
import type { App } from '../state/app.ts';
import type { Page, Row } from './row-list.ts';

const SEVERITY_COLOURS: Record<Severity, Rgb> = { error: rgb(0xff5a1f), warning: rgb(0xf0e442), note: rgb(0x8a93a0) };
const MOST_LISTED = 24;

export function showFinding(app: App, { rule, elements, points }: Finding): void {
  app.set({ finding: rule, tab: 'findings', selection: null });
  if (app.level && isHull(app.level)) frameAll(app);
  else frameElements(app, elements, points);
}

export function findingsPage(app: App): Page {
  function findingRow(finding: Finding): Row {
    const { rule, severity, message, effect, fix, elements, line, file } = finding;
    const isCurrent = app.view.finding === rule;
    const elementButtons = () =>
      elements.slice(0, MOST_LISTED).map((element) => {
        const label =
          element.kind === 'model' ? app.level?.placements[element.model].name : `${element.kind} ${element.index}`;
        return button(label, () => selectAndFrame(app, element));
      });
    return {
      key: rule,
      title: `${severity}: ${rule}`,
      detail: message,
      wraps: true,
      colour: SEVERITY_COLOURS[severity],
      isCurrent,
      choose: () => (isCurrent ? app.set({ finding: null }) : showFinding(app, finding)),
      more: () => [
        h('p', {}, h('b', {}, 'In the game: '), effect),
        h('p', {}, h('b', {}, 'Fix: '), fix),
        line > 0 && h('p', { class: 'quiet' }, `${file}, line ${line}`),
        h('div', { class: 'line-up' }, ...elementButtons()),
      ],
    };
  }

  return {
    inputs: () => [app.session.findings, app.view.finding, app.level],
    head() {
      const {
        level,
        game,
        session: { findings },
      } = app;
      if (!level || !findings) return [level && h('p', { class: 'quiet' }, 'Checking…')];
      const isClean = !findings.some(needsAttention);
      const copy = () =>
        copyText(app, findingsToMarkdown(`${level.path} (${game.title})`, findings), 'Findings copied as Markdown.');
      return [
        isClean && h('p', { class: 'quiet' }, 'No errors and no warnings.'),
        findings.length > 0 && button('Copy as Markdown', copy),
      ];
    },
    rows: () => app.session.findings?.map(findingRow) ?? [],
  };
}
