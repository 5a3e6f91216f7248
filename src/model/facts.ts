import { brushCount, type CollisionModel, edgeCount, nodeCount, polygonCount, vertexCount } from './collision-model.ts';
import { shortestAll } from './float32.ts';

/** A model's bounds and counts, as the engine has them after loading. */
export interface ModelFacts {
  name: string;
  bounds: number[];
  vertices: number;
  /** With the dummy edge 0. */
  edges: number;
  polygons: number;
  brushes: number;
  nodes: number;
  polygonRefs: number;
  brushRefs: number;
  internalEdges: number;
  sharpEdges: number;
}

export function modelFacts(model: CollisionModel): ModelFacts {
  return {
    name: model.name,
    bounds: shortestAll(model.bounds),
    vertices: vertexCount(model),
    edges: edgeCount(model),
    polygons: polygonCount(model),
    brushes: brushCount(model),
    nodes: nodeCount(model),
    polygonRefs: model.nodePolygons.length,
    brushRefs: model.nodeBrushes.length,
    internalEdges: model.edgeInternal.reduce((sum, flag) => sum + flag, 0),
    sharpEdges: model.sharpEdges,
  };
}
