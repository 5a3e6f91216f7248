/** A plan of the level's floors, which shows where the player is while walking. */

import { SOLID } from '../../games/contents.ts';
import { WALKABLE_Z } from '../../games/game.ts';
import { edgeTail, polygonCount } from '../../model/collision-model.ts';
import { clamp, DEGREE } from '../../model/vector.ts';
import { h } from '../dom.ts';
import type { App } from '../state/app.ts';
import { memo } from '../state/signals.ts';

const PLAN_PIXELS = 168;
/** Floors within this of the player's feet are its own storey. */
const STOREY = 96;

export function minimap(app: App): HTMLElement {
  const canvas = h('canvas', { width: 2 * PLAN_PIXELS, height: 2 * PLAN_PIXELS });
  const marker = h('span', { class: 'you' });
  const plan = h('div', { class: 'panel plan', role: 'img', 'aria-label': 'Plan of the level' }, canvas, marker);
  function worldToPixels(): DOMMatrix {
    const [x0, y0, , x1, y1] = app.extent();
    const scale = (0.92 * PLAN_PIXELS) / Math.max(x1 - x0, y1 - y0, 1);
    return new DOMMatrix([
      scale,
      0,
      0,
      -scale,
      (PLAN_PIXELS - (x0 + x1) * scale) / 2,
      (PLAN_PIXELS + (y0 + y1) * scale) / 2,
    ]);
  }
  const floors = memo(() => {
    const model = app.level?.models[0];
    const byStorey = new Map<number, Path2D>();
    for (let polygon = 0; model && polygon < polygonCount(model); polygon++) {
      if (
        model.polygonPlanes[4 * polygon + 2] < WALKABLE_Z ||
        !(model.polygonContents[polygon] & SOLID) ||
        app.session.hidden?.[polygon]
      )
        continue;
      const storey = Math.round(model.polygonBounds[6 * polygon + 5] / STOREY);
      const path = byStorey.get(storey) ?? new Path2D();
      byStorey.set(storey, path);
      for (let first = model.polygonEdgeStart[polygon], i = first; i < model.polygonEdgeStart[polygon + 1]; i++) {
        const at = 3 * edgeTail(model, model.polygonEdges[i]);
        if (i === first) path.moveTo(model.vertices[at], model.vertices[at + 1]);
        else path.lineTo(model.vertices[at], model.vertices[at + 1]);
      }
    }
    return byStorey;
  });
  const storey = memo(() => Math.round(((app.view.camera?.eye[2] ?? 0) - app.player().eye) / STOREY));
  app.watch(() => {
    const pen = canvas.getContext('2d');
    plan.hidden = !app.isThroughEyes;
    if (!pen || !app.isThroughEyes) return;
    pen.reset();
    pen.setTransform(new DOMMatrix().scale(2).multiply(worldToPixels()));
    for (const isNear of [false, true]) {
      pen.fillStyle = isNear ? '#9aa3ad' : '#3a424f';
      for (const [at, path] of floors()) if (Math.abs(at - storey()) <= 1 === isNear) pen.fill(path);
    }
  });
  app.watch(() => {
    const { camera } = app.view;
    if (!camera || !app.isThroughEyes) return;
    const place = worldToPixels().transformPoint({ x: camera.eye[0], y: camera.eye[1] });
    const [x, y] = [place.x, place.y].map((at) => clamp(at, 0, PLAN_PIXELS));
    Object.assign(marker.style, { translate: `${x}px ${y}px`, rotate: `${-camera.yaw * DEGREE}rad` });
  });
  return plan;
}
