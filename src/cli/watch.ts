import { statSync } from 'node:fs';

const POLL_MS = 200;
/** A compiler writes in bursts. Files count as finished once they have stayed the same for this many polls. */
const QUIET_POLLS = 3;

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
export function watchFiles(paths: string[], onSettled: () => void): () => void {
  const snapshot = () => paths.map(stateOf).join();
  let reported = snapshot();
  let latest = reported;
  let quiet = 0;
  const timer = setInterval(() => {
    const now = snapshot();
    quiet = now === latest ? quiet + 1 : 0;
    latest = now;
    if (quiet < QUIET_POLLS || latest === reported) return;
    reported = latest;
    onSettled();
  }, POLL_MS);
  return () => clearInterval(timer);
}
