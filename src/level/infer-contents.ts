/** A polygon's contents are not in the file, but those of the brush that it came from are. */

import { sortedWords } from '../games/contents.ts';
import { overlaps } from '../model/bounds.ts';
import { BoxIndex } from '../model/box-index.ts';
import {
  type CollisionFile,
  type CollisionModel,
  edgeTail,
  normalOf,
  polygonCount,
  type Vec3,
} from '../model/collision-model.ts';

/** What a compiled file tells of materials: that they collide, and for some with which contents. */
export interface Evidence {
  materials: string[];
  inferred: Map<string, string>;
}

/** Takes just the evidence from a level, which is far less to send to another thread. */
export const evidenceOf = ({ materials, inferred }: Evidence): Evidence => ({ materials, inferred });

const ON_SURFACE = 0.05;
const SAME_FACING = 0.9999;
const MOST_BRUSHES_AT_A_POINT = 64;

/**
 * By material, the one contents text that every polygon of it agrees with. A polygon on flush brushes agrees with
 * any of them. Patches lie on no brush and say nothing, unless they are most of the material: then the few that
 * do touch a brush do so by chance.
 */
export function inferContents({ models, materials, contentsTexts }: CollisionFile): Map<string, string> {
  const texts = contentsTexts.map(sortedWords);
  const evidence = materials.map(() => ({ agreed: null as string[] | null, balance: 0 }));
  const around = new Float32Array(6);
  for (const model of models) {
    const brushes = new BoxIndex(model.brushBounds);
    let last = -1;
    for (let polygon = 0; polygon < polygonCount(model); polygon++) {
      const material = evidence[model.polygonMaterial[polygon]];
      const { agreed } = material;
      if (agreed?.length === 0) continue;
      const [normal, point] = [normalOf(model, polygon), underCentre(model, polygon)];
      for (let k = 0; k < 6; k++) around[k] = point[k % 3] + (k < 3 ? -2 : 2) * ON_SURFACE;
      // The next polygon is often of the same brush, and then has nothing new to tell.
      const confirms = last >= 0 && agreed?.length === 1 && agreed[0] === texts[model.brushText[last]];
      if (confirms && overlaps(model.brushBounds, 6 * last, around) && hasFaceAt(model, last, point, normal)) {
        material.balance++;
        continue;
      }
      const under = brushes
        .touching(around, MOST_BRUSHES_AT_A_POINT)
        .filter((brush) => hasFaceAt(model, brush, point, normal));
      material.balance += under.length > 0 ? 1 : -1;
      if (under.length === 0) continue;
      last = under[0];
      const isFound = (text: string) => under.some((brush) => texts[model.brushText[brush]] === text);
      material.agreed = (agreed ?? [...new Set(texts)]).filter(isFound);
    }
  }
  return new Map(
    evidence.flatMap(({ agreed, balance }, i) =>
      agreed?.length === 1 && balance >= 0 ? [[materials[i], agreed[0]]] : [],
    ),
  );
}

function underCentre(model: CollisionModel, polygon: number): Vec3 {
  const { polygonEdgeStart, polygonEdges, polygonPlanes, vertices } = model;
  const [first, end] = [polygonEdgeStart[polygon], polygonEdgeStart[polygon + 1]];
  const point: Vec3 = [0.5, 0.5, 0.5];
  for (let k = 0; k < 3; k++) {
    let sum = 0;
    for (let i = first; i < end; i++) sum += vertices[3 * edgeTail(model, polygonEdges[i]) + k];
    point[k] = sum / (end - first) - (polygonPlanes[4 * polygon + k] * ON_SURFACE) / 2;
  }
  return point;
}

/** Whether a brush has a face, turned the given way, through a point. */
function hasFaceAt({ brushPlanes: planes, brushPlaneStart }: CollisionModel, brush: number, point: Vec3, normal: Vec3) {
  let hasFace = false;
  for (let at = 4 * brushPlaneStart[brush]; at < 4 * brushPlaneStart[brush + 1]; at += 4) {
    const above = planes[at] * point[0] + planes[at + 1] * point[1] + planes[at + 2] * point[2] - planes[at + 3];
    if (above > ON_SURFACE) return false;
    if (above < -2 * ON_SURFACE) continue;
    hasFace ||= planes[at] * normal[0] + planes[at + 1] * normal[1] + planes[at + 2] * normal[2] > SAME_FACING;
  }
  return hasFace;
}
