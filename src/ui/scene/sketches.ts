/** What is drawn over the level: split planes, changes, markers, highlights and the probe. */

import { absentEntities, elementOf } from '../../analysis/explain/hits.ts';
import { type Element, type LevelEntity, playerStarts } from '../../level/level.ts';
import { cornersOf, polygonCount, type Vec3, vec3At } from '../../model/collision-model.ts';
import { pathToNode } from '../../model/tree.ts';
import { along, plus, toWorld, turn } from '../../model/vector.ts';
import { playerShape } from '../../player/player-rules.ts';
import { drawCell, drawElement } from '../../render/highlight-layer.ts';
import { COLOURS } from '../../render/palette.ts';
import { drawProbe, drawShape } from '../../render/probe-layer.ts';
import { Pen, Sketch, type SketchStyle } from '../../render/sketch.ts';
import { HIDDEN } from '../../render/solid-layer.ts';
import { drawDepthRange, drawSplitPlane, MOST_PLANES } from '../../render/split-plane-layer.ts';
import { HIT } from '../../trace/trace-log.ts';
import type { App } from '../state/app.ts';
import type { SweepState } from '../state/session.ts';
import { memo } from '../state/signals.ts';
import { currentFinding, currentStep } from '../state/steps.ts';
import { drawPath, drawPlayer } from './player-sketch.ts';
import type { Scene } from './scene.ts';

const MOST_LIT = 3000;
const MOST_HOVERED = 60;

function drawPlanes(pen: Pen, app: App, cut: number): void {
  const { level, focus, view } = app;
  if (!level || !focus || !app.shows('planes')) return;
  if (view.planes === 'depth') drawDepthRange(pen, focus, view.depth, cut);
  if (view.planes === 'node')
    drawElement(pen, level, view.node ?? { model: focus.index, kind: 'node', index: 0 }, COLOURS.selection);
  if (view.planes === 'probe') {
    const visited = app.result()?.steps.filter(({ kind }) => kind === 'node') ?? [];
    for (const { body, node } of visited.slice(0, MOST_PLANES)) drawSplitPlane(pen, body, node, 0.06);
  }
}

function drawChanges(pen: Pen, app: App): void {
  const { comparison, baseline } = app.session;
  const { soloModel } = app.view;
  for (const { change, before, after } of comparison?.changes.slice(0, MOST_LIT) ?? []) {
    const [level, element] = after ? [app.placed, after] : [baseline, before];
    const placement = element && level?.placements[element.model];
    if (!level || !placement) continue;
    const isSeen = soloModel === null ? placement.isPlaced : placement.name === app.level?.placements[soloModel].name;
    if (isSeen) drawElement(pen, level, element, COLOURS[change]);
  }
}

const MARKER = [-8, -8, 0, 8, 8, 16];

/** A small diamond that stands on its tip. */
function absentMarker(): Pen {
  const pen = new Pen();
  const rim: Vec3[] = [
    [6, 0, 8],
    [0, 6, 8],
    [-6, 0, 8],
    [0, -6, 8],
  ];
  for (const [i, corner] of rim.entries())
    for (const z of [16, 0]) pen.fill([[0, 0, z], corner, rim[(i + 1) % 4]], COLOURS.absent, z > 0 ? 0.9 : 0.6);
  return pen;
}

function drawMarkers(pen: Pen, app: App, scene: Scene): void {
  const { level } = app;
  const shape = playerShape(app.player(), app.game, false);
  if (level?.cut) pen.box({ origin: [0, 0, 0], axis: null }, level.cut.box, COLOURS.hit, 0);
  if (!level || !shape || app.view.soloModel !== null) return;
  const isShown = ({ origin }: LevelEntity) => scene.isInSection(origin);
  const absent = app.shows('absent') ? absentEntities(level, app.game.masks.player).filter(isShown) : [];
  pen.stamp(
    absentMarker(),
    absent.map(({ origin }) => origin),
  );
  for (const { origin, axis } of app.shows('entities') && !app.isThroughEyes
    ? playerStarts(level).filter(isShown)
    : []) {
    drawShape(pen, shape, null, origin, COLOURS.start, 0.12);
    const eye = plus(origin, [0, 0, app.player().eye]);
    pen.line(eye, along(eye, turn(axis, [1, 0, 0]), 48), COLOURS.start);
  }
}

/** The hull as it would be saved, over what it was made from. */
function drawExport(pen: Pen, { placed, session: { exporting, exported } }: App): void {
  if (!placed || !exporting || !exported || typeof exported === 'string') return;
  const [model] = exported.file.models;
  for (let polygon = 0; polygon < Math.min(polygonCount(model), MOST_LIT); polygon++) {
    pen.face(
      cornersOf(model, polygon).map((corner) => toWorld(exporting.pose, corner)),
      COLOURS.probe,
      0.1,
    );
  }
  pen.dot(exporting.pose.origin, COLOURS.probe);
}

