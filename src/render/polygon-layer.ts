import { BackSide, DoubleSide } from 'three';
import { type Vec3, vec3At } from '../model/collision-model.ts';
import { along, areaVector, centreOf, norm } from '../model/vector.ts';
import type { SolidBuffers } from './level-buffers.ts';
import { COLOURS } from './palette.ts';
import { attributesOf, geometryOf, SolidLayer, type SolidLook } from './solid-layer.ts';
import { CLEAR_CLASSES, OPAQUE_CLASSES } from './solid-shader.ts';

export interface PolygonParts {
  polygons: boolean;
  outlines: boolean;
  internal: boolean;
  normals: boolean;
  backs: boolean;
}

const ALL = OPAQUE_CLASSES | CLEAR_CLASSES;
const LONGEST_NORMAL = 24;

export function faceCorners({ faceStart, positions }: SolidBuffers, face: number): Vec3[] {
  return Array.from({ length: faceStart[face + 1] - faceStart[face] }, (_, i) =>
    vec3At(positions, 3 * (faceStart[face] + i)),
  );
}

export class PolygonLayer extends SolidLayer {
  private readonly parts = {
    faces: this.addPass({ index: 'triangles', drawnClasses: OPAQUE_CLASSES, pull: 0, isBlended: false }),
    internal: this.addPass({
      index: 'internalEdges',
      drawnClasses: OPAQUE_CLASSES,
      pull: 6e-4,
      isBlended: true,
      tint: [...COLOURS.internalEdge, 0.14],
    }),
    outlines: this.addPass({
      index: 'outlines',
      drawnClasses: ALL,
      pull: 8e-4,
      isBlended: true,
      tint: [...COLOURS.outline, 0.7],
    }),
    volumes: this.addPass({
      index: 'triangles',
      drawnClasses: CLEAR_CLASSES,
      pull: 5e-4,
      isBlended: true,
      side: DoubleSide,
    }),
    backs: this.addPass({
      index: 'triangles',
      drawnClasses: OPAQUE_CLASSES,
      pull: -5e-4,
      isBlended: true,
      side: BackSide,
      tint: [...COLOURS.backFace, 0.3],
    }),
    normals: this.addPass({ drawnClasses: ALL, pull: 0, isBlended: true, tint: [...COLOURS.probe, 0.85] }),
  };

  constructor() {
    super(0.17);
  }

  show(look: SolidLook, shown: PolygonParts): void {
    this.setLook(look);
    this.group.visible = shown.polygons;
    for (const part of ['outlines', 'internal', 'normals', 'backs'] as const) this.parts[part].visible = shown[part];
    const { normals } = this.parts;
    if (shown.normals && this.buffers && !normals.geometry.hasAttribute('position')) {
      normals.geometry = geometryOf(attributesOf(normalLines(this.buffers)));
    }
  }
}

/** A line from each face's centre, as long as suits the face. */
function normalLines(buffers: SolidBuffers) {
  const faces = buffers.faceStart.length - 1;
  const lines = {
    positions: new Float32Array(6 * faces),
    normals: new Float32Array(6 * faces),
    tags: new Float32Array(8 * faces),
  };
  for (let face = 0; face < faces; face++) {
    const first = buffers.faceStart[face];
    const corners = faceCorners(buffers, face);
    const normal = vec3At(buffers.normals, 3 * first);
    const length = Math.min(LONGEST_NORMAL, 0.4 * Math.sqrt(norm(areaVector(corners))));
    for (let end = 0; end < 2; end++) {
      lines.positions.set(along(centreOf(corners), normal, end * length), 6 * face + 3 * end);
      lines.normals.set(normal, 6 * face + 3 * end);
      lines.tags.set(buffers.tags.subarray(4 * first, 4 * first + 4), 8 * face + 4 * end);
    }
  }
  return lines;
}
