import { statSync } from 'node:fs';

const POLL_MS = 80;
/** A compiler writes in bursts. Files count as finished once they have stayed the same for this many polls. */
const QUIET_POLLS = 2;
/** A game's folder has thousands of files, which take turns. */
const OTHERS_A_POLL = 200;

function stateOf(path: string): string {
  try {
    const { size, mtimeMs, ino } = statSync(path);
    return `${size} ${mtimeMs} ${ino}`;
  } catch {
    return 'missing';
  }
}

/**
 * Calls back when files have changed and then come to rest. Polling, unlike the system's events, survives a file
 * being deleted and written anew, and works on network drives. Returns a function that stops it.
 */
export function watchFiles(own: string[], others: string[], onSettled: () => void): () => void {
  const states = new Map([...own, ...others].map((path) => [path, stateOf(path)]));
  /** A file that has changed once is likely to again. */
  const lively = new Set(own);
  let [turn, quiet] = [0, Infinity];
  const timer = setInterval(() => {
    turn = turn + OTHERS_A_POLL < others.length ? turn + OTHERS_A_POLL : 0;
    quiet++;
    for (const path of [...lively, ...others.slice(turn, turn + OTHERS_A_POLL)]) {
      const state = stateOf(path);
      if (state === states.get(path)) continue;
      states.set(path, state);
      lively.add(path);
      quiet = 0;
    }
    if (quiet === QUIET_POLLS) onSettled();
  }, POLL_MS);
  return () => clearInterval(timer);
}
