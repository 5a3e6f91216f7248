/** Whether the map compiler found a face to lie wholly in solid, or outside the level. */

import { type ProcTree, SOLID_CHILD } from '../formats/proc.ts';
import type { BuildRules } from '../games/game.ts';
import { dot32, type PlaneEquation } from '../model/vector32.ts';
import { boundsOfWinding, CROSS, FRONT, measureBall, ON, sideOfBall, split, type Winding } from './winding.ts';

export function isBuried(
  { planes, children }: ProcTree,
  whole: Winding,
  facing: PlaneEquation,
  rules: BuildRules,
): boolean {
  measureBall(boundsOfWinding(whole), rules.roots);
  const pending = [{ node: 0, winding: whole }];
  /** Returns whether the piece may yet end in solid. */
  const descend = (child: number, winding: Winding) => {
    if (child > SOLID_CHILD) pending.push({ node: child, winding });
    return child >= SOLID_CHILD;
  };
  for (let piece = pending.pop(); piece; piece = pending.pop()) {
    const { node, winding } = piece;
    const plane: PlaneEquation = [planes[4 * node], planes[4 * node + 1], planes[4 * node + 2], planes[4 * node + 3]];
    const byBall = sideOfBall(plane);
    const cut = byBall === CROSS ? split(winding, plane, rules.hasAccurateFaces) : byBall;
    const [front, back] = [children[2 * node], children[2 * node + 1]];
    if (typeof cut === 'number') {
      const isInFront = cut === ON ? dot32(plane, facing) > 0 : cut === FRONT;
      if (!descend(isInFront ? front : back, winding)) return false;
    } else if (!descend(back, cut.back) || !descend(front, cut.front)) {
      return false;
    }
  }
  return true;
}
