import { expose, transfer } from 'comlink';
import { isVersionOf, type Level } from '../src/level/level.ts';
import { resolveLevel } from '../src/level/resolved-level.ts';
import { LoadCache } from '../src/load/load-cache.ts';
import type { LevelProgress } from '../src/load/load-level.ts';
import { type Opened, type OpenRequest, openLevel } from '../src/load/open-level.ts';
import { type ChunkSource, serializeLevel } from '../src/load/serialize.ts';
import { buildLevelBuffers } from '../src/render/level-buffers.ts';
import { type Preview, previewOf } from '../src/render/preview.ts';
import { transferables } from '../src/render/solid-buffers.ts';
import { BuildPool } from './build-pool.ts';

const REPORT_EVERY_MS = 100;

const IDLE_AFTER_MS = 1000;

const cache = new LoadCache();
const buildWorkers = new BuildPool();
let chunks: ChunkSource;
let preview: Preview | undefined;

let idle: ReturnType<typeof setTimeout> | undefined;
let spareWork = Promise.resolve();

/** Each waits for the one before, which may be building the same. What fails here fails again where it is needed. */
function whenIdle(work: () => Promise<void>): void {
  idle = setTimeout(() => {
    spareWork = spareWork.then(work).catch(() => {});
  }, IDLE_AFTER_MS);
}

/** The level stays behind, for `nextChunk`. */
function offered({ level, ...rest }: Opened, hasWorld = false) {
  if (level) chunks = serializeLevel(level, hasWorld);
  return { ...rest, hasLevel: level !== null };
}

/** Each report is a message, and a task for the page. */
function nowAndThen(progress: LevelProgress): LevelProgress {
  let last = performance.now();
  return (verb, fraction) => {
    if (performance.now() - last < REPORT_EVERY_MS) return;
    last = performance.now();
    progress(verb, fraction);
  };
}

const api = {
  /**
   * A level with all that its first picture needs, but for a world whose key is `held` or whose preview was taken.
   * `onPreview` tells that one can be taken. The props wait for it to return, since they take every core.
   */
  async open(request: OpenRequest, held: string, progress: LevelProgress, onPreview: () => Promise<void>) {
    async function onWorld(world: Level) {
      if (request.current && isVersionOf(request.current, world)) return;
      preview = previewOf(resolveLevel(world), cache);
      await onPreview();
    }
    const spare: (() => Promise<void>)[] = [];
    const onSpareWork = (work: () => Promise<void>) => spare.push(work);
    preview = undefined;
    clearTimeout(idle);
    const opened = await openLevel(request, {
      progress: nowAndThen(progress),
      onWorld,
      onSpareWork,
      cache,
      buildWorkers,
    });
    const previewed = (preview as Preview | undefined)?.buffers.worldKey ?? held;
    const buffers = opened.level && buildLevelBuffers(resolveLevel(opened.level), cache, [held, previewed]);
    cache.forgetUnused();
    spare.slice(-1).forEach(whenIdle);
    return transfer(
      { ...offered(opened, buffers?.worldKey === held), buffers },
      buffers ? transferables(buffers.polygons.world, buffers.polygons.others) : [],
    );
  },

  /** As a callback's argument its buffers would be copied. */
  takePreview() {
    const { world, others } = (preview as Preview).buffers.polygons;
    return transfer(preview as Preview, transferables(world, others));
  },

  /** A level that is never drawn. */
  read: async (request: OpenRequest) => offered(await openLevel(request, { buildWorkers })),

  nextChunk: () => chunks(),

  /** The text that the game's compiler would write. */
  async write(request: OpenRequest, progress: LevelProgress) {
    const { level } = await openLevel({ ...request, toWrite: {}, isBare: true }, { progress });
    return (await import('../src/formats/cm-text.ts')).writeCm(level as Level);
  },
};

export type LoadApi = typeof api;
expose(api);
