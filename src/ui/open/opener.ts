/** Every way of opening a level. A failure leaves what was open as it was. */

import { isFromServer, type Source } from '../../files/source.ts';
import { baseName } from '../../formats/names.ts';
import { isVersionOf, type Level, type LevelIdentity } from '../../level/level.ts';
import { evidenceOf } from '../../load/material-library.ts';
import type { OpenRequest } from '../../load/open-level.ts';
import { keepSharedInView } from '../scene/framing.ts';
import { contextOf, FileSet, isOrContains, settingsOf } from '../sources/file-set.ts';
import { DEFAULT_FIXTURE } from '../sources/fixtures.ts';
import { fetchFiles } from '../sources/link-files.ts';
import { isServed } from '../sources/server.ts';
import type { App } from '../state/app.ts';
import { readLink } from '../state/link.ts';
import type { Loaded } from '../state/session.ts';
import { LINK_VERSION, NO_ORIGIN, originOf, type ViewState, viewForNewLevel } from '../state/view-state.ts';
import { type Attempt, Loader } from './loader.ts';
import { isWantedBy, originKey, originOfFiles, remarksOnLink } from './origin.ts';
import { applyView, showLevel, showNewVersion, showPreview } from './showing.ts';

const MOST_NOTES = 3;

const filesOf = ({ filesInUse }: Level): string => filesInUse.map(({ path }) => path).join();
export const hasSettingsOf = (level: Level, view: ViewState): boolean =>
  Object.entries(settingsOf(view)).every(([key, value]) => level.settings[key as keyof Level['settings']] === value);

export class Opener {
  readonly fileSet = new FileSet();
  readonly loader: Loader;
  private readonly app: App;
  /** The user's files that were open before, so that Back can return to them. */
  private readonly remembered = new Map<string, OpenRequest>();

  constructor(app: App) {
    this.app = app;
    this.loader = new Loader(app);
    this.loader.prepare();
  }

  openFixture(fixture: string): Promise<boolean> {
    return this.openView({ ...viewForNewLevel(this.app.view), fixture });
  }

  /** Resolves to whether the link's view is now shown. */
  async openLink(fragment: string): Promise<boolean> {
    const { view, version } = readLink(fragment);
    const before = this.app.level;
    const opened = await this.openView(view);
    if (opened && (this.app.level !== before || this.app.view.tab !== view.tab)) keepSharedInView(this.app);
    if (version > LINK_VERSION) this.app.note('This link is from a newer cm-viewer. Parts of its view may be missing.');
    return opened;
  }

  /** Files that the user has dropped or chosen. */
  openFiles(fresh: Source[]): Promise<boolean> {
    const entry = this.app.session.wanted?.entry;
    const choice = entry && fresh.some((source) => isOrContains(source, entry)) ? entry : undefined;
    return this.loader.attempt(baseName(fresh[0].path), (attempt) =>
      this.openOwn(attempt, { ...contextOf(this.app.level), ...this.fileSet.forNew(fresh), choice }),
    );
  }

  /** Another file among those at hand. A .map is built. */
  openChoice(choice: string): Promise<boolean> {
    const { app } = this;
    return this.loader.attempt(baseName(choice), async (attempt) => {
      const [request, old] = [this.fileSet.forChoice(choice), app.level];
      if (app.view.urls.length === 0 && (!app.view.fixture || !this.fileSet.isFixture(request.sources[0])))
        return this.openOwn(attempt, request);
      const origin = { ...originOf(app.view), entry: choice };
      const loaded = await this.load(attempt, request, app.view, (world) =>
        old && isVersionOf(old, world) ? null : viewForNewLevel(app.view),
      );
      if (loaded && old && isVersionOf(old, loaded.level)) showNewVersion(app, loaded, old, origin);
      else if (loaded) showLevel(app, loaded, { ...viewForNewLevel(app.view), ...origin });
    });
  }

  /** Reads the open level again, after a change to the settings or the bases. */
  async reopen(): Promise<boolean> {
    const { app } = this;
    const old = app.level;
    if (!old) return true;
    return this.loader.attempt(baseName(old.path), async (attempt) => {
      const loaded = await this.load(attempt, { ...contextOf(old), ...this.fileSet.forChoice(old.path) }, app.view);
      if (loaded) showNewVersion(app, loaded, old, originOf(app.view));
    });
  }

