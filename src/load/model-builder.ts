/** Builds models through the cache, so that nothing is built twice. The builder itself is loaded on first use. */

import type * as Builder from '../build/builder.ts';
import type { BuildContext, SurfaceOf } from '../build/materials.ts';
import type { Surface } from '../games/surface.ts';
import type { CollisionFile } from '../model/collision-model.ts';
import { packModel, unpackModel } from '../model/layout.ts';
import type { LoadCache } from './load-cache.ts';
import type { MaterialLibrary } from './material-library.ts';

export const builder = () => import('../build/builder.ts');

/** How one model is built. */
export type Recipe = (tools: typeof Builder, context: BuildContext) => CollisionFile | Promise<CollisionFile>;

interface Built {
  file: CollisionFile;
  /** What the build was told of each material. It holds only while those answers do. */
  surfaces: Map<string, Surface>;
}

/**
 * A level takes its models one by one, in the game's order, on which their numbers and their materials depend. Building
 * ahead only fills the cache. If that failed, or went by materials that have changed since, the model is built when it is taken.
 */
export class ModelBuilder {
  readonly materials: MaterialLibrary;
  private readonly cache: LoadCache;

  constructor(materials: MaterialLibrary, cache: LoadCache) {
    this.materials = materials;
    this.cache = cache;
  }

  /** It leaves no mark on the level, and does not fail. */
  async buildAhead(key: string, recipe: Recipe): Promise<void> {
    await this.build(key, recipe, this.materials.peek).catch(() => {});
  }

  /** The models share their arrays with the cache, so the caller may change only their names and contents. */
  async take(key: string, recipe: Recipe): Promise<CollisionFile> {
    const { file } = await this.build(key, recipe, this.materials.surfaceOf);
    return { ...file, models: file.models.map((model) => unpackModel(packModel(model))) };
  }

  private async build(key: string, recipe: Recipe, surfaceOf: SurfaceOf): Promise<Built> {
    const kept = this.cache.get<Built>(key);
    const isStillTrue = ([name, surface]: [string, Surface]) =>
      JSON.stringify(surfaceOf(name)) === JSON.stringify(surface);
    if (kept && [...kept.surfaces].every(isStillTrue)) return kept;
    const surfaces = new Map<string, Surface>();
    const noting = (name: string) => surfaces.set(name, surfaceOf(name)).get(name) as Surface;
    const file = await recipe(await builder(), { game: this.materials.game, surfaceOf: noting });
    return this.cache.set(key, { file, surfaces });
  }
}
