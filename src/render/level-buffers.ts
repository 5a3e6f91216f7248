/**
 * The vertex arrays of a whole level, made in the worker. Every model is baked where it stands into one mesh a
 * layer, so that draw calls do not grow with the map; a tag on each vertex lets the shader hide and colour it.
 */
import { traceCost } from '../analysis/findings/tree-rules.ts';
import type { Level, Placement } from '../level/level.ts';
import { brushFaces, isUnbounded } from '../model/brush-faces.ts';
import { brushCount, cornersOf, normalOf, polygonCount, type Vec3 } from '../model/collision-model.ts';
import { List } from '../model/list.ts';
import { along, areaVector, centreOf, dot, toWorld, turn, unit } from '../model/vector.ts';
import { type FirstView, planFirstView } from './first-view.ts';
import { shellBrushesOf } from './shell.ts';

/** The parts of a vertex's tag. */
export const TAG = { placement: 0, class: 1, element: 2, cost: 3 } as const;
/** In place of the cost, marks a face of the enclosing shell. */
export const SHELL = -1;

export interface SolidBuffers {
  positions: Float32Array;
  normals: Float32Array;
  /** Four numbers a vertex, as in TAG. The class is a material or a contents text. */
  tags: Float32Array;
  /** The first vertex of each face, and then the count of vertices. Faces share none. */
  faceStart: Uint32Array;
  triangles: Uint32Array;
  outlines: Uint32Array;
  internalEdges: Uint32Array;
}

export interface LevelBuffers {
  polygons: SolidBuffers;
  firstView: FirstView;
}

class SolidBuilder {
  private readonly positions = new List<Float32Array>(Float32Array);
  private readonly normals = new List<Float32Array>(Float32Array);
  private readonly tags = new List<Float32Array>(Float32Array);
  private readonly faceStart = new List<Uint32Array>(Uint32Array);
  private readonly triangles = new List<Uint32Array>(Uint32Array);
  private readonly outlines = new List<Uint32Array>(Uint32Array);
  private readonly internalEdges = new List<Uint32Array>(Uint32Array);

  /** The front is the side that `normal` points to, whichever way the corners run. */
  addFace(pose: Placement, local: Vec3[], normal: Vec3, tag: number[], isInternal?: (edge: number) => boolean): void {
    const first = this.positions.length / 3;
    const corners = pose.entity ? local.map((corner) => toWorld(pose, corner)) : local;
    const facing = unit(turn(pose.axis, normal));
    const isReversed = dot(areaVector(corners), facing) < 0;
    this.faceStart.push(first);
    for (let i = 0; i < corners.length; i++) {
      this.positions.append(corners[i]);
      this.normals.append(facing);
      this.tags.append(tag);
      const lines = isInternal?.(i) ? this.internalEdges : this.outlines;
      lines.push(first + i);
      lines.push(first + ((i + 1) % corners.length));
      if (i < 2) continue;
      this.triangles.push(first);
      this.triangles.push(first + (isReversed ? i : i - 1));
      this.triangles.push(first + (isReversed ? i - 1 : i));
    }
  }

  finish(): SolidBuffers {
    this.faceStart.push(this.positions.length / 3);
    return {
      positions: this.positions.copy(),
      normals: this.normals.copy(),
      tags: this.tags.copy(),
      faceStart: this.faceStart.copy(),
      triangles: this.triangles.copy(),
      outlines: this.outlines.copy(),
      internalEdges: this.internalEdges.copy(),
    };
  }
}

export function buildLevelBuffers(level: Level): LevelBuffers {
  const firstView = planFirstView(level);
  const shell = new Set(firstView.shell);
  const builder = new SolidBuilder();
  for (const placement of level.placements) {
    const { model, index } = placement;
    for (let polygon = 0; polygon < polygonCount(model); polygon++) {
      const [corners, normal] = [cornersOf(model, polygon), normalOf(model, polygon)];
      const cost = index === 0 && shell.has(polygon) ? SHELL : traceCost(model, along(centreOf(corners), normal, 0.1));
      const edges = model.polygonEdgeStart[polygon];
      const isInternal = (i: number) => model.edgeInternal[Math.abs(model.polygonEdges[edges + i])] === 1;
      builder.addFace(placement, corners, normal, [index, model.polygonMaterial[polygon], polygon, cost], isInternal);
    }
  }
  return { polygons: builder.finish(), firstView };
}

/** Apart from the polygons, because clipping brushes takes long and the first picture does not show them. */
export function buildBrushBuffers(level: Level, shellPolygons: number[]): SolidBuffers {
  const shell = new Set(shellBrushesOf(level.models[0], shellPolygons));
  const builder = new SolidBuilder();
  for (const placement of level.placements) {
    const { model, index } = placement;
    for (let brush = 0; brush < brushCount(model); brush++) {
      const faces = brushFaces(model, brush);
      if (isUnbounded(faces)) continue;
      const tag = [index, model.brushText[brush], brush, index === 0 && shell.has(brush) ? SHELL : 0];
      for (const { corners, normal } of faces) builder.addFace(placement, corners, normal, tag);
    }
  }
  return builder.finish();
}

export const transferables = (buffers: SolidBuffers): ArrayBuffer[] =>
  Object.values(buffers).map(({ buffer }) => buffer);
