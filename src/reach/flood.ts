/** A scout's books while it does a job: what is known, what is still to be tried, and what each try has come to. */
import type { Vec3 } from '../model/collision-model.ts';
import type { PlayerState } from '../player/player-state.ts';
import type { Surroundings } from '../player/surroundings.ts';
import { playerAt } from '../player/tick.ts';
import type { Shape } from '../trace/shape.ts';
import {
  type Arrival,
  CROUCHED,
  cellOf,
  DEAD,
  type Job,
  JUMPED,
  MARKS,
  type Mark,
  type News,
  noMarks,
  type Outcome,
  type Place,
  revived,
  revivedPlace,
  type SavedPlayer,
  swimCellOf,
  type Task,
  tileOf,
  type Work,
} from './jobs.ts';
import { type Course, Leg } from './leg.ts';

/** How a leg began, where that was not at rest on the place that it comes from. */
export type Beginning = Omit<Arrival, 'from' | 'moves'>;

/** All that a scout knows of a place that another job has found. */
export type Spot = Pick<Place, 'cell' | 'origin'>;

/** A player flush with a wall is not in it. */
const SLACK = 0.25;

/** A job hands its other tasks back after this many ticks, so that no worker is kept waiting for long. */
const TICKS_A_JOB = 1500;

const noOutcome = (): Outcome => ({
  ...{ ticks: 0, escapeTicks: 0, places: [], links: [], excused: [], touched: [], marks: noMarks(), mishaps: [] },
  ...{ tasks: [], flown: [], harms: [], startCells: [], failedStarts: [], freed: [], buried: [] },
});

export function saved(player: PlayerState): SavedPlayer {
  return {
    ...player,
    ...('refusal' in player && { refusal: null }),
    blocked: null,
    footing: { ...player.footing, contacts: [] },
  };
}

function withRevived(value: unknown): unknown {
  if (Array.isArray(value)) return value.length === 3 ? revived(value as Vec3) : value;
  if (!value || typeof value !== 'object') return value;
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, withRevived(part)]));
}

export class Flood {
  readonly course: Course;
  /** The job that is being done, and what it has come to so far. */
  job: Job = { way: 0, tile: 0, tasks: [] };
  outcome = noOutcome();
  onCarried: (from: Place | null, leg: Leg, beginning: Beginning) => void = () => {};
  private queue: Task[] = [];
  private readonly spots = new Map<number, Spot>();
  private readonly marks = Object.fromEntries(Object.keys(MARKS).map((mark) => [mark, new Map()])) as Record<
    Mark,
    Map<number, number>
  >;
  private readonly cores: (Shape | null)[];

  constructor(course: Course) {
    this.course = course;
    this.cores = [false, true].map((isCrouched) => course.world.shapeWithin(SLACK, isCrouched));
  }

  get world(): Surroundings {
    return this.course.world;
  }

  learn({ places, marks, changed }: News): void {
    for (let at = 0; at < places.length; at += 4)
      this.spots.set(places[at], { cell: places[at], origin: [places[at + 1], places[at + 2], places[at + 3]] });
    this.count(marks, 1);
    for (const [entity, causes] of changed) this.course.zones.changed.set(entity, causes);
  }

  /** Afterwards it knows only what it knew before, so that the outcome of a job does not depend on who does it. */
  run(job: Job, perform: (task: Task) => void): Outcome {
    const { clock } = this.course;
    const outcome = noOutcome();
    [this.job, this.outcome, this.queue, clock.ticks] = [job, outcome, [...job.tasks], 0];
    for (const task of job.tasks) {
      task.from &&= revivedPlace(task.from);
      if ('at' in task) task.at = revived(task.at);
    }
    for (const task of this.queue) {
      const before = clock.ticks;
      if (before < TICKS_A_JOB) perform(task);
      else outcome.tasks.push(task);
      if (task.does === 'escape') outcome.escapeTicks += clock.ticks - before;
    }
    outcome.ticks = clock.ticks;
    for (const { cell } of outcome.places) this.spots.delete(cell);
    this.count(outcome.marks, -1);
    return outcome;
  }

  at(point: Vec3): Spot | undefined {
    return this.spots.get(cellOf(point));
  }

  inCell(cell: number): Spot | undefined {
    return this.spots.get(cell);
  }

  link(from: Place, to: Spot, goesBothWays: boolean): void {
    if (to.cell !== from.cell) this.outcome.links.push(from.id, to.cell, Number(goesBothWays));
  }

  excuse(place: Place | null): void {
    if (place) this.outcome.excused.push(place.id);
  }

  /** Tasks of an easier way all come first, so that a place is given the easiest way there is. */
  later(way: number, from: Place, work: Work): void {
    const task = Object.assign(work, { way: Math.max(way, this.job.way), from });
    const isOurs = task.way === this.job.way && tileOf(from.origin) === this.job.tile;
    (isOurs ? this.queue : this.outcome.tasks).push(task);
  }

