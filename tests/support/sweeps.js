import { expect } from 'vitest';
import { sweepFindings } from '../../src/analysis/findings/rules.ts';
import { readWalk } from '../../src/formats/walk-line.ts';
import { replay, surroundingsFor } from '../../src/player/replay.ts';
import { LevelSweep } from '../../src/reach/sweep.ts';

export function swept(resolved, options) {
  const sweep = new LevelSweep(resolved, options);
  sweep.advance();
  return sweep;
}

export const rulesOf = (sweep) => sweepFindings(sweep).map(({ rule }) => rule);

/** Plays a route as the command would read it. Each leg must begin where the last came to rest. */
export function endOf({ resolved }, route) {
  let end;
  for (const walk of JSON.parse(JSON.stringify(route)).map(readWalk)) {
    if (end && !walk.via)
      expect([walk.start.map(Math.fround), end.velocity[0], end.velocity[1]]).toEqual([
        end.origin,
        expect.closeTo(0, 9),
        expect.closeTo(0, 9),
      ]);
    end = replay(surroundingsFor(resolved, walk), walk).at(-1);
  }
  return end.origin;
}
