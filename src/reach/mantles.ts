/** The Dark Mod's mantles: finds the ledges and windows that are within reach, and climbs those that are new. */
import { SOLID } from '../games/contents.ts';
import { WALKABLE_Z } from '../games/game.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { along, dot, minus } from '../model/vector.ts';
import { raised } from '../player/player-state.ts';
import type { Surroundings } from '../player/surroundings.ts';
import type { Flood } from './flood.ts';
import { cellOf, type Place } from './jobs.ts';
import { keys, pitchOf, YAWS } from './keys.ts';
import { runUpTo } from './leaps.ts';
import type { Leg } from './leg.ts';
import { isFloor, sweepBy } from './survey.ts';

/** The mantle key reaches this high from the feet, and with a jump the last. */
const REACH = { lowest: 18, byKey: 86, byJump: 150 };
/** A ledge is sought this far from the player's middle. An opening that the player fits is never between two heights. */
const ARM = 52;
const HEIGHT_STEP = 33;
const BACK_OFFS = [10, 20];
const JUMP_SPEED = 60;

/** A player stands on a ridge, although both of its sides are too steep. */
const ridgeUnder = (world: Surroundings, over: Vec3, heading: Vec3): Vec3 | undefined =>
  [0, -8]
    .map((back) => sweepBy(world, raised(along(over, heading, back), 8), [0, 0, -HEIGHT_STEP - 8], true))
    .find((down) => down.fraction > 0 && isFloor(down))?.end;

/** The spots at the lips of the ledges in one direction where a crouched player has room. */
function ledgesAhead(flood: Flood, feet: Vec3, heading: Vec3, highest: number): Vec3[] {
  const { world } = flood;
  const trace = (from: Vec3, to: Vec3) => world.sweep(from, to, null, SOLID);
  const ledges: Vec3[] = [];
  let wall = Infinity;
  for (let height = REACH.lowest; height < highest + HEIGHT_STEP; height += HEIGHT_STEP) {
    const from = raised(feet, height);
    const { hit, fraction } = trace(from, along(from, heading, ARM + 8));
    const free = hit ? fraction * (ARM + 8) : Infinity;
    // With no wall under it, a ledge may still jut out between two heights.
    for (const reach of height === REACH.lowest ? [] : wall < ARM ? [wall + 4] : [24, 46]) {
      const over = along(from, heading, reach);
      const down = free > reach ? trace(over, raised(over, -HEIGHT_STEP)) : null;
      const lip =
        down?.hit && (down.normal[2] >= WALKABLE_Z ? raised(down.end, 0.25) : ridgeUnder(world, over, heading));
      if (lip && lip[2] - feet[2] <= highest) ledges.push(lip);
    }
    wall = free;
  }
  return ledges;
}

/** Tries the mantle key at a ledge, and then jumps at it with the key held. Yields each leg that has begun to mantle. */
export function* holdsOn(ready: Leg, yaw: number, lip: Vec3): Generator<Leg> {
  const onward = keys(yaw);
  const near = runUpTo(ready.fork(), onward, 10);
  const lookingAt = ({ player }: Leg) =>
    pitchOf(minus(raised(lip, -3), raised(player.origin, player.isCrouched ? 34 : 68)));
  const isLow = lip[2] - ready.player.origin[2] <= REACH.byKey;
  for (const from of isLow ? [near, ready] : []) {
    const leg = from.fork().hold(keys(yaw, 0, 0, lookingAt(from), true), 3, ({ mantling }) => mantling !== null);
    if (leg.player.mantling) yield leg;
  }
  // A jump is higher from a walk, and has to begin well before a ledge that overhangs.
  for (const back of [null, 0, ...(isLow ? [] : BACK_OFFS)]) {
    const leg = back === null ? near.fork() : ready.fork().hold(keys(yaw, -1), back, ({ isWalking }) => !isWalking);
    if (back !== null) leg.hold(onward, 12, ({ velocity }) => dot(velocity, onward.heading) > JUMP_SPEED);
    leg.hold(keys(yaw, 1, 1), 1);
    for (let i = 0; i < 40 && !leg.player.mantling && !leg.player.isWalking; i++)
      if (!leg.step(keys(yaw, 1, 0, Math.max(lookingAt(leg), back ? -10 : -89), true))) break;
    if (leg.player.mantling) yield leg;
  }
}

/** From where a leg has the player, which is `ready` once it is needed. `end` takes each leg that mantles. */
export function mantleAround(
  flood: Flood,
  from: Place,
  feet: Vec3,
  ready: () => Leg,
  end: (leg: Leg) => void,
  isThorough = false,
): void {
  const { world } = flood;
  const ceiling = world.sweep(raised(feet, 30), raised(feet, REACH.byJump + 38), null, SOLID).end[2] - feet[2];
  for (const yaw of YAWS) {
    const { heading } = keys(yaw);
    for (const lip of ledgesAhead(flood, feet, heading, Math.min(REACH.byJump, ceiling - 38))) {
      const placeThere = () => flood.at(lip) ?? flood.at(along(lip, heading, -8));
      const known = placeThere();
      if (!isThorough && known) {
        if (lip[2] - feet[2] <= REACH.byKey) flood.link(from, known, false);
        continue;
      }
      const hasRoom = [-4, -12].some(
        (back) =>
          flood.isClear(along(lip, heading, back), true) || flood.isClear(raised(along(lip, heading, back), 12), true),
      );
      if (!hasRoom || !(isThorough || flood.mayTry(cellOf(lip), 'ledge'))) continue;
      for (const leg of holdsOn(ready(), yaw, lip)) {
        end(leg);
        if (placeThere() || Math.abs(leg.player.origin[2] - lip[2]) < 8) break;
      }
    }
  }
}
