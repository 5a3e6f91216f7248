/** Lights up any one thing of a level, whether its own layer is shown or not. */
import type { Element, Level, Placement } from '../level/level.ts';
import { boundsAt, boxCorners, isEmpty } from '../model/bounds.ts';
import { brushFaces, isUnbounded } from '../model/brush-faces.ts';
import {
  brushesAt,
  cornersOf,
  edgeHead,
  edgeTail,
  LEAF,
  polygonCount,
  polygonsAt,
  type Vec3,
  vertexAt,
} from '../model/collision-model.ts';
import { cellOf, rootCell, splitCell } from '../model/tree.ts';
import { toWorld } from '../model/vector.ts';
import { COLOURS, type Rgb } from './palette.ts';
import type { Pen } from './sketch.ts';
import { drawSplitPlane } from './split-plane-layer.ts';

/** A model with more polygons is shown by its bounds. */
const MOST_OUTLINED = 400;

/** The faces, lines or points that make up an element, in the world. */
export function outlinesOf(placement: Placement, { kind, index }: Omit<Element, 'model'>): Vec3[][] {
  const { model } = placement;
  const local = (): Vec3[][] => {
    switch (kind) {
      case 'vertex':
        return [[vertexAt(model, index)]];
      case 'edge':
        return model.vertices.length > 0
          ? [[edgeTail(model, index), edgeHead(model, index)].map((vertex) => vertexAt(model, vertex))]
          : [];
      case 'polygon':
        return [cornersOf(model, index)];
      case 'brush': {
        const faces = brushFaces(model, index);
        if (faces.length > 0 && !isUnbounded(faces)) return faces.map(({ corners }) => corners);
        const bounds = boundsAt(model.brushBounds, index);
        return isEmpty(bounds) ? [] : boxCorners(bounds).map((corner) => [corner]);
      }
      case 'node':
        return [boxCorners(cellOf(model, index))];
      case 'model':
        return [boxCorners(rootCell(model))];
    }
  };
  return local().map((outline) => outline.map((point) => toWorld(placement, point)));
}

export function drawElement(pen: Pen, level: Level, element: Element, colour: Rgb, alpha = 0.3): void {
  const placement = level.placements[element.model];
  const { model } = placement;
  const draw = (kind: Element['kind'], index: number, fill: number) =>
    drawElement(pen, level, { ...element, kind, index }, colour, fill);
  if (element.kind === 'node') {
    drawCell(pen, placement, element.index, colour);
    for (const polygon of polygonsAt(model, element.index).subarray(0, MOST_OUTLINED))
      draw('polygon', polygon, alpha / 2);
    for (const brush of brushesAt(model, element.index).subarray(0, MOST_OUTLINED)) draw('brush', brush, 0);
  } else if (element.kind === 'model') {
    if (polygonCount(model) > MOST_OUTLINED) pen.box(placement, rootCell(model), colour, 0);
    else for (let polygon = 0; polygon < polygonCount(model); polygon++) draw('polygon', polygon, alpha / 3);
  } else {
    for (const outline of outlinesOf(placement, element)) {
      if (outline.length === 1) pen.dot(outline[0], colour);
      else pen.face(outline, colour, element.kind === 'brush' ? alpha / 2 : alpha);
    }
  }
}

/** A leaf's cell, or an inner node's two cells with the plane between them. */
export function drawCell(pen: Pen, placement: Placement, node: number, leafColour: Rgb): void {
  const cell = cellOf(placement.model, node);
  if (placement.model.nodeAxis[node] === LEAF) {
    pen.box(placement, cell, leafColour, 0.04);
    return;
  }
  for (const half of splitCell(placement.model, node, cell)) pen.box(placement, half, COLOURS.beyond, 0);
  drawSplitPlane(pen, placement, node, 0.2, cell);
}
