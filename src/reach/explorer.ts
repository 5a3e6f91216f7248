/** Looks around from each new place, and makes the moves that promise another. */

import { WATER } from '../games/contents.ts';
import { WALKABLE_Z } from '../games/game.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { along, dot, times } from '../model/vector.ts';
import { raised } from '../player/player-state.ts';
import type { Hit, PlayerTrace } from '../player/surroundings.ts';
import { movementOf } from '../player/tick.ts';
import { walkTo } from './aiming.ts';
import { climb, footOfShaft, swimAround } from './climbs.ts';
import type { Flood } from './flood.ts';
import { lookForHoles } from './holes.ts';
import { CELL, CROUCHED, cellOf, JUMPED, type Place, tileOf } from './jobs.ts';
import { keys, YAWS, yawOf } from './keys.ts';
import { dropOff, jumpOff } from './leaps.ts';
import type { Course } from './leg.ts';
import { seekOpenings } from './openings.ts';
import type { Passages } from './passages.ts';
import { catchRopes, leaveRope, type Rope, ropesOf } from './ropes.ts';
import { isFloor, overObstacle, sweepBy } from './survey.ts';

const DIRECTIONS = YAWS.map((yaw) => {
  const { heading } = keys(yaw);
  return { yaw, heading, stride: [CELL * Math.round(heading[0]), CELL * Math.round(heading[1]), 0] as Vec3 };
});
const LONGEST_RUN = 160;
/** A braking player goes on about as far as it would run in this time. */
const BRAKING_SECONDS = 0.03;
/** How far into a cell a run goes before it stops there. */
const INSET = 6;
/** A wall's normal rises less than this. */
const UPRIGHT = 0.1;

type Direction = (typeof DIRECTIONS)[number];

const directionOf = (yaw: number): Direction => DIRECTIONS[YAWS.indexOf(yaw)];

const isLowAt = ({ player }: Place): boolean => player?.isCrouched ?? false;

/** A contact has the plane of the wall itself only if a corner of the player's shape made it. */
const isWall = (hit: Hit | null): hit is Hit =>
  hit?.contact.type === 'trmVertex' && Math.abs(hit.contact.plane[2]) < UPRIGHT;

export class Explorer {
  private readonly flood: Flood;
  private readonly passages: Passages;
  private readonly ropes: Rope[];
  /** A monster neither jumps nor crouches, and keeps away from ledges. */
  private readonly isAgile: boolean;
  private readonly heights: number[];

  constructor(flood: Flood, passages: Passages, isAgile: boolean) {
    const { jumpHeight } = flood.world.rules;
    this.flood = flood;
    this.passages = passages;
    this.ropes = isAgile && movementOf(flood.world).mantles ? ropesOf(flood.world.resolved.level) : [];
    this.isAgile = isAgile;
    this.heights = [jumpHeight, 0.55 * jumpHeight];
  }

  explore(from: Place, isAgain = false): void {
    const { flood, passages } = this;
    const { world } = flood;
    // A trigger may have been armed under the player's feet, or a deadly one switched off beside them.
    for (const yaw of isAgain && from.kind === 'floor' ? YAWS : [])
      flood.finish(from, flood.begin(from).hold(keys(yaw), 12));
    const rope = from.kind === 'rope' && this.ropes.find(({ cell }) => cell === from.cell);
    if (rope) leaveRope(flood, passages, from, rope);
    else if (this.isAgile) this.lookAbout(from);
    if (from.kind !== 'floor') return;
    const isLow = isLowAt(from);
    const top = sweepBy(world, from.origin, [0, 0, world.rules.step], isLow).end;
    for (const direction of DIRECTIONS) {
      const ahead = sweepBy(world, top, direction.stride, isLow);
      if (ahead.fraction > 0.02) this.stepTo(from, direction, ahead.end, isLow, ahead.hit === null);
      if (ahead.hit) this.getPast(from, direction, ahead);
    }
    if (this.isAgile) lookForHoles(flood, passages, from);
    if (world.resolved.world.entities.length === 0) return;
    passages.ride(from);
    const under = sweepBy(world, from.origin, [0, 0, -1], isLow).hit?.body;
    if (under && passages.opens(under)) passages.cross(from, under, 0, 0);
  }

