/**
 * Hands out a sweep's tasks as jobs, and takes their outcomes back in the order in which the jobs were made. A job is made
 * when an earlier one is committed, and knows just what had been committed by then. So the result does not depend on who
 * does which job, or on how many scouts there are.
 */
import { type Job, type News, type Outcome, type Task, tileOf, WAYS } from './jobs.ts';

/** The jobs that are out at once. It is part of the result, and so does not follow the number of scouts. */
export const MOST_JOBS_OUT = 12;
const MOST_TASKS_A_JOB = 400;

/** A scout on another thread. It does its jobs in the order given. */
export interface RemoteScout {
  run(job: Job, news: News[]): Promise<Outcome>;
}

interface Issued {
  job: Job;
  /** How many pieces of news there were when it was made. */
  knows: number;
  isTaken: boolean;
  outcome?: Outcome;
}

export class Schedule {
  private readonly queues = WAYS.map(() => new Map<number, Task[]>());
  private readonly out: Issued[] = [];
  private readonly news: News[] = [];
  /** How much of the news each scout has had. */
  private readonly told = new Map<object, number>();

  add(task: Task): void {
    const [queue, tile] = [this.queues[task.way], tileOf(task.from ? task.from.origin : task.at)];
    if (!queue.get(tile)?.push(task)) queue.set(tile, [task]);
  }

  tell(news: News): void {
    this.news.push(news);
  }

  get isIdle(): boolean {
    return this.out.length === 0;
  }

  /** The jobs that no scout has taken. */
  get waiting(): number {
    return this.out.filter(({ isTaken }) => !isTaken).length;
  }

  /** Whether any task of a way, or of an easier one, is waiting. */
  hasTasks(way: number): boolean {
    return this.queues.some((queue, i) => i <= way && queue.size > 0);
  }

  /** Makes jobs of the easiest way that is not done, no two of them in one tile. */
  fill(hardest: number): void {
    const { out, queues } = this;
    const way = Math.min(queues.findIndex(({ size }) => size > 0) >>> 0, ...out.map(({ job }) => job.way));
    for (const [tile, tasks] of way <= hardest ? queues[way] : []) {
      if (out.length === MOST_JOBS_OUT) return;
      if (out.some(({ job }) => job.tile === tile)) continue;
      out.push({
        job: { way, tile, tasks: tasks.splice(0, MOST_TASKS_A_JOB) },
        knows: this.news.length,
        isTaken: false,
      });
      if (tasks.length === 0) queues[way].delete(tile);
    }
  }

  /** The oldest job that no scout has, with the news that this one needs for it. */
  take(scout: object): { issued: Issued; news: News[] } | undefined {
    const issued = this.out.find(({ isTaken }) => !isTaken);
    if (!issued) return undefined;
    const news = this.news.slice(this.told.get(scout) ?? 0, issued.knows);
    this.told.set(scout, issued.knows);
    issued.isTaken = true;
    return { issued, news };
  }

  /** The outcome of the oldest job, if it has come. */
  collect(): Outcome | undefined {
    return this.out[0]?.outcome && this.out.shift()?.outcome;
  }
}
