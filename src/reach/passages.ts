/**
 * Doors, lifts, teleporters, jump pads and walls that go. Every leg is walked in the level as it loads, so that it can be
 * played again there. To pass one of these, the player is moved in a level where it gives way, and a new leg begins `via` it beyond.
 */
import { classOf } from '../build/map-models.ts';
import { vectorKey } from '../formats/keys.ts';
import { posed } from '../level/entities/placements.ts';
import { type Wiring, wiringOf } from '../level/entities/wiring.ts';
import { keysOf, type LevelEntity, nameOf, type Placement } from '../level/level.ts';
import { overlaps, padded } from '../model/bounds.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { distance, minus, norm, plus } from '../model/vector.ts';
import { copyOf, type PlayerState, raised } from '../player/player-state.ts';
import { Surroundings } from '../player/surroundings.ts';
import { playerAt } from '../player/tick.ts';
import { createWorld } from '../trace/world.ts';
import type { Beginning, Flood } from './flood.ts';
import { DEAD, type Place } from './jobs.ts';
import { type HeldKeys, keys, YAWS } from './keys.ts';
import { type Course, Leg, LONGEST_FLIGHT } from './leg.ts';
import { throwFrom, type Zone } from './zones.ts';

const LONGEST_CROSSING = 90;
const LONGEST_DIVE = 270;
/** Teleporters may lead into each other. */
const MOST_HOPS = 4;
const MOST_FLOORS = 32;

/** A lift, with what is bound to it, and one of its other stops. */
interface Ride {
  name: string;
  travel: Vec3;
  here: Placement[];
  there: Placement[];
  course?: Course;
}

const isDoor = (entity: LevelEntity): boolean =>
  entity.rule?.role === 'door' || (entity.isGuessed && /door/i.test(classOf(entity)));

const movesAside = (entity: LevelEntity): boolean =>
  isDoor(entity) ||
  entity.rule?.role === 'actor' ||
  Boolean(entity.rule?.shape?.endsWith('hull')) ||
  /^(idBrittleFracture|idDamagable)$/.test(entity.spawnclass);

/** The origins of a lift's other stops. */
function stopsOf(entity: LevelEntity, wiring: Wiring): Vec3[] {
  const keys = keysOf(entity);
  const floors = Array.from({ length: MOST_FLOORS }, (_, i) => `floorpos_${i}`).filter((key) => keys.has(key));
  const positions = wiring.targetsOf(entity).filter((target) => target.keys.has('position'));
  const all = [
    ...floors.map((key) => vectorKey(keys, key)),
    ...positions.map(({ origin }) => origin),
    ...(entity.otherEnd ? [entity.otherEnd.origin] : []),
  ];
  return [...new Map(all.map((stop) => [`${stop}`, stop])).values()];
}

/** A diver also has the low shape, but does not count: a new walk cannot duck in open water. */
const crawls = ({ isCrouched, waterLevel }: PlayerState): boolean => isCrouched && waterLevel < 2;

/** Holds keys until a test passes, or until a wall has stopped the player. Returns whether it passed. */
export function pressOn(leg: Leg, held: HeldKeys, isDone: () => boolean): boolean {
  const { player } = leg;
  const most = player.waterLevel > 1 ? LONGEST_DIVE : LONGEST_CROSSING;
  for (let i = 0; i < most && leg.step(held) && (i < 8 || leg.speed > 1 || !player.isWalking); i++)
    if (isDone()) return true;
  return false;
}

export class Passages {
  private readonly flood: Flood;
  private readonly shut: readonly number[];
  /** What gives way from the first, each with the entity that it gives way with. */
  private readonly yielding = new Map<LevelEntity, LevelEntity>();
  private readonly rides: Ride[];
  private open: { changes: number; course: Course } | undefined;
  private hops = 0;

  /** `shut` are the placements of doors that stay shut. */
  constructor(flood: Flood, shut: readonly number[]) {
    const { level, world } = flood.world.resolved;
    const wiring = wiringOf(level);
    this.flood = flood;
    this.shut = shut;
    for (const { entity, index } of world.entities)
      for (const part of entity && movesAside(entity) && !shut.includes(index) ? wiring.withBound(entity) : [])
        if (!this.yielding.has(part)) this.yielding.set(part, entity as LevelEntity);
    // A door that moves up or down can be ridden like a lift, but none is meant to be.
    this.rides = wiring.entities
      .filter(({ rule }) => rule?.role === 'lift')
      .flatMap((lift) => {
        const parts = wiring.withBound(lift).filter((part) => !this.yielding.has(part));
        const here = world.entities.filter(({ entity }) => entity && parts.includes(entity));
        const { origin } = level.placements[lift.placement ?? -1] ?? lift;
        return stopsOf(lift, wiring).flatMap((stop) => {
          const travel = minus(stop, origin);
          const there = here.map((part) =>
            posed(part, { origin: plus(part.origin, travel), axis: (part.entity as LevelEntity).axis }),
          );
          return norm(travel) > 1 && here.length > 0 ? { name: nameOf(lift), travel, here, there } : [];
        });
      });
    flood.onCarried = (from, leg, beginning) => this.carry(from, leg, beginning);
  }

