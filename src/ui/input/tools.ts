/** What a click in the view does. */

import { absentEntities } from '../../analysis/explain/hits.ts';
import { WALKABLE_Z } from '../../games/game.ts';
import type { LevelEntity } from '../../level/level.ts';
import { middleOf } from '../../model/bounds.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { shortestPoint } from '../../model/float32.ts';
import { along, anglesToAxis, distance, minus, plus, turn } from '../../model/vector.ts';
import { surroundingsFor } from '../../player/replay.ts';
import type { Ray } from '../../render/camera.ts';
import { outlinesOf } from '../../render/highlight-layer.ts';
import { facesAlong, type Picked } from '../../render/pick.ts';
import type { PickedElement, Scene } from '../scene/scene.ts';
import type { App } from '../state/app.ts';
import { tidy } from '../state/link.ts';
import { chooseForExport } from './entity-actions.ts';
import { holeAlong, NO_ROOM, solidFaceAt, standingSpotAt } from './floor-picking.ts';
import { showWayTo } from './playback.ts';

/** A shape starts this far before what was clicked: from the camera it might be too far to be traced at all. */
const SHAPE_RUN_UP = 192;
/** A shape is dropped into a hole from this far above the floor, until its top is this far under it. */
const HOLE_RUN_UP = 16;
const HOLE_DEPTH = 64;
const SNAP_PIXELS = 10;

/** How far it is to the first face from `least` on that hides what is behind it, or that is in the mask. */
function distanceToStop({ level, mask }: App, faces: Picked[], least: number): number {
  const isInMask = ({ placement, element }: Picked) => {
    const placed = level?.placements[placement];
    return placed && (placement === 0 || placed.contents & mask) && placed.model.polygonContents[element] & mask;
  };
  const stop = faces.find((face) => face.isShown && face.distance > least - 1 && (face.isOpaque || isInMask(face)));
  return stop?.distance ?? least;
}

/** The hole that a click goes through, if nothing is seen in it but the void, or the sides of the hole itself. */
function holeUnder(app: App, scene: Scene, ray: Ray, faces: Picked[]): Vec3 | undefined {
  const seen = faces.find(({ isOpaque }) => isOpaque);
  const hole = holeAlong(app, scene, ray, (seen?.distance ?? Infinity) - 1);
  if (!hole || !seen) return hole;
  const resolved = app.resolved();
  const isBottomless =
    resolved && !surroundingsFor(resolved, {}).sweep(hole, plus(hole, [0, 0, -2 * app.size]), null, app.mask).hit;
  return isBottomless && seen.normal[2] < WALKABLE_Z ? hole : undefined;
}

function fireProbe(app: App, scene: Scene, x: number, y: number, target: PickedElement | undefined): void {
  const ray = scene.viewport.rayAt(x, y);
  const shape = app.shape();
  const centre = turn(anglesToAxis(...app.view.angles), shape?.centre ?? [0, 0, 0]);
  const at = (far: number) => tidy(minus(along(ray.origin, ray.direction, far), centre));
  if (app.view.query === 'turn') {
    // The shape stands clear of what was clicked, and turns about a point beside it.
    const clear =
      target && tidy(along(target.point, target.normal, target.normal[2] > 0.7 ? 1 - (shape?.bounds[2] ?? 0) : 48));
    if (clear) app.set({ start: clear, pivot: plus(clear, [0, -48, 0]) });
    return;
  }
  if (app.view.query === 'contents') {
    // A point goes just under the surface, to ask what is there; a shape stands on it.
    if (target)
      app.set({ start: tidy(along(target.point, target.normal, shape ? 0.25 : -Math.min(1, app.size / 100))) });
    return;
  }
  const faces = facesAlong(scene.polygons, ray);
  const hole = shape && holeUnder(app, scene, ray, faces);
  if (hole) {
    app.set({
      start: tidy(plus(hole, [0, 0, HOLE_RUN_UP - shape.bounds[2]])),
      end: tidy(plus(hole, [0, 0, -HOLE_DEPTH - shape.bounds[5]])),
    });
    return;
  }
  const clicked = target?.distance ?? distance(ray.origin, middleOf(app.extent())) + app.size / 2;
  const reach = target ? distanceToStop(app, faces, clicked) : clicked;
  // What the height cut or the hiding of outer faces has taken out of the picture must not stop the ray.
  const removed = faces.findLast((face) => face.isCutAway && face.distance < reach - 1)?.distance;
  let from = removed ? removed + Math.min(256, ((removed < clicked - 1 ? clicked : reach) - removed) / 2) : 0;
  if (shape) from = Math.max(from, reach - SHAPE_RUN_UP);
  app.set({ start: at(from), end: at(reach + Math.min(64, app.size / 4)) });
}

