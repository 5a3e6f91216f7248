/** The moves of a sweep that leave the floor: drops, jumps, mantles, ladders and swimming. */

import type { Vec3 } from '../model/collision-model.ts';
import { along, distance, dot, minus } from '../model/vector.ts';
import { raised } from '../player/player-state.ts';
import type { Flood } from './flood.ts';
import { type HeldKeys, keys, type Leg, yawOf } from './leg.ts';
import { DEAD, type Place } from './places.ts';
import { DEEPEST, landingOf, sweepBy } from './survey.ts';

const LONGEST_APPROACH = 28;
/** Ticks of backing off that give a run-up to full speed. */
const BACK_OFF = 20;
const LONGEST_CLIMB = 1500;
const RUNG_TICKS = 20;
const LONGEST_SWIM = 500;

/** Runs until the floor ends or something is in the way. Returns the leg as it was before each tick, and then after the last. */
function approach(leg: Leg, held: HeldKeys, ticks = LONGEST_APPROACH): Leg[] {
  const moments: Leg[] = [];
  for (let i = 0; i < ticks; i++) {
    moments.push(leg.fork());
    const { player } = leg;
    if (
      !leg.step(held) ||
      !player.isWalking ||
      (player.blocked && dot(player.blocked.normal, held.view.heading) < -0.3)
    )
      break;
  }
  return [...moments, leg];
}

/** Goes on with a flight, unless it can be told to end on a known place. */
function fly(flood: Flood, from: Place, leg: Leg, held: HeldKeys, isThorough = false): void {
  const landing = leg.ending || isThorough || leg.player.mantling ? null : landingOf(flood, leg.player, held);
  const known = landing && flood.places.at(landing.at);
  const go = () => flood.finish(from, leg.fly(held, true));
  if (landing?.isFatal) from.isExcused = true;
  if (known) flood.places.link(from, known, false);
  else if (landing?.isFatal)
    flood.later(DEAD, () => flood.places.at(landing.at) ?? (flood.mayTry(landing.at, 'flights') && go()));
  else if (!landing || flood.mayTry(landing.at, 'flights')) go();
}

function jump(
  flood: Flood,
  from: Place,
  moment: Leg | undefined,
  yaw: number,
  steer: HeldKeys,
  isThorough = false,
): void {
  if (!moment || moment.ending) return;
  fly(flood, from, moment.fork().hold(keys(yaw, 1, 1), 1), steer, isThorough);
}

/** Over an edge: at a run, and as gently as can be. */
export function dropOff(flood: Flood, from: Place, yaw: number): void {
  const up = from.crouching ? -1 : 0;
  const leg = approach(flood.begin(from), keys(yaw, 1, up)).pop();
  if (!leg) return;
  if (leg.player.isWalking) {
    flood.finish(from, leg);
    return;
  }
  fly(flood, from, leg.fork(), keys(yaw, 1, up));
  fly(flood, from, leg.fork(), keys(yaw, -1, up));
  const slowly = approach(flood.begin(from), keys(yaw, 1, -1), 2 * LONGEST_APPROACH).pop();
  if (!slowly || slowly.player.isWalking) return;
  fly(flood, from, slowly.fork(), keys(yaw, 0, up));
  const { heading } = keys(yaw).view;
  const below = raised(along(slowly.player.origin, heading, 16), -48);
  const { hit } = flood.world.mayHaveLadders
    ? sweepBy(flood.world, below, along([0, 0, 0], heading, -48), false)
    : { hit: null };
  if (hit && flood.world.surfaceOf(hit).isLadder) flood.finish(from, slowly.fly(keys(yaw + 180, 1, 0, 80)));
}

