/** Roughly where a player can go, from a point that is led over the floors. It is quick enough for the first picture. */

import { playerStarts } from '../level/level.ts';
import type { ResolvedLevel } from '../level/resolved-level.ts';
import { diagonalOf } from '../model/bounds.ts';
import { type Vec3, vec3At } from '../model/collision-model.ts';
import { plus } from '../model/vector.ts';
import { WALKABLE_Z } from '../player/player-state.ts';
import { pointTracer } from './point-tracer.ts';

const MOST_POINTS = 12_000;
const LEAST_STRIDE = 48;
const CLIMB = 52;
const DROP = 400;
/** Cells this far apart on one axis may be taken for one. */
const CELLS = 2 ** 15;

export function playableFloor({ level, game, world: { ground } }: ResolvedLevel): Vec3[] {
  const stride = Math.max(LEAST_STRIDE, Math.min(diagonalOf([...ground.model.bounds]) / 160, 128));
  const between = pointTracer(ground, game, game.masks.player);
  const trace = (from: Vec3, by: Vec3) => between(from, plus(from, by));
  const [floor, seen] = [[] as Vec3[], new Set<number>()];
  const cellOf = ([x, y, z]: Vec3) =>
    (Math.round(x / stride) * CELLS + Math.round(y / stride)) * CELLS + Math.round(z / CLIMB);
  function dropFrom(point: Vec3): void {
    const { fraction, endpos, contact } = trace(point, [0, 0, -DROP]);
    const at = vec3At(endpos, 0);
    if (fraction < 1 && contact.plane[2] >= WALKABLE_Z && seen.size < seen.add(cellOf(at)).size) floor.push(at);
  }
  for (const { origin } of playerStarts(level)) dropFrom(plus(origin, [0, 0, 16]));
  for (const point of floor) {
    if (floor.length >= MOST_POINTS) break;
    const above = plus(point, [0, 0, CLIMB]);
    if (trace(point, [0, 0, CLIMB]).fraction < 1) continue;
    for (const [x, y] of [
      [stride, 0],
      [-stride, 0],
      [0, stride],
      [0, -stride],
    ]) {
      if (!seen.has(cellOf(plus(point, [x, y, 0]))) && trace(above, [x, y, 0]).fraction === 1)
        dropFrom(plus(above, [x, y, 0]));
    }
  }
  return floor;
}
