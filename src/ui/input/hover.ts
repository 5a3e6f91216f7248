/** Names and outlines what the cursor rests on. */
import { brushContentsText, materialOf } from '../../analysis/explain/wording.ts';
import { classOf } from '../../build/map-models.ts';
import type { Element, Level } from '../../level/level.ts';
import { h } from '../dom.ts';
import type { Scene } from '../scene/scene.ts';
import type { App } from '../state/app.ts';

/** Picking a face of a large level takes some milliseconds, so it waits until the cursor has rested this long. */
const REST_MS = 90;

function nameOfElement(app: App, level: Level, { model, kind, index }: Element): string {
  const placement = level.placements[model];
  if (placement.entity) return `${placement.name} · ${classOf(placement.entity)}`;
  return kind === 'brush'
    ? `Brush ${index} · ${brushContentsText(level, app.game, placement, index)}`
    : `Polygon ${index} · ${materialOf(level, placement, index).replace(/^textures\//, '')}`;
}

export function hoverTip(app: App, scene: Scene): HTMLElement {
  const tip = h('div', { class: 'panel hover', role: 'tooltip', hidden: true });
  const { viewport } = scene;
  let timer: ReturnType<typeof setTimeout> | undefined;
  function clear(): void {
    clearTimeout(timer);
    if (!tip.hidden) app.update({ hovered: [] });
    tip.hidden = true;
  }
  function show(x: number, y: number): void {
    const { level } = app;
    const picked = app.isThroughEyes || app.session.preview ? undefined : scene.pick(x, y);
    if (!level || !picked) {
      clear();
      return;
    }
    const isWhole = level.placements[picked.placement].entity !== null;
    const element: Element = {
      model: picked.placement,
      kind: isWhole ? 'model' : picked.kind,
      index: isWhole ? 0 : picked.element,
    };
    Object.assign(tip, { hidden: false, textContent: nameOfElement(app, level, element) });
    tip.style.transform = `translate(${Math.min(x, viewport.width - tip.offsetWidth - 20)}px, ${y}px)`;
    if (JSON.stringify([element]) !== JSON.stringify(app.session.hovered)) app.update({ hovered: [element] });
  }
  viewport.canvas.addEventListener('pointermove', (event) => {
    clearTimeout(timer);
    if (event.buttons === 0) timer = setTimeout(show, REST_MS, ...viewport.pixelOf(event));
  });
  for (const type of ['pointerleave', 'pointerdown']) viewport.canvas.addEventListener(type, clear);
  app.when(() => [app.level, app.view.camera, app.view.top], clear);
  return tip;
}