  /** Some cells promise a place and have none, as on a slick floor. Each is given a few tries. */
  mayTry(cell: number, mark: Mark): boolean {
    if (!this.hasTriesLeft(cell, mark)) return false;
    this.marks[mark].set(cell, (this.marks[mark].get(cell) ?? 0) + 1);
    this.outcome.marks[mark].push(cell);
    return true;
  }

  hasTriesLeft(cell: number, mark: Mark): boolean {
    return (this.marks[mark].get(cell) ?? 0) < MARKS[mark];
  }

  restored(player: SavedPlayer): PlayerState {
    const { normal, isTouching, isSlick, isStuck } = player.footing;
    const footing = { contacts: [], normal: normal && revived(normal), isTouching, isSlick, isStuck };
    return Object.assign(playerAt(this.world, revived(player.origin)), withRevived(player), { footing });
  }

  begin({ origin, player, damage }: Place, course = this.course): Leg {
    const leg = new Leg(course, player ? this.restored(player) : playerAt(this.world, origin));
    leg.damage = damage;
    return leg;
  }

  isClear(origin: Vec3, isCrouched: boolean, world = this.world): boolean {
    return !world.sweep(origin, origin, this.cores[Number(isCrouched)], world.mask).hit;
  }

  /** Lets a leg come to its end, and takes note of that. */
  finish(from: Place | null, leg: Leg, beginning: Beginning = {}): void {
    const { player, ending } = leg.settle();
    const { outcome } = this;
    const isLow = leg.hasCrawled || (player.isCrouched && ending !== 'afloat');
    const way = Math.max(
      this.job.way,
      from?.way ?? 0,
      leg.isDead ? DEAD : leg.hasJumped ? JUMPED : isLow ? CROUCHED : 0,
    );
    const arrival = () => ({ from: from?.id ?? null, moves: leg.moves, takeOff: leg.takeOff, ...beginning });
    // To die is a way out too.
    if (leg.isDead || ending === 'out' || ending === 'cut' || ending === 'killed') this.excuse(from);
    if (from && way !== DEAD) for (const { entity } of leg.touched) outcome.touched.push(from.id, entity.number);
    if (ending === 'carried') this.onCarried(from, leg, beginning);
    else if (ending === 'out' || (ending === 'wedged' && leg.damage === 0)) {
      const at = ending === 'out' ? leg.lastGround : player.origin;
      outcome.mishaps.push({ ...arrival(), is: ending === 'out' ? 'fall' : 'wedge', at, way, player: saved(player) });
    }
    if (ending !== 'rest' && ending !== 'afloat') return;
    // Nobody stands on a monster for long, and from its head a player would get where none does.
    if (player.footing.contacts.some(({ body }) => body.entity?.rule?.role === 'actor')) return;
    const { origin } = player;
    const cell = ending === 'rest' ? cellOf(origin) : swimCellOf(origin);
    const isOneWay = leg.airborne > 0 || beginning.via !== undefined;
    const known = this.spots.get(cell);
    if (known && from) this.link(from, known, !isOneWay);
    // A start counts even where another has come first, since a dead end that holds one is none.
    if (known && !from) outcome.startCells.push(cell);
    if (known || !this.isClear(origin, player.isCrouched || player.waterLevel === 3)) return;
    const { zones } = leg.course;
    const isHurting =
      leg.damage > 0 && zones.near(origin).some((zone) => zone.kind === 'hurt' && zones.actsOn(zone, player));
    const place: Place = {
      id: 0,
      kind: ending === 'rest' ? 'floor' : 'water',
      cell,
      origin,
      way,
      isOneWay,
      damage: isHurting ? leg.damage : 0,
      player: player.isCrouched || ending === 'afloat' ? saved(player) : null,
      ...arrival(),
    };
    if (way > this.job.way && from) this.later(way, from, { does: 'arrive', place });
    else this.arrive(from, place);
  }

  /** Adds a place, unless its cell has one by now. */
  arrive(from: Place | null, found: Place): void {
    const place = revivedPlace(found);
    const known = this.spots.get(place.cell);
    if (from) this.link(from, known ?? place, !place.isOneWay);
    if (known) return;
    place.from = from?.id ?? null;
    place.id = -this.outcome.places.push(place);
    this.spots.set(place.cell, place);
    if (!from || place.damage > 0) this.excuse(place);
    this.later(place.way, place, { does: 'explore' });
  }

  /** Notes a step off an edge that hurts, once for each cell. */
  noteHarm(from: Vec3, to: Vec3, harm: number): void {
    if (harm > 0 && this.job.way !== DEAD && this.mayTry(cellOf(from), 'fall'))
      this.outcome.harms.push(...from, ...to, harm);
  }

  private count(marks: News['marks'], by: number): void {
    for (const mark of Object.keys(marks) as Mark[])
      for (const cell of marks[mark]) this.marks[mark].set(cell, (this.marks[mark].get(cell) ?? 0) + by);
  }
}
