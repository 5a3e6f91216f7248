/** Takes the player from every start to everywhere that it can come to rest. Scouts do the work, and this keeps the result. */
import type { Walk } from '../formats/walk-line.ts';
import { kindOf } from '../level/entities/kinds.ts';
import { surveyOf } from '../level/inside/inside.ts';
import { type LevelEntity, nameOf, playerStarts } from '../level/level.ts';
import type { ResolvedLevel } from '../level/resolved-level.ts';
import { padded } from '../model/bounds.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { distance } from '../model/vector.ts';
import { raised, START_LIFT } from '../player/player-state.ts';
import { startingSpots } from '../player/standing.ts';
import type { Surroundings } from '../player/surroundings.ts';
import { boundsOfEntity, Causes } from './causes.ts';
import {
  CELL,
  cellOf,
  DEAD,
  JUMPED,
  type Mishap,
  type News,
  type Outcome,
  type Place,
  revived,
  revivedPlace,
  type Task,
} from './jobs.ts';
import { Perches } from './perches.ts';
import { Places } from './places.ts';
import { type RemoteScout, Schedule } from './schedule.ts';
import { Scout, type ScoutOptions } from './scout.ts';
import { TrapFinder } from './traps.ts';

/** Time is counted in the player's ticks, so that a sweep that meets the limit ends alike on every machine. */
export const SWEEP_LIMITS = { places: 400_000, ticks: 40_000_000 };

/** The search for ways out of dead ends may take this share of the other ticks, and this many in any case. */
const ESCAPES = { share: 0.15, ticks: 200_000 };

/** How near a route must end to the point that was asked for. */
const NEAR_ENOUGH = { sideways: CELL, height: 24 };

const MOST_CHOSEN_STARTS = 8;
const ENOUGH_PLACES = 400;
/** A scout on another thread has its next job at hand before it has finished the last. */
const JOBS_AT_HAND = 3;

export interface SweepOptions extends ScoutOptions {
  /** The feet of players that are added to those of the map's starts. */
  starts?: Vec3[];
  limits?: Partial<typeof SWEEP_LIMITS>;
}

export interface SweepRun {
  /** Scouts on other threads. Each joins in once it is ready, and one that never is costs nothing. */
  helpers?: Promise<RemoteScout>[];
  /** Aborting it ends the sweep, which keeps what it has found. */
  signal?: AbortSignal;
  /** It is called between jobs, and has to let the thread's messages in. */
  pause(): Promise<unknown>;
}

export class LevelSweep {
  readonly resolved: ResolvedLevel;
  readonly isMonster: boolean;
  readonly limits: typeof SWEEP_LIMITS;
  readonly starts: Vec3[];
  /** The level has no .map and was given no start, so the starts are floors inside it that we chose. */
  readonly areStartsChosen: boolean;
  /** The starts from which the player never came to rest, being in solid or wedged. */
  readonly failedStarts: Vec3[] = [];
  readonly graph = new Places();
  readonly causes: Causes;
  readonly flownThrough: Vec3[] = [];
  /** Seven numbers for each step off an edge that hurts: from where, to where, and the harm. */
  readonly harms: number[] = [];
  /** By the entity at its end: the first teleport into solid. */
  readonly buried = new Map<number, Outcome['buried'][number]>();
  /** What ended it early, if anything. */
  limit: keyof typeof SWEEP_LIMITS | 'cancelled' | null = null;
  ticks = 0;
  private readonly scout: Scout;
  private readonly schedule = new Schedule();
  private readonly traps: TrapFinder;
  private readonly perches: Perches;
  private readonly fallsByCell = new Map<number, Mishap>();
  private readonly spareStarts: Iterator<Vec3, undefined> | undefined;
  /** The hardest way whose tasks may be done. */
  private hardest = JUMPED;
  private escapeTicks = 0;

  constructor(resolved: ResolvedLevel, options: SweepOptions = {}) {
    const { level } = resolved;
    this.resolved = resolved;
    this.isMonster = options.who === 'monster';
    this.limits = { ...SWEEP_LIMITS, ...options.limits };
    this.scout = new Scout(resolved, options);
    this.causes = new Causes(this.world);
    this.traps = new TrapFinder(level, this.graph, this.causes);
    this.perches = new Perches(this.world, this.graph);
    const monsters = this.isMonster ? level.entities.filter(({ rule }) => rule?.role === 'actor') : [];
    this.starts = [
      ...[...playerStarts(level), ...monsters].map(({ origin }) => raised(origin, START_LIFT)),
      ...(options.starts ?? []),
    ];
    for (const at of this.starts) this.schedule.add({ does: 'start', way: 0, from: null, at });
    this.areStartsChosen = this.starts.length === 0 && (!level.map || level.cut !== undefined);
    const inside = this.areStartsChosen && surveyOf(level)?.inside;
    this.spareStarts = inside ? startingSpots(this.world, inside) : undefined;
  }

