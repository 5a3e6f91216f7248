/** The explanation: every node and polygon that the probe met, with a slider to step through them. */

import { stepText } from '../../analysis/explain/explain.ts';
import { HIT } from '../../trace/trace-log.ts';
import { button, fill, h } from '../dom.ts';
import type { App } from '../state/app.ts';
import { currentStep } from '../state/steps.ts';

/** Rows are made for this many steps on each side of the current one. The slider reaches the rest. */
const WINDOW = 150;

export function stepList(app: App): HTMLElement {
  const slider = h('input', { type: 'range', min: 0, class: 'grow', 'aria-label': 'Step' });
  const position = h('span', { class: 'quiet' });
  const list = h('ol', { class: 'steps', 'aria-label': 'Steps' });
  const element = h('div', {}, h('div', { class: 'line-up' }, slider, position), list);
  let isDue = false;
  slider.addEventListener('input', () => app.set({ step: slider.valueAsNumber }));

  function draw(): void {
    const [resolved, result, current] = [app.resolved(), app.result(), currentStep(app)];
    element.hidden = !current;
    if (!resolved || !result || !current) return;
    const at = result.steps.indexOf(current);
    const first = Math.max(0, at - WINDOW);
    slider.max = String(result.steps.length - 1);
    slider.value = String(at);
    position.textContent = `step ${at + 1} of ${result.steps.length}`;
    const rows = result.steps.slice(first, at + WINDOW).map((step, i) => {
      const [what, outcome] = stepText(resolved, result, step);
      const kind = step.kind === 'node' ? 'node' : step.outcome === HIT ? 'item hit' : 'item';
      const attributes = {
        class: kind,
        'aria-current': step === current,
        'data-key': first + i,
        tabindex: step === current ? 0 : -1,
        title: what,
      };
      return h(
        'li',
        {},
        button(
          [h('span', { class: 'grow' }, what), h('span', {}, outcome)],
          () => app.set({ step: first + i }),
          attributes,
        ),
      );
    });
    fill(list, ...rows);
    const top = rows[at - first].offsetTop - rows[0].offsetTop;
    if (top < list.scrollTop || top > list.scrollTop + list.clientHeight - 18)
      list.scrollTop = top - list.clientHeight / 2;
  }

  app.watch(() => [app.view.step], draw);
  // Hundreds of rows are too many for every frame of a drag, so they follow a moment later.
  app.watch(
    () => [app.result()],
    () => {
      if (app.view.step === null || isDue) return;
      isDue = true;
      setTimeout(() => {
        isDue = false;
        draw();
      }, 120);
    },
  );
  return element;
}
