/** From a brush's planes to its faces. */

import type { Brush } from '../formats/primitives.ts';
import type { BuildRules } from '../games/game.ts';
import type { Bounds } from '../model/bounds.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { f32 } from '../model/float32.ts';
import { along32, cross32, dot32, flipped, minus32, type PlaneEquation, squared, times32 } from '../model/vector32.ts';
import {
  boundsOfWinding,
  corners,
  countOf,
  firstCorner,
  forgetSince,
  MOST_CORNERS,
  NOTHING,
  newWinding,
  pointsOf,
  trim,
  type Winding,
  windingOf,
} from './winding.ts';
import { clearedBounds, type Material, type SolidBrush } from './workpiece.ts';

export interface Face {
  winding: Winding;
  plane: PlaneEquation;
  material: Material;
}

/** At this size float32 steps are 1/32, so slanted faces come out that rough. */
const REACH = 262144;

/** The distance is rounded only if the normal needed squaring. */
export function mended(plane: PlaneEquation): PlaneEquation {
  const { 0: x, 1: y, 2: z } = squared(plane);
  if (x === plane[0] && y === plane[1] && z === plane[2]) return plane;
  const whole = Math.floor(f32(plane[3] + 0.5));
  return [x, y, z, Math.abs(f32(plane[3] - whole)) < f32(0.0001) ? whole : plane[3]];
}

/** `whole` is the newest winding. With `keepsLast`, a trim that leaves nothing ends the work, and is not made. */
function trimmedBy(
  inward: PlaneEquation[],
  side: number,
  whole: Winding,
  isPrecise: boolean,
  keepsLast = false,
): Winding {
  let winding = whole;
  for (let i = 0; i < inward.length; i++) {
    const rest = i === side ? winding : trim(winding, inward[i], isPrecise);
    if (rest === NOTHING && keepsLast) break;
    winding = rest;
  }
  return forgetSince(whole, winding);
}

function hugeSquare(plane: PlaneEquation, across: Vec3, along: Vec3): Winding {
  const square = newWinding(4);
  for (let k = 0, at = firstCorner(square); k < 3; k++, at++) {
    const centre = f32(plane[k] * -plane[3]);
    const up = f32(across[k] * REACH);
    const right = f32(along[k] * REACH);
    corners.data[at] = f32(centre - right) + up;
    corners.data[at + 3] = f32(centre + right) + up;
    corners.data[at + 6] = f32(centre + right) - up;
    corners.data[at + 9] = f32(centre - right) - up;
  }
  return square;
}

/** `inward` are the brush's planes, flipped. */
function windingOfSide(inward: PlaneEquation[], side: number, rules: BuildRules): Winding {
  const plane = inward[side];
  const level = f32(f32(plane[0] * plane[0]) + f32(plane[1] * plane[1]));
  const scale = rules.roots.inverse(level);
  const across: Vec3 = level === 0 ? [1, 0, 0] : [f32(-plane[1] * scale), f32(plane[0] * scale), 0];
  const along = cross32(across, plane);
  const rough = trimmedBy(
    inward,
    side,
    hugeSquare(plane, across, along),
    rules.hasAccurateFaces,
    rules.hasAccurateFaces,
  );
  if (!rules.hasAccurateFaces) return rough;

  // The Dark Mod starts again from a rectangle only just larger than the face.
  const centre = times32(plane, -plane[3]);
  const [[left, rightmost], [bottom, top]] = [along, across].map((direction) => {
    const offsets = pointsOf(rough).map((corner) => dot32(minus32(corner, centre), direction));
    return [f32(Math.min(...offsets) - 1), f32(Math.max(...offsets) + 1)];
  });
  const corner = (x: number, y: number) => along32(along32(centre, along, x), across, y);
  const rectangle = [corner(left, top), corner(rightmost, top), corner(rightmost, bottom), corner(left, bottom)];
  return trimmedBy(inward, side, windingOf(rectangle), true);
}

/** The faces that collide, and the brush itself unless it has no contents. */
export function convertBrush(
  { sides }: Brush,
  primitive: number,
  materialOf: (name: string) => Material,
  rules: BuildRules,
): { faces: Face[]; solid: SolidBrush | null; bounds: Bounds } {
  const planes = sides.map(({ plane }) => mended(plane));
  const inward = planes.map(flipped);
  const solid: SolidBrush = { inward, contents: 0, primitive, stamp: 0 };
  const [faces, bounds] = [[] as Face[], clearedBounds()];
  for (let side = 0; side < planes.length; side++) {
    const plane = planes[side];
    const material = materialOf(sides[side].material);
    const winding = windingOfSide(inward, side, rules);
    if (material.kept !== 0 && winding !== NOTHING && countOf(winding) <= MOST_CORNERS)
      faces.push({ winding, plane, material });
    // Doom 3 stops one side short.
    if (side === planes.length - 1 && !rules.countsLastSide) continue;
    solid.contents |= material.kept;
    boundsOfWinding(winding, bounds);
  }
  return { faces, solid: solid.contents === 0 ? null : solid, bounds };
}
