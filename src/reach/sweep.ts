/** Takes the player from every start to everywhere that it can come to rest. Loaded on demand. */

import type { Walk } from '../formats/walk-line.ts';
import { SOLID } from '../games/contents.ts';
import { surveyOf } from '../level/inside/inside.ts';
import { playerStarts } from '../level/level.ts';
import type { ResolvedLevel } from '../level/resolved-level.ts';
import { boundsOfWorld } from '../level/resolved-level.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { distance } from '../model/vector.ts';
import { playerRules } from '../player/player-rules.ts';
import { raised, START_LIFT } from '../player/player-state.ts';
import { startingSpots } from '../player/standing.ts';
import { Surroundings } from '../player/surroundings.ts';
import { playerAt } from '../player/tick.ts';
import { Explorer } from './explorer.ts';
import { Flood, type Mishap } from './flood.ts';
import { Leg } from './leg.ts';
import { Passages } from './passages.ts';
import { CELL, type Place, routeOf } from './places.ts';
import { TrapFinder } from './traps.ts';
import { Zones, zonesOf } from './zones.ts';

/** Time is counted in the player's ticks, so that a sweep that meets the limit ends alike on every machine. */
export const SWEEP_LIMITS = { places: 400_000, ticks: 40_000_000 };

/** The box of the smallest common monsters' navigation. */
const MONSTER = { halfWidth: 24, standing: 82, step: 18, sides: 0 };
const DARKMOD_MONSTER = { ...MONSTER, halfWidth: 16, standing: 68, step: 16 };
/** How near a route must end to the point that was asked for. */
const NEAR_ENOUGH = { sideways: CELL, height: 24 };

const MOST_CHOSEN_STARTS = 8;
const ENOUGH_PLACES = 400;

export interface SweepOptions {
  who?: 'player' | 'monster';
  /** The feet of players that are added to those of the map's starts. */
  starts?: Vec3[];
  /** The placements of doors that stay shut. */
  shut?: readonly number[];
  limits?: Partial<typeof SWEEP_LIMITS>;
}

export class LevelSweep {
  readonly resolved: ResolvedLevel;
  readonly isMonster: boolean;
  /** The starts from which the player never came to rest, being in solid or wedged. */
  readonly failedStarts: Vec3[] = [];
  readonly starts: Vec3[];
  /** The level has no .map and was given no start, so the starts are floors inside it that we chose. */
  readonly areStartsChosen: boolean;
  /** The limit that ended it early, if any. */
  limit: keyof typeof SWEEP_LIMITS | null = null;
  private readonly flood: Flood;
  private readonly traps: TrapFinder;
  private readonly spareStarts: Iterator<Vec3, undefined> | undefined;
  readonly limits: typeof SWEEP_LIMITS;

  constructor(resolved: ResolvedLevel, { who = 'player', starts = [], shut = [], limits }: SweepOptions = {}) {
    const { game, level } = resolved;
    this.resolved = resolved;
    this.isMonster = who === 'monster';
    this.limits = { ...SWEEP_LIMITS, ...limits };
    const player = playerRules(game, level);
    const rules = this.isMonster
      ? { ...player, ...(game.id === 'darkmod' ? DARKMOD_MONSTER : MONSTER), movement: 'doom3' as const }
      : player;
    const world = new Surroundings(resolved, rules, game.masks[who]);
    const zones = new Zones(this.isMonster ? [] : zonesOf(level), rules);
    const flood = new Flood({ world, zones, bottom: boundsOfWorld(level)[2], clock: { ticks: 0 } });
    const explorer = new Explorer(flood, new Passages(flood, shut), !this.isMonster);
    this.flood = flood;
    this.traps = new TrapFinder(flood);
    flood.onPlace = (place) => flood.later(place.way, () => explorer.explore(place));
    const monsters = this.isMonster ? level.entities.filter(({ rule }) => rule?.role === 'actor') : [];
    this.starts = [...[...playerStarts(level), ...monsters].map(({ origin }) => raised(origin, START_LIFT)), ...starts];
    for (const start of this.starts) flood.later(0, () => this.startAt(start));
    this.areStartsChosen = this.starts.length === 0 && (!level.map || level.cut !== undefined);
    const inside = this.areStartsChosen && surveyOf(level)?.inside;
    this.spareStarts = inside ? startingSpots(world, inside) : undefined;
  }

