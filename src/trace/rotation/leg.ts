/** One leg of a rotation, of less than half a turn, set up in model space. */
import type { TraceRules } from '../../games/game.ts';
import { type Bounds, boundsOf } from '../../model/bounds.ts';
import { type Vec3, vec3At } from '../../model/collision-model.ts';
import { add, mul, Plane, Scalar, sub, Vec } from '../../model/float32.ts';
import { Line, sideIsNegative } from '../../model/pluecker.ts';
import { tan } from '../../model/trigonometry.ts';
import { dot32, minus32, norm32, times32 } from '../../model/vector32.ts';
import { Box } from '../box.ts';
import { enterModelSpace } from '../model-space.ts';
import type { Body, Move, Turn } from '../query.ts';
import { work } from '../work.ts';
import {
  arcBox,
  createPivot,
  DEAD_RADIUS_SQUARED,
  HALF_RADIANS_PER_DEGREE,
  type Pivot,
  radiusSquared,
  turnAbout,
  turnMatrix,
} from './arc.ts';

export interface Facet {
  normal: Vec3;
  dist: number;
  edges: ArrayLike<number>;
}

export interface Leg {
  pivot: Pivot;
  /** 1 or -1. */
  sense: number;
  rules: TraceRules;
  degrees: number;
  /** The tangent of half the angle that is still free. Each hit lowers it. */
  limit: number;
  /** The shape's centre at both ends, and how far the tree walk reaches from the chord between them. */
  start: Vec3;
  end: Vec3;
  reach: number[];
  vertices: { at: Vec3; end: Vec3; box: Bounds; isIdle: boolean }[];
  /** From 1, as the shape numbers them. */
  edges: { ends: number[]; line: Line; box: Bounds }[];
  faces: (Facet & { box: Bounds })[];
  sweptBox: Bounds;
  /** The line goes through the shape. */
  isPinned: boolean;
}

const CHORD = 64;

export const vecOf = (v: ArrayLike<number>): Vec => new Vec().load(Float32Array.from(v), 0);
const tupleOf = ({ x, y, z }: Vec): Vec3 => [x, y, z];
export const lineThrough = (a: Vec3, b: Vec3): Line => new Line().join(vecOf(a), vecOf(b));
export const rayFrom = (point: Vec3, direction: Vec3): Line => new Line().ray(vecOf(point), vecOf(direction));
export const heightOver = ({ normal, dist }: Omit<Facet, 'edges'>, point: Vec3): number =>
  sub(dot32(normal, point), dist);

const unionOf = (boxes: Bounds[]): Bounds => boundsOf(boxes.flatMap((box) => [vec3At(box, 0), vec3At(box, 3)]));

/** Whether a box's span against a plane comes within `width` of it. */
export function spanIsNear(box: ArrayLike<number>, { normal, dist }: Omit<Facet, 'edges'>, width: number): boolean {
  const plane = new Plane().load(Float32Array.of(...normal, dist), 0);
  return new Box().load(Float32Array.from(box), 0).isNear(plane, Object.assign(new Scalar(), { value: width }));
}

/** The pivot, slid level with the start, and how far the arc may sag from a chord. */
function pivotOf(body: Body, move: Move, turn: Turn): { pivot: Pivot; sag: number } {
  const [start, given] = [move.start, turn.origin].map((point) => minus32(point, body.origin));
  const origin = minus32(given, times32(turn.vec, sub(dot32(turn.vec, given), dot32(turn.vec, start))));
  const { roots } = move.rules;
  const radius = norm32(minus32(start, origin), roots);
  const inner = sub(mul(radius, radius), (CHORD / 2) ** 2);
  const local = (v: ArrayLike<number>) => tupleOf(body.axis ? vecOf(v).unorient(body.axis) : vecOf(v));
  return {
    pivot: createPivot(local(origin), local(turn.vec), roots),
    sag: inner > 0 ? sub(radius, roots.root(inner)) : radius,
  };
}

export function setUpLeg(body: Body, move: Move, turn: Turn, from: number, to: number): Leg {
  const { shape } = move;
  const { pivot, sag } = pivotOf(body, move, turn);
  const [toStart, toEnd] = [from, to].map((degrees) => turnMatrix(pivot.direction, degrees));
  const pathOf = (point: Vec) => ({
    at: from === 0 ? tupleOf(point) : turnAbout(toStart, pivot.origin, tupleOf(point)),
    end: turnAbout(toEnd, pivot.origin, tupleOf(point)),
  });
  enterModelSpace(body, move, true);
  const { at: start, end } = pathOf(work.start);
  const vertices = work.vertices.slice(0, shape?.vertexCount ?? 1).map((vertex) => {
    const { at, end } = pathOf(vertex.start);
    return {
      at,
      end,
      box: arcBox(pivot, at, end),
      isIdle: shape !== null && radiusSquared(pivot, at) <= DEAD_RADIUS_SQUARED,
    };
  });
  const edges = Array.from({ length: shape ? shape.edgeCount + 1 : 0 }, (_, edge) => {
    const ends = [...(shape?.edgeVertices.subarray(2 * edge, 2 * edge + 2) ?? [])];
    const [a, b] = ends.map((vertex) => vertices[vertex]);
    return { ends, line: lineThrough(a.at, b.at), box: unionOf([a.box, b.box]) };
  });
  // The normals are not turned to where the leg starts, so in a later leg the faces point the wrong way.
  const faces = (shape?.faces ?? []).map((signed, face) => {
    const normal = tupleOf(work.faces[face].normal);
    const own = Array.from(signed, (edge) => edges[Math.abs(edge)]);
    return {
      normal,
      dist: dot32(normal, vertices[own[0].ends[0]].at),
      edges: signed,
      box: unionOf(own.map(({ box }) => box)),
    };
  });
  const sweptBox = shape ? unionOf(faces.map(({ box }) => box)) : vertices[0].box;
  const extent = (k: number) =>
    Math.max(Math.abs(sub(sweptBox[k], start[k])), Math.abs(sub(sweptBox[k + 3], start[k])));
  const line = rayFrom(pivot.origin, pivot.direction);
  const isPierced = (face: Facet) =>
    dot32(face.normal, pivot.direction) <= 0 &&
    Array.from(face.edges).every((edge) => sideIsNegative(line, edges[Math.abs(edge)].line) === edge < 0);
  const degrees = sub(to, from);
  return {
    pivot,
    rules: move.rules,
    sense: degrees < 0 ? -1 : 1,
    degrees,
    limit: tan(mul(HALF_RADIANS_PER_DEGREE, Math.abs(degrees))),
    start,
    end,
    reach: [0, 1, 2].map((k) => add(shape ? add(extent(k), sag) : sag, 1)),
    vertices,
    edges,
    faces,
    sweptBox,
    isPinned: Boolean(shape?.isConvex) && (start.every((x, k) => x === pivot.origin[k]) || faces.some(isPierced)),
  };
}
