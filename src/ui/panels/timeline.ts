/** The bar that plays a recording. Marks under it show where the player is held back, and where a landing does harm. */
import { Pause, Play, StepBack, StepForward, Video, X } from 'lucide';
import { harmOf, TICK_SECONDS } from '../../player/player-state.ts';
import type { Frame } from '../../player/recording.ts';
import { COLOURS, css } from '../../render/palette.ts';
import { fill, h } from '../dom.ts';
import { seek, toggleFirstPerson, togglePlay } from '../input/playback.ts';
import type { App } from '../state/app.ts';
import { memo } from '../state/signals.ts';
import { icon, iconButton } from './icons.ts';

const STRIP_WIDTH = 1000;

function paintStrip(strip: HTMLCanvasElement, frames: Frame[]): void {
  const pen = strip.getContext('2d');
  if (!pen) return;
  pen.reset();
  const width = STRIP_WIDTH / frames.length;
  for (const [i, { player, world }] of frames.entries()) {
    const isHarmed = harmOf(player, world.rules) > 0;
    pen.fillStyle = css(isHarmed ? COLOURS.error : COLOURS.hit);
    if (isHarmed || player.blocked) pen.fillRect(i * width, 0, isHarmed ? 6 : width + 1, 1);
  }
}

export function timeline(app: App): HTMLElement {
  const last = () => Math.max(0, app.recording().frames.length - 1);
  const tick = () => Math.min(app.view.tick, last());
  const play = iconButton(Play, 'Play', () => togglePlay(app), { title: 'Play or pause (J)' });
  const eyes = iconButton(Video, 'First person', () => toggleFirstPerson(app), {
    title: "Through the player's eyes (I)",
  });
  const slider = h('input', { type: 'range', min: 0, 'aria-label': 'Tick' });
  const [strip, time] = [h('canvas', { width: STRIP_WIDTH, height: 1 }), h('span', { class: 'time' })];
  const bar = h(
    'div',
    { class: 'panel timeline', role: 'group', 'aria-label': 'Timeline' },
    play,
    iconButton(StepBack, 'Earlier tick', () => seek(app, tick() - 1)),
    iconButton(StepForward, 'Later tick', () => seek(app, tick() + 1)),
    h('span', { class: 'grow' }, slider, strip),
    time,
    eyes,
    iconButton(X, 'Clear the recording', () => app.set({ route: [], tick: 0, isFirstPerson: false })),
  );
  slider.addEventListener('input', () => seek(app, slider.valueAsNumber));
  const isPlaying = memo(() => app.session.playhead !== null);
  app.watch(() => paintStrip(strip, app.recording().frames));
  app.watch(() => {
    bar.hidden = app.view.route.length === 0 || app.isWalking();
    play.ariaLabel = isPlaying() ? 'Pause' : 'Play';
    fill(play, icon(isPlaying() ? Pause : Play));
    eyes.ariaPressed = String(app.view.isFirstPerson);
  });
  app.watch(() => {
    Object.assign(slider, { max: last(), value: tick() });
    time.textContent = `${(tick() * TICK_SECONDS).toFixed(1)} of ${(last() * TICK_SECONDS).toFixed(1)} s`;
  });
  return bar;
}
