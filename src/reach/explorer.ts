/** Looks around from each new place, and makes the moves that promise another. */

import { WATER } from '../games/contents.ts';
import { WALKABLE_Z } from '../games/game.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { along, dot, times } from '../model/vector.ts';
import { raised } from '../player/player-state.ts';
import type { PlayerTrace } from '../player/surroundings.ts';
import { movementOf } from '../player/tick.ts';
import type { Flood } from './flood.ts';
import { HoleFinder } from './holes.ts';
import { climb, dropOff, jumpOff, mantle, swimOut } from './leaps.ts';
import { keys } from './leg.ts';
import type { Passages } from './passages.ts';
import { CELL, CROUCHED, cellOf, JUMPED, type Place } from './places.ts';
import { isFloor, overObstacle, sweepBy } from './survey.ts';

const DIRECTIONS = [0, 90, 180, 270, 45, 135, 225, 315].map((yaw) => {
  const { heading } = keys(yaw).view;
  return { yaw, heading, stride: [CELL * Math.round(heading[0]), CELL * Math.round(heading[1]), 0] as Vec3 };
});
const LONGEST_RUN = 160;
/** A braking player goes on about as far as it would run in this time. */
const BRAKING_SECONDS = 0.03;
/** How far into a cell a run goes before it stops there. */
const INSET = 6;
const SIDESTEPS = [-8, 8, -16, 16];

type Direction = (typeof DIRECTIONS)[number];

export class Explorer {
  private readonly flood: Flood;
  private readonly passages: Passages;
  private readonly holes: HoleFinder;
  /** A monster neither jumps nor crouches, and keeps away from ledges. */
  private readonly isAgile: boolean;
  private readonly heights: number[];

  constructor(flood: Flood, passages: Passages, isAgile: boolean) {
    const { jumpHeight } = flood.world.rules;
    this.flood = flood;
    this.passages = passages;
    this.holes = new HoleFinder(flood);
    this.isAgile = isAgile;
    this.heights = movementOf(flood.world).mantles ? [28, 56, 88, 112, 136] : [jumpHeight, 0.55 * jumpHeight];
  }

  explore(from: Place): void {
    const { flood, passages } = this;
    const { world } = flood;
    const isLow = from.crouching !== null;
    const top = sweepBy(world, from.origin, [0, 0, world.rules.step], isLow).end;
    for (const direction of DIRECTIONS) {
      const ahead = sweepBy(world, top, direction.stride, isLow);
      if (ahead.fraction > 0.02) this.stepTo(from, direction, ahead.end, isLow, ahead.hit === null);
      if (ahead.hit) this.getPast(from, direction, ahead);
    }
    if (this.isAgile) this.holes.lookAround(from);
    if (world.resolved.world.entities.length === 0) return;
    passages.ride(from);
    const under = sweepBy(world, from.origin, [0, 0, -1], isLow).hit?.body;
    if (under?.entity?.rule?.role === 'door' && passages.givesWay(under)) passages.cross(from, under, 0, 0);
  }

  /** The box gets as far as `above`, a step over the floor that it left. */
  private stepTo(from: Place, { yaw }: Direction, above: Vec3, isLow: boolean, isWholeStride: boolean): void {
    const { flood } = this;
    const { places, world } = flood;
    const level = places.at([above[0], above[1], from.origin[2]]);
    if (level && Math.abs(level.origin[2] - from.origin[2]) < 1) {
      places.link(from, level, true);
      return;
    }
    const down = sweepBy(world, above, [0, 0, from.origin[2] - above[2] - CELL - 2], isLow);
    const known = isFloor(down) ? places.at(down.end) : undefined;
    if (known) places.link(from, known, true);
    else if (isFloor(down) && flood.mayTry(down.end)) this.run(from, yaw, isLow);
    if (isFloor(down) && from.origin[2] - down.end[2] <= world.rules.step + 0.5) return;
    if (!this.isAgile) return;
    if (!isFloor(down)) dropOff(flood, from, yaw);
    if (!isLow && (isWholeStride || !down.hit)) flood.later(JUMPED, () => jumpOff(flood, from, yaw, true));
  }