  get world(): Surroundings {
    return this.scout.world;
  }

  /** Where the player is at rest. */
  get places(): readonly Place[] {
    return this.graph.floors;
  }

  get falls(): Mishap[] {
    return this.isMonster ? [] : [...this.fallsByCell.values()];
  }

  /** Only a sweep that has run to its end can tell that there is no way out. */
  get trapped(): { deadEnds: { places: Place[]; isSearched: boolean }[]; wedges: Mishap[] } {
    if (this.isMonster || this.limit) return { deadEnds: [], wedges: [] };
    const deadEnds = this.traps.deadEnds().map((places) => ({ places, isSearched: this.traps.isSearched(places) }));
    return { deadEnds, wedges: this.traps.stuckWedges() };
  }

  /** Works on this thread until it has ended, and then returns true, or until `isTimeUp`. Pauses change nothing in the result. */
  advance(isTimeUp: () => boolean = () => false): boolean {
    while (this.commitAll()) {
      this.doJobHere();
      if (isTimeUp()) return false;
    }
    return true;
  }

  /** Works until it has ended, on this thread and on any others. The result is that of `advance`. */
  async run({ helpers = [], signal, pause }: SweepRun): Promise<void> {
    const ready: { scout: RemoteScout; jobs: number }[] = [];
    const failures: unknown[] = [];
    let wake = () => {};
    for (const helper of helpers)
      helper.then(
        (scout) => ready.push({ scout, jobs: 0 }),
        () => {},
      );
    while (this.commitAll()) {
      if (failures.length > 0) throw failures[0];
      if (signal?.aborted) {
        this.limit = 'cancelled';
        return;
      }
      const own = this.schedule.take(this.scout);
      for (let jobs = 0; jobs < JOBS_AT_HAND; jobs++) {
        for (const helper of ready) {
          const taken = helper.jobs <= jobs && this.schedule.waiting > jobs && this.schedule.take(helper.scout);
          if (!taken) continue;
          helper.jobs++;
          helper.scout
            .run(taken.issued.job, taken.news)
            .then(
              (outcome) => Object.assign(taken.issued, { outcome }),
              (error) => failures.push(error),
            )
            .then(() => {
              helper.jobs--;
              wake();
            });
        }
      }
      if (own) own.issued.outcome = this.scout.run(own.issued.job, own.news);
      await (own
        ? pause()
        : new Promise<void>((resolve) => {
            wake = resolve;
          }));
    }
  }

  /** The place nearest to a point, with its route. `isThere` if that is near enough to count. */
  wayTo(point: Vec3): { place: Place; route: Walk[]; isThere: boolean } | null {
    const isThere = ({ origin }: Place) =>
      Math.hypot(origin[0] - point[0], origin[1] - point[1]) <= NEAR_ENOUGH.sideways &&
      Math.abs(origin[2] - point[2]) <= NEAR_ENOUGH.height;
    const resting = this.places.filter(isThere);
    const near =
      resting.length > 0 ? resting : this.graph.all.filter((place) => place.kind === 'water' && isThere(place));
    const easiest = Math.min(...near.map(({ way }) => way));
    const place = (near.length > 0 ? near.filter(({ way }) => way === easiest) : this.places).reduce<Place | null>(
      (best, other) => (best && distance(best.origin, point) <= distance(other.origin, point) ? best : other),
      null,
    );
    return place && { place, route: this.graph.routeTo(place), isThere: near.length > 0 };
  }

  private doJobHere(): void {
    const taken = this.schedule.take(this.scout);
    if (taken) taken.issued.outcome = this.scout.run(taken.issued.job, taken.news);
  }

  /** Commits the outcomes that have come, in order, and makes the next jobs. Returns whether any are out. */
  private commitAll(): boolean {
    const { schedule, limits } = this;
    for (let outcome = schedule.collect(); outcome && !this.limit; outcome = schedule.collect()) {
      this.commit(outcome);
      this.limit = this.graph.all.length >= limits.places ? 'places' : this.ticks >= limits.ticks ? 'ticks' : null;
      schedule.fill(this.hardest);
    }
    while (!this.limit && schedule.isIdle && (schedule.hasTasks(this.hardest) || this.planMore()))
      schedule.fill(this.hardest);
    return !this.limit && !schedule.isIdle;
  }

  /** What is tried once all else has been: aimed jumps, other starts, ways out of dead ends, and last the fatal falls. */
  private planMore(): boolean {
    const plans = this.isMonster
      ? [() => this.chooseStart()]
      : [() => this.perches.tasks(), () => this.chooseStart(), () => this.escapes()];
    for (const plan of plans) {
      const tasks = plan();
      for (const task of tasks) this.schedule.add(task);
      if (tasks.length > 0) return true;
    }
    return this.hardest++ < DEAD;
  }

