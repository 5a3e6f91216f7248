/** Faces as the vertex arrays that the GPU takes. */

import { clearBoxes } from '../model/bounds.ts';
import { type Vec3, vec3At } from '../model/collision-model.ts';
import { norm } from '../model/vector.ts';

/** Where the parts of a vertex are among its numbers. The class is a material or a contents text. */
export const VERTEX = { position: 0, class: 3, normal: 4, cost: 7, size: 8 } as const;
/** A face that is out of the way has its cost stored below zero. This turns a cost into that form, and back. */
export const asHidden = (cost: number): number => -1 - cost;
export const INDEX_LISTS = ['triangles', 'outlines', 'internalEdges'] as const;
export type IndexList = (typeof INDEX_LISTS)[number];
/** Texels in a row of the textures that the shader reads as tables, unless one has to be wider to fit the card. */
export const TABLE_WIDTH = 2048;

/** Faces come in the tree's order, so this many in a row lie close together. */
export const RUN = 64;

export interface SolidBuffers extends Record<IndexList, Uint32Array> {
  vertices: Float32Array;
  /** The first vertex of each face, and then the count of vertices. Faces share none. */
  faceStart: Uint32Array;
  /** The polygon or brush of each face. */
  faceElement: Uint32Array;
  /** The box around each run of faces, for picking. */
  runBounds: Float32Array;
  /** By model, and once more for the end: where it starts among the faces and in each list. */
  starts: Record<IndexList | 'faces', number>[];
}

/** The world lies apart, since most saves leave it as it is. Among the others, model 0 is empty. */
export interface Solids {
  world: SolidBuffers;
  others: SolidBuffers;
}

export const buffersFor = ({ world, others }: Solids, model: number): SolidBuffers => (model === 0 ? world : others);

export interface Face {
  corners: Vec3[];
  /** The front is the side that it points to, whichever way the corners run. */
  normal: Vec3;
  class: number;
  cost: number;
  element: number;
}

/** Whole rows of a table, so that an array can become a texture without a copy. */
const inRows = (count: number): number => (Math.floor(count / (4 * TABLE_WIDTH)) + 1) * 4 * TABLE_WIDTH;

/** It is told its size beforehand: growing the arrays took longer than filling them. */
export class SolidBuilder {
  private readonly vertices: Float32Array;
  private readonly faceStart: Uint32Array;
  private readonly faceElement: Uint32Array;
  private readonly runBounds: Float32Array;
  private readonly lists: Record<IndexList, Uint32Array>;
  private readonly used = { faces: 0, triangles: 0, outlines: 0, internalEdges: 0 };
  private readonly starts: SolidBuffers['starts'] = [];
  private corners = 0;

  constructor(faces: number, corners: number) {
    const list = (count: number) => new Uint32Array(inRows(count));
    this.vertices = new Float32Array(inRows(VERTEX.size * corners));
    this.faceStart = new Uint32Array(faces + 1);
    this.faceElement = new Uint32Array(faces);
    this.runBounds = new Float32Array(6 * Math.ceil(faces / RUN));
    clearBoxes(this.runBounds);
    this.lists = { triangles: list(3 * corners), outlines: list(2 * corners), internalEdges: list(2 * corners) };
  }

  beginModel(): void {
    this.starts.push({ ...this.used });
  }

  /** The edge from this corner to the next is an outline, unless it is internal. `next` counts from this corner. */
  addCorner(point: ArrayLike<number>, at: number, next: number, isInternal: boolean): void {
    const { used, lists, runBounds } = this;
    const vertex = this.corners++;
    for (let k = 0, run = 6 * Math.floor(used.faces / RUN); k < 3; k++) {
      const x = point[at + k];
      this.vertices[VERTEX.size * vertex + k] = x;
      if (x < runBounds[run + k]) runBounds[run + k] = x;
      if (x > runBounds[run + k + 3]) runBounds[run + k + 3] = x;
    }
    if (isInternal) {
      lists.internalEdges[used.internalEdges++] = vertex;
      lists.internalEdges[used.internalEdges++] = vertex + next;
    } else {
      lists.outlines[used.outlines++] = vertex;
      lists.outlines[used.outlines++] = vertex + next;
    }
  }

