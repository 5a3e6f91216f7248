/** The examples. Each is a link like any other, with a caption and something to try next. */

import { button, fill, h } from '../dom.ts';
import { togglePlay } from '../input/playback.ts';
import type { LevelController } from '../open/controller.ts';
import type { App } from '../state/app.ts';
import type { Session } from '../state/session.ts';
import { cardElement, cardHeader } from './card.ts';

export const TOURS = [
  {
    title: 'Why am I stuck?',
    caption: 'The player walks into a clip brush that cannot be seen in the game.',
    next: 'Drag the ring marked “end” to try another move, or choose Explain.',
    link: '#v=3&fixture=cistern&cam=850,-190,190,50,28&start=900,60,8&end=1100,60,8&shape=standing',
  },
  {
    title: "Why won't this hull load?",
    caption: 'One corner of a crate was never welded.',
    next: 'Choose Repair, and save a hull that loads.',
    link: '#v=3&fixture=open_crate&finding=moveable&tab=findings',
  },
  {
    title: 'Where do players fall out?',
    caption: 'The player is taken everywhere, and finds a hole and two traps.',
    next: 'Click a numbered pin to watch the way there.',
    link: '#v=3&fixture=pitfalls&sweep=player&finding=falls-out&tab=findings',
  },
  {
    title: 'Watch a recorded walk',
    caption: 'A link replays a walk exactly, tick by tick.',
    next: 'Pause it, and click one of the traces of that tick.',
    link: '#v=3&fixture=cistern&cam=330,-130,250,232,36&walk=48,-330,5:F127Y-90T70F-127T70F127Y0T72Y-90T58',
  },
  {
    title: 'Can the thief mantle this?',
    caption: "The Dark Mod's player runs at a ledge, and holds jump.",
    next: 'Press P and hold Space at a higher ledge. If it fails, the card says why.',
    link: '#v=3&fixture=ledges&cam=250,-230,190,232,24&walk=112,-330,5:F127Y-90T60U127T110U0F0T20',
  },
];

export async function openTour(app: App, controller: LevelController, tour: number): Promise<void> {
  if (!(await controller.openLink(TOURS[tour].link))) return;
  app.update({ tour, playhead: null });
  if (app.view.route.length > 0) togglePlay(app);
}

/** The caption of the example that is open. */
export function tourCard(app: App, controller: LevelController): HTMLElement {
  const card = cardElement('Example');
  card.classList.add('tour');
  app.watch(() => {
    const { tour } = app.session;
    card.hidden = tour === null;
    if (tour === null) return;
    const following = (tour + 1) % TOURS.length;
    fill(
      card,
      cardHeader(`Example ${tour + 1} of ${TOURS.length}`, 'Close the example', () => app.update({ tour: null })),
      h('p', {}, `${TOURS[tour].caption} `, h('span', { class: 'quiet' }, TOURS[tour].next)),
      h(
        'div',
        {},
        button(`Next: ${TOURS[following].title}`, () => openTour(app, controller, following)),
      ),
    );
  });
  return card;
}

const PROMPTS: Partial<Record<Session['tool'], string>> = {
  reach: 'Choose a finding, or click a floor',
  start: 'Click a floor to start from',
  select: 'Click something to select it',
  measure: 'Click two points. Corners snap.',
};

/** What the inspector shows while there is nothing to inspect. */
export function startCard(app: App, controller: LevelController): HTMLElement {
  const card = cardElement('Start');
  const examples = TOURS.map(({ title, caption }, i) =>
    button([h('span', {}, title), h('span', { class: 'quiet' }, caption)], () => openTour(app, controller, i)),
  );
  app.watch(() => {
    const isOwn = app.level && app.view.fixture === null;
    const prompt = PROMPTS[app.session.tool];
    if (prompt) return fill(card, h('h2', {}, prompt));
    fill(
      card,
      h('h2', {}, isOwn ? 'Click anything to probe it' : 'Drop your own .cm, .map or .pk4'),
      h(
        'p',
        { class: 'quiet' },
        isOwn
          ? 'Point at a floor and press P to walk there. Sweep looks for holes and traps.'
          : 'Your files never leave this machine. Or try an example:',
      ),
      !isOwn && h('div', { class: 'examples' }, ...examples),
    );
  });
  return card;
}
