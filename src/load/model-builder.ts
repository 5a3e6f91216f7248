/** Builds models through the cache, so that nothing is built twice. The builder itself is loaded on first use. */

import type { BuildJob, Built } from '../build/jobs.ts';
import type { SurfaceOf } from '../build/materials.ts';
import type { Progress } from '../formats/cm.ts';
import type { CollisionFile } from '../model/collision-model.ts';
import { unpackFile } from '../model/layout.ts';
import type { LoadCache } from './load-cache.ts';
import type { MaterialLibrary } from './material-library.ts';

/** Other threads that can build models. */
export interface BuildWorkers {
  count: number;
  /** Starting them takes longer than a small build. Once they run, they are also the ones that are warmed up. */
  areStarted: boolean;
  run(job: BuildJob, surfaceOf: SurfaceOf, progress?: Progress): Promise<Built[]>;
}

export const builder = () => import('../build/builder.ts');

/**
 * A level takes its models one by one, in the game's order, on which their numbers and their materials depend. Building
 * ahead only fills the cache. If that failed, or went by materials that have changed since, the model is built when it is taken.
 */
export class ModelBuilder {
  readonly materials: MaterialLibrary;
  private readonly cache: LoadCache;
  private readonly buildWorkers: BuildWorkers | undefined;

  constructor(materials: MaterialLibrary, cache: LoadCache, buildWorkers?: BuildWorkers) {
    this.materials = materials;
    this.cache = cache;
    this.buildWorkers = buildWorkers;
  }

  workersFor(isMuch: boolean): BuildWorkers | undefined {
    return isMuch || this.buildWorkers?.areStarted ? this.buildWorkers : undefined;
  }

  has(key: string): boolean {
    return this.kept(key, this.materials.peek) !== undefined;
  }

  /** `keys` has one for each part of the job. */
  async buildAhead(keys: string[], job: BuildJob, buildWorkers?: BuildWorkers, progress?: Progress): Promise<void> {
    const { peek } = this.materials;
    const work = buildWorkers
      ? buildWorkers.run(job, peek, progress)
      : (await builder()).runJob(job, () => peek, progress);
    for (const [i, built] of (await work.catch(() => [])).entries()) this.cache.set(keys[i], built);
  }

  /** Builds a job of one part, unless the cache has it. The caller may change only the contents of what it gets. */
  async take(key: string, job: () => BuildJob | Promise<BuildJob>, progress?: Progress): Promise<CollisionFile> {
    const { surfaceOf } = this.materials;
    const built =
      this.kept(key, surfaceOf) ?? (await (await builder()).runJob(await job(), () => surfaceOf, progress))[0];
    return unpackFile(this.cache.set(key, built).file);
  }

  private kept(key: string, surfaceOf: SurfaceOf): Built | undefined {
    const built = this.cache.get<Built>(key);
    const isStillTrue = ([name, surface]: [string, unknown]) =>
      JSON.stringify(surfaceOf(name)) === JSON.stringify(surface);
    return built && [...built.surfaces].every(isStillTrue) ? built : undefined;
  }
}
