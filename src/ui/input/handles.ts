/** The rings by which the probe's start and end are dragged. They are buttons, so the keyboard reaches them too. */
import type { Vec3 } from '../../model/collision-model.ts';
import { along, dot, minus, plus, times, unit } from '../../model/vector.ts';
import type { Ray } from '../../render/camera.ts';
import { h } from '../dom.ts';
import type { Scene } from '../scene/scene.ts';
import type { App } from '../state/app.ts';
import { tidy } from './tools.ts';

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

export function mountHandles(app: App, scene: Scene, overlay: HTMLElement): void {
  for (const name of ['start', 'end'] as const) {
    const label = `Probe ${name}: drag it, with Shift for height, or use the arrow and page keys`;
    const handle = h('button', {
      class: 'handle',
      'data-name': name,
      'aria-label': `Probe ${name}`,
      title: label,
      hidden: true,
    });
    overlay.append(handle);
    let last: Ray | null = null;
    handle.addEventListener('contextmenu', (event) => event.preventDefault());
    handle.addEventListener('pointerdown', (event) => {
      handle.setPointerCapture(event.pointerId);
      app.update({ isDragging: true });
      last = scene.viewport.rayAt(event.clientX, event.clientY);
    });
    handle.addEventListener('lostpointercapture', () => {
      last = null;
      app.update({ isDragging: false });
    });
    handle.addEventListener('pointermove', (event) => {
      const point = app.view[name];
      if (!last || !point) return;
      const ray = scene.viewport.rayAt(event.clientX, event.clientY);
      app.set({ [name]: tidy(dragged(point, last, ray, event.shiftKey)) });
      last = ray;
    });
    handle.addEventListener('keydown', (event) => {
      const [point, nudge] = [app.view[name], NUDGES[event.key]];
      if (!point || !nudge) return;
      event.preventDefault();
      app.set({ [name]: tidy(plus(point, times(nudge, event.shiftKey ? 16 : 1))) });
    });
    app.watch(
      () => [app.view[name], app.view.query, app.view.camera, app.view.top, !app.session.walk, scene.resizes],
      () => {
        const point = app.view[name];
        const isUsed = !app.session.walk && (name === 'start' || app.view.query !== 'contents');
        const pixel = isUsed && point && scene.viewport.project(point);
        handle.hidden = !pixel;
        if (pixel) handle.style.transform = `translate(${pixel[0]}px, ${pixel[1]}px)`;
      },
    );
  }
}
