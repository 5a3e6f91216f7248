/** Orbit, pan, zoom and fly, by mouse, touch and keyboard. */

import { middleOf } from '../../model/bounds.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { along, clamp, DEGREE, distance, dot, minus, norm, times } from '../../model/vector.ts';
import { axisOf, FIELD_OF_VIEW, inPlan, look, orbit, shift } from '../../render/camera.ts';
import type { Scene } from '../scene/scene.ts';
import type { App } from '../state/app.ts';
import { eachFrame, heldAxis, isShiftHeld } from './held-keys.ts';

const ORBIT_DEGREES_PER_PIXEL = 0.3;
export const LOOK_DEGREES_PER_PIXEL = 0.15;
/** A press that moves less than this is a click. */
const CLICK_PIXELS = 4;
const FLY_KEYS = /^Key[WASDQE]$/;

type OnClick = (x: number, y: number, event: { shiftKey: boolean }) => void;

export class CameraInput {
  /** Where the cursor last was over the view. */
  cursor: [number, number] | null = null;
  private readonly app: App;
  private readonly scene: Scene;
  private readonly pointers = new Map<number, [number, number]>();
  private drag: { mode: 'orbit' | 'pan' | 'look'; pivot: Vec3; travelled: number } | null = null;
  private isFlying = false;

  constructor(app: App, scene: Scene, overlay: HTMLElement, onClick: OnClick) {
    this.app = app;
    this.scene = scene;
    const { canvas } = scene.viewport;
    canvas.addEventListener('contextmenu', (event) => event.preventDefault());
    canvas.addEventListener('pointerdown', (event) => this.press(event));
    canvas.addEventListener('pointermove', (event) => this.move(event));
    canvas.addEventListener('pointerleave', () => {
      this.cursor = null;
    });
    for (const type of ['pointerup', 'pointercancel'] as const) {
      canvas.addEventListener(type, (event) => {
        const isClick = type === 'pointerup' && event.button === 0 && this.drag && this.drag.travelled < CLICK_PIXELS;
        this.pointers.delete(event.pointerId);
        if (this.pointers.size === 0) this.drag = null;
        if (isClick) onClick(...this.scene.viewport.pixelOf(event), event);
      });
    }
    const onWheel = (event: WheelEvent) => {
      event.preventDefault();
      const pixels = clamp(event.deltaY * (event.deltaMode === 0 ? 1 : 33), -600, 600);
      this.zoom(...this.scene.viewport.pixelOf(event), Math.exp(pixels * 0.0016));
    };
    // The probe's handles lie over the view.
    for (const element of [canvas, overlay]) element.addEventListener('wheel', onWheel, { passive: false });
    canvas.addEventListener('keydown', (event) => this.key(event, onClick));
    window.addEventListener('keydown', (event) => {
      if (FLY_KEYS.test(event.code)) this.fly();
    });
  }

  get centre(): [number, number] {
    return [this.scene.viewport.width / 2, this.scene.viewport.height / 2];
  }

  /** What is under a pixel; over nothing, the place as far away as the level's middle. */
  private pivotAt(x: number, y: number): Vec3 {
    const { origin, direction } = this.scene.viewport.rayAt(x, y);
    const fallback = () =>
      along(
        origin,
        direction,
        distance(origin, middleOf(this.app.view.soloModel ? this.scene.bounds() : this.app.extent())),
      );
    return this.scene.pick(x, y)?.point ?? fallback();
  }

  private press(event: PointerEvent): void {
    if (this.app.isThroughEyes) return;
    const { canvas } = this.scene.viewport;
    canvas.setPointerCapture(event.pointerId);
    // The middle button would otherwise start the browser's own scrolling.
    if (event.button === 1) event.preventDefault();
    this.pointers.set(event.pointerId, this.scene.viewport.pixelOf(event));
    const isPan = event.button === 1 || event.shiftKey || this.app.view.top !== null;
    this.drag = {
      mode: isPan ? 'pan' : event.button === 2 ? 'look' : 'orbit',
      pivot: this.pivotAt(...this.scene.viewport.pixelOf(event)),
      travelled: this.pointers.size > 1 ? Infinity : 0,
    };
  }

