/** The moves of a sweep that leave the floor: drops and jumps. */
import type { Vec3 } from '../model/collision-model.ts';
import { along, distance, dot, minus } from '../model/vector.ts';
import { harmOf, raised } from '../player/player-state.ts';
import { movementOf } from '../player/tick.ts';
import { type Flood, saved } from './flood.ts';
import { cellOf, DEAD, type Place, swimCellOf } from './jobs.ts';
import { type HeldKeys, keys, yawOf } from './keys.ts';
import { type Leg, LONGEST_FLIGHT } from './leg.ts';
import { landingOf, sweepBy } from './survey.ts';

const LONGEST_APPROACH = 28;
/** Ticks of backing off that give a run-up to full speed. */
const BACK_OFF = 20;

/** Runs until the floor ends or something is in the way. Returns the leg as it was before each tick, and then after the last. */
export function approach(leg: Leg, held: HeldKeys, ticks = LONGEST_APPROACH): Leg[] {
  const moments: Leg[] = [];
  for (let i = 0; i < ticks; i++) {
    moments.push(leg.fork());
    const { player } = leg;
    if (!leg.step(held) || !player.isWalking || (player.blocked && dot(player.blocked.normal, held.heading) < -0.3))
      break;
  }
  return [...moments, leg];
}

/** The same without the moments on the way. */
export const runUpTo = (leg: Leg, held: HeldKeys, ticks = LONGEST_APPROACH): Leg =>
  leg.hold(
    held,
    ticks,
    ({ isWalking, blocked }) => !isWalking || (blocked !== null && dot(blocked.normal, held.heading) < -0.3),
  );

/** Goes on with a flight, unless it can be told to end on a known place. Returns the harm of its landing. */
export function fly(
  flood: Flood,
  from: Place,
  leg: Leg,
  held: HeldKeys,
  isThorough = false,
): { at: Vec3; harm: number } {
  const isPlain = !leg.ending && !isThorough && !leg.player.mantling;
  const landing = isPlain ? landingOf(flood, leg.player, held) : null;
  const cell = landing ? (landing.isInWater ? swimCellOf : cellOf)(landing.at) : 0;
  const known = landing && flood.inCell(cell);
  if (landing?.isFatal) flood.excuse(from);
  if (landing?.isKilled) return landing;
  if (known) flood.link(from, known, false);
  else if (landing?.isFatal && flood.job.way !== DEAD)
    flood.later(DEAD, from, {
      does: 'fall',
      at: landing.at,
      player: saved(leg.player),
      moves: leg.moves,
      keys: held.id,
    });
  else if (!landing || flood.mayTry(cell, 'flight')) {
    const { player } = leg.fly(held, true);
    const real = { at: player.origin, harm: harmOf(player, flood.world.rules) };
    flood.finish(from, leg);
    return real;
  }
  return landing as NonNullable<typeof landing>;
}

/** Over an edge: at a run, and as gently as can be. */
export function dropOff(flood: Flood, from: Place, yaw: number): void {
  const up = from.player?.isCrouched ? -1 : 0;
  const leg = runUpTo(flood.begin(from), keys(yaw, 1, up));
  if (leg.player.isWalking) {
    flood.finish(from, leg);
    return;
  }
  fly(flood, from, leg.fork(), keys(yaw, 1, up));
  fly(flood, from, leg.fork(), keys(yaw, -1, up));
  const slowly = runUpTo(flood.begin(from), keys(yaw, 1, -1), 2 * LONGEST_APPROACH);
  if (slowly.player.isWalking) return;
  const { at, harm } = fly(flood, from, slowly.fork(), keys(yaw, 0, up));
  flood.noteHarm(slowly.lastGround, at, harm);
  const { heading } = keys(yaw);
  const below = raised(along(slowly.player.origin, heading, 16), -48);
  const hit = flood.world.mayHaveLadders && sweepBy(flood.world, below, along([0, 0, 0], heading, -48), false).hit;
  if (hit && flood.world.surfaceOf(hit).isLadder) flood.finish(from, slowly.fly(keys(yaw + 180, 1, 0, 80)));
}

/** The moments of a run from further back, for as long as there is floor. */
function runUp(ready: Leg, yaw: number, ticks = 2 * LONGEST_APPROACH): Leg[] {
  const backed = ready.fork().hold(keys(yaw, -1), BACK_OFF, ({ isWalking }) => !isWalking);
  return backed.player.isWalking && !backed.ending
    ? approach(backed, keys(yaw), ticks).filter(({ player }) => player.isWalking)
    : [];
}

