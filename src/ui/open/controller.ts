/**
 * Holds what the user wants to see, and loads until that is what is shown. What is wanted is a set of files at some
 * version, an entry among them, and the settings. A failure leaves what was open as it was.
 */

import { isFromServer, type Source } from '../../files/source.ts';
import { baseName } from '../../formats/names.ts';
import { isVersionOf } from '../../level/level.ts';
import { afterNextFrame } from '../dom.ts';
import { keepSharedInView } from '../scene/framing.ts';
import { Bases } from '../sources/bases.ts';
import { FileSet, isOrContains } from '../sources/file-set.ts';
import { DEFAULT_FIXTURE, fixtureFiles } from '../sources/fixtures.ts';
import { filesOfLink } from '../sources/link-files.ts';
import { ownReport } from '../sources/one-file.ts';
import { keepRecent, listRecent, recentFiles } from '../sources/recent.ts';
import { isServed, listServed, pollServer } from '../sources/server.ts';
import type { App } from '../state/app.ts';
import { readLink } from '../state/link.ts';
import {
  LINK_VERSION,
  NO_ORIGIN,
  type Origin,
  originOf,
  type ViewState,
  viewForNewLevel,
} from '../state/view-state.ts';
import type { Loader } from './loader.ts';
import { type Opening, openLevel } from './open-level.ts';
import { openReport, REPORT_IS_FIXED, viewInReport } from './open-report.ts';
import { originKey } from './origin.ts';
import { hasSettingsOf, settingsOf } from './settings.ts';
import { applyView } from './showing.ts';
import { type Task, TaskQueue } from './task-queue.ts';

const CANCELLED_RELOAD = 'The reload was cancelled, so this is not the version that was saved last.';

export class LevelController {
  readonly bases = new Bases();
  readonly tasks: TaskQueue;
  /** What the open level was chosen from. */
  files = new FileSet();
  /** Gives the next load of a version to compare with or of a hull, once the level itself is up to date. */
  nextSideTask: () => Task | undefined = () => undefined;
  private readonly app: App;
  /** The user's files that were open before, by the link's name for them, so that Back can return to them. */
  private readonly remembered = new Map<string, FileSet>();
  /** The newest version that the server has reported, and the versions that were last loaded or given up on. */
  private serverVersion = 0;
  private readonly loaded = { server: 0, bases: 0 };
  /** The link to served files that has not opened yet, as they are half written. */
  private servedLink: ViewState | undefined;
  private opening: Task | undefined;
  private drops = 0;

  constructor(app: App) {
    this.app = app;
    this.tasks = new TaskQueue(app, () => this.reloadIfDue() ?? this.nextSideTask());
    app.when(
      () => [settingsOf(app.view), app.session.bases],
      () => this.tasks.work(),
    );
    void pollServer((version) => {
      this.serverVersion = version ?? this.serverVersion;
      const following = this.isFollowing ? (version === null ? 'stopped' : 'on') : null;
      if (following !== app.session.following) app.update({ following });
      void this.tasks.work();
    });
  }

  /** The bases that lie under the open level. A fixture has all its files, and takes none. */
  get baseSources(): Source[] {
    return this.app.view.fixture ? [] : this.bases.sources;
  }

  /** It changes when the user adds files, and not when served files are saved. */
  get filesVersion(): string {
    return `${this.drops} ${this.bases.version}`;
  }

  openFixture(fixture: string): Promise<boolean> {
    return this.openView({ ...viewForNewLevel(this.app.view), fixture });
  }

