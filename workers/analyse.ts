import { expose, transfer } from 'comlink';
import { compareLevels } from '../src/analysis/compare/compare.ts';
import { findingsOf } from '../src/analysis/findings/findings.ts';
import type { GameId } from '../src/games/game.ts';
import { GAMES } from '../src/games/games.ts';
import type { Level } from '../src/level/level.ts';
import { buildBrushBuffers, transferables } from '../src/render/level-buffers.ts';

const api = {
  findings: (level: Level, game: GameId) => findingsOf(level, GAMES[game]),
  compare: compareLevels,
  brushes(level: Level, shell: number[]) {
    const buffers = buildBrushBuffers(level, shell);
    return transfer(buffers, transferables(buffers));
  },
};

export type AnalyseApi = typeof api;
expose(api);
