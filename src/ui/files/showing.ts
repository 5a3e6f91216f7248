/** Puts a level that has been read on the page, with the view that suits how it came. */
import { samePath, stemOf } from '../../formats/names.ts';
import type { Level } from '../../level/level.ts';
import { isNarrow, overview } from '../scene/framing.ts';
import type { App } from '../state/app.ts';
import { EMPTY_SESSION, type Loaded } from '../state/session.ts';
import {
  fitToLevel,
  type Origin,
  originOf,
  type ViewState,
  viewForNewVersion,
  withOwnSwitches,
} from '../state/view-state.ts';

/** A .map and its .cm are two versions of one level. */
export const isVersionOf = (old: Level, level: Level): boolean =>
  samePath(old.path, level.path) ||
  (stemOf(old.path) === stemOf(level.path) && [old, level].some(({ build }) => build?.from === 'map'));

export function applyView(app: App, loaded: Loaded, view: ViewState): void {
  const { level } = loaded;
  // On a phone the panel would lie over whatever a link is meant to show.
  const tab = isNarrow() && (!view.camera || view.tab === 'models') ? null : view.tab;
  // A link that holds a probe or a selection may need what is above the cut.
  const isPlain = !view.camera && !view.start && !view.selection;
  const cut = view.cut ?? (isPlain ? loaded.buffers.firstView.cut : null);
  app.set(fitToLevel({ ...withOwnSwitches(view, level), cut, camera: view.camera ?? overview(loaded), tab }, level));
}

export function showLevel(app: App, loaded: Loaded, view: ViewState): void {
  const { tool, notes, bases, keptBase } = app.session;
  app.update({ ...EMPTY_SESSION, tool: tool === 'reach' ? 'probe' : tool, notes, bases, keptBase, loaded });
  applyView(app, loaded, view);
}

/** The camera, the probe, the selection, the recording and the comparison stay. */
export function showNewVersion(app: App, loaded: Loaded, old: Level, origin: Origin): void {
  const { previous, rival, hull, sweep, tool } = app.session;
  const replaced = old.hash === loaded.level.hash ? previous : { level: old, origin: originOf(app.view) };
  const { tab } = app.view;
  showLevel(app, loaded, { ...viewForNewVersion(app.view, old, loaded.level), ...origin });
  app.set({ tab });
  app.update({ previous: replaced, rival, hull, tool });
  // Its findings name the old version's polygons.
  app.update({ sweep: sweep && { ...sweep, findings: null } });
}
