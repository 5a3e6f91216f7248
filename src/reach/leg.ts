/** One try of the sweep: real ticks of the player, kept as inputs so that they can be played again. */

import { FULL, type HeldInput, type Input, STILL } from '../formats/walk-line.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { DEGREE } from '../model/vector.ts';
import { TABLE_ROOTS } from '../model/vector32.ts';
import { copyOf, harmOf, type PlayerState } from '../player/player-state.ts';
import { isInSolid } from '../player/recording.ts';
import { type View, viewFinder } from '../player/steering.ts';
import type { Surroundings } from '../player/surroundings.ts';
import { tick } from '../player/tick.ts';
import type { Zone, Zones } from './zones.ts';

export interface HeldKeys {
  input: Input;
  view: View;
}

/** What all the legs of one sweep share. */
export interface Course {
  world: Surroundings;
  zones: Zones;
  /** The bottom of the world. */
  bottom: number;
  clock: { ticks: number };
}

/** `wedged` is held fast without ever standing. `restless` goes on moving, as on a slick floor. */
export type Ending = 'rest' | 'out' | 'solid' | 'carried' | 'wedged' | 'restless' | 'cut';

export const LONGEST_FLIGHT = 400;
const LONGEST_SETTLING = 1500;
/** A player that has got nowhere in this many ticks is wedged. */
const WEDGE_TICKS = 40;
const LONGEST_SLIDE = 120;
const WEDGE_REACH = 2;

const viewOf = viewFinder(TABLE_ROOTS);
const known = new Map<number, HeldKeys>();

/** The keys for a whole number of degrees. The same keys are the same object. */
export function keys(yaw: number, forward = 1, up = 0, pitch = 0): HeldKeys {
  const turned = ((Math.round(yaw) % 360) + 360) % 360;
  const id = ((turned * 181 + pitch + 90) * 3 + forward + 1) * 3 + up + 1;
  let found = known.get(id);
  if (!found) {
    const input = { ...STILL, yaw: turned, pitch, forward: FULL * forward, up: FULL * up, run: forward !== 0 };
    found = { input, view: viewOf(input) };
    known.set(id, found);
  }
  return found;
}

export const yawOf = (x: number, y: number): number => Math.atan2(y, x) / DEGREE;

/** The newest move, with those before it. */
export interface Moves {
  input: Input;
  ticks: number;
  earlier: Moves | null;
}

export function listMoves(last: Moves | null): HeldInput[] {
  const moves: HeldInput[] = [];
  for (let at = last; at; at = at.earlier) moves.push({ ticks: at.ticks, ...at.input });
  return moves.reverse();
}

export class Leg {
  readonly course: Course;
  readonly player: PlayerState;
  moves: Moves | null = null;
  /** Null while it goes on. */
  ending: Ending | null = null;
  /** The teleporter or jump pad that has carried the player off. */
  carrier: Zone | null = null;
  lastGround: Vec3;
  /** Ticks without a floor to walk on. A leg with none can be walked back. */
  airborne = 0;
  hasJumped = false;
  isDead = false;
  isHurt = false;

  constructor(course: Course, player: PlayerState) {
    this.course = course;
    this.player = player;
    this.lastGround = player.origin;
  }

  fork(course = this.course): Leg {
    const copy = new Leg(course, copyOf(this.player));
    copy.moves = this.moves;
    copy.ending = this.ending;
    copy.carrier = this.carrier;
    copy.lastGround = this.lastGround;
    copy.airborne = this.airborne;
    copy.hasJumped = this.hasJumped;
    copy.isDead = this.isDead;
    copy.isHurt = this.isHurt;
    return copy;
  }

  get speed(): number {
    const { velocity } = this.player;
    return Math.sqrt(velocity[0] * velocity[0] + velocity[1] * velocity[1]);
  }

  /** Returns whether the leg goes on. */
  step({ input }: HeldKeys): boolean {
    const { player, course, moves } = this;
    if (this.ending) return false;
    tick(player, course.world, input);
    course.clock.ticks++;
    this.moves =
      moves?.input === input
        ? { input, ticks: moves.ticks + 1, earlier: moves.earlier }
        : { input, ticks: 1, earlier: moves };
    if (player.isWalking) this.lastGround = player.origin;
    else this.airborne++;
    this.hasJumped ||= (player.isJumpHeld && player.waterLevel < 2) || player.mantling !== null;
    this.isDead ||= player.landing > 0 && harmOf(player, course.world.rules) === 3;
    const zone = course.zones.actingOn(player);
    if (zone?.kind === 'hurt') this.isHurt = true;
    else if (zone) this.carrier = zone;
    if (this.carrier) this.ending = 'carried';
    else if (course.world.isAtCut(player.origin)) this.ending = 'cut';
    else if (player.origin[2] + course.world.rules.standing < course.bottom) this.ending = 'out';
    else if (isInSolid(player) && !player.mantling) this.ending = 'solid';
    return this.ending === null;
  }

  /** Holds keys for some ticks, or until a test passes. */
  hold(held: HeldKeys, ticks: number, until?: (player: PlayerState) => boolean): this {
    for (let i = 0; i < ticks && this.step(held) && !until?.(this.player); i++);
    return this;
  }

  /** Holds keys until the player has a floor again, or has stopped getting anywhere. On a ladder it climbs. */
  fly(held: HeldKeys, endsInWater = false, most = LONGEST_FLIGHT): this {
    const climbing = keys(held.input.yaw);
    let checkpoint = this.player.origin;
    for (let i = 1; i <= most || (this.player.isOnLadder && i < LONGEST_SETTLING); i++) {
      if (!this.step(this.player.isOnLadder && held.input.pitch <= 0 ? climbing : held) || this.player.isWalking) break;
      if (endsInWater && this.player.waterLevel > 1) break;
      if (i % WEDGE_TICKS > 0) continue;
      if (this.isNear(checkpoint)) break;
      checkpoint = this.player.origin;
    }
    return this;
  }

  /** Brakes, and waits until the player is at rest. It stands up if there is room. */
  settle(): this {
    const { player } = this;
    let checkpoint = player.origin;
    for (let i = 1; !this.ending; i++) {
      const [before, yaw] = [player.origin, this.moves?.input.yaw ?? 0];
      const { velocity, footing, isWalking } = player;
      // A slick floor turns gravity into speed, so only a wall or its end stops the player there.
      const brakes = isWalking && this.speed > 28 && !footing.isSlick;
      // A player on a ladder would hang there for ever, so it looks away and lets go.
      const idle = keys(player.isOnLadder ? yawOf(player.ladderNormal[0], player.ladderNormal[1]) : yaw, 0);
      const drifts = player.waterLevel > 1 && this.speed > 4;
      if (!this.step(brakes || drifts ? keys(yawOf(velocity[0], velocity[1]), -1) : idle)) break;
      const { origin } = player;
      if (
        player.isWalking &&
        this.speed === 0 &&
        origin[0] === before[0] &&
        origin[1] === before[1] &&
        origin[2] === before[2]
      )
        this.ending = 'rest';
      else if (i === LONGEST_SETTLING || (i > LONGEST_SLIDE && footing.isSlick)) this.ending = 'restless';
      else if (i % WEDGE_TICKS === 0) {
        if (this.isNear(checkpoint)) this.ending = player.isWalking || player.waterLevel > 0 ? 'restless' : 'wedged';
        checkpoint = origin;
      }
    }
    return this;
  }

  private isNear(point: Vec3): boolean {
    return this.player.origin.every((x, k) => Math.abs(x - point[k]) < WEDGE_REACH);
  }
}
