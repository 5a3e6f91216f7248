/** What a point or a shape at rest is inside of. */

import { type CollisionModel, LEAF } from '../model/collision-model.ts';
import { Vec } from '../model/float32.ts';
import { childToward, pathToPoint } from '../model/tree.ts';
import { Box } from './box.ts';
import { enterModelSpace, placeFeatures } from './model-space.ts';
import type { Body, Contact, Move } from './query.ts';
import { isInsideBrush } from './shape-overlap.ts';
import { HIT, NOT_TOUCHING, type TraceLog } from './trace-log.ts';
import { walkTree } from './tree-walk.ts';
import { beginQuery } from './work.ts';

/** The point in model space, in both forms. */
const local = new Vec();
const coordinates = new Float32Array(3);
const offset = new Vec();
const bounds = new Box();

/** The contents at `move.start`. What was found goes to `contact`, and stays in model space, as in the engine. */
export function contentsAt(body: Body, move: Move, contact: Contact, log: TraceLog | null = null): number {
  beginQuery(body.model, move, contact, log);
  if (move.shape) {
    enterModelSpace(body, move, true);
    placeFeatures(move.shape);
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
  local.sub(local.load(move.start, 0), offset.load(origin, 0));
  if (axis) local.orient(axis);
  local.store(coordinates, 0);
  for (let node = 0; ; node = childToward(model, node, coordinates)) {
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

function brushHolds(model: CollisionModel, brush: number, point: Vec): boolean {
  return bounds.load(model.brushBounds, brush).holds(point) && isInsideBrush(model, brush, point);
}

/** The brushes that a point truly lies in, with the node that holds each: the answer without the quirks. */
export function brushesAround({ model, origin, axis }: Body, point: Float32Array): { brush: number; node: number }[] {
  local.sub(local.load(point, 0), offset.load(origin, 0));
  if (axis) local.unorient(axis);
  local.store(coordinates, 0);
  const found = [];
  for (const node of pathToPoint(model, coordinates)) {
    for (let i = model.nodeBrushStart[node]; i < model.nodeBrushStart[node + 1]; i++) {
      if (brushHolds(model, model.nodeBrushes[i], local)) found.push({ brush: model.nodeBrushes[i], node });
    }
  }
  return found;
}
