/** The entities that act on a player who touches them. */

import { classOf } from '../build/map-models.ts';
import { flagKey, numberKey, vectorKey } from '../formats/keys.ts';
import { kindOf } from '../level/entities/kinds.ts';
import { answersTouch, type Effect, type Wiring, waitsToBeArmed, wiringOf } from '../level/entities/wiring.ts';
import { keysOf, type LevelEntity, type Placement } from '../level/level.ts';
import { isStandIn } from '../level/resolved-level.ts';
import { overlaps, padded } from '../model/bounds.ts';
import { BoxIndex } from '../model/box-index.ts';
import { brushCount, type Vec3 } from '../model/collision-model.ts';
import { minus, norm } from '../model/vector.ts';
import type { PlayerState } from '../player/player-state.ts';
import type { Surroundings } from '../player/surroundings.ts';

export type Zone = {
  body: Placement;
  entity: LevelEntity;
  /** Whether it acts as the level begins. Being fired makes it do the opposite. */
  isOn: boolean;
} & (
  | { kind: 'trigger' }
  /** The damage is for each second. */
  | { kind: 'hurt'; damage: number }
  | { kind: 'teleporter'; effect: Effect }
  /** The top of a jump pad's arc, or else a force field's push. */
  | { kind: 'thrower'; target?: Vec3; velocity: Vec3 }
);

/** A hurt trigger is taken to kill, unless the name of its damage gives a number below this. */
const LEAST_DEADLY = 50;
/** Zones are sought anew once the player has moved this far. */
const LEEWAY = 96;

function damageOf(entity: LevelEntity): number {
  const keys = keysOf(entity);
  const damage = Number(/_(\d+)$/.exec(keys.get('def_damage') ?? '')?.[1] ?? Infinity);
  return damage < LEAST_DEADLY ? damage / Math.max(numberKey(keys, 'delay', 1), 0.016) : Infinity;
}

function zoneOf(body: Placement, entity: LevelEntity, wiring: Wiring): Zone | undefined {
  const [keys, kind] = [keysOf(entity), kindOf(entity)];
  if (kind === 'hurt')
    return { kind, body, entity, isOn: !keys.has('on') || flagKey(keys, 'on'), damage: damageOf(entity) };
  if (kind === 'field') {
    const [target, velocity] = [wiring.targetsOf(entity)[0]?.origin, vectorKey(keys, 'uniform')];
    const isOn = keys.has('start_on')
      ? flagKey(keys, 'start_on')
      : /jump/i.test(`${classOf(entity)} ${entity.spawnclass}`);
    return target || (norm(velocity) > 0 && flagKey(keys, 'applyvelocity'))
      ? { kind: 'thrower', body, entity, isOn, target, velocity }
      : undefined;
  }
  if (!answersTouch(entity)) return undefined;
  const isOn = !waitsToBeArmed(entity);
  const effect = wiring.effectsOf(entity).find(({ is }) => is === 'teleport');
  return effect ? { kind: 'teleporter', body, entity, isOn, effect } : { kind: 'trigger', body, entity, isOn };
}

export function zonesOf({ resolved: { level } }: Surroundings): Zone[] {
  const wiring = wiringOf(level);
  return wiring.entities.flatMap((entity) => {
    const body = level.placements[entity.placement ?? -1];
    return (body && entity.shape && !isStandIn(level, body) && zoneOf(body, entity, wiring)) || [];
  });
}

type Stance = Pick<PlayerState, 'origin' | 'isCrouched'>;

export class Zones {
  readonly all: Zone[];
  /** By number: the entities that have gone, or that do the opposite of what they did at first, with the causes. */
  readonly changed: Map<number, string[]>;
  private readonly world: Surroundings;
  private readonly index: BoxIndex;
  private readonly box = new Float32Array(6);
  private last = { at: [Infinity, 0, 0], near: [] as Zone[] };

  constructor(all: Zone[], world: Surroundings, changed = new Map<number, string[]>()) {
    this.all = all;
    this.world = world;
    this.changed = changed;
    this.index = new BoxIndex(Float32Array.from(all.flatMap(({ body }) => [...body.bounds])));
  }

  without(zone: Zone): Zones {
    return new Zones(
      this.all.filter((other) => other !== zone),
      this.world,
      this.changed,
    );
  }

  /** Those that a player at a point may be in, and some more, in the order of the map. */
  near(origin: Vec3): Zone[] {
    const { at, near } = this.last;
    if (
      Math.abs(origin[0] - at[0]) < LEEWAY &&
      Math.abs(origin[1] - at[1]) < LEEWAY &&
      Math.abs(origin[2] - at[2]) < LEEWAY
    )
      return near;
    const found = this.index.touching(padded([...origin, ...origin], LEEWAY + this.world.rules.standing));
    this.last = { at: origin, near: found.sort((a, b) => a - b).map((i) => this.all[i]) };
    return this.last.near;
  }

  kills(player: Stance): boolean {
    return this.near(player.origin).some(
      (zone) => zone.kind === 'hurt' && zone.damage === Infinity && this.actsOn(zone, player),
    );
  }

  /** A trigger may be hollow or askew, so its brushes decide and not its bounds. */
  actsOn({ body, entity, isOn }: Zone, { origin, isCrouched }: Stance): boolean {
    const { box, world } = this;
    const { halfWidth, standing, crouched } = world.rules;
    for (let k = 0; k < 3; k++) {
      box[k] = origin[k] - (k < 2 ? halfWidth : 0);
      box[k + 3] = origin[k] + (k < 2 ? halfWidth : isCrouched ? crouched : standing);
    }
    if (!overlaps(body.bounds, 0, box) || isOn === this.changed.has(entity.number)) return false;
    return brushCount(body.model) === 0 || world.touches(body, origin, isCrouched);
  }
}

/** The velocity with which a thrower sends a player off. */
export function throwFrom(
  origin: Vec3,
  { target, velocity }: Extract<Zone, { kind: 'thrower' }>,
  gravity: number,
): Vec3 {
  if (!target) return velocity;
  const [x, y, z] = minus(target, origin);
  const seconds = Math.sqrt((2 * Math.max(z, 1)) / gravity);
  return [x / seconds, y / seconds, gravity * seconds].map(Math.fround) as Vec3;
}
