/** A turning shape against one polygon, in the engine's three rounds. */
import { type Bounds, boundsOf, overlaps } from '../../model/bounds.ts';
import {
  type CollisionModel,
  edgeHead,
  edgesOf,
  edgeTail,
  normalOf,
  type Vec3,
  vec3At,
  vertexAt,
} from '../../model/collision-model.ts';
import { add, div, f32, mul, sub } from '../../model/float32.ts';
import { Line, side } from '../../model/pluecker.ts';
import { along32, cross32, dot32, minus32, times32, unit32 } from '../../model/vector32.ts';
import { CLIP_GAP, type Contact } from '../query.ts';
import {
  HIT,
  NOT_IN_MASK,
  NOT_REACHED,
  OFF_THE_PATH,
  OUT_OF_BOUNDS,
  type Outcome,
  STARTS_BEHIND,
} from '../trace-log.ts';
import { touchPolygon, work } from '../work.ts';
import { DEAD_RADIUS_SQUARED, footOf, inFrame, radiusSquared, swing, turnAbout, turnMatrix } from './arc.ts';
import { type Facet, heightOver, type Leg, lineThrough, rayFrom, spanIsNear } from './leg.ts';
import { crossing, meetingAfterPeak, type Separation } from './meeting.ts';

const PLANE_SLACK = f32(0.1);
const GAP_TOLERANCE = f32(1e-4);
const WIDE_GAP = f32(0.250099987);

/** The polygon under test. */
interface Target extends Facet {
  model: CollisionModel;
  polygon: number;
  reaches(box: Bounds): boolean;
  isBehind(vertex: number): boolean;
}

const sideOf = (a: Line, b: Line): number => side(a, b).value;
const onOneSide = (a: number, b: number): boolean => Math.sign(a) * Math.sign(b) > 0;

function record(leg: Leg, t: number, contact: Contact, normal: Vec3, dist: number, point: Vec3): void {
  leg.limit = t;
  Object.assign(contact.plane, [...normal, dist].map(Math.fround));
  Object.assign(contact.point, Array.from(point, Math.fround));
}

/** When and where a point that turns meets a face, if that is before the limit. */
function pointAgainstFace(
  leg: Leg,
  point: Vec3,
  end: Vec3,
  sense: number,
  face: Facet,
  lineOf: (edge: number) => Line,
) {
  const { pivot, limit } = leg;
  const { normal } = face;
  const pushed = { normal, dist: add(face.dist, CLIP_GAP) };
  const centre = footOf(pivot, point);
  const heading = (at: Vec3) => times32(cross32(minus32(at, centre), pivot.direction), sense);
  if (f32(heightOver(pushed, centre) ** 2) > radiusSquared(pivot, point)) return null;
  if (dot32(heading(point), normal) >= 0 && (heightOver(pushed, end) >= 0 || dot32(heading(end), normal) > 0))
    return null;
  const [p, m] = [inFrame(pivot, minus32(point, pivot.origin)), inFrame(pivot, normal)];
  const apart: Separation = [
    mul(m[2], p[2]) + heightOver(pushed, pivot.origin),
    sub(mul(m[0], p[1]), mul(m[1], p[0])),
    add(mul(m[0], p[0]), mul(m[1], p[1])),
  ];
  const turning = { sense, rules: leg.rules };
  let t = 0;
  // The gap also takes in points that are behind the face, however far.
  if (heightOver(pushed, point) > GAP_TOLERANCE) t = crossing(apart, turning, 0, limit) ?? limit;
  else if (!(sense * apart[1] <= 0)) t = meetingAfterPeak(apart, apart, turning, limit);
  if (!(t < limit)) return null;
  const at = swing(pivot, point, t, sense);
  const tangent = rayFrom(at, heading(at));
  const isOutside = Array.from(face.edges).some((edge) => sideOf(tangent, lineOf(Math.abs(edge))) * edge < 0);
  return isOutside ? null : { t, at };
}

