/** Finds where a living player gets in and cannot get out. */

import type { Placement } from '../level/level.ts';
import { padded } from '../model/bounds.ts';
import { BoxIndex } from '../model/box-index.ts';
import { groupBy } from '../model/group-by.ts';
import { distance } from '../model/vector.ts';
import { copyOf } from '../player/player-state.ts';
import { movementOf } from '../player/tick.ts';
import type { Flood, Mishap } from './flood.ts';
import { jumpOff, mantle, swimOut } from './leaps.ts';
import { keys, Leg } from './leg.ts';
import { DEAD, groupOf, JUMPED, type Place } from './places.ts';

const YAWS = Array.from({ length: 24 }, (_, i) => 15 * i);
/** A larger group is searched from this many of its places, evenly spread. */
const MOST_SEARCHED = 48;
/** A trigger or a mover this near may be the way out. */
const NEAR = 48;

/** Tarjan's strongly connected components, without recursion: those that no move leads out of. */
function sinksOf(nodes: Place[], onward: Map<Place, Place[]>): Place[][] {
  const [order, low] = [new Map<Place, number>(), new Map<Place, number>()];
  const done = new Set<Place>();
  const [stack, sinks]: [Place[], Place[][]] = [[], []];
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
      if (other && !order.has(other)) {
        path.push({ node: other, next: 0 });
      } else if (other) {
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

/** A script may move any mover, or act on any trigger or button. */
const mayAct = ({ entity, index }: Placement): boolean =>
  index > 0 &&
  (['door', 'lift', 'trigger', 'hurt', 'thrower'].includes(entity?.rule?.role ?? '') ||
    entity?.rule?.pose === 'mover' ||
    entity?.rule?.pose === 'swing');

export class TrapFinder {
  private readonly flood: Flood;
  private readonly searched = new Set<Place>();
  private readonly escaped = new Set<Mishap>();
  private readonly tried = new Set<Mishap>();
  private readonly actors: BoxIndex;

  constructor(flood: Flood) {
    this.flood = flood;
    const acting = flood.world.resolved.level.placements.filter(mayAct);
    this.actors = new BoxIndex(Float32Array.from(acting.flatMap(({ bounds }) => padded([...bounds], NEAR))));
  }

  /** The groups of places with no move out and nothing to excuse them, each in the order found. */
  deadEnds(): Place[][] {
    const { all, oneWays } = this.flood.places;
    const members = groupBy(all, groupOf);
    const onward = new Map<Place, Place[]>();
    for (let i = 0; i < oneWays.length; i += 2) {
      const [from, to] = [groupOf(oneWays[i]), groupOf(oneWays[i + 1])];
      if (from !== to) onward.get(from)?.push(to) ?? onward.set(from, [to]);
    }
    return sinksOf([...members.keys()], onward)
      .map((groups) => groups.flatMap((group) => members.get(group) ?? []).sort((a, b) => a.index - b.index))
      .filter(
        (places) =>
          places[0].way !== DEAD && !places.some((place) => place.isExcused || this.isNearActor(place.origin)),
      );
  }

  wedges(): Mishap[] {
    return [...this.flood.wedges.values()].filter(
      (wedge) => wedge.way !== DEAD && !wedge.isHurt && !this.escaped.has(wedge) && !this.isNearActor(wedge.at),
    );
  }

  /** Queues a denser search for an escape from whatever has not had one. Returns whether there was any. */
  searchAgain(): boolean {
    const { flood } = this;
    const fresh = this.deadEnds().filter(
      (places) => places.filter((place) => this.searched.has(place)).length < Math.min(places.length, MOST_SEARCHED),
    );
    for (const places of fresh) {
      // The way out is likeliest from the highest places.
      const left = places.filter((place) => !this.searched.has(place)).sort((a, b) => b.origin[2] - a.origin[2]);
      const stride = Math.max(1, Math.floor(left.length / (MOST_SEARCHED / 2)));
      for (const place of left.filter((_, i) => i < MOST_SEARCHED / 2 || i % stride === 0)) {
        this.searched.add(place);
        flood.later(JUMPED, () => this.searchFrom(place));
      }
    }
    const wedges = this.wedges().filter((wedge) => !this.tried.has(wedge));
    for (const wedge of wedges) {
      this.tried.add(wedge);
      flood.later(JUMPED, () => this.canStruggleFree(wedge) && this.escaped.add(wedge));
    }
    return fresh.length + wedges.length > 0;
  }

  private isNearActor([x, y, z]: ArrayLike<number> & Iterable<number>): boolean {
    return this.actors.touching([x, y, z, x, y, z + this.flood.world.rules.standing], 1).length > 0;
  }

  private searchFrom(from: Place): void {
    const { flood } = this;
    for (const yaw of YAWS) {
      for (const up of [0, -1]) flood.finish(from, flood.begin(from).hold(keys(yaw, 1, up), 60));
      jumpOff(flood, from, yaw, false, true);
      // Some slopes that cannot be walked can be hopped up.
      const hopping = flood.begin(from);
      for (let hop = 0; hop < 4; hop++)
        hopping
          .hold(keys(yaw, 1, 1), 1)
          .fly(keys(yaw), false, 60)
          .hold(keys(yaw), 1);
      flood.finish(from, hopping);
      if (movementOf(flood.world).mantles) mantle(flood, from, yaw);
      if (flood.world.mayHaveWater && yaw % 45 === 0) swimOut(flood, from, yaw);
    }
  }

  private canStruggleFree({ player, at }: Mishap): boolean {
    return YAWS.some((yaw) =>
      [0, 1, -1].some((up) => {
        const leg = new Leg(this.flood.course, copyOf(player));
        for (let i = 0; i < 12 && !leg.player.isWalking; i++)
          leg.hold(keys(yaw, 1, up), 20, ({ isWalking }) => isWalking).hold(keys(yaw), 1);
        return (
          leg.player.isWalking ||
          leg.ending !== null ||
          (distance(leg.player.origin, at) > 8 && leg.settle().ending !== 'wedged')
        );
      }),
    );
  }
}
