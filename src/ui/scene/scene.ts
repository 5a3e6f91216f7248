/** Makes the 3D view follow the state. */
import { brushContents } from '../../games/contents.ts';
import type { Placement } from '../../level/level.ts';
import { boxCorners, emptyBounds, include, isEmpty } from '../../model/bounds.ts';
import { rootCell } from '../../model/tree.ts';
import { toWorld } from '../../model/vector.ts';
import { BrushLayer } from '../../render/brush-layer.ts';
import { FIELD_OF_VIEW, WALK_FIELD_OF_VIEW } from '../../render/camera.ts';
import { COLOURS, contentsColour, groupOf, materialColour } from '../../render/palette.ts';
import { facesAlong, type Picked } from '../../render/pick.ts';
import { PolygonLayer } from '../../render/polygon-layer.ts';
import { CLEAR, HIDDEN, type Presence, SHOWN, type SolidLook } from '../../render/solid-layer.ts';
import { Viewport } from '../../render/viewport.ts';
import { type App, memo } from '../state/app.ts';

export type PickedElement = Picked & { kind: 'polygon' | 'brush' };

export class Scene {
  readonly viewport: Viewport;
  readonly polygons = new PolygonLayer();
  readonly brushes = new BrushLayer();
  /** Changes with the window's size, for those who place things on the screen. */
  resizes = 0;
  private readonly app: App;

  constructor(app: App, canvas: HTMLCanvasElement) {
    this.app = app;
    this.viewport = new Viewport(canvas);
    const { viewport, polygons, brushes } = this;
    viewport.scene.add(polygons.group, brushes.group);
    viewport.onResize = () => {
      this.resizes++;
      app.update({});
    };

    app.watch(
      () => [app.session.loaded?.buffers],
      () => polygons.setBuffers(app.session.loaded?.buffers.polygons ?? null),
    );
    app.watch(
      () => [app.level, app.session.brushBuffers],
      () => brushes.setBuffers(app.session.brushBuffers),
    );
    app.watch(
      () => {
        const { layers, colour, hiddenMaterials, soloMaterial, hiddenContents } = app.view;
        const { brushBuffers, comparison } = app.session;
        return [
          app.materials(),
          this.presences(),
          this.cut,
          layers,
          colour,
          hiddenMaterials,
          soloMaterial,
          hiddenContents,
          brushBuffers,
          comparison,
        ];
      },
      () => this.showSolids(),
    );
    app.watch(
      () => [app.view.camera, app.view.top, this.bounds(), !app.session.walk, this.resizes],
      () => {
        const { camera, top } = app.view;
        if (camera)
          viewport.setCamera(camera, top, this.bounds(), app.session.walk ? WALK_FIELD_OF_VIEW : FIELD_OF_VIEW);
      },
    );
  }

  /** The player sees the roof, whatever the slider says. */
  get cut(): number {
    return this.app.session.walk ? Infinity : (this.app.view.cut ?? Infinity);
  }

  readonly presences = memo(
    () => [this.app.level, this.app.view.hiddenModels, this.app.view.soloModel, this.app.view.offModels],
    (): Presence[] => {
      const { soloModel, hiddenModels, offModels } = this.app.view;
      const [hidden, off] = [new Set(hiddenModels), new Set(offModels)];
      const presenceOf = ({ index, isPlaced }: Placement) => {
        if (soloModel !== null) return index === soloModel ? SHOWN : HIDDEN;
        return !isPlaced || hidden.has(index) ? HIDDEN : off.has(index) ? CLEAR : SHOWN;
      };
      return this.app.level?.placements.map(presenceOf) ?? [];
    },
  );

  /** All that is drawn. */
  readonly bounds = memo(
    () => [this.presences()],
    () => {
      const shown = this.app.level?.placements.filter(({ index }) => this.presences()[index] !== HIDDEN) ?? [];
      const bounds = emptyBounds();
      for (const placement of shown) {
        for (const corner of boxCorners(rootCell(placement.model))) include(bounds, toWorld(placement, corner));
      }
      return isEmpty(bounds) ? this.app.extent() : bounds;
    },
  );

  /** The nearest visible polygon under a pixel, and the brush that it lies on; without polygons, the nearest brush. */
  pickAll(x: number, y: number): PickedElement[] {
    const ray = this.viewport.rayAt(x, y);
    const [[polygon], brushes] = [this.polygons, this.brushes].map((layer) =>
      layer.group.visible ? facesAlong(layer, ray).filter(({ isShown }) => isShown) : [],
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

  private showSolids(): void {
    const { app } = this;
    const { level, game, view } = app;
    if (!level) return;
    const presenceOf = (contents: number, isClear: boolean): Presence =>
      view.hiddenContents.includes(groupOf(contents))
        ? HIDDEN
        : isClear || groupOf(contents) !== 'solid'
          ? CLEAR
          : SHOWN;
    const shared: Omit<SolidLook, 'classes' | 'colourMode'> = {
      placements: this.presences(),
      cut: this.cut,
      showsShell: app.shows('shell'),
      isDimmed: app.session.comparison?.equal === false,
    };

    const hidden = new Set(view.hiddenMaterials);
    const materials = app.materials().map(({ contents }, i) => {
      const name = level.materials[i];
      const isShown = view.soloMaterial === null ? !hidden.has(name) : name === view.soloMaterial;
      const colour = view.colour === 'material' ? materialColour(name, contents) : contentsColour(contents);
      return { colour, presence: isShown ? presenceOf(contents, false) : HIDDEN } as const;
    });
    const [polygons, outlines, internal, normals, backs] = (
      ['polygons', 'outlines', 'internal', 'normals', 'backs'] as const
    ).map((layer) => app.shows(layer));
    this.polygons.show(
      { ...shared, classes: materials, colourMode: view.colour },
      { polygons, outlines, internal, normals, backs },
    );

    // Brushes are closed, and would hide the polygons if they were opaque.
    const texts = level.contentsTexts.map((text) => {
      const contents = brushContents(game, text);
      const isOverlay = polygons && groupOf(contents) === 'solid';
      return {
        colour: isOverlay ? COLOURS.brushOverlay : contentsColour(contents),
        presence: presenceOf(contents, polygons),
      };
    });
    this.brushes.show({ ...shared, classes: texts, colourMode: 'contents' }, app.shows('brushes'));
    this.viewport.invalidate();
  }
}
