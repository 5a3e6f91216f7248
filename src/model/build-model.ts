import { clearBoxes, unite } from './bounds.ts';
import {
  brushCount,
  type CollisionModel,
  edgeCount,
  type ModelRows,
  type NodeItems,
  polygonCount,
} from './collision-model.ts';
import { computeEdgeNormals } from './edge-normals.ts';
import { Vec } from './float32.ts';
import { Line } from './pluecker.ts';

/** Copies a model's rows into one buffer, which a worker can transfer, and derives all that queries need. */
export function buildModel(
  name: string,
  line: number,
  rows: ModelRows,
  polygons: NodeItems,
  brushes: NodeItems,
): CollisionModel {
  const [edges, references] = [edgeCount(rows), polygons.items.length];
  const copied = [...Object.values(rows), polygons.start, polygons.items, brushes.start, brushes.items];
  const derived = 12 + 6 * references + 9 * edges + polygonCount(rows) + brushCount(rows);
  const space = new Space(copied.reduce((sum, array) => sum + array.length, derived));
  const model: CollisionModel = {
    name,
    line,
    sharpEdges: 0,
    bounds: space.floats(6),
    surfaceBounds: space.floats(6),
    vertices: space.copyFloats(rows.vertices),
    vertexLine: space.copyInts(rows.vertexLine),
    edgeVertices: space.copyInts(rows.edgeVertices),
    edgeInternal: space.copyInts(rows.edgeInternal),
    edgeUsers: space.copyInts(rows.edgeUsers),
    edgeLine: space.copyInts(rows.edgeLine),
    edgeNormals: space.floats(3 * edges),
    edgePluecker: space.floats(6 * edges),
    nodeAxis: space.copyInts(rows.nodeAxis),
    nodePosition: space.copyFloats(rows.nodePosition),
    nodeLow: space.copyInts(rows.nodeLow),
    nodeLine: space.copyInts(rows.nodeLine),
    nodePolygonStart: space.copyInts(polygons.start),
    nodePolygons: space.copyInts(polygons.items),
    nodeBrushStart: space.copyInts(brushes.start),
    nodeBrushes: space.copyInts(brushes.items),
    nodePolygonBounds: space.floats(6 * references),
    polygonEdgeStart: space.copyInts(rows.polygonEdgeStart),
    polygonEdges: space.copyInts(rows.polygonEdges),
    polygonPlanes: space.copyFloats(rows.polygonPlanes),
    polygonBounds: space.copyFloats(rows.polygonBounds),
    polygonMaterial: space.copyInts(rows.polygonMaterial),
    polygonPrimitive: space.copyInts(rows.polygonPrimitive),
    polygonLine: space.copyInts(rows.polygonLine),
    polygonContents: space.ints(polygonCount(rows)),
    brushPlaneStart: space.copyInts(rows.brushPlaneStart),
    brushPlanes: space.copyFloats(rows.brushPlanes),
    brushBounds: space.copyFloats(rows.brushBounds),
    brushText: space.copyInts(rows.brushText),
    brushPrimitive: space.copyInts(rows.brushPrimitive),
    brushLine: space.copyInts(rows.brushLine),
    brushContents: space.ints(brushCount(rows)),
  };
  gatherPolygonBounds(model);
  computeBounds(model);
  computeEdgeLines(model);
  model.sharpEdges = computeEdgeNormals(model);
  return model;
}

/** Hands out consecutive parts of one buffer. */
class Space {
  private readonly buffer: ArrayBuffer;
  private used = 0;

  constructor(words: number) {
    this.buffer = new ArrayBuffer(4 * words);
  }

  floats(count: number): Float32Array {
    return new Float32Array(this.buffer, this.take(count), count);
  }

  ints(count: number): Int32Array {
    return new Int32Array(this.buffer, this.take(count), count);
  }

  copyFloats(source: Float32Array): Float32Array {
    const part = this.floats(source.length);
    part.set(source);
    return part;
  }

  copyInts(source: Int32Array): Int32Array {
    const part = this.ints(source.length);
    part.set(source);
    return part;
  }

  private take(count: number): number {
    this.used += 4 * count;
    return this.used - 4 * count;
  }
}

function computeBounds({ bounds, polygonBounds, brushBounds }: CollisionModel): void {
  if (polygonBounds.length + brushBounds.length === 0) return;
  clearBoxes(bounds);
  for (const boxes of [polygonBounds, brushBounds]) {
    // Both corners count as points, so inverted bounds widen the model too.
    for (let at = 0; at < boxes.length; at += 3) {
      for (let k = 0; k < 3; k++) {
        if (boxes[at + k] < bounds[k]) bounds[k] = boxes[at + k];
        if (boxes[at + k] > bounds[k + 3]) bounds[k + 3] = boxes[at + k];
      }
    }
  }
}

function gatherPolygonBounds({ surfaceBounds, nodePolygonBounds, nodePolygons, polygonBounds }: CollisionModel): void {
  clearBoxes(surfaceBounds);
  for (let at = 0; at < polygonBounds.length; at += 6) unite(surfaceBounds, 0, polygonBounds, at);
  for (let i = 0; i < nodePolygons.length; i++) {
    for (let k = 0; k < 6; k++) nodePolygonBounds[6 * i + k] = polygonBounds[6 * nodePolygons[i] + k];
  }
}

function computeEdgeLines({ edgePluecker, edgeVertices, vertices }: CollisionModel): void {
  if (vertices.length === 0) return;
  const [a, b, line] = [new Vec(), new Vec(), new Line()];
  for (let edge = 0; 2 * edge < edgeVertices.length; edge++) {
    line.join(a.load(vertices, 3 * edgeVertices[2 * edge]), b.load(vertices, 3 * edgeVertices[2 * edge + 1]));
    line.store(edgePluecker, edge);
  }
}
