export type Vec3 = [number, number, number];

import type { Remark } from './remark.ts';
/** The axis of a node that does not split. */
export const LEAF = -1;

/**
 * What a file says about one model. A `…Start` array has one entry more than it has elements: element i owns the
 * range from start[i] up to start[i + 1]. Planes are (nx, ny, nz, dist), bounds (min xyz, max xyz). A `…Line` array
 * holds each element's line in its file, or 0 in a binary file.
 */
export interface ModelRows {
  vertices: Float32Array;
  vertexLine: Int32Array;
  /** Two vertex numbers an edge. Edge 0 is a dummy, so that every real edge number can carry a sign. */
  edgeVertices: Int32Array;
  edgeInternal: Int32Array;
  edgeUsers: Int32Array;
  edgeLine: Int32Array;
  /** Nodes are in preorder, so the high child of node n is n + 1. */
  nodeAxis: Int32Array;
  nodePosition: Float32Array;
  nodeLow: Int32Array;
  nodeLine: Int32Array;
  polygonEdgeStart: Int32Array;
  /** Signed edge numbers; a negative one runs its edge backwards. */
  polygonEdges: Int32Array;
  polygonPlanes: Float32Array;
  polygonBounds: Float32Array;
  /** Index into the file's `materials`. */
  polygonMaterial: Int32Array;
  /** The brush or patch of the .map that it came from, or -1 where the file does not say. */
  polygonPrimitive: Int32Array;
  polygonLine: Int32Array;
  brushPlaneStart: Int32Array;
  brushPlanes: Float32Array;
  brushBounds: Float32Array;
  /** Index into the file's `contentsTexts`. */
  brushText: Int32Array;
  brushPrimitive: Int32Array;
  brushLine: Int32Array;
}

/** The items that each node holds, in the order the engine visits them. */
export interface NodeItems {
  start: Int32Array;
  items: Int32Array;
}

/** A model ready for queries. All of its arrays share one buffer. */
export interface CollisionModel extends ModelRows {
  name: string;
  line: number;
  bounds: Float32Array;
  /** The bounds of the polygons alone; inverted if there are none. */
  surfaceBounds: Float32Array;
  sharpEdges: number;
  nodePolygonStart: Int32Array;
  nodePolygons: Int32Array;
  nodeBrushStart: Int32Array;
  nodeBrushes: Int32Array;
  /** The bounds of each entry of `nodePolygons` again, side by side, since most are read only to be rejected. */
  nodePolygonBounds: Float32Array;
  edgeNormals: Float32Array;
  edgePluecker: Float32Array;
  /** Quake Wars' polygons may add contents to their material's, and remove some: the polygon, and those two. */
  contentsEdits: number[][];
  /** Zero until `applyContents` fills them: they depend on the game and its materials. */
  polygonContents: Int32Array;
  brushContents: Int32Array;
}

export interface CollisionFile {
  version: string;
  crc: number;
  grammar: 'doom3' | 'quake4' | 'quakewars' | 'bfg';
  models: CollisionModel[];
  materials: string[];
  /** Brush contents as written: a comma list of words, or a decimal number. */
  contentsTexts: string[];
  spellings: Spellings;
  /** Oddities that the engine lets pass, each as `FILE:LINE: what`. */
  remarks: Remark[];
}

/** For each name that is not ASCII, the bytes that its file has, one character a byte. */
export type Spellings = Map<string, string>;

export const vertexCount = (model: ModelRows): number => model.vertexLine.length;
export const edgeCount = (model: ModelRows): number => model.edgeLine.length;
export const nodeCount = (model: ModelRows): number => model.nodeAxis.length;
export const polygonCount = (model: ModelRows): number => model.polygonLine.length;
export const brushCount = (model: ModelRows): number => model.brushLine.length;

/** The vertex at which a signed edge starts. */
export const edgeTail = (model: Pick<ModelRows, 'edgeVertices'>, edge: number): number =>
  model.edgeVertices[edge < 0 ? 1 - 2 * edge : 2 * edge];

/** The vertex at which a signed edge ends. */
export const edgeHead = (model: Pick<ModelRows, 'edgeVertices'>, edge: number): number =>
  model.edgeVertices[edge < 0 ? -2 * edge : 2 * edge + 1];

export const edgesOf = (model: ModelRows, polygon: number): Int32Array =>
  model.polygonEdges.subarray(model.polygonEdgeStart[polygon], model.polygonEdgeStart[polygon + 1]);

export const vec3At = (array: ArrayLike<number>, at: number): Vec3 => [array[at], array[at + 1], array[at + 2]];

export const vertexAt = (model: ModelRows, vertex: number): Vec3 => vec3At(model.vertices, 3 * vertex);

export const normalOf = (model: ModelRows, polygon: number): Vec3 => vec3At(model.polygonPlanes, 4 * polygon);

export function cornersOf(model: ModelRows, polygon: number): Vec3[] {
  const corners: Vec3[] = [];
  for (let i = model.polygonEdgeStart[polygon]; i < model.polygonEdgeStart[polygon + 1]; i++) {
    corners.push(vertexAt(model, edgeTail(model, model.polygonEdges[i])));
  }
  return corners;
}

export const polygonsAt = (model: CollisionModel, node: number): Int32Array =>
  model.nodePolygons.subarray(model.nodePolygonStart[node], model.nodePolygonStart[node + 1]);

export const brushesAt = (model: CollisionModel, node: number): Int32Array =>
  model.nodeBrushes.subarray(model.nodeBrushStart[node], model.nodeBrushStart[node + 1]);

/** Gives every polygon the contents of its material, and every brush those of its text. */
export function applyContents(model: CollisionModel, byMaterial: ArrayLike<number>, byText: ArrayLike<number>): void {
  for (let p = 0; p < polygonCount(model); p++) model.polygonContents[p] = byMaterial[model.polygonMaterial[p]];
  for (const [p, added, removed] of model.contentsEdits)
    model.polygonContents[p] = (model.polygonContents[p] | added) & ~removed;
  for (let b = 0; b < brushCount(model); b++) model.brushContents[b] = byText[model.brushText[b]];
}
