/** One of these workers keeps a sweep. The others are its scouts. */
import { expose, wrap } from 'comlink';
import { packPlaces, sweepResult } from '../src/analysis/explain/sweep-result.ts';
import { type ChunkSource, chunksOf, deserializeLevel } from '../src/load/serialize.ts';
import type { Vec3 } from '../src/model/collision-model.ts';
import { nextTask } from '../src/model/next-task.ts';
import { resolveFor, type SweepRequest, scoutApi } from '../src/reach/remote-scout.ts';
import type { RemoteScout } from '../src/reach/schedule.ts';
import { LevelSweep } from '../src/reach/sweep.ts';

let sweep: LevelSweep;
let ended: Promise<boolean>;
let placesSent = 0;
const cancelling = new AbortController();

const api = {
  ...scoutApi,
  async begin(source: ChunkSource, request: SweepRequest, scouts: MessagePort[]): Promise<void> {
    const level = await deserializeLevel(source);
    const chunks = scouts.length > 0 ? [...chunksOf(level)] : [];
    const helpers = scouts
      .map((port) => wrap<typeof scoutApi>(port))
      .map((scout) =>
        scout.scoutIn(chunks, request).then((): RemoteScout => ({ run: (job, news) => scout.run(job, news) })),
      );
    await nextTask();
    sweep = new LevelSweep(resolveFor(level, request), request);
    ended = sweep.run({ helpers, signal: cancelling.signal, pause: nextTask }).then(() => true);
  },

  /** Waits for a while, or until the sweep has ended. Returns the new places, each as x, y, z and its way. */
  async progress(milliseconds: number) {
    const isDone = await Promise.race([ended, new Promise<boolean>((done) => setTimeout(done, milliseconds, false))]);
    const places = packPlaces(sweep.places.slice(placesSent));
    placesSent = sweep.places.length;
    return { isDone, places };
  },
  cancel: () => cancelling.abort(),
  result: () => sweepResult(sweep),
  wayTo(point: Vec3) {
    const found = sweep.wayTo(point);
    return found && { route: found.route, isThere: found.isThere, at: found.place.origin, way: found.place.way };
  },
};

export type SweepApi = typeof api;
expose(api);
