/** The camera as plain numbers in the game's terms, and the moves that it can make. */
import { boundsOf, diagonalOf, middleOf } from '../model/bounds.ts';
import { type Vec3, vec3At } from '../model/collision-model.ts';
import { along, anglesToAxis, clamp, DEGREE, dot, minus, plus, times, toLocal, turn, unit } from '../model/vector.ts';

export interface CameraPose {
  eye: Vec3;
  /** Degrees anticlockwise from +x. */
  yaw: number;
  /** Degrees; positive looks down. */
  pitch: number;
}

/** By where it looks from: the directions of right and of up in the picture, and toward the viewer. */
export const PLAN_AXES = {
  top: [1, 0, 0, 0, 1, 0, 0, 0, 1],
  front: [1, 0, 0, 0, 0, 1, 0, -1, 0],
  side: [0, 1, 0, 0, 0, 1, 1, 0, 0],
};
export type PlanSide = keyof typeof PLAN_AXES;

/** An orthographic view: its centre along the picture's right and up, and the units that it shows from bottom to top. */
export interface TopView {
  x: number;
  y: number;
  span: number;
  /** Default: top. */
  from?: PlanSide;
}

/** A point as right, up, and toward the viewer. */
export const inPlan = (point: Vec3, from: PlanSide = 'top'): Vec3 =>
  toLocal({ origin: [0, 0, 0], axis: PLAN_AXES[from] }, point);

export interface Ray {
  origin: Vec3;
  direction: Vec3;
}

/** The part of the view to fit something into, about its centre, in units of half the view's height. */
export interface Room {
  width: number;
  height: number;
}

export const FIELD_OF_VIEW = 55;
export const WALK_FIELD_OF_VIEW = 74;
export const MAX_PITCH = 89.9;

export const axisOf = ({ yaw, pitch }: Omit<CameraPose, 'eye'>): number[] => anglesToAxis(pitch, yaw, 0);

export function look(pose: CameraPose, yaw: number, pitch: number): CameraPose {
  return {
    eye: pose.eye,
    yaw: (((pose.yaw + yaw) % 360) + 360) % 360,
    pitch: clamp(pose.pitch + pitch, -MAX_PITCH, MAX_PITCH),
  };
}

/** Turns about a pivot, which keeps its place in the picture. */
export function orbit(pose: CameraPose, pivot: Vec3, yaw: number, pitch: number): CameraPose {
  const turned = look(pose, yaw, pitch);
  const seen = toLocal({ origin: pose.eye, axis: axisOf(pose) }, pivot);
  return { ...turned, eye: minus(pivot, turn(axisOf(turned), seen)) };
}

/** Moves forward, left and up, as the camera sees it. */
export const shift = (pose: CameraPose, by: Vec3): CameraPose => ({
  ...pose,
  eye: plus(pose.eye, turn(axisOf(pose), by)),
});

/** The ray through a place in the picture, given from its centre in units of half its height. */
export function rayThrough(pose: CameraPose, fieldOfView: number, right: number, up: number): Ray {
  const slope = Math.tan((fieldOfView / 2) * DEGREE);
  return { origin: pose.eye, direction: unit(turn(axisOf(pose), [1, -right * slope, up * slope])) };
}

/** The nearest camera that looks the given way and has all the points in the room. */
export function fit(points: Vec3[], yaw: number, pitch: number, room: Room): CameraPose {
  const axis = axisOf({ yaw, pitch });
  const slope = Math.tan((FIELD_OF_VIEW / 2) * DEGREE);
  const forward = vec3At(axis, 0);
  // On each screen axis, two sides of the view's pyramid are pushed in until they touch the points.
  const [left, up] = [room.width, room.height].map((extent, i) => {
    const across = vec3At(axis, 3 + 3 * i);
    const touch = (sign: number) =>
      points.reduce((least, p) => Math.min(least, extent * slope * dot(p, forward) + sign * dot(p, across)), Infinity);
    const [a, b] = [touch(-1), touch(1)];
    return { offset: times(across, (b - a) / 2), depth: (a + b) / (2 * extent * slope) };
  });
  const depth = Math.min(left.depth, up.depth) - 0.02 * diagonalOf(boundsOf(points));
  return { eye: along(plus(left.offset, up.offset), forward, depth), yaw, pitch };
}

export function fitTop(points: Vec3[], room: Room, from?: PlanSide): TopView {
  const bounds = boundsOf(points.map((point) => inPlan(point, from)));
  const [x, y] = middleOf(bounds);
  return {
    x,
    y,
    from,
    span: 1.05 * Math.max((bounds[3] - bounds[0]) / room.width, (bounds[4] - bounds[1]) / room.height, 1),
  };
}
