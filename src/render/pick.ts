/** Finds what the user sees under the cursor. This is for the interface only: the probe never uses it. */

import { Matrix3 } from 'three';
import { IDENTITY } from '../model/angles.ts';
import { overlaps, padded } from '../model/bounds.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { along, minus, type Pose, turn, unit } from '../model/vector.ts';
import type { Ray } from './camera.ts';
import { buffersFor, faceAt, RUN, type SolidBuffers, VERTEX } from './solid-buffers.ts';
import { CUT_SLACK, HIDDEN, SHOWN, type SolidLayer } from './solid-layer.ts';

export interface Picked {
  placement: number;
  element: number;
  distance: number;
  point: Vec3;
  normal: Vec3;
  /** It is outside the section, or one of the faces that are out of the way. */
  isCutAway: boolean;
  isShown: boolean;
  isOpaque: boolean;
}

function meetsBox({ origin, direction }: Ray, boxes: ArrayLike<number>, at = 0): boolean {
  let near = 0;
  let far = Infinity;
  for (let k = 0; k < 3; k++) {
    const a = (boxes[at + k] - 1 - origin[k]) / direction[k];
    const b = (boxes[at + k + 3] + 1 - origin[k]) / direction[k];
    near = Math.max(near, Math.min(a, b));
    far = Math.min(far, Math.max(a, b));
  }
  return !(near > far);
}

/** The axis may be scaled. Distances along the ray stay those of the world. */
function inModelSpace({ origin, direction }: Ray, pose: Pose): Ray {
  const inverse = new Matrix3().fromArray(pose.axis ?? IDENTITY).invert().elements;
  return { origin: turn(inverse, minus(origin, pose.origin)), direction: turn(inverse, direction) };
}

/** Every face of a layer's placed models that the ray meets from the front, drawn or not, the nearest first. */
export function facesAlong(layer: SolidLayer, ray: Ray): Picked[] {
  const { solids, look } = layer;
  if (!solids || !look) return [];
  const found: Picked[] = [];
  for (const { placement } of look.placements) {
    if (placement.index > 0 && !meetsBox(ray, placement.bounds)) continue;
    const buffers = buffersFor(solids, placement.modelIndex);
    const { faceStart, vertices: v, runBounds, starts } = buffers;
    const local = inModelSpace(ray, placement);
    const [[ox, oy, oz], [dx, dy, dz]] = [local.origin, local.direction];
    for (let i = starts[placement.modelIndex].faces; i < starts[placement.modelIndex + 1].faces; i++) {
      if (i % RUN === 0 && !meetsBox(local, runBounds, (6 * i) / RUN)) {
        i += RUN - 1;
        continue;
      }
      const at = VERTEX.size * faceStart[i];
      const n = at + VERTEX.normal;
      const approach = v[n] * dx + v[n + 1] * dy + v[n + 2] * dz;
      if (!(approach < 0)) continue;
      const distance = (v[n] * (v[at] - ox) + v[n + 1] * (v[at + 1] - oy) + v[n + 2] * (v[at + 2] - oz)) / approach;
      if (distance <= 0 || !passesInside(buffers, i, local)) continue;
      const [face, point] = [faceAt(buffers, i), along(ray.origin, ray.direction, distance)];
      const isCutAway =
        !overlaps(padded(look.section, CUT_SLACK), 0, [...point, ...point]) || (face.cost < 0 && !look.showsShell);
      const presence = isCutAway ? HIDDEN : layer.presenceOf(placement.index, face);
      found.push({
        placement: placement.index,
        element: face.element,
        distance,
        point,
        normal: unit(turn(placement.axis, face.normal)),
        isCutAway,
        isShown: presence !== HIDDEN,
        isOpaque: presence === SHOWN,
      });
    }
  }
  return found.sort((a, b) => a.distance - b.distance);
}

/** Whether the ray has all of a face's edges on one hand, whichever way they run. */
function passesInside(
  { faceStart, vertices: p }: SolidBuffers,
  face: number,
  { origin: o, direction: d }: Ray,
): boolean {
  let [left, right] = [false, false];
  const { size } = VERTEX;
  const last = size * faceStart[face + 1];
  for (let a = last - size, b = size * faceStart[face]; b < last && !(left && right); a = b, b += size) {
    const ax = p[a] - o[0];
    const ay = p[a + 1] - o[1];
    const az = p[a + 2] - o[2];
    const bx = p[b] - o[0];
    const by = p[b + 1] - o[1];
    const bz = p[b + 2] - o[2];
    const hand = d[0] * (ay * bz - az * by) + d[1] * (az * bx - ax * bz) + d[2] * (ax * by - ay * bx);
    left ||= hand > 0;
    right ||= hand < 0;
  }
  return left !== right;
}
