/** Finds where a living player gets in and cannot get out. */
import { kindOf } from '../level/entities/kinds.ts';
import type { Level, LevelEntity } from '../level/level.ts';
import { overlaps, padded } from '../model/bounds.ts';
import { BoxIndex } from '../model/box-index.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { groupBy } from '../model/group-by.ts';
import { boundsOfEntity, type Causes } from './causes.ts';
import { MOST_TURNS } from './escapes.ts';
import { cellOf, DEAD, JUMPED, type Mishap, type Place, type Task } from './jobs.ts';
import type { Places } from './places.ts';

/** A dead end is searched in rounds, each from more of its places and in more directions, until it is one no longer. */
const ROUNDS = [
  { places: 2, turns: 8 },
  { places: 4, turns: MOST_TURNS },
  { places: 10, turns: MOST_TURNS },
];

/** What moves, goes or changes this near may be the way out. */
const NEAR = 48;
const PLAYER_HEIGHT = 74;

/** Tarjan's strongly connected components, without recursion: those that no move leads out of. */
function sinksOf(nodes: number[], onward: Map<number, number[]>): number[][] {
  const [order, low] = [new Map<number, number>(), new Map<number, number>()];
  const done = new Set<number>();
  const [stack, sinks]: [number[], number[][]] = [[], []];
  for (const first of nodes) {
    const path = order.has(first) ? [] : [{ node: first, next: 0 }];
    while (path.length > 0) {
      const top = path[path.length - 1];
      const { node } = top;
      if (!order.has(node)) {
        low.set(node, order.size);
        order.set(node, order.size);
        stack.push(node);
      }
      const other = onward.get(node)?.[top.next];
      if (other !== undefined && !order.has(other)) {
        path.push({ node: other, next: 0 });
      } else if (other !== undefined) {
        if (!done.has(other)) low.set(node, Math.min(low.get(node) ?? 0, low.get(other) ?? 0));
        top.next++;
      } else {
        path.pop();
        if (low.get(node) !== order.get(node)) continue;
        const component = stack.splice(stack.lastIndexOf(node));
        if (component.every((member) => (onward.get(member) ?? []).every((to) => !done.has(to)))) sinks.push(component);
        for (const member of component) done.add(member);
      }
    }
  }
  return sinks;
}

/** These move of themselves when the player comes, or when any script says so. */
const mayMove = (entity: LevelEntity): boolean =>
  ['door', 'lift', 'mover', 'portal', 'gravity', 'wall-walk'].includes(kindOf(entity)) || entity.rule?.role === 'door';

const boxAt = ([x, y, z]: Vec3): number[] => padded([x, y, z, x, y, z + PLAYER_HEIGHT], NEAR);

export class TrapFinder {
  /** By cell. */
  readonly wedges = new Map<number, Mishap>();
  readonly freed = new Set<number>();
  private readonly level: Level;
  private readonly places: Places;
  private readonly causes: Causes;
  private readonly movers: BoxIndex;
  /** By place: the rounds of the search that its dead end has had. */
  private readonly rounds = new Map<Place, number>();
  private readonly searched = new Set<Place>();
  private readonly struggled = new Set<Mishap>();

  constructor(level: Level, places: Places, causes: Causes) {
    this.level = level;
    this.places = places;
    this.causes = causes;
    this.movers = new BoxIndex(
      Float32Array.from(causes.wiring.entities.filter(mayMove).flatMap((one) => boundsOfEntity(level, one))),
    );
  }

  /** The groups of places with no move out and nothing to excuse them, each in the order found. */
  deadEnds(): Place[][] {
    const { places } = this;
    const { all, oneWays, excused } = places;
    const members = groupBy(all, ({ id }) => places.groupOf(id));
    const onward = new Map<number, number[]>();
    for (let i = 0; i < oneWays.length; i += 2) {
      const [from, to] = [places.groupOf(oneWays[i]), places.groupOf(oneWays[i + 1])];
      if (from !== to) onward.get(from)?.push(to) ?? onward.set(from, [to]);
    }
    return sinksOf([...members.keys()], onward)
      .map((groups) => groups.flatMap((group) => members.get(group) ?? []).sort((a, b) => a.id - b.id))
      .filter((inside) => inside[0].way !== DEAD && !inside.some(({ id }) => excused.has(id)))
      .map((inside) => inside.filter(({ kind }) => kind === 'floor' || kind === 'water'))
      .filter((inside) => inside.length > 0 && !this.mayLeadOut(inside));
  }

  /** Whether it has had every round of the search. */
  isSearched(deadEnd: Place[]): boolean {
    return this.roundOf(deadEnd) === ROUNDS.length;
  }

  stuckWedges(): Mishap[] {
    return [...this.wedges.values()].filter(
      ({ way, at }) => way !== DEAD && !this.freed.has(cellOf(at)) && !this.mayLeadOut([{ origin: at }]),
    );
  }

  /** The next round of the search for an escape, for whatever has not had its last. Once time `isShort`, only a first is made. */
  tasks(isShort: boolean): Task[] {
    const tasks: Task[] = [];
    for (const deadEnd of this.deadEnds().filter((one) => this.roundOf(one) < (isShort ? 1 : ROUNDS.length))) {
      const round = this.roundOf(deadEnd);
      const { places: most, turns } = ROUNDS[round];
      // The way out is likeliest from the highest places. The others are taken evenly.
      const left = deadEnd.filter((place) => !this.searched.has(place)).sort((a, b) => b.origin[2] - a.origin[2]);
      const stride = Math.max(1, Math.floor((2 * left.length) / most));
      for (const from of left.filter((_, i) => i < most / 2 || i % stride === 0).slice(0, most)) {
        if (turns === MOST_TURNS) this.searched.add(from);
        tasks.push({ does: 'escape', way: JUMPED, from, turns });
      }
      for (const place of deadEnd) this.rounds.set(place, round + 1);
    }
    for (const wedge of this.stuckWedges().filter((one) => !this.struggled.has(one))) {
      this.struggled.add(wedge);
      tasks.push({ does: 'struggle', way: JUMPED, from: null, at: wedge.at, player: wedge.player });
    }
    return tasks;
  }

  private roundOf(deadEnd: Place[]): number {
    return deadEnd.reduce((most, place) => Math.max(most, this.rounds.get(place) ?? 0), 0);
  }

  /** Whether something beside it moves, or something that can be set off from inside it may lead out. */
  private mayLeadOut(inside: Pick<Place, 'origin'>[]): boolean {
    const { causes, level } = this;
    if (inside.some(({ origin }) => this.movers.touching(boxAt(origin), 1).length > 0)) return true;
    const sources = new Set<LevelEntity>();
    for (const place of inside)
      for (const source of causes.within(place, (one) => !sources.has(one), true)) sources.add(source);
    const isBeside = (entity: LevelEntity) => {
      const bounds = boundsOfEntity(level, entity);
      return inside.some(({ origin }) => overlaps(bounds, 0, boxAt(origin)));
    };
    return [...sources].some((source) =>
      causes.wiring
        .effectsOf(source)
        .some(({ is, entity }) => (is === 'goes' || is === 'changes' || is === 'armed' ? isBeside(entity) : true)),
    );
  }
}