  /** Ropes, ledges and water. */
  private lookAbout(from: Place): void {
    const { flood, passages } = this;
    const { world } = flood;
    catchRopes(flood, from, this.ropes);
    if (movementOf(world).mantles) flood.later(JUMPED, from, { does: 'ledges' });
    const isWet = world.mayHaveWater && world.contentsAt('', raised(from.origin, world.rules.standing / 2)) & WATER;
    if (from.kind !== 'water' && !isWet) return;
    swimAround(flood, from, (yaw, { hit, normal }) => {
      if (hit && passages.opens(hit.body))
        passages.cross(from, hit.body, yaw, 1, Math.abs(normal[2]) > WALKABLE_Z ? 89 * Math.sign(normal[2]) : 0);
      else if (hit && normal[2] === 0 && world.surfaceOf(hit).isLadder) this.climb(from, yaw, normal);
      else if (from.kind === 'water' && isWall(hit)) seekOpenings(flood, passages, from, hit.contact, true);
    });
  }

  /** A hatch over the ladder is met only on the way up, and then the climb is made again without it. */
  private climb(from: Place, metAt: number, normal: Vec3): void {
    const { flood, passages } = this;
    const foot = from.kind === 'floor' ? footOfShaft(passages.openCourse.world, from, normal) : undefined;
    const begin = (course?: Course) => (foot ? walkTo(flood.begin(from, course), foot) : flood.begin(from, course));
    const yaw = foot ? yawOf(-normal[0], -normal[1]) : metAt;
    const leg = climb(flood, from, begin(), yaw, normal, true);
    const hatch = leg.met;
    flood.finish(from, leg);
    if (!hatch || !passages.opens(hatch)) return;
    const top = climb(flood, from, begin(passages.openCourse), yaw, normal, false);
    passages.emerge(from, top.fork().settle(), passages.beyond(hatch));
    // The ladder may end at the hatch, or against a wall, and then the way off is to a side.
    for (const turn of top.player.isWalking ? [] : YAWS)
      passages.emerge(
        from,
        top
          .fork()
          .hold(keys(turn, 1, 1, 0, true), 2)
          .fly(keys(turn, 1, 0, 0, true))
          .settle(),
        passages.beyond(hatch),
      );
  }

  duck(from: Place, yaw: number, at: Vec3, isWholeStride: boolean): void {
    this.stepTo(from, directionOf(yaw), at, true, isWholeStride);
  }

  /** The box gets as far as `above`, a step over the floor that it left. */
  private stepTo(from: Place, { yaw }: Direction, above: Vec3, isLow: boolean, isWholeStride: boolean): void {
    const { flood } = this;
    const { world } = flood;
    const level = flood.at([above[0], above[1], from.origin[2]]);
    if (level && Math.abs(level.origin[2] - from.origin[2]) < 1) {
      flood.link(from, level, true);
      return;
    }
    const down = sweepBy(world, above, [0, 0, from.origin[2] - above[2] - CELL - 2], isLow);
    const known = isFloor(down) ? flood.at(down.end) : undefined;
    if (known) flood.link(from, known, true);
    else if (isFloor(down) && flood.mayTry(cellOf(down.end), 'run')) this.run(from, yaw, isLow);
    if (isFloor(down) && from.origin[2] - down.end[2] <= world.rules.step + 0.5) return;
    if (!this.isAgile) return;
    if (!isFloor(down)) dropOff(flood, from, yaw);
    if (!isLow && (isWholeStride || !down.hit)) flood.later(JUMPED, from, { does: 'leap', yaw });
  }

