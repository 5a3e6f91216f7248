import { expose, transfer } from 'comlink';
import type { Progress } from '../src/formats/cm.ts';
import { GAMES } from '../src/games/games.ts';
import type { Level } from '../src/level/level.ts';
import { resolveContents } from '../src/level/material-contents.ts';
import { type OpenRequest, openLevel } from '../src/level/open-level.ts';
import { buildLevelBuffers, transferables } from '../src/render/level-buffers.ts';

const modelBuffers = (level: Level | null) => level?.models.map((model) => model.bounds.buffer as ArrayBuffer) ?? [];

const api = {
  /** A level with all that its first picture needs. */
  async open(request: OpenRequest, progress: Progress) {
    const opened = await openLevel(request, progress);
    const { level } = opened;
    if (level) resolveContents(level, GAMES[level.guess.id]);
    const buffers = level && buildLevelBuffers(level);
    return transfer({ ...opened, buffers }, [
      ...modelBuffers(level),
      ...(buffers ? transferables(buffers.polygons) : []),
    ]);
  },

  /** A level that is only compared, never drawn. */
  async read(request: OpenRequest) {
    const opened = await openLevel(request);
    return transfer(opened, modelBuffers(opened.level));
  },
};

export type LoadApi = typeof api;
expose(api);