/** A corner of what was clicked if one is near, or else the point clicked. */
function snapped(
  app: App,
  scene: Scene,
  x: number,
  y: number,
  { placement, kind, element, point }: PickedElement,
): Vec3 {
  const corners = app.placed ? outlinesOf(app.placed.placements[placement], { kind, index: element }).flat() : [];
  const pixelsAway = (corner: Vec3) => distance([...(scene.viewport.project(corner) ?? [Infinity, 0]), 0], [x, y, 0]);
  const [nearest] = corners
    .filter((corner) => pixelsAway(corner) <= SNAP_PIXELS)
    .sort((a, b) => pixelsAway(a) - pixelsAway(b));
  return nearest ? shortestPoint(nearest) : tidy(point);
}

/** The marker of an absent prop under the cursor, unless something is in front of it. */
function absentAt(
  app: App,
  scene: Scene,
  x: number,
  y: number,
  target: PickedElement | undefined,
): LevelEntity | undefined {
  const { origin: eye } = scene.viewport.rayAt(x, y);
  return (
    app.level && app.shows('absent') && app.view.soloModel === null
      ? absentEntities(app.level, app.game.masks.player)
      : []
  ).find(({ origin }) => {
    const middle = plus(origin, [0, 0, 8]);
    const [px, py] = scene.viewport.project(middle) ?? [Infinity, 0];
    return Math.hypot(px - x, py - y) < SNAP_PIXELS / 2 && distance(eye, middle) < (target?.distance ?? Infinity);
  });
}

/** Adds a start to the sweep. The starts that we chose stay, since giving one would otherwise replace them. */
function addStart(app: App, floor: Picked | undefined): void {
  const feet = floor && standingSpotAt(app, floor);
  const chosen = app.session.sweep?.remarks?.chosenStarts ?? [];
  if (feet) app.set({ sweepStarts: [...app.view.sweepStarts, ...chosen, tidy(feet)] });
  else app.flash(floor ? NO_ROOM : 'Click a floor to start from.');
}

export function useTool(app: App, scene: Scene, x: number, y: number, onlySelects: boolean): void {
  if (!app.level || app.session.preview) return;
  // A second click goes from a brush to the polygon on it.
  const found = scene.pickAll(x, y);
  const { selection } = app.view;
  const isSelected = ({ kind, placement, element }: PickedElement) =>
    selection?.kind === kind && selection.model === placement && selection.index === element;
  const target: PickedElement | undefined = found.find((picked) => !isSelected(picked)) ?? found[0];
  const { tool } = app.session;
  if (tool === 'measure' && !onlySelects) {
    const { measure } = app.view;
    if (target) app.set({ measure: [...(measure.length === 3 ? measure : []), ...snapped(app, scene, x, y, target)] });
    return;
  }
  const { exporting } = app.session;
  if (exporting?.awaitsOrigin && target) {
    const origin = snapped(app, scene, x, y, target);
    app.update({ exporting: { ...exporting, origin, pose: { origin, axis: null }, awaitsOrigin: false } });
    return;
  }
  const element = target ? { model: target.placement, kind: target.kind, index: target.element } : null;
  if (element && target && chooseForExport(app, element, target.point)) return;
  if (tool === 'start' && !onlySelects) {
    addStart(app, solidFaceAt(scene, x, y));
    return;
  }
  if (tool === 'reach' && !onlySelects) {
    const floor = solidFaceAt(scene, x, y) ?? target;
    if (floor) showWayTo(app, floor.point);
    return;
  }
  const marked = absentAt(app, scene, x, y, target);
  app.update({ lit: null, clicked: target?.point ?? null });
  app.set({ selection: marked ? null : element, entity: marked?.number ?? null });
  if (marked) return;
  if (tool === 'probe' && !onlySelects) fireProbe(app, scene, x, y, target);
}