  private getPast(from: Place, direction: Direction, ahead: PlayerTrace): void {
    const { hit, normal, end, fraction, start } = ahead;
    const { flood, passages } = this;
    const { world } = flood;
    const { yaw, heading, stride } = direction;
    const isLow = isLowAt(from);
    const isHeadOn = dot(normal, heading) < -0.8;
    const goesFurther = (sweep: PlayerTrace) => sweep.fraction > fraction + 0.2 || !sweep.hit;
    let hasCrossed = false;
    // A door may stand back in a low frame, where only a lower sweep meets it.
    const crossIfDoor = ({ hit, normal }: PlayerTrace) => {
      if (hasCrossed || !hit || !passages.givesWay(hit.body) || dot(normal, heading) >= -0.5) return;
      hasCrossed = true;
      passages.cross(from, hit.body, yaw);
    };
    crossIfDoor(ahead);
    if (normal[2] >= WALKABLE_Z) {
      this.run(from, yaw, isLow);
      return;
    }
    // Under a lintel, the box that was raised by a step is stopped where the player is not.
    const flat =
      normal[2] < 0 || hit?.contact.type !== 'trmVertex' || start[2] - from.origin[2] < world.rules.step
        ? sweepBy(world, from.origin, stride, isLow)
        : null;
    if (flat) crossIfDoor(flat);
    if (flat && goesFurther(flat)) this.stepTo(from, direction, flat.end, isLow, !flat.hit);
    if (isWall(hit)) seekOpenings(flood, passages, from, hit.contact, this.isAgile);
    if (!this.isAgile) return;
    if (hit && isHeadOn && world.surfaceOf(hit).isLadder) this.climb(from, yaw, normal);
    const crouched = isLow ? [] : [sweepBy(world, start, stride, true), sweepBy(world, from.origin, stride, true)];
    crouched.forEach(crossIfDoor);
    const under = crouched.find(goesFurther);
    if (under) flood.later(CROUCHED, from, { does: 'duck', yaw, at: under.end, isWholeStride: !under.hit });
    if (!isLow && dot(normal, heading) < -0.3)
      flood.later(JUMPED, from, { does: 'get over', yaw, at: [end[0], end[1], from.origin[2] + 1] });
  }

  getOver(from: Place, yaw: number, at: Vec3): void {
    const { heading } = keys(yaw);
    const { flood } = this;
    const { world } = flood;
    const tops = this.heights.flatMap((height) => overObstacle(world, at, heading, height) ?? []);
    const unknown = tops.filter((top) => {
      const known = isFloor(top) ? flood.at(top.end) : undefined;
      if (known) flood.link(from, known, false);
      return !known || known.cell === from.cell;
    });
    if (unknown.length === 0) return;
    jumpOff(flood, from, yaw, false);
  }

  /** Runs on for as long as the cells ahead are new, and stops a copy of the player in each. */
  private run(from: Place, yaw: number, isLow: boolean): void {
    const { flood } = this;
    const held = keys(yaw, 1, isLow ? -1 : 0);
    const back = times(held.heading, -INSET);
    const leg = flood.begin(from);
    const { player } = leg;
    let cell = cellOf(from.origin);
    for (let i = 0; i < LONGEST_RUN && leg.step(held) && player.isWalking && (i < 4 || leg.speed > 20); i++) {
      const stop = along(player.origin, [player.velocity[0], player.velocity[1], 0], BRAKING_SECONDS);
      if (cellOf(stop) === cell || cellOf(stop) !== cellOf(along(stop, back, 1))) continue;
      cell = cellOf(stop);
      const known = flood.at(stop);
      if (known) {
        flood.link(from, known, true);
        return;
      }
      if (flood.mayTry(cell, 'run')) flood.finish(from, leg.fork());
      // Another job may be at work in the next tile.
      if (tileOf(stop) !== flood.job.tile && flood.at(stop)) return;
    }
    if (!player.isWalking && !this.isAgile && !leg.ending) return;
    // A short drop may end in the cell that it began in, which has its place already.
    const isHome = (point: Vec3) => cellOf(point) === cellOf(from.origin);
    if (!player.isWalking && isHome(leg.fly(held).player.origin))
      leg.hold(held, LONGEST_RUN / 4, ({ origin }) => !isHome(along(origin, back, 1)));
    flood.finish(from, leg);
  }
}
