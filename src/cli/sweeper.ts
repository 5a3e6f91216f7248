/** Runs the sweeps of a command on every core, shows their progress, and ends them well on Ctrl+C. */
import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { MessageChannel, Worker } from 'node:worker_threads';
import { type Endpoint, wrap } from 'comlink';
import { sweepGaps } from '../analysis/explain/sweep-gaps.ts';
import { counted } from '../analysis/explain/wording.ts';
import { messageOf } from '../formats/input-error.ts';
import type { Level } from '../level/level.ts';
import { chunksOf } from '../load/serialize.ts';
import { resolveFor, type SweepRequest, type scoutApi } from '../reach/remote-scout.ts';
import { MOST_JOBS_OUT, type RemoteScout } from '../reach/schedule.ts';
import { LevelSweep } from '../reach/sweep.ts';
import { limitOf, printError } from './io.ts';
import { tuneForSweep } from './tuning.ts';

export const SWEEP_FLAGS = { workers: { type: 'string' } } as const;

const MOST_HEAP_MB = 1024;
const PROGRESS_MS = 250;
/** The status of a command that Ctrl+C has ended. */
const INTERRUPTED = 130;

function startThread() {
  const { port1, port2 } = new MessageChannel();
  const worker = new Worker(new URL(/* @vite-ignore */ './scout-thread.js', import.meta.url), {
    workerData: port2,
    transferList: [port2],
    resourceLimits: { maxOldGenerationSizeMb: MOST_HEAP_MB },
  });
  const api = wrap<typeof scoutApi>(port1 as unknown as Endpoint);
  const death = new Promise<never>((_, reject) => worker.once('error', reject));
  death.catch((error) => printError(`A thread of the sweep has stopped: ${messageOf(error)}`));
  // It must not keep a command alive that has ended. During a sweep, the timer of the progress does that.
  worker.unref();
  port1.unref();
  return { api, death };
}

export class Sweeper {
  private readonly threads: ReturnType<typeof startThread>[];
  private readonly interruption = new AbortController();

  /** The threads start at once, so that they are ready when the level has loaded. */
  constructor({ workers }: { workers?: string }, isNeeded: boolean | undefined) {
    const count = workers === undefined ? availableParallelism() : limitOf('--workers', workers, 1024);
    this.threads = Array.from({ length: isNeeded ? Math.min(count, MOST_JOBS_OUT) - 1 : 0 }, startThread);
    if (isNeeded) tuneForSweep();
  }

  get isInterrupted(): boolean {
    return this.interruption.signal.aborted;
  }

  /** Says on standard error what the result lacks. */
  async sweep(level: Level, request: SweepRequest = {}): Promise<LevelSweep> {
    const chunks = this.threads.length > 0 ? [...chunksOf(level)] : [];
    const helpers = this.threads.map(({ api, death }) =>
      api
        .scoutIn(chunks, request)
        .then((): RemoteScout => ({ run: (job, news) => Promise.race([api.run(job, news), death]) })),
    );
    await setImmediate();
    const sweep = new LevelSweep(resolveFor(level, request), request);
    const show = (text: string) => process.stderr.isTTY && process.stderr.write(`\r\x1b[K${text}`);
    const progress = setInterval(
      () => show(`Sweeping: ${counted(sweep.places.length, 'place')}. Ctrl+C keeps what has been found.`),
      PROGRESS_MS,
    );
    const interrupt = () => {
      process.exitCode = INTERRUPTED;
      this.interruption.abort();
    };
    process.once('SIGINT', interrupt);
    try {
      await sweep.run({ helpers, signal: this.interruption.signal, pause: setImmediate });
    } finally {
      process.off('SIGINT', interrupt);
      clearInterval(progress);
      show('');
    }
    for (const gap of sweepGaps(sweep)) printError(`${level.path}: the sweep is incomplete. ${gap}`);
    return sweep;
  }
}