  givesWay({ entity, index }: Placement): boolean {
    if (!entity || this.shut.includes(index)) return false;
    return this.yielding.has(entity) || this.flood.course.zones.changed.has(entity.number);
  }

  /** Whether it opens or goes, as opposed to being pushed aside. Only such a thing is worth a climb or a fall. */
  opens(body: Placement): boolean {
    const owner = body.entity && this.yielding.get(body.entity);
    return this.givesWay(body) && (!owner || isDoor(owner));
  }

  /** The level in which all that gives way has gone. */
  get openCourse(): Course {
    const changes = this.flood.course.zones.changed.size;
    if (this.open?.changes !== changes) this.open = { changes, course: this.courseWith((placement) => placement) };
    return this.open.course;
  }

  /** How a walk begins beyond an entity that has given way. */
  beyond({ entity, name }: Placement): Beginning {
    const owner = entity && this.yielding.get(entity);
    return owner
      ? { via: nameOf(owner) }
      : { via: name, causes: this.flood.course.zones.changed.get(entity?.number ?? -1) };
  }

  /** Through a door, or with `forward` 0, down through a hatch. */
  cross(from: Place, body: Placement, yaw: number, forward = 1, pitch = 0): void {
    for (const up of [0, -1])
      if (this.goThrough(from, this.flood.begin(from, this.openCourse), keys(yaw, forward, up, pitch), body)) return;
  }

  /** `leg` is in the open course. Returns whether it gets beyond. */
  goThrough(from: Place, leg: Leg, held: HeldKeys, body: Placement): boolean {
    const { player } = leg;
    let hasEntered = false;
    const isThrough = pressOn(leg, held, () => {
      const isClear = this.flood.isClear(player.origin, crawls(player));
      hasEntered ||= !isClear;
      return hasEntered && isClear && distance(player.origin, from.origin) >= 8;
    });
    if (isThrough) leg.step(held);
    if (isThrough || leg.ending === 'carried' || leg.ending === 'killed') this.emerge(from, leg, this.beyond(body));
    return isThrough;
  }

  /** Rides any lift that a place is on, or that stops beside it. */
  ride(from: Place): void {
    const { flood } = this;
    const { halfWidth, step } = flood.world.rules;
    const beside = 2 * halfWidth + step;
    const isAt = (point: Vec3, parts: Placement[], reach: number) =>
      parts.some(({ bounds }) => overlaps(bounds, 0, padded([...point, ...point], reach)));
    const isOn = ({ player }: Leg, parts: Placement[]) =>
      player.footing.contacts.some(({ body }) => parts.includes(body));
    for (const ride of this.rides) {
      const { name, here, there, travel } = ride;
      if (!isAt(from.origin, here, 1) && !isAt(from.origin, there, beside)) continue;
      // It is made once, so it has to do without what is taken away later.
      ride.course ??= this.courseWith((placement) => there[here.indexOf(placement)] ?? placement, false);
      const isAboard = isOn(flood.begin(from).hold(keys(0, 0), 1), here);
      for (const yaw of YAWS) {
        const leg = new Leg(ride.course, playerAt(flood.world, isAboard ? plus(from.origin, travel) : from.origin));
        if (!flood.isClear(leg.player.origin, false, ride.course.world)) break;
        const isDone = () =>
          leg.player.isWalking &&
          (isAboard ? !isOn(leg, there) && flood.isClear(leg.player.origin, false) : isOn(leg, there));
        const hasLeft = () => !isAboard && !isAt(leg.player.origin, there, 2 * beside);
        pressOn(leg, keys(yaw), () => isDone() || hasLeft());
        if (!isDone()) continue;
        leg.hold(keys(yaw), 6).settle();
        if (!isAboard) leg.player.origin = raised(minus(leg.player.origin, travel), 1);
        if (leg.ending === 'rest' && (isAboard || isOn(leg, there))) this.emerge(from, leg, { via: name });
      }
    }
  }

