/** Brings things into view. */

import { type Element, isHull, type LevelEntity } from '../../level/level.ts';
import { isStandIn } from '../../level/resolved-level.ts';
import { type Bounds, boundsOf, boxCorners, diagonalOf, middleOf, overlaps, padded } from '../../model/bounds.ts';
import { normalOf, type Vec3, vec3At } from '../../model/collision-model.ts';
import { along, clamp, DEGREE, distance, dot, minus, plus, toWorld, turn, unit } from '../../model/vector.ts';
import { axisOf, type CameraPose, fit, fitTop, type PlanSide, type Room } from '../../render/camera.ts';
import { viewOver } from '../../render/first-view.ts';
import { outlinesOf } from '../../render/highlight-layer.ts';
import { byId } from '../dom.ts';
import type { App } from '../state/app.ts';
import type { ViewState } from '../state/view-state.ts';
import { obstacleBetween } from './sight.ts';

/** The pixels that are kept free at the sides of the view, and for the buttons at its top and bottom. */
const MARGINS = { width: 2 * 16, height: 2 * 56 };
const MOST_FRAMED = 500;

/** On a narrow screen the docks are one sheet, which starts on the inspector. */
export const isNarrow = (): boolean => window.innerWidth <= 900;

export function room(): Room {
  const { clientWidth: width, clientHeight } = byId('view');
  const height = Math.max(1, clientHeight);
  return { width: Math.max(0.2, (width - MARGINS.width) / height), height: Math.max(0.6, 1 - MARGINS.height / height) };
}

/** The camera that takes in the whole level. */
export function overview(app: App): CameraPose {
  const { points, yaw, pitch } = app.overview() ?? viewOver([[0, 0, 0]]);
  const { width, height } = room();
  const share = app.level && isHull(app.level) && !app.session.preview ? 0.75 : 1;
  return fit(points, yaw, pitch, { width: width * share, height: height * share });
}

type Facing = Omit<CameraPose, 'eye'>;

/** The ways to look at something, from the one that is asked for outward. */
const facingsNear = ({ yaw, pitch }: Facing): Facing[] =>
  [pitch, 45, 75, 15, -30].flatMap((other) =>
    [0, 45, -45, 90, -90, 135, -135, 180].map((turned) => ({ yaw: (yaw + turned + 360) % 360, pitch: other })),
  );

/**
 * A camera from which a target can be seen. It turns first, then comes closer than the walls, and as a last resort the
 * level is cut off above the target. `cameraFor` fits a camera to the target from one side.
 */
function clearView(
  app: App,
  target: Bounds,
  facing: Facing,
  cameraFor: (facing: Facing) => CameraPose,
): Partial<ViewState> {
  const [middle, radius] = [middleOf(target), diagonalOf(target) / 2];
  // A face within the target's own box is a part of it, or is what it lies in.
  function isSeenFrom(eye: Vec3): boolean {
    const obstacle = obstacleBetween(app, eye, middle, 4);
    return !obstacle || overlaps(padded(target, 2), 0, [...obstacle, ...obstacle]);
  }
  const facings = facingsNear(facing);
  const cameras = facings.map(cameraFor);
  for (const share of [1, 0.6, 0.35]) {
    const closer = cameras.map((camera) => ({ ...camera, eye: along(middle, minus(camera.eye, middle), share) }));
    const camera = closer.find(
      ({ eye }) => (share === 1 || distance(eye, middle) > Math.max(1.5 * radius, 48)) && isSeenFrom(eye),
    );
    if (camera) return { camera };
  }
  return { camera: cameraFor({ yaw: facing.yaw, pitch: 80 }), cut: Math.ceil(target[5] + 1) };
}

/** Shows the points with some of their surroundings, and not behind a wall or a floor. */
export function framePoints(app: App, points: Vec3[], facing: Facing | null = app.view.camera, focus = points): void {
  if (points.length === 0 || !facing) return;
  const [bounds, target] = [boundsOf(points), boundsOf(focus)];
  const margin = Math.max(0.08 * diagonalOf(bounds), Math.min(0.08 * app.size, 64));
  const corners = boxCorners(padded(bounds, margin));
  const space = { width: 0.9 * room().width, height: 0.7 };
  const { cut, section, top } = app.view;
  if (cut !== null && cut < target[2]) app.set({ cut: Math.ceil(target[5] + margin) });
  if (section.length > 0 && !overlaps(section, 0, target)) app.set({ section: [] });
  const cameraFor = ({ yaw, pitch }: Facing) => fit(corners, yaw, pitch, space);
  if (top) {
    const [middle, isFromAbove] = [middleOf(target), (top.from ?? 'top') === 'top'];
    const isCovered =
      isFromAbove &&
      obstacleBetween(app, middle.with(2, app.extent()[5] + app.size) as Vec3, middle.with(2, target[5]) as Vec3, 4);
    app.set({
      camera: cameraFor(facing),
      top: fitTop(corners, space, top.from),
      ...(isCovered && { cut: Math.ceil(target[5] + 1) }),
    });
  } else app.set(clearView(app, target, facing, cameraFor));
  app.set({ isFirstPerson: false });
}

