/** What happens at the current tick of a recording, and the traces that it makes. */

import { playerCaveat } from '../../analysis/explain/guesses.ts';
import { TOUCHES_CUT } from '../../analysis/explain/quirks.ts';
import { landingSentence, stopOf, stopSentence } from '../../analysis/explain/stops.ts';
import { vectorText } from '../../analysis/explain/wording.ts';
import { shortestPoint } from '../../model/float32.ts';
import { type Frame, queriesOf } from '../../player/recording.ts';
import type { Asked } from '../../player/surroundings.ts';
import { button, factList, fill, h, showFacts } from '../dom.ts';
import { stanceOf } from '../input/walk.ts';
import { frameProbe } from '../scene/framing.ts';
import type { App } from '../state/app.ts';
import { rounded } from '../state/link.ts';
import { memo } from '../state/signals.ts';
import { type Card, cardElement, cardHeader, copyButton, fold, whereBox } from './card.ts';

export const exactnessNote = ({ level, game }: App): string => (level ? playerCaveat({ level, game }) : '');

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

const isOutOfLevel = ({ player, world }: Frame): boolean =>
  !world.resolved.level.cut && player.origin[2] < world.resolved.level.models[0].surfaceBounds[2];

export function recorderCard(app: App): Card {
  const [heading, facts, remarks, count] = [h('h2'), factList(), h('div', { class: 'body' }), h('span')];
  const queries = h('div', { class: 'line-up', role: 'group', 'aria-label': 'Traces of this tick' });
  const element = cardElement(
    'Recording',
    cardHeader(
      'Recording',
      'Close the recording',
      () => app.set({ route: [], tick: 0, isFirstPerson: false }),
      'quiet',
      copyButton(),
    ),
    heading,
    remarks,
    facts,
    fold('traces', 'Traces of this tick', count, queries),
  );
  const isPlaying = memo(() => app.session.playhead !== null);
  const state = memo(() => {
    const { frame } = app;
    if (!frame) return 'This walk cannot be played here';
    return `The player is ${isOutOfLevel(frame) ? 'falling out of the level' : stanceOf(frame.player)}`;
  });
  app.watch(() => {
    const [{ frame }, { frames, error }] = [app, app.recording()];
    heading.textContent = state();
    if (!frame) return fill(remarks, error && h('p', { class: 'quirk' }, `The cause: ${error}.`));
    const { player, world, via, causes } = frame;
    const tick = Math.min(app.view.tick, frames.length - 1);
    showFacts(facts, [
      ['tick', `${tick} of ${frames.length - 1}`],
      ['feet', vectorText(player.origin.map(rounded))],
      ['speed', Math.round(Math.hypot(player.velocity[0], player.velocity[1]))],
      via !== undefined && ['by way of', via],
      causes !== undefined && ['set off by', causes.join(', then ')],
    ]);
    const stop = isOutOfLevel(frame) ? null : stopOf(player, world);
    const isCut = frames.slice(0, tick + 1).some((one) => world.isAtCut(one.player.origin));
    const texts = [isCut && TOUCHES_CUT, stop && stopSentence(stop), landingSentence(player, world)];
    fill(
      remarks,
      ...texts.map((text) => text && h('p', { class: 'quirk' }, text)),
      !isPlaying() && whereBox(app, world.resolved.level, stop?.source),
      h('p', { class: 'quiet' }, exactnessNote(app)),
    );
    const asked = isPlaying() ? [] : queriesOf(frame);
    const queryButton = (one: Asked, i: number) =>
      button(one.purpose, () => handToProbe(app, frame, one), {
        title: 'Hand it to the probe',
        'data-key': `query ${i}`,
      });
    count.textContent = isPlaying() ? 'pause to see them' : `${asked.length}`;
    fill(queries, ...asked.map(queryButton));
  });
  const subject = () => app.view.route.length > 0 && !app.isWalking() && app.view.route;
  return { name: 'Recording', subject, summary: () => ['Recording', state()], element };
}
