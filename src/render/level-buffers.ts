/**
 * The vertex arrays of a whole level, made in the worker. Each model is in them once, in its own space, however many
 * entities use it. The shader places, hides and colours, so draw calls do not grow with the map.
 */
import { traceCost } from '../analysis/findings/tree-rules.ts';
import type { Level } from '../level/level.ts';
import type { Stage } from '../level/stage.ts';
import { brushFaces, isUnbounded } from '../model/brush-faces.ts';
import {
  brushCount,
  type CollisionModel,
  cornersOf,
  normalOf,
  polygonCount,
  type Vec3,
  vec3At,
} from '../model/collision-model.ts';
import { List } from '../model/list.ts';
import { along, areaVector, centreOf, dot, unit } from '../model/vector.ts';
import { type FirstView, planFirstView } from './first-view.ts';
import { shellBrushesOf } from './shell.ts';

/** Where the parts of a vertex are among its numbers. The class is a material or a contents text. */
export const VERTEX = { position: 0, class: 3, normal: 4, cost: 7, size: 8 } as const;
/** In place of the cost, marks a face of the enclosing shell. */
export const SHELL = -1;
export const INDEX_LISTS = ['triangles', 'outlines', 'internalEdges'] as const;
export type IndexList = (typeof INDEX_LISTS)[number];

export interface SolidBuffers extends Record<IndexList, Uint32Array> {
  vertices: Float32Array;
  /** The first vertex of each face, and then the count of vertices. Faces share none. */
  faceStart: Uint32Array;
  /** The polygon or brush of each face. */
  faceElement: Uint32Array;
  /** By model, and once more for the end: where it starts among the faces and in each list. */
  starts: Record<IndexList | 'faces', number>[];
}

export interface LevelBuffers {
  polygons: SolidBuffers;
  firstView: FirstView;
}

export interface Face {
  corners: Vec3[];
  /** The front is the side that it points to, whichever way the corners run. */
  normal: Vec3;
  class: number;
  cost: number;
  element: number;
}

const wholes = () => new List<Uint32Array>(Uint32Array);

export class SolidBuilder {
  private readonly vertices = new List<Float32Array>(Float32Array);
  private readonly faceStart = wholes();
  private readonly faceElement = wholes();
  private readonly lists = { triangles: wholes(), outlines: wholes(), internalEdges: wholes() };
  private readonly starts: SolidBuffers['starts'] = [];

  beginModel(): void {
    const { triangles, outlines, internalEdges } = this.lists;
    this.starts.push({
      faces: this.faceStart.length,
      triangles: triangles.length,
      outlines: outlines.length,
      internalEdges: internalEdges.length,
    });
  }

  addFace(face: Face, isInternal?: (edge: number) => boolean): void {
    const {
      vertices,
      lists: { triangles, outlines, internalEdges },
    } = this;
    const { corners } = face;
    const first = vertices.length / VERTEX.size;
    const normal = unit(face.normal);
    const isReversed = dot(areaVector(corners), normal) < 0;
    this.faceStart.push(first);
    this.faceElement.push(face.element);
    for (let i = 0; i < corners.length; i++) {
      vertices.append(corners[i]);
      vertices.push(face.class);
      vertices.append(normal);
      vertices.push(face.cost);
      const lines = isInternal?.(i) ? internalEdges : outlines;
      lines.push(first + i);
      lines.push(first + ((i + 1) % corners.length));
      if (i < 2) continue;
      triangles.push(first);
      triangles.push(first + (isReversed ? i : i - 1));
      triangles.push(first + (isReversed ? i - 1 : i));
    }
  }

  finish(): SolidBuffers {
    const { triangles, outlines, internalEdges } = this.lists;
    this.beginModel();
    this.faceStart.push(this.vertices.length / VERTEX.size);
    return {
      vertices: this.vertices.copy(),
      faceStart: this.faceStart.copy(),
      faceElement: this.faceElement.copy(),
      triangles: triangles.copy(),
      outlines: outlines.copy(),
      internalEdges: internalEdges.copy(),
      starts: this.starts,
    };
  }
}

export function faceAt({ vertices, faceStart, faceElement }: SolidBuffers, face: number): Face {
  const at = VERTEX.size * faceStart[face];
  return {
    corners: Array.from({ length: faceStart[face + 1] - faceStart[face] }, (_, i) =>
      vec3At(vertices, at + VERTEX.size * i),
    ),
    normal: vec3At(vertices, at + VERTEX.normal),
    class: vertices[at + VERTEX.class],
    cost: vertices[at + VERTEX.cost],
    element: faceElement[face],
  };
}

function buildModels(
  level: Level,
  add: (builder: SolidBuilder, model: CollisionModel, isWorld: boolean) => void,
): SolidBuffers {
  const builder = new SolidBuilder();
  const used = new Set(level.placements.map(({ modelIndex }) => modelIndex));
  for (const [index, model] of level.models.entries()) {
    builder.beginModel();
    if (used.has(index)) add(builder, model, index === 0);
  }
  return builder.finish();
}

export function buildLevelBuffers(stage: Stage): LevelBuffers {
  const firstView = planFirstView(stage);
  const shell = new Set(firstView.shell);
  const polygons = buildModels(stage.level, (builder, model, isWorld) => {
    for (let element = 0; element < polygonCount(model); element++) {
      const [corners, normal] = [cornersOf(model, element), normalOf(model, element)];
      const cost = isWorld && shell.has(element) ? SHELL : traceCost(model, along(centreOf(corners), normal, 0.1));
      const edges = model.polygonEdgeStart[element];
      const isInternal = (i: number) => model.edgeInternal[Math.abs(model.polygonEdges[edges + i])] === 1;
      builder.addFace({ corners, normal, class: model.polygonMaterial[element], cost, element }, isInternal);
    }
  });
  return { polygons, firstView };
}

/** Apart from the polygons, because clipping brushes takes long and the first picture does not show them. */
export function buildBrushBuffers(level: Level, shellPolygons: number[]): SolidBuffers {
  const shell = new Set(shellBrushesOf(level.models[0], shellPolygons));
  return buildModels(level, (builder, model, isWorld) => {
    for (let element = 0; element < brushCount(model); element++) {
      const faces = brushFaces(model, element);
      const cost = isWorld && shell.has(element) ? SHELL : 0;
      for (const { corners, normal } of isUnbounded(faces) ? [] : faces)
        builder.addFace({ corners, normal, class: model.brushText[element], cost, element });
    }
  });
}

export const transferables = ({ starts: _, ...arrays }: SolidBuffers): ArrayBuffer[] =>
  Object.values(arrays).map(({ buffer }) => buffer as ArrayBuffer);
