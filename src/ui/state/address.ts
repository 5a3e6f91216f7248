/** Keeps the address bar and the view in step, in both directions. */

import type { App } from './app.ts';
import { readLink, writeLink } from './link.ts';
import type { ViewState } from './view-state.ts';

/** A gesture is written once it has paused this long. Browsers refuse history calls that come every frame. */
const PAUSE_MS = 150;
/** Changes to the same keys that follow each other this closely are one gesture, and one step of Back. */
const GESTURE_MS = 1000;
/** Looking around is no step of Back. */
const PASSING: string[] = ['camera', 'top', 'cut', 'depth', 'step', 'tab', 'tick', 'section'];

function changedKeys(before: ViewState, after: ViewState): string {
  const differs = (key: keyof ViewState) => before[key] !== after[key] && !PASSING.includes(key);
  return (Object.keys(after) as (keyof ViewState)[]).filter(differs).join();
}

/** `follow` makes a fragment the view, and resolves to whether it could. */
export function connectAddress(app: App, follow: (fragment: string) => Promise<boolean>): void {
  let following = 0;
  /** A link that did not open, or that says nothing of its answers, is left alone until the view changes. */
  let takesClaim = true;
  let seen = app.view;
  let gesture = { keys: '', at: 0 };
  let timer: ReturnType<typeof setTimeout> | undefined;

  // Until there are answers of its own, the address keeps the sender's.
  const claim = () => (app.session.engine ? app.session.engine.claim() : app.session.sent);
  const replace = (own = claim()) => history.replaceState(null, '', writeLink(seen, own));

  function write(): void {
    const { preview, isDragging, playhead } = app.session;
    if (following > 0 || !app.level || preview || isDragging || playhead !== null || app.view === seen) return;
    const keys = changedKeys(seen, app.view);
    const isStep = keys !== '' && (keys !== gesture.keys || performance.now() - gesture.at > GESTURE_MS);
    if (keys !== '') gesture = { keys, at: performance.now() };
    // The entry being left gets the camera that it was left with.
    if (isStep && timer !== undefined) replace(readLink(location.hash).claim);
    clearTimeout(timer);
    timer = undefined;
    [seen, takesClaim] = [app.view, true];
    if (!isStep) {
      timer = setTimeout(() => {
        timer = undefined;
        replace();
      }, PAUSE_MS);
    } else if (writeLink(seen) !== writeLink(readLink(location.hash).view)) {
      history.pushState(null, '', writeLink(seen, claim()));
    }
  }

  async function read(): Promise<void> {
    const [fragment, before] = [location.hash, app.view];
    clearTimeout(timer);
    timer = undefined;
    following++;
    const followed = await follow(fragment);
    following--;
    takesClaim = followed && readLink(fragment).claim !== null;
    gesture = { keys: '', at: 0 };
    // A link that did not open stays in the address bar, to be mended, until the user does something else.
    if (followed || app.view === before) seen = app.view;
    if (followed && location.hash === fragment) replace(takesClaim ? claim() : null);
    write();
  }

  app.when(() => [{ ...app.view }, app.session.isDragging, app.session.playhead], write);
  // Answers come later than the view that asks for them.
  app.when(
    () => [app.session.engine, app.session.findings, app.session.sweep?.findings, app.level],
    () => following === 0 && app.level && app.view === seen && !app.session.wanted && takesClaim && replace(),
  );
  window.addEventListener('popstate', read);
  void read();
}
