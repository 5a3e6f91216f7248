/** How a model lies in its one buffer. A buffer and a few counts pass between threads far sooner than 35 arrays. */
import type { CollisionModel, ModelRows } from './collision-model.ts';

interface Counts {
  vertices: number;
  edges: number;
  nodes: number;
  polygons: number;
  polygonEdges: number;
  nodePolygons: number;
  brushes: number;
  brushPlanes: number;
  nodeBrushes: number;
}

export interface PackedModel extends Pick<CollisionModel, 'name' | 'line' | 'sharpEdges' | 'contentsEdits'> {
  counts: Counts;
  buffer: ArrayBuffer;
}

export const countsOf = (rows: ModelRows, nodePolygons: Int32Array, nodeBrushes: Int32Array): Counts => ({
  vertices: rows.vertexLine.length,
  edges: rows.edgeLine.length,
  nodes: rows.nodeLine.length,
  polygons: rows.polygonLine.length,
  polygonEdges: rows.polygonEdges.length,
  nodePolygons: nodePolygons.length,
  brushes: rows.brushLine.length,
  brushPlanes: rows.brushPlanes.length / 4,
  nodeBrushes: nodeBrushes.length,
});

/** The sum of what `unpackModel` hands out. */
export const bytesFor = (n: Counts): number =>
  4 * (16 + 4 * n.vertices + 14 * n.edges + 6 * n.nodes) +
  4 * (15 * n.polygons + n.polygonEdges + 7 * n.nodePolygons) +
  4 * (11 * n.brushes + 4 * n.brushPlanes + n.nodeBrushes);

/** The model's arrays are views of the buffer. */
export function unpackModel({ name, line, sharpEdges, contentsEdits, counts: n, buffer }: PackedModel): CollisionModel {
  let used = 0;
  const take = (count: number): number => {
    used += 4 * count;
    return used - 4 * count;
  };
  const floats = (count: number) => new Float32Array(buffer, take(count), count);
  const ints = (count: number) => new Int32Array(buffer, take(count), count);
  return {
    name,
    line,
    sharpEdges,
    contentsEdits,
    bounds: floats(6),
    surfaceBounds: floats(6),
    vertices: floats(3 * n.vertices),
    vertexLine: ints(n.vertices),
    edgeVertices: ints(2 * n.edges),
    edgeInternal: ints(n.edges),
    edgeUsers: ints(n.edges),
    edgeLine: ints(n.edges),
    edgeNormals: floats(3 * n.edges),
    edgePluecker: floats(6 * n.edges),
    nodeAxis: ints(n.nodes),
    nodePosition: floats(n.nodes),
    nodeLow: ints(n.nodes),
    nodeLine: ints(n.nodes),
    nodePolygonStart: ints(n.nodes + 1),
    nodePolygons: ints(n.nodePolygons),
    nodeBrushStart: ints(n.nodes + 1),
    nodeBrushes: ints(n.nodeBrushes),
    nodePolygonBounds: floats(6 * n.nodePolygons),
    polygonEdgeStart: ints(n.polygons + 1),
    polygonEdges: ints(n.polygonEdges),
    polygonPlanes: floats(4 * n.polygons),
    polygonBounds: floats(6 * n.polygons),
    polygonMaterial: ints(n.polygons),
    polygonPrimitive: ints(n.polygons),
    polygonLine: ints(n.polygons),
    polygonContents: ints(n.polygons),
    brushPlaneStart: ints(n.brushes + 1),
    brushPlanes: floats(4 * n.brushPlanes),
    brushBounds: floats(6 * n.brushes),
    brushText: ints(n.brushes),
    brushPrimitive: ints(n.brushes),
    brushLine: ints(n.brushes),
    brushContents: ints(n.brushes),
  };
}

export const bufferOf = (model: CollisionModel): ArrayBuffer => model.bounds.buffer as ArrayBuffer;

/** It shares the model's buffer. */
export const packModel = (model: CollisionModel): PackedModel => ({
  name: model.name,
  line: model.line,
  sharpEdges: model.sharpEdges,
  contentsEdits: model.contentsEdits,
  counts: countsOf(model, model.nodePolygons, model.nodeBrushes),
  buffer: bufferOf(model),
});

export const copyOfModel = (model: CollisionModel): CollisionModel =>
  unpackModel({ ...packModel(model), buffer: bufferOf(model).slice(0) });
