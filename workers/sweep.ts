import { expose } from 'comlink';
import { packPlaces, sweepResult } from '../src/analysis/explain/sweep-result.ts';
import { gameOf } from '../src/level/level.ts';
import { resolveContents } from '../src/level/material-contents.ts';
import { resolveWith, type Switches, switched } from '../src/level/resolved-level.ts';
import { type ChunkSource, deserializeLevel } from '../src/load/serialize.ts';
import type { Vec3 } from '../src/model/collision-model.ts';
import { LevelSweep, type SweepOptions } from '../src/reach/sweep.ts';

let sweep: LevelSweep;

const api = {
  async begin(
    chunks: ChunkSource,
    overrides: [string, number][],
    switches: Switches,
    options: SweepOptions,
  ): Promise<void> {
    const level = await deserializeLevel(chunks);
    const game = gameOf(level);
    const materials = resolveContents(level, game, new Map(overrides));
    sweep = new LevelSweep(resolveWith(switched(level, switches), game, materials), options);
  },

  /** Works for a while. Returns the new places, each as x, y, z and its way. */
  advance(milliseconds: number) {
    const [known, until] = [sweep.places.length, performance.now() + milliseconds];
    const isDone = sweep.advance(() => performance.now() > until);
    return { isDone, places: packPlaces(sweep.places.slice(known)) };
  },
  result: () => sweepResult(sweep),
  wayTo(point: Vec3) {
    const found = sweep.wayTo(point);
    return found && { route: found.route, isThere: found.isThere, at: found.place.origin, way: found.place.way };
  },
};

export type SweepApi = typeof api;
expose(api);
