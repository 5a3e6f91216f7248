/** Reads the files of one level through the file system, and keeps account of what was used and what was not. */

import type { Entry } from '../files/entries.ts';
import type { FileSystem } from '../files/file-system.ts';
import type { DeclarationKind } from '../files/game-tree.ts';
import type { Progress } from '../formats/cm.ts';
import { type Declaration, type Declarations, parseDeclarations } from '../formats/declarations.ts';
import { parseCollisionFile } from '../formats/file-kinds.ts';
import { InputError } from '../formats/input-error.ts';
import type { Game } from '../games/game.ts';
import { type Evidence, inferContents } from '../level/infer-contents.ts';
import type { FileInUse } from '../level/level.ts';
import type { CollisionFile } from '../model/collision-model.ts';
import { Digest } from '../model/digest.ts';
import type { LoadCache } from './load-cache.ts';

const TYPES: Record<DeclarationKind, string> = { materials: 'material', definitions: 'entitydef', skins: 'skin' };

interface Index {
  byName: Map<string, { declaration: Declaration; entry: Entry }>;
  remarks: string[];
}

/** Thousands of hulls may share one game's declarations. File systems last for one request, so none goes stale. */
const indexes = new WeakMap<FileSystem, Map<string, Promise<Index>>>();

/** They are small, and those that are asked for together leave an archive in one read. */
const DECLARATIONS_AT_ONCE = 128;

export interface DeclarationFinder {
  count: number;
  /** By a name in the engine's form. */
  find(name: string): Declaration | undefined;
  /** The same, without its file counting as used. */
  peek(name: string): Declaration | undefined;
}

/** A collision file, with what it tells of its materials. */
export interface Compiled {
  file: CollisionFile;
  evidence: Evidence;
}

type Parse<T> = (path: string, bytes: Uint8Array) => T;

export class LevelFiles {
  readonly system: FileSystem;
  /** Files and parts of files that could not be read, and were done without. */
  readonly remarks = new Set<string>();
  readonly cache: LoadCache;
  private readonly used = new Set<Entry>();
  private readonly required: ReadonlySet<Entry>;
  private readonly bytes = new Map<Entry, Promise<Uint8Array>>();
  private readonly prints = new Map<Entry, string>();

  /** A broken file is an error if it is `required`. The level does without any other, and says so. */
  constructor(system: FileSystem, required: ReadonlySet<Entry>, cache: LoadCache) {
    this.system = system;
    this.required = required;
    this.cache = cache;
  }

  /** Read once, and held until it is released. */
  bytesOf(entry: Entry): Promise<Uint8Array> {
    const bytes = this.bytes.get(entry) ?? entry.read();
    this.bytes.set(entry, bytes);
    return bytes;
  }

  release(entry: Entry): void {
    this.bytes.delete(entry);
  }

  /** Stands for a file's path and content. One whose source is known not to have changed is not read for it. */
  async printOf(entry: Entry): Promise<string> {
    const { version } = entry.source;
    const key = `print ${version} ${entry.location} ${entry.path}`;
    const print =
      this.prints.get(entry) ??
      this.cache.get<string>(key) ??
      `${new Digest().addBytes(await this.bytesOf(entry))} ${entry.path}`;
    if (version !== undefined) this.cache.set(key, print);
    this.prints.set(entry, print);
    return print;
  }

  /** What `parse` makes of a file, or made of it for the level before. It must not be changed. */
  async recall<T>(entry: Entry, what: string, parse: Parse<T>): Promise<T> {
    const key = `${what} ${await this.printOf(entry)}`;
    return this.cache.get<T>(key) ?? this.cache.set(key, parse(entry.path, await this.bytesOf(entry)));
  }

  /** As `recall`, for a file that the level uses, and can do without. */
  async tryRead<T>(entry: Entry | undefined, what: string, parse: Parse<T>): Promise<T | undefined> {
    return this.tryUse(entry, (found) => this.recall(found, what, parse));
  }

  /** Each level gives the models their contents anew. Nothing else of them may be changed. */
  collisionFile(entry: Entry, progress?: Progress): Promise<Compiled> {
    return this.recall(entry, 'collision', (path, bytes) => {
      const file = parseCollisionFile(path, bytes, progress);
      return { file, evidence: { materials: file.materials, inferred: inferContents(file) } };
    });
  }

  tryCollisionFile(entry: Entry | undefined): Promise<Compiled | undefined> {
    return this.tryUse(entry, (found) => this.collisionFile(found));
  }

  async tryUse<T>(entry: Entry | undefined, work: (entry: Entry) => Promise<T>): Promise<T | undefined> {
    if (!entry) return undefined;
    try {
      const result = await work(entry);
      this.used.add(entry);
      return result;
    } catch (error) {
      if (this.required.has(entry) || !(error instanceof InputError)) throw error;
      this.remarks.add(error.message);
      return undefined;
    }
  }

  async declarations(kind: DeclarationKind, game: Game): Promise<DeclarationFinder> {
    const known = indexes.get(this.system) ?? new Map<string, Promise<Index>>();
    const index = known.get(kind + game.id) ?? this.buildIndex(kind, game);
    indexes.set(this.system, known.set(kind + game.id, index));
    const { byName, remarks } = await index;
    for (const remark of remarks) this.remarks.add(remark);
    const find = (name: string) => {
      const found = byName.get(name);
      if (found) this.used.add(found.entry);
      return found?.declaration;
    };
    return { count: byName.size, find, peek: (name) => byName.get(name)?.declaration };
  }

  private async buildIndex(kind: DeclarationKind, game: Game): Promise<Index> {
    const entries = this.system.declarationFiles(kind, game.files);
    const parsed = new Map<Entry, Declarations>();
    const parseOne = async (entry: Entry) => {
      const failed = (error: unknown) => {
        if (error instanceof InputError) return { declarations: [], remarks: [error.message] };
        throw error;
      };
      const parse = (path: string, bytes: Uint8Array) => parseDeclarations(path, bytes, TYPES[kind]);
      parsed.set(entry, await this.recall(entry, kind, parse).catch(failed));
    };
    for (let at = 0; at < entries.length; at += DECLARATIONS_AT_ONCE)
      await Promise.all(entries.slice(at, at + DECLARATIONS_AT_ONCE).map(parseOne));
    const index: Index = { byName: new Map(), remarks: [] };
    for (const entry of entries) {
      const { declarations, remarks } = parsed.get(entry) as Declarations;
      index.remarks.push(...remarks);
      for (const declaration of declarations) {
        if (!index.byName.has(declaration.name)) index.byName.set(declaration.name, { declaration, entry });
      }
    }
    return index;
  }

  inUse(main: Entry): FileInUse[] {
    return [...new Set([main, ...this.used])].map((entry) => ({
      path: entry.path,
      hides: this.system.hiddenBy(entry).map(({ path }) => path),
    }));
  }
}
