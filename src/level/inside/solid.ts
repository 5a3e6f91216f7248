/** A brush as the partition takes it: a convex solid in float64, grown a little. */
import { dot, norm } from '../../model/vector.ts';
import { areaOf, boundsOfOutlines, heightOver, type Outline, outlineBehind, type Plane } from './outline.ts';

/** Each plane moves out by this much. The compiler closes gaps of up to 0.1 and none from 0.2, and so does this. */
export const GROWTH = 0.1;
const OVERHANG = 0.03;
/** The compiler drops a brush that reaches beyond the engine's world. */
const WORLD_SIZE = 131072;

export interface SolidFace {
  plane: Plane;
  outline: Outline;
  area: number;
}

export interface Solid {
  planes: Plane[];
  faces: SolidFace[];
  bounds: number[];
}

/** A brush's planes at unit length, each with the number of its side. A side that repeats an earlier plane is dropped. */
export function distinctPlanes(given: ArrayLike<number>[]): { plane: Plane; side: number }[] {
  const kept: { plane: Plane; side: number }[] = [];
  for (let side = 0; side < given.length; side++) {
    const [raw, size] = [given[side], norm(given[side])];
    const plane: Plane = [raw[0] / size, raw[1] / size, raw[2] / size, raw[3] / size];
    const isRepeat = kept.some(
      ({ plane: other }) => Math.abs(other[3] - plane[3]) < 0.01 && dot(other, plane) > 1 - 1e-10,
    );
    if (size > 0 && !isRepeat) kept.push({ plane, side });
  }
  return kept;
}

/** Null for a brush that the compiler drops: one with no volume, or one that is open on some side. */
export function solidOf(own: Plane[]): Solid | null {
  const isFlat = own.some((a) => own.some((b) => a[3] + b[3] < 0.01 && dot(a, b) < -1 + 1e-10));
  if (isFlat) return null;
  const planes = own.map((plane): Plane => [plane[0], plane[1], plane[2], plane[3] + GROWTH]);
  const faces: SolidFace[] = [];
  for (const plane of planes) {
    const outline = outlineBehind(plane, planes);
    if (outline) faces.push({ plane, outline, area: areaOf(outline) });
  }
  const bounds = boundsOfOutlines(faces.map(({ outline }) => outline));
  // A sharp wedge grows a long spike, so the test allows for more than the growth.
  const isInWorld = bounds.every((x) => Math.abs(x) <= WORLD_SIZE + 1024);
  return faces.length >= 4 && isInWorld ? { planes, faces: faces.sort((a, b) => b.area - a.area), bounds } : null;
}

/**
 * The same solid, with each face reaching a little past its edges. A partition by such solids has a portal across the
 * mouth of every opening, and several times as many cells.
 */
export function withOverhang({ planes, faces }: Solid): Solid {
  const wider = planes.map((plane): Plane => [plane[0], plane[1], plane[2], plane[3] + OVERHANG]);
  const grown = faces.map((face) => ({ ...face, outline: outlineBehind(face.plane, wider) ?? face.outline }));
  return { planes, faces: grown, bounds: boundsOfOutlines(grown.map(({ outline }) => outline)) };
}

/** How far a point is outside a solid's planes. Negative inside. */
export function distanceOutside({ planes }: Pick<Solid, 'planes'>, point: ArrayLike<number>): number {
  let most = -Infinity;
  for (let i = 0; i < planes.length; i++) most = Math.max(most, heightOver(planes[i], point));
  return most;
}
