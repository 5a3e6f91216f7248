/** The explanation: every node and polygon that the probe met, with a slider to step through them. */

import { stepText } from '../../analysis/explain/explain.ts';
import { clamp } from '../../model/vector.ts';
import { HIT } from '../../trace/trace-log.ts';
import { button, fill, h } from '../dom.ts';
import type { App } from '../state/app.ts';
import { currentStep } from '../state/steps.ts';

/** Rows are made for this many steps on each side of the current one. The slider and the wheel reach the rest. */
const WINDOW = 4;

export function stepList(app: App): HTMLElement {
  const slider = h('input', { type: 'range', min: 0, class: 'grow', 'aria-label': 'Step' });
  const position = h('span', { class: 'quiet' });
  const list = h('ol', { class: 'steps', 'aria-label': 'Steps' });
  const element = h('div', {}, h('div', { class: 'line-up' }, slider, position), list);
  slider.addEventListener('input', () => app.set({ step: slider.valueAsNumber }));

  function draw(): void {
    const [resolved, result, current] = [app.resolved(), app.result(), currentStep(app)];
    element.hidden = !current;
    if (!resolved || !result || !current) return;
    const at = result.steps.indexOf(current);
    const first = Math.max(0, Math.min(at - WINDOW, result.steps.length - 2 * WINDOW));
    slider.max = String(result.steps.length - 1);
    slider.value = String(at);
    position.textContent = `step ${at + 1} of ${result.steps.length}`;
    const rows = result.steps.slice(first, first + 2 * WINDOW).map((step, i) => {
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
          [h('span', {}, what), h('span', { class: 'quiet' }, outcome)],
          () => app.set({ step: first + i }),
          attributes,
        ),
      );
    });
    fill(list, ...rows);
  }

  list.addEventListener('wheel', (event) => {
    event.preventDefault();
    app.set({ step: clamp(slider.valueAsNumber + Math.sign(event.deltaY), 0, Number(slider.max)) });
  });
  app.watch(draw);
  return element;
}