function turnVerticesAgainstPolygon(leg: Leg, target: Target): void {
  const { model, polygon, normal, dist } = target;
  const lineOf = (edge: number) => new Line().load(model.edgePluecker, edge);
  for (const [i, { at, end, box, isIdle }] of leg.vertices.entries()) {
    const hit =
      !isIdle &&
      !target.isBehind(i) &&
      target.reaches(box) &&
      pointAgainstFace(leg, at, end, leg.sense, target, lineOf);
    if (hit) record(leg, hit.t, touchPolygon(model, polygon, 'trmVertex', i), normal, dist, hit.at);
  }
}

/** When the shape edge from s to e meets a model edge, pushed out by the gap. */
function edgeTime(leg: Leg, shapeLine: Line, s: Vec3, e: Vec3, model: CollisionModel, signed: number): number {
  const { pivot, sense, limit } = leg;
  const number = Math.abs(signed);
  const shifted = (edge: number, by: number) =>
    [edgeTail(model, edge), edgeHead(model, edge)].map((vertex) =>
      along32(vertexAt(model, vertex), vec3At(model.edgeNormals, 3 * number), by),
    );
  const framed = ([a, b]: Vec3[]) =>
    lineThrough(inFrame(pivot, minus32(a, pivot.origin)), inFrame(pivot, minus32(b, pivot.origin)));
  const f = framed([s, e]);
  const apartWith = (shift: number): Separation => {
    const g = framed(shifted(signed, shift));
    return [
      add(mul(g.p0, f.p4), mul(g.p4, f.p0)),
      sub(add(sub(mul(g.p1, f.p2), mul(g.p2, f.p1)), mul(g.p5, f.p3)), mul(g.p3, f.p5)),
      add(add(add(mul(g.p1, f.p5), mul(g.p2, f.p3)), mul(g.p5, f.p1)), mul(g.p3, f.p2)),
    ];
  };
  const [first, second] = shifted(number, WIDE_GAP);
  const isInGap = onOneSide(
    sideOf(shapeLine, new Line().load(model.edgePluecker, number)),
    -sideOf(shapeLine, lineThrough(first, second)),
  );
  if (!isInGap) return crossing(apartWith(CLIP_GAP), leg, 0, limit) ?? limit;
  const apart = apartWith(0);
  const isClosing = apart[0] + apart[2] > 0 ? sense * apart[1] <= 0 : sense * apart[1] >= 0;
  return isClosing ? 0 : meetingAfterPeak(apart, apartWith(WIDE_GAP), leg, limit);
}

/** Where two edges touch once the first has turned by t, if they do so between their ends. */
function edgeContact({ pivot, sense }: Leg, t: number, shapeEnds: Vec3[], [a, b]: Vec3[]) {
  const [s, e] = shapeEnds.map((point) => swing(pivot, point, t, sense));
  const [ofS, ofE] = [s, e].map((point) => cross32(minus32(point, pivot.origin), pivot.direction));
  const heading = times32(dot32(ofS, ofS) > dot32(ofE, ofE) ? ofS : ofE, sense);
  const passesBy = (line: Line, p: Vec3, q: Vec3) =>
    onOneSide(sideOf(line, rayFrom(p, heading)), sideOf(line, rayFrom(q, heading)));
  if (passesBy(lineThrough(s, e), a, b) || passesBy(lineThrough(a, b), s, e)) return null;
  const across = cross32(minus32(b, a), heading);
  const [fromS, fromE] = [s, e].map((point) => sub(dot32(across, point), dot32(across, a)));
  if (fromS === fromE) return null;
  const point = along32(s, minus32(e, s), div(fromS, sub(fromS, fromE)));
  if (radiusSquared(pivot, point) < DEAD_RADIUS_SQUARED) return null;
  const normal = unit32(cross32(minus32(e, s), minus32(b, a)), pivot.roots);
  const dist = dot32(normal, a);
  // The side is judged from where the leg began, so the normal can point into the model.
  const sign = heightOver({ normal, dist }, shapeEnds[0]) < 0 ? -1 : 1;
  return { point, normal: times32(normal, sign), dist: sign * dist };
}

