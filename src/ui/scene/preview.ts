/** Draws the world of a level that is still being built, and puts away all that tells of the open one. */
import { PolygonLayer } from '../../render/polygon-layer.ts';
import { SHOWN } from '../../render/solid-layer.ts';
import type { Viewport } from '../../render/viewport.ts';
import { byId } from '../dom.ts';
import type { App } from '../state/app.ts';
import { materialLooks, sectionOf } from './looks.ts';

export function previewLayer(app: App, viewport: Viewport): PolygonLayer {
  const layer = new PolygonLayer();
  app.watch(() => {
    const { preview } = app.session;
    document.body.classList.toggle('previewing', preview !== null);
    byId('toolbar').inert = preview !== null;
    layer.setSolids(preview?.buffers.polygons ?? null, [0]);
    viewport.alone = preview && layer.group;
    viewport.invalidate();
    if (!preview) return;
    const { view, bounds, materials } = preview;
    const placement = { index: 0, modelIndex: 0, origin: [0, 0, 0], axis: null, bounds };
    const [outlines, internal, shell] = (['outlines', 'internal', 'shell'] as const).map((name) =>
      view.layers.includes(name),
    );
    layer.show(
      {
        classes: materialLooks(view, app.game.masks.player, materials),
        placements: [{ placement, presence: SHOWN, tint: [0, 0, 0, 0] }],
        colourMode: view.colour,
        section: sectionOf(view),
        showsShell: shell,
        showsGrid: !view.without.includes('grid'),
        isDimmed: false,
      },
      { polygons: true, outlines, internal, normals: false, backs: false },
    );
  });
  return layer;
}
