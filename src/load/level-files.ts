/** Reads the files of one level through the file system, and keeps account of what was used and what was not. */

import type { Entry } from '../files/entries.ts';
import type { FileSystem } from '../files/file-system.ts';
import type { Progress } from '../formats/cm.ts';
import { type Declaration, type Declarations, parseDeclarations } from '../formats/declarations.ts';
import { type DeclarationKind, FILE_KINDS, parseCollisionFile } from '../formats/file-kinds.ts';
import { InputError } from '../formats/input-error.ts';
import type { Game } from '../games/game.ts';
import { type Evidence, inferContents } from '../level/infer-contents.ts';
import type { FileInUse } from '../level/level.ts';
import type { CollisionFile } from '../model/collision-model.ts';
import { Digest } from '../model/digest.ts';
import type { Remark } from '../model/remark.ts';
import type { LoadCache } from './load-cache.ts';

interface Index {
  byName: Map<string, { declaration: Declaration; entry: Entry }>;
  remarks: Remark[];
}

/** Thousands of hulls may share one game's declarations. File systems last for one request, so none goes stale. */
const indexes = new WeakMap<FileSystem, Map<string, Promise<Index>>>();

const digests = new WeakMap<Entry, string>();

/** Declaration files are small, and those that are asked for together leave an archive in one read. */
const DECLARATIONS_AT_ONCE = 128;

export interface DeclarationFinder {
  count: number;
  /** Finds a declaration by its name in the engine's form. Its file then counts as one that the level uses. */
  find(name: string): Declaration | undefined;
  /** Like `find`, but the file does not count as used. */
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
  readonly remarks = new Set<Remark>();
  readonly cache: LoadCache;
  private readonly used = new Set<Entry>();
  private readonly signal: AbortSignal | undefined;
  private readonly bytes = new Map<Entry, Promise<Uint8Array>>();

  constructor(system: FileSystem, cache: LoadCache, signal?: AbortSignal) {
    this.system = system;
    this.signal = signal;
    this.cache = cache;
  }

  /** A file is read once, and its bytes are held until it is released. */
  bytesOf(entry: Entry): Promise<Uint8Array> {
    this.signal?.throwIfAborted();
    const bytes = this.bytes.get(entry) ?? entry.read();
    this.bytes.set(entry, bytes);
    return bytes;
  }

  release(entry: Entry): void {
    this.bytes.delete(entry);
  }

  /** A digest of a file's bytes. A file whose source is known not to have changed is not read again for it. */
  async digestOf(entry: Entry): Promise<string> {
    const { version } = entry.source;
    const key = `digest ${version} ${entry.location}`;
    const digest =
      digests.get(entry) ?? this.cache.get<string>(key) ?? `${new Digest().addBytes(await this.bytesOf(entry))}`;
    if (version !== undefined) this.cache.set(key, digest);
    digests.set(entry, digest);
    return digest;
  }

  /** What `parse` makes of a file, or made of it for the level before. It must not be changed. */
  async recall<T>(entry: Entry, what: string, parse: Parse<T>): Promise<T> {
    const key = `${what} ${await this.digestOf(entry)} ${entry.path}`;
    return this.cache.get<T>(key) ?? this.cache.set(key, parse(entry.path, await this.bytesOf(entry)));
  }

  /** Like `recall`, for a file that the level uses but can do without. */
  async tryRead<T>(entry: Entry | undefined, what: string, parse: Parse<T>): Promise<T | undefined> {
    return this.tryUse(entry, (found) => this.recall(found, what, parse));
  }

  /** The models are shared with the cache. Each level gives them their contents anew, and may change nothing else. */
  collisionFile(entry: Entry, progress?: Progress): Promise<Compiled> {
    return this.recall(entry, 'collision', (path, bytes) => {
      const file = parseCollisionFile(path, bytes, progress);
      return { file, evidence: { materials: file.materials, inferred: inferContents(file) } };
    });
  }

  tryCollisionFile(entry: Entry | undefined): Promise<Compiled | undefined> {
    return this.tryUse(entry, (found) => this.collisionFile(found));
  }

  /** Does some work with a file, which then counts as used. If it is broken, that is a remark unless the user picked it. */
  async tryUse<T>(entry: Entry | undefined, work: (entry: Entry) => Promise<T>): Promise<T | undefined> {
    if (!entry) return undefined;
    try {
      const result = await work(entry);
      this.used.add(entry);
      return result;
    } catch (error) {
      if (this.system.catalog.isRequired(entry) || !(error instanceof InputError)) throw error;
      this.remarks.add(error.remark);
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
        if (error instanceof InputError) return { declarations: [], remarks: [error.remark] };
        throw error;
      };
      const parse = (path: string, bytes: Uint8Array) =>
        parseDeclarations(path, bytes, FILE_KINDS[kind].declares ?? '');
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

  /** The files that the level has used so far, its own first. */
  inUse(main: Entry): Promise<FileInUse[]> {
    const describe = async (entry: Entry) => ({
      path: entry.path,
      digest: await this.digestOf(entry),
      hides: this.system.hiddenBy(entry).map(({ path }) => path),
    });
    return Promise.all([...new Set([main, ...this.used])].map(describe));
  }
}
