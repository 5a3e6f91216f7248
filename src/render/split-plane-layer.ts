/** The tree: each split plane is the rectangle that cuts its node's cell, coloured by axis. */
import type { Placement } from '../level/level.ts';
import type { Bounds } from '../model/bounds.ts';
import { LEAF, type Vec3 } from '../model/collision-model.ts';
import { cellOf, rootCell, splitCell } from '../model/tree.ts';
import { toWorld } from '../model/vector.ts';
import { AXIS_COLOURS } from './palette.ts';
import type { Pen } from './sketch.ts';

/** More say nothing, and would only stall the page. */
export const MOST_PLANES = 4096;

function planeCorners(placement: Placement, node: number, cell: Bounds): Vec3[] {
  const axis = placement.model.nodeAxis[node];
  const [high] = splitCell(placement.model, node, cell);
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
  return [0, 1, 3, 2].map((corner) => {
    const point = high.slice(0, 3);
    if (corner & 1) point[u] = high[u + 3];
    if (corner & 2) point[v] = high[v + 3];
    return toWorld(placement, point);
  });
}

export function drawSplitPlane(
  pen: Pen,
  placement: Placement,
  node: number,
  alpha: number,
  cell = cellOf(placement.model, node),
) {
  const axis = placement.model.nodeAxis[node];
  if (axis !== LEAF) pen.face(planeCorners(placement, node, cell), AXIS_COLOURS[axis], alpha);
}

/** The planes from one depth to another, the shallow ones first. Nothing is drawn above `cut`. */
export function drawDepthRange(pen: Pen, placement: Placement, [from, to]: number[], cut: number): void {
  const { model } = placement;
  const root = rootCell(model);
  if (!placement.axis) root[5] = Math.max(root[2], Math.min(root[5], cut - placement.origin[2]));
  let nodes = [{ node: 0, cell: root }];
  let drawn = 0;
  for (let depth = 0; depth <= to && nodes.length > 0; depth++) {
    nodes = nodes.flatMap(({ node, cell }) => {
      if (model.nodeAxis[node] === LEAF) return [];
      const [high, low] = splitCell(model, node, cell);
      if (depth >= from && high[5] > high[2] && drawn++ < MOST_PLANES) {
        drawSplitPlane(pen, placement, node, 0.07 + 0.15 / (1 + depth - from), cell);
      }
      return [
        { node: node + 1, cell: high },
        { node: model.nodeLow[node], cell: low },
      ];
    });
  }
}