  private move(event: PointerEvent): void {
    const now: [number, number] = this.scene.viewport.pixelOf(event);
    const before = this.pointers.get(event.pointerId);
    const { drag, app } = this;
    const { camera } = app.view;
    this.cursor = now;
    if (!before || !drag || !camera) return;
    const [dx, dy] = [now[0] - before[0], now[1] - before[1]];
    if (drag.travelled < CLICK_PIXELS) drag.travelled = Math.hypot(dx, dy);
    if (drag.travelled < CLICK_PIXELS) return;
    this.pointers.set(event.pointerId, now);
    const other = [...this.pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (other) {
      const [was, is] = [before, now].map(([x, y]) => Math.max(1, Math.hypot(x - other[0], y - other[1])));
      this.pan(dx / 2, dy / 2, drag.pivot);
      this.zoom((now[0] + other[0]) / 2, (now[1] + other[1]) / 2, was / is, drag.pivot);
    } else if (drag.mode === 'pan') {
      this.pan(dx, dy, drag.pivot);
    } else if (drag.mode === 'look') {
      app.set({ camera: look(camera, -dx * LOOK_DEGREES_PER_PIXEL, dy * LOOK_DEGREES_PER_PIXEL) });
    } else {
      app.set({ camera: orbit(camera, drag.pivot, -dx * ORBIT_DEGREES_PER_PIXEL, dy * ORBIT_DEGREES_PER_PIXEL) });
    }
  }

  /** The pivot stays under the cursor. */
  private pan(dx: number, dy: number, pivot: Vec3): void {
    const { camera, top } = this.app.view;
    const { height } = this.scene.viewport;
    if (top) {
      this.app.set({ top: { ...top, x: top.x - (dx * top.span) / height, y: top.y + (dy * top.span) / height } });
    } else if (camera) {
      const depth = Math.abs(dot(minus(pivot, camera.eye), axisOf(camera)));
      const perPixel = (2 * depth * Math.tan((FIELD_OF_VIEW / 2) * DEGREE)) / height;
      this.app.set({ camera: shift(camera, [0, dx * perPixel, dy * perPixel]) });
    }
  }

  /** A factor under 1 goes closer. */
  private zoom(x: number, y: number, factor: number, pivot?: Vec3): void {
    const { app } = this;
    const { camera, top } = app.view;
    if (app.isThroughEyes || !camera) return;
    const { origin, direction } = this.scene.viewport.rayAt(x, y);
    if (top) {
      const span = clamp(top.span * factor, 0.01, 100 * app.size);
      const under = inPlan(origin, top.from);
      const [cx, cy] = along(under, minus([top.x, top.y, 0], under), span / top.span);
      app.set({ top: { ...top, x: cx, y: cy, span } });
      return;
    }
    // The least reach lets the camera pass through a wall, where it would creep toward it for ever.
    const reach = clamp(distance(camera.eye, pivot ?? this.pivotAt(x, y)), Math.min(app.size / 50, 32), 50 * app.size);
    app.set({ camera: { ...camera, eye: along(camera.eye, direction, reach * (1 - factor)) } });
  }

  private key(event: KeyboardEvent, onClick: OnClick): void {
    const { camera, top } = this.app.view;
    if (this.app.isThroughEyes || !camera || event.ctrlKey || event.metaKey || event.altKey) return;
    const dx = Number(event.key === 'ArrowRight') - Number(event.key === 'ArrowLeft');
    const dy = Number(event.key === 'ArrowDown') - Number(event.key === 'ArrowUp');
    if (event.key === 'Enter') onClick(...this.centre, event);
    else if (['+', '=', '-'].includes(event.key)) this.zoom(...this.centre, event.key === '-' ? 1.25 : 0.8);
    else if (dx === 0 && dy === 0) return;
    else if (top || event.shiftKey) this.pan(-40 * dx, -40 * dy, this.pivotAt(...this.centre));
    else this.app.set({ camera: orbit(camera, this.pivotAt(...this.centre), 6 * dx, -6 * dy) });
    event.preventDefault();
  }

  private fly(): void {
    const { app } = this;
    if (this.isFlying) return;
    this.isFlying = true;
    eachFrame((seconds) => {
      const { camera, top } = app.view;
      const wish: Vec3 = [heldAxis('KeyW', 'KeyS'), heldAxis('KeyA', 'KeyD'), heldAxis('KeyE', 'KeyQ')];
      this.isFlying = norm(wish) > 0 && !app.isThroughEyes;
      if (!this.isFlying || !camera) return this.isFlying;
      const stride = seconds * (isShiftHeld() ? 4 : 1);
      if (top) {
        app.set({
          top: { ...top, x: top.x - (wish[1] * stride * top.span) / 2, y: top.y + (wish[0] * stride * top.span) / 2 },
        });
      } else {
        const [forward, left, up] = times(wish, stride * Math.min(app.size / 2, Math.max(500, app.size / 12)));
        const moved = shift(camera, [forward, left, 0]);
        app.set({ camera: { ...moved, eye: along(moved.eye, [0, 0, 1], up) } });
      }
      return true;
    });
  }
}