  /** Opens the user's own files, with a link's view if there is one for them. */
  async openOwn(attempt: Attempt, request: OpenRequest, linked?: ViewState): Promise<void> {
    const { app, fileSet } = this;
    const {
      level: old,
      session: { wanted },
    } = app;
    const expected = linked ?? wanted ?? app.view;
    const linkFor = (level: LevelIdentity) => linked ?? (wanted && isWantedBy(wanted, level) ? wanted : null);
    const previewView = (world: LevelIdentity) =>
      old && isVersionOf(old, world) ? null : (linkFor(world) ?? viewForNewLevel(app.view));
    let loaded = await this.load(attempt, request, { ...expected, fixture: null }, previewView);
    if (!loaded) return;
    const used = fileSet.usedBy(loaded.level);
    const { choices } = loaded;
    if (old && !used.some((source) => request.sources.includes(source)) && filesOf(loaded.level) === filesOf(old)) {
      // The new files add nothing to what is open, though they may be worth choosing from.
      app.update({ loaded: app.session.loaded && { ...app.session.loaded, choices } });
      return;
    }
    const link = linkFor(loaded.level);
    const isNewVersion =
      !link && old && isVersionOf(old, loaded.level) && (app.view.fixture === null || fileSet.isFixture(used[0]));
    const view = link ?? (isNewVersion ? app.view : viewForNewLevel(app.view));
    // Which settings apply is known only once it is known which level this is.
    if (!hasSettingsOf(loaded.level, { ...view, fixture: null })) {
      loaded =
        (await this.load(attempt, { ...request, choice: loaded.level.path }, { ...view, fixture: null })) ?? loaded;
    }
    const { level } = loaded;
    const origin = await attempt.wait(originOfFiles(level, used));
    // Served files may have changed by then, and are asked for afresh.
    if (!isFromServer(used[0])) this.remembered.set(originKey(origin), fileSet.forChoice(level.path));

    if (link) {
      showLevel(app, loaded, {
        ...link,
        ...origin,
        ...(link.hash !== null && link.hash !== level.hash && { selection: null, node: null }),
      });
      for (const remark of remarksOnLink(link, level, origin)) app.note(remark);
    } else if (isNewVersion) {
      showNewVersion(app, loaded, old, origin);
    } else {
      const isOffered = ({ path, kind, isGiven }: Loaded['choices'][number]) =>
        isGiven && kind !== 'mesh' && request.sources.some((source) => isOrContains(source, path));
      const hasChoice = choices.filter(isOffered).length > 1;
      showLevel(app, loaded, { ...view, ...origin, ...(hasChoice && { tab: 'files' }) });
      // A link that waits may be for another of them.
      if (hasChoice) app.update({ wanted });
    }
  }

  private async openView(view: ViewState): Promise<boolean> {
    const { app } = this;
    const { loaded: open } = app.session;
    if (originKey(view) === originKey(NO_ORIGIN) && !isServed)
      return this.openView({ ...view, fixture: DEFAULT_FIXTURE });
    if (open && originKey(view) === originKey(app.view) && hasSettingsOf(open.level, view)) {
      this.loader.cancel();
      app.update({ wanted: null, error: null });
      applyView(app, open, view);
      return true;
    }
    let isShown = false;
    await this.loader.attempt(
      view.fixture ?? baseName(view.urls[0] ?? view.files[0] ?? 'the files'),
      async (attempt) => {
        const fetched = await fetchFiles(attempt, view, this.remembered.get(originKey(view)));
        if (!fetched) return app.update({ wanted: view, error: null });
        if (fetched.isServed) await this.openOwn(attempt, fetched.request, view);
        else {
          const loaded = await this.load(attempt, fetched.request, view, () => view);
          if (!loaded) throw new Error('The link names no collision file.');
          showLevel(app, loaded, view);
        }
        isShown = true;
      },
    );
    return isShown;
  }

  /** Null if the files hold nothing to show yet. `previewView` tells how to show a world before its props, if at all. */
  private async load(
    attempt: Attempt,
    request: OpenRequest,
    view: ViewState,
    previewView?: (world: LevelIdentity) => ViewState | null,
  ): Promise<Loaded | null> {
    const { app, fileSet } = this;
    const evidence = app.level && request.current ? evidenceOf(app.level) : undefined;
    const whole = view.fixture ? request : fileSet.complete(request);
    const { level, buffers, choices, notes } = await attempt.open(
      { ...whole, evidence, settings: settingsOf(view) },
      (world) => {
        const shown = previewView?.(world);
        if (shown) showPreview(app, world, shown);
      },
    );
    fileSet.keep(request, view.fixture !== null);
    app.update({ error: null, notes: [...notes, ...(level?.remarks ?? [])].slice(0, MOST_NOTES) });
    return level && buffers && { level, buffers, choices, milliseconds: attempt.milliseconds() };
  }
}
