/** The way to the builder, which is loaded only when something has to be built. Nothing is built twice. */

import type { Built, Order } from '../build/jobs.ts';
import type { SurfaceOf } from '../build/materials.ts';
import type { Progress } from '../formats/cm.ts';
import type { CollisionFile } from '../model/collision-model.ts';
import { unpackFile } from '../model/layout.ts';
import type { LoadCache } from './load-cache.ts';
import type { MaterialLibrary } from './material-library.ts';

/** Other threads that can build. */
export interface Helpers {
  count: number;
  /** Starting them takes longer than a small build. Once they run, they are also the ones that are warmed up. */
  areStarted: boolean;
  fill(order: Order, surfaceOf: SurfaceOf, progress?: Progress): Promise<Built[]>;
}

export const builder = () => import('../build/builder.ts');

/**
 * A level takes its models one by one, in the game's order, on which their numbers and their materials depend. Building
 * ahead only fills the cache: a model that failed there, or was told what no longer holds, is built when it is taken.
 */
export class Workshop {
  readonly materials: MaterialLibrary;
  private readonly cache: LoadCache;
  private readonly helpers: Helpers | undefined;

  constructor(materials: MaterialLibrary, cache: LoadCache, helpers?: Helpers) {
    this.materials = materials;
    this.cache = cache;
    this.helpers = helpers;
  }

  helpersFor(isMuch: boolean): Helpers | undefined {
    return isMuch || this.helpers?.areStarted ? this.helpers : undefined;
  }

  has(key: string): boolean {
    return this.kept(key, this.materials.peek) !== undefined;
  }

  /** `keys` has one for each part of the order. */
  async buildAhead(keys: string[], order: Order, helpers?: Helpers, progress?: Progress): Promise<void> {
    const { peek } = this.materials;
    const work = helpers
      ? helpers.fill(order, peek, progress)
      : (await builder()).fillOrder(order, () => peek, progress);
    for (const [i, built] of (await work.catch(() => [])).entries()) this.cache.set(keys[i], built);
  }

  /** The order has one part. Of what the caller gets, only the contents may be changed. */
  async take(key: string, order: () => Order | Promise<Order>, progress?: Progress): Promise<CollisionFile> {
    const { surfaceOf } = this.materials;
    const built =
      this.kept(key, surfaceOf) ?? (await (await builder()).fillOrder(await order(), () => surfaceOf, progress))[0];
    return unpackFile(this.cache.set(key, built).file);
  }

  private kept(key: string, surfaceOf: SurfaceOf): Built | undefined {
    const built = this.cache.get<Built>(key);
    const holds = ([name, surface]: [string, unknown]) => JSON.stringify(surfaceOf(name)) === JSON.stringify(surface);
    return built && [...built.surfaces].every(holds) ? built : undefined;
  }
}
