/** Makes the 3D view follow the state. */

import { brushContents } from '../../games/contents.ts';
import { contains, emptyBounds, isEmpty, unite, worldBounds } from '../../model/bounds.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { rootCell } from '../../model/tree.ts';
import { BrushLayer } from '../../render/brush-layer.ts';
import { FIELD_OF_VIEW, WALK_FIELD_OF_VIEW } from '../../render/camera.ts';
import { COLOURS, contentsColour, groupOf } from '../../render/palette.ts';
import { facesAlong, type Picked } from '../../render/pick.ts';
import { PolygonLayer } from '../../render/polygon-layer.ts';
import { fitsInTables } from '../../render/solid-geometry.ts';
import { HIDDEN, type SolidLook } from '../../render/solid-layer.ts';
import { Viewport } from '../../render/viewport.ts';
import type { App } from '../state/app.ts';
import { memo } from '../state/signals.ts';
import { drawnMask, materialLooks, placementLooks, presenceOfContents, sectionOf } from './looks.ts';
import { previewLayer } from './preview.ts';

export type PickedElement = Picked & { kind: 'polygon' | 'brush' };

export class Scene {
  readonly viewport: Viewport;
  readonly polygons = new PolygonLayer();
  readonly brushes = new BrushLayer();
  private readonly resizes;
  private readonly app: App;
  private readonly preview: PolygonLayer;

  constructor(app: App, canvas: HTMLCanvasElement) {
    this.app = app;
    this.viewport = new Viewport(canvas);
    const { viewport, polygons, brushes } = this;
    this.preview = previewLayer(app, viewport);
    viewport.scene.add(polygons.group, brushes.group);
    const models = () => app.level?.placements.map(({ modelIndex }) => modelIndex) ?? [];
    viewport.isReady = () => app.isSettled;
    this.resizes = app.own({});
    viewport.onResize = () => this.resizes({});

    for (const derived of [this.looks, this.bounds]) app.watch(derived);
    const filledPolygons = memo(() => {
      polygons.setSolids(app.buffers()?.polygons ?? null, models());
      return [polygons];
    });
    app.when(
      () => app.buffers(),
      () => {
        const others = app.buffers()?.polygons.others;
        if (others && viewport.canDraw && !fitsInTables(others))
          app.note(
            'The props have more faces than this graphics card can hold, so some are not drawn. They still collide.',
          );
      },
    );
    const filledBrushes = memo(() => {
      const { brushBuffers } = app.session;
      const fits = brushBuffers?.others.starts.length === (app.level?.models.length ?? 0) + 1;
      brushes.setSolids(fits ? brushBuffers : null, models());
      return [brushes];
    });
    app.watch(() => {
      filledPolygons()[0].setHidden(app.session.hidden);
      viewport.invalidate();
    });
    app.watch(() => this.showSolids(filledPolygons()[0], filledBrushes()[0]));
    app.watch(this.aimed);
  }

  /** The viewport with its camera up to date, for those who place things on the screen. It is a new list after each move. */
  readonly aimed = memo(() => {
    const { app, viewport } = this;
    const { camera, top } = app.view;
    const bounds = app.session.preview?.bounds ?? this.bounds();
    this.resizes();
    if (camera) viewport.setCamera(camera, top, bounds, app.isThroughEyes ? WALK_FIELD_OF_VIEW : FIELD_OF_VIEW);
    return [viewport];
  });

  /** The height cut and the section box. The player sees the roof, whatever they say. */
  readonly section = memo(() => sectionOf(this.app.isThroughEyes ? { cut: null, section: [] } : this.app.view));

  private readonly hidesFaces = memo(
    () => !this.app.shows('shell') && Boolean(this.app.inside?.tree || this.app.hasHiddenFaces()),
  );

  get cut(): number {
    return this.section()[5];
  }

  isInSection(point: Vec3): boolean {
    return contains(this.section(), point);
  }

  readonly looks = memo(() => placementLooks(this.app));

  readonly presences = memo(() => this.looks().map(({ presence }) => presence));

  /** All that is drawn. */
  readonly bounds = memo(() => {
    const bounds = emptyBounds();
    for (const { placement, presence } of this.looks()) {
      if (presence !== HIDDEN) unite(bounds, 0, worldBounds(placement, rootCell(placement.model)), 0);
    }
    return isEmpty(bounds) ? this.app.extent() : bounds;
  });

  /** The nearest visible polygon under a pixel, and the brush that it lies on; without polygons, the nearest brush. */
  pickAll(x: number, y: number): PickedElement[] {
    const ray = this.viewport.rayAt(x, y);
    const [[polygon], brushes = []] = (this.app.session.preview ? [this.preview] : [this.polygons, this.brushes]).map(
      (layer) => (layer.group.visible ? facesAlong(layer, ray).filter(({ isShown }) => isShown) : []),
    );
    // Seen from outside, see-through brushes wrap the whole level, and the nearest would take every click.
    const brush = brushes.find(
      ({ distance }) => !polygon || Math.abs(distance - polygon.distance) < 0.1 + distance / 1000,
    );
    return [brush && { ...brush, kind: 'brush' as const }, polygon && { ...polygon, kind: 'polygon' as const }].flatMap(
      (found) => found ?? [],
    );
  }

  pick(x: number, y: number): PickedElement | undefined {
    return this.pickAll(x, y)[0];
  }

  private showSolids(polygonLayer: PolygonLayer, brushLayer: BrushLayer): void {
    const { app } = this;
    const { level, game, view } = app;
    if (!level) return;
    const shared: Omit<SolidLook, 'classes' | 'colourMode'> = {
      placements: this.looks(),
      section: this.section(),
      showsGrid: app.shows('grid'),
      // From the player's eyes, the sky is a wall like any other.
      showsShell: app.shows('shell') || app.isThroughEyes,
      isDimmed: app.session.comparison?.equal === false,
    };

    const materials = materialLooks(
      view,
      drawnMask(app),
      app.materials().map(({ contents }, i) => ({ name: level.materials[i], contents })),
    );
    const [polygons, outlines, internal, normals, backs] = (
      ['polygons', 'outlines', 'internal', 'normals', 'backs'] as const
    ).map((layer) => app.shows(layer));
    polygonLayer.show(
      { ...shared, classes: materials, colourMode: view.colour },
      { polygons, outlines, internal, normals, backs },
    );

    // Brushes are closed, and would hide the polygons if they were opaque.
    const texts = level.contentsTexts.map((text) => {
      const contents = brushContents(game, text);
      const isOverlay = polygons && groupOf(contents) === 'solid';
      return {
        colour: isOverlay ? COLOURS.brushOverlay : contentsColour(contents),
        presence: presenceOfContents(view, drawnMask(app), contents, polygons),
      };
    });
    brushLayer.show({ ...shared, classes: texts, colourMode: 'contents' }, app.shows('brushes'), this.hidesFaces());
    this.viewport.invalidate();
  }
}
