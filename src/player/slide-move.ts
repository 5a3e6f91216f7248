/** One tick of the player's motion through the level: sliding along what is hit, and stepping over it. */
import { type Vec3, vec3At } from '../model/collision-model.ts';
import { along, cross, dot, plus, times, unit } from '../model/vector.ts';
import type { WorldTrace } from '../trace/world.ts';

export const TICK_SECONDS = 0.016;
export const GRAVITY = 1066;
const STEP_HEIGHT = 16;
/** The least z of a walkable floor's normal. */
export const WALKABLE_Z = 0.7;
const OVERCLIP = 1.001;
const MAX_MOVES = 4;
const MAX_PLANES = 5;
export const UP: Vec3 = [0, 0, 1];

export interface Sweep<B> extends WorldTrace<B> {
  start: Vec3;
  end: Vec3;
}

export interface Slide<B> {
  origin: Vec3;
  velocity: Vec3;
  /** The first move that ended on something too steep to stand on, and that no step got over. */
  blocked: Sweep<B> | null;
}

export type Sweeper<B> = (start: Vec3, end: Vec3) => Sweep<B>;

const normalOf = <B>({ hit }: Sweep<B>): Vec3 => (hit ? vec3At(hit.contact.plane, 0) : UP);
const endOf = <B>(sweep: Sweep<B>): Vec3 => vec3At(sweep.endpos, 0);

/** Takes out the part of a velocity along a normal, and a little more, so that the next move leaves the plane. */
export function clipVelocity(velocity: Vec3, normal: Vec3): Vec3 {
  const into = dot(velocity, normal);
  return along(velocity, normal, into < 0 ? -into * OVERCLIP : -into / OVERCLIP);
}

/** On foot the player steps; otherwise gravity acts. */
export function slideMove<B>(sweep: Sweeper<B>, from: Vec3, initial: Vec3, ground: Vec3 | null, onFoot: boolean) {
  // The move uses the mean of the velocities before and after gravity; the one after is kept.
  let final = onFoot ? initial : along(initial, UP, -GRAVITY * TICK_SECONDS);
  let velocity = times(plus(initial, final), 0.5);
  if (!onFoot && ground) velocity = clipVelocity(velocity, ground);
  const planes = ground ? [ground, unit(velocity)] : [unit(velocity)];
  const slide: Slide<B> = { origin: from, velocity: [0, 0, 0], blocked: null };
  let timeLeft = TICK_SECONDS;

  for (let moves = 0; moves < MAX_MOVES; moves++) {
    const move = sweep(slide.origin, along(slide.origin, velocity, timeLeft));
    slide.origin = endOf(move);
    timeLeft *= 1 - move.fraction;
    if (!move.hit) break;

    const step = onFoot ? tryStep(sweep, slide.origin, times(velocity, timeLeft), move.fraction) : null;
    if (step) {
      slide.origin = step.origin;
      timeLeft *= 1 - step.fraction;
      if (step.fraction >= 1) break;
    }
    const normal = normalOf(move);
    if (!step && normal[2] < WALKABLE_Z) slide.blocked ??= move;
    if (planes.length >= MAX_PLANES) return slide;
    if (planes.some((plane) => dot(plane, normal) > 0.999)) {
      velocity = plus(velocity, normal);
      continue;
    }
    planes.push(normal);
    const clipped = clipToPlanes(velocity, final, planes);
    if (!clipped) return slide;
    [velocity, final] = clipped;
  }

  if (onFoot) {
    const down = sweep(slide.origin, along(slide.origin, UP, -STEP_HEIGHT));
    if (down.fraction > 1e-4 && down.fraction < 1) slide.origin = endOf(down);
  }
  slide.velocity = onFoot ? velocity : final;
  return slide;
}

/** Up, forward, down. */
function tryStep<B>(sweep: Sweeper<B>, origin: Vec3, forward: Vec3, blockedFraction: number) {
  const raised = endOf(sweep(origin, along(origin, UP, STEP_HEIGHT)));
  const across = sweep(raised, plus(raised, forward));
  const down = sweep(endOf(across), along(endOf(across), UP, -STEP_HEIGHT));
  if (normalOf(down)[2] <= WALKABLE_Z) return null;
  if (across.fraction < 1 && across.fraction <= blockedFraction) return null;
  return { origin: endOf(down), fraction: across.fraction };
}

/** Makes the velocity run along every plane met so far. Null if three of them stop it dead. */
function clipToPlanes(velocity: Vec3, final: Vec3, planes: Vec3[]): Vec3[] | null {
  const enters = (v: Vec3, plane: Vec3) => dot(v, plane) < 0.1;
  const first = planes.find((plane) => enters(velocity, plane));
  if (!first) return [velocity, final];
  let clipped = [velocity, final].map((v) => clipVelocity(v, first));
  for (const second of planes) {
    if (second === first || !enters(clipped[0], second)) continue;
    clipped = clipped.map((v) => clipVelocity(v, second));
    if (dot(clipped[0], first) >= 0) continue;
    const crease = unit(cross(first, second));
    clipped = [velocity, final].map((v) => times(crease, dot(crease, v)));
    if (planes.some((third) => third !== first && third !== second && enters(clipped[0], third))) return null;
  }
  return clipped;
}
