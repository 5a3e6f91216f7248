import { setFlagsFromString } from 'node:v8';

/**
 * Node 20 has no quick compiler between its baseline and its best, so a command of one second spends most of that waiting for
 * optimised code. With these flags the compiler starts sooner and does less. They would slow a sweep, which runs long.
 * Call it once the modules have loaded, since Node's own are then no longer taken from its cache.
 */
export function tuneForShortRun(): void {
  if (process.versions.v8.startsWith('11.'))
    setFlagsFromString('--max-inlined-bytecode-size-cumulative=100 --no-turbo-loop-peeling --interrupt-budget=40000');
}