const takeOff = (moment: Leg, yaw: number): Leg => moment.fork().hold(keys(yaw, 1, 1), 1);

/** Across a gap or onto an obstacle: from its very edge and from before it, with a run-up and without. */
export function jumpOff(flood: Flood, from: Place, yaw: number, isGap: boolean, isThorough = false): void {
  const [onward, crouched] = [keys(yaw), keys(yaw, 1, -1)];
  const jump = (moment: Leg | undefined, steer: HeldKeys) =>
    moment && !moment.ending && fly(flood, from, takeOff(moment, yaw), steer, isThorough);
  const ready = flood.begin(from).getReady();
  const moments = approach(ready.fork(), onward);
  const last = moments.findLastIndex(({ player }, i) => i === 0 || player.isWalking);
  jump(moments[last], onward);
  if (last > 3) jump(moments[0], onward);
  if (!isGap || isThorough) jump(moments[last], crouched);
  if (isGap) jump(moments[last], keys(yaw, -1));
  const run = runUp(ready, yaw);
  const timed = isGap ? [run.at(-1), run.at(-5), run.at(-10)] : [1, 0.85].map((share) => timedFor(flood, run, share));
  for (const moment of timed) jump(moment, onward);
  if (isGap || isThorough) jump(timed[0], crouched);
}

/** The last moment of a run from which a jump is still `share` of its way to the top when it meets what ended the run. */
function timedFor({ world: { rules } }: Flood, run: Leg[], share: number): Leg | undefined {
  const seconds = share * Math.sqrt((2 * rules.jumpHeight) / rules.gravity);
  const gain = (speed: number) =>
    Math.min(rules.airAcceleration * rules.runSpeed * seconds, rules.runSpeed - speed) / 2;
  const end = run[run.length - 1]?.player.origin;
  return run.findLast(({ player, speed }) => distance(player.origin, end) >= (speed + gain(speed)) * seconds) ?? run[0];
}

/** The seconds until a player who rises at some speed comes down to a height. NaN if it never gets that high. */
const secondsUntil = (rise: number, height: number, gravity: number): number =>
  (rise + Math.sqrt(rise * rise - 2 * gravity * height)) / gravity;

/** A jump at one spot, such as the top of a post. It brakes in the air so as not to overshoot, and mantles if it can. */
export function jumpAt(flood: Flood, from: Place, at: Vec3): void {
  const { gravity, jumpHeight } = flood.world.rules;
  const { mantles } = movementOf(flood.world);
  const wayFrom = ({ player }: Leg) => minus(at, player.origin);
  const ready = flood.begin(from).getReady();
  const yaw = yawOf(at[0] - from.origin[0], at[1] - from.origin[1]);
  const rise = Math.sqrt(2 * jumpHeight * gravity);
  const isInRange = (moment: Leg) => {
    const [x, y, z] = wayFrom(moment);
    return Math.hypot(x, y) - 16 <= moment.speed * (secondsUntil(rise, z, gravity) || rise / gravity);
  };
  for (const run of [
    () => approach(ready.fork(), keys(yaw)).filter(({ player }, i) => i === 0 || player.isWalking),
    () => runUp(ready, yaw, 80),
  ]) {
    const moments = flood.at(at) ? [] : run();
    const moment = moments.find(isInRange) ?? moments.at(-1);
    if (!moment || moment.ending) continue;
    const leg = takeOff(moment, yaw);
    const { player } = leg;
    for (
      let i = 0;
      i < LONGEST_FLIGHT &&
      !player.isWalking &&
      !player.mantling &&
      player.origin[2] > at[2] - (mantles ? 100 : 24) - (player.velocity[2] > 0 ? 200 : 0);
      i++
    ) {
      const [x, y, z] = wayFrom(leg);
      const overshoots = leg.speed * secondsUntil(player.velocity[2], z, gravity) > Math.hypot(x, y) + 4;
      if (!leg.step(keys(yawOf(x, y), overshoots ? -1 : 1, 0, 0, Boolean(mantles) && z > 4))) break;
    }
    if (player.isWalking || player.mantling || leg.ending) flood.finish(from, leg);
  }
}
