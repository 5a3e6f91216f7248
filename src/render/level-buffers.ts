/**
 * The vertex arrays of a whole level, made in the worker. Each model is in them once, in its own space, however many
 * entities use it. The shader places, hides and colours, so draw calls do not grow with the map.
 */
import type { Survey } from '../level/inside/inside.ts';
import type { Level } from '../level/level.ts';
import type { ResolvedLevel } from '../level/resolved-level.ts';
import { boundsOf, padded } from '../model/bounds.ts';
import { BoxIndex } from '../model/box-index.ts';
import { type BrushFace, brushFaces, isUnbounded } from '../model/brush-faces.ts';
import { brushCount, type CollisionModel, edgeTail, normalOf, polygonCount } from '../model/collision-model.ts';
import { Digest } from '../model/digest.ts';
import { bufferOf } from '../model/layout.ts';
import { traceCost } from '../model/tree.ts';
import { along, centreOf, dot, minus } from '../model/vector.ts';
import { type FirstView, planFirstView } from './first-view.ts';
import { asHidden, buffersOfFaces, type Face, type SolidBuffers, SolidBuilder, type Solids } from './solid-buffers.ts';

export interface LevelBuffers {
  polygons: Solids;
  firstView: FirstView;
  /** Two levels with one key have the same world, to query and to draw. */
  worldKey: string;
}

/** The same without the world, for a page that has that already. */
export type LackingBuffers = Omit<LevelBuffers, 'polygons'> & {
  polygons: { world: SolidBuffers | null; others: SolidBuffers };
};

/** In front of a face by this much, its cost is that of a trace that comes to it. */
const IN_FRONT = 0.1;

/** By number, those that are placed. */
function othersOf({ models, placements }: Level): (CollisionModel | null)[] {
  const used = new Set(placements.map(({ modelIndex }) => modelIndex));
  return models.map((model, i) => (i > 0 && used.has(i) ? model : null));
}

function addPolygons(builder: SolidBuilder, model: CollisionModel): void {
  const { polygonEdgeStart, polygonEdges, vertices, edgeInternal } = model;
  const front = [0.5, 0.5, 0.5];
  for (let polygon = 0; polygon < polygonCount(model); polygon++) {
    const normal = normalOf(model, polygon);
    const first = polygonEdgeStart[polygon];
    const count = polygonEdgeStart[polygon + 1] - first;
    front[0] = front[1] = front[2] = 0;
    for (let i = 0; i < count; i++) {
      const edge = polygonEdges[first + i];
      const at = 3 * edgeTail(model, edge);
      builder.addCorner(vertices, at, i === count - 1 ? -i : 1, edgeInternal[Math.abs(edge)] === 1);
      for (let k = 0; k < 3; k++) front[k] += vertices[at + k];
    }
    for (let k = 0; k < 3; k++) front[k] = front[k] / count + IN_FRONT * normal[k];
    const cost = traceCost(model, front);
    builder.endFace(normal, model.polygonMaterial[polygon], cost, polygon);
  }
}

function polygonBuffers(models: (CollisionModel | null)[]): SolidBuffers {
  const total = (count: (model: CollisionModel) => number) =>
    models.reduce((sum, model) => sum + (model ? count(model) : 0), 0);
  const builder = new SolidBuilder(
    total(polygonCount),
    total((model) => model.polygonEdges.length),
  );
  for (const model of models) {
    builder.beginModel();
    if (model) addPolygons(builder, model);
  }
  return builder.finish();
}

/** `held` has the keys of the worlds that need not be made. */
export function buildLevelBuffers(resolved: ResolvedLevel, held: string[] = []): LackingBuffers {
  const { level, game } = resolved;
  const [model] = level.models;
  const materials = level.materials.slice(0, model.polygonMaterial.reduce((a, b) => Math.max(a, b), -1) + 1);
  const texts = level.contentsTexts.slice(0, model.brushText.reduce((a, b) => Math.max(a, b), -1) + 1);
  const digest = new Digest().addNumbers(new Int32Array(bufferOf(model)));
  digest.addText(JSON.stringify([game.id, model.name, model.line, materials, texts]));
  const [firstView, worldKey] = [planFirstView(level), `${digest}`];
  const world = held.includes(worldKey) ? null : polygonBuffers([model]);
  return { polygons: { world, others: polygonBuffers(othersOf(level)) }, firstView, worldKey };
}

/** A brush has no trace cost, so its faces carry its number there, by which the shader tells it from its neighbours. */
function facesOfBrushes(model: CollisionModel | null, isHidden?: (face: BrushFace) => boolean): Face[] {
  const all: Face[] = [];
  for (let element = 0; model && element < brushCount(model); element++) {
    const faces = brushFaces(model, element);
    for (const face of isUnbounded(faces) ? [] : faces)
      all.push({
        ...face,
        class: model.brushText[element],
        cost: isHidden?.(face) ? asHidden(element) : element,
        element,
      });
  }
  return all;
}

/** A brush's face is out of the way if it is an outer one, or if all the polygons on it are. */
function hiddenFaceTest(world: CollisionModel, { inside, isOuter }: Survey): (face: BrushFace) => boolean {
  const index = new BoxIndex(world.polygonBounds);
  return ({ corners, normal }) => {
    if (isOuter(corners, normal)) return true;
    const centre = centreOf(corners);
    const isOn = (polygon: number) =>
      dot(normalOf(world, polygon), normal) > 0.999 &&
      Math.abs(dot(normal, centre) - world.polygonPlanes[4 * polygon + 3]) < 0.5;
    // The middle part of the face, so that its neighbours in the same plane do not count.
    const middle = boundsOf(corners.map((corner) => along(centre, minus(corner, centre), 0.9)));
    const near = index.touching(padded(middle, 0.2)).filter(isOn);
    return near.length > 0 && near.every((polygon) => inside.hidden[polygon]);
  };
}

/** These are made apart from the polygons, because clipping brushes takes long and the first picture does not show them. */
export function buildBrushBuffers(level: Level, survey: Survey | null): Solids {
  const [world] = level.models;
  return {
    world: buffersOfFaces([facesOfBrushes(world, survey ? hiddenFaceTest(world, survey) : undefined)]),
    others: buffersOfFaces(othersOf(level).map((model) => facesOfBrushes(model))),
  };
}
