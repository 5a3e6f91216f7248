/** Reads the files of one level through the file system, and keeps account of what was used and what was not. */

import type { Entry } from '../files/entries.ts';
import type { FileSystem } from '../files/file-system.ts';
import type { DeclarationKind } from '../files/game-tree.ts';
import { type Declaration, type Declarations, parseDeclarations } from '../formats/declarations.ts';
import { InputError } from '../formats/input-error.ts';
import type { Game } from '../games/game.ts';
import type { BuildCache } from './build-cache.ts';
import type { FileInUse } from './level.ts';

const TYPES: Record<DeclarationKind, string> = { materials: 'material', definitions: 'entitydef', skins: 'skin' };

interface Index {
  byName: Map<string, { declaration: Declaration; entry: Entry }>;
  remarks: string[];
}

/** Thousands of hulls may share one game's declarations. Entries and file systems last for one request, so none goes stale. */
const parsed = new WeakMap<Entry, Promise<Declarations>>();
const indexes = new WeakMap<FileSystem, Map<string, Promise<Index>>>();

function declarationsIn(entry: Entry, kind: DeclarationKind): Promise<Declarations> {
  const failed = (error: unknown) => {
    if (error instanceof InputError) return { declarations: [], remarks: [error.message] };
    throw error;
  };
  const found =
    parsed.get(entry) ?? entry.read().then((bytes) => parseDeclarations(entry.path, bytes, TYPES[kind]), failed);
  parsed.set(entry, found);
  return found;
}

async function buildIndex(system: FileSystem, kind: DeclarationKind, game: Game): Promise<Index> {
  const index: Index = { byName: new Map(), remarks: [] };
  for (const entry of system.declarationFiles(kind, game.files)) {
    const { declarations, remarks } = await declarationsIn(entry, kind);
    index.remarks.push(...remarks);
    for (const declaration of declarations) {
      if (!index.byName.has(declaration.name)) index.byName.set(declaration.name, { declaration, entry });
    }
  }
  return index;
}

export interface DeclarationFinder {
  count: number;
  /** By a name in the engine's form. */
  find(name: string): Declaration | undefined;
}

export class LevelFiles {
  readonly system: FileSystem;
  /** Files and parts of files that could not be read, and were done without. */
  readonly remarks = new Set<string>();
  private readonly used = new Set<Entry>();
  private readonly required: ReadonlySet<Entry>;

  /** A broken file is an error if it is `required`. The level does without any other, and says so. */
  readonly builds: BuildCache | undefined;

  constructor(system: FileSystem, required: ReadonlySet<Entry>, builds?: BuildCache) {
    this.builds = builds;
    this.system = system;
    this.required = required;
  }

  async read<T>(entry: Entry, parse: (path: string, bytes: Uint8Array) => T | Promise<T>): Promise<T> {
    const result = await parse(entry.path, await entry.read());
    this.used.add(entry);
    return result;
  }

  async tryRead<T>(
    entry: Entry | undefined,
    parse: (path: string, bytes: Uint8Array) => T | Promise<T>,
  ): Promise<T | undefined> {
    return entry && this.attempt(entry, () => this.read(entry, parse));
  }

  async attempt<T>(entry: Entry, work: () => Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      if (this.required.has(entry) || !(error instanceof InputError)) throw error;
      this.remarks.add(error.message);
      return undefined;
    }
  }

  async declarations(kind: DeclarationKind, game: Game): Promise<DeclarationFinder> {
    const known = indexes.get(this.system) ?? new Map<string, Promise<Index>>();
    const index = known.get(kind + game.id) ?? buildIndex(this.system, kind, game);
    indexes.set(this.system, known.set(kind + game.id, index));
    const { byName, remarks } = await index;
    for (const remark of remarks) this.remarks.add(remark);
    const find = (name: string) => {
      const found = byName.get(name);
      if (found) this.used.add(found.entry);
      return found?.declaration;
    };
    return { count: byName.size, find };
  }

  inUse(main: Entry): FileInUse[] {
    return [...new Set([main, ...this.used])].map((entry) => ({
      path: entry.path,
      hides: this.system.hiddenBy(entry).map(({ path }) => path),
    }));
  }
}
