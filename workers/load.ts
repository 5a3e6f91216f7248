import { expose, transfer } from 'comlink';
import { writeCm } from '../src/formats/cm-text.ts';
import { BuildCache } from '../src/level/build-cache.ts';
import type { Level } from '../src/level/level.ts';
import { type OpenRequest, openLevel } from '../src/level/open-level.ts';
import type { LevelProgress } from '../src/level/read-level.ts';
import { loadedStage } from '../src/level/stage.ts';
import { buildLevelBuffers, transferables } from '../src/render/level-buffers.ts';

const builds = new BuildCache();

const api = {
  /** A level with all that its first picture needs. */
  async open(request: OpenRequest, progress: LevelProgress) {
    const opened = await openLevel({ ...request, builds }, progress);
    builds.forgetUnused();
    const buffers = opened.level && buildLevelBuffers(loadedStage(opened.level));
    return transfer({ ...opened, buffers }, buffers ? transferables(buffers.polygons) : []);
  },

  /** A level that is never drawn. */
  read: (request: OpenRequest) => openLevel(request),

  /** The text that the game's compiler would write. */
  async write(request: OpenRequest, progress: LevelProgress) {
    const { level } = await openLevel({ ...request, toWrite: {}, isBare: true }, progress);
    return writeCm(level as Level);
  },
};

export type LoadApi = typeof api;
expose(api);
