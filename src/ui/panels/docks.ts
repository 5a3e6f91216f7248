/** The docks' widths, which the user can drag, and whether they are shown. */
import { clamp } from '../../model/vector.ts';
import { byId, h } from '../dom.ts';
import type { App } from '../state/app.ts';
import { preference } from '../state/preferences.ts';

const [NARROWEST, WIDEST] = [200, 560];

function grip(id: 'side' | 'right', label: string, usual: number): HTMLElement {
  const [width, keep] = preference(`${id} width`, usual);
  const element = h('div', { class: 'grip', role: 'separator', tabindex: 0, 'aria-orientation': 'vertical' });
  Object.assign(element, { ariaLabel: label, ariaValueMin: NARROWEST, ariaValueMax: WIDEST });
  function resize(to: number): void {
    const pixels = Math.round(clamp(to, NARROWEST, WIDEST));
    if (pixels !== width()) keep(pixels);
    element.ariaValueNow = String(pixels);
    document.body.style.setProperty(`--${id}`, `min(${pixels}px, 38vw)`);
  }
  element.addEventListener('pointerdown', ({ pointerId }) => element.setPointerCapture(pointerId));
  element.addEventListener('pointermove', ({ pointerId, clientX }) => {
    if (element.hasPointerCapture(pointerId)) resize(id === 'side' ? clientX : window.innerWidth - clientX);
  });
  element.addEventListener('keydown', ({ key }) => {
    const by = 16 * (Number(key === 'ArrowRight') - Number(key === 'ArrowLeft'));
    resize(width() + (id === 'side' ? by : -by));
  });
  resize(width());
  return element;
}

export const togglePanels = (): void => void document.body.classList.toggle('bare');

export function mountDocks(app: App): void {
  byId('side').append(grip('side', 'Width of the lists', 264));
  byId('right').append(grip('right', 'Width of the inspector', 320));
  app.watch(() => document.body.classList.toggle('no-list', app.view.tab === null));
  app.watch(() => document.body.classList.toggle('inside', app.isThroughEyes));
}
