/** Flags the edges that nothing can touch first: seams that are flat, concave, or lie on another face. */
import type { Bounds } from '../model/bounds.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { f32 } from '../model/float32.ts';
import { cross32, dot32, height32, minus32 } from '../model/vector32.ts';
import { nodesOf, search, type TreeNode } from './tree.ts';
import type { Welder } from './weld.ts';
import { type Polygon, touch } from './workpiece.ts';

const NEAR = f32(0.1);
const HAD_TURN = 2;

function isNear(point: Vec3, bounds: Bounds): boolean {
  for (let k = 0; k < 3; k++)
    if (point[k] > f32(bounds[k + 3] + NEAR) || point[k] < f32(bounds[k] - NEAR)) return false;
  return true;
}

/** The measure is no distance: it scales with the length of each edge. */
const isWithinOutline = (point: Vec3, { edges, plane }: Polygon, welder: Welder): boolean =>
  !edges.some((edge) => dot32(minus32(point, welder.tail(edge)), cross32(welder.vector(edge), plane)) > NEAR);

function flagAgainst(a: Polygon, b: Polygon, welder: Welder): void {
  for (const signed of a.edges) {
    const edge = welder.edges[Math.abs(signed)];
    if (edge.isInternal) continue;
    const [tail, head] = [welder.tail(signed), welder.head(signed)];
    if (!isNear(tail, b.bounds) || !isNear(head, b.bounds)) continue;
    const shared = b.edges.find((other) => other === signed || other === -signed);
    if (
      shared
        ? edge.users > 2 || shared === signed
        : Math.max(Math.abs(height32(b.plane, tail)), Math.abs(height32(b.plane, head))) > NEAR
    )
      continue;
    // At a convex corner the engine leaves the other polygon altogether, with the remaining edges untested.
    if (dot32(b.plane, cross32(a.plane, minus32(head, tail))) < 0) return;
    if (shared || (isWithinOutline(tail, b, welder) && isWithinOutline(head, b, welder))) edge.isInternal = true;
  }
}

export function flagInternalEdges(root: TreeNode, welder: Welder): void {
  for (const node of nodesOf(root, 'low')) {
    for (const a of node.polygons.toReversed()) {
      if (a.stamp === HAD_TURN || a.material.isTwoSided) continue;
      a.stamp = HAD_TURN;
      search(root, a.bounds, ({ polygons }) => {
        for (let i = polygons.length - 1; i >= 0; i--) {
          const b = polygons[i];
          if (b !== a && touch(a.bounds, b.bounds) && b.material.contents === a.material.contents)
            flagAgainst(a, b, welder);
        }
        return false;
      });
    }
  }
}
