import { BackSide, DoubleSide } from 'three';
import { vec3At } from '../model/collision-model.ts';
import { COLOURS } from './palette.ts';
import { areaAbout, type SolidBuffers, SolidBuilder, type Solids, VERTEX } from './solid-buffers.ts';
import { SolidLayer, type SolidLook } from './solid-layer.ts';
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

export class PolygonLayer extends SolidLayer {
  private readonly normals = new SolidLayer(0);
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
  };

  constructor() {
    super(0.13);
    this.normals.addPass({
      index: 'outlines',
      drawnClasses: ALL,
      pull: 0,
      isBlended: true,
      tint: [...COLOURS.probe, 0.85],
    });
    this.group.add(this.normals.group);
  }

  override setSolids(solids: Solids | null, models: number[]): void {
    super.setSolids(solids, models);
    this.normals.setSolids(null, []);
  }

  override setHidden(hidden: Uint8Array | null): void {
    super.setHidden(hidden);
    this.normals.setHidden(hidden);
  }

  show(look: SolidLook, shown: PolygonParts): void {
    const { normals, solids } = this;
    this.setLook(look, shown.polygons);
    for (const part of ['outlines', 'internal', 'backs'] as const) this.parts[part].visible = shown[part];
    normals.group.visible = shown.normals;
    if (!shown.normals || !solids) return;
    if (!normals.solids)
      normals.setSolids(
        { world: normalLines(solids.world), others: normalLines(solids.others) },
        look.placements.map(({ placement }) => placement.modelIndex),
      );
    normals.setLook(look, true);
  }
}

/** A line from each face's centre, as long as suits the face. */
function normalLines({ vertices: v, faceStart, faceElement, starts }: SolidBuffers): SolidBuffers {
  const builder = new SolidBuilder(faceElement.length, 2 * faceElement.length);
  const ends = new Float64Array(6);
  for (let model = 0, face = 0; model < starts.length - 1; model++) {
    for (builder.beginModel(); face < starts[model + 1].faces; face++) {
      const [first, end] = [faceStart[face], faceStart[face + 1]];
      const at = VERTEX.size * first;
      const normal = vec3At(v, at + VERTEX.normal);
      const length = Math.min(LONGEST_NORMAL, 0.4 * Math.sqrt(Math.abs(areaAbout(normal, v, first, end))));
      for (let k = 0; k < 3; k++) {
        let sum = 0;
        for (let corner = first; corner < end; corner++) sum += v[VERTEX.size * corner + k];
        ends[k] = sum / (end - first);
        ends[k + 3] = ends[k] + length * normal[k];
      }
      builder.addCorner(ends, 0, 1, false);
      builder.addCorner(ends, 3, -1, false);
      builder.endFace(normal, v[at + VERTEX.class], v[at + VERTEX.cost], faceElement[face]);
    }
  }
  return builder.finish();
}
