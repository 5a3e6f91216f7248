/** The places that a sweep has found, one for each cell: how each was reached, and what leads where. */
import type { Walk } from '../formats/walk-line.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { shortestPoint } from '../model/float32.ts';
import type { PlayerState } from '../player/player-state.ts';
import { listMoves, type Moves } from './leg.ts';

export const CELL = 32;

/** How a place is reached, the easiest first. It is the hardest part of its route. */
export const WAYS = ['on foot', 'only crouched', 'only by a jump', 'only by the dead'] as const;
export const [ON_FOOT, CROUCHED, JUMPED, DEAD] = WAYS.keys();

/** The last stretch of a route. */
export interface Arrival {
  /** Null at a start. */
  from: Place | null;
  /** Where its moves begin, unless that is `from`. */
  start?: Vec3;
  via?: string;
  /** For `via`: the moves from `from` that lead into the teleporter or jump pad. */
  approach?: Moves | null;
  moves: Moves | null;
}

export interface Place extends Arrival {
  index: number;
  origin: Vec3;
  way: number;
  /** Kept where there is no room to stand. A walk begins standing, so from here the last one goes on instead. */
  crouching: PlayerState | null;
  /** Places that can be walked between share a group. This leads toward its first place. */
  group: Place | null;
  /** A start, or it was entered through a hurt trigger, or a move from it leaves by a door, a lift or the void. */
  isExcused: boolean;
}

const SPAN = 2 ** 17;
const cellAlong = (x: number): number => Math.floor(x / CELL) + SPAN / 2;

export const cellOf = (point: ArrayLike<number>): number =>
  (cellAlong(point[2]) * SPAN + cellAlong(point[1])) * SPAN + cellAlong(point[0]);

export function groupOf(place: Place): Place {
  let root = place;
  while (root.group) root = root.group;
  if (root !== place) place.group = root;
  return root;
}

export function routeOf(arrival: Arrival): Walk[] {
  const chain: Arrival[] = [];
  for (let at: Arrival | null = arrival; at; at = at.from) chain.push(at);
  const route: Walk[] = [];
  function add(from: Place | null, start: Vec3 | undefined, moves: Moves | null, via?: string): void {
    if (!start && from?.crouching) route[route.length - 1].moves.push(...listMoves(moves));
    else
      route.push({
        start: shortestPoint(start ?? (from as Place).origin),
        moves: listMoves(moves),
        ...(via !== undefined && { via }),
      });
  }
  for (const { from, start, via, approach, moves } of chain.reverse()) {
    if (approach) add(from, undefined, approach);
    add(from, start, moves, via);
  }
  return route;
}

export class Places {
  readonly all: Place[] = [];
  /** Moves that cannot be walked back, in pairs: from, then to. */
  readonly oneWays: Place[] = [];
  private readonly byCell = new Map<number, Place>();

  at(point: ArrayLike<number>): Place | undefined {
    return this.byCell.get(cellOf(point));
  }

  add({ from, start, via, approach, moves }: Arrival, player: PlayerState, way: number): Place {
    const { origin, isCrouched } = player;
    const place = {
      from,
      start,
      via,
      approach,
      moves,
      index: this.all.length,
      origin,
      way,
      crouching: isCrouched ? player : null,
      group: null,
      isExcused: false,
    };
    this.all.push(place);
    this.byCell.set(cellOf(origin), place);
    return place;
  }

  link(from: Place, to: Place, goesBothWays: boolean): void {
    const [a, b] = [groupOf(from), groupOf(to)];
    if (a === b) return;
    if (!goesBothWays) this.oneWays.push(from, to);
    else if (a.index < b.index) b.group = a;
    else a.group = b;
  }
}
