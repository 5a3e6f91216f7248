/** The workers that build models for the loader, one for each core. */
import { proxy } from 'comlink';
import type { BuildJob, Built } from '../src/build/jobs.ts';
import type { SurfaceOf } from '../src/build/materials.ts';
import type { Progress } from '../src/formats/cm.ts';
import type { BuildWorkers } from '../src/load/model-builder.ts';
import { clamp } from '../src/model/vector.ts';
import type { BuildApi, Client } from './build.ts';
import { WorkerClient } from './worker-client.ts';

const MOST_WORKERS = 4;
const IDLE_MS = 3000;

const spawnBuilder = () => new Worker(new URL('./build.ts', import.meta.url), { type: 'module' });

export class BuildPool implements BuildWorkers {
  readonly count = clamp(navigator.hardwareConcurrency, 2, MOST_WORKERS);
  private readonly progresses = new Map<number, Progress | undefined>();
  private surfaceOf: SurfaceOf | undefined;
  private jobs = 0;
  private readonly client: Client = {
    surfaces: async (names) => new Map(names.map((name) => [name, (this.surfaceOf as SurfaceOf)(name)])),
    progress: (number, part) => this.progresses.get(number)?.(part),
  };
  private readonly workers = Array.from(
    { length: this.count },
    () =>
      new WorkerClient<BuildApi>(spawnBuilder, { idleMs: IDLE_MS, prepare: (api) => api.serve(proxy(this.client)) }),
  );

  get areStarted(): boolean {
    return this.workers.some(({ api }) => api);
  }

  /** While a map is being edited the workers stay, since a warm one builds the next save in half the time. */
  keepWorkers(isKept: boolean): void {
    for (const worker of this.workers) {
      worker.idleMs = isKept ? Infinity : IDLE_MS;
      if (!isKept && worker.taskCount === 0) worker.dispose();
    }
  }

  /** Of idle workers the first is taken, so the world always goes to the one that has built it before. */
  async run(job: BuildJob, surfaceOf: SurfaceOf, progress?: Progress): Promise<Built[]> {
    if (surfaceOf !== this.surfaceOf) for (const { api } of this.workers) void api?.forgetSurfaces();
    this.surfaceOf = surfaceOf;
    const worker = this.workers.reduce((best, other) => (other.taskCount < best.taskCount ? other : best));
    if (worker.hasFailed) throw new Error('The build workers cannot run, so the loader has to build by itself.');
    const number = this.jobs++;
    this.progresses.set(number, progress);
    return worker.run((api) => api.run(number, job)).finally(() => this.progresses.delete(number));
  }
}
