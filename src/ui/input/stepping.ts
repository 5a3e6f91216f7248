/** Steps through the regions of the inside, and through the storeys of a region. */
import type { Region } from '../../level/inside/inside-map.ts';
import { clamp } from '../../model/vector.ts';
import { frameFromAbove } from '../scene/framing.ts';
import type { App } from '../state/app.ts';

export const currentRegion = (app: App): Region | undefined => app.inside?.regions[app.session.region];

/** The storey that the height cut leaves open. With no cut it is the top one. */
export function currentStorey(app: App): number {
  const [storeys, { cut }] = [currentRegion(app)?.storeys ?? [], app.view];
  return Math.max(
    0,
    storeys.findLastIndex(({ z }) => cut === null || z <= cut),
  );
}

export function stepRegion(app: App, by: number): void {
  const regions = app.inside?.regions ?? [];
  if (regions.length === 0 || app.isThroughEyes) return;
  const region = (app.session.region + by + regions.length) % regions.length;
  app.update({ region });
  app.set({ cut: null, soloModel: null });
  frameFromAbove(app, regions[region].points);
}

/** Cuts off all that is above the storey. The top one is the whole region again. */
export function stepStorey(app: App, by: number): void {
  const region = currentRegion(app);
  if (!region || region.storeys.length < 2 || app.isThroughEyes) return;
  const { cut, points } = region.storeys[clamp(currentStorey(app) + by, 0, region.storeys.length - 1)];
  app.set({ cut });
  frameFromAbove(app, cut === null ? region.points : points);
}
