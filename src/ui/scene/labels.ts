/** Class names over the entities, as many as fit without overlapping. */
import { classOf, playerStarts } from '../../level/level.ts';
import { middleOf } from '../../model/bounds.ts';
import { distance, plus } from '../../model/vector.ts';
import { HIDDEN } from '../../render/solid-layer.ts';
import { h } from '../dom.ts';
import { type App, memo } from '../state/app.ts';
import type { Scene } from './scene.ts';

const MOST_LABELS = 16;
const MOST_OF_A_CLASS = 3;
const CHARACTER_WIDTH = 6;
const ROW_HEIGHT = 24;

export function mountLabels(app: App, scene: Scene, overlay: HTMLElement): void {
  const pool = Array.from({ length: MOST_LABELS }, () => h('span', { class: 'label', hidden: true }));
  overlay.append(...pool);
  const candidates = memo(
    () => [scene.presences(), app.shows('entities'), scene.cut, !app.session.walk],
    () => {
      const { level } = app;
      if (!level || !app.shows('entities') || app.session.walk) return [];
      // Most entities are func_static scenery, whose labels would bury the doors and triggers.
      const models = level.placements
        .filter(
          ({ entity, index }) => entity && classOf(entity) !== 'func_static' && scene.presences()[index] !== HIDDEN,
        )
        .map(({ entity, bounds }) => ({
          text: classOf(entity),
          at: middleOf([...bounds]).with(2, bounds[5]),
          foot: bounds[2],
        }));
      const starts = app.view.soloModel === null ? playerStarts(level) : [];
      const players = starts.map((entity) => ({
        text: classOf(entity),
        at: plus(entity.origin, [0, 0, app.game.player.standing]),
        foot: entity.origin[2],
      }));
      return [...models, ...players].filter(({ text, foot }) => text && foot <= scene.cut);
    },
  );
  app.watch(
    () => [candidates(), app.view.camera, app.view.top, scene.resizes],
    () => {
      const { viewport } = scene;
      const eye = app.view.camera?.eye ?? [0, 0, 0];
      const placed: { text: string; x: number; y: number }[] = [];
      for (const { text, at } of candidates().toSorted((a, b) => distance(a.at, eye) - distance(b.at, eye))) {
        const [x, y] = viewport.project(at) ?? [-1, -1];
        const overlaps = (other: (typeof placed)[number]) =>
          Math.abs(other.y - y) < ROW_HEIGHT &&
          Math.abs(other.x - x) < ((other.text.length + text.length) * CHARACTER_WIDTH) / 2 + 16;
        const isCommon = placed.filter((other) => other.text === text).length >= MOST_OF_A_CLASS;
        if (!isCommon && x > 0 && y > 0 && x < viewport.width && y < viewport.height && !placed.some(overlaps))
          placed.push({ text, x, y });
        if (placed.length === MOST_LABELS) break;
      }
      for (const [i, label] of pool.entries()) {
        label.hidden = i >= placed.length;
        label.textContent = placed[i]?.text ?? '';
        if (placed[i]) label.style.transform = `translate(${Math.round(placed[i].x)}px, ${Math.round(placed[i].y)}px)`;
      }
    },
  );
}
