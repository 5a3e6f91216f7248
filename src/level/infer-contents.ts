/** A polygon's contents are not in the file, but those of the brush that it came from are. */
import { sortedWords } from '../games/contents.ts';
import { padded } from '../model/bounds.ts';
import { BoxIndex } from '../model/box-index.ts';
import {
  type CollisionFile,
  type CollisionModel,
  cornersOf,
  normalOf,
  polygonCount,
  type Vec3,
} from '../model/collision-model.ts';
import { along, centreOf } from '../model/vector.ts';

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
  for (const model of models) {
    const brushes = new BoxIndex(model.brushBounds);
    for (let polygon = 0; polygon < polygonCount(model); polygon++) {
      const material = evidence[model.polygonMaterial[polygon]];
      if (material.agreed?.length === 0) continue;
      const normal = normalOf(model, polygon);
      const point = along(centreOf(cornersOf(model, polygon)), normal, -ON_SURFACE / 2);
      const found = brushes
        .touching(padded([...point, ...point], 2 * ON_SURFACE), MOST_BRUSHES_AT_A_POINT)
        .filter((brush) => hasFaceAt(model, brush, point, normal))
        .map((brush) => texts[model.brushText[brush]]);
      material.balance += found.length > 0 ? 1 : -1;
      if (found.length > 0) material.agreed = (material.agreed ?? [...new Set(found)]).filter((t) => found.includes(t));
    }
  }
  return new Map(
    evidence.flatMap(({ agreed, balance }, i) =>
      agreed?.length === 1 && balance >= 0 ? [[materials[i], agreed[0]]] : [],
    ),
  );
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
