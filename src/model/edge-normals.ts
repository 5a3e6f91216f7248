import { type CollisionModel, edgeHead, edgeTail, LEAF, polygonCount } from './collision-model.ts';
import { add, add3, copy3, cross, div, dot, f32, length, mul, normalise, scale3, sub3 } from './float32.ts';

const SHARP_DOT = f32(-0.7);
const mitreScale = (cosine: number): number => div(0.5, add(0.5, mul(0.5, cosine)));

const direction = new Float32Array(3);
const outward = new Float32Array(6);

/** Fills `edgeNormals` and returns the number of sharp edges. The order of the visit decides the rounding. */
export function computeEdgeNormals(model: CollisionModel): number {
  const visited = new Uint8Array(polygonCount(model));
  const pending = [0];
  let sharp = 0;
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    for (let i = model.nodePolygonStart[node]; i < model.nodePolygonStart[node + 1]; i++) {
      const polygon = model.nodePolygons[i];
      if (visited[polygon]) continue;
      visited[polygon] = 1;
      for (let e = model.polygonEdgeStart[polygon]; e < model.polygonEdgeStart[polygon + 1]; e++) {
        if (blendFaceIntoEdge(model, 4 * polygon, model.polygonEdges[e])) sharp++;
      }
    }
    // The low subtree comes first, unlike in the file.
    if (model.nodeAxis[node] !== LEAF) pending.push(node + 1, model.nodeLow[node]);
  }
  return sharp;
}

/** Returns whether the edge turned out sharp. */
function blendFaceIntoEdge(model: CollisionModel, plane: number, edge: number): boolean {
  const { edgeNormals: normals, polygonPlanes: planes, vertices } = model;
  const at = 3 * Math.abs(edge);
  if (normals[at] === 0 && normals[at + 1] === 0 && normals[at + 2] === 0) {
    if (model.edgeUsers[Math.abs(edge)] === 1) {
      sub3(direction, 0, vertices, 3 * edgeTail(model, edge), vertices, 3 * edgeHead(model, edge));
      cross(normals, at, planes, plane, direction, 0);
      normalise(normals, at);
    } else {
      copy3(normals, at, planes, plane);
    }
    return false;
  }
  const cosine = dot(normals, at, planes, plane);
  if (cosine >= SHARP_DOT) {
    // A mitre: not of unit length, but one unit clear of both faces.
    add3(normals, at, normals, at, planes, plane);
    scale3(normals, at, mitreScale(cosine));
    return false;
  }
  // The mitre of a knife edge would be endless, so it is capped.
  sub3(direction, 0, vertices, 3 * edgeHead(model, edge), vertices, 3 * edgeTail(model, edge));
  cross(outward, 0, normals, at, direction, 0);
  scale3(direction, 0, -1);
  cross(outward, 3, planes, plane, direction, 0);
  add3(normals, at, outward, 0, outward, 3);
  scale3(normals, at, div(mitreScale(SHARP_DOT), length(normals, at)));
  return true;
}
