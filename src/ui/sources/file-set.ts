/** The files that the page holds, and which of them each kind of opening may choose from. */

import { isFromServer, type Source } from '../../files/source.ts';
import { canonicalPath, stemOf } from '../../formats/names.ts';
import type { Level, LevelSettings } from '../../level/level.ts';
import type { OpenRequest } from '../../load/open-level.ts';
import { groupBy } from '../../model/group-by.ts';
import type { ViewState } from '../state/view-state.ts';
import { FIXTURES } from './fixtures.ts';

export const isOrContains = ({ path }: Source, entry: string): boolean =>
  entry === path || entry.startsWith(`${path}/`);

export function settingsOf({ game, skill, isMultiplayer, guesses, usesProc, fixture }: ViewState): LevelSettings {
  return { game, skill, isMultiplayer, usesProc, guesses: guesses && !FIXTURES.get(fixture ?? '')?.isWhole };
}

/** New files may only add to the level that is open. */
export function contextOf(level: Level | undefined): Pick<OpenRequest, 'current' | 'spareMap'> {
  if (!level) return {};
  const named = new Set(level.entities.flatMap(({ keys, shape, absent }) => [keys.get('model'), shape?.name, absent]));
  const propPaths = [...named].flatMap((name) => (name && /[/\\.]/.test(name) ? canonicalPath(name) : []));
  return {
    current: { path: level.path, build: level.build, propPaths },
    spareMap: level.map ? { path: level.map.path, for: level.path } : undefined,
  };
}

export class FileSet {
  /** What the open level was chosen from, which later files add to. */
  private own: Source[] = [];
  /** The game's own folders and archives, by their labels. They stay whatever is opened. */
  private readonly bases = new Map<string, Source[]>();
  private fixture: Source[] = [];

  get baseLabels(): string[] {
    return [...this.bases.keys()];
  }

  get all(): Source[] {
    return [...this.own, ...this.baseSources];
  }

  /** The highest first: folders as they were added, and then archives as the game has them, the last by name first. */
  private get baseSources(): Source[] {
    const sources = [...this.bases.values()].flat();
    const archives = sources
      .filter(({ inFolder }) => !inFolder)
      .sort((a, b) => (canonicalPath(a.path) < canonicalPath(b.path) ? 1 : -1));
    return [...sources.filter(({ inFolder }) => inFolder), ...archives];
  }

  /** Each base lies apart from the user's own files, even if it has the name of one of their folders. */
  addBase(sources: Source[]): void {
    for (const [label, files] of groupBy(sources, ({ path }) => path.split('/')[0])) {
      const place = (path: string) => `<game ${label}>/${path}`;
      const asBase = (source: Source): Source => ({
        ...source,
        role: 'base',
        location: place(source.path),
        folder: source.inFolder ? place(`${label}/`) : undefined,
      });
      this.bases.set(label, files.map(asBase));
    }
  }

  removeBase(label: string): void {
    this.bases.delete(label);
  }

  /** The request with the bases under it. */
  complete(request: OpenRequest): OpenRequest {
    return { ...request, earlier: [...(request.earlier ?? []), ...this.baseSources] };
  }

  /** Call it once a request has been read without error. */
  keep({ sources, earlier = [] }: OpenRequest, isFixture = false): void {
    const [fresh, bases] = [new Set(sources), new Set(this.baseSources)];
    this.own = [...earlier.filter((source) => !fresh.has(source)), ...sources].filter((source) => !bases.has(source));
    if (isFixture) this.fixture = this.own;
  }

  isFixture(source: Source): boolean {
    return this.fixture.includes(source);
  }

  /** Files that have just come add to the earlier ones, and replace those of their name. */
  forNew(sources: Source[]): OpenRequest {
    // A fixture's .map and materials must not leak into the user's own level.
    const isAddition = ({ path }: Source) =>
      /\.(mtr|def|skin|proc)$/i.test(path) ||
      this.fixture.some((other) => stemOf(other.path) === stemOf(path) && /\.map$/i.test(path));
    const bringsLevel = !sources.every(isAddition);
    const paths = new Set(sources.map(({ path }) => canonicalPath(path)));
    return {
      sources,
      earlier: this.own.filter(
        (source) => !paths.has(canonicalPath(source.path)) && !(bringsLevel && this.isFixture(source)),
      ),
    };
  }

  /** Another file among those at hand, or the same one again. */
  forChoice(choice: string): OpenRequest {
    return { sources: this.all.filter((source) => isOrContains(source, choice)), earlier: this.own, choice };
  }

  /** The server's files as they are now, over those that the user has added. */
  forServed(sources: Source[]): OpenRequest {
    return { sources, earlier: this.own.filter((source) => !isFromServer(source)) };
  }

  /** The files that a level was made from, its own first. */
  usedBy({ filesInUse }: Level): Source[] {
    const byPath = new Map(this.all.map((source) => [source.path, source]));
    const holderOf = (path: string): Source | undefined =>
      byPath.get(path) ?? (path.includes('/') ? holderOf(path.slice(0, path.lastIndexOf('/'))) : undefined);
    return [...new Set(filesInUse.flatMap(({ path }) => holderOf(path) ?? []))];
  }
}