/** Shows a region or a storey from above, as large as the window allows. */
export function frameFromAbove(app: App, points: Vec3[]): void {
  const [{ top }, { yaw, pitch }] = [app.view, viewOver(points)];
  app.set({
    camera: fit(points, yaw, pitch, room()),
    top: top && fitTop(points, room(), top.from),
    isFirstPerson: false,
  });
}

export function frameAll(app: App): void {
  const points = app.overview()?.points;
  const { soloModel, top } = app.view;
  if (!points) return;
  if (soloModel) {
    frameElements(app, [{ model: soloModel, kind: 'model', index: 0 }]);
    return;
  }
  app.update({ region: 0 });
  app.set({
    camera: overview(app),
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
  let facing: Facing = camera;
  if (elements.length === 1 && first.kind === 'polygon') {
    const normal = turn(home.axis, normalOf(home.model, first.index));
    if (dot(normal, vec3At(axisOf(camera), 0)) > -0.3) {
      const yaw = Math.abs(normal[2]) > 0.99 ? camera.yaw : Math.atan2(-normal[1], -normal[0]) / DEGREE + 25;
      facing = { yaw, pitch: clamp(Math.asin(clamp(normal[2], -1, 1)) / DEGREE + 25, -55, 55) };
    }
  }
  // Of several things, it is the first that has to be seen.
  const focus = seen.length > 0 ? outlinesOf(home, seen[0]).flat() : extra.slice(0, 1);
  framePoints(app, [...points, ...extra], facing, focus.length > 0 ? focus : undefined);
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
  const body = feet.slice(-1).flatMap((last) => [last, plus(last, [0, 0, app.player().standing])]);
  // The end of a fall is under the level, where no cut would help, so there it is the start that has to be seen.
  const isFall = body.length > 0 && body[0][2] < app.extent()[2];
  framePoints(app, [...feet, ...body], { yaw: yaw + 30, pitch: 45 }, isFall ? [plus(feet[0], [0, 0, 32])] : body);
}

/** A line is drawn over the level, so nothing can hide it. */
export function frameLine(app: App, points: Vec3[]): void {
  frameFromAbove(app, boxCorners(padded(boundsOf(points), 96)));
}

/** Looks at a gap from the side of the entity that leaks through it. */
export function frameGap(app: App, gap: Vec3[], at: Vec3, way: Vec3[]): void {
  const before = way[way.findIndex((point) => distance(point, at) < 0.01) - 1] ?? way[0];
  const [x, y, z] = minus(at, before);
  const facing = {
    yaw: (Math.atan2(y, x) / DEGREE + 380) % 360,
    pitch: clamp(15 - Math.atan2(z, Math.hypot(x, y)) / DEGREE, -50, 60),
  };
  // Of a long crack, only the part that the way passes through is framed.
  const box = boundsOf(gap);
  const reach = Math.max(128, [0, 1, 2].map((k) => box[k + 3] - box[k]).sort((a, b) => a - b)[1]);
  const near = gap.map((point) => point.map((value, k) => clamp(value, at[k] - reach, at[k] + reach)) as Vec3);
  framePoints(app, near, facing, [along(at, unit(minus(before, at)), 2)]);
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
  const points = app.overview()?.points;
  const isShown = app.view.top && (app.view.top.from ?? 'top') === from;
  app.set({ top: isShown || !points ? null : fitTop(points, room(), from), isFirstPerson: false });
  if (app.view.top && app.view.soloModel) frameAll(app);
}

/** A link's camera was set in a wide window. On a phone, what it shows may lie off to the side. */
export function keepSharedInView(app: App): void {
  if (window.innerWidth >= window.innerHeight || app.isThroughEyes || !app.session.engine) return;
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
