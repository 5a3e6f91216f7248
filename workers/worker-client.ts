import { type Remote, wrap } from 'comlink';

export interface WorkerOptions {
  /** The worker is ended once it has had no task for this long. Default: it stays until it is disposed of. */
  idleMs?: number;
}

/** The page's way to one worker, which is started when it is first needed. */
export class WorkerClient<Api> {
  /** Its worker has crashed or could not start. The next task tries a new one. */
  hasFailed = false;
  idleMs: number;
  private readonly spawn: () => Worker;
  private current: { worker: Worker; api: Remote<Api> } | null = null;
  /** How to reject each task that is under way. */
  private readonly tasks = new Set<(reason: unknown) => void>();
  private idleTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(spawn: () => Worker, { idleMs = Infinity }: WorkerOptions = {}) {
    this.spawn = spawn;
    this.idleMs = idleMs;
  }

  start(): Remote<Api> {
    if (this.current) return this.current.api;
    const worker = this.spawn();
    const api = wrap<Api>(worker);
    this.current = { worker, api };
    worker.onerror = (event) => {
      event.preventDefault();
      this.hasFailed = true;
      this.dispose(new Error(`A background worker stopped: ${event.message || 'its script did not load'}`));
    };
    return api;
  }

  /** A worker cannot be interrupted, so aborting the signal ends the worker, and with it all of its tasks. */
  run<T>(task: (api: Remote<Api>) => Promise<T>, signal?: AbortSignal): Promise<T> {
    clearTimeout(this.idleTimer);
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const abort = () => this.tasks.has(reject) && this.dispose(signal?.reason);
      signal?.addEventListener('abort', abort);
      this.tasks.add(reject);
      task(this.start())
        .finally(() => {
          signal?.removeEventListener('abort', abort);
          if (this.tasks.delete(reject) && this.tasks.size === 0 && this.idleMs < Infinity)
            this.idleTimer = setTimeout(() => this.dispose(), this.idleMs);
        })
        .then(resolve, reject);
    });
  }

  /** Ends the worker. The tasks that are under way are rejected. */
  dispose(reason: unknown = new Error('The worker was ended.')): void {
    clearTimeout(this.idleTimer);
    this.current?.worker.terminate();
    this.current = null;
    for (const reject of this.tasks) reject(reason);
    this.tasks.clear();
  }
}
