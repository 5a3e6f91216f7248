import type { ModelRows, Vec3 } from './collision-model.ts';
import { along, dot, norm, tangents, times } from './vector.ts';

export interface BrushFace {
  normal: Vec3;
  /** Anticlockwise seen from outside. */
  corners: Vec3[];
}

/** Half the side of the square that each face is cut from: well outside the engine's world of ±131,072. */
const FAR = 2 ** 22;
const ON_PLANE = 1e-4;

/** A brush stores only planes. Each face is what the other planes leave of one of them. */
export const brushFaces = (model: ModelRows, brush: number): BrushFace[] => facesOfPlanes(planesOfBrush(model, brush));

export function planesOfBrush({ brushPlanes, brushPlaneStart }: ModelRows, brush: number): Float32Array[] {
  const first = brushPlaneStart[brush];
  return Array.from({ length: brushPlaneStart[brush + 1] - first }, (_, i) =>
    brushPlanes.subarray(4 * (first + i), 4 * (first + i + 1)),
  );
}

/** Each plane is a normal and dist. */
export function facesOfPlanes(given: ArrayLike<number>[]): BrushFace[] {
  const planes: { normal: Vec3; dist: number }[] = [];
  for (const stored of given) {
    const size = norm(stored);
    if (size === 0) continue;
    const [normal, dist] = [times(stored, 1 / size), stored[3] / size];
    const repeated = planes.some((p) => Math.abs(p.dist - dist) < ON_PLANE && dot(p.normal, normal) > 1 - 1e-12);
    if (!repeated) planes.push({ normal, dist });
  }
  const faces: BrushFace[] = [];
  for (const plane of planes) {
    let corners = hugeSquare(plane.normal, plane.dist);
    for (const other of planes) {
      if (other !== plane) corners = keepBehind(corners, other.normal, other.dist);
    }
    if (corners.length >= 3) faces.push({ normal: plane.normal, corners });
  }
  return faces;
}

/** Whether the planes fail to close the brush on some side. */
export function isUnbounded(faces: BrushFace[]): boolean {
  return faces.some((face) => face.corners.some((corner) => dot(corner, corner) > (FAR * FAR) / 4));
}

function hugeSquare(normal: Vec3, dist: number): Vec3[] {
  const [u, v] = tangents(normal);
  const centre = times(normal, dist);
  const [left, right] = [along(centre, u, -FAR), along(centre, u, FAR)];
  return [along(left, v, -FAR), along(right, v, -FAR), along(right, v, FAR), along(left, v, FAR)];
}

/** The part of a convex outline that lies behind a plane. */
export function keepBehind(corners: Vec3[], normal: Vec3, dist: number): Vec3[] {
  let cut = false;
  for (let i = 0; i < corners.length && !cut; i++) cut = dot(corners[i], normal) - dist > ON_PLANE;
  if (!cut) return corners;
  const kept: Vec3[] = [];
  for (let i = 0; i < corners.length; i++) {
    const a = corners[i];
    const b = corners[(i + 1) % corners.length];
    const ha = dot(a, normal) - dist;
    const hb = dot(b, normal) - dist;
    if (ha <= ON_PLANE) kept.push(a);
    if ((ha < -ON_PLANE && hb > ON_PLANE) || (ha > ON_PLANE && hb < -ON_PLANE)) {
      const t = ha / (ha - hb);
      kept.push([a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1]), a[2] + t * (b[2] - a[2])]);
    }
  }
  return kept;
}
