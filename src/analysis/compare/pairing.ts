/** Pairs the things of two lists by what they are, since a recompile renumbers everything. */

import { type Bounds, middleOf } from '../../model/bounds.ts';
import { groupBy } from '../../model/group-by.ts';

/** What is left of both lists. Each way of pairing takes its pairs out. */
export interface Unpaired<T> {
  before: T[];
  after: T[];
}

/** The places in two lists of numbers that are left once equal numbers have cancelled, one for one. */
export function withoutTwins(before: Float64Array, after: Float64Array): Unpaired<number> {
  const [a, b] = [before.toSorted(), after.toSorted()];
  // Above zero for a number that `before` has more of, and below for `after`.
  const surplus = new Map<number, number>();
  for (let i = 0, j = 0; i < a.length || j < b.length; ) {
    if (a[i] === b[j]) {
      i++;
      j++;
      continue;
    }
    const isBefore = j === b.length || a[i] < b[j];
    const value = isBefore ? a[i++] : b[j++];
    surplus.set(value, (surplus.get(value) ?? 0) + (isBefore ? 1 : -1));
  }
  const leftOf = (values: Float64Array, sign: number) => {
    const left: number[] = [];
    for (let i = 0; surplus.size > 0 && i < values.length; i++) {
      const count = surplus.get(values[i]) ?? 0;
      if (count * sign <= 0) continue;
      surplus.set(values[i], count - sign);
      left.push(i);
    }
    return left;
  };
  return { before: leftOf(before, 1), after: leftOf(after, -1) };
}

type Side = keyof Unpaired<unknown>;

function takeOut<T>(rest: Unpaired<T>, pairs: [T, T][]): [T, T][] {
  const [before, after] = [0, 1].map((side) => new Set(pairs.map((pair) => pair[side])));
  rest.before = rest.before.filter((item) => !before.has(item));
  rest.after = rest.after.filter((item) => !after.has(item));
  return pairs;
}

/** Things with equal keys pair up in order. */
export function pairByKey<T>(rest: Unpaired<T>, keyOf: (item: T, side: Side) => string | number): [T, T][] {
  const waiting = groupBy(rest.after.toReversed(), (item) => keyOf(item, 'after'));
  const pairs: [T, T][] = [];
  for (const item of rest.before) {
    const match = waiting.get(keyOf(item, 'before'))?.pop();
    if (match !== undefined) pairs.push([item, match]);
  }
  return takeOut(rest, pairs);
}

export interface Footprint {
  /** Only things of one kind can pair. */
  kind: string;
  bounds: Bounds;
}

/** Boxes are widened by this before they are compared, so that flat ones have a volume and may have moved a little. */
const SLACK = 16;
const LEAST_OVERLAP = 0.4;
const CELL = 256;
/** Keeps a heap of things at one place from taking quadratic time. */
const MOST_CANDIDATES = 64;

function overlapShare(a: Bounds, b: Bounds): number {
  let share = 1;
  for (let k = 0; k < 3; k++) {
    const common = Math.min(a[k + 3], b[k + 3]) - Math.max(a[k], b[k]) + 2 * SLACK;
    share *= Math.max(0, common) / (Math.max(a[k + 3], b[k + 3]) - Math.min(a[k], b[k]) + 2 * SLACK);
  }
  return share;
}

/** Pairs things of one kind that take up much the same space, the closest matches first. */
export function pairByFootprint<T>(rest: Unpaired<T>, footprintOf: (item: T, side: Side) => Footprint): [T, T][] {
  const [before, after] = (['before', 'after'] as const).map((side) =>
    rest[side].map((item) => ({ item, ...footprintOf(item, side) })),
  );
  const cellKey = ({ kind, bounds }: Footprint, shift: (k: number) => number) =>
    `${kind}|${middleOf(bounds).map((x, k) => Math.floor(x / CELL + shift(k)))}`;
  const cells = groupBy(after, (place) => cellKey(place, () => 0));
  const candidates: { pair: [T, T]; share: number }[] = [];
  for (const place of before) {
    for (let corner = 0; corner < 8; corner++) {
      const near = cells.get(cellKey(place, (k) => ((corner >> k) & 1) - 0.5)) ?? [];
      for (const other of near.slice(0, MOST_CANDIDATES)) {
        const share = overlapShare(place.bounds, other.bounds);
        if (share >= LEAST_OVERLAP) candidates.push({ pair: [place.item, other.item], share });
      }
    }
  }
  const used = [new Set<T>(), new Set<T>()];
  const pairs: [T, T][] = [];
  for (const { pair } of candidates.sort((a, b) => b.share - a.share)) {
    if (used[0].has(pair[0]) || used[1].has(pair[1])) continue;
    used[0].add(pair[0]);
    used[1].add(pair[1]);
    pairs.push(pair);
  }
  return takeOut(rest, pairs);
}
