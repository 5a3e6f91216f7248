/** A scout that works for a sweep on another thread, in the page and in the commands alike. */
import type { Level } from '../level/level.ts';
import { resolveLevel, type Switches } from '../level/resolved-level.ts';
import { type Chunk, deserializeLevel } from '../load/serialize.ts';
import type { Job, News } from './jobs.ts';
import { Scout } from './scout.ts';
import type { SweepOptions } from './sweep.ts';

/** All that decides a sweep besides its level. */
export interface SweepRequest extends SweepOptions {
  overrides?: [material: string, contents: number][];
  switches?: Switches;
}

export const resolveFor = (level: Level, { overrides, switches }: SweepRequest) =>
  resolveLevel(level, new Map(overrides), switches);

let scout: Scout;

export const scoutApi = {
  async scoutIn(chunks: Chunk[], request: SweepRequest): Promise<void> {
    scout = new Scout(resolveFor(await deserializeLevel(() => chunks.shift()), request), request);
  },
  run: (job: Job, news: News[]) => scout.run(job, news),
};