  /** Puts the player at a point, as a teleporter does. `destination` is the number of the entity there. */
  teleport(from: Place | null, at: Vec3, destination: number, beginning: Beginning): void {
    const { flood } = this;
    const leg = new Leg(flood.course, playerAt(flood.world, raised(at, 1)));
    const { origin } = leg.player;
    if (flood.isClear(origin, false)) this.emerge(from, leg, beginning);
    else if (flood.isClear(origin, false, this.openCourse.world)) {
      // A monster or a crate stands there at first, and the player steps out of it.
      for (const yaw of YAWS)
        this.emerge(
          from,
          leg.fork(this.openCourse).hold(keys(yaw), LONGEST_CROSSING, (player) => flood.isClear(player.origin, false)),
          beginning,
        );
    } else if (flood.job.way !== DEAD) {
      flood.excuse(from);
      flood.outcome.buried.push({
        ...beginning,
        from: from?.id ?? null,
        start: origin,
        moves: [keys(0, 0).id, 10],
        destination,
      });
    }
  }

  /** Begins a new walk where a leg that cannot be played again has ended. */
  emerge(from: Place | null, { player, isDead, ending, touched, damage, carrier }: Leg, beginning: Beginning): void {
    const { flood } = this;
    const leg = Object.assign(new Leg(flood.course, playerAt(flood.world, player.origin)), { isDead, touched, damage });
    if (ending === 'killed' || ending === 'cut') flood.excuse(from);
    else if (carrier) this.carry(from, Object.assign(leg, { carrier }), beginning);
    else if (ending !== 'out' && ending !== 'solid' && flood.isClear(player.origin, crawls(player))) {
      leg.hasCrawled = crawls(player);
      // Every walk begins upright, so in a crawlspace it has to duck at once.
      if (leg.hasCrawled) leg.hold(keys(0, 0, -1), 2);
      flood.finish(from, leg, { ...beginning, start: player.origin });
    }
  }

  private carry(from: Place | null, leg: Leg, { via, start }: Beginning): void {
    const { carrier } = leg;
    if (!carrier || this.hops === MOST_HOPS) return;
    const approach = via === undefined && !start ? leg.moves : undefined;
    const name = nameOf(carrier.entity);
    const armedBy = this.flood.course.zones.changed.get(carrier.entity.number) ?? [];
    this.hops++;
    if (carrier.kind === 'teleporter') {
      const { entity, chain } = carrier.effect;
      this.teleport(from, entity.origin, entity.number, {
        via: name,
        approach,
        causes: [...new Set([...armedBy, ...chain])],
      });
    } else if (carrier.kind === 'thrower') {
      // Where a pad leads is known too roughly to call its top a dead end.
      this.flood.excuse(from);
      for (const flight of this.throws(carrier, leg))
        this.emerge(from, flight, { via: name, approach, causes: armedBy });
    }
    this.hops--;
  }

  /** With no key down. The first time, the player also steers each way, from the start and from the top of the arc. */
  private throws(pad: Extract<Zone, { kind: 'thrower' }>, { player }: Leg): Leg[] {
    const { flood } = this;
    const thrown = new Leg({ ...flood.course, zones: flood.course.zones.without(pad) }, copyOf(player));
    thrown.player.velocity = throwFrom(player.origin, pad, flood.world.rules.gravity);
    thrown.hold(keys(0, 0), 2);
    const tries: [Leg, HeldKeys][] = [[thrown, keys(0, 0)]];
    const isFirst = flood.mayTry(pad.entity.number, 'pad');
    if (isFirst) {
      const atTop = thrown.fork().hold(keys(0, 0), LONGEST_FLIGHT, ({ velocity }) => velocity[2] <= 0);
      for (const yaw of YAWS) tries.push([thrown, keys(yaw)], [atTop, keys(yaw)]);
    }
    return tries.map(([leg, held]) => {
      let ticks = 0;
      const flight = leg.fork().hold(held, LONGEST_FLIGHT, ({ origin, isWalking }) => {
        if (isFirst && flood.job.way !== DEAD && ticks++ % 2 === 0) flood.outcome.flown.push(origin);
        return isWalking;
      });
      // The game spares a thrown player the landing, or else the pad would be of no use.
      return Object.assign(flight.settle(), { isDead: false });
    });
  }

  private courseWith(place: (placement: Placement) => Placement, heedsChanges = true): Course {
    const { course } = this.flood;
    const { resolved, rules, mask } = course.world;
    const stays = (body: Placement) =>
      heedsChanges ? !this.givesWay(body) : !(body.entity && this.yielding.has(body.entity));
    const world = createWorld(resolved.world.ground, resolved.world.entities.filter(stays).map(place));
    return { ...course, world: new Surroundings({ ...resolved, world }, rules, mask) };
  }
}
