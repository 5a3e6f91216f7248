/** Boxes, prisms, cones and hulls as the models that others collide with. Each is one leaf, with no internal edge. */

import { boundsAt, boundsOf, isEmpty } from '../../model/bounds.ts';
import { buildModel, withRoots } from '../../model/build-model.ts';
import {
  type CollisionFile,
  type CollisionModel,
  edgesOf,
  edgeTail,
  LEAF,
  normalOf,
  polygonCount,
  vec3At,
} from '../../model/collision-model.ts';
import { sub } from '../../model/float32.ts';
import { polygonsInTour } from '../../model/tree.ts';
import { clamp } from '../../model/vector.ts';
import type { Roots } from '../../model/vector32.ts';
import { cross32, dot32, minus32, unit32 } from '../../model/vector32.ts';
import { hullShape } from '../../trace/hull.ts';
import { CLIP_GAP } from '../../trace/query.ts';
import type { Prism } from '../../trace/shape.ts';
import { createShape, prismRing, type Shape } from '../../trace/shape.ts';
import { SHAPE_MATERIAL } from '../material-contents.ts';

interface Solid {
  name: string;
  bounds: ArrayLike<number>;
  vertices: Float32Array;
  edgeVertices: Int32Array;
  polygons: { edges: ArrayLike<number>; plane: number[]; bounds: number[] }[];
  /** The order in which the engine takes the polygons. Default: as numbered. */
  order?: number[];
  isConvex: boolean;
}

const MOST_CONE_SIDES = 15;

function toFile({
  name,
  bounds,
  vertices,
  edgeVertices,
  polygons,
  isConvex,
  order = [...polygons.keys()],
}: Solid): CollisionFile {
  const ints = (count: number, value = 0) => new Int32Array(count).fill(value);
  const [edges, brushes] = [edgeVertices.length / 2, Number(isConvex && polygons.length > 0)];
  const starts = [0];
  for (const polygon of polygons) starts.push(starts[starts.length - 1] + polygon.edges.length);
  const rows = {
    vertices,
    vertexLine: ints(vertices.length / 3),
    edgeVertices,
    edgeInternal: ints(edges),
    edgeUsers: ints(edges, 2),
    edgeLine: ints(edges),
    nodeAxis: ints(1, LEAF),
    nodePosition: new Float32Array(1),
    nodeLow: ints(1),
    nodeLine: ints(1),
    polygonEdgeStart: Int32Array.from(starts),
    polygonEdges: Int32Array.from(polygons.flatMap((polygon) => Array.from(polygon.edges))),
    polygonPlanes: Float32Array.from(polygons.flatMap(({ plane }) => plane)),
    polygonBounds: Float32Array.from(polygons.flatMap((polygon) => polygon.bounds)),
    polygonMaterial: ints(polygons.length),
    polygonPrimitive: ints(polygons.length, -1),
    polygonLine: ints(polygons.length),
    brushPlaneStart: Int32Array.from(brushes ? [0, polygons.length] : [0]),
    brushPlanes: Float32Array.from(brushes ? order.flatMap((i) => polygons[i].plane) : []),
    brushBounds: Float32Array.from(brushes ? bounds : []),
    brushText: ints(brushes),
    brushPrimitive: ints(brushes, -1),
    brushLine: ints(brushes),
  };
  const leaf = (items: Int32Array) => ({ start: Int32Array.of(0, items.length), items });
  // As when a file is loaded, each goes to the front of the list.
  const model = buildModel(name, 0, rows, leaf(Int32Array.from(order).reverse()), leaf(ints(brushes)));
  model.bounds.set(bounds);
  return {
    version: '1.00',
    crc: 0,
    grammar: 'doom3',
    models: [model],
    materials: [SHAPE_MATERIAL],
    contentsTexts: ['-1'],
    spellings: new Map(),
    remarks: [],
  };
}

const emptySolid = (name: string, bounds: ArrayLike<number>): Solid => ({
  name,
  bounds,
  vertices: new Float32Array(),
  edgeVertices: new Int32Array(2),
  polygons: [],
  isConvex: false,
});

export const emptyModel = (name: string): CollisionFile => ({
  ...toFile(emptySolid(name, Array(6).fill(0))),
  materials: [],
  contentsTexts: [],
});

function solidOf(
  name: string,
  shape: Pick<Shape, 'bounds' | 'vertices' | 'edgeVertices' | 'normals'> & { faces: ArrayLike<number>[] },
): Solid {
  const polygons = shape.faces.map((edges, face) => {
    const normal = vec3At(shape.normals, 3 * face);
    const dist = dot32(normal, vec3At(shape.vertices, 3 * edgeTail(shape, Math.abs(edges[0]))));
    return {
      edges,
      plane: [...normal, dist],
      bounds: boundsOf(Array.from(edges, (edge) => vec3At(shape.vertices, 3 * edgeTail(shape, edge)))),
    };
  });
  return { ...shape, name, polygons, isConvex: true };
}

/** With `prism`, the prism in the box. */
export function boxModel(name: string, box: number[], prism?: Prism): CollisionFile {
  const shape = isEmpty(box) ? null : createShape(box, prism);
  return toFile(shape ? solidOf(name, shape) : emptySolid(name, box));
}

/** The prism's lower ring, joined to an apex at the top. */
export function coneModel(name: string, box: number[], { sides, rules }: Prism): CollisionFile {
  const centre = isEmpty(box) ? null : createShape(box)?.centre;
  if (!centre) return boxModel(name, box);
  const n = clamp(sides, 3, MOST_CONE_SIDES);
  const ring = [...Array(n).keys()];
  const vertices = Float32Array.from([...prismRing(box, centre, n, box[2]), centre[0], centre[1], box[5]]);
  const edgeVertices = Int32Array.from([
    0,
    0,
    ...ring.flatMap((i) => [i, (i + 1) % n]),
    ...ring.flatMap((i) => [i, n]),
  ]);
  const faces = [...ring.map((i) => [i + 1, n + ((i + 1) % n) + 1, -(n + i + 1)]), ring.map((i) => i - n)];
  const from = (i: number, to: number) => minus32(vec3At(vertices, 3 * to), vec3At(vertices, 3 * i));
  const normals = Float32Array.from([
    ...ring.flatMap((i) => unit32(cross32(from(i, (i + 1) % n), from(i, n)), rules.roots)),
    0,
    0,
    -1,
  ]);
  return toFile(solidOf(name, { bounds: Float32Array.from(box), vertices, edgeVertices, faces, normals }));
}

/** Polygons keep their numbers, planes and bounds. With `shrink`, so do the edge normals and all bounds. */
export function hullModel(model: CollisionModel, shrink: number, roots: Roots): CollisionFile {
  const shape = hullShape(model, shrink);
  if (!shape) return toFile(emptySolid(model.name, model.bounds));
  const polygons = Array.from({ length: polygonCount(model) }, (_, i) => ({
    edges: edgesOf(model, i),
    plane: [...normalOf(model, i), sub(model.polygonPlanes[4 * i + 3], shrink * CLIP_GAP)],
    bounds: boundsAt(model.polygonBounds, i),
  }));
  const file = toFile({ ...shape, name: model.name, polygons, order: polygonsInTour(model) });
  const hull = withRoots(file.models[0], roots);
  if (shrink !== 0) hull.edgeNormals.set(hullModel(model, 0, roots).models[0].edgeNormals);
  for (const lines of ['vertexLine', 'edgeLine', 'polygonLine'] as const) hull[lines].set(model[lines]);
  hull.line = model.line;
  return { ...file, models: [hull] };
}
