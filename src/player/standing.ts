/** Finds where the player can be put down: on a floor, clear of solid, and not in the void. */

import { SOLID } from '../games/contents.ts';
import { WALKABLE_Z } from '../games/game.ts';
import { type Inside, isOutside } from '../level/inside/inside-map.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { along, plus } from '../model/vector.ts';
import { raised } from './player-state.ts';
import type { Surroundings } from './surroundings.ts';

const RADII = [0, 10, 20, 32, 48, 72, 104, 144];
const TURNS = 12;
/** The heights above a point that the player is let down from: over a step, and over clip that lies on the floor. */
const LIFTS = [1, 17, 49, 97];
/** A floor may be this far under a point of a floor, and this far under a point of a wall. */
const DROP = { floor: 64, wall: 2048 };

/** Where the feet come to rest when the player is let down from a point. Undefined if it does not fit there, or finds no floor. */
function landingFrom(world: Surroundings, from: Vec3, drop: number, inside: Inside | null): Vec3 | undefined {
  if (world.move('', from, from, false).hit) return undefined;
  const { hit, normal, end } = world.move('', from, raised(from, -drop), false);
  const feet = raised(end, 0.75);
  const isOnActor = hit?.body.entity?.rule?.role === 'actor';
  if (!hit || normal[2] < WALKABLE_Z || isOnActor || world.move('', feet, feet, false).hit) return undefined;
  return inside && isOutside(inside, raised(feet, world.rules.standing / 2)) ? undefined : feet;
}

/** The nearest spot to a point of a face where the player fits, and from which that point can be seen. */
export function standingSpotNear(
  world: Surroundings,
  point: Vec3,
  normal: Vec3,
  inside: Inside | null,
): Vec3 | undefined {
  const seen = along(point, normal, 1);
  const isFloor = normal[2] >= WALKABLE_Z;
  const drop = isFloor ? DROP.floor : DROP.wall;
  for (const radius of RADII) {
    for (let turn = 0; turn < (radius === 0 ? 1 : TURNS); turn++) {
      const angle = (2 * Math.PI * turn) / TURNS;
      const beside = plus(seen, [radius * Math.cos(angle), radius * Math.sin(angle), -1]).map(Math.fround) as Vec3;
      // Under a ceiling, or high on a wall, the player has to begin lower.
      for (const lift of isFloor ? LIFTS : [...LIFTS, -world.rules.standing - 2]) {
        const from = raised(beside, lift);
        const feet = landingFrom(world, from, drop + Math.max(0, lift), inside);
        if (feet && !world.sweep(seen, raised(from, world.rules.standing / 2), null, SOLID).hit) return feet;
      }
    }
  }
  return undefined;
}

/** The spots to start from in a level that has no player start, the best first. */
export function* startingSpots(world: Surroundings, inside: Inside): Generator<Vec3, undefined> {
  let isNone = true;
  for (const floor of inside.floors) {
    const feet = landingFrom(world, raised(floor.map(Math.fround) as Vec3, 17), 34, inside);
    isNone &&= !feet;
    if (feet) yield feet;
  }
  // In a cramped level no floor may have room over its very middle.
  for (const floor of isNone ? inside.floors : []) {
    const feet = standingSpotNear(world, floor, [0, 0, 1], inside);
    if (feet) yield feet;
  }
}
