/** Pairs the things of two lists by what they are, since a recompile renumbers everything. */
import { type Bounds, middleOf } from '../model/bounds.ts';

/** What is left of both lists. Each way of pairing takes its pairs out. */
export interface Unpaired<T> {
  before: T[];
  after: T[];
}

function groupBy<T>(items: T[], keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

function takeOut<T>(rest: Unpaired<T>, pairs: [T, T][]): [T, T][] {
  const taken = new Set(pairs.flat() as T[]);
  rest.before = rest.before.filter((item) => !taken.has(item));
  rest.after = rest.after.filter((item) => !taken.has(item));
  return pairs;
}

/** Things with equal keys pair up in order. */
export function pairByKey<T>(rest: Unpaired<T>, keyOf: (item: T) => string): [T, T][] {
  const waiting = groupBy(rest.after.toReversed(), keyOf);
  const pairs: [T, T][] = [];
  for (const item of rest.before) {
    const match = waiting.get(keyOf(item))?.pop();
    if (match) pairs.push([item, match]);
  }
  return takeOut(rest, pairs);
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
export function pairByPlace<T extends { kind: string; bounds: Bounds }>(rest: Unpaired<T>): [T, T][] {
  const cellKey = (item: T, shift: (k: number) => number) =>
    `${item.kind}|${middleOf(item.bounds).map((x, k) => Math.floor(x / CELL + shift(k)))}`;
  const cells = groupBy(rest.after, (item) => cellKey(item, () => 0));
  const candidates: { pair: [T, T]; share: number }[] = [];
  for (const item of rest.before) {
    for (let corner = 0; corner < 8; corner++) {
      const near = cells.get(cellKey(item, (k) => ((corner >> k) & 1) - 0.5)) ?? [];
      for (const other of near.slice(0, MOST_CANDIDATES)) {
        const share = overlapShare(item.bounds, other.bounds);
        if (share >= LEAST_OVERLAP) candidates.push({ pair: [item, other], share });
      }
    }
  }
  const used = new Set<T>();
  const pairs: [T, T][] = [];
  for (const { pair } of candidates.sort((a, b) => b.share - a.share)) {
    if (used.has(pair[0]) || used.has(pair[1])) continue;
    used.add(pair[0]).add(pair[1]);
    pairs.push(pair);
  }
  return takeOut(rest, pairs);
}
