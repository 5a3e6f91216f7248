import { type Remote, wrap } from 'comlink';

/** A worker that does one thing at a time: a newer task ends the one under way, worker and all. */
export class Job<Api> {
  private readonly spawn: () => Worker;
  private current: { worker: Worker; api: Remote<Api> } | null = null;
  private abandon: (() => void) | null = null;

  constructor(spawn: () => Worker) {
    this.spawn = spawn;
  }

  /** Resolves to undefined if the task is cancelled. */
  run<T>(task: (api: Remote<Api>) => Promise<T>): Promise<T | undefined> {
    this.cancel();
    const { worker, api } = this.start();
    return new Promise((resolve, reject) => {
      this.abandon = () => resolve(undefined);
      worker.onerror = (event) => {
        reject(new Error(`The background worker stopped: ${event.message || 'its script did not load'}`));
        this.cancel();
      };
      task(api)
        .finally(() => {
          if (this.current?.worker === worker) this.abandon = null;
        })
        .then(resolve, reject);
    });
  }

  cancel(): void {
    if (!this.abandon) return;
    this.abandon();
    this.current?.worker.terminate();
    this.current = this.abandon = null;
  }

  /** Starts the worker ahead of its first task. */
  start() {
    if (!this.current) {
      const worker = this.spawn();
      this.current = { worker, api: wrap<Api>(worker) };
    }
    return this.current;
  }
}

export const spawnLoader = () => new Worker(new URL('./load.ts', import.meta.url), { type: 'module' });
export const spawnAnalyst = () => new Worker(new URL('./analyse.ts', import.meta.url), { type: 'module' });
export const spawnSweeper = () => new Worker(new URL('./sweep.ts', import.meta.url), { type: 'module' });
