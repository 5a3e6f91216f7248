/** Short ways through the open cells of a partition. */
import type { Vec3 } from '../../model/collision-model.ts';
import { along, distance, minus } from '../../model/vector.ts';
import { directions } from './enclosure.ts';
import { meanCorner } from './outline.ts';
import type { Partition } from './partition.ts';
import { isOpenBetween } from './space-tree.ts';

/** A step of a way. It is in a cell, and came from the step before. */
export interface Step<T> {
  cell: number;
  point: Vec3;
  length: number;
  before: Step<T> | null;
  /** What the way began at. */
  origin: T;
}

/** A binary heap, with the shortest way on top. */
class Frontier<T> {
  private readonly steps: Step<T>[] = [];

  push(step: Step<T>): void {
    const { steps } = this;
    let at = steps.length;
    for (; at > 0 && steps[(at - 1) >> 1].length > step.length; at = (at - 1) >> 1) steps[at] = steps[(at - 1) >> 1];
    steps[at] = step;
  }

  pop(): Step<T> | undefined {
    const { steps } = this;
    const [top, last] = [steps[0], steps.pop()];
    if (!last || steps.length === 0) return top;
    let at = 0;
    for (let child = 1; child < steps.length; at = child, child = 2 * at + 1) {
      if (steps[child + 1]?.length < steps[child].length) child++;
      if (steps[child].length >= last.length) break;
      steps[at] = steps[child];
    }
    steps[at] = last;
    return top;
  }
}

/** For each cell that may be entered, the end of the shortest way to it through the middles of portals. */
export function waysFrom<T>(
  { cells, portals }: Partition,
  starts: Pick<Step<T>, 'cell' | 'point' | 'origin'>[],
  mayEnter: (cell: number) => boolean,
): (Step<T> | undefined)[] {
  const byCell = cells.map((): number[] => []);
  for (const [i, { front, back }] of portals.entries())
    if (mayEnter(front) && mayEnter(back)) for (const cell of [front, back]) byCell[cell].push(i);
  const frontier = new Frontier<T>();
  for (const start of starts) frontier.push({ ...start, length: 0, before: null });
  const ways = Array<Step<T> | undefined>(cells.length);
  for (let step = frontier.pop(); step; step = frontier.pop()) {
    if (ways[step.cell]) continue;
    ways[step.cell] = step;
    for (const { front, back, outline } of byCell[step.cell].map((i) => portals[i])) {
      const [cell, point] = [front + back - step.cell, meanCorner([outline])];
      if (!ways[cell])
        frontier.push({
          cell,
          point,
          length: step.length + distance(step.point, point),
          before: step,
          origin: step.origin,
        });
    }
  }
  return ways;
}

/** The points of a way, from its end back to its start. */
export function pointsBack(end: Step<unknown> | undefined): Vec3[] {
  const points: Vec3[] = [];
  for (let step: Step<unknown> | null | undefined = end; step; step = step.before) points.push(step.point);
  return points;
}

/** Leaves out each point that can be passed by in a straight line, and pulls the others taut. */
export function straightened({ tree }: Partition, points: Vec3[]): Vec3[] {
  const kept = [points[0]];
  for (let from = 0; from < points.length - 1; ) {
    let to = points.length - 1;
    while (to > from + 1 && !isOpenBetween(tree, points[from], points[to])) to--;
    kept.push(points[to]);
    from = to;
  }
  for (const share of [0.5, 0.5, 0.5, 0.25, 0.25, 0.1]) {
    for (let i = 1; i < kept.length - 1; i++) {
      for (const neighbour of [kept[i - 1], kept[i + 1]]) {
        const moved = along(kept[i], minus(neighbour, kept[i]), share);
        if (isOpenBetween(tree, kept[i - 1], moved) && isOpenBetween(tree, moved, kept[i + 1])) kept[i] = moved;
      }
    }
  }
  return kept;
}

const AXES = [0, 1, 2].flatMap((k) => [1, -1].map((sign) => [0, 0, 0].with(k, sign) as Vec3));
const WAYS_OUT = [...AXES, ...directions(60)];
/** A way ends this far beyond the box around the level, so that its end can be seen. */
const BEYOND = 32;

/** Cuts a way short at the first point from which a straight line leaves the level, and adds the shortest such line. */
export function leaving({ tree, bounds }: Partition, points: Vec3[]): Vec3[] {
  for (const [i, point] of points.entries()) {
    const lengthOut = (way: Vec3) =>
      Math.max(0, Math.min(...way.map((x, k) => (x === 0 ? Infinity : (bounds[x > 0 ? k + 3 : k] - point[k]) / x))));
    const end = WAYS_OUT.map((way) => ({ way, length: lengthOut(way) }))
      .sort((a, b) => a.length - b.length)
      .map(({ way, length }) => along(point, way, length + BEYOND))
      .find((out) => isOpenBetween(tree, point, out));
    if (end) return [...points.slice(0, i + 1), end];
  }
  return points;
}
