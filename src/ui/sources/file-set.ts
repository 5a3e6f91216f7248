/** The files that the page holds. A set never changes: adding files makes a new one, which counts once it has loaded. */

import type { SelectRequest } from '../../../workers/load.ts';
import { gameFoldersAmong, isFromServer, type Source } from '../../files/source.ts';
import { FILE_KINDS, kindByName, overlayKindOf } from '../../formats/file-kinds.ts';
import { canonicalPath, stemOf } from '../../formats/names.ts';
import type { Level } from '../../level/level.ts';

/** Whether a source is the file of a path, or the archive that the path leads into. */
export const isOrContains = ({ path }: Source, entry: string): boolean =>
  entry === path || entry.startsWith(`${path}/`);

const isReport = ({ path }: Source): boolean => overlayKindOf(path) === 'report';

export class FileSet {
  /** The oldest first. */
  readonly sources: Source[];
  /** Those that have just come. A broken one among them is an error, and they decide which level opens. */
  readonly fresh: Source[];
  /** Those of a fixture or of a link's addresses, which a link can name without holding them. */
  private readonly remote: ReadonlySet<Source>;
  /** The server's version of those that are served, or 0. */
  readonly serverVersion: number;

  constructor(sources: Source[] = [], fresh = sources, remote: Iterable<Source> = [], serverVersion = 0) {
    this.serverVersion = serverVersion;
    this.sources = sources;
    this.fresh = fresh;
    this.remote = new Set(remote);
  }

  /** Adds files, which replace any of their names. */
  with(fresh: Source[]): FileSet {
    const paths = new Set(fresh.map(({ path }) => canonicalPath(path)));
    const kept = this.sources.filter(({ path }) => !paths.has(canonicalPath(path)));
    return new FileSet([...kept, ...fresh], fresh, this.remote, this.serverVersion);
  }

  /** Like `with`, but a fixture's .map and materials must not leak into a level of the user's own. */
  withDropped(fresh: Source[]): FileSet {
    const onlyAdds = ({ path }: Source) => {
      const kind = kindByName(path);
      if (kind === 'map') return this.sources.some((other) => stemOf(other.path) === stemOf(path));
      return kind === 'proc' || Boolean(kind && FILE_KINDS[kind].declares);
    };
    if (this.report || fresh.some(isReport)) return new FileSet(fresh);
    const own = new FileSet(this.sources.filter((source) => !this.remote.has(source)));
    return (this.isFixture && !fresh.every(onlyAdds) ? own : this).with(fresh);
  }

  /** The server's files as they are now, over those that the user has added. */
  withServed(served: Source[], version: number): FileSet {
    return new FileSet([...this.sources.filter((source) => !isFromServer(source)), ...served], served, [], version);
  }

  /** Without the earlier files, except for the game's own folder. */
  afresh(): FileSet {
    const fresh = new Set(this.fresh);
    const earlier = this.sources.filter((source) => !fresh.has(source));
    return new FileSet([...gameFoldersAmong(earlier, this.fresh), ...this.fresh], this.fresh);
  }

  /** What the loader needs to choose among the new files, or to open the file of a path. */
  request(bases: Source[], entry?: string): SelectRequest {
    const named =
      entry === undefined ? [] : [...this.sources, ...bases].filter((source) => isOrContains(source, entry));
    return { sources: [...new Set([...this.fresh, ...named])], earlier: [...this.sources, ...bases], entry };
  }

  /** The same files, none of them new. */
  get settled(): FileSet {
    return new FileSet(this.sources, [], this.remote, this.serverVersion);
  }

  /** A report is opened alone. */
  get report(): Source | undefined {
    return this.sources.find(isReport);
  }

  holderOf(path: string): Source | undefined {
    return this.sources.findLast((source) => isOrContains(source, path));
  }

  isRemote(source: Source | undefined): boolean {
    return source !== undefined && this.remote.has(source);
  }

  /** The files that a level was made from, its own first. */
  usedBy({ filesInUse }: Level, bases: Source[]): Source[] {
    const byPath = new Map([...this.sources, ...bases].map((source) => [source.path, source]));
    const holderOf = (path: string): Source | undefined =>
      byPath.get(path) ?? (path.includes('/') ? holderOf(path.slice(0, path.lastIndexOf('/'))) : undefined);
    return [...new Set(filesInUse.flatMap(({ path }) => holderOf(path) ?? []))];
  }

  private get isFixture(): boolean {
    return [...this.remote].some(({ isFixture }) => isFixture);
  }
}
