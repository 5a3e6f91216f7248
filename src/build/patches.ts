/** From a patch's control points to its faces. */
import type { Patch } from '../formats/primitives.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { f32 } from '../model/float32.ts';
import { MAX_PATCH_POINTS } from '../model/limits.ts';
import {
  along32,
  dot32,
  height32,
  minus32,
  type PlaneEquation,
  planeAlong,
  plus32,
  type Roots,
  times32,
  unit32,
} from '../model/vector32.ts';

/** A list of lines of points. Each step works from line to line, and is done again with the grid transposed. */
type Grid = Vec3[][];

/** Six times the error allowed to the drawn surface, so curves collide far more coarsely than they look. */
const CURVE_ERROR = 24;
const STRAIGHT = f32(f32(0.2) * f32(0.2));
const FLAT = f32(0.1);

const transposed = (grid: Grid): Grid => grid[0].map((_, j) => grid.map((line) => line[j]));
const bothWays = (grid: Grid, step: (grid: Grid) => Grid): Grid => transposed(step(transposed(step(grid))));
const middle = (a: Vec3, b: Vec3): Vec3 => [
  f32(f32(a[0] + b[0]) * 0.5),
  f32(f32(a[1] + b[1]) * 0.5),
  f32(f32(a[2] + b[2]) * 0.5),
];
const middles = (a: Vec3[], b: Vec3[]): Vec3[] => a.map((point, j) => middle(point, b[j]));

function checkPoints(count: number): void {
  if (count > MAX_PATCH_POINTS) {
    throw new RangeError(
      `expected a patch that subdivides into at most the limit of ${MAX_PATCH_POINTS} points, found more`,
    );
  }
}

function refined(grid: Grid): Grid {
  const lines = [...grid];
  for (let i = 0; i + 2 < lines.length; ) {
    const [a, b, c] = lines.slice(i, i + 3);
    const isCoarse = b.some((point, j) => {
      const error = minus32(point, times32(plus32(along32(a[j], point, 2), c[j]), 0.25));
      return dot32(error, error) > CURVE_ERROR * CURVE_ERROR;
    });
    if (!isCoarse) {
      i += 2;
      continue;
    }
    const [before, after] = [middles(a, b), middles(b, c)];
    lines.splice(i + 1, 1, before, middles(before, after), after);
    checkPoints(lines.length * a.length);
  }
  return lines;
}

const onCurve = (grid: Grid): Grid =>
  grid.map((line, i) => (i % 2 === 0 ? line : middles(middles(line, grid[i + 1]), middles(line, grid[i - 1]))));

function bezier(a: Vec3, b: Vec3, c: Vec3, t: number): Vec3 {
  const bend = plus32(along32(a, b, -2), c);
  return plus32(along32(times32(times32(bend, t), t), minus32(times32(b, 2), times32(a, 2)), t), a);
}

/** Where two blocks share a line, the later one gives it. */
function sampled(grid: Grid, steps: number): Grid {
  const lines: Grid = [];
  checkPoints((((grid.length - 1) / 2) * steps + 1) * grid[0].length);
  for (let i = 0; i + 2 < grid.length; i += 2) {
    for (let step = 0; step <= steps; step++) {
      lines[(i / 2) * steps + step] = grid[i].map((a, j) =>
        bezier(a, grid[i + 1][j], grid[i + 2][j], f32(step / steps)),
      );
    }
  }
  return lines;
}

function thinned(grid: Grid, roots: Roots): Grid {
  const kept = [grid[0]];
  for (let i = 1; i < grid.length; i++) {
    const before = kept[kept.length - 1];
    const isStraight = (b: Vec3, j: number) => {
      const direction = unit32(minus32(grid[i + 1][j], before[j]), roots);
      const error = minus32(b, along32(before[j], direction, dot32(minus32(b, before[j]), direction)));
      return dot32(error, error) < STRAIGHT;
    };
    if (i === grid.length - 1 || !grid[i].every(isStraight)) kept.push(grid[i]);
  }
  return kept;
}

function subdivided({ points, steps }: Patch): Grid {
  if (points.length % 2 === 0 || points[0].length % 2 === 0) {
    throw new RangeError(`expected a patch of an odd width and height, found ${points.length} by ${points[0].length}`);
  }
  if (!steps) return onCurve(transposed(onCurve(transposed(bothWays(points, refined)))));
  const isEmpty = steps.includes(0) || points.length < 3 || points[0].length < 3;
  return isEmpty ? [[points[0][0]]] : transposed(sampled(transposed(sampled(points, steps[0])), steps[1]));
}

/** Throws a RangeError for a patch that cannot be built. */
export function patchFaces(patch: Patch, roots: Roots): { winding: Vec3[]; plane: PlaneEquation }[] {
  const grid = bothWays(subdivided(patch), (lines) => thinned(lines, roots));
  const faces = [];
  for (let i = 0; i + 1 < grid.length; i++) {
    for (let j = 0; j + 1 < grid[i].length; j++) {
      const [a, b, c, d] = [grid[i][j], grid[i + 1][j], grid[i + 1][j + 1], grid[i][j + 1]];
      const first = planeAlong(minus32(b, a), minus32(c, a), a, roots);
      if (!first.isVoid && Math.abs(height32(first.plane, d)) < FLAT) {
        faces.push({ winding: [a, b, c, d], plane: first.plane });
        continue;
      }
      const second = planeAlong(minus32(c, a), minus32(d, a), a, roots);
      if (!first.isVoid) faces.push({ winding: [a, b, c], plane: first.plane });
      if (!second.isVoid) faces.push({ winding: [a, c, d], plane: second.plane });
    }
  }
  return faces;
}
