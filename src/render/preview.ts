/** The picture of a level's world, to look at while the level is built. It holds nothing that could be queried. */

import type { Draft } from '../build/build-map.ts';
import { NameTable } from '../formats/row-lists.ts';
import { bulkOfPoints } from '../level/inside/framing.ts';
import type { ResolvedLevel } from '../level/resolved-level.ts';
import { type Bounds, boundsOf, contains } from '../model/bounds.ts';
import { vec3At } from '../model/collision-model.ts';
import { rootCell } from '../model/tree.ts';
import { viewOver } from './first-view.ts';
import { buildLevelBuffers, type LevelBuffers } from './level-buffers.ts';
import { buffersOfFaces, SolidBuilder } from './solid-buffers.ts';

/** The camera is fitted to a corner of about this many of a draft's faces. */
const FRAMED_FACES = 1500;

export interface Preview {
  path: string;
  buffers: LevelBuffers;
  bounds: Bounds;
  materials: { name: string; contents: number }[];
}

export function previewOf(resolved: ResolvedLevel): Preview {
  const { path, models, materials } = resolved.level;
  return {
    path,
    buffers: buildLevelBuffers(resolved) as LevelBuffers,
    bounds: rootCell(models[0]),
    materials: resolved.materials.map(({ contents }, i) => ({ name: materials[i], contents })),
  };
}

/** Null for a draft that has no faces. */
export function previewOfDraft(path: string, { corners, faces }: Draft): Preview | null {
  if (faces.length === 0) return null;
  const [names, materials] = [new NameTable(), [] as Preview['materials']];
  const builder = new SolidBuilder(faces.length, faces.reduce((sum, { first, end }) => sum + end - first, 0) / 3);
  builder.beginModel();
  faces.forEach(({ first, end, plane, material: { name, contents } }, face) => {
    for (let at = first; at < end; at += 3) builder.addCorner(corners, at, at + 3 < end ? 1 : (first - at) / 3, false);
    const material = names.indexOf(name);
    materials[material] ??= { name, contents };
    builder.endFace(vec3At(plane, 0), material, 0, face);
  });
  const step = Math.ceil(faces.length / FRAMED_FACES);
  const points = faces.filter((_, i) => i % step === 0).map(({ first }) => vec3At(corners, first));
  const bulk = bulkOfPoints(points.length, (i, k) => points[i][k]);
  const polygons = { world: builder.finish(), others: buffersOfFaces([[]]) };
  const firstView = viewOver(points.filter((point) => contains(bulk, point)));
  return { path, buffers: { polygons, firstView, worldKey: 'draft' }, bounds: boundsOf(points), materials };
}
