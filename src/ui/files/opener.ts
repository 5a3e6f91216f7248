/** Every way of opening a level, and the view that each leads to. A failure leaves what was open as it was. */
import { listed } from '../../analysis/explain/wording.ts';
import { samePath } from '../../files/entries.ts';
import type { Source } from '../../files/source.ts';
import { baseName } from '../../formats/names.ts';
import type { Level } from '../../level/level.ts';
import type { OpenRequest } from '../../level/open-level.ts';
import { propPaths } from '../../level/placements.ts';
import { isNarrow, overview } from '../scene/framing.ts';
import type { App } from '../state/app.ts';
import { LINK_VERSION, readLink } from '../state/link.ts';
import { EMPTY_SESSION, type Loaded } from '../state/session.ts';
import {
  fitToLevel,
  NO_ORIGIN,
  type Origin,
  originOf,
  type ViewState,
  viewForNewLevel,
  viewForNewVersion,
  withNonSolid,
} from '../state/view-state.ts';
import { embed, extract } from './embed.ts';
import { DEFAULT_FIXTURE, fixtureAddresses } from './fixtures.ts';
import { type Attempt, Loader } from './loader.ts';
import { isServed, onServedChange, servedSources } from './served.ts';

const MOST_NAMED_FILES = 32;

const originKey = (origin: Origin): string => JSON.stringify(originOf(origin));
const holds = ({ path }: Source, entry: string): boolean => entry === path || entry.startsWith(`${path}/`);
const isFromServer = ({ blob }: Source): boolean => 'url' in blob;

/** The files that a level was made from, its collision file first. */
const filesOf = (level: Level): string[] =>
  [...new Set([...level.modelPaths, level.map?.path, ...level.declarations.map((found) => found?.file)])].flatMap(
    (path) => path ?? [],
  );

function sourcesUsed(level: Level, sources: Source[]): Source[] {
  return [...new Set(filesOf(level).flatMap((path) => sources.findLast((source) => holds(source, path)) ?? []))];
}

/** Names the files for a link, and packs them if they are small. */
async function originOfFiles(level: Level, used: Source[]): Promise<Origin> {
  const files = used.slice(0, MOST_NAMED_FILES).map(({ path }) => path);
  const data = used.length === files.length ? await embed(used).catch(() => []) : [];
  return { ...NO_ORIGIN, files, hash: level.hash, data, entry: files[0] === level.path ? null : level.path };
}

/** Whether a level is the one that a link waits for, or at least another version of it. */
const isWantedBy = (link: ViewState, level: Level): boolean =>
  link.hash === level.hash || samePath(baseName(link.entry ?? link.files[0] ?? ''), baseName(level.path));

export class Opener {
  private readonly app: App;
  private readonly loader: Loader;
  /** The files that the open level was chosen from, which later ones add to. */
  private sources: Source[] = [];
  private fixtureSources: Source[] = [];
  /** The user's files that were open before, so that Back can return to them. */
  private readonly remembered = new Map<string, OpenRequest>();

  constructor(app: App) {
    this.app = app;
    this.loader = new Loader(app);
    onServedChange(() => this.reloadServed());
  }

  cancel(): void {
    this.loader.cancel();
  }

  openFixture(fixture: string): Promise<boolean> {
    return this.openView({ ...viewForNewLevel(this.app.view), fixture });
  }

  /** Resolves to whether the link's view is now shown. */
  async openLink(fragment: string): Promise<boolean> {
    const { view, version } = readLink(fragment);
    const opened = await this.openView(view);
    if (version > LINK_VERSION) this.app.note('This link is from a newer cm-viewer. Parts of its view may be missing.');
    return opened;
  }

