/** What is drawn over the level: split planes, changes, markers, highlights and the probe. */
import { type Element, playerStarts } from '../../level/level.ts';
import { vec3At } from '../../model/collision-model.ts';
import { along, plus, turn } from '../../model/vector.ts';
import { playerShape } from '../../player/player.ts';
import { drawCell, drawElement } from '../../render/highlight-layer.ts';
import { COLOURS } from '../../render/palette.ts';
import { drawProbe, drawShape } from '../../render/probe-layer.ts';
import { type Pen, Sketch, type SketchStyle } from '../../render/sketch.ts';
import { HIDDEN } from '../../render/solid-layer.ts';
import { drawDepthRange, drawSplitPlane, MOST_PLANES } from '../../render/split-plane-layer.ts';
import type { App } from '../state/app.ts';
import type { Scene } from './scene.ts';

const MOST_LIT = 3000;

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
  const { comparison, rival } = app.session;
  const { soloModel } = app.view;
  for (const { change, before, after } of comparison?.changes.slice(0, MOST_LIT) ?? []) {
    const [level, element] = after ? [app.level, after] : [rival, before];
    const placement = element && level?.placements[element.model];
    if (!level || !placement) continue;
    const isSeen = soloModel === null ? placement.isPlaced : placement.name === app.level?.placements[soloModel].name;
    if (isSeen) drawElement(pen, level, element, COLOURS[change]);
  }
}

function drawStarts(pen: Pen, app: App, cut: number): void {
  const shape = playerShape(app.game, false);
  if (!app.level || !shape || !app.shows('entities') || app.view.soloModel !== null || app.session.walk) return;
  for (const { origin, axis } of playerStarts(app.level).filter((start) => start.origin[2] <= cut)) {
    drawShape(pen, shape, null, origin, COLOURS.start, 0.12);
    const eye = plus(origin, [0, 0, app.game.player.eye]);
    pen.line(eye, along(eye, turn(axis, [1, 0, 0]), 48), COLOURS.start);
  }
}

function drawHighlights(pen: Pen, app: App, scene: Scene): void {
  const { level, view, session } = app;
  if (!level) return;
  const finding = session.findings?.find(({ rule }) => rule === view.finding);
  const isSeen = ({ model }: Element) => scene.presences()[model] !== HIDDEN;
  for (const element of finding?.elements.filter(isSeen).slice(0, MOST_LIT) ?? [])
    drawElement(pen, level, element, COLOURS.finding, 0.2);
  for (const point of finding?.points ?? []) pen.dot(point, COLOURS.finding);
  for (const element of session.lit?.elements.filter(isSeen).slice(0, MOST_LIT) ?? [])
    drawElement(pen, level, element, COLOURS.selection, 0.12);
  if (view.selection && isSeen(view.selection) && !session.walk) {
    const isWorld = view.selection.kind === 'model' && view.selection.model === 0;
    if (!isWorld) drawElement(pen, level, view.selection, COLOURS.selection, 0.16);
  }
  if (session.blocker) drawElement(pen, level, session.blocker, COLOURS.hit, 0.22);
  pen.path(session.trail, COLOURS.hit);
  const ends = [0, 3].filter((at) => at < view.measure.length).map((at) => vec3At(view.measure, at));
  pen.path(ends, COLOURS.measure);
  for (const end of ends) pen.dot(end, COLOURS.measure);

  const step = currentStep(app);
  if (step) {
    drawCell(pen, step.body, step.node, COLOURS.beyond);
    if (step.kind !== 'node')
      drawElement(pen, level, { model: step.body.index, kind: step.kind, index: step.index }, COLOURS.finding);
  }
}

export function currentStep(app: App) {
  const steps = app.view.step === null || app.session.walk ? [] : (app.result()?.steps ?? []);
  return steps.at(Math.min(app.view.step ?? 0, steps.length - 1));
}

export function drawSketches(app: App, scene: Scene): void {
  function follow(style: SketchStyle, inputs: () => unknown[], paint: (pen: Pen) => void): void {
    const sketch = new Sketch(style);
    scene.viewport.scene.add(sketch.group);
    app.watch(
      () => [app.level, ...inputs()],
      () => {
        sketch.draw(paint);
        scene.viewport.invalidate();
      },
    );
  }

  follow(
    { lineWidth: 1.2, behind: 'hidden', order: 1 },
    () => [
      app.shows('planes'),
      app.view.planes,
      app.view.depth,
      app.view.node,
      app.focus,
      scene.cut,
      app.view.planes === 'probe' && app.result(),
    ],
    (pen) => drawPlanes(pen, app, scene.cut),
  );
  follow(
    { lineWidth: 1.5, behind: 'faint', order: 2 },
    () => [app.shows('entities'), app.game, app.view.soloModel, scene.cut, !app.session.walk],
    (pen) => drawStarts(pen, app, scene.cut),
  );
  follow(
    { lineWidth: 1.8, behind: 'on top', order: 3 },
    () => [app.session.comparison, app.view.soloModel],
    (pen) => drawChanges(pen, app),
  );
  follow(
    { lineWidth: 2, behind: 'on top', order: 4 },
    () => {
      const { findings, lit, blocker, trail, walk } = app.session;
      const { finding, selection, measure } = app.view;
      return [
        finding && findings,
        finding,
        lit,
        selection,
        blocker,
        trail,
        !walk,
        measure,
        currentStep(app),
        scene.presences(),
      ];
    },
    (pen) => drawHighlights(pen, app, scene),
  );
  follow(
    { lineWidth: 2.2, behind: 'faint', order: 5 },
    () => [app.result(), !app.session.walk],
    (pen) => {
      const result = app.result();
      if (result && !app.session.walk) drawProbe(pen, result, Math.min(40, app.size / 8));
    },
  );
}
