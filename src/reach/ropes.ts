/** The Dark Mod's ropes. They swing, so no walk can hold a climb: a new one begins `via` the rope. */
import { classOf } from '../build/map-models.ts';
import { SOLID } from '../games/contents.ts';
import { kindOf } from '../level/entities/kinds.ts';
import { wiringOf } from '../level/entities/wiring.ts';
import { type Level, nameOf } from '../level/level.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { along } from '../model/vector.ts';
import { raised } from '../player/player-state.ts';
import { playerAt } from '../player/tick.ts';
import type { Flood } from './flood.ts';
import { CELL, JUMPED, type Place } from './jobs.ts';
import { keys, YAWS } from './keys.ts';
import { Leg } from './leg.ts';
import type { Passages } from './passages.ts';

export interface Rope {
  name: string;
  /** A number that no cell has. */
  cell: number;
  top: Vec3;
  /** The lowest and the highest that the feet get on it. */
  feet: [number, number];
}

/** The player hangs this far from a rope, and can jump to one from this far away. */
const HOLD = 20;
const LEAP = 96;
/** For a rope whose class does not give its length. */
const USUAL_LENGTH = 200;
/** The speed, upward and outward, of a jump off a rope. */
const JUMP_OFF = 226;

export const ropesOf = (level: Level): Rope[] =>
  wiringOf(level)
    .entities.filter((entity) => kindOf(entity) === 'rope')
    .map((entity) => {
      const length = Number(/_(\d+)$/.exec(classOf(entity))?.[1] ?? USUAL_LENGTH);
      const [, , z] = entity.origin;
      return { name: nameOf(entity), cell: entity.number + 0.5, top: entity.origin, feet: [z - length - 85, z - 50] };
    });

export function catchRopes(flood: Flood, from: Place, ropes: Rope[]): void {
  const { origin } = from;
  for (const {
    cell,
    top,
    feet: [low, high],
  } of ropes) {
    if (
      Math.hypot(top[0] - origin[0], top[1] - origin[1]) > LEAP ||
      origin[2] + flood.world.rules.jumpHeight < low ||
      origin[2] > high + 2 * CELL
    )
      continue;
    const hands = raised(origin, flood.world.rules.crouched);
    if (flood.world.sweep(hands, [top[0], top[1], hands[2]], null, flood.world.mask).hit) continue;
    const at: Vec3 = [top[0], top[1], Math.min(Math.max(origin[2], low), high)];
    const place: Place = {
      id: 0,
      kind: 'rope',
      cell,
      origin: at,
      way: Math.max(JUMPED, from.way),
      isOneWay: true,
      damage: 0,
      player: null,
      from: from.id,
      moves: [],
    };
    flood.later(place.way, from, { does: 'arrive', place });
  }
}

/** From all along a rope and on every side of it: lets go, mantles and jumps off. */
export function leaveRope(flood: Flood, passages: Passages, from: Place, { name, top, feet: [low, high] }: Rope): void {
  const { world, course } = flood;
  const hands = raised(from.origin, world.rules.crouched);
  // A floor or a roof that the rope passes through ends the climb.
  const [least, most] = [low, high].map(
    (z) => world.sweep(hands, [top[0], top[1], z + world.rules.crouched], null, SOLID).end[2] - world.rules.crouched,
  );
  for (let z = most; z > least - CELL; z -= CELL) {
    for (const yaw of YAWS) {
      const at = along([top[0], top[1], Math.max(z, least)], keys(yaw).heading, HOLD);
      if (!flood.isClear(at, false) || world.sweep(raised(at, 38), [top[0], top[1], at[2] + 38], null, SOLID).hit)
        continue;
      const hanging = () => new Leg(course, playerAt(world, at));
      const [mantling, jumping] = [hanging().hold(keys(yaw, 0, 0, 0, true), 3), hanging()];
      jumping.player.velocity = raised(along([0, 0, 0], keys(yaw).heading, JUMP_OFF), JUMP_OFF);
      for (const leg of [mantling, jumping.fly(keys(yaw, 1, 0, 0, true), true)])
        passages.emerge(from, leg.settle(), { via: name });
    }
  }
}
