/**
 * The vertex arrays of a whole level, made in the worker. Each model is in them once, in its own space, however many
 * entities use it. The shader places, hides and colours, so draw calls do not grow with the map.
 */
import type { Level } from '../level/level.ts';
import type { ResolvedLevel } from '../level/resolved-level.ts';
import { LoadCache } from '../load/load-cache.ts';
import { brushFaces, isUnbounded } from '../model/brush-faces.ts';
import { brushCount, type CollisionModel, edgeTail, normalOf, polygonCount } from '../model/collision-model.ts';
import { Digest } from '../model/digest.ts';
import { bufferOf } from '../model/layout.ts';
import { traceCost } from '../model/tree.ts';
import { type FirstView, planFirstView } from './first-view.ts';
import { shellBrushesOf } from './shell.ts';
import { buffersOfFaces, type Face, SHELL, type SolidBuffers, SolidBuilder, type Solids } from './solid-buffers.ts';

export interface LevelBuffers {
  polygons: Solids;
  firstView: FirstView;
  /** Two levels with one key have the same world, to query and to draw. */
  worldKey: string;
}

/** Without the world, for one who has it already. */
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

function addPolygons(builder: SolidBuilder, model: CollisionModel, shell?: Set<number>): void {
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
    const cost = shell?.has(polygon) ? SHELL : traceCost(model, front);
    builder.endFace(normal, model.polygonMaterial[polygon], cost, polygon);
  }
}

function polygonBuffers(models: (CollisionModel | null)[], shell?: Set<number>): SolidBuffers {
  const total = (count: (model: CollisionModel) => number) =>
    models.reduce((sum, model) => sum + (model ? count(model) : 0), 0);
  const builder = new SolidBuilder(
    total(polygonCount),
    total((model) => model.polygonEdges.length),
  );
  for (const model of models) {
    builder.beginModel();
    if (model) addPolygons(builder, model, shell);
  }
  return builder.finish();
}

/** `held` has the keys of the worlds that need not be made. */
export function buildLevelBuffers(
  resolved: ResolvedLevel,
  cache = new LoadCache(),
  held: string[] = [],
): LackingBuffers {
  const { level, game } = resolved;
  const [model] = level.models;
  const materials = level.materials.slice(0, model.polygonMaterial.reduce((a, b) => Math.max(a, b), -1) + 1);
  const texts = level.contentsTexts.slice(0, model.brushText.reduce((a, b) => Math.max(a, b), -1) + 1);
  const digest = new Digest().addNumbers(new Int32Array(bufferOf(model)));
  digest.addText(JSON.stringify([game.id, model.name, model.line, materials, texts]));
  const firstView = planFirstView(resolved, (what, make) => cache.remember(`${what} ${digest}`, make));
  const worldKey = `${digest.addNumbers(Int32Array.from(firstView.shell))}`;
  const world = held.includes(worldKey) ? null : polygonBuffers([model], new Set(firstView.shell));
  return { polygons: { world, others: polygonBuffers(othersOf(level)) }, firstView, worldKey };
}

function facesOfBrushes(model: CollisionModel | null, shell?: Set<number>): Face[] {
  const all: Face[] = [];
  for (let element = 0; model && element < brushCount(model); element++) {
    const [faces, cost] = [brushFaces(model, element), shell?.has(element) ? SHELL : 0];
    for (const { corners, normal } of isUnbounded(faces) ? [] : faces)
      all.push({ corners, normal, class: model.brushText[element], cost, element });
  }
  return all;
}

/** Apart from the polygons, because clipping brushes takes long and the first picture does not show them. */
export function buildBrushBuffers(level: Level, shellPolygons: number[]): Solids {
  const [world] = level.models;
  return {
    world: buffersOfFaces([facesOfBrushes(world, new Set(shellBrushesOf(world, shellPolygons)))]),
    others: buffersOfFaces(othersOf(level).map((model) => facesOfBrushes(model))),
  };
}