  get places(): readonly Place[] {
    return this.flood.places.all;
  }

  get flownThrough(): Vec3[] {
    return [...this.flood.flownThrough.values()];
  }

  get ticks(): number {
    return this.flood.course.clock.ticks;
  }

  get falls(): Mishap[] {
    return this.isMonster ? [] : [...this.flood.falls.values()];
  }

  /** Only a sweep that has run to its end can tell that there is no way out. */
  get trapped(): { deadEnds: Place[][]; wedges: Mishap[] } {
    return this.isMonster || this.limit
      ? { deadEnds: [], wedges: [] }
      : { deadEnds: this.traps.deadEnds(), wedges: this.traps.wedges() };
  }

  /** Works until it has ended, and then returns true, or until `isTimeUp`. Pauses change nothing in the result. */
  advance(isTimeUp: () => boolean = () => false): boolean {
    for (let done = 1; done % 16 > 0 || !isTimeUp(); done++) {
      this.limit =
        this.places.length >= this.limits.places ? 'places' : this.ticks >= this.limits.ticks ? 'ticks' : null;
      if (this.limit || !(this.flood.doNext() || this.chooseStart() || (!this.isMonster && this.traps.searchAgain())))
        return true;
    }
    return false;
  }

  /** The place nearest to a point, with its route. `isThere` if that is near enough to count. */
  wayTo(point: Vec3): { place: Place; route: Walk[]; isThere: boolean } | null {
    const isThere = ({ origin }: Place) =>
      Math.hypot(origin[0] - point[0], origin[1] - point[1]) <= NEAR_ENOUGH.sideways &&
      Math.abs(origin[2] - point[2]) <= NEAR_ENOUGH.height;
    const near = this.places.filter(isThere);
    const easiest = Math.min(...near.map(({ way }) => way));
    const place = (near.length > 0 ? near.filter(({ way }) => way === easiest) : this.places).reduce<Place | null>(
      (best, other) => (best && distance(best.origin, point) <= distance(other.origin, point) ? best : other),
      null,
    );
    return place && { place, route: routeOf(place), isThere: near.length > 0 };
  }

  /** A chosen start may be a ledge or a closet. While little has been reached, the next best floor is tried too. */
  private chooseStart(): boolean {
    const { starts, places } = this;
    if (!this.spareStarts || starts.length >= MOST_CHOSEN_STARTS || places.length >= ENOUGH_PLACES) return false;
    for (let spot = this.spareStarts.next().value; spot; spot = this.spareStarts.next().value) {
      const feet = spot;
      if (places.some(({ origin }) => distance(origin, feet) < 2 * CELL)) continue;
      starts.push(feet);
      this.flood.later(0, () => this.startAt(feet));
      return true;
    }
    return false;
  }

  private startAt(feet: Vec3): void {
    const { flood } = this;
    // A monster's own box is in the way at its origin, so the sweep begins beside it.
    const tries = this.isMonster
      ? [
          [0, 0],
          [64, 0],
          [-64, 0],
          [0, 64],
          [0, -64],
        ]
      : [[0, 0]];
    const isSeen = (at: Vec3) => !flood.world.sweep(raised(feet, CELL), raised(at, CELL), null, SOLID).hit;
    const start = tries
      .map(([x, y]) => playerAt(flood.world, [feet[0] + x, feet[1] + y, feet[2]]).origin)
      .find((at) => flood.isClear(at, false) && (!this.isMonster || isSeen(at)));
    const leg = start && new Leg(flood.course, playerAt(flood.world, start));
    if (leg) flood.finish(null, leg, { start });
    if (!leg || leg.ending === 'solid') this.failedStarts.push(feet);
  }
}
