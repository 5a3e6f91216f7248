/**
 * Doors, lifts, teleporters and jump pads. Every leg is walked in the level as it loads, so that it can be played again
 * there. To pass one of these, the player is moved in a level where it gives way, and a new leg begins `via` it beyond.
 */
import { classOf } from '../build/map-models.ts';
import { posed } from '../level/entities/placements.ts';
import type { Placement } from '../level/level.ts';
import { overlaps, padded } from '../model/bounds.ts';
import { distance, minus, plus } from '../model/vector.ts';
import { copyOf, raised } from '../player/player-state.ts';
import { Surroundings } from '../player/surroundings.ts';
import { playerAt } from '../player/tick.ts';
import { createWorld } from '../trace/world.ts';
import type { Beginning, Flood } from './flood.ts';
import { type Course, type HeldKeys, keys, Leg, LONGEST_FLIGHT } from './leg.ts';
import { cellOf, DEAD, type Place } from './places.ts';
import { throwFrom, type Zone, Zones } from './zones.ts';

const LONGEST_CROSSING = 90;
const YAWS = [0, 90, 180, 270, 45, 135, 225, 315];
/** Teleporters may lead into each other. */
const MOST_HOPS = 4;

const movesAside = ({ entity }: Placement): boolean =>
  entity?.rule?.role === 'door' ||
  Boolean(entity?.isGuessed && /door/i.test(classOf(entity))) ||
  entity?.rule?.role === 'actor' ||
  Boolean(entity?.rule?.shape?.endsWith('hull')) ||
  /^(idBrittleFracture|idDamagable)$/.test(entity?.spawnclass ?? '');

export class Passages {
  private readonly flood: Flood;
  private readonly yielding: Set<Placement>;
  private readonly open: Course;
  private readonly lifts: { here: Placement; there: Placement; course?: Course }[];
  private readonly usedPads = new Set<Zone>();
  private hops = 0;

  /** `shut` are the placements of doors that stay shut. */
  constructor(flood: Flood, shut: readonly number[]) {
    const { entities } = flood.world.resolved.world;
    this.flood = flood;
    this.yielding = new Set(entities.filter((placement) => movesAside(placement) && !shut.includes(placement.index)));
    this.open = this.yielding.size > 0 ? this.courseWith((placement) => placement) : flood.course;
    // A door that moves up or down can be ridden like a lift, but none is meant to be.
    this.lifts = entities.flatMap((here) =>
      here.entity?.rule?.role === 'lift' && here.entity.otherEnd
        ? { here, there: posed(here, here.entity.otherEnd) }
        : [],
    );
    flood.onCarried = (from, leg, beginning) => this.carry(from, leg, beginning);
  }

  givesWay(body: Placement): boolean {
    return this.yielding.has(body);
  }

  /** Through a door, or with `forward` 0, down through a hatch. */
  cross(from: Place, body: Placement, yaw: number, forward = 1): void {
    const { flood } = this;
    for (const up of [0, -1]) {
      const leg = flood.begin(from).fork(this.open);
      let hasEntered = false;
      const isBeyond = () => {
        const isClear = flood.isClear(leg.player.origin, false);
        hasEntered ||= !isClear;
        return hasEntered && isClear;
      };
      for (
        let i = 0;
        i < LONGEST_CROSSING && leg.step(keys(yaw, forward, up)) && (i < 8 || leg.speed > 1 || !leg.player.isWalking);
        i++
      ) {
        if (!isBeyond() || distance(leg.player.origin, from.origin) < 8) continue;
        leg.step(keys(yaw, forward, up));
        this.emerge(from, leg, body.name);
        return;
      }
      if (leg.carrier) this.carry(from, leg, { via: body.name });
    }
  }

