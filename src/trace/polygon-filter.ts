/** The engine's quick rejections. They are part of the answer: at grazing angles they drop true hits. */
import { overlaps } from '../model/bounds.ts';
import type { CollisionModel } from '../model/collision-model.ts';
import { add, copy3, cross, dot, f32, height, mul, normalise, sub } from '../model/float32.ts';
import { BOX_MARGIN } from './model-space.ts';
import { lowestBit } from './shape.ts';
import { FACING_AWAY, HIT, NOT_IN_MASK, OUT_OF_BOUNDS, type Outcome } from './trace-log.ts';
import { work } from './work.ts';

const PLANE_SLACK = Float32Array.of(0.1);
const heading = new Float32Array(3);

/** The rules that need no set-up. HIT means that the polygon may yet be hit. */
export function filterPolygon(model: CollisionModel, polygon: number): Outcome {
  if ((model.polygonContents[polygon] & work.mask) === 0) return NOT_IN_MASK;
  if (!overlaps(model.polygonBounds, 6 * polygon, work.sweptBox)) return OUT_OF_BOUNDS;
  return dot(model.polygonPlanes, 4 * polygon, work.dir, 0) > 0 ? FACING_AWAY : HIT;
}

export function sweptBoxReachesPlane(model: CollisionModel, polygon: number): boolean {
  return boxNearPlane(work.sweptBox, 0, model.polygonPlanes, 4 * polygon, PLANE_SLACK, 0);
}

export function isInCorridor(model: CollisionModel, polygon: number): boolean {
  if (!work.hasCorridor) buildCorridor();
  const { corridor, corridorWidth } = work;
  return (
    boxNearPlane(model.polygonBounds, 6 * polygon, corridor, 0, corridorWidth, 0) &&
    boxNearPlane(model.polygonBounds, 6 * polygon, corridor, 4, corridorWidth, 1)
  );
}

/** Whether the span of a box against a plane comes within widths[w] of it. */
function boxNearPlane(box: Float32Array, b: number, plane: Float32Array, p: number, widths: Float32Array, w: number) {
  const x = f32(add(box[b], box[b + 3]) * 0.5);
  const y = f32(add(box[b + 1], box[b + 4]) * 0.5);
  const z = f32(add(box[b + 2], box[b + 5]) * 0.5);
  const centre = sub(add(add(mul(plane[p], x), mul(plane[p + 1], y)), mul(plane[p + 2], z)), plane[p + 3]);
  const radius = add(
    add(Math.abs(mul(sub(box[b + 3], x), plane[p])), Math.abs(mul(sub(box[b + 4], y), plane[p + 1]))),
    Math.abs(mul(sub(box[b + 5], z), plane[p + 2])),
  );
  return !(sub(Math.abs(centre), radius) > widths[w]);
}

/** Two planes at right angles that both contain the path. */
function buildCorridor(): void {
  const { corridor, corridorWidth, start, vertices } = work;
  copy3(heading, 0, work.dir, 0);
  normalise(heading, 0);
  const isVertical = add(mul(heading[0], heading[0]), mul(heading[1], heading[1])) === 0;
  corridor[0] = isVertical ? 1 : -heading[1];
  corridor[1] = isVertical ? 0 : heading[0];
  corridor[2] = 0;
  if (!isVertical) normalise(corridor, 0);
  cross(corridor, 4, corridor, 0, heading, 0);
  for (let i = 0; i < 2; i++) {
    corridor[4 * i + 3] = dot(corridor, 4 * i, start, 0);
    let widest = 0;
    for (let bits = work.activeVertices; bits !== 0; bits &= bits - 1) {
      widest = Math.max(widest, Math.abs(height(corridor, 4 * i, vertices, 3 * lowestBit(bits))));
    }
    corridorWidth[i] = widest + BOX_MARGIN;
  }
  work.hasCorridor = true;
}
