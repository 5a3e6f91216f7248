/** The engine's quick rejections. They are part of the answer: at grazing angles they drop true hits. */

import { f32, Plane, Scalar, Vec } from '../model/float32.ts';
import type { Roots } from '../model/vector32.ts';
import { Box } from './box.ts';
import { BOX_MARGIN } from './model-space.ts';
import { lowestBit } from './shape.ts';
import { work } from './work.ts';

const PLANE_SLACK = new Scalar();
PLANE_SLACK.value = f32(0.1);

/** A plane that contains the path, and how far from it a polygon may lie. */
class Wall {
  readonly plane = new Plane();
  readonly width = new Scalar();
}

const upright = new Wall();
const across = new Wall();
const heading = new Vec();
const bounds = new Box();
const scalar = new Scalar();

export const facesAway = (plane: Plane): boolean => scalar.dot(plane.normal, work.dir).value > 0;

/** For shapes only. */
export const sweptBoxReaches = (plane: Plane): boolean => work.sweptBox.isNear(plane, PLANE_SLACK);

export function isInCorridor(boxes: Float32Array, index: number, roots: Roots): boolean {
  if (!work.hasCorridor) buildCorridor(roots);
  bounds.load(boxes, index);
  return bounds.isNear(upright.plane, upright.width) && bounds.isNear(across.plane, across.width);
}

/** Two planes at right angles. Many moves come near no polygon, and never need them. */
function buildCorridor(roots: Roots): void {
  const { x, y } = heading.copy(work.dir).normalise(roots);
  const { normal } = upright.plane;
  const isVertical = f32(f32(x * x) + f32(y * y)) === 0;
  normal.x = isVertical ? 1 : -y;
  normal.y = isVertical ? 0 : x;
  normal.z = 0;
  if (!isVertical) normal.normalise(roots);
  across.plane.normal.cross(normal, heading);
  fitWall(upright);
  fitWall(across);
  work.hasCorridor = true;
}

function fitWall({ plane, width }: Wall): void {
  plane.through(work.start);
  width.value = 0;
  for (let bits = work.activeVertices; bits !== 0; bits &= bits - 1) {
    const away = Math.abs(scalar.height(plane, work.vertices[lowestBit(bits)].start).value);
    if (away > width.value) width.value = away;
  }
  width.value = f32(width.value + BOX_MARGIN);
}
