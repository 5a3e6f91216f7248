import type { Surface } from '../games/surface.ts';
import type { Bounds } from '../model/bounds.ts';
import type { PlaneEquation } from '../model/vector32.ts';

export interface Material extends Surface {
  name: string;
  /** Its contents less those that only the map compiler heeds. With none, it does not collide. */
  kept: number;
}

interface Item {
  /** The primitive that it came from, or -1. */
  primitive: number;
  /** The last pass that has dealt with it. */
  stamp: number;
}

export interface Polygon extends Item {
  /** Signed edge numbers. */
  edges: number[];
  plane: PlaneEquation;
  material: Material;
}

export interface SolidBrush extends Item {
  /** Its planes, flipped: in front of one means inside. */
  inward: PlaneEquation[];
  contents: number;
}

/** The engine's empty bounds are finite, and reach the file as they are. */
const HUGE = Math.fround(1e30);
export const clearedBounds = (): Bounds => [HUGE, HUGE, HUGE, -HUGE, -HUGE, -HUGE];

/** Only a value strictly beyond a limit replaces it, which decides the sign of a zero. */
export function widen(bounds: Bounds, other: Bounds): Bounds {
  for (let k = 0; k < 3; k++) {
    if (other[k] < bounds[k]) bounds[k] = other[k];
    if (other[k + 3] > bounds[k + 3]) bounds[k + 3] = other[k + 3];
  }
  return bounds;
}
