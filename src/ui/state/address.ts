/** Keeps the address bar and the view in step, in both directions. */
import type { App } from './app.ts';
import { writeLink } from './link.ts';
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

export const linkTo = (view: ViewState): string => location.href.replace(/#.*/s, '') + writeLink(view);

/** `follow` makes a fragment the view, and resolves to whether it could. */
export function connectAddress(app: App, follow: (fragment: string) => Promise<boolean>): void {
  let following = 0;
  let seen = app.view;
  let gesture = { keys: '', at: 0 };
  let timer: ReturnType<typeof setTimeout> | undefined;

  const replace = () => history.replaceState(null, '', writeLink(seen));

  function write(): void {
    const { preview, isDragging, playhead } = app.session;
    if (following > 0 || !app.level || preview || isDragging || playhead !== null || app.view === seen) return;
    const keys = changedKeys(seen, app.view);
    const isStep = keys !== '' && (keys !== gesture.keys || performance.now() - gesture.at > GESTURE_MS);
    if (keys !== '') gesture = { keys, at: performance.now() };
    // The entry being left gets the camera that it was left with.
    if (isStep && timer !== undefined) replace();
    clearTimeout(timer);
    timer = undefined;
    seen = app.view;
    if (!isStep) {
      timer = setTimeout(() => {
        timer = undefined;
        replace();
      }, PAUSE_MS);
    } else if (writeLink(seen) !== location.hash) {
      history.pushState(null, '', writeLink(seen));
    }
  }

  async function read(): Promise<void> {
    const [fragment, before] = [location.hash, app.view];
    clearTimeout(timer);
    timer = undefined;
    following++;
    const followed = await follow(fragment);
    following--;
    gesture = { keys: '', at: 0 };
    // A link that did not open stays in the address bar, to be mended, until the user does something else.
    if (followed || app.view === before) seen = app.view;
    if (followed && location.hash === fragment) replace();
    write();
  }

  app.when(() => [{ ...app.view }, app.session.isDragging, app.session.playhead], write);
  window.addEventListener('popstate', read);
  void read();
}
