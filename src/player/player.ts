/** The player on foot: friction, acceleration, jumping and crouching, on the engine's traces. */
import { SOLID } from '../games/contents.ts';
import type { Game } from '../games/game.ts';
import { type Vec3, vec3At } from '../model/collision-model.ts';
import { along, anglesToAxis, dot, norm, plus, times, unit } from '../model/vector.ts';
import { CLIP_GAP, type Move } from '../trace/query.ts';
import { createShape, type Shape } from '../trace/shape.ts';
import { type PlacedBody, traceWorld, type WorldHit, worldContacts } from '../trace/world.ts';
import { clipVelocity, GRAVITY, type Sweep, slideMove, TICK_SECONDS, UP, WALKABLE_Z } from './slide-move.ts';

export interface PlayerInput {
  /** Each from -1 to 1. */
  forward: number;
  right: number;
  jump: boolean;
  crouch: boolean;
  run: boolean;
  yaw: number;
  pitch: number;
}

const SPEED = { walk: 140, run: 220, crouch: 80, noclip: 200 };
const ACCELERATION = { ground: 10, air: 1 };
const FRICTION = { ground: 6, noclip: 12 };
const STOP_SPEED = 100;
const JUMP_SPEED = Math.sqrt(2 * 48 * GRAVITY);
const STEEP_FALL_SPEED = 150;
const MAX_GROUND_CONTACTS = 10;

function playerBox({ player }: Game, crouched: boolean): number[] {
  const half = player.halfWidth;
  return [-half, -half, 0, half, half, crouched ? player.crouched : player.standing];
}

export const playerShape = (game: Game, crouched: boolean): Shape | null =>
  createShape(playerBox(game, crouched), game.player.sides || undefined);

export class Player<B extends PlacedBody> {
  /** At the feet. */
  origin: Vec3;
  velocity: Vec3 = [0, 0, 0];
  crouched = false;
  noclip = false;
  /** What the feet touch, and whether it is flat enough to walk on. */
  underfoot: WorldHit<B> | null = null;
  onFoot = false;
  /** What the player is inside of. */
  stuckIn: WorldHit<B> | null = null;
  /** The move that was stopped in the last tick. */
  blocked: Sweep<B> | null = null;
  bodies: B[];
  readonly game: Game;
  private readonly shapes: (Shape | null)[];
  private ground: Vec3 | null = null;
  private jumpHeld = false;

  constructor(bodies: B[], game: Game, origin: Vec3) {
    this.bodies = bodies;
    this.game = game;
    this.origin = origin;
    this.shapes = [playerShape(game, false), playerShape(game, true)];
  }

  get eyeHeight(): number {
    return this.crouched ? this.game.player.crouchedEye : this.game.player.eye;
  }

  tick(input: PlayerInput): void {
    this.blocked = null;
    if (this.noclip) {
      this.fly(input);
      return;
    }
    this.crouchOrStand(input.crouch);
    this.findGround();
    if (this.onFoot && input.jump && !this.jumpHeld && !this.crouched) {
      this.velocity = along(this.velocity, UP, JUMP_SPEED);
      this.ground = null;
      this.onFoot = false;
      this.jumpHeld = true;
    }
    this.jumpHeld &&= input.jump;
    this.steer(input);
    if (!this.onFoot || this.velocity[0] !== 0 || this.velocity[1] !== 0) {
      const slide = slideMove(this.sweep, this.origin, this.velocity, this.ground, this.onFoot);
      this.origin = slide.origin;
      this.velocity = slide.velocity;
      this.blocked = slide.blocked ?? this.blocked;
    }
    this.findGround();
  }

  readonly sweep = (start: Vec3, end: Vec3): Sweep<B> => ({
    start,
    end,
    ...traceWorld(this.bodies, this.move(start, end)),
  });

  private move(start: Vec3, end: Vec3): Move {
    const { masks, rules } = this.game;
    const shape = this.shapes[this.crouched ? 1 : 0];
    return {
      start: Float32Array.from(start),
      end: Float32Array.from(end),
      shape,
      axis: null,
      mask: masks.player,
      rules,
    };
  }

