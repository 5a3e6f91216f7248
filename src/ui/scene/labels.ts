/** Class names over the entities: the selected and the nearest, as many as fit, and none through a wall. */

import { classOf } from '../../build/map-models.ts';
import { SOLID } from '../../games/contents.ts';
import { type Placement, playerStarts } from '../../level/level.ts';
import { middleOf } from '../../model/bounds.ts';
import { type Vec3, vec3At } from '../../model/collision-model.ts';
import { along, distance, minus, plus, unit } from '../../model/vector.ts';
import { pointTracer } from '../../render/point-tracer.ts';
import { HIDDEN } from '../../render/solid-layer.ts';
import { h } from '../dom.ts';
import { type App, memo } from '../state/app.ts';
import type { Scene } from './scene.ts';

const MOST_LABELS = 16;
const MOST_OF_A_CLASS = 3;
const CHARACTER_WIDTH = 6;
const ROW_HEIGHT = 24;

/** Labels that are tried for a wall in one frame, and hidden faces that one line of sight may pass. */
const MOST_TRIED = 80;
const MOST_PASSED = 6;

function isBehindWall(app: App, scene: Scene, eye: Vec3, point: Vec3, shell: Set<number>): boolean {
  const ground = app.level?.placements[0];
  if (!ground || scene.presences()[0] === HIDDEN) return false;
  const trace = pointTracer(ground, app.game, SOLID);
  for (let passed = 0, from = eye; passed < MOST_PASSED; passed++) {
    const { fraction, endpos, contact } = trace(from, point);
    if (fraction === 1 || distance(endpos, point) < 16) break;
    if (scene.isInSection(vec3At(endpos, 0)) && !shell.has(contact.polygon)) return true;
    from = along(endpos, unit(minus(point, eye)), 4);
  }
  return false;
}

export function mountLabels(app: App, scene: Scene, overlay: HTMLElement): void {
  const pool = Array.from({ length: MOST_LABELS }, () => h('span', { class: 'label', hidden: true }));
  overlay.append(...pool);
  const shell = memo(
    () => [app.session.loaded, app.shows('shell')],
    () => new Set(app.shows('shell') ? [] : app.session.loaded?.buffers.firstView.shell),
  );
  const candidates = memo(
    () => [scene.presences(), app.shows('entities'), scene.section(), app.isInside, app.view.selection?.model],
    () => {
      const { placed: level, view } = app;
      if (!level || !app.shows('entities') || app.isInside) return [];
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
    },
  );
  app.watch(
    () => [candidates(), app.view.camera, app.view.top, scene.resizes],
    () => {
      const { viewport } = scene;
      const eye = app.view.camera?.eye ?? [0, 0, 0];
      const placed: { text: string; x: number; y: number }[] = [];
      const rank = ({ at, isSelected }: { at: Vec3; isSelected: boolean }) => (isSelected ? -1 : distance(at, eye));
      let tried = 0;
      for (const { text, at, isSelected } of candidates().toSorted((a, b) => rank(a) - rank(b))) {
        const [x, y] = viewport.project(at) ?? [-1, -1];
        const overlaps = (other: (typeof placed)[number]) =>
          Math.abs(other.y - y) < ROW_HEIGHT &&
          Math.abs(other.x - x) < ((other.text.length + text.length) * CHARACTER_WIDTH) / 2 + 16;
        const isCommon = placed.filter((other) => other.text === text).length >= MOST_OF_A_CLASS;
        if (isCommon || x < 0 || y < 0 || x > viewport.width || y > viewport.height || placed.some(overlaps)) continue;
        if (isSelected || !isBehindWall(app, scene, viewport.rayAt(x, y).origin, at, shell()))
          placed.push({ text, x, y });
        if (placed.length === MOST_LABELS || ++tried === MOST_TRIED) break;
      }
      for (const [i, label] of pool.entries()) {
        label.hidden = i >= placed.length;
        label.textContent = placed[i]?.text ?? '';
        if (placed[i]) label.style.transform = `translate(${Math.round(placed[i].x)}px, ${Math.round(placed[i].y)}px)`;
      }
    },
  );
}
