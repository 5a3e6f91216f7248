/** Puts a level that has been read on the page, with the view that suits how it came. */

import type { Level } from '../../level/level.ts';
import type { CollisionModel } from '../../model/collision-model.ts';
import { distance } from '../../model/vector.ts';
import type { CameraPose } from '../../render/camera.ts';
import type { Preview } from '../../render/preview.ts';
import { isNarrow, overview } from '../scene/framing.ts';
import type { App } from '../state/app.ts';
import { EMPTY_SESSION, type Loaded, type Session } from '../state/session.ts';
import { fitToLevel, originOf, type ViewState, viewForNewVersion, withOwnSwitches } from '../state/view-state.ts';

export function applyView(app: App, { level }: Loaded, view: ViewState): void {
  // On a phone the panel would lie over whatever a link is meant to show.
  const tab = isNarrow() && (!view.camera || view.tab === 'models') ? null : view.tab;
  const camera = view.camera ?? overview(app);
  app.update({ ownCamera: view.camera ? null : camera });
  app.set(fitToLevel({ ...withOwnSwitches(view, level), camera, tab }, level));
}

/** Shows a level's world before the rest is built. Of all the state, a preview borrows only the camera. */
export function showPreview(app: App, world: Preview, view: ViewState): void {
  if (app.isThroughEyes) return;
  const { preview } = app.session;
  const before = preview?.before ?? { camera: app.view.camera, top: app.view.top };
  app.update({ preview: { ...world, view, before, camera: preview?.camera ?? null } });
  if (preview?.path === world.path) return;
  const camera = view.camera ?? overview(app);
  app.update({ preview: { ...world, view, before, camera } });
  app.set({ camera, top: view.top });
}

/** A camera that frames nearly the same is left alone, so that the picture does not jump for nothing. */
const isNearlySame = (a: CameraPose, b: CameraPose, size: number): boolean =>
  a.yaw === b.yaw && distance(a.eye, b.eye) < size / 10;

/** Puts the roofs and outer faces out of the way, and frames the inside unless the user has begun to look around. */
export function showInside(app: App, survey: NonNullable<Session['survey']>): void {
  const isFirst = app.session.survey === null;
  app.update({ survey, hidden: survey.inside?.hidden ?? null });
  const { camera, start, selection, measure } = app.view;
  const isUntouched =
    camera === app.session.ownCamera && !start && !selection && measure.length === 0 && !app.session.preview;
  if (!isFirst || !camera || !isUntouched || isNearlySame(camera, overview(app), app.size)) return;
  app.set({ camera: overview(app) });
}

/** What was open is seen again as it was. */
export function dropPreview(app: App): void {
  const { preview } = app.session;
  if (!preview) return;
  app.update({ preview: null });
  app.set(preview.before);
}

export function showLevel(app: App, loaded: Loaded, view: ViewState): void {
  const { engine, following, recent, tool, notes, bases, keptBase, preview, sent } = app.session;
  const { camera, top } = app.view;
  app.update({
    ...EMPTY_SESSION,
    engine,
    following,
    recent,
    tool: tool === 'reach' || tool === 'start' ? 'probe' : tool,
    notes,
    bases,
    keptBase,
    sent,
    loaded,
  });
  applyView(app, loaded, view);
  if (preview?.path === loaded.level.path && (camera !== preview.camera || top !== view.top)) app.set({ camera, top });
}

/** Whether the files of a level have been edited, as opposed to more of them having come. */
function isEdited(old: Level, level: Level): boolean {
  const digests = new Map(old.filesInUse.map(({ path, digest }) => [path, digest]));
  return (
    old.path !== level.path || level.filesInUse.some(({ path, digest }) => (digests.get(path) ?? digest) !== digest)
  );
}

/** Hides the polygons that were hidden in the version before, so that the roofs do not come back while the inside is found. */
function carriedOver(hidden: Uint8Array, before: CollisionModel, after: CollisionModel): Uint8Array {
  if (before === after) return hidden;
  function keyOf({ polygonBounds, polygonPlanes }: CollisionModel, polygon: number): number {
    let key = 0;
    for (let k = 0; k < 9; k++)
      key =
        Math.imul(
          key ^ Math.round(k < 6 ? polygonBounds[6 * polygon + k] : 64 * polygonPlanes[4 * polygon + k - 6]),
          0x9e3779b1,
        ) ^
        (key >>> 15);
    return key >> 1;
  }
  const keys = new Set<number>();
  for (let polygon = 0; polygon < hidden.length; polygon++) if (hidden[polygon]) keys.add(keyOf(before, polygon));
  return Uint8Array.from(after.polygonLine, (_, polygon) => Number(keys.has(keyOf(after, polygon))));
}

/** Shows another version of the open level. The camera, the probe, the selection, the recording and the comparison stay. */
export function showNewVersion(app: App, loaded: Loaded, changes: Partial<ViewState>): void {
  dropPreview(app);
  const { previous, baseline, hull, sweep, tool, line, hidden } = app.session;
  const { level: old, copies } = app.session.loaded as Loaded;
  const replaced = isEdited(old, loaded.level) ? { level: old, copies, origin: originOf(app.view) } : previous;
  const { tab } = app.view;
  showLevel(app, loaded, { ...viewForNewVersion(app.view, old, loaded.level), ...changes });
  app.set({ tab });
  // The sweep's findings name the old version's polygons.
  app.update({
    previous: replaced,
    baseline,
    hull,
    tool,
    line,
    hidden: hidden && carriedOver(hidden, old.models[0], loaded.level.models[0]),
    sweep: sweep && { ...sweep, findings: null },
  });
}