  /** Rides any lift that a place is on, or that stops beside it. */
  ride(from: Place): void {
    const { flood } = this;
    const { halfWidth, step } = flood.world.rules;
    const isAt = ({ bounds }: Placement, reach: number) =>
      overlaps(bounds, 0, padded([...from.origin, ...from.origin], reach));
    for (const lift of this.lifts) {
      const { here, there } = lift;
      const travel = minus(there.origin, here.origin);
      if (!isAt(here, 1) && !isAt(there, 2 * halfWidth + step)) continue;
      lift.course ??= this.courseWith((placement) => (placement === here ? there : placement));
      const isOn = (leg: Leg, body: Placement) => leg.player.footing.contacts.some((contact) => contact.body === body);
      const isAboard = isOn(flood.begin(from).hold(keys(0, 0), 1), here);
      for (const yaw of YAWS) {
        const leg = new Leg(lift.course, playerAt(flood.world, isAboard ? plus(from.origin, travel) : from.origin));
        if (!flood.isClear(leg.player.origin, false, lift.course.world)) break;
        const isDone = () =>
          leg.player.isWalking &&
          (isAboard ? !isOn(leg, there) && flood.isClear(leg.player.origin, false) : isOn(leg, there));
        leg.hold(keys(yaw), LONGEST_CROSSING, isDone);
        if (!isDone()) continue;
        leg.hold(keys(yaw), 6).settle();
        if (!isAboard) leg.player.origin = raised(minus(leg.player.origin, travel), 1);
        if (leg.ending === 'rest' && (isAboard || isOn(leg, there))) this.emerge(from, leg, here.name);
      }
    }
  }

  private carry(from: Place | null, leg: Leg, { via }: Beginning): void {
    const { flood } = this;
    const { carrier, player } = leg;
    if (!carrier || this.hops === MOST_HOPS) return;
    if (from) from.isExcused = true;
    const approach = via === undefined && from ? leg.moves : null;
    const ends =
      carrier.kind === 'thrower'
        ? this.throws(carrier, leg)
        : [new Leg(flood.course, playerAt(flood.world, raised(carrier.target ?? player.origin, 1)))];
    this.hops++;
    for (const beyond of ends) {
      if (beyond.carrier) this.carry(from, beyond, { via: carrier.name });
      else if (beyond.ending === null || beyond.ending === 'rest') this.emerge(from, beyond, carrier.name, approach);
    }
    this.hops--;
  }

  /** With no key down. The first time, the player also steers each way, from the start and from the top of the arc. */
  private throws(pad: Zone, { player }: Leg): Leg[] {
    const { flood } = this;
    const { rules } = flood.world;
    const others = flood.course.zones.all.filter((zone) => zone !== pad);
    const thrown = new Leg({ ...flood.course, zones: new Zones(others, rules) }, copyOf(player));
    thrown.player.velocity = throwFrom(player.origin, pad, rules.gravity);
    thrown.hold(keys(0, 0), 2);
    const tries: [Leg, HeldKeys][] = [[thrown, keys(0, 0)]];
    if (!this.usedPads.has(pad)) {
      this.usedPads.add(pad);
      const atTop = thrown.fork().hold(keys(0, 0), LONGEST_FLIGHT, ({ velocity }) => velocity[2] <= 0);
      for (const yaw of YAWS) tries.push([thrown, keys(yaw)], [atTop, keys(yaw)]);
    }
    return tries.map(([leg, held]) => {
      const flight = leg.fork().hold(held, LONGEST_FLIGHT, ({ origin, isWalking }) => {
        if (flood.way !== DEAD) flood.flownThrough.set(cellOf(origin), origin);
        return isWalking;
      });
      // The game spares a thrown player the landing, or else the pad would be of no use.
      return Object.assign(flight.settle(), { isDead: false });
    });
  }

  private emerge(from: Place | null, { player, isDead }: Leg, via: string, approach?: Beginning['approach']): void {
    const { flood } = this;
    if (!flood.isClear(player.origin, false)) return;
    const leg = Object.assign(new Leg(flood.course, playerAt(flood.world, player.origin)), { isDead });
    flood.finish(from, leg, { start: player.origin, via, approach });
  }

  private courseWith(place: (placement: Placement) => Placement): Course {
    const { course } = this.flood;
    const { resolved, rules, mask } = course.world;
    const entities = resolved.world.entities.filter((placement) => !this.yielding.has(placement)).map(place);
    return {
      ...course,
      world: new Surroundings({ ...resolved, world: createWorld(resolved.world.ground, entities) }, rules, mask),
    };
  }
}