  private crouchOrStand(wantsToCrouch: boolean): void {
    if (wantsToCrouch) this.crouched = true;
    else if (this.crouched) {
      const rise = this.sweep(
        this.origin,
        along(this.origin, UP, this.game.player.standing - this.game.player.crouched),
      );
      if (rise.hit) this.blocked = rise;
      else this.crouched = false;
    }
  }

  private findGround(): void {
    const { origin } = this;
    const contacts = worldContacts(this.bodies, this.move(origin, along(origin, UP, -CLIP_GAP)), MAX_GROUND_CONTACTS);
    this.underfoot = contacts[0] ?? null;
    this.stuckIn = this.sweep(origin, origin).hit;
    if (this.underfoot)
      this.ground = unit(contacts.reduce<Vec3>((sum, hit) => plus(sum, hit.contact.plane), [0, 0, 0]));
    // Stuck in solid, the player stands as if on level ground. Clip volumes do not count.
    else this.ground = (this.stuckIn?.contact.contents ?? 0) & SOLID ? UP : null;

    if (this.ground && this.velocity[2] > 0 && dot(this.velocity, this.ground) > 10) this.ground = null;
    this.onFoot = this.ground !== null && this.ground[2] >= WALKABLE_Z;
    if (this.ground && !this.onFoot) this.velocity[2] = Math.max(this.velocity[2], -STEEP_FALL_SPEED);
  }

  private steer(input: PlayerInput): void {
    const { ground, onFoot } = this;
    const axis = anglesToAxis(0, input.yaw, 0);
    let [forward, left] = [vec3At(axis, 0), vec3At(axis, 3)];
    if (onFoot && ground) [forward, left] = [forward, left].map((v) => unit(clipVelocity(v, ground)));
    this.slowDown(onFoot ? FRICTION.ground : 0, norm(onFoot ? this.velocity.with(2, 0) : this.velocity));
    const speed = this.crouched ? SPEED.crouch : input.run ? SPEED.run : SPEED.walk;
    const wish = along(times(forward, input.forward), left, -input.right);
    this.accelerate(wish, speed, onFoot ? ACCELERATION.ground : ACCELERATION.air);
    if (!ground) return;
    const before = this.velocity;
    this.velocity = clipVelocity(before, ground);
    // Walking keeps its speed up and down slopes.
    if (onFoot && dot(before, this.velocity) > 0 && Math.min(norm(before), norm(this.velocity)) > 1) {
      this.velocity = times(unit(this.velocity), norm(before));
    }
  }

  private fly(input: PlayerInput): void {
    const axis = anglesToAxis(input.pitch, input.yaw, 0);
    const level = along(times(axis, input.forward), vec3At(axis, 3), -input.right);
    this.slowDown(FRICTION.noclip, norm(this.velocity));
    const wish = along(level, UP, Number(input.jump) - Number(input.crouch));
    this.accelerate(wish, SPEED.noclip, ACCELERATION.ground);
    this.origin = along(this.origin, this.velocity, TICK_SECONDS);
    this.underfoot = this.stuckIn = null;
    this.onFoot = false;
  }

  private slowDown(friction: number, speed: number): void {
    if (speed < 1) this.velocity = [0, 0, this.noclip ? 0 : this.velocity[2]];
    else
      this.velocity = times(
        this.velocity,
        Math.max(0, 1 - (Math.max(speed, STOP_SPEED) * friction * TICK_SECONDS) / speed),
      );
  }

  /** The wish gives only a direction, so diagonals are no faster. */
  private accelerate(wish: Vec3, speed: number, factor: number): void {
    const direction = unit(wish);
    const gain = Math.min(factor * TICK_SECONDS * speed, speed - dot(this.velocity, direction));
    if (gain > 0) this.velocity = along(this.velocity, direction, gain);
  }
}
