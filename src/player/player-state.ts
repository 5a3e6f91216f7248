import type { Vec3 } from '../model/collision-model.ts';
import { f32, mul } from '../model/float32.ts';
import { type Footing, type PlayerTrace, type Surroundings, UP } from './surroundings.ts';

export const TICK_MS = 16;
export const TICK_SECONDS = f32(0.016);
/** A player appears this far above a start's origin. */
export const START_LIFT = 5;

/** Vectors are replaced and never changed, so a shallow copy is a whole one. */
export interface PlayerState {
  /** At the feet. */
  origin: Vec3;
  velocity: Vec3;
  isCrouched: boolean;
  isJumpHeld: boolean;
  /** In a jump out of water. */
  isLeaping: boolean;
  /** Milliseconds for which ladders and water jumps are barred. */
  timer: number;
  isOnLadder: boolean;
  ladderNormal: Vec3;
  /** From 0 to 3: how many of the feet, the waist and the head are in water. */
  waterLevel: number;

  /** The last ground check: whether there is ground, and whether it is flat enough to walk on. */
  footing: Footing;
  isGrounded: boolean;
  isWalking: boolean;
  groundNormal: Vec3;

  /** The Dark Mod's: milliseconds since the last jump and for which jump has been held, and a climb under way. */
  sinceJump: number;
  jumpHeldFor: number;
  mantling: { to: Vec3 } | null;
  /** Quake 4's: milliseconds of sliding that a fall has earned. */
  slideTime: number;

  /** Of the last tick alone: the first move that a wall stopped and no step got over, and the measure of a landing. */
  blocked: PlayerTrace | null;
  landing: number;
}

export const playerAt = (origin: ArrayLike<number>): PlayerState => ({
  origin: [f32(origin[0]), f32(origin[1]), f32(origin[2])],
  velocity: [0, 0, 0],
  isCrouched: false,
  isJumpHeld: false,
  isLeaping: false,
  timer: 0,
  isOnLadder: false,
  ladderNormal: UP,
  waterLevel: 0,
  footing: { contacts: [], normal: null, isTouching: false, isSlick: false },
  isGrounded: false,
  isWalking: false,
  groundNormal: UP,
  sinceJump: 1e6,
  jumpHeldFor: 0,
  mantling: null,
  slideTime: 0,
  blocked: null,
  landing: 0,
});

export const raised = (point: Vec3, by: number): Vec3 => [point[0], point[1], f32(point[2] + by)];

/** What gravity takes off the upward speed in one tick. */
export const fallPerTick = ({ rules }: Surroundings): number => mul(rules.gravity, TICK_SECONDS);

export const heightOf = ({ isCrouched }: PlayerState, { rules }: Surroundings): number =>
  isCrouched ? rules.crouched : rules.standing;

/** V8 gives spread copies ever new layouts, which slows every read of the state. */
export const copyOf = (player: PlayerState): PlayerState => Object.assign(playerAt(player.origin), player);
