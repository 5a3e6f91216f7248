/** Brings things into view. */

import { type Element, isHull, type LevelEntity } from '../../level/level.ts';
import { isStandIn } from '../../level/resolved-level.ts';
import { boundsOf, boxCorners, diagonalOf, padded } from '../../model/bounds.ts';
import { normalOf, type Vec3, vec3At } from '../../model/collision-model.ts';
import { clamp, DEGREE, dot, plus, toWorld, turn } from '../../model/vector.ts';
import { axisOf, type CameraPose, fit, fitTop, type PlanSide, type Room } from '../../render/camera.ts';
import { outlinesOf } from '../../render/highlight-layer.ts';
import type { LevelBuffers } from '../../render/level-buffers.ts';
import type { App } from '../state/app.ts';

/** The widths of the side panels and the heights of the bars, as style.css has them, with a margin. */
const PANELS = { width: 2 * 300, height: 2 * 80 };
const MOST_FRAMED = 500;

/** On a narrow screen the panels lie over the view, and start closed. */
export const isNarrow = (): boolean => window.innerWidth <= 900;

export function room(): Room {
  const [width, height] = [Math.max(1, window.innerWidth), Math.max(1, window.innerHeight)];
  const free = isNarrow() ? width * 0.94 : width - PANELS.width;
  return { width: free / height, height: Math.max(0.5, 1 - PANELS.height / height) };
}

export function overview(buffers: LevelBuffers, isOneHull = false): CameraPose {
  const { points, yaw, pitch } = buffers.firstView;
  const { width, height } = room();
  const share = isOneHull ? 0.75 : 1;
  return fit(points, yaw, pitch, { width: width * share, height: height * share });
}

/** Shows the points with some of their surroundings, clear of the card at the bottom. */
export function framePoints(app: App, points: Vec3[], facing: Omit<CameraPose, 'eye'> | null = app.view.camera): void {
  if (points.length === 0 || !facing) return;
  const bounds = boundsOf(points);
  const margin = Math.max(0.08 * diagonalOf(bounds), Math.min(0.08 * app.size, 64));
  const corners = boxCorners(padded(bounds, margin));
  const space = { ...room(), height: 0.6 };
  app.set({
    camera: fit(corners, facing.yaw, facing.pitch, space),
    top: app.view.top && fitTop(corners, space, app.view.top.from),
    isFirstPerson: false,
  });
}

export function frameAll(app: App): void {
  const { loaded } = app.session;
  const { soloModel, top } = app.view;
  if (!loaded) return;
  if (soloModel) {
    frameElements(app, [{ model: soloModel, kind: 'model', index: 0 }]);
    return;
  }
  const { points } = loaded.buffers.firstView;
  app.set({
    camera: overview(loaded.buffers, isHull(loaded.level)),
    top: top && fitTop(points, room(), top.from),
    isFirstPerson: false,
  });
}

export function frameElements(app: App, elements: Element[], extra: Vec3[] = []): void {
  const level = app.placed;
  const { camera, soloModel } = app.view;
  if (!level || !camera) return;
  const [first] = elements;
  const home = first && level.placements[first.model];
  // A model that is not placed can only be seen alone.
  if (home && soloModel !== home.index) app.set({ soloModel: home.isPlaced ? null : home.index });
  if (first?.kind === 'model' && first.model === 0 && elements.length === 1) {
    frameAll(app);
    return;
  }
  const seen = elements.filter(({ model }) =>
    home.isPlaced ? level.placements[model].isPlaced : model === home.index,
  );
  const stride = Math.ceil(seen.length / MOST_FRAMED);
  const points = seen.flatMap((element, i) =>
    i % stride === 0 ? outlinesOf(level.placements[element.model], element).flat() : [],
  );
  let facing: Omit<CameraPose, 'eye'> = camera;
  if (elements.length === 1 && first.kind === 'polygon') {
    const normal = turn(home.axis, normalOf(home.model, first.index));
    if (dot(normal, vec3At(axisOf(camera), 0)) > -0.3) {
      const yaw = Math.abs(normal[2]) > 0.99 ? camera.yaw : Math.atan2(-normal[1], -normal[0]) / DEGREE + 25;
      facing = { yaw, pitch: clamp(Math.asin(clamp(normal[2], -1, 1)) / DEGREE + 25, -55, 55) };
    }
  }
  framePoints(app, [...points, ...extra], facing);
}

export function selectAndFrame(app: App, selection: Element): void {
  app.set({ selection, entity: null });
  frameElements(app, [selection]);
}

export function selectEntity(app: App, { placement, number, origin }: LevelEntity): void {
  const { level } = app;
  if (number === 0 || (level && placement !== null && !isStandIn(level, level.placements[placement]))) {
    selectAndFrame(app, { model: placement ?? 0, kind: 'model', index: 0 });
    return;
  }
  app.set({ selection: null, entity: number, soloModel: null });
  framePoints(app, [origin, plus(origin, [0, 0, app.player().standing])]);
}

export function frameRoute(app: App): void {
  const feet = app.recording().frames.map(({ player }) => player.origin);
  const yaw = app.view.route.at(-1)?.moves.at(-1)?.yaw ?? 0;
  framePoints(app, [...feet, ...feet.slice(-1).map((last) => plus(last, [0, 0, app.player().standing]))], {
    yaw: yaw + 30,
    pitch: 45,
  });
}

export function frameProbe(app: App): void {
  const result = app.result();
  if (!result) return;
  const { start, shape, axis } = result.move;
  const body = (origin: ArrayLike<number>) =>
    boxCorners(shape?.bounds ?? [0, 0, 0, 0, 0, 0]).map((corner) => toWorld({ origin, axis }, corner));
  framePoints(app, [start, result.endpos].flatMap(body));
}

/** The selection, or else the probe, or else everything. */
export function frameCurrent(app: App): void {
  if (app.view.selection) frameElements(app, [app.view.selection]);
  else if (app.result()) frameProbe(app);
  else frameAll(app);
}

export function togglePlanView(app: App, from: PlanSide): void {
  const points = app.session.loaded?.buffers.firstView.points;
  const isShown = app.view.top && (app.view.top.from ?? 'top') === from;
  app.set({ top: isShown || !points ? null : fitTop(points, room(), from), isFirstPerson: false });
  if (app.view.top && app.view.soloModel) frameAll(app);
}

/** A link's camera was set in a wide window. On a phone, what it shows may lie off to the side. */
export function keepSharedInView(app: App): void {
  if (window.innerWidth >= window.innerHeight || app.isInside || !app.engine) return;
  const { route, start, selection, camera } = app.view;
  if (start) frameProbe(app);
  else if (route.length > 0)
    framePoints(
      app,
      app.recording().frames.map(({ player }) => player.origin),
      camera,
    );
  else if (selection) frameElements(app, [selection]);
}
