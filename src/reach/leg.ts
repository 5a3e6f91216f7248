/** One try of the sweep: real ticks of the player, kept as inputs so that they can be played again. */
import type { Vec3 } from '../model/collision-model.ts';
import { norm } from '../model/vector.ts';
import { copyOf, harmOf, type PlayerState, TICK_SECONDS } from '../player/player-state.ts';
import { isInSolid } from '../player/recording.ts';
import type { Hit, Surroundings } from '../player/surroundings.ts';
import { movementOf } from '../player/tick.ts';
import { type HeldKeys, keys, type Moves, yawOf } from './keys.ts';
import type { Zone, Zones } from './zones.ts';

/** What all the legs of one scout share. */
export interface Course {
  world: Surroundings;
  zones: Zones;
  /** The bottom of the world. */
  bottom: number;
  clock: { ticks: number };
}

/**
 * `wedged` is held fast without ever standing, and `restless` goes on moving, as on a slick floor. `cut` has reached the
 * edge of the part of a level that a report keeps.
 */
export type Ending = 'rest' | 'afloat' | 'out' | 'solid' | 'carried' | 'killed' | 'wedged' | 'restless' | 'cut';

export const LONGEST_FLIGHT = 400;
const LONGEST_SETTLING = 1500;
/** A player that has got nowhere in this many ticks is wedged. */
const WEDGE_TICKS = 40;
const LONGEST_SLIDE = 120;
const WEDGE_REACH = 2;
const FULL_HEALTH = 100;
/** The Dark Mod's player never quite stops, and counts as at rest below this speed. */
const DARKMOD_REST = 0.5;

/** The newest keys, with those before them. Forks share the older ones. */
interface Held {
  id: number;
  ticks: number;
  earlier: Held | null;
}

const NONE: Zone[] = [];

export class Leg {
  readonly course: Course;
  readonly player: PlayerState;
  /** Null while it goes on. */
  ending: Ending | null = null;
  /** The teleporter or jump pad that has carried the player off. */
  carrier: Zone | null = null;
  /** The triggers that it has touched. The list is replaced, and never changed. */
  touched = NONE;
  lastGround: Vec3;
  /** Where the ground was last left. */
  takeOff: Vec3 | null = null;
  /** Ticks without a floor or water to move in. A leg with none can be gone back along. */
  airborne = 0;
  hasJumped = false;
  /** It begins beyond something that was passed crouched. */
  hasCrawled = false;
  isDead = false;
  damage = 0;
  /** The first entity that has been in the way. */
  met: Hit['body'] | null = null;
  private held: Held | null = null;
  private yaw = 0;

  constructor(course: Course, player: PlayerState, moves: Moves = []) {
    this.course = course;
    this.player = player;
    this.lastGround = player.origin;
    for (let i = 0; i < moves.length; i += 2) this.held = { id: moves[i], ticks: moves[i + 1], earlier: this.held };
  }

  fork(course = this.course): Leg {
    const copy = new Leg(course, copyOf(this.player));
    copy.ending = this.ending;
    copy.carrier = this.carrier;
    copy.touched = this.touched;
    copy.lastGround = this.lastGround;
    copy.takeOff = this.takeOff;
    copy.airborne = this.airborne;
    copy.hasJumped = this.hasJumped;
    copy.hasCrawled = this.hasCrawled;
    copy.isDead = this.isDead;
    copy.damage = this.damage;
    copy.met = this.met;
    copy.held = this.held;
    copy.yaw = this.yaw;
    return copy;
  }

  get moves(): Moves {
    const moves: Moves = [];
    for (let at = this.held; at; at = at.earlier) moves.push(at.ticks, at.id);
    return moves.reverse();
  }

  get speed(): number {
    const { velocity } = this.player;
    return Math.sqrt(velocity[0] * velocity[0] + velocity[1] * velocity[1]);
  }

  /** Returns whether the leg goes on. */
  step({ id, input }: HeldKeys): boolean {
    const { player, course, held } = this;
    const { world } = course;
    if (this.ending) return false;
    const movement = movementOf(world);
    movement.tick(player, world, input);
    course.clock.ticks++;
    this.held =
      held?.id === id ? { id, ticks: held.ticks + 1, earlier: held.earlier } : { id, ticks: 1, earlier: held };
    this.yaw = input.yaw;
    const isMantling = player.mantling !== null;
    if (player.isWalking && !isMantling) this.lastGround = player.origin;
    else if (player.waterLevel < 2 || isMantling) {
      this.airborne++;
      this.takeOff = this.lastGround;
    }
    this.hasJumped ||= (player.isJumpHeld && player.waterLevel < 2) || isMantling;
    this.isDead ||= player.landing > 0 && harmOf(player, world.rules) === 3;
    if (player.blocked?.hit?.body.entity) this.met ??= player.blocked.hit.body;
    for (const zone of course.zones.near(player.origin)) if (course.zones.actsOn(zone, player)) this.enter(zone);
    if (this.damage >= FULL_HEALTH) this.ending = 'killed';
    else if (this.carrier) this.ending = 'carried';
    else if (world.isAtCut(player.origin)) this.ending = 'cut';
    else if (player.origin[2] + world.rules.standing < course.bottom) this.ending = 'out';
    // A mantle may end in solid, and the player still get out.
    else if (!movement.mantles && isInSolid(player)) this.ending = 'solid';
    return this.ending === null;
  }

