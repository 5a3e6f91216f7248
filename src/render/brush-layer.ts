import { BackSide } from 'three';
import { COLOURS } from './palette.ts';
import { SolidLayer, type SolidLook } from './solid-layer.ts';
import { CLEAR_CLASSES, OPAQUE_CLASSES } from './solid-shader.ts';

export class BrushLayer extends SolidLayer {
  /** Where the height cut opens a brush its inside shows, in one flat colour that reads as a cut surface. */
  private readonly insides;

  constructor() {
    super(0.07, true);
    this.addPass({ index: 'triangles', drawnClasses: OPAQUE_CLASSES, pull: 0, isBlended: false });
    this.insides = this.addPass({
      index: 'triangles',
      drawnClasses: OPAQUE_CLASSES,
      pull: -5e-4,
      isBlended: false,
      side: BackSide,
      tint: [0.2, 0.22, 0.26, 0.999],
    });
    this.addPass({ index: 'triangles', drawnClasses: CLEAR_CLASSES, pull: 9e-4, isBlended: true });
    this.addPass({
      index: 'outlines',
      drawnClasses: OPAQUE_CLASSES | CLEAR_CLASSES,
      pull: 1.2e-3,
      isBlended: true,
      tint: [...COLOURS.outline, 0.7],
    });
  }

  /** With its outer faces out of the way a roof is open, and its inside would be a lid over the room. */
  show(look: SolidLook, isShown: boolean, areBrushesOpen: boolean): void {
    this.setLook(look, isShown);
    this.insides.visible = !areBrushesOpen;
  }
}
