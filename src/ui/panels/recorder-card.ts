/** The timeline of a recording, with what happens at the current tick and the traces that it makes. */
import { landingSentence, stopOf, stopSentence } from '../../analysis/explain/stops.ts';
import { counted, vectorText } from '../../analysis/explain/wording.ts';
import { shortestPoint } from '../../model/float32.ts';
import { TICK_SECONDS } from '../../player/player-state.ts';
import { type Frame, motionOf, queriesOf } from '../../player/recording.ts';
import type { Asked } from '../../player/surroundings.ts';
import { harmOf } from '../../player/tick.ts';
import { COLOURS, css, STATE_COLOURS } from '../../render/palette.ts';
import { button, factList, fill, h, showFacts } from '../dom.ts';
import { savePointFile, saveWalks } from '../export/walk-files.ts';
import { seek, toggleFirstPerson, togglePlay } from '../input/playback.ts';
import { stanceOf } from '../input/walk.ts';
import { frameProbe } from '../scene/framing.ts';
import type { App } from '../state/app.ts';
import { rounded } from '../state/link.ts';

const STRIP_WIDTH = 1000;

/** Empty where the player is the engine's own, to the bit. */
export function exactnessNote({ game, player }: App): string {
  if (game.id === 'doom3') return '';
  const basis =
    player().style === 'doom3' ? "is Doom 3's, without this game's own moves" : 'follows the published figures';
  return `Not exact: the player of ${game.title} ${basis}, and no recording checks it.`;
}

function paintStrip(strip: HTMLCanvasElement, frames: Frame[]): void {
  const pen = strip.getContext('2d');
  if (!pen) return;
  pen.reset();
  const width = STRIP_WIDTH / frames.length;
  for (const [i, { player }] of frames.entries()) {
    pen.fillStyle = css(STATE_COLOURS[motionOf(player)]);
    pen.fillRect(i * width, 1, width + 1, 1);
  }
  for (const [i, { player, world }] of frames.entries()) {
    const harm = harmOf(player, world.rules);
    pen.fillStyle = css(harm === 3 ? COLOURS.removed : harm > 0 ? COLOURS.finding : COLOURS.beyond);
    if (harm > 0 || player.blocked) pen.fillRect(i * width, 0, harm > 0 ? 6 : width + 1, harm > 0 ? 2 : 1);
  }
}

function handToProbe(app: App, { world }: Frame, { query, start, end, shape, mask }: Asked): void {
  const { rules, resolved } = world;
  const [from, to] = [start, end].map(shortestPoint);
  const usual = app.player();
  const isUsual = shape === 'point' || (rules.sides === usual.sides && rules.halfWidth === usual.halfWidth);
  const own = {
    shape: rules.sides ? ('prism' as const) : ('custom' as const),
    sides: rules.sides || app.view.sides,
    box: [
      -rules.halfWidth,
      -rules.halfWidth,
      0,
      rules.halfWidth,
      rules.halfWidth,
      shape === 'crouched' ? rules.crouched : rules.standing,
    ],
  };
  // The walk may have doors of its own open.
  const moved = resolved.level.placements
    .filter(
      ({ origin, axis }, i) => origin !== app.placed?.placements[i].origin || axis !== app.placed.placements[i].axis,
    )
    .map(({ index }) => index);
  if (moved.some((index) => !app.view.movedModels.includes(index)))
    app.set({ movedModels: [...new Set([...app.view.movedModels, ...moved])] });
  app.set({
    query,
    start: from,
    end: to,
    angles: [0, 0, 0],
    mask: mask === app.game.masks.player ? 'player' : mask,
    ...(isUsual ? { shape } : own),
  });
  if (app.view.isFirstPerson) frameProbe(app);
}

export function recorderCard(app: App): HTMLElement {
  const step = (by: number) => () => seek(app, Math.min(app.view.tick, app.recording().frames.length - 1) + by);
  const play = button('Play', () => togglePlay(app), { title: 'Play or pause (J)' });
  const eyes = button('First person', () => toggleFirstPerson(app), { title: "Through the player's eyes (I)" });
  const slider = h('input', { type: 'range', min: 0, 'aria-label': 'Tick' });
  const strip = h('canvas', { width: STRIP_WIDTH, height: 2 });
  const [facts, remarks, queries] = [
    factList(),
    h('div', { class: 'body' }),
    h('div', { class: 'line-up', role: 'group', 'aria-label': 'Traces of this tick' }),
  ];
  const card = h(
    'section',
    { class: 'panel card strip', 'aria-label': 'Recording' },
    h(
      'header',
      {},
      play,
      button('‹', step(-1), { 'aria-label': 'Earlier tick' }),
      button('›', step(1), { 'aria-label': 'Later tick' }),
      h('span', { class: 'grow timeline' }, slider, strip),
      eyes,
      button('Save', () => saveWalks(app), {
        title: 'As the lines that cm-viewer walk takes. Drop such a file here to play it',
      }),
      button('Point file', () => savePointFile(app), {
        class: 'roomy',
        title: 'For the editor: put it beside the .map',
      }),
      button('×', () => app.set({ route: [], tick: 0, isFirstPerson: false }), { 'aria-label': 'Clear the recording' }),
    ),
    facts,
    remarks,
    queries,
  );
  slider.addEventListener('input', () => seek(app, slider.valueAsNumber));
  app.watch(
    () => [app.recording()],
    () => {
      const { frames } = app.recording();
      slider.max = String(frames.length - 1);
      paintStrip(strip, frames);
    },
  );
  app.watch(
    () => [app.frame, app.recording(), app.session.playhead === null, app.view.isFirstPerson],
    () => {
      const { frame, view } = app;
      const { frames, error } = app.recording();
      const isPlaying = app.session.playhead !== null;
      card.hidden = view.route.length === 0 || app.session.walk !== null;
      play.textContent = isPlaying ? 'Pause' : 'Play';
      eyes.setAttribute('aria-pressed', String(view.isFirstPerson));
      if (error) fill(remarks, h('p', { class: 'quirk' }, `This walk cannot be played here: ${error}.`));
      if (!frame) return;
      const { player, world, via } = frame;
      const tick = Math.min(view.tick, frames.length - 1);
      slider.value = String(tick);
      showFacts(facts, [
        ['tick', `${tick} of ${frames.length - 1}, ${(tick * TICK_SECONDS).toFixed(2)} s`],
        ['feet', vectorText(player.origin.map(rounded))],
        ['speed', Math.round(Math.hypot(player.velocity[0], player.velocity[1]))],
        ['state', stanceOf(player)],
        via !== undefined && ['by way of', via],
      ]);
      const stop = stopOf(player, world);
      const texts = [stop && stopSentence(stop), landingSentence(player, world)];
      fill(
        remarks,
        ...texts.map((text) => text && h('p', { class: 'quirk' }, text)),
        exactnessNote(app) && h('p', { class: 'quiet' }, exactnessNote(app)),
      );
      const asked = isPlaying ? [] : queriesOf(frame);
      const queryButton = (one: Asked, i: number) =>
        button(one.purpose, () => handToProbe(app, frame, one), {
          title: 'Hand it to the probe',
          'data-key': `query ${i}`,
        });
      fill(
        queries,
        asked.length > 0 && h('span', { class: 'quiet' }, `${counted(asked.length, 'trace')}:`),
        ...asked.map(queryButton),
      );
    },
  );
  return card;
}