  /** Holds keys for some ticks, or until a test passes. */
  hold(held: HeldKeys, ticks: number, until?: (player: PlayerState) => boolean): this {
    for (let i = 0; i < ticks && this.step(held) && !until?.(this.player); i++);
    return this;
  }

  /** Waits until the player can jump. In The Dark Mod a landing bars that for a while, and so does the start of a walk. */
  getReady(): this {
    return movementOf(this.course.world).mantles ? this.hold(keys(this.yaw, 0), 8, ({ timer }) => timer === 0) : this;
  }

  /** Holds keys until the player has a floor again, or has stopped getting anywhere. On a ladder it climbs. */
  fly(held: HeldKeys, endsInWater = false, most = LONGEST_FLIGHT): this {
    const { player } = this;
    const climbing = keys(held.input.yaw);
    let checkpoint = player.origin;
    for (let i = 1; i <= most || (player.isOnLadder && i < LONGEST_SETTLING); i++) {
      if (
        !this.step(player.isOnLadder && held.input.pitch <= 0 ? climbing : held) ||
        player.isWalking ||
        player.mantling
      )
        break;
      if (endsInWater && player.waterLevel > 1) break;
      if (i % WEDGE_TICKS > 0) continue;
      if (this.isNear(checkpoint)) break;
      checkpoint = player.origin;
    }
    return this;
  }

  /** Brakes, and waits until the player is at rest. It stands up if there is room. */
  settle(): this {
    const { player } = this;
    const { mantles } = movementOf(this.course.world);
    let checkpoint = player.origin;
    for (let i = 1; !this.ending; i++) {
      const { origin: before, velocity, footing, isWalking, waterLevel } = player;
      // Outside The Dark Mod a slick floor turns gravity into speed, so only a wall or its end stops the player there.
      const leastSpeed = !footing.isSlick ? 28 : mantles && i < LONGEST_SLIDE ? 14 : Infinity;
      const brakes = waterLevel > 1 ? this.speed > 8 : isWalking && this.speed > leastSpeed;
      // A player on a ladder would hang there for ever, so it looks away and lets go.
      const idle = player.isOnLadder
        ? keys(yawOf(player.ladderNormal[0], player.ladderNormal[1]), 0, mantles ? -1 : 0)
        : keys(this.yaw, 0);
      if (!this.step(brakes ? keys(yawOf(velocity[0], velocity[1]), -1) : idle)) break;
      if (player.mantling) continue;
      const { origin } = player;
      const isStill = mantles
        ? i > 2 && norm(player.velocity) < DARKMOD_REST && player.waterLevel < 3
        : this.speed === 0 && origin[0] === before[0] && origin[1] === before[1] && origin[2] === before[2];
      if (player.isWalking && isStill) this.ending = 'rest';
      else if (mantles && player.waterLevel > 1 && (player.isWalking ? i > WEDGE_TICKS : norm(player.velocity) < 30))
        this.ending = 'afloat';
      else if (i >= LONGEST_SETTLING || (i > LONGEST_SLIDE && footing.isSlick && !mantles)) this.ending = 'restless';
      else if (i % WEDGE_TICKS === 0) {
        const isCreeping = player.waterLevel > 1 && player.isWalking;
        if (isCreeping || this.isNear(checkpoint))
          this.ending =
            player.waterLevel > 1
              ? 'afloat'
              : player.isWalking || player.waterLevel > 0 || player.isOnLadder
                ? 'restless'
                : 'wedged';
        checkpoint = origin;
      }
    }
    return this;
  }

  private enter(zone: Zone): void {
    if (zone.kind === 'hurt') this.damage += zone.damage * TICK_SECONDS;
    else if (zone.kind !== 'trigger') this.carrier ??= zone;
    if (!this.touched.includes(zone)) this.touched = [...this.touched, zone];
  }

  private isNear(point: Vec3): boolean {
    return this.player.origin.every((x, k) => Math.abs(x - point[k]) < WEDGE_REACH);
  }
}