  private getPast(from: Place, direction: Direction, { hit, normal, end, fraction, start }: PlayerTrace): void {
    const { flood, passages } = this;
    const { world } = flood;
    const { yaw, heading, stride } = direction;
    const isLow = from.crouching !== null;
    const isHeadOn = dot(normal, heading) < -0.8;
    const goesFurther = (sweep: PlayerTrace) => sweep.fraction > fraction + 0.2 || !sweep.hit;
    if (hit && passages.givesWay(hit.body) && dot(normal, heading) < -0.5) passages.cross(from, hit.body, yaw);
    if (normal[2] >= WALKABLE_Z) {
      this.run(from, yaw, isLow);
      return;
    }
    // Under a lintel, the box that was raised by a step is stopped where the player is not.
    const flat =
      normal[2] < 0 || hit?.contact.type !== 'trmVertex' || start[2] - from.origin[2] < world.rules.step
        ? sweepBy(world, from.origin, stride, isLow)
        : null;
    if (flat && goesFurther(flat)) this.stepTo(from, direction, flat.end, isLow, !flat.hit);
    if (isHeadOn && yaw % 90 === 0) this.seekGap(from, direction, start, goesFurther);
    if (!this.isAgile) return;
    if (hit && isHeadOn && world.surfaceOf(hit).isLadder) climb(flood, from, yaw, normal);
    if (world.mayHaveWater && isHeadOn && world.contentsAt('', raised(from.origin, world.rules.standing / 2)) & WATER)
      swimOut(flood, from, yaw);
    for (const under of isLow
      ? []
      : [start, from.origin]
          .map((at) => sweepBy(world, at, stride, true))
          .filter(goesFurther)
          .slice(0, 1)) {
      flood.later(CROUCHED, () => this.stepTo(from, direction, under.end, true, !under.hit));
    }
    if (!isLow && dot(normal, heading) < -0.3)
      flood.later(JUMPED, () => this.getOver(from, direction, [end[0], end[1], from.origin[2] + 1]));
  }

  /** A doorway that is little wider than the player is found by sliding along the wall. */
  private seekGap(
    from: Place,
    { yaw, heading, stride }: Direction,
    top: Vec3,
    goesFurther: (sweep: PlayerTrace) => boolean,
  ): void {
    const { world, places } = this.flood;
    const isLow = from.crouching !== null;
    for (const aside of SIDESTEPS) {
      const through = sweepBy(world, along(top, [-heading[1], heading[0], 0], aside), stride, isLow);
      if (!goesFurther(through) || places.at([through.end[0], through.end[1], from.origin[2]])) continue;
      this.run(from, yaw + 20 * Math.sign(aside), isLow);
      return;
    }
  }

  private getOver(from: Place, { yaw, heading }: Direction, at: Vec3): void {
    const { flood } = this;
    const { world, places } = flood;
    const tops = this.heights.flatMap((height) => overObstacle(world, at, heading, height) ?? []);
    const unknown = tops.filter((top) => {
      const known = isFloor(top) ? places.at(top.end) : undefined;
      if (known) places.link(from, known, false);
      return !known || known === from;
    });
    if (unknown.length === 0) return;
    if (movementOf(world).mantles) mantle(flood, from, yaw);
    jumpOff(flood, from, yaw, false);
  }

  /** Runs on for as long as the cells ahead are new, and stops a copy of the player in each. */
  private run(from: Place, yaw: number, isLow: boolean): void {
    const { flood } = this;
    const held = keys(yaw, 1, isLow ? -1 : 0);
    const back = times(held.view.heading, -INSET);
    const leg = flood.begin(from);
    const { player } = leg;
    let cell = cellOf(from.origin);
    for (let i = 0; i < LONGEST_RUN && leg.step(held) && player.isWalking && (i < 4 || leg.speed > 20); i++) {
      const stop = along(player.origin, [player.velocity[0], player.velocity[1], 0], BRAKING_SECONDS);
      if (cellOf(stop) === cell || cellOf(stop) !== cellOf(along(stop, back, 1))) continue;
      cell = cellOf(stop);
      const known = flood.places.at(stop);
      if (known) {
        flood.places.link(from, known, true);
        return;
      }
      if (flood.mayTry(stop)) flood.finish(from, leg.fork());
    }
    if (player.isWalking || this.isAgile || leg.ending) flood.finish(from, player.isWalking ? leg : leg.fly(held));
  }
}
