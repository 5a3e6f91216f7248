import type { Input } from '../formats/walk-line.ts';
import type { PlayerRules } from '../games/game.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { f32, mul } from '../model/float32.ts';
import type { Hit } from './surroundings.ts';
import { type Footing, type PlayerTrace, type Surroundings, UP } from './surroundings.ts';

export const TICK_MS = 16;
export const TICK_SECONDS = f32(0.016);
/** A player appears this far above a start's origin. */
export const START_LIFT = 5;

export const LEAST_JUMP_KEY = 10;

const IN_THE_AIR: Footing = { contacts: [], normal: null, isTouching: false, isSlick: false, isStuck: false };

/** What every game's player has. Vectors are replaced and never changed, so a shallow copy is a whole one. */
export class PlayerState {
  /** At the feet. */
  origin: Vec3;
  velocity: Vec3 = [0, 0, 0];
  isCrouched = false;
  isJumpHeld = false;
  /** Milliseconds for which some moves are barred. */
  timer = 0;
  isOnLadder = false;
  ladderNormal = UP;
  /** From 0 to 3: how many of the feet, the waist and the head are in water. */
  waterLevel = 0;
  /** The last ground check: what is underfoot, whether that is ground, and whether it is flat enough to walk on. */
  footing = IN_THE_AIR;
  isGrounded = false;
  isWalking = false;
  groundNormal = UP;
  /** Of the last tick alone: the first move that a wall stopped and no step got over, and the measure of a landing. */
  blocked: PlayerTrace | null = null;
  landing = 0;

  constructor(origin: ArrayLike<number>) {
    this.origin = [f32(origin[0]), f32(origin[1]), f32(origin[2])];
  }

  /** The phase of a climb onto a ledge, in a game that has those. */
  get mantling(): string | null {
    return null;
  }

  /** Why the ledge that the last tick reached for could not be mantled. */
  get refusedLedge(): { because: string; hit: Hit | null } | null {
    return null;
  }
}

/** One game's way of moving. */
export interface Movement<P extends PlayerState = PlayerState> {
  Player: new (origin: ArrayLike<number>) => P;
  /** One tick, in the game's order. */
  tick(player: P, world: Surroundings, input: Input): void;
  /** It can take hold of ledges, and creep. */
  mantles?: boolean;
}

export const raised = (point: Vec3, by: number): Vec3 => [point[0], point[1], f32(point[2] + by)];

/** What gravity takes off the upward speed in one tick. */
export const fallPerTick = ({ rules }: Surroundings): number => mul(rules.gravity, TICK_SECONDS);

export const heightOf = ({ isCrouched }: PlayerState, { rules }: Surroundings): number =>
  isCrouched ? rules.crouched : rules.standing;

export const copyOf = <P extends PlayerState>(player: P): P =>
  Object.assign(new (player.constructor as Movement<P>['Player'])(player.origin), player);

/** 0 for a landing that does no harm, 1 if it hurts, 2 if it hurts badly and 3 if it kills. */
export const harmOf = ({ landing }: PlayerState, { harms }: PlayerRules): number =>
  Number(landing > harms[0]) + Number(landing > harms[1]) + Number(landing > harms[2]);
