import { messageOf } from '../../formats/input-error.ts';
import type { App } from '../state/app.ts';
import { Loader, startLoadWorker } from './loader.ts';
import { dropPreview } from './showing.ts';

/** A task is `replaced` when the user opens something else, and `cancelled` when the user just stops it. */
export type Outcome = 'done' | 'failed' | 'cancelled' | 'replaced';

export interface Task {
  name: string;
  run(loader: Loader): Promise<void>;
  /** Default: the message is shown as an error. */
  onError?(message: string): void;
  onEnd?(outcome: Outcome): void;
}

/** Runs loading tasks one at a time: first those that were asked for, and then whatever `nextDue` gives. */
export class TaskQueue {
  private readonly app: App;
  private readonly nextDue: () => Task | undefined;
  private readonly client = startLoadWorker();
  private waiting: Task[] = [];
  private running: { task: Task; abort: AbortController } | null = null;

  constructor(app: App, nextDue: () => Task | undefined) {
    this.app = app;
    this.nextDue = nextDue;
  }

  /** Resolves to whether the task ran to its end. */
  add(task: Task): Promise<boolean> {
    return new Promise((resolve) => {
      this.waiting.push(Object.assign(task, { onEnd: (outcome: Outcome) => resolve(outcome === 'done') }));
      void this.work();
    });
  }

  /** Stops the tasks that pass a test, whether they run or wait. */
  stop(outcome: 'cancelled' | 'replaced', test: (task: Task) => boolean = () => true): void {
    for (const task of this.waiting.filter(test)) task.onEnd?.(outcome);
    this.waiting = this.waiting.filter((task) => !test(task));
    if (this.running && test(this.running.task)) this.running.abort.abort(outcome);
  }

  /** Call it whenever a task may have become due. */
  async work(): Promise<void> {
    while (!this.running) {
      const task = this.waiting.shift() ?? this.nextDue();
      if (!task) return;
      const abort = new AbortController();
      this.running = { task, abort };
      const outcome = await this.attempt(task, abort.signal);
      // This stops a download that went over the limit, and progress reports that arrive late.
      abort.abort();
      dropPreview(this.app);
      this.app.update({ progress: null });
      task.onEnd?.(outcome);
      this.running = null;
    }
  }

  private async attempt(task: Task, signal: AbortSignal): Promise<Outcome> {
    try {
      await task.run(new Loader(this.app, this.client, task.name, signal));
      return 'done';
    } catch (error) {
      if (signal.aborted) return signal.reason;
      if (task.onError) task.onError(messageOf(error));
      else this.app.update({ error: messageOf(error) });
      return 'failed';
    }
  }
}
