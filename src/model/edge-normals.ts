import { type CollisionModel, edgeHead, edgeTail, LEAF, polygonCount } from './collision-model.ts';
import { add, div, f32, mul, Scalar, Vec } from './float32.ts';
import type { Roots } from './vector32.ts';

const SHARP_DOT = f32(-0.7);
const mitreScale = (cosine: number): number => div(0.5, add(0.5, mul(0.5, cosine)));

const [normal, face, tail, head, outward] = Array.from({ length: 5 }, () => new Vec());
const scalar = new Scalar();

/** Fills `edgeNormals` and returns the number of sharp edges. The order of the visit decides the rounding. */
export function computeEdgeNormals(model: CollisionModel, roots: Roots): number {
  model.edgeNormals.fill(0);
  const visited = new Uint8Array(polygonCount(model));
  const pending = [0];
  let sharp = 0;
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    for (let i = model.nodePolygonStart[node]; i < model.nodePolygonStart[node + 1]; i++) {
      const polygon = model.nodePolygons[i];
      if (visited[polygon]) continue;
      visited[polygon] = 1;
      for (let e = model.polygonEdgeStart[polygon]; e < model.polygonEdgeStart[polygon + 1]; e++) {
        if (blendFaceIntoEdge(model, polygon, model.polygonEdges[e], roots)) sharp++;
      }
    }
    // The low subtree comes first, unlike in the file.
    if (model.nodeAxis[node] !== LEAF) pending.push(node + 1, model.nodeLow[node]);
  }
  return sharp;
}

/** Returns whether the edge turned out sharp. */
function blendFaceIntoEdge(model: CollisionModel, polygon: number, edge: number, roots: Roots): boolean {
  normal.load(model.edgeNormals, 3 * Math.abs(edge));
  face.load(model.polygonPlanes, 4 * polygon);
  tail.load(model.vertices, 3 * edgeTail(model, edge));
  head.load(model.vertices, 3 * edgeHead(model, edge));
  const isFirstFace = normal.isZero();
  const cosine = scalar.dot(normal, face).value;
  const isSharp = !isFirstFace && !(cosine >= SHARP_DOT);
  if (isSharp) {
    // The mitre of a knife edge would be endless, so it is capped.
    const direction = head.sub(head, tail);
    normal.add(normal.cross(normal, direction), outward.cross(face, tail.negate(direction)));
    scalar.value = div(mitreScale(SHARP_DOT), roots.root(scalar.dot(normal, normal).value));
    normal.scale(normal, scalar);
  } else if (!isFirstFace) {
    // A mitre: not of unit length, but one unit clear of both faces.
    scalar.value = mitreScale(cosine);
    normal.scale(normal.add(normal, face), scalar);
  } else if (model.edgeUsers[Math.abs(edge)] === 1) {
    normal.cross(face, tail.sub(tail, head)).normalise(roots);
  } else {
    normal.copy(face);
  }
  normal.store(model.edgeNormals, 3 * Math.abs(edge));
  return isSharp;
}
