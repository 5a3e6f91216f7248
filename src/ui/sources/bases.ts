import type { Source } from '../../files/source.ts';
import { canonicalPath } from '../../formats/names.ts';
import { groupBy } from '../../model/group-by.ts';

/** The game's own folders and archives that the user has added. They lie under whatever is opened. */
export class Bases {
  /** Counts the changes, so that a level can tell that it was loaded over other bases. */
  version = 0;
  private readonly byLabel = new Map<string, Source[]>();

  get labels(): string[] {
    return [...this.byLabel.keys()];
  }

  /** The highest first: folders as they were added, and then archives as the game has them, the last by name first. */
  get sources(): Source[] {
    const sources = [...this.byLabel.values()].flat();
    const archives = sources
      .filter(({ inFolder }) => !inFolder)
      .sort((a, b) => (canonicalPath(a.path) < canonicalPath(b.path) ? 1 : -1));
    return [...sources.filter(({ inFolder }) => inFolder), ...archives];
  }

  /** Each base lies apart from the user's own files, even if it has the name of one of their folders. */
  add(sources: Source[]): void {
    for (const [label, files] of groupBy(sources, ({ path }) => path.split('/')[0])) {
      const place = (path: string) => `<game ${label}>/${path}`;
      const asBase = (source: Source): Source => ({
        ...source,
        role: 'base',
        location: place(source.path),
        folder: source.inFolder ? place(`${label}/`) : undefined,
      });
      this.byLabel.set(label, files.map(asBase));
    }
    this.version++;
  }

  remove(label: string): void {
    this.byLabel.delete(label);
    this.version++;
  }
}
