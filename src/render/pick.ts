/** Finds what the user sees under the cursor. This is for the interface only: the probe never uses it. */
import { type Vec3, vec3At } from '../model/collision-model.ts';
import { along } from '../model/vector.ts';
import type { Ray } from './camera.ts';
import { SHELL, type SolidBuffers, TAG } from './level-buffers.ts';
import { CUT_SLACK, HIDDEN, type SolidLayer } from './solid-layer.ts';

export interface Picked {
  placement: number;
  element: number;
  distance: number;
  point: Vec3;
  normal: Vec3;
  /** It is above the height cut, or part of the hidden shell. */
  isCutAway: boolean;
  isShown: boolean;
}

/** Every face of a layer that the ray meets from the front, drawn or not, the nearest first. */
export function facesAlong(layer: SolidLayer, ray: Ray): Picked[] {
  const { buffers, look } = layer;
  if (!buffers || !look) return [];
  const { faceStart, positions: p, normals: n, tags } = buffers;
  const [[ox, oy, oz], [dx, dy, dz]] = [ray.origin, ray.direction];
  const found: Picked[] = [];
  for (let face = 0; face + 1 < faceStart.length; face++) {
    const first = faceStart[face];
    const at = 3 * first;
    const approach = n[at] * dx + n[at + 1] * dy + n[at + 2] * dz;
    if (!(approach < 0)) continue;
    const distance = (n[at] * (p[at] - ox) + n[at + 1] * (p[at + 1] - oy) + n[at + 2] * (p[at + 2] - oz)) / approach;
    if (distance <= 0 || !passesInside(buffers, face, ray)) continue;
    const point = along(ray.origin, ray.direction, distance);
    const isCutAway = point[2] > look.cut + CUT_SLACK || (tags[4 * first + TAG.cost] === SHELL && !look.showsShell);
    found.push({
      placement: tags[4 * first + TAG.placement],
      element: tags[4 * first + TAG.element],
      distance,
      point,
      normal: vec3At(n, at),
      isCutAway,
      isShown: !isCutAway && layer.presenceOf(first) !== HIDDEN,
    });
  }
  return found.sort((a, b) => a.distance - b.distance);
}

/** Whether the ray has all of a face's edges on one hand, whichever way they run. */
function passesInside(
  { faceStart, positions: p }: SolidBuffers,
  face: number,
  { origin: o, direction: d }: Ray,
): boolean {
  let [left, right] = [false, false];
  const last = 3 * faceStart[face + 1];
  for (let a = last - 3, b = 3 * faceStart[face]; b < last && !(left && right); a = b, b += 3) {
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
