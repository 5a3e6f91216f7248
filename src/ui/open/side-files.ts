/** Files that are read beside the level: another version to compare with, and a hull for the probe. Links hold both. */

import type { Source } from '../../files/source.ts';
import { messageOf } from '../../formats/input-error.ts';
import { baseName } from '../../formats/names.ts';
import type { Level } from '../../level/level.ts';
import { resolveLevel } from '../../level/resolved-level.ts';
import { evidenceOf } from '../../load/material-library.ts';
import type { OpenRequest } from '../../load/open-level.ts';
import { hullShape, moveableReason } from '../../trace/hull.ts';
import { embed, extract } from '../sources/embed.ts';
import { isOrContains } from '../sources/file-set.ts';
import type { App } from '../state/app.ts';
import { Loader } from './loader.ts';
import type { Opener } from './opener.ts';

export class SideFiles {
  private readonly app: App;
  private readonly opener: Opener;
  private readonly loaders: Record<'baseline' | 'hull', Loader>;
  /** What the view said when each was last read. */
  private readonly seen = { baseline: '', hull: '' };

  constructor(app: App, opener: Opener) {
    this.app = app;
    this.opener = opener;
    this.loaders = { baseline: new Loader(app), hull: new Loader(app) };
    app.watch(
      () => [app.level, app.view.against, app.view.againstData, app.view.hull, app.view.hullData],
      () => app.level && this.followView(),
    );
  }

  /** From new files, or by its path among those at hand. */
  compareWith(other: Source[] | string): Promise<boolean> {
    const { app } = this;
    const mapPath = app.level?.map?.path;
    const spareMap = mapPath ? { path: mapPath, for: typeof other === 'string' ? other : other[0].path } : undefined;
    return this.read('baseline', other, { spareMap }, (baseline, against, againstData) => {
      app.update({ baseline });
      app.set({ against, againstData });
    });
  }

  compareWithPrevious(): void {
    const { app } = this;
    const { previous } = app.session;
    if (!previous) return;
    const { level, origin } = previous;
    const isAtHand = level.path !== app.level?.path;
    app.update({ baseline: level });
    app.set({
      tab: 'changes',
      against: isAtHand || origin.data.length === 0 ? [level.path] : origin.files,
      againstData: isAtHand ? [] : origin.data,
    });
    this.seen.baseline = this.keyOf('baseline');
  }

  /** Shows what the game will build from the .map, against the file that it now has. */
  async compareWithBuild(): Promise<void> {
    const mapPath = this.app.level?.map?.path;
    if (mapPath && (await this.opener.openChoice(mapPath))) this.compareWithPrevious();
  }

  useHull(file: Source[] | string): Promise<boolean> {
    const { app } = this;
    return this.read('hull', file, { isBare: true }, (level, [name], hullData) => {
      const [model] = resolveLevel(level).level.models;
      const reason = moveableReason(model, app.game);
      if (reason !== 'ok') throw new Error(`${level.path} cannot be the probe's shape: the engine finds ${reason}.`);
      app.update({ hull: hullShape(model) });
      app.set({ hull: name, hullData, ...(name !== app.view.hull && { shape: 'hull' }) });
    });
  }

  private keyOf(which: 'baseline' | 'hull'): string {
    const { against, againstData, hull, hullData } = this.app.view;
    return (which === 'baseline' ? [...against, ...againstData] : [hull ?? '', ...hullData]).join();
  }

  private followView(): void {
    const { app } = this;
    const { against, againstData, hull, hullData } = app.view;
    for (const [which, names, data] of [
      ['baseline', against, againstData],
      ['hull', hull ? [hull] : [], hullData],
    ] as const) {
      const isNew = this.keyOf(which) !== this.seen[which];
      this.seen[which] = this.keyOf(which);
      if (names.length === 0 && app.session[which]) app.update({ [which]: null });
      if (names.length === 0 || (!isNew && app.session[which])) continue;
      const use = (file: Source[] | string) => (which === 'baseline' ? this.compareWith(file) : this.useHull(file));
      const isAtHand =
        names[0] !== app.level?.path && this.opener.fileSet.all.some((source) => isOrContains(source, names[0]));
      if (data.length > 0) extract([...names], [...data]).then(use, (error) => app.update({ error: messageOf(error) }));
      else if (isAtHand || (which === 'hull' && names[0] === app.level?.path)) void use(names[0]);
      else if (which === 'baseline')
        app.note(
          `This view was compared with a version of ${baseName(names[0])} that is too large to travel in a link. Choose it in the Changes tab.`,
        );
      else app.note(`The probe's shape is ${baseName(names[0])}, which is not among the files. Choose it under Probe.`);
    }
  }

  private read(
    which: 'baseline' | 'hull',
    file: Source[] | string,
    more: Partial<OpenRequest>,
    use: (level: Level, names: string[], data: string[]) => void,
  ): Promise<boolean> {
    const {
      app,
      opener: { fileSet },
    } = this;
    const request =
      typeof file === 'string' ? fileSet.forChoice(file) : { sources: file, earlier: fileSet.forChoice('').earlier };
    const [{ path }] = request.sources;
    return this.loaders[which].attempt(baseName(path), async (attempt) => {
      const settings = { ...app.level?.settings, game: app.game.id };
      const { level } = await attempt.read({
        ...fileSet.complete(request),
        ...more,
        settings,
        evidence: app.level && evidenceOf(app.level),
      });
      if (!level)
        throw new Error(`${path} isOrContains no collision model${which === 'baseline' ? ' to compare with' : ''}.`);
      const isWhole = request.sources.some((source) => source.path === level.path);
      const sources = request.sources.toSorted((a, b) => Number(b.path === level.path) - Number(a.path === level.path));
      const data =
        isWhole && (typeof file !== 'string' || which === 'hull')
          ? await attempt.wait(embed(sources).catch(() => []))
          : [];
      use(level, data.length > 0 ? sources.map((source) => source.path) : [level.path], data);
      this.seen[which] = this.keyOf(which);
      app.update({ error: null });
    });
  }
}
