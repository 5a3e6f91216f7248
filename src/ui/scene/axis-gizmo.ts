/** The three axes in a corner of the view. A click on one looks along it. */

import { toLocal } from '../../model/vector.ts';
import { axisOf, PLAN_AXES, type PlanSide } from '../../render/camera.ts';
import { AXIS_COLOURS, css } from '../../render/palette.ts';
import { button, h } from '../dom.ts';
import type { App } from '../state/app.ts';
import { togglePlanView } from './framing.ts';

const ARM = 26;

/** Buttons, not three's ViewHelper: that has y up, moves the camera itself. */
export function axisGizmo(app: App): HTMLElement {
  const gizmo = h('div', { class: 'gizmo', role: 'group', 'aria-label': 'Axes' });
  for (const [k, side] of (['side', 'front', 'top'] as PlanSide[]).entries()) {
    const arm = h('span');
    const tip = button('xyz'[k], () => togglePlanView(app, side), {
      'aria-label': `Look along ${'xyz'[k]}`,
      title: `The ${side} view`,
      tabindex: -1,
    });
    arm.style.background = tip.style.background = css(AXIS_COLOURS[k]);
    gizmo.append(arm, tip);
    app.watch(() => {
      const { camera, top } = app.view;
      gizmo.hidden = !camera || app.isThroughEyes;
      if (!camera) return;
      const seen = toLocal(
        { origin: [0, 0, 0], axis: top ? PLAN_AXES[top.from ?? 'top'] : axisOf(camera) },
        [0, 0, 0].with(k, ARM),
      );
      const [right, up, near] = top ? seen : [-seen[1], seen[2], -seen[0]];
      Object.assign(tip.style, { translate: `${right}px ${-up}px`, zIndex: Math.round(near) + ARM + 1 });
      Object.assign(arm.style, { width: `${Math.hypot(right, up)}px`, rotate: `${Math.atan2(-up, right)}rad` });
    });
  }
  return gizmo;
}
