/** The rings by which the probe's ends, and a turn's pivot and angle, are dragged. They are buttons, so the keyboard reaches them too. */

import { type Vec3, vec3At } from '../../model/collision-model.ts';
import { along, clamp, cross, DEGREE, dot, minus, plus, times, unit } from '../../model/vector.ts';
import type { Ray } from '../../render/camera.ts';
import { turnedTip } from '../../render/probe-layer.ts';
import { h } from '../dom.ts';
import type { Scene } from '../scene/scene.ts';
import type { App } from '../state/app.ts';
import { rounded, tidy } from '../state/link.ts';

const NUDGES: Record<string, Vec3> = {
  ArrowRight: [1, 0, 0],
  ArrowLeft: [-1, 0, 0],
  ArrowUp: [0, 1, 0],
  ArrowDown: [0, -1, 0],
  PageUp: [0, 0, 1],
  PageDown: [0, 0, -1],
};
/** Flatter than this, a level plane is seen too nearly edge on to drag in. */
const LEAST_TILT = 0.15;

function meetPlane({ origin, direction }: Ray, point: Vec3, normal: Vec3): Vec3 | undefined {
  const far = dot(minus(point, origin), normal) / dot(direction, normal);
  return far > 0 && far < 1e6 ? along(origin, direction, far) : undefined;
}

/** Where a point goes when the cursor moves from one ray to another: at its height, or straight up and down. */
function dragged(point: Vec3, from: Ray, to: Ray, isVertical: boolean): Vec3 {
  const upright = unit([from.direction[0], from.direction[1], 0]);
  const normal: Vec3 = isVertical || Math.abs(from.direction[2]) < LEAST_TILT ? upright : [0, 0, 1];
  const a = meetPlane(from, point, normal);
  const b = meetPlane(to, point, normal);
  if (!a || !b) return point;
  const [x, y, z] = minus(b, a);
  return plus(point, isVertical ? [0, 0, z] : [x, y, 0]);
}

interface Handle {
  name: string;
  hint: string;
  /** Null while it is not in use. */
  place(): Vec3 | null;
  drag(from: Ray, to: Ray, isVertical: boolean): void;
  nudge(by: Vec3): void;
}

function pointHandle(app: App, name: 'start' | 'end' | 'pivot', isUsed: () => boolean): Handle {
  const place = () => (isUsed() ? (app.view[name] ?? (name === 'pivot' ? app.view.start : null)) : null);
  const move = (to: (point: Vec3) => Vec3) => {
    const point = place();
    if (point) app.set({ [name]: tidy(to(point)) });
  };
  return {
    name,
    hint: 'drag it, with Shift for height, or use the arrow and page keys',
    place,
    drag: (from, to, isVertical) => move((point) => dragged(point, from, to, isVertical)),
    nudge: (by) => move((point) => plus(point, by)),
  };
}

function angleHandle(app: App): Handle {
  const place = () => {
    const [move, about] = [app.move(), app.turn()];
    return move && about && turnedTip(move, about, about.angle);
  };
  const add = (degrees: number) => app.set({ degrees: clamp(rounded(app.view.degrees + degrees), -360, 360) });
  return {
    name: 'angle',
    hint: 'drag it about the axis, or use the arrow keys',
    place,
    drag(from, to) {
      const [about, tip] = [app.turn(), place()];
      if (!about || !tip) return;
      const axis = vec3At(about.vec, 0);
      const hub = along(about.origin, axis, dot(minus(tip, about.origin), axis));
      const [a, b] = [from, to].map((ray) => minus(meetPlane(ray, tip, axis) ?? tip, hub));
      add(-Math.atan2(dot(cross(a, b), axis), dot(a, b)) / DEGREE);
    },
    nudge: ([x, y]) => add(x + y),
  };
}

export function mountHandles(app: App, scene: Scene, overlay: HTMLElement): void {
  const handles = [
    pointHandle(app, 'pivot', () => app.view.query === 'turn'),
    pointHandle(app, 'start', () => true),
    pointHandle(app, 'end', () => app.view.query === 'move' || app.view.query === 'contacts'),
    angleHandle(app),
  ];
  for (const { name, hint, place, drag, nudge } of handles) {
    const handle = h('button', {
      class: 'handle',
      'data-name': name,
      'aria-label': `Probe ${name}`,
      title: `Probe ${name}: ${hint}`,
      hidden: true,
    });
    overlay.append(handle);
    let last: Ray | null = null;
    handle.addEventListener('contextmenu', (event) => event.preventDefault());
    handle.addEventListener('pointerdown', (event) => {
      handle.setPointerCapture(event.pointerId);
      app.update({ isDragging: true });
      last = scene.viewport.rayAt(...scene.viewport.pixelOf(event));
    });
    handle.addEventListener('lostpointercapture', () => {
      last = null;
      app.update({ isDragging: false });
    });
    handle.addEventListener('pointermove', (event) => {
      if (!last) return;
      const ray = scene.viewport.rayAt(...scene.viewport.pixelOf(event));
      drag(last, ray, event.shiftKey);
      last = ray;
    });
    handle.addEventListener('keydown', (event) => {
      if (!NUDGES[event.key]) return;
      event.preventDefault();
      nudge(times(NUDGES[event.key], event.shiftKey ? 16 : 1));
    });
    app.watch(() => {
      const point = app.isThroughEyes ? null : place();
      const pixel = point && scene.aimed()[0].project(point);
      handle.hidden = !pixel;
      if (pixel) handle.style.transform = `translate(${pixel[0]}px, ${pixel[1]}px)`;
    });
  }
}
