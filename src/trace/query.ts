import type { TraceRules } from '../games/game.ts';
import type { CollisionModel } from '../model/collision-model.ts';
import { type Plane, UNSET, type Vec } from '../model/float32.ts';
import type { Shape } from './shape.ts';

/** The distance that the engine keeps between a shape and a face. */
export const CLIP_GAP = 0.25;
/** A longer move of a shape is not traced at all. Points have no limit. */
export const LONGEST_SHAPE_MOVE = 4096;

/** A model where it stands. A null axis is the identity. */
export interface Body {
  model: CollisionModel;
  origin: Float32Array;
  axis: Float32Array | null;
}

export interface Move {
  start: Float32Array;
  end: Float32Array;
  /** Null for a point. */
  shape: Shape | null;
  axis: Float32Array | null;
  mask: number;
  rules: TraceRules;
}

/** A turn about the line through `origin` along the unit vector `vec`. Positive degrees are clockwise, seen from its tip. */
export interface Turn {
  origin: Float32Array;
  vec: Float32Array;
  angle: number;
}

/** The engine does not apply an exact identity, and applying one would lose the sign of zeros. */
export function toAxis(numbers: ArrayLike<number> | null | undefined): Float32Array | null {
  for (let i = 0; numbers && i < numbers.length; i++)
    if (Math.fround(numbers[i]) !== (i % 4 === 0 ? 1 : 0)) return new Float32Array(numbers);
  return null;
}

export type ContactType = 'none' | 'trmVertex' | 'edge' | 'modelVertex';

/** What was touched. The fields are the engine's, with `polygon` and `brush` in place of its pointers. */
export class Contact {
  type: ContactType = 'none';
  // Plain arrays, since the player copies several contacts a tick, and typed ones are slow to make.
  readonly point = [UNSET, UNSET, UNSET];
  /** The normal, then dist. */
  readonly plane = [UNSET, UNSET, UNSET, UNSET];
  contents = 0;
  /** -1 unless a polygon was touched. */
  polygon = -1;
  /** -1 unless a position test found a brush. */
  brush = -1;
  trmFeature = 0;
  /** A vertex or a signed edge of the model; 0 where `hasModelFeature` is false and the engine has an address. */
  modelFeature = 0;
  hasModelFeature = false;

  clear(): void {
    this.type = 'none';
    this.contents = this.trmFeature = this.modelFeature = 0;
    this.polygon = this.brush = -1;
    this.hasModelFeature = false;
    this.point[0] = this.point[1] = this.point[2] = 0;
    this.plane[0] = this.plane[1] = this.plane[2] = this.plane[3] = 0;
  }

  atFeature(modelFeature: number): this {
    this.modelFeature = modelFeature;
    this.hasModelFeature = true;
    return this;
  }

  place({ normal, dist }: Plane, at: Vec): void {
    const { plane, point } = this;
    plane[0] = normal.x;
    plane[1] = normal.y;
    plane[2] = normal.z;
    plane[3] = dist;
    point[0] = at.x;
    point[1] = at.y;
    point[2] = at.z;
  }

  /** The reverse of `place`. */
  read(plane: Plane, at: Vec): void {
    plane.normal.x = this.plane[0];
    plane.normal.y = this.plane[1];
    plane.normal.z = this.plane[2];
    plane.dist = this.plane[3];
    at.x = this.point[0];
    at.y = this.point[1];
    at.z = this.point[2];
  }

  clone(): Contact {
    const copy = new Contact();
    copy.type = this.type;
    for (let k = 0; k < 3; k++) copy.point[k] = this.point[k];
    for (let k = 0; k < 4; k++) copy.plane[k] = this.plane[k];
    copy.contents = this.contents;
    copy.polygon = this.polygon;
    copy.brush = this.brush;
    copy.trmFeature = this.trmFeature;
    copy.modelFeature = this.modelFeature;
    copy.hasModelFeature = this.hasModelFeature;
    return copy;
  }
}

/** The answer to a translation. Callers keep one and pass it in again, so that a query allocates nothing. */
export class Trace {
  fraction = 1;
  readonly endpos = new Float32Array(3);
  /** Means nothing when the fraction is 1. */
  readonly contact = new Contact();
}
