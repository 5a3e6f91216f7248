/** The bookkeeping of a sweep: what is still to be tried, easiest way first, and what each try has come to. */
import type { Vec3 } from '../model/collision-model.ts';
import { copyOf, type PlayerState } from '../player/player-state.ts';
import type { Surroundings } from '../player/surroundings.ts';
import { playerAt } from '../player/tick.ts';
import type { Shape } from '../trace/shape.ts';
import { type Course, Leg } from './leg.ts';
import { type Arrival, CROUCHED, cellOf, DEAD, JUMPED, type Place, Places, WAYS } from './places.ts';

/** A leg that did not come to rest. */
export interface Mishap {
  arrival: Arrival;
  /** For a fall, where the ground was last touched. */
  at: Vec3;
  player: PlayerState;
  way: number;
  isHurt: boolean;
}

/** How a leg began, where that was not at rest on the place that it comes from. */
export type Beginning = Pick<Arrival, 'start' | 'via' | 'approach'>;

/** A player flush with a wall is not in it. */
const SLACK = 0.25;
const MOST_TRIES = { runs: 6, flights: 10 };

export class Flood {
  readonly course: Course;
  readonly places = new Places();
  readonly falls = new Map<number, Mishap>();
  readonly wedges = new Map<number, Mishap>();
  /** By cell: where jump pads take a living player, who can pick things up in passing. */
  readonly flownThrough = new Map<number, Vec3>();
  /** The way of the task that is being done. */
  way = 0;
  onPlace: (place: Place) => void = () => {};
  onCarried: (from: Place | null, leg: Leg, beginning: Beginning) => void = () => {};
  private readonly queues = WAYS.map(() => ({ tasks: [] as ((() => void) | null)[], next: 0 }));
  private readonly tries = { runs: new Map<number, number>(), flights: new Map<number, number>() };
  private readonly cores: (Shape | null)[];

  constructor(course: Course) {
    this.course = course;
    this.cores = [false, true].map((isCrouched) => course.world.shapeWithin(SLACK, isCrouched));
  }

  get world(): Surroundings {
    return this.course.world;
  }

  /** Tasks of an easier way all come first, so that a place is given the easiest way there is. */
  later(way: number, task: () => void): void {
    this.queues[Math.max(way, this.way)].tasks.push(task);
  }

  /** Returns false if there is nothing left. */
  doNext(): boolean {
    this.way = this.queues.findIndex(({ tasks, next }) => next < tasks.length);
    const queue = this.queues[this.way];
    if (!queue) {
      this.way = 0;
      return false;
    }
    const task = queue.tasks[queue.next];
    queue.tasks[queue.next++] = null;
    task?.();
    return true;
  }

  /** Some cells promise a place and have none, as on a slick floor. Each is given a few tries. */
  mayTry(point: Vec3, kind: keyof typeof MOST_TRIES = 'runs'): boolean {
    const tries = this.tries[kind].get(cellOf(point)) ?? 0;
    this.tries[kind].set(cellOf(point), tries + 1);
    return tries < MOST_TRIES[kind];
  }

  begin({ origin, crouching }: Place): Leg {
    return new Leg(this.course, crouching ? copyOf(crouching) : playerAt(this.world, origin));
  }

  isClear(origin: Vec3, isCrouched: boolean, world = this.world): boolean {
    return !world.sweep(origin, origin, this.cores[Number(isCrouched)], world.mask).hit;
  }

  /** Lets a leg come to its end, and takes note of that. Returns its place, whether new or known. */
  finish(from: Place | null, leg: Leg, beginning: Beginning = {}): Place | undefined {
    const { player, ending, moves, isHurt } = leg.settle();
    const arrival = { from, moves, ...beginning };
    const way = Math.max(
      this.way,
      from?.way ?? 0,
      leg.isDead ? DEAD : leg.hasJumped ? JUMPED : player.isCrouched ? CROUCHED : 0,
    );
    if (ending === 'carried') this.onCarried(from, leg, beginning);
    if ((ending === 'out' || ending === 'cut') && from) from.isExcused = true;
    if (ending === 'out' || ending === 'wedged') {
      const [at, mishaps] = ending === 'out' ? [leg.lastGround, this.falls] : [player.origin, this.wedges];
      if (!mishaps.has(cellOf(at))) mishaps.set(cellOf(at), { arrival, at, player, way, isHurt });
    }
    // Nobody stands on a monster for long, and from its head a player would get where none does.
    if (ending !== 'rest' || player.footing.contacts.some(({ body }) => body.entity?.rule?.role === 'actor'))
      return undefined;
    if (way > this.way && from && !this.places.at(player.origin)) {
      this.later(way, () => this.arrive(arrival, leg, way));
      return undefined;
    }
    return this.arrive(arrival, leg, way);
  }

  private arrive(arrival: Arrival, { player, airborne, isHurt, isDead }: Leg, way: number): Place | undefined {
    const { from, via } = arrival;
    let place = this.places.at(player.origin);
    if (!place) {
      if (!this.isClear(player.origin, player.isCrouched)) return undefined;
      place = this.places.add(arrival, player, way);
      this.onPlace(place);
    }
    place.isExcused ||= isHurt || !from || via !== undefined;
    // To die is a way out too.
    if (from) from.isExcused ||= via !== undefined || isDead || isHurt;
    if (from) this.places.link(from, place, airborne === 0 && via === undefined);
    return place;
  }
}
