import { expect } from 'vitest';
import { sweepFindings } from '../../src/analysis/findings/rules.ts';
import { readWalk } from '../../src/formats/walk-line.ts';
import { resolveLevel } from '../../src/level/resolved-level.ts';
import { replay, surroundingsFor } from '../../src/player/replay.ts';
import { LevelSweep } from '../../src/reach/sweep.ts';
import { caseSources } from './files.js';
import { openLevel } from './open.js';

export function swept(resolved, options) {
  const sweep = new LevelSweep(resolved, options);
  sweep.advance();
  return sweep;
}

export const sweepOfCase = async (name) => swept(resolveLevel(await openLevel(caseSources(name))));

/** The `via` and `causes` of the route to a point, once that route has been played. Null if it is not reached. */
export function viasTo(sweep, point) {
  const { isThere, route, place } = sweep.wayTo(point);
  expect(endOf(sweep, route)).toEqual(place.origin);
  return isThere ? route.flatMap(({ via, causes = [] }) => (via ? [...new Set([...causes, via])] : [])) : null;
}

export const rulesOf = (sweep) => sweepFindings(sweep).map(({ rule }) => rule);

/** Plays a route as the command would read it. Each leg must begin where the last came to rest. */
export function endOf({ resolved }, route) {
  let end;
  for (const walk of JSON.parse(JSON.stringify(route)).map(readWalk)) {
    if (end && !walk.via) {
      expect(walk.start.map(Math.fround)).toEqual(end.origin);
      // The Dark Mod's player never quite stops.
      expect(Math.hypot(end.velocity[0], end.velocity[1])).toBeLessThan(resolved.game.id === 'darkmod' ? 0.5 : 1e-9);
    }
    end = replay(surroundingsFor(resolved, walk), walk).at(-1);
  }
  return end.origin;
}
