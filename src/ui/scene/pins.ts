/** Numbered pins on the errors and warnings, with the numbers that the list gives them. */
import { type Finding, needsAttention } from '../../analysis/findings/finding.ts';
import { isHull, type Level } from '../../level/level.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { centreOf } from '../../model/vector.ts';
import { outlinesOf } from '../../render/highlight-layer.ts';
import { button, fill, h } from '../dom.ts';
import type { App } from '../state/app.ts';
import { memo } from '../state/signals.ts';
import { allFindings } from '../state/steps.ts';
import type { Scene } from './scene.ts';

const MOST_PINS = 40;
/** A pin that would lie on an earlier one is moved aside by this many pixels. */
const PIN_WIDTH = 24;

function placeOf(level: Level, { points, elements: [first] }: Finding): Vec3 | undefined {
  const placement = first && level.placements[first.model];
  const corners = points.length === 0 && placement?.isPlaced ? outlinesOf(placement, first).flat() : [];
  return corners.length > 0 ? centreOf(corners) : points[0];
}

export function pins(app: App, scene: Scene, choose: (finding: Finding) => void): HTMLElement {
  const parent = h('div', { role: 'group', 'aria-label': 'Pins' });
  const made = memo(() => {
    const level = app.placed;
    const isShown = level && !isHull(level) && !app.isThroughEyes && app.view.soloModel === null;
    const all = (isShown ? (allFindings(app) ?? []) : [])
      .filter(needsAttention)
      .slice(0, MOST_PINS)
      .flatMap((finding, i) => {
        const at = level && placeOf(level, finding);
        const label = `${i + 1}: ${finding.title}`;
        const attributes = {
          class: 'pin',
          tabindex: -1,
          'data-severity': finding.severity,
          'aria-label': label,
          title: label,
        };
        return at ? { at, pin: button(`${i + 1}`, () => choose(finding), attributes) } : [];
      });
    fill(parent, ...all.map(({ pin }) => pin));
    return all;
  });
  app.watch(() => {
    const taken: number[][] = [];
    for (const { at, pin } of made()) {
      const pixel = scene.isInSection(at) ? scene.aimed()[0].project(at) : null;
      pin.hidden = !pixel;
      if (!pixel) continue;
      while (taken.some(([x, y]) => Math.hypot(x - pixel[0], y - pixel[1]) < PIN_WIDTH - 1)) pixel[0] += PIN_WIDTH;
      taken.push(pixel);
      pin.style.transform = `translate(${Math.round(pixel[0])}px, ${Math.round(pixel[1])}px)`;
    }
  });
  return parent;
}
