import { type Stats, statSync } from 'node:fs';

const POLL_MS = 25;
/** A compiler writes in bursts. Files count as finished once they have stayed the same for this many polls. */
const QUIET_POLLS = 4;
/** A game's folder has thousands of files, which take turns. */
const OTHERS_A_POLL = 60;

export const stateOf = ({ size, mtimeMs, ctimeMs, ino }: Stats): string => `${size} ${mtimeMs} ${ctimeMs} ${ino}`;

function stateAt(path: string): string {
  try {
    return stateOf(statSync(path));
  } catch {
    return 'missing';
  }
}

/**
 * Calls back when files have changed and then come to rest. Polling, unlike the system's events, survives a file
 * being deleted and written anew, and works on network drives. Returns a function that stops it.
 */
export function watchFiles(own: string[], others: string[], onSettled: () => void): () => void {
  const states = new Map([...own, ...others].map((path) => [path, stateAt(path)]));
  /** A file that has changed once is likely to again. */
  const lively = new Set(own);
  let [turn, quiet] = [0, Infinity];
  const timer = setInterval(() => {
    turn = turn + OTHERS_A_POLL < others.length ? turn + OTHERS_A_POLL : 0;
    quiet++;
    for (const path of [...lively, ...others.slice(turn, turn + OTHERS_A_POLL)]) {
      const state = stateAt(path);
      if (state === states.get(path)) continue;
      states.set(path, state);
      lively.add(path);
      quiet = 0;
    }
    if (quiet === QUIET_POLLS) onSettled();
  }, POLL_MS);
  return () => clearInterval(timer);
}
