import type { TraceRules } from '../games/game.ts';
import { add, div, f32, mul, sub, Vec } from '../model/float32.ts';
import { sinCos } from '../model/trigonometry.ts';
import { clamp } from '../model/vector.ts';

/** A box, prism or hull, relative to the query position. Features carry the engine's numbers: edges count from 1. */
export interface Shape {
  centre: Float32Array;
  bounds: Float32Array;
  isConvex: boolean;
  vertices: Float32Array;
  vertexCount: number;
  /** Two vertex numbers an edge, after a dummy edge 0. */
  edgeVertices: Int32Array;
  edgeCount: number;
  /** Each face's signed edges. */
  faces: Int32Array[];
  normals: Float32Array;
  /** For each face, its vertices as a bit set. */
  faceVertexBits: Int32Array;
  /** Sets of edges, EDGE_WORDS words each: those of each face, and those that end at each vertex. */
  faceEdgeBits: Int32Array;
  vertexEdgeBits: Int32Array;
}

/** A shape that is round in a box. */
export interface Prism {
  sides: number;
  rules: TraceRules;
  /** It is turned by half a side, so that its faces and not its corners lie along the axes. */
  isTurned?: boolean;
}

/** In any game. */
export const MAX_SIDES = 16;
/** The Dark Mod's hulls are the largest shapes. Their vertices or faces fill one 32-bit word, and their edges two. */
export const MAX_SHAPE = { vertices: 32, edges: 63, faces: 32 };
export const EDGE_WORDS = 2;

const BOX_FACES = [
  [-4, -3, -2, -1],
  [5, 6, 7, 8],
  [1, 10, -5, -9],
  [2, 11, -6, -10],
  [3, 12, -7, -11],
  [4, 9, -8, -12],
];
const BOX_NORMALS = [0, 0, -1, 0, 0, 1, 0, -1, 0, 1, 0, 0, 0, 1, 0, -1, 0, 0];

const range = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

/**
 * The box with the given min and max corners or, with `prism`, the prism inside it. A box with no size is a point
 * at the query position, whatever its offset, and gives null.
 */
export function createShape(box: ArrayLike<number>, prism?: Prism): Shape | null {
  const b = Float32Array.from(box);
  if (range(3).every((k) => b[k + 3] <= b[k])) return null;
  const centre = Float32Array.from(range(3), (k) => mul(add(b[k], b[k + 3]), 0.5));
  if (prism) return createPrism(b, centre, prism);
  const ring = (z: number) => [b[0], b[1], z, b[3], b[1], z, b[3], b[4], z, b[0], b[4], z];
  return betweenRings(
    b,
    centre,
    Float32Array.from([...ring(b[2]), ...ring(b[5])]),
    BOX_FACES,
    Float32Array.from(BOX_NORMALS),
  );
}

/** The corners of a prism at one height. */
export function prismRing(
  box: ArrayLike<number>,
  centre: Float32Array,
  n: number,
  z: number,
  isTurned = false,
): number[] {
  return range(n).flatMap((i) => {
    const angle = add(div(mul(f32(2 * Math.PI), i), n), isTurned ? div(f32(Math.PI), n) : 0);
    const [x, y] = sinCos(angle)
      .reverse()
      .map((part, k) => add(mul(part, sub(box[k + 3], centre[k])), centre[k]));
    return [x, y, z];
  });
}

function createPrism(box: Float32Array, centre: Float32Array, { sides, rules, isTurned }: Prism): Shape {
  const n = clamp(sides, 3, rules.mostSides);
  const halfHeight = sub(box[5], centre[2]);
  const vertices = Float32Array.from(
    [-1, 1].flatMap((side) => prismRing(box, centre, n, centre[2] + side * halfHeight, isTurned)),
  );
  const faces = range(n).map((i) => [i + 1, 2 * n + ((i + 1) % n) + 1, -(n + i + 1), -(2 * n + i + 1)]);
  faces.push(
    range(n).map((i) => i - n),
    range(n).map((i) => n + i + 1),
  );
  const normals = new Float32Array(3 * (n + 2));
  const vertex = (i: number) => new Vec().load(vertices, 3 * i);
  for (const i of range(n)) {
    const [along, up] = [(i + 1) % n, n + i].map((other) => new Vec().sub(vertex(other), vertex(i)));
    new Vec()
      .cross(along, up)
      .normalise(rules.roots)
      .store(normals, 3 * i);
  }
  normals.set([0, 0, -1, 0, 0, 1], 3 * n);
  return betweenRings(box, centre, vertices, faces, normals);
}

/** Boxes and prisms number their edges alike: the bottom ring, the top ring, then the uprights. */
function betweenRings(
  bounds: Float32Array,
  centre: Float32Array,
  vertices: Float32Array,
  faces: number[][],
  normals: Float32Array,
): Shape {
  const n = vertices.length / 6;
  const edgeVertices = Int32Array.from([
    ...[0, 0],
    ...range(n).flatMap((i) => [i, (i + 1) % n]),
    ...range(n).flatMap((i) => [n + i, n + ((i + 1) % n)]),
    ...range(n).flatMap((i) => [i, n + i]),
  ]);
  return assembleShape({ centre, bounds, isConvex: true, vertices, edgeVertices, normals }, faces);
}

type ShapeParts = Pick<Shape, 'centre' | 'bounds' | 'isConvex' | 'vertices' | 'edgeVertices' | 'normals'>;

export function assembleShape(parts: ShapeParts, faces: ArrayLike<number>[]): Shape {
  const { centre, bounds, isConvex, vertices, edgeVertices, normals } = parts;
  const shape: Shape = {
    centre,
    bounds,
    isConvex,
    vertices,
    vertexCount: vertices.length / 3,
    edgeVertices,
    edgeCount: Math.max(0, edgeVertices.length / 2 - 1),
    faces: faces.map((face) => Int32Array.from(face)),
    normals,
    faceVertexBits: new Int32Array(faces.length),
    faceEdgeBits: new Int32Array(EDGE_WORDS * faces.length),
    vertexEdgeBits: new Int32Array((EDGE_WORDS * vertices.length) / 3),
  };
  for (const [face, edges] of shape.faces.entries()) {
    for (const edge of edges.map(Math.abs)) {
      shape.faceEdgeBits[EDGE_WORDS * face + (edge >> 5)] |= 1 << edge;
      for (const vertex of edgeVertices.subarray(2 * edge, 2 * edge + 2)) {
        shape.faceVertexBits[face] |= 1 << vertex;
        shape.vertexEdgeBits[EDGE_WORDS * vertex + (edge >> 5)] |= 1 << edge;
      }
    }
  }
  return shape;
}

/** The lowest member of a bit set. Loops clear it with `bits &= bits - 1`, and so run in ascending order. */
export const lowestBit = (bits: number): number => 31 - Math.clz32(bits & -bits);
