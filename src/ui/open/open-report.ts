/** How a report comes onto the page. It holds its level as that was loaded, so nothing is selected or built. */
import type { Source } from '../../files/source.ts';
import type { Level } from '../../level/level.ts';
import type { App } from '../state/app.ts';
import { readLink } from '../state/link.ts';
import { NO_ORIGIN, type ViewState } from '../state/view-state.ts';
import type { Loader } from './loader.ts';
import { showLevel } from './showing.ts';

export const REPORT_IS_FIXED =
  'A report holds the level as the sender loaded it. To load it with other settings or files, open its own files.';

/** A view that names the report's level, and has the settings with which that was loaded. */
export function viewInReport(view: ViewState, { path, hash, settings }: Level): ViewState {
  const { game, skill, isMultiplayer, guesses, usesProc } = settings;
  return { ...view, ...NO_ORIGIN, files: [path], hash, game, skill, isMultiplayer, guesses, usesProc };
}

/** Without a link, it opens on the sender's view. */
export async function openReport(app: App, loader: Loader, source: Source, link?: ViewState): Promise<void> {
  const opened = await loader.openReport(source);
  const sent = readLink(opened.report.view);
  const { wanted } = app.session;
  const view = link ?? (wanted?.hash === opened.level.hash ? wanted : undefined);
  const report = { ...opened.report, view: sent.view };
  app.update({ notes: [], ...(!view && { sent: sent.claim && { ...sent.claim, view: sent.view } }) });
  showLevel(
    app,
    { ...opened, report, copies: [], choices: [], milliseconds: loader.milliseconds },
    viewInReport(view ?? sent.view, opened.level),
  );
}
