/** A polygon's contents are not in the file, but those of the brush that it came from are. */
import { sortedWords } from '../games/contents.ts';
import { type CollisionFile, type CollisionModel, edgeTail, LEAF, polygonCount } from '../model/collision-model.ts';
import { childToward } from '../model/tree.ts';

const ON_SURFACE = 0.05;
const SAME_FACING = 0.9999;

/**
 * By material, the one contents text that every polygon of it agrees with. A polygon on flush brushes agrees with
 * any of them. Patches lie on no brush and say nothing, unless they are most of the material: then the few that
 * do touch a brush do so by chance.
 */
export function inferContents({ models, materials, contentsTexts }: CollisionFile): (string | undefined)[] {
  const texts = contentsTexts.map(sortedWords);
  const evidence = materials.map(() => ({ agreed: null as string[] | null, balance: 0 }));
  for (const model of models) {
    for (let polygon = 0; polygon < polygonCount(model); polygon++) {
      const material = evidence[model.polygonMaterial[polygon]];
      if (material.agreed?.length === 0) continue;
      const found = brushesUnder(model, polygon).map((brush) => texts[model.brushText[brush]]);
      material.balance += found.length > 0 ? 1 : -1;
      if (found.length > 0) material.agreed = (material.agreed ?? [...new Set(found)]).filter((t) => found.includes(t));
    }
  }
  return evidence.map(({ agreed, balance }) => (agreed?.length === 1 && balance >= 0 ? agreed[0] : undefined));
}

const point = new Float64Array(3);

/** The brushes that have a face, turned the same way, through the polygon's centre. */
function brushesUnder(model: CollisionModel, polygon: number): number[] {
  const [first, last] = [model.polygonEdgeStart[polygon], model.polygonEdgeStart[polygon + 1]];
  for (let k = 0; k < 3; k++) {
    let sum = 0;
    for (let i = first; i < last; i++) sum += model.vertices[3 * edgeTail(model, model.polygonEdges[i]) + k];
    // Just under the surface, since a face often lies in a split plane with its brush on one side only.
    point[k] = sum / (last - first) - (model.polygonPlanes[4 * polygon + k] * ON_SURFACE) / 2;
  }
  const brushes: number[] = [];
  for (let node = 0; ; node = childToward(model, node, point)) {
    for (let i = model.nodeBrushStart[node]; i < model.nodeBrushStart[node + 1]; i++) {
      if (hasFaceAtPoint(model, model.nodeBrushes[i], 4 * polygon)) brushes.push(model.nodeBrushes[i]);
    }
    if (model.nodeAxis[node] === LEAF) return brushes;
  }
}

function hasFaceAtPoint(
  { brushPlanes: planes, brushPlaneStart, polygonPlanes }: CollisionModel,
  brush: number,
  n: number,
) {
  let hasFace = false;
  for (let at = 4 * brushPlaneStart[brush]; at < 4 * brushPlaneStart[brush + 1]; at += 4) {
    const above = planes[at] * point[0] + planes[at + 1] * point[1] + planes[at + 2] * point[2] - planes[at + 3];
    if (above > ON_SURFACE) return false;
    if (above < -2 * ON_SURFACE) continue;
    const facing =
      planes[at] * polygonPlanes[n] + planes[at + 1] * polygonPlanes[n + 1] + planes[at + 2] * polygonPlanes[n + 2];
    hasFace ||= facing > SAME_FACING;
  }
  return hasFace;
}