  /** Resolves to whether the link's view is now shown. */
  async openLink(fragment: string): Promise<boolean> {
    const { app } = this;
    const [{ view, version, claim }, before] = [readLink(fragment), app.level];
    app.update({ sent: claim && { ...claim, view } });
    const isShown = await (/^#?$/.test(fragment) && ownReport ? this.openFiles([ownReport]) : this.openView(view));
    if (isShown && (app.level !== before || app.view.tab !== view.tab)) keepSharedInView(app);
    if (version > LINK_VERSION) app.note('This link is from a newer cm-viewer. Parts of its view may be missing.');
    return isShown;
  }

  /** Opens files that the user has dropped or chosen. */
  openFiles(fresh: Source[]): Promise<boolean> {
    const { app } = this;
    const awaited = app.session.wanted?.entry;
    const entry = awaited && fresh.some((source) => isOrContains(source, awaited)) ? awaited : undefined;
    return this.open(baseName(fresh[0].path), (loader) => {
      this.drops++;
      return this.load(loader, { files: this.files.withDropped(fresh), entry, isDrop: true });
    });
  }

  /** Opens another file among those at hand. A .map is built. */
  openEntry(entry: string): Promise<boolean> {
    return this.open(baseName(entry), (loader) => this.load(loader, { files: this.files, entry }));
  }

  /** What the user opens replaces whatever is being loaded. A reload that is cut short so becomes due again. */
  private open(name: string, run: Task['run']): Promise<boolean> {
    this.tasks.stop('replaced');
    this.app.update({ error: null });
    this.opening = { name, run };
    return this.tasks.add(this.opening);
  }

  private async openView(given: ViewState): Promise<boolean> {
    const { app } = this;
    const shown = app.session.loaded;
    // In a report, a link that brings no level of its own is another view of the report's.
    const own = !given.fixture && given.urls.length + given.data.length === 0 ? ownReport : undefined;
    const isOfShown = shown?.report && (given.hash === shown.level.hash || (own && this.files.report === own));
    const link = isOfShown ? viewInReport(given, shown.level) : given;
    if (own && !isOfShown && !this.remembered.has(originKey(link)))
      return this.open(own.path, (loader) => this.load(loader, { files: new FileSet([own]), link }));
    if (originKey(link) === originKey(NO_ORIGIN) && !isServed)
      return this.openView({ ...link, fixture: DEFAULT_FIXTURE });
    if (shown && originKey(link) === originKey(app.view) && hasSettingsOf(shown.level, link)) {
      this.tasks.stop('replaced', (task) => task === this.opening);
      app.update({ wanted: null, error: null });
      applyView(app, shown, link);
      return true;
    }
    const name = link.fixture ?? baseName(link.urls[0] ?? link.files[0] ?? 'the files');
    const isDone = await this.open(name, async (loader) => {
      const files = await this.filesFor(loader, link);
      const entry = link.entry ?? (link.fixture ? fixtureFiles(link.fixture)[0] : link.files[0]);
      if (files) await this.load(loader, { files, entry, link });
      else app.update({ wanted: link });
    });
    return isDone && app.session.wanted !== link;
  }

  /** Null if the link names files of the user's own, which have to be dropped. */
  private async filesFor(loader: Loader, link: ViewState): Promise<FileSet | null> {
    const [known, [first]] = [this.remembered.get(originKey(link)), link.files];
    if (known) return known;
    if (isServed && !link.fixture && link.urls.length === 0) {
      const { sources, version } = await loader.wait(listServed());
      const isIt = ({ path, isFollowed }: Source) => path === first || (isFollowed && isVersionOf(path, first));
      if (first === undefined || sources.some(isIt)) {
        const files = (this.files.sources.some(isFromServer) ? this.files : new FileSet()).withServed(sources, version);
        if (!this.app.level) [this.servedLink, this.loaded.server] = [link, version];
        return files;
      }
    }
    const kept = first !== undefined && link.data.length === 0 && (await loader.wait(recentFiles(link)));
    return kept ? new FileSet(kept) : loader.wait(filesOfLink(link, loader.download));
  }

  private async load(loader: Loader, opening: Opening): Promise<void> {
    const { version } = this.bases;
    const { report } = opening.files;
    if (report && opening.entry !== undefined && !opening.link && !opening.isDrop) throw new Error(REPORT_IS_FIXED);
    if (report) await openReport(this.app, loader, report, opening.link);
    const files = report ? opening.files : await openLevel(this.app, loader, opening, this.bases.sources);
    const { level, view } = this.app;
    this.files = files.settled;
    Object.assign(this.loaded, { bases: version, server: files.serverVersion });
    // Served files may have changed by then, and are asked for afresh.
    if (!level || view.files.length === 0 || this.isFollowing) return;
    this.remembered.set(originKey(view), this.files);
    if (!opening.link && !report) void this.keep(originOf(view), this.files.usedBy(level, []));
  }

  /** Storage may be full or forbidden. The level is open all the same, and is asked for again after a reload. */
  private async keep(origin: Origin, sources: Source[]): Promise<void> {
    await afterNextFrame();
    await keepRecent(origin, sources).catch(() => {});
    this.app.update({ recent: await listRecent() });
  }

  /** Whether the open level is one of the server's files. */
  private get isFollowing(): boolean {
    const { level } = this.app;
    const holder = level && this.files.holderOf(level.path);
    return holder ? isFromServer(holder) : !level && this.servedLink !== undefined;
  }

  /** The task that loads the open level again, if its files, its bases or the settings are no longer those wanted. */
  private reloadIfDue(): Task | undefined {
    const { app, loaded } = this;
    const { level, view } = app;
    const wanted = { server: this.serverVersion, bases: this.bases.version };
    const isSaved = wanted.server > loaded.server && this.isFollowing;
    const isChanged = level && (!hasSettingsOf(level, view) || (wanted.bases !== loaded.bases && !view.fixture));
    if (!isSaved && !isChanged) return undefined;
    const entry = level?.path ?? this.servedLink?.entry ?? this.servedLink?.files[0];
    return {
      name: baseName(entry ?? 'the files'),
      run: async (loader) => {
        const served = this.isFollowing ? await loader.wait(listServed()) : undefined;
        const files = served ? this.files.withServed(served.sources, served.version) : this.files;
        const isThere = (path: string) =>
          files.holderOf(path) || files.sources.some((one) => one.isFollowed && isVersionOf(one.path, path));
        if (served && entry !== undefined && !isThere(entry)) throw new Error(`${entry} is gone.`);
        await this.load(loader, { files, entry, link: level ? undefined : this.servedLink });
      },
      // A save or a compile may be under way: the files may be missing or half written, and will change again.
      onError: isSaved
        ? (message) => app.update({ notes: [`Waiting for the file to be written in full. ${message}`] })
        : undefined,
      onEnd: (outcome) => {
        if (outcome === 'done' || outcome === 'replaced') return;
        Object.assign(loaded, wanted);
        if (isSaved && outcome === 'cancelled') app.note(CANCELLED_RELOAD);
        // The controls must not claim what the level does not have.
        if (!level || hasSettingsOf(level, app.view)) return;
        const { game, skill, isMultiplayer, usesProc, guesses } = level.settings;
        app.set({ game, skill, isMultiplayer, usesProc, guesses });
      },
    };
  }
}
