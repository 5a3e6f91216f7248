/**
 * Node 20 has no quick compiler between its baseline and its best, so a command spends seconds waiting for optimised code. These
 * flags make the compiler do less. Set them once the modules have loaded, since Node's own are then no longer taken from its cache.
 */
import { setFlagsFromString } from 'node:v8';

function tune(flags: string): void {
  if (process.versions.v8.startsWith('11.')) setFlagsFromString(`--no-turbo-loop-peeling ${flags}`);
}

/** The compiler also starts sooner. This would slow a sweep, which runs long. */
export const tuneForShortRun = (): void => tune('--max-inlined-bytecode-size-cumulative=100 --interrupt-budget=40000');

/** Each thread compiles the sweep for itself, while the others want the cores. */
export const tuneForSweep = (): void =>
  tune('--max-inlined-bytecode-size=150 --max-inlined-bytecode-size-cumulative=500');
