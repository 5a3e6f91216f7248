/**
 * The files that are loaded beside the level: a version to compare with, and a hull for the probe. The view names
 * both, and each is loaded again whenever what is shown no longer equals that.
 */

import type { Source } from '../../files/source.ts';
import { baseName } from '../../formats/names.ts';
import { evidenceOf } from '../../level/infer-contents.ts';
import { gameOf, type Level } from '../../level/level.ts';
import { resolveLevel } from '../../level/resolved-level.ts';
import type { LoadSettings } from '../../load/load-level.ts';
import { hullShape, moveableReason } from '../../trace/hull.ts';
import { embed, extract } from '../sources/embed.ts';
import { FileSet, isOrContains } from '../sources/file-set.ts';
import type { App } from '../state/app.ts';
import type { Version } from '../state/session.ts';
import type { LevelController } from './controller.ts';
import type { Loader } from './loader.ts';
import type { Task } from './task-queue.ts';

/** New files, a path among those at hand, or both. */
interface Choice {
  sources: Source[];
  entry?: string;
  /** The .map to take if it has none of its own name. Default: the open level's. */
  mapPath?: string;
}

const choiceOf = (file: Source[] | string): Choice =>
  typeof file === 'string' ? { sources: [], entry: file } : { sources: file };
const nameOf = ({ sources, entry }: Choice): string => entry ?? sources[0].path;

export class SideLevels {
  private readonly app: App;
  private readonly controller: LevelController;
  /** The version that is compared with, and the view's words for it. */
  private baseline: (Version & { named: string }) | null = null;
  /** What each was last loaded for, with success or not. */
  private readonly tried = { baseline: '', hull: '' };
  /** The `filesVersion` at which each version of the open level was loaded. */
  private readonly filesVersions = new WeakMap<Level, string>();

  constructor(app: App, controller: LevelController) {
    this.app = app;
    this.controller = controller;
    controller.nextSideTask = () => this.baselineIfDue() ?? this.hullIfDue();
    app.when(
      () => [app.level, app.view.against, app.view.againstData, app.view.hull, app.view.hullData],
      () => {
        if (app.level && !this.filesVersions.has(app.level)) this.filesVersions.set(app.level, controller.filesVersion);
        void controller.tasks.work();
      },
    );
  }

  /** Compares with new files, or with a path among those at hand. */
  compareWith(file: Source[] | string): Promise<boolean> {
    const choice = choiceOf(file);
    const run = async (loader: Loader) => {
      const version = await this.read(loader, choice);
      const [against, againstData] = await loader.wait(namesAndData(version.level, choice.sources));
      this.app.set({ against, againstData });
      this.showBaseline(version);
    };
    return this.controller.tasks.add({ name: baseName(nameOf(choice)), run });
  }

  compareWithPrevious(): void {
    const { app } = this;
    const { previous } = app.session;
    if (!previous) return;
    const { level, origin } = previous;
    const isAtHand = level.path !== app.level?.path;
    app.set({
      tab: 'changes',
      against: isAtHand || origin.data.length === 0 ? [level.path] : origin.files,
      againstData: isAtHand ? [] : origin.data,
    });
    this.showBaseline(previous, this.filesVersions.get(level));
    void this.controller.tasks.work();
  }

  /** Shows what the game will build from the .map, against the file that it now has. */
  async compareWithBuild(): Promise<void> {
    const mapPath = this.app.level?.map?.path;
    if (mapPath && (await this.controller.openEntry(mapPath))) this.compareWithPrevious();
  }

  useHull(file: Source[] | string): Promise<boolean> {
    const choice = choiceOf(file);
    return this.controller.tasks.add({
      name: baseName(nameOf(choice)),
      run: (loader) => this.loadHull(loader, choice),
    });
  }

  private get baselineName(): string {
    return [...this.app.view.against, ...this.app.view.againstData].join();
  }

  /** All that a baseline has to share with the open level, or else their differences would be false. */
  private baselineKey(level: Level, filesVersion = this.controller.filesVersion): string {
    const { skill, isMultiplayer, guesses, usesProc } = level.settings;
    return JSON.stringify([this.baselineName, gameOf(level).id, skill, isMultiplayer, guesses, usesProc, filesVersion]);
  }

  private showBaseline({ level, copies }: Version, filesVersion?: string): void {
    this.baseline = { level, copies, named: this.baselineName };
    this.tried.baseline = this.baselineKey(level, filesVersion);
    this.app.update({ baseline: level });
  }

