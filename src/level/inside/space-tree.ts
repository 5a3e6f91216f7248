/** The tree of a partition as plain data, and the questions that can be asked of it. */
import type { Vec3 } from '../../model/collision-model.ts';
import { ACROSS, BACK, FRONT, heightOver, type Outline, type Plane, partOn, sidesOf } from './outline.ts';

/** In place of a cell's number, for space that a brush fills. */
export const FILLED = -1;

/** A child from 0 up is a node. Any other is a leaf: `FILLED`, or an open cell as `cellChild` writes it. */
export interface SpaceTree {
  root: number;
  planes: Plane[];
  /** The front and the back child of each node. */
  children: number[];
}

/** Turns a cell's number into a child, and back. */
export const cellChild = (number: number): number => -2 - number;

/** The open cell that a point is in, or `FILLED`. The outermost cells go on for ever. */
export function cellAt({ root, planes, children }: SpaceTree, point: ArrayLike<number>): number {
  let node = root;
  while (node >= 0) node = children[2 * node + (heightOver(planes[node], point) >= 0 ? 0 : 1)];
  return cellChild(node);
}

/** Hands each piece of an outline that lies in an open cell to `visit`. */
export function eachOpenPiece(
  tree: SpaceTree,
  from: number,
  whole: Outline,
  visit: (cell: number, piece: Outline) => void,
): void {
  let [node, outline] = [from, whole];
  while (node >= 0) {
    const plane = tree.planes[node];
    const sides = sidesOf(outline, plane);
    if (sides === ACROSS) {
      const front = tree.children[2 * node];
      if (front !== FILLED) eachOpenPiece(tree, front, partOn(FRONT, outline, plane), visit);
      if (tree.children[2 * node + 1] !== FILLED) outline = partOn(BACK, outline, plane);
    }
    node = tree.children[2 * node + (sides & BACK ? 1 : 0)];
  }
  if (node !== FILLED) visit(cellChild(node), outline);
}

/**
 * Follows a line through the leaves in order, until `stopsAt` says so. That gets each cell, or `FILLED`, with the share
 * of the line at which it is entered. Returns that share for the leaf at which it stopped, or 1.
 */
export function followLine(
  tree: SpaceTree,
  from: Vec3,
  to: Vec3,
  stopsAt: (cell: number, share: number) => boolean,
): number {
  const pending = [tree.root, 0, 1];
  while (pending.length > 0) {
    let end = pending.pop() as number;
    const begin = pending.pop() as number;
    let node = pending.pop() as number;
    while (node >= 0) {
      const start = heightOver(tree.planes[node], from);
      const slope = heightOver(tree.planes[node], to) - start;
      const near = start + slope * begin >= 0 ? 0 : 1;
      const far = start + slope * end >= 0 ? 0 : 1;
      if (near !== far) {
        pending.push(tree.children[2 * node + far], -start / slope, end);
        end = -start / slope;
      }
      node = tree.children[2 * node + near];
    }
    if (stopsAt(cellChild(node), begin)) return begin;
  }
  return 1;
}

export const isOpenBetween = (tree: SpaceTree, from: Vec3, to: Vec3): boolean =>
  followLine(tree, from, to, (cell) => cell === FILLED) === 1;