  /** Files that the user has dropped or chosen. They add to the earlier ones, and replace those of their name. */
  openFiles(fresh: Source[]): Promise<boolean> {
    const { app } = this;
    const { wanted } = app.session;
    return this.loader.attempt(baseName(fresh[0].path), async (attempt) => {
      // A fixture's .map and materials must not leak into the user's own level.
      const bringsLevel = fresh.some(({ path }) => !/\.(map|mtr)$/i.test(path));
      const earlier = this.sources.filter(
        (source) =>
          !fresh.some(({ path }) => samePath(path, source.path)) &&
          !(bringsLevel && this.fixtureSources.includes(source)),
      );
      const entry = wanted?.entry;
      const choice = entry && fresh.some((source) => holds(source, entry)) ? entry : undefined;
      await this.openOwn(attempt, { ...this.context(), sources: fresh, earlier, choice });
    });
  }

  /** Another collision file among those at hand. */
  openChoice(choice: string): Promise<boolean> {
    const { view } = this.app;
    return this.loader.attempt(baseName(choice), async (attempt) => {
      const request = this.requestFor(choice);
      if (view.urls.length === 0) return this.openOwn(attempt, request);
      const loaded = await this.load(attempt, request);
      if (loaded) this.show(loaded, { ...viewForNewLevel(view), urls: view.urls, entry: choice });
    });
  }

  /** Reads another version of the level, from new files or by its path among those at hand. */
  compareWith(other: Source[] | string): Promise<boolean> {
    const { app } = this;
    const sources = typeof other === 'string' ? this.requestFor(other).sources : other;
    return this.loader.attempt(baseName(sources[0].path), async (attempt) => {
      const choice = typeof other === 'string' ? other : undefined;
      const mapPath = app.level?.map?.path;
      const spareMap = mapPath ? { path: mapPath, for: choice ?? sources[0].path } : undefined;
      const { level } = await attempt.read({ sources, earlier: this.sources, choice, spareMap });
      if (!level) throw new Error(`${sources[0].path} holds no collision model to compare with.`);
      app.update({ rival: level, error: null });
    });
  }

  private requestFor(choice: string): OpenRequest {
    return { sources: this.sources.filter((source) => holds(source, choice)), earlier: this.sources, choice };
  }

  private context(): Pick<OpenRequest, 'current' | 'spareMap'> {
    const { level } = this.app;
    if (!level) return {};
    const current = { path: level.path, propPaths: propPaths(level.map?.entities ?? []) };
    return { current, spareMap: level.map ? { path: level.map.path, for: level.path } : undefined };
  }

  private async openView(view: ViewState): Promise<boolean> {
    const { app } = this;
    const isBare = originKey(view) === originKey(NO_ORIGIN);
    if (isBare && !isServed) return this.openView({ ...view, fixture: DEFAULT_FIXTURE });
    if (app.session.loaded && originKey(view) === originKey(app.view)) {
      this.cancel();
      app.update({ wanted: null, error: null });
      this.applyView(app.session.loaded, view);
      return true;
    }
    let isShown = false;
    await this.loader.attempt(
      view.fixture ?? baseName(view.urls[0] ?? view.files[0] ?? 'the files'),
      async (attempt) => {
        const choice = view.entry ?? undefined;
        const known = this.remembered.get(originKey(view));
        const addresses = view.fixture ? fixtureAddresses(view.fixture) : view.urls;
        let request = known;
        if (addresses.length > 0) request = { sources: await attempt.download(addresses), choice };
        if (!request) {
          const served = await attempt.wait(servedSources());
          if (isBare || served.some(({ path }) => path === view.files[0])) {
            await this.openOwn(attempt, { sources: served, choice: choice ?? view.files[0] }, view);
            isShown = true;
            return;
          }
          if (view.data.length === 0) return app.update({ wanted: view, error: null });
          request = { sources: await attempt.wait(extract(view.files, view.data)), choice: choice ?? view.files[0] };
        }
        const loaded = await this.load(attempt, request);
        if (!loaded) throw new Error('The link names no collision file.');
        this.fixtureSources = view.fixture ? this.sources : [];
        this.show(loaded, view);
        isShown = true;
      },
    );
    return isShown;
  }

