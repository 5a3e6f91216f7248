/**
 * Looks for shafts, trapdoors and gaps into the void. A hole in the floor that is little wider than the player is easily run over,
 * and must be aimed at.
 */
import { SOLID } from '../games/contents.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { along, centreOf, distance, minus, plus, unit } from '../model/vector.ts';
import { raised } from '../player/player-state.ts';
import { walkTo } from './aiming.ts';
import type { Flood } from './flood.ts';
import { CELL, cellOf, type Place } from './jobs.ts';
import { keys, yawOf } from './keys.ts';
import type { Passages } from './passages.ts';
import { sweepBy } from './survey.ts';

/** No hole that the player fits through lies between the points of this grid. */
const GRID = 32;
const WIDEST = 64;
const AXES: Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
];
const NUDGES = [0, 8, -8, 16, -16, 4, -4, 12, -12];

export function lookForHoles(flood: Flood, passages: Passages, from: Place): void {
  const { course } = flood;
  const { world } = passages.openCourse;
  const eye = raised(from.origin, world.rules.step + 2);
  const [x0, y0] = [0, 1].map((k) => GRID * Math.round(eye[k] / GRID) + 1.5);
  for (let i = 0; i < 9; i++) {
    const point: Vec3 = [x0 + GRID * ((i % 3) - 1), y0 + GRID * (Math.floor(i / 3) - 1), eye[2]];
    const cell = cellOf(point);
    if (!flood.hasTriesLeft(cell, 'hole')) continue;
    const isFloored = world.sweep(point, raised(point, -2 * CELL), null, world.mask).hit;
    if (!isFloored && world.sweep(eye, point, null, SOLID).hit) continue;
    flood.mayTry(cell, 'hole');
    if (isFloored) continue;
    if (flood.world.sweep(point, [point[0], point[1], course.bottom - 1], null, world.mask).hit)
      dropDownShaft(flood, passages, from, [point[0], point[1], from.origin[2] - 2]);
    else dropInto(flood, from, point);
  }
}

/** `point` is just under the floor. A drop that is not walled in on every side is left to the other moves. */
function dropDownShaft(flood: Flood, passages: Passages, from: Place, point: Vec3): void {
  const { world } = passages.openCourse;
  let middle = point;
  for (const axis of AXES) {
    const [a, b] = [WIDEST, -WIDEST].map((by) => world.sweep(middle, along(middle, axis, by), null, world.mask));
    if (!a.hit || !b.hit || distance(a.end, b.end) < 2 * world.rules.halfWidth) return;
    middle = centreOf([a.end, b.end]);
  }
  const lid = flood.world.sweep(raised(middle, CELL / 2), raised(middle, -CELL), null, world.mask).hit?.body;
  if ((lid && !passages.opens(lid)) || !flood.mayTry(cellOf(middle), 'opening')) return;
  const leg = walkTo(flood.begin(from, lid ? passages.openCourse : flood.course), middle);
  if (lid) passages.goThrough(from, leg, keys(0, 0), lid);
  else flood.finish(from, leg);
}

function dropInto(flood: Flood, from: Place, point: Vec3): void {
  const fits = (at: Vec3) => flood.isClear(at, true) && !sweepBy(flood.world, at, [0, 0, -3 * CELL], true).hit;
  const spot = NUDGES.flatMap((x) => NUDGES.map((y) => plus(point, [x, y, 0]))).find(fits);
  if (!spot) return;
  const middle = along(spot, unit(minus(spot, from.origin).with(2, 0)), 1);
  const leg = flood.begin(from);
  // Crouched, the player is slow enough to drop in.
  for (let i = 0; i < 90 && !leg.ending && (i === 0 || leg.player.isWalking); i++) {
    const [x, y] = minus(middle, leg.player.origin);
    leg.step(keys(yawOf(x, y), Number(Math.hypot(x, y) > leg.speed / 16), -1));
  }
  flood.finish(from, leg);
}