/** Across a gap or onto an obstacle: from its very edge and from before it, with a run-up and without. */
export function jumpOff(flood: Flood, from: Place, yaw: number, isGap: boolean, isThorough = false): void {
  const [onward, crouched] = [keys(yaw), keys(yaw, 1, -1)];
  const moments = approach(flood.begin(from), onward);
  const last = moments.findLastIndex(({ player }, i) => i === 0 || player.isWalking);
  jump(flood, from, moments[last], yaw, onward, isThorough);
  if (last > 3) jump(flood, from, moments[0], yaw, onward, isThorough);
  if (!isGap || isThorough) jump(flood, from, moments[last], yaw, crouched, isThorough);
  if (isGap) jump(flood, from, moments[last], yaw, keys(yaw, -1), isThorough);
  const backed = flood.begin(from).hold(keys(yaw, -1), BACK_OFF, ({ isWalking }) => !isWalking);
  if (!backed.player.isWalking || backed.ending) return;
  const run = approach(backed, onward, 2 * LONGEST_APPROACH).filter(({ player }) => player.isWalking);
  const timed = isGap ? [run.at(-1), run.at(-5), run.at(-10)] : [1, 0.85].map((share) => timedFor(flood, run, share));
  for (const moment of timed) jump(flood, from, moment, yaw, onward, isThorough);
  if (isGap || isThorough) jump(flood, from, timed[0], yaw, crouched, isThorough);
}

/** The last moment of a run from which a jump is still `share` of its way to the top when it meets what ended the run. */
function timedFor({ world: { rules } }: Flood, run: Leg[], share: number): Leg | undefined {
  const seconds = share * Math.sqrt((2 * rules.jumpHeight) / rules.gravity);
  const gain = (speed: number) =>
    Math.min(rules.airAcceleration * rules.runSpeed * seconds, rules.runSpeed - speed) / 2;
  const end = run[run.length - 1]?.player.origin;
  return run.findLast(({ player, speed }) => distance(player.origin, end) >= (speed + gain(speed)) * seconds) ?? run[0];
}

/** The Dark Mod's player takes hold of a ledge while the jump key is held. */
export function mantle(flood: Flood, from: Place, yaw: number): void {
  const leg = approach(flood.begin(from), keys(yaw)).pop();
  for (const pitch of [0, -45]) {
    const tried = leg?.fork().hold(keys(yaw, 1, 1, pitch), 45, ({ mantling }) => mantling !== null);
    if (tried?.player.mantling)
      flood.finish(
        from,
        tried.hold(keys(yaw, 0, -1), 200, ({ mantling }) => mantling === null),
      );
  }
}

/** Up a ladder and off its top, and off to each side on the way. */
export function climb(flood: Flood, from: Place, yaw: number, normal: Vec3): void {
  const facing = yawOf(-normal[0], -normal[1]);
  const leg = approach(flood.begin(from), keys(yaw))
    .pop()
    ?.hold(keys(facing), 20, ({ isOnLadder }) => isOnLadder);
  for (let ticks = 0; leg?.player.isOnLadder && !leg.ending && ticks < LONGEST_CLIMB; ticks += RUNG_TICKS) {
    const before = leg.player.origin;
    leg.hold(keys(facing), RUNG_TICKS, ({ isOnLadder }) => !isOnLadder);
    for (const turn of leg.player.isOnLadder ? [100, 180, 260] : [])
      fly(flood, from, leg.fork().hold(keys(facing + turn), 3), keys(facing + turn));
    if (minus(leg.player.origin, before)[2] < 1) break;
  }
  if (leg) flood.finish(from, leg.fly(keys(facing)).hold(keys(facing), 4));
}

/** Onward and upward until the player stands out of the water, or gets no further. It also lets itself sink on the way. */
export function swimOut(flood: Flood, from: Place, yaw: number): void {
  const leg = flood.begin(from);
  const { player } = leg;
  for (let ticks = 0; ticks < LONGEST_SWIM && !leg.ending; ticks += RUNG_TICKS) {
    const before = player.origin;
    leg.hold(keys(yaw, 1, 1, -20), RUNG_TICKS, ({ isWalking, waterLevel }) => isWalking && waterLevel < 2);
    if ((player.isWalking && player.waterLevel < 2) || player.origin.every((x, k) => Math.abs(x - before[k]) < 2))
      break;
    const floor = sweepBy(flood.world, player.origin, [0, 0, -DEEPEST], false);
    if (!flood.places.at(floor.end) && flood.mayTry(floor.end, 'flights')) flood.finish(from, leg.fork());
  }
  fly(flood, from, leg, keys(yaw, 0));
}
