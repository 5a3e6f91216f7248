/** The finding that is chosen: what is wrong, what the game makes of it, where it is, and what to do. */

import { asElement, type Finding, findingId } from '../../analysis/findings/finding.ts';
import { writeLeakFile } from '../../formats/lin.ts';
import { isHull, type Level, nameOf } from '../../level/level.ts';
import { primitiveOf } from '../../level/map-source/primitives.ts';
import { raised } from '../../player/player-state.ts';
import { button, type Child, h } from '../dom.ts';
import { save } from '../export/export.ts';
import { savePointFile } from '../export/walk-files.ts';
import { beginExport } from '../input/entity-actions.ts';
import { playRoute } from '../input/playback.ts';
import type { SideLevels } from '../open/side-levels.ts';
import {
  frameAll,
  frameElements,
  frameGap,
  frameLine,
  framePoints,
  isNarrow,
  selectAndFrame,
  selectEntity,
} from '../scene/framing.ts';
import { isOpenFixture, OPEN_FIXTURE } from '../sources/fixtures.ts';
import type { App } from '../state/app.ts';
import { memo } from '../state/signals.ts';
import { allFindings, currentFinding } from '../state/steps.ts';
import { type Card, cardHeader, copyButton, fold, simpleCard, whereBox } from './card.ts';

const MOST_LISTED = 24;
export const SHOW_BUILD = 'Show what the game will build';

export function showFinding(app: App, found: Finding): void {
  app.set({ finding: findingId(allFindings(app) ?? [], found), tab: isNarrow() ? null : 'findings', selection: null });
  if (found.route) playRoute(app, found.route);
  else if (found.gap && found.path) frameGap(app, found.gap.flat(), found.points[0], found.path);
  else if (app.level && isHull(app.level)) frameAll(app);
  else frameElements(app, found.elements, found.points);
}

export function showLeaks(app: App): void {
  const { findings, survey } = app.session;
  const leak = findings?.find(({ rule }) => rule === 'leak');
  if (leak) showFinding(app, leak);
  else if (!findings) app.flash('The level is still being checked.');
  else app.flash(survey?.sealing ? `The map is ${survey.sealing.text}.` : 'Only a .map can be tested for leaks.');
}

function partButtons(app: App, level: Level, { elements, entities = [], path }: Finding): Child[] {
  const ofElements = elements.slice(0, MOST_LISTED).map((element) => {
    // A leak is mended in the editor, where brushes go by other numbers.
    const source = path && primitiveOf(level, element);
    const own = element.kind === 'model' ? level.placements[element.model].name : `${element.kind} ${element.index}`;
    return button(source ? `primitive ${source.primitive}` : own, () => selectAndFrame(app, element));
  });
  const ofEntities = (elements.length > 0 && !path ? [] : entities).slice(0, MOST_LISTED).flatMap((name) => {
    const entity = level.entities.find((one) => nameOf(one) === name);
    return entity ? button(name, () => selectEntity(app, entity)) : [];
  });
  return [...ofElements, ...ofEntities];
}

function actions(app: App, sideLevels: SideLevels, { rule, reason, model, route, path, wayIn }: Finding): Child[] {
  function repair(): void {
    app.set({ selection: asElement(model ?? 0) });
    beginExport(app, 'any');
  }
  return [
    ['stale-map', 'kept-cm'].includes(rule) &&
      !app.level?.map?.foreign &&
      button(SHOW_BUILD, () => sideLevels.compareWithBuild()),
    rule === 'moveable' && reason !== 'ok' && button('Repair…', repair),
    route && button('Replay', () => playRoute(app, route)),
    wayIn && button('Show the way in', () => framePoints(app, [wayIn, raised(wayIn, app.player().standing)])),
    route && app.view.route.length > 0 && button('Point file', () => savePointFile(app)),
    path && button('Show the whole way', () => frameLine(app, path)),
    path && button('Save as a point file', () => save(app, writeLeakFile(path), '.lin')),
  ];
}

export function findingCard(app: App, sideLevels: SideLevels): Card {
  const subject = memo(() => (app.isThroughEyes ? undefined : currentFinding(app)));
  return simpleCard(app, { name: 'Finding', subject, summary: () => ['Finding', subject()?.title] }, () => {
    const [finding, level] = [subject(), app.level];
    if (!finding || !level) return [];
    const { severity, rule, title, message, effect, fix, primitives, file, line } = finding;
    const parts = partButtons(app, level, finding);
    const close = () => app.set({ finding: null });
    return [
      cardHeader(
        `${severity} · ${rule}`,
        'Close the finding',
        close,
        severity === 'note' ? 'quiet' : severity,
        copyButton(),
      ),
      h('h2', {}, title),
      h('p', {}, message),
      h('p', { class: 'quiet' }, `${effect} ${fix}`),
      rule === 'leak' && isOpenFixture(app.view.fixture) && h('p', { class: 'quiet' }, OPEN_FIXTURE),
      whereBox(app, level, primitives?.[0], file, line),
      h('div', { class: 'line-up' }, ...actions(app, sideLevels, finding)),
      parts.length > 0 &&
        fold('parts', 'What it concerns', `${parts.length}`, h('div', { class: 'line-up' }, ...parts)),
    ];
  });
}