  /** Null if the files hold nothing to show yet. */
  private async load(attempt: Attempt, request: OpenRequest): Promise<Loaded | null> {
    const { level, buffers, choices, notes } = await attempt.open(request);
    const { sources, earlier = [] } = request;
    this.sources = [...earlier.filter((source) => !sources.includes(source)), ...sources];
    this.app.update({ error: null, notes: [...notes, ...(level?.warnings ?? [])].slice(0, 3) });
    return level && buffers && { level, buffers, choices, milliseconds: attempt.milliseconds() };
  }

  /** Opens the user's own files, with a link's view if there is one for them. */
  private async openOwn(attempt: Attempt, request: OpenRequest, linked?: ViewState): Promise<void> {
    const { app } = this;
    const loaded = await this.load(attempt, request);
    if (!loaded) return;
    const { level, choices } = loaded;
    const used = sourcesUsed(level, this.sources);
    const usesNew = used.some((source) => request.sources.includes(source));
    if (app.level && !usesNew && `${filesOf(level)}` === `${filesOf(app.level)}`) {
      // The new files add nothing to what is open, though they may be worth choosing from.
      app.update({ loaded: app.session.loaded && { ...app.session.loaded, choices } });
      return;
    }
    const origin = await attempt.wait(originOfFiles(level, used));
    // Served files may have changed by then, and are asked for afresh.
    if (!isFromServer(used[0])) this.remembered.set(originKey(origin), this.requestFor(level.path));

    const {
      level: old,
      session: { wanted, previous, rival },
    } = app;
    const link = linked ?? (wanted && isWantedBy(wanted, level) ? wanted : null);
    const isOwnCopy = app.view.fixture !== null && !this.fixtureSources.includes(used[0]);
    if (link) {
      const isOtherVersion = link.hash !== null && link.hash !== level.hash;
      this.show(loaded, { ...link, ...origin, ...(isOtherVersion && { selection: null, node: null }) });
      if (isOtherVersion)
        app.note(`${baseName(level.path)} is not the version that this link was made with, so answers may differ.`);
      const isMissing = (name: string) => !origin.files.some((path) => samePath(baseName(path), baseName(name)));
      const missing = link.files.slice(1).filter(isMissing);
      if (missing.length > 0)
        app.note(`The link was also made with ${listed(missing)}. Drop that too for the same answers.`);
    } else if (old && samePath(old.path, level.path) && !isOwnCopy) {
      this.show(loaded, { ...viewForNewVersion(app.view, old, level), ...origin });
      app.update({ previous: old.hash === level.hash ? previous : old, rival });
    } else {
      const hasChoice = choices.filter(({ path }) => request.sources.some((source) => holds(source, path))).length > 1;
      this.show(loaded, { ...viewForNewLevel(app.view), ...origin, ...(hasChoice && { tab: 'files' }) });
      // A link that waits may be for another of them.
      if (hasChoice) app.update({ wanted });
    }
  }

  /** A compile may be under way: the files may be missing or half written, and will change again. */
  private reloadServed(): void {
    const { app } = this;
    const path = app.level?.path;
    if (path !== undefined && !this.sources.some((source) => isFromServer(source) && holds(source, path))) return;
    const steps = async (attempt: Attempt) => {
      const sources = await attempt.wait(servedSources());
      if (path !== undefined && !sources.some((source) => holds(source, path))) throw new Error(`${path} is gone.`);
      const earlier = this.sources.filter((source) => !isFromServer(source));
      await this.openOwn(attempt, { ...this.context(), sources, earlier, choice: path });
    };
    void this.loader.attempt(baseName(path ?? 'the files'), steps, (message) =>
      app.update({ notes: [`Waiting for the file to be written in full. ${message}`] }),
    );
  }

  private show(loaded: Loaded, view: ViewState): void {
    const { tool, notes } = this.app.session;
    this.app.update({ ...EMPTY_SESSION, tool, notes, loaded });
    this.applyView(loaded, view);
  }

  private applyView(loaded: Loaded, view: ViewState): void {
    const { level } = loaded;
    const first = view.camera
      ? {}
      : { camera: overview(loaded), offModels: withNonSolid(view.offModels, level), tab: isNarrow() ? null : view.tab };
    this.app.set(fitToLevel({ ...view, ...first }, level));
  }
}
