/** The places that the sweep has found, and those that a save has gained or lost. */
import { WAYS } from '../../reach/places.ts';
import { PlacesLayer } from '../../render/places-layer.ts';
import type { App } from '../state/app.ts';
import type { Scene } from './scene.ts';

export function drawPlaces(app: App, scene: Scene): void {
  const { viewport } = scene;
  const places = new PlacesLayer();
  viewport.scene.add(places.mesh);
  app.watch(
    () => [app.session.sweep?.places, app.session.sweep?.change],
    () => {
      const { sweep } = app.session;
      const changed = [sweep?.change?.gained, sweep?.change?.lost].map((points = [], i) =>
        points.flatMap((point) => [...point, WAYS.length + i]),
      );
      places.setPlaces([...(sweep?.places ?? []), ...changed]);
      viewport.invalidate();
    },
  );
  app.watch(
    () => [scene.section()],
    () => {
      places.setSection(scene.section());
      viewport.invalidate();
    },
  );
}
