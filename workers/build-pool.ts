/** The workers that build for the loader, one a core. */
import { proxy, type Remote, wrap } from 'comlink';
import type { BuildJob, Built } from '../src/build/jobs.ts';
import type { SurfaceOf } from '../src/build/materials.ts';
import type { Progress } from '../src/formats/cm.ts';
import type { BuildWorkers } from '../src/load/model-builder.ts';
import { clamp } from '../src/model/vector.ts';
import type { BuildApi, Client } from './build.ts';

const MOST_WORKERS = 4;

interface PoolWorker {
  api: Remote<BuildApi>;
  /** Its worker cannot run, and the loader has to build by itself. */
  hasFailed: boolean;
  /** How to give up each order that it has. */
  jobs: Set<() => void>;
}

export class BuildPool implements BuildWorkers {
  readonly count = clamp(navigator.hardwareConcurrency, 2, MOST_WORKERS);
  private readonly buildWorkers: PoolWorker[] = [];
  private readonly progresses = new Map<number, Progress | undefined>();
  private surfaceOf: SurfaceOf | undefined;
  private given = 0;

  get areStarted(): boolean {
    return this.buildWorkers.length > 0;
  }

  /** Of idle workers the first is taken, so the world always goes to the one that has built it before. */
  async fill(job: BuildJob, surfaceOf: SurfaceOf, progress?: Progress): Promise<Built[]> {
    while (this.buildWorkers.length < this.count) this.buildWorkers.push(this.start());
    if (surfaceOf !== this.surfaceOf) for (const { api } of this.buildWorkers) void api.forgetSurfaces();
    this.surfaceOf = surfaceOf;
    const helper = this.buildWorkers.reduce((best, other) => (other.jobs.size < best.jobs.size ? other : best));
    const number = this.given++;
    let giveUp = () => {};
    this.progresses.set(number, progress);
    try {
      return await new Promise((resolve, reject) => {
        giveUp = () => reject(new Error('The worker stopped.'));
        helper.jobs.add(giveUp);
        if (helper.hasFailed) giveUp();
        else helper.api.fill(number, job).then(resolve, reject);
      });
    } finally {
      helper.jobs.delete(giveUp);
      this.progresses.delete(number);
    }
  }

  private start(): PoolWorker {
    const worker = new Worker(new URL('./build.ts', import.meta.url), { type: 'module' });
    const api = wrap<BuildApi>(worker);
    const client: Client = {
      surfaces: async (names) => new Map(names.map((name) => [name, (this.surfaceOf as SurfaceOf)(name)])),
      progress: (number, part) => this.progresses.get(number)?.(part),
    };
    void api.serve(proxy(client));
    const helper: PoolWorker = { api, hasFailed: false, jobs: new Set() };
    worker.onerror = (event) => {
      // Left alone, it would go on to the page as a failure of the loader.
      event.preventDefault();
      helper.hasFailed = true;
      for (const giveUp of helper.jobs) giveUp();
    };
    return helper;
  }
}
