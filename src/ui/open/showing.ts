/** Puts a level that has been read on the page, with the view that suits how it came. */
import { isHull, type Level } from '../../level/level.ts';
import type { LevelBuffers } from '../../render/level-buffers.ts';
import type { Preview } from '../../render/preview.ts';
import { isNarrow, overview } from '../scene/framing.ts';
import type { App } from '../state/app.ts';
import { EMPTY_SESSION, type Loaded } from '../state/session.ts';
import { fitToLevel, originOf, type ViewState, viewForNewVersion, withOwnSwitches } from '../state/view-state.ts';

/** A link that holds a probe or a selection may need what is above the cut. */
const cutFor = ({ cut, camera, start, selection }: ViewState, { firstView }: LevelBuffers) =>
  cut ?? (camera || start || selection ? null : firstView.cut);

export function applyView(app: App, { level, buffers }: Loaded, view: ViewState): void {
  // On a phone the panel would lie over whatever a link is meant to show.
  const tab = isNarrow() && (!view.camera || view.tab === 'models') ? null : view.tab;
  const [cut, camera] = [cutFor(view, buffers), view.camera ?? overview(buffers, isHull(level))];
  app.set(fitToLevel({ ...withOwnSwitches(view, level), cut, camera, tab }, level));
}

/** Of all the state, a preview borrows only the camera. */
export function showPreview(app: App, world: Preview, view: ViewState): void {
  if (app.isInside) return;
  const { preview } = app.session;
  const before = preview?.before ?? { camera: app.view.camera, top: app.view.top };
  app.update({ preview: { ...world, view: { ...view, cut: cutFor(view, world.buffers) }, before } });
  if (preview?.path !== world.path) app.set({ camera: view.camera ?? overview(world.buffers), top: view.top });
}

/** What was open is seen again as it was. */
export function dropPreview(app: App): void {
  const { preview } = app.session;
  if (!preview) return;
  app.update({ preview: null });
  app.set(preview.before);
}

export function showLevel(app: App, loaded: Loaded, view: ViewState): void {
  const { tool, notes, bases, keptBase, preview } = app.session;
  const { camera, top } = app.view;
  app.update({ ...EMPTY_SESSION, tool: tool === 'reach' ? 'probe' : tool, notes, bases, keptBase, loaded });
  applyView(app, loaded, view);
  if (preview?.path === loaded.level.path) app.set({ camera, top });
}

/** Whether the files of a level have been edited, as opposed to more of them having come. */
function isEdited(old: Level, level: Level): boolean {
  const digests = new Map(old.filesInUse.map(({ path, digest }) => [path, digest]));
  return (
    old.path !== level.path || level.filesInUse.some(({ path, digest }) => (digests.get(path) ?? digest) !== digest)
  );
}

/** Shows another version of the open level. The camera, the probe, the selection, the recording and the comparison stay. */
export function showNewVersion(app: App, loaded: Loaded, changes: Partial<ViewState>): void {
  dropPreview(app);
  const { previous, baseline, hull, sweep, tool } = app.session;
  const { level: old, copies } = app.session.loaded as Loaded;
  const replaced = isEdited(old, loaded.level) ? { level: old, copies, origin: originOf(app.view) } : previous;
  const { tab } = app.view;
  showLevel(app, loaded, { ...viewForNewVersion(app.view, old, loaded.level), ...changes });
  app.set({ tab });
  // The sweep's findings name the old version's polygons.
  app.update({ previous: replaced, baseline, hull, tool, sweep: sweep && { ...sweep, findings: null } });
}