  private escapes(): Task[] {
    const isSpent = this.escapeTicks > ESCAPES.ticks + ESCAPES.share * (this.ticks - this.escapeTicks);
    return this.traps.tasks(isSpent);
  }

  /** A chosen start may be a ledge or a closet. While little has been reached, the next best floor is tried too. */
  private chooseStart(): Task[] {
    const { starts, places } = this;
    if (!this.spareStarts || starts.length >= MOST_CHOSEN_STARTS || places.length >= ENOUGH_PLACES) return [];
    for (let spot = this.spareStarts.next().value; spot; spot = this.spareStarts.next().value) {
      const at = spot;
      if (places.some(({ origin }) => distance(origin, at) < 2 * CELL)) continue;
      starts.push(at);
      return [{ does: 'start', way: 0, from: null, at }];
    }
    return [];
  }

  private commit(outcome: Outcome): void {
    const { graph, schedule } = this;
    const news: News = { places: [], marks: outcome.marks, changed: [] };
    const first = graph.all.length;
    const real = (id: number) => (id < 0 ? first - id - 1 : id);
    const withRealFrom = <T extends { from: number | null }>(one: T): T =>
      Object.assign(one, { from: one.from === null ? null : real(one.from) });
    this.ticks += outcome.ticks;
    this.escapeTicks += outcome.escapeTicks;
    const places = outcome.places.map(revivedPlace);
    for (const place of places) {
      if (graph.all.length >= this.limits.places) place.kind = 'twin';
      if (graph.add(withRealFrom(place))) news.places.push(place.cell, ...place.origin);
    }
    const { links, touched } = outcome;
    for (let at = 0; at < links.length; at += 3) {
      const to = graph.at(links[at + 1]);
      if (to) graph.link(real(links[at]), to.id, links[at + 2] === 1);
    }
    for (const id of outcome.excused) graph.excused.add(real(id));
    for (const cell of outcome.startCells) graph.excused.add(graph.at(cell)?.id ?? 0);
    for (const mishap of outcome.mishaps) {
      mishap.at = revived(mishap.at);
      const [known, cell] = [mishap.is === 'fall' ? this.fallsByCell : this.traps.wedges, cellOf(mishap.at)];
      if ((known.get(cell)?.way ?? Infinity) > mishap.way) known.set(cell, withRealFrom(mishap));
    }
    for (const cell of outcome.freed) this.traps.freed.add(cell);
    for (const one of outcome.buried)
      if (!this.buried.has(one.destination)) this.buried.set(one.destination, withRealFrom(one));
    for (const point of outcome.flown) this.flownThrough.push(point);
    for (const number of outcome.harms) this.harms.push(number);
    this.failedStarts.push(...outcome.failedStarts);
    for (const task of outcome.tasks) {
      if (task.from) task.from = graph.all[real(task.from.id)];
      // The place that came first in a twin's cell makes the same moves. It would not find these three kinds again.
      if (task.from?.kind !== 'twin' || ['arrive', 'fall', 'enter'].includes(task.does)) schedule.add(task);
    }
    if (!this.isMonster) {
      const { entities } = this.resolved.level;
      if (first === 0 && graph.all.length > 0)
        for (const entity of this.causes.atStart()) this.setOff(entity, graph.all[0], news);
      for (let at = 0; at < touched.length; at += 2)
        this.setOff(entities[touched[at + 1]], graph.all[real(touched[at])], news, true);
      for (const place of places.filter(({ way, kind }) => way !== DEAD && kind !== 'twin'))
        for (const entity of this.causes.newlyWithin(place)) this.setOff(entity, place, news);
    }
    schedule.tell(news);
  }

  /** A trigger that teleports at a touch has done so already, in the leg that touched it. */
  private setOff(source: LevelEntity, from: Place, news: News, isTouched = false): void {
    const { schedule, graph } = this;
    const teleport = (at: Vec3, { number }: LevelEntity, causes: string[]) =>
      schedule.add({ does: 'teleport', way: from.way, from, at, via: nameOf(source), causes, destination: number });
    const portal = kindOf(source) === 'portal' && this.causes.throughPortal(source, from);
    if (portal) teleport(portal.at, portal.exit, []);
    for (const { is, entity, chain } of this.causes.fire(source)) {
      if (is === 'teleport') {
        if (!isTouched || !this.scout.teleportsAtTouch(source)) teleport(entity.origin, entity, chain);
        continue;
      }
      news.changed.push([entity.number, chain]);
      const near = graph.within(padded(boundsOfEntity(this.resolved.level, entity), 3 * CELL));
      for (const place of near) {
        schedule.add({ does: 'explore', way: place.way, from: place, isAgain: true });
        if (kindOf(entity) === 'portal' && this.causes.newlyWithin(place).includes(entity))
          this.setOff(entity, place, news);
      }
    }
  }
}
