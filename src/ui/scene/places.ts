/** The places that the sweep has found, and those that a save has gained or lost. */

import { WAYS } from '../../reach/jobs.ts';
import { PlacesLayer } from '../../render/places-layer.ts';
import type { App } from '../state/app.ts';
import { memo } from '../state/signals.ts';
import type { Scene } from './scene.ts';

export function drawPlaces(app: App, scene: Scene): void {
  const { viewport } = scene;
  const places = new PlacesLayer();
  viewport.scene.add(places.mesh);
  const [batches, change] = [memo(() => app.session.sweep?.places), memo(() => app.session.sweep?.change)];
  app.watch(() => {
    const changed = [change()?.gained, change()?.lost].map((points = [], i) =>
      points.flatMap((point) => [...point, WAYS.length + i]),
    );
    places.setPlaces([...(batches() ?? []), ...changed]);
    viewport.invalidate();
  });
  app.watch(() => {
    places.setSection(scene.section());
    viewport.invalidate();
  });
}