function drawHighlights(pen: Pen, app: App, scene: Scene): void {
  const { placed: level, view, session } = app;
  if (!level) return;
  const finding = currentFinding(app);
  const isSeen = ({ model }: Element) => scene.presences()[model] !== HIDDEN;
  for (const element of finding?.elements.filter(isSeen).slice(0, MOST_LIT) ?? [])
    drawElement(pen, level, element, COLOURS.selection, finding?.gap ? 0.04 : 0.2);
  for (const point of finding?.route ? [] : (finding?.points ?? [])) pen.dot(point, COLOURS.selection);
  const shape = finding?.wayIn && playerShape(app.player(), app.game, false);
  if (finding?.wayIn && shape) drawShape(pen, shape, null, finding.wayIn, COLOURS.hit, 0.2);
  for (const outline of finding?.gap?.slice(0, MOST_LIT) ?? []) pen.face(outline, COLOURS.hit, 0.45);
  for (const line of [finding?.path, session.line?.points]) {
    pen.path(line ?? [], COLOURS.probe);
    for (const end of line ? [line[0], line[line.length - 1]] : []) pen.dot(end, COLOURS.probe);
  }
  for (const element of session.lit?.elements.filter(isSeen).slice(0, MOST_LIT) ?? [])
    drawElement(pen, level, element, COLOURS.selection, 0.12);
  if (view.entity !== null && !view.selection) pen.box(level.entities[view.entity], MARKER, COLOURS.selection, 0.1);
  if (view.selection && isSeen(view.selection) && !app.isThroughEyes) {
    const isWorld = view.selection.kind === 'model' && view.selection.model === 0;
    // What stopped the probe is amber already, and two colours on one face would be neither.
    const hit = app.result()?.hit;
    const [stop, { model, kind, index }] = [hit && elementOf(hit), view.selection];
    const isHit = stop?.model === model && stop.kind === kind && stop.index === index;
    if (!isWorld && !isHit) drawElement(pen, level, view.selection, COLOURS.selection, 0.16);
  }
  if (session.blocker) drawElement(pen, level, session.blocker, COLOURS.hit, 0.22);

  const ends = [0, 3].filter((at) => at < view.measure.length).map((at) => vec3At(view.measure, at));
  pen.path(ends, COLOURS.probe);
  for (const end of ends) pen.dot(end, COLOURS.probe);

  const step = currentStep(app);
  if (step) {
    for (const above of pathToNode(step.body.model, step.node).slice(0, -1)) drawSplitPlane(pen, step.body, above, 0);
    drawCell(pen, step.body, step.node, COLOURS.selection);
    if (step.kind !== 'node')
      drawElement(
        pen,
        level,
        { model: step.body.index, kind: step.kind, index: step.index },
        step.outcome === HIT ? COLOURS.hit : COLOURS.selection,
      );
  }
}

/** The gaps that a sweep did not cross, and the falls that hurt. */
function drawSweep(pen: Pen, app: App, scene: Scene, remarks: SweepState['remarks'] | undefined): void {
  const { frontier = [], harms = [] } = remarks ?? {};
  for (const { at, nearest } of app.isThroughEyes ? [] : frontier.filter(({ at }) => scene.isInSection(at))) {
    pen.line(nearest, at, COLOURS.unreached);
    pen.box({ origin: at, axis: null }, MARKER, COLOURS.unreached, 0.4);
  }
  for (let i = 0; app.shows('falls') && i < harms.length; i += 7) {
    const [from, to] = [vec3At(harms, i), vec3At(harms, i + 3)];
    if (scene.isInSection(from))
      pen.path([from, [to[0], to[1], from[2]], to], harms[i + 6] < 3 ? COLOURS.hit : COLOURS.removed);
  }
}

function drawHovered(pen: Pen, { placed, session }: App): void {
  for (const element of placed ? session.hovered.slice(0, MOST_HOVERED) : [])
    if (placed?.placements[element.model]?.isPlaced) drawElement(pen, placed, element, COLOURS.start, 0.08);
}

export function drawSketches(app: App, scene: Scene): void {
  function follow(style: SketchStyle, paint: (pen: Pen) => void): void {
    const sketch = new Sketch(style);
    scene.viewport.scene.add(sketch.group);
    app.watch(() => {
      sketch.draw(paint);
      scene.viewport.invalidate();
    });
  }

  follow({ lineWidth: 1.2, behind: 'hidden', order: 1 }, (pen) => drawPlanes(pen, app, scene.cut));
  follow({ lineWidth: 1.5, behind: 'faint', order: 2 }, (pen) => drawMarkers(pen, app, scene));
  follow({ lineWidth: 2.2, behind: 'faint', order: 2 }, (pen) => drawPath(pen, app));
  follow({ lineWidth: 1.8, behind: 'faint', order: 4 }, (pen) => drawPlayer(pen, app));
  follow({ lineWidth: 2, behind: 'on top', order: 5 }, (pen) => drawExport(pen, app));

  const remarks = memo(() => app.session.sweep?.remarks);
  follow({ lineWidth: 1.5, behind: 'faint', order: 3 }, (pen) => drawSweep(pen, app, scene, remarks()));
  follow({ lineWidth: 1.8, behind: 'on top', order: 3 }, (pen) => drawChanges(pen, app));
  follow({ lineWidth: 2, behind: 'on top', order: 4 }, (pen) => drawHighlights(pen, app, scene));
  follow({ lineWidth: 1.4, behind: 'faint', order: 3 }, (pen) => drawHovered(pen, app));
  follow({ lineWidth: 2.2, behind: 'faint', order: 5 }, (pen) => {
    const result = app.result();
    if (result && !app.isThroughEyes) drawProbe(pen, result, Math.min(40, app.size / 8));
  });
}