function turnEdgesAgainstPolygon(leg: Leg, target: Target, live: number[]): void {
  const { model, polygon } = target;
  for (const [i, { ends, line, box }] of leg.edges.entries()) {
    if (i === 0 || ends.every((end) => leg.vertices[end].isIdle) || ends.every(target.isBehind) || !target.reaches(box))
      continue;
    const [s, e] = ends.map((end) => leg.vertices[end].at);
    for (const signed of live) {
      const corners = [edgeTail(model, signed), edgeHead(model, signed)].map((vertex) => vertexAt(model, vertex));
      if (!overlaps(boundsOf(corners), 0, box)) continue;
      const t = edgeTime(leg, line, s, e, model, signed);
      const hit = t < leg.limit && edgeContact(leg, t, [s, e], corners);
      if (hit)
        record(leg, t, touchPolygon(model, polygon, 'edge', i).atFeature(signed), hit.normal, hit.dist, hit.point);
    }
  }
}

/** The shape stands still, and the model's vertex turns backwards. The normal is not turned to where the shape stops. */
function turnCornerAgainstShape(leg: Leg, { model, polygon }: Target, vertex: number): void {
  const { pivot } = leg;
  const point = vertexAt(model, vertex);
  if (radiusSquared(pivot, point) < DEAD_RADIUS_SQUARED) return;
  const end = turnAbout(turnMatrix(pivot.direction, -leg.degrees), pivot.origin, point);
  for (const [i, face] of leg.faces.entries()) {
    if (!overlaps([...point, ...point], 0, face.box) || (leg.isPinned && heightOver(face, point) < 0)) continue;
    const hit = pointAgainstFace(leg, point, end, -leg.sense, face, (edge) => leg.edges[edge].line);
    if (!hit) continue;
    const normal = times32(face.normal, -1);
    record(
      leg,
      hit.t,
      touchPolygon(model, polygon, 'modelVertex', i).atFeature(vertex),
      normal,
      dot32(normal, point),
      point,
    );
  }
}

export function turnAgainstPolygon(leg: Leg, model: CollisionModel, polygon: number): Outcome {
  if (!overlaps(model.polygonBounds, 6 * polygon, leg.sweptBox)) return OUT_OF_BOUNDS;
  if ((model.polygonContents[polygon] & work.mask) === 0) return NOT_IN_MASK;
  const plane = { normal: normalOf(model, polygon), dist: model.polygonPlanes[4 * polygon + 3] };
  const reaches = (box: Bounds) =>
    overlaps(model.polygonBounds, 6 * polygon, box) && spanIsNear(box, plane, PLANE_SLACK);
  if (!reaches(leg.sweptBox)) return NOT_REACHED;
  if (leg.isPinned && !(heightOver(plane, leg.start) >= 0)) return STARTS_BEHIND;
  const disc = { normal: leg.pivot.direction, dist: dot32(leg.pivot.direction, leg.start) };
  const thickness = Math.max(...leg.vertices.map(({ at }) => Math.abs(heightOver(disc, at))));
  if (!spanIsNear(model.polygonBounds.subarray(6 * polygon, 6 * polygon + 6), disc, add(thickness, 1)))
    return OFF_THE_PATH;

  const isBehind = (vertex: number) => {
    const height = heightOver(plane, leg.vertices[vertex].at);
    return leg.isPinned && (height < 0 || Object.is(height, -0));
  };
  const target = { ...plane, edges: edgesOf(model, polygon), model, polygon, reaches, isBehind };
  const { limit } = leg;
  const { edgeStamps, vertexStamps, stamp } = work;
  turnVerticesAgainstPolygon(leg, target);
  const live = [...target.edges].filter(
    (edge) => !model.edgeInternal[Math.abs(edge)] && edgeStamps[Math.abs(edge)] !== stamp,
  );
  turnEdgesAgainstPolygon(leg, target, live);
  for (const edge of leg.faces.length > 0 ? live : []) {
    edgeStamps[Math.abs(edge)] = stamp;
    for (const vertex of [edgeTail(model, edge), edgeHead(model, edge)]) {
      if (vertexStamps[vertex] !== stamp) turnCornerAgainstShape(leg, target, vertex);
      vertexStamps[vertex] = stamp;
    }
  }
  return leg.limit < limit ? HIT : NOT_REACHED;
}
