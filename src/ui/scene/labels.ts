/** Class names over the entities: the selected one and the nearest of each class, and none through a wall. */

import { classOf } from '../../build/map-models.ts';
import { type Placement, playerStarts } from '../../level/level.ts';
import { middleOf } from '../../model/bounds.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { distance, plus } from '../../model/vector.ts';
import { HIDDEN } from '../../render/solid-layer.ts';
import { h } from '../dom.ts';
import type { App } from '../state/app.ts';
import { memo } from '../state/signals.ts';
import type { Scene } from './scene.ts';
import { obstacleBetween } from './sight.ts';

const MOST_LABELS = 16;
const CHARACTER_WIDTH = 6;
const ROW_HEIGHT = 24;

/** At most this many labels are tried for a wall in one frame. */
const MOST_TRIED = 32;

export function mountLabels(app: App, scene: Scene, overlay: HTMLElement): void {
  const pool = Array.from({ length: MOST_LABELS }, () => h('span', { class: 'label', hidden: true }));
  overlay.append(...pool);
  const candidates = memo(() => {
    const { placed: level, view } = app;
    if (!level || !app.shows('entities') || app.isThroughEyes) return [];
    // Most entities are scenery and pick-ups, whose labels would bury the doors and triggers.
    const isLabelled = ({ entity, index }: Placement) =>
      entity &&
      scene.presences()[index] !== HIDDEN &&
      (index === view.selection?.model || (classOf(entity) !== 'func_static' && entity.rule?.role !== 'pick-up'));
    const models = level.placements.filter(isLabelled).map(({ entity, bounds, index }) => ({
      text: classOf(entity),
      at: middleOf([...bounds]).with(2, bounds[5]) as Vec3,
      foot: middleOf([...bounds]).with(2, bounds[2]) as Vec3,
      isSelected: index === view.selection?.model,
    }));
    const players = (view.soloModel === null ? playerStarts(level) : []).map((entity) => ({
      text: classOf(entity),
      at: plus(entity.origin, [0, 0, app.player().standing]),
      foot: entity.origin,
      isSelected: entity.number === view.entity,
    }));
    return [...models, ...players].filter(({ text, foot }) => text && scene.isInSection(foot));
  });
  app.watch(() => {
    const [viewport] = scene.aimed();
    const eye = app.view.camera?.eye ?? [0, 0, 0];
    const placed: { text: string; x: number; y: number }[] = [];
    const rank = ({ at, isSelected }: { at: Vec3; isSelected: boolean }) => (isSelected ? -1 : distance(at, eye));
    let tried = 0;
    for (const { text, at, isSelected } of candidates().toSorted((a, b) => rank(a) - rank(b))) {
      const [x, y] = viewport.project(at) ?? [-1, -1];
      const overlaps = (other: (typeof placed)[number]) =>
        Math.abs(other.y - y) < ROW_HEIGHT &&
        Math.abs(other.x - x) < ((other.text.length + text.length) * CHARACTER_WIDTH) / 2 + 16;
      const isRepeat = placed.some((other) => other.text === text);
      if (isRepeat || x < 0 || y < 0 || x > viewport.width || y > viewport.height || placed.some(overlaps)) continue;
      if (isSelected || !obstacleBetween(app, viewport.rayAt(x, y).origin, at, 16)) placed.push({ text, x, y });
      if (placed.length === MOST_LABELS || ++tried === MOST_TRIED) break;
    }
    for (const [i, label] of pool.entries()) {
      label.hidden = i >= placed.length;
      label.textContent = placed[i]?.text ?? '';
      if (placed[i]) label.style.transform = `translate(${Math.round(placed[i].x)}px, ${Math.round(placed[i].y)}px)`;
    }
  });
}
