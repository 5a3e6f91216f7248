/** The places that a sweep has found, one for each cell: how each was reached, and what leads where. */
import type { Walk } from '../formats/walk-line.ts';
import type { Bounds } from '../model/bounds.ts';
import { contains } from '../model/bounds.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { shortestPoint } from '../model/float32.ts';
import { type Arrival, type Place, TILE, tileOf } from './jobs.ts';
import { inputsOf, type Moves } from './keys.ts';

export class Places {
  /** By number. */
  readonly all: Place[] = [];
  /** Those where the player is at rest. */
  readonly floors: Place[] = [];
  /** Moves that cannot be walked back, in pairs of places: from, then to. */
  readonly oneWays: number[] = [];
  /** Those that are no dead end, whatever leads out of them. */
  readonly excused = new Set<number>();
  private readonly byCell = new Map<number, Place>();
  private readonly byTile = new Map<number, Place[]>();
  /** Places that can be walked between share a group. This leads toward its first place. */
  private readonly groups: number[] = [];

  at(cell: number): Place | undefined {
    return this.byCell.get(cell);
  }

  /** Gives it its number. Returns whether it is the first of its cell. */
  add(place: Place): boolean {
    const first = this.byCell.get(place.cell);
    place.id = this.all.push(place) - 1;
    this.groups.push(first?.id ?? place.id);
    if (first) place.kind = 'twin';
    if (place.kind === 'twin') return false;
    if (place.kind === 'floor') this.floors.push(place);
    this.byCell.set(place.cell, place);
    const tile = tileOf(place.origin);
    if (!this.byTile.get(tile)?.push(place)) this.byTile.set(tile, [place]);
    return true;
  }

  within(box: Bounds): Place[] {
    const spans = [0, 1, 2].map((k) => Math.ceil((box[k + 3] - box[k]) / TILE) + 1);
    if (!(spans[0] * spans[1] * spans[2] < this.byTile.size))
      return this.all.filter(({ kind, origin }) => kind !== 'twin' && contains(box, origin));
    const tiles = new Set<number>();
    for (let i = 0; i < spans[0] * spans[1] * spans[2]; i++) {
      const steps = [i % spans[0], Math.floor(i / spans[0]) % spans[1], Math.floor(i / (spans[0] * spans[1]))];
      tiles.add(tileOf(steps.map((step, k) => Math.min(box[k] + TILE * step, box[k + 3]))));
    }
    return [...tiles].flatMap((tile) => this.byTile.get(tile)?.filter(({ origin }) => contains(box, origin)) ?? []);
  }

  groupOf(id: number): number {
    const { groups } = this;
    let root = id;
    while (groups[root] !== root) root = groups[root] = groups[groups[root]];
    return root;
  }

  link(from: number, to: number, goesBothWays: boolean): void {
    const [a, b] = [this.groupOf(from), this.groupOf(to)];
    if (a === b) return;
    if (goesBothWays) this.groups[Math.max(a, b)] = Math.min(a, b);
    else this.oneWays.push(from, to);
  }

  /** From the start to the arrival, both included. */
  chainTo(arrival: Arrival): Arrival[] {
    const chain = [arrival];
    for (let { from } = arrival; from !== null; { from } = this.all[from]) chain.push(this.all[from]);
    return chain.reverse();
  }

  /** Where the route to an arrival last does what cannot be walked back, which is where a clip would stop it. */
  wayInto(arrival: Arrival): { at: Vec3; via?: string } | undefined {
    const entry = this.chainTo(arrival).findLast(
      (one) => one.from !== null && (!('id' in one) || this.groupOf((one as Place).id) !== this.groupOf(one.from)),
    );
    if (!entry) return undefined;
    const { origin } = this.all[entry.from as number];
    return entry.via === undefined ? { at: entry.takeOff ?? origin } : { at: origin, via: entry.via };
  }

  routeTo(arrival: Arrival): Walk[] {
    const route: Walk[] = [];
    function add(from: Place | undefined, start: Vec3 | undefined, moves: Moves, more?: Partial<Walk>): void {
      if (moves.length === 0 && !start) return;
      if (!start && from?.player) route[route.length - 1].moves.push(...inputsOf(moves));
      else route.push({ start: shortestPoint(start ?? (from as Place).origin), moves: inputsOf(moves), ...more });
    }
    for (const { from, start, via, causes, approach, moves } of this.chainTo(arrival)) {
      const before = this.all[from ?? -1];
      if (approach) add(before, undefined, approach);
      add(before, start, moves, { ...(via !== undefined && { via }), ...(causes?.length && { causes }) });
    }
    return route;
  }
}