  /** Makes a face of the corners that have been added since the last. */
  endFace(normal: Vec3, kind: number, cost: number, element: number): void {
    const { vertices, used, corners: end } = this;
    const { triangles } = this.lists;
    const first = this.faceStart[used.faces];
    const scale = 1 / (norm(normal) || 1);
    const isReversed = areaAbout(normal, vertices, first, end) < 0;
    for (let vertex = first, at = VERTEX.size * first; vertex < end; vertex++, at += VERTEX.size) {
      vertices[at + VERTEX.class] = kind;
      for (let k = 0; k < 3; k++) vertices[at + VERTEX.normal + k] = normal[k] * scale;
      vertices[at + VERTEX.cost] = cost;
      if (vertex < first + 2) continue;
      triangles[used.triangles++] = first;
      triangles[used.triangles++] = isReversed ? vertex : vertex - 1;
      triangles[used.triangles++] = isReversed ? vertex - 1 : vertex;
    }
    this.faceElement[used.faces++] = element;
    this.faceStart[used.faces] = end;
  }

  finish(): SolidBuffers {
    const { vertices, faceStart, faceElement, runBounds, starts, lists, used } = this;
    this.beginModel();
    const [triangles, outlines, internalEdges] = INDEX_LISTS.map((list) => lists[list].subarray(0, used[list]));
    const filled = vertices.subarray(0, VERTEX.size * this.corners);
    return { vertices: filled, faceStart, faceElement, runBounds, triangles, outlines, internalEdges, starts };
  }
}

/** Of the face with the corners from `first` up to `end`. Positive if they run anticlockwise about the normal. */
export function areaAbout(normal: Vec3, v: Float32Array, first: number, end: number): number {
  const o = VERTEX.size * first;
  let sum = 0;
  for (let b = o + 2 * VERTEX.size, a = b - VERTEX.size; b < VERTEX.size * end; a = b, b += VERTEX.size) {
    for (let k = 0, i = 1, j = 2; k < 3; i = j, j = k++)
      sum +=
        normal[k] * ((v[a + i] - v[o + i]) * (v[b + j] - v[o + j]) - (v[a + j] - v[o + j]) * (v[b + i] - v[o + i]));
  }
  return sum / 2;
}

/** `models` has the faces of each. */
export function buffersOfFaces(models: Face[][]): SolidBuffers {
  const all = models.flat();
  const builder = new SolidBuilder(
    all.length,
    all.reduce((sum, { corners }) => sum + corners.length, 0),
  );
  for (const faces of models) {
    builder.beginModel();
    for (const { corners, normal, class: kind, cost, element } of faces) {
      for (const [i, corner] of corners.entries())
        builder.addCorner(corner, 0, i === corners.length - 1 ? -i : 1, false);
      builder.endFace(normal, kind, cost, element);
    }
  }
  return builder.finish();
}

/** Marks the faces that are out of the way. Returns whether any changed. */
export function markHidden({ vertices, faceStart, faceElement }: SolidBuffers, hidden: Uint8Array | null): boolean {
  let hasChanged = false;
  for (let face = 0; face < faceElement.length; face++) {
    const cost = vertices[VERTEX.size * faceStart[face] + VERTEX.cost];
    if (faceStart[face] === faceStart[face + 1] || cost < 0 === (hidden?.[faceElement[face]] === 1)) continue;
    for (let vertex = faceStart[face]; vertex < faceStart[face + 1]; vertex++)
      vertices[VERTEX.size * vertex + VERTEX.cost] = asHidden(cost);
    hasChanged = true;
  }
  return hasChanged;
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

export function facesOf(buffers: SolidBuffers, model: number): Face[] {
  const [first, end] = [buffers.starts[model].faces, buffers.starts[model + 1].faces];
  return Array.from({ length: end - first }, (_, i) => faceAt(buffers, first + i));
}

export const transferables = (...all: (SolidBuffers | null)[]): ArrayBuffer[] =>
  all.flatMap((buffers) =>
    Object.values(buffers ?? {}).flatMap((array) => (ArrayBuffer.isView(array) ? (array.buffer as ArrayBuffer) : [])),
  );
