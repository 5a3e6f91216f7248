/** Keeps the address bar and the view in step, in both directions. */
import type { App } from './app.ts';
import { writeLink } from './link.ts';
import type { ViewState } from './view-state.ts';

/** Browsers refuse history calls that come much faster. */
const WRITE_EVERY_MS = 300;
/** Changes to the same keys that follow each other this closely are one gesture, and one step of Back. */
const GESTURE_MS = 1000;
/** Looking around is no step of Back. */
const PASSING_KEYS = /^(cam|top|cut|depth|step|tab)=/;

const partsOf = (fragment: string) => fragment.split('&').filter((part) => !PASSING_KEYS.test(part));

function changedKeys(before: string, after: string): string {
  const [a, b] = [partsOf(before), partsOf(after)];
  const different = [...a.filter((part) => !b.includes(part)), ...b.filter((part) => !a.includes(part))];
  return [...new Set(different.map((part) => part.split('=')[0]))].sort().join();
}

export const linkTo = (view: ViewState): string => location.href.replace(/#.*/s, '') + writeLink(view);

/** `follow` makes a fragment the view, and resolves to whether it could. */
export function connectAddress(app: App, follow: (fragment: string) => Promise<boolean>): void {
  let following = 0;
  let written: ViewState | undefined;
  let gesture = { keys: '', at: 0 };
  let timer: ReturnType<typeof setTimeout> | undefined;

  function write(): void {
    if (following > 0 || !app.level || app.view === written) return;
    const fragment = writeLink(app.view);
    const keys = changedKeys(location.hash, fragment);
    const isStep = keys !== '' && (keys !== gesture.keys || performance.now() - gesture.at > GESTURE_MS);
    if (keys !== '') gesture = { keys, at: performance.now() };
    if (timer !== undefined && !isStep) return;
    history[isStep ? 'pushState' : 'replaceState'](null, '', fragment);
    written = app.view;
    clearTimeout(timer);
    timer = setTimeout(() => {
      timer = undefined;
      write();
    }, WRITE_EVERY_MS);
  }

  async function read(): Promise<void> {
    const [fragment, before] = [location.hash, app.view];
    following++;
    const followed = await follow(fragment);
    following--;
    gesture = { keys: '', at: 0 };
    if (followed && location.hash === fragment) history.replaceState(null, '', writeLink(app.view));
    // A link that did not open stays in the address bar, to be mended, until the user does something else.
    if (followed || app.view === before) written = app.view;
    write();
  }

  app.watch(() => [app.view], write);
  window.addEventListener('popstate', read);
  void read();
}
