/** Errors and progress, which have to show before there is a picture. */

import type { Viewport } from '../../render/viewport.ts';
import { button, type Child, fill, h } from '../dom.ts';
import type { LevelController } from '../open/controller.ts';
import type { App } from '../state/app.ts';
import { toggled } from '../state/view-state.ts';

/** Most loads are over before this, and a bar would only flash. */
const PROGRESS_AFTER_MS = 300;
const NO_WEBGL =
  'This browser has no WebGL 2, so the level cannot be drawn. Turn on hardware acceleration, or try another browser. The panels and a typed probe still work.';
const CONTEXT_LOST = 'The graphics driver dropped the picture. It returns as soon as the browser allows.';

export const message = (attributes: Record<string, string>, onClose: (() => void) | null, ...children: Child[]) =>
  h(
    'div',
    { ...attributes, class: `panel message ${attributes.class ?? ''}` },
    ...children,
    onClose && button('×', onClose, { class: 'close', 'aria-label': 'Dismiss' }),
  );

export const messageStack = (name: string) => h('div', { class: name, 'aria-live': 'polite' });

export function mountMessages(app: App, controller: LevelController, viewport: Viewport, parent: HTMLElement): void {
  const [progressText, bar] = [h('span'), h('progress', { 'aria-label': 'Progress' })];
  const progressBox = message(
    {},
    null,
    progressText,
    bar,
    button('Cancel', () => controller.tasks.stop('cancelled')),
  );
  let progressTimer: ReturnType<typeof setTimeout> | undefined;
  const showProgress = () => progressBox.removeAttribute('hidden');
  const errors = messageStack('errors');
  parent.append(...(viewport.canDraw ? [] : [message({ role: 'alert' }, null, NO_WEBGL)]), errors, progressBox);

  viewport.onContextChange = (isLost) => app.update({ notes: toggled(app.session.notes, CONTEXT_LOST, isLost) });

  app.watch(() => {
    const { progress } = app.session;
    if (progress) progressTimer ??= setTimeout(showProgress, PROGRESS_AFTER_MS);
    else {
      clearTimeout(progressTimer);
      progressTimer = undefined;
      progressBox.hidden = true;
    }
    progressText.textContent = progress?.text ?? '';
    if (typeof progress?.fraction === 'number') bar.value = progress.fraction;
    else bar.removeAttribute('value');
  });
  app.watch(() =>
    fill(errors, app.session.error && message({ role: 'alert' }, () => app.update({ error: null }), app.session.error)),
  );
}
