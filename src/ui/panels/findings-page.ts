import {
  asElement,
  type Finding,
  findingId,
  findingsToMarkdown,
  needsAttention,
  type Severity,
} from '../../analysis/findings/finding.ts';
import { writeLeakFile } from '../../formats/lin.ts';
import { isHull, nameOf } from '../../level/level.ts';
import { primitiveOf } from '../../level/map-source/primitives.ts';
import { type Rgb, rgb } from '../../render/palette.ts';
import { button, h } from '../dom.ts';
import { copyText, save } from '../export/export.ts';
import { beginExport } from '../input/entity-actions.ts';
import { playRoute } from '../input/playback.ts';
import type { SideLevels } from '../open/side-levels.ts';
import {
  frameAll,
  frameElements,
  frameGap,
  frameLine,
  isNarrow,
  selectAndFrame,
  selectEntity,
} from '../scene/framing.ts';
import { isOpenFixture, OPEN_FIXTURE } from '../sources/fixtures.ts';
import type { App } from '../state/app.ts';
import { allFindings } from '../state/steps.ts';
import type { Page, Row } from './row-list.ts';

const SEVERITY_COLOURS: Record<Severity, Rgb> = { error: rgb(0xff5a1f), warning: rgb(0xf0e442), note: rgb(0x8a93a0) };
const MOST_LISTED = 24;
export const SHOW_BUILD = 'Show what the game will build';

export function showFinding(app: App, found: Finding): void {
  app.set({ finding: findingId(allFindings(app) ?? [], found), tab: isNarrow() ? null : 'findings', selection: null });
  if (found.route) playRoute(app, found.route);
  else if (found.gap && found.path) frameGap(app, found.gap.flat(), found.points[0], found.path);
  else if (app.level && isHull(app.level)) frameAll(app);
  else frameElements(app, found.elements, found.points);
}

export function findingsPage(app: App, sideLevels: SideLevels): Page {
  function findingRow(finding: Finding, _: number, all: Finding[]): Row {
    const { rule, severity, message, effect, fix, elements, line, file, path } = finding;
    const key = findingId(all, finding);
    const isCurrent = app.view.finding === key;
    const entityButtons = () =>
      (elements.length > 0 && !path ? [] : (finding.entities ?? [])).slice(0, MOST_LISTED).map((name) => {
        const entity = app.level?.entities.find((one) => nameOf(one) === name);
        return entity && button(name, () => selectEntity(app, entity));
      });
    const elementButtons = () =>
      elements.slice(0, MOST_LISTED).map((element) => {
        // A leak is mended in the editor, where brushes go by other numbers.
        const source = path && app.level && primitiveOf(app.level, element);
        const own =
          element.kind === 'model' ? app.level?.placements[element.model].name : `${element.kind} ${element.index}`;
        const label = source ? `primitive ${source.primitive}` : own;
        return button(label, () => selectAndFrame(app, element));
      });
    return {
      key,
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
        ['stale-map', 'kept-cm'].includes(rule) &&
          !app.level?.map?.foreign &&
          button(SHOW_BUILD, () => sideLevels.compareWithBuild()),
        rule === 'moveable' &&
          finding.reason !== 'ok' &&
          button('Repair…', () => {
            app.set({ selection: asElement(finding.model ?? 0) });
            beginExport(app);
          }),
        rule === 'leak' && isOpenFixture(app.view.fixture) && h('p', { class: 'quiet' }, OPEN_FIXTURE),
        path &&
          h(
            'div',
            { class: 'line-up' },
            button('Show the whole way', () => frameLine(app, path)),
            button('Save as a point file', () => save(app, writeLeakFile(path), '.lin')),
          ),
        h('div', { class: 'line-up' }, ...elementButtons(), ...entityButtons()),
      ],
    };
  }

  return {
    inputs: () => [app.session.findings, app.session.sweep?.findings, app.view.finding, app.level],
    head() {
      const [level, game, findings] = [app.level, app.game, allFindings(app)];
      if (!level || !findings) return [level && h('p', { class: 'quiet' }, 'Checking…')];
      const isClean = !findings.some(needsAttention);
      const copy = () =>
        copyText(app, findingsToMarkdown(`${level.path} (${game.title})`, findings), 'Findings copied as Markdown.');
      return [
        isClean && h('p', { class: 'quiet' }, 'No errors and no warnings.'),
        findings.length > 0 && button('Copy as Markdown', copy),
      ];
    },
    rows: () => allFindings(app)?.map(findingRow) ?? [],
  };
}
