import { add, div, f32, mul, sub, Vec } from '../model/float32.ts';

/** A convex shape, relative to the query position. Features carry the engine's numbers: edges count from 1. */
export interface Shape {
  centre: Float32Array;
  vertices: Float32Array;
  vertexCount: number;
  /** However it is turned, it stays this close to the query position. */
  radius: number;
  /** Two vertex numbers an edge, after a dummy edge 0. */
  edgeVertices: Int32Array;
  edgeCount: number;
  /** Each face's signed edges. */
  faces: Int32Array[];
  normals: Float32Array;
  /** For each face, its vertices and its edges as bit sets. */
  faceVertexBits: Int32Array;
  faceEdgeBits: Int32Array;
  /** For each vertex, the edges that end at it. */
  vertexEdgeBits: Int32Array;
}

/** A prism of ten sides is the largest shape, so one 32-bit set holds all its vertices or edges. */
export const MAX_SIDES = 10;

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
 * The box with the given min and max corners or, with `sides`, the prism inside it. A box with no size is a point
 * at the query position, whatever its offset, and gives null.
 */
export function createShape(box: ArrayLike<number>, sides?: number): Shape | null {
  const b = Float32Array.from(box);
  if (range(3).every((k) => b[k + 3] <= b[k])) return null;
  const centre = Float32Array.from(range(3), (k) => mul(add(b[k], b[k + 3]), 0.5));
  if (sides !== undefined) return createPrism(b, centre, Math.min(MAX_SIDES, Math.max(3, sides)));
  const ring = (z: number) => [b[0], b[1], z, b[3], b[1], z, b[3], b[4], z, b[0], b[4], z];
  return assemble(centre, Float32Array.from([...ring(b[2]), ...ring(b[5])]), BOX_FACES, Float32Array.from(BOX_NORMALS));
}

function createPrism(box: Float32Array, centre: Float32Array, n: number): Shape {
  const half = range(3).map((k) => sub(box[k + 3], centre[k]));
  const ring = (z: number) =>
    range(n).flatMap((i) => {
      const angle = div(mul(f32(2 * Math.PI), i), n);
      return [
        add(mul(f32(Math.cos(angle)), half[0]), centre[0]),
        add(mul(f32(Math.sin(angle)), half[1]), centre[1]),
        z,
      ];
    });
  const vertices = Float32Array.from([...ring(centre[2] - half[2]), ...ring(centre[2] + half[2])]);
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
      .normalise()
      .store(normals, 3 * i);
  }
  normals.set([0, 0, -1, 0, 0, 1], 3 * n);
  return assemble(centre, vertices, faces, normals);
}

/** Boxes and prisms number their edges alike: the bottom ring, the top ring, then the uprights. */
function assemble(centre: Float32Array, vertices: Float32Array, faces: number[][], normals: Float32Array): Shape {
  const n = vertices.length / 6;
  const edgeVertices = Int32Array.from([
    ...[0, 0],
    ...range(n).flatMap((i) => [i, (i + 1) % n]),
    ...range(n).flatMap((i) => [n + i, n + ((i + 1) % n)]),
    ...range(n).flatMap((i) => [i, n + i]),
  ]);
  const bitsOfFaces = (bitsOf: (edge: number) => number) =>
    Int32Array.from(faces, (face) => face.reduce((bits, edge) => bits | bitsOf(Math.abs(edge)), 0));
  return {
    centre,
    vertices,
    vertexCount: 2 * n,
    radius: Math.max(...range(2 * n).map((i) => Math.hypot(...vertices.subarray(3 * i, 3 * i + 3)))),
    edgeVertices,
    edgeCount: 3 * n,
    faces: faces.map((face) => Int32Array.from(face)),
    normals,
    faceVertexBits: bitsOfFaces((edge) => (1 << edgeVertices[2 * edge]) | (1 << edgeVertices[2 * edge + 1])),
    faceEdgeBits: bitsOfFaces((edge) => 1 << edge),
    vertexEdgeBits: Int32Array.from(range(2 * n), (vertex) =>
      edgeVertices.reduce((bits, end, i) => (i > 1 && end === vertex ? bits | (1 << (i >> 1)) : bits), 0),
    ),
  };
}

/** The lowest member of a bit set. Loops clear it with `bits &= bits - 1`, and so run in ascending order. */
export const lowestBit = (bits: number): number => 31 - Math.clz32(bits & -bits);
