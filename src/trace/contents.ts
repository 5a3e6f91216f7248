/** What a point or a shape at rest is inside of. */
import { type CollisionModel, LEAF } from '../model/collision-model.ts';
import { orient, sub3, unorient } from '../model/float32.ts';
import { childToward, pathToPoint } from '../model/tree.ts';
import { enterModelSpace } from './model-space.ts';
import type { Body, Contact, Move } from './query.ts';
import { nearestEnclosingPlane } from './shape-overlap.ts';
import { HIT, NOT_TOUCHING, type TraceLog } from './trace-log.ts';
import { walkTree } from './tree-walk.ts';
import { beginQuery } from './work.ts';

const local = new Float32Array(3);

/** The contents at `move.start`. What was found goes to `contact`, and stays in model space, as in the engine. */
export function contentsAt(body: Body, move: Move, contact: Contact, log: TraceLog | null = null): number {
  beginQuery(body.model, move, contact, log);
  if (move.shape) {
    enterModelSpace(body, move, true);
    walkTree(body.model, move, move.shape);
  } else {
    contact.brush = findBrushAsEngine(body, move, log);
    if (contact.brush >= 0) contact.contents = body.model.brushContents[contact.brush];
  }
  return contact.contents;
}

/**
 * Three quirks are kept: the mask is ignored; a rotated model is turned the wrong way; and, outside The Dark Mod,
 * brushes that an inner node holds are never seen.
 */
function findBrushAsEngine({ model, origin, axis }: Body, move: Move, log: TraceLog | null): number {
  sub3(local, 0, move.start, 0, origin, 0);
  if (axis) orient(local, 0, axis);
  for (let node = 0; ; node = childToward(model, node, local)) {
    log?.enter(node);
    const isLeaf = model.nodeAxis[node] === LEAF;
    if (isLeaf || move.rules.pointContentsSearchInnerNodes) {
      for (let i = model.nodeBrushStart[node]; i < model.nodeBrushStart[node + 1]; i++) {
        const brush = model.nodeBrushes[i];
        const inside = brushHolds(model, brush, local);
        log?.meet('brush', brush, inside ? HIT : NOT_TOUCHING, inside ? 0 : 1);
        if (inside) return brush;
      }
    }
    if (isLeaf) return -1;
  }
}

/** The surface counts as outside. */
function brushHolds(model: CollisionModel, brush: number, point: Float32Array): boolean {
  const { brushBounds, brushPlanes, brushPlaneStart } = model;
  for (let k = 0; k < 3; k++) {
    if (point[k] < brushBounds[6 * brush + k] || point[k] > brushBounds[6 * brush + 3 + k]) return false;
  }
  return nearestEnclosingPlane(brushPlanes, brushPlaneStart[brush], brushPlaneStart[brush + 1], point, 0) >= 0;
}

/** The brushes that a point truly lies in, with the node that holds each: the answer without the quirks. */
export function brushesAround({ model, origin, axis }: Body, point: Float32Array): { brush: number; node: number }[] {
  sub3(local, 0, point, 0, origin, 0);
  if (axis) unorient(local, 0, axis);
  const found = [];
  for (const node of pathToPoint(model, local)) {
    for (let i = model.nodeBrushStart[node]; i < model.nodeBrushStart[node + 1]; i++) {
      if (brushHolds(model, model.nodeBrushes[i], local)) found.push({ brush: model.nodeBrushes[i], node });
    }
  }
  return found;
}