  private baselineIfDue(): Task | undefined {
    const { app } = this;
    const { against, againstData } = app.view;
    const key = app.level && against.length > 0 ? this.baselineKey(app.level) : '';
    const isShown = app.session.baseline !== null || this.baseline === null;
    if (key === this.tried.baseline && isShown) return undefined;
    const held = this.baseline?.named === this.baselineName ? this.baseline : null;
    this.tried.baseline = key;
    this.baseline = null;
    if (app.session.baseline) app.update({ baseline: null });
    if (key === '') return undefined;
    const report = app.session.loaded?.report;
    if (report?.baseline && `${against}` === `${report.view.against}`)
      return void this.showBaseline({ level: report.baseline, copies: [] });
    const run = async (loader: Loader) => {
      const choice = held
        ? { sources: held.copies, entry: held.level.path, mapPath: held.level.map?.path }
        : await this.choiceIn(against, againstData, against[0] !== app.level?.path);
      if (choice) this.showBaseline(await this.read(loader, choice));
      else
        app.note(
          `This view was compared with a version of ${baseName(against[0])} that is too large to travel in a link. Choose it in the Changes tab.`,
        );
    };
    const onEnd: Task['onEnd'] = (outcome) => {
      if (outcome === 'replaced') [this.baseline, this.tried.baseline] = [held, ''];
    };
    return { name: baseName(against[0]), run, onEnd };
  }

  private get hullKey(): string {
    const { level, view, session } = this.app;
    return level && view.hull !== null ? [view.hull, ...view.hullData, session.hull ? '' : level.revision].join() : '';
  }

  private hullIfDue(): Task | undefined {
    const { app } = this;
    const { hull, hullData } = app.view;
    if (this.hullKey === this.tried.hull) return undefined;
    if (app.session.hull) app.update({ hull: null });
    this.tried.hull = this.hullKey;
    if (hull === null || !app.level) return undefined;
    const run = async (loader: Loader) => {
      const choice = await this.choiceIn([hull], hullData, true);
      if (choice) await this.loadHull(loader, choice);
      else
        app.note(
          `The probe's shape is ${baseName(hull)}, which is not among the files. Choose it in the probe's settings.`,
        );
    };
    const onEnd: Task['onEnd'] = (outcome) => {
      if (outcome === 'replaced') this.tried.hull = '';
    };
    return { name: baseName(hull), run, onEnd };
  }

  private async loadHull(loader: Loader, choice: Choice): Promise<void> {
    const { app } = this;
    const { level, copies } = await this.read(loader, choice, { isBare: true });
    const [model] = resolveLevel(level).level.models;
    const reason = moveableReason(model, app.game);
    if (reason !== 'ok') throw new Error(`${level.path} cannot be the probe's shape: the engine finds ${reason}.`);
    const own = [...choice.sources, ...this.controller.files.sources, ...copies].find(
      ({ path }) => path === level.path,
    );
    const [[name], hullData] = await loader.wait(namesAndData(level, own ? [own] : []));
    app.update({ hull: hullShape(model) });
    app.set({ hull: name, hullData, ...(name !== app.view.hull && { shape: 'hull' }) });
    this.tried.hull = this.hullKey;
  }

  /** The files that a link holds, or else the one that it names if that is at hand. */
  private async choiceIn(names: string[], data: string[], mayBeAtHand: boolean): Promise<Choice | undefined> {
    if (data.length > 0) return { sources: await extract(names, data) };
    const { files, baseSources } = this.controller;
    const isAtHand = mayBeAtHand && [...files.sources, ...baseSources].some((source) => isOrContains(source, names[0]));
    return isAtHand ? { sources: [], entry: names[0] } : undefined;
  }

  private async read(loader: Loader, choice: Choice, more?: LoadSettings): Promise<Version> {
    const { level, game } = this.app;
    const { baseSources } = this.controller;
    const files = this.controller.files.report ? new FileSet() : this.controller.files;
    const mapPath = choice.mapPath ?? level?.map?.path;
    const spareMap = mapPath ? { path: mapPath, for: nameOf(choice) } : undefined;
    // The copies come last, so that they win over any base that has the same file.
    const { path } = await loader.select({
      ...files.with(choice.sources).request(baseSources, choice.entry),
      spareMap,
    });
    if (path === null) throw new Error(`${nameOf(choice)} holds no collision model.`);
    const version = await loader.read({
      ...level?.settings,
      game: game.id,
      evidence: level && evidenceOf(level),
      ...more,
    });
    this.app.update({ error: null });
    return version;
  }
}

/** How a link names a level that came in some files: by those files if they fit in it, and otherwise by its path. */
async function namesAndData({ path }: Level, sources: Source[]): Promise<[names: string[], data: string[]]> {
  const ordered = sources.toSorted((a, b) => Number(b.path === path) - Number(a.path === path));
  const data = ordered[0]?.path === path ? await embed(ordered).catch(() => []) : [];
  return [data.length > 0 ? ordered.map((source) => source.path) : [path], data];
}
