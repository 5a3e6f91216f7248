/**
 * The order in which The Dark Mod's renderer leaves a surface's triangles. Its builder takes them in that order, which
 * decides which of them merge, and how everything is numbered.
 */
import type { Triangle } from '../formats/mesh.ts';
import { type Bounds, boundsOf } from '../model/bounds.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { add, div } from '../model/float32.ts';
import { dot32, minus32, plus32, times32 } from '../model/vector32.ts';
import { clearedBounds, widen } from './workpiece.ts';

interface Item {
  triangle: Triangle;
  bounds: Bounds;
  centre: Vec3;
}

const MOST_IN_A_CLUSTER = 32;
const HEADS = 8;
const CANDIDATES = 16;
const ROUNDS = 8;

function apart(a: ArrayLike<number>, b: ArrayLike<number>): number {
  const offset = minus32(a, b);
  return dot32(offset, offset);
}

/** The place of the first of the least. */
const leastOf = (values: number[]): number => values.reduce((best, x, i) => (x < values[best] ? i : best), 0);

/** Shares a run out among eight heads that lie far apart. Null if it has not got eight such places. */
function groupsOf(run: Item[], pick: (count: number) => number): Item[][] | null {
  let heads = [run[pick(run.length)].centre];
  while (heads.length < HEADS) {
    const candidates = Array.from({ length: CANDIDATES }, () => run[pick(run.length)].centre);
    const nearness = candidates.map((centre) => -Math.min(...heads.map((head) => apart(centre, head))));
    if (nearness[leastOf(nearness)] === 0) return null;
    heads.push(candidates[leastOf(nearness)]);
  }
  for (let round = 1; ; round++) {
    const groups = heads.map((): Item[] => []);
    for (const item of run) groups[leastOf(heads.map((head) => apart(item.centre, head)))].push(item);
    if (groups.some(({ length }) => length === 0)) return null;
    if (round === ROUNDS) return groups;
    heads = groups.map((group) =>
      times32(
        group.reduce((sum: Vec3, { centre }) => plus32(sum, centre), [0, 0, 0]),
        div(1, group.length),
      ),
    );
  }
}

/** Joins the two nearest groups until one is left. Returns the groups in the order of that one, and in that of their turns. */
function joined(groups: Item[][]): { inOrder: Item[][]; inTurn: Item[][] } {
  let open = groups.map((group) => ({
    parts: [group],
    bounds: group.reduce((all, { bounds }) => widen(all, bounds), clearedBounds()),
  }));
  const inTurn: Item[][] = [];
  while (open.length > 1) {
    const pairs = open.flatMap((u, i) => open.slice(i + 1).map((v) => [u, v]));
    const gaps = pairs.map(([u, v]) => add(apart(u.bounds, v.bounds), apart(u.bounds.slice(3), v.bounds.slice(3))));
    const [u, v] = pairs[leastOf(gaps)];
    inTurn.unshift(...[u, v].flatMap(({ parts }) => (parts.length === 1 ? parts : [])));
    const whole = { parts: [...u.parts, ...v.parts], bounds: widen([...u.bounds], v.bounds) };
    open = [...open.filter((one) => one !== u && one !== v), whole];
  }
  return { inOrder: open[0].parts, inTurn };
}

/** Moves the lower half of a run to its front, by the steps of the C++ library of the game on Linux. */
function selectHalf(run: Item[], axis: number): void {
  const middle = run.length >> 1;
  const at = (i: number) => run[i].centre[axis];
  const swap = (i: number, j: number) => {
    [run[i], run[j]] = [run[j], run[i]];
  };
  let [first, end] = [0, run.length];
  while (end - first > 3) {
    const [a, b, c] = [first + 1, first + ((end - first) >> 1), end - 1];
    const [low, high] = at(a) < at(b) ? [a, b] : [b, a];
    swap(first, at(high) < at(c) ? high : at(low) < at(c) ? c : low);
    let [i, j] = [first + 1, end];
    for (; ; swap(i++, j)) {
      while (at(i) < at(first)) i++;
      do j--;
      while (at(j) > at(first));
      if (i >= j) break;
    }
    if (i <= middle) first = i;
    else end = i;
  }
  run.splice(first, end - first, ...run.slice(first, end).sort((p, q) => p.centre[axis] - q.centre[axis]));
  const median = at(middle);
  for (let [i, j] = [0, run.length - 1]; ; swap(i, j)) {
    while (i < run.length && at(i) < median) i++;
    while (j >= 0 && !(at(j) < median)) j--;
    if (i >= j) return;
  }
}

function halved(run: Item[], axis: number): Item[] {
  if (run.length <= MOST_IN_A_CLUSTER) return run;
  selectHalf(run, axis);
  return [run.slice(0, run.length >> 1), run.slice(run.length >> 1)].flatMap((half) => halved(half, (axis + 1) % 3));
}

export function clustered(triangles: Triangle[]): Triangle[] {
  let seed = 12345;
  function pick(count: number): number {
    seed = (Math.imul(seed, 1103515245) + 12345) | 0;
    return ((seed >> 16) & 32767) % count;
  }
  const items = triangles.map((triangle): Item => {
    const bounds = boundsOf(triangle);
    return { triangle, bounds, centre: times32(plus32(bounds.slice(3), bounds), 0.5) };
  });
  const queue = [{ start: 0, length: items.length }];
  for (const { start, length } of queue) {
    if (length <= MOST_IN_A_CLUSTER) continue;
    const run = items.slice(start, start + length);
    const groups = groupsOf(run, pick);
    const { inOrder, inTurn } = groups ? joined(groups) : { inOrder: [halved(run, 0)], inTurn: [] };
    const starts = new Map<Item[], number>();
    let next = start;
    for (const group of inOrder) {
      starts.set(group, next);
      for (const item of group) items[next++] = item;
    }
    for (const group of inTurn) queue.push({ start: starts.get(group) as number, length: group.length });
  }
  return items.map(({ triangle }) => triangle);
}
