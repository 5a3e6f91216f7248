/** Finds the model that a name stands for: one of the map's, a prop's own .cm, or a render model converted. */

import type { MeshJob } from '../build/jobs.ts';
import type { Entry } from '../files/entries.ts';
import { findHull } from '../files/hull-paths.ts';
import type { Progress } from '../formats/cm.ts';
import { extensionOf, lowerCase, materialName, stemOf } from '../formats/names.ts';
import type { Game } from '../games/game.ts';
import { type Level, versionFault } from '../level/level.ts';
import { isPortModel } from '../level/map-source/trenchbroom.ts';
import { Digest } from '../model/digest.ts';
import { eachAtOnce } from '../model/each-at-once.ts';
import type { DeclarationFinder, LevelFiles } from './level-files.ts';
import type { ModelBuilder } from './model-builder.ts';
import type { ModelStore } from './model-store.ts';

/** What changes a prop in The Dark Mod. With either, its own .cm is not used. */
export interface Looks {
  skin?: string;
  scale?: number[];
}

/** A model's number, or else the file that it would come from, or null where the game finds nothing either. */
export type Found = number | { absent: string } | null;

/** A model that an entity is likely to ask for. */
export interface Wanted extends Looks {
  name: string;
}

const CONVERTED = ['ase', 'lwo', 'ma'];
/** One at a time, files on a server or in an archive would mostly be waited for. */
const READS_AT_ONCE = 8;
/** With less than this to build, other threads would not earn their start. */
const BYTES_WORTH_SHARING = 2 ** 19;

type MeshPart = MeshJob['parts'][number];

const isConverted = ({ name, scale }: Wanted): boolean => CONVERTED.includes(extensionOf(name)) || Boolean(scale);

const partOf = ({ name, skin, scale }: Wanted, findSkin?: DeclarationFinder['find']): MeshPart => ({
  name,
  scale,
  skin: skin ? findSkin?.(materialName(skin)) : undefined,
});

export class PropFinder {
  readonly ignored: Level['ignoredHulls'] = [];
  private readonly files: LevelFiles;
  private readonly store: ModelStore;
  private readonly modelBuilder: ModelBuilder;
  private readonly game: Game;
  private readonly skins: DeclarationFinder | null;
  /** The map is for RBDOOM-3-BFG, which collides with more kinds of model than the games do. */
  private readonly isForPort: boolean;
  private readonly known = new Map<string, Found>();
  private readonly hullFiles = new Map<string, Entry | undefined>();

  constructor(
    files: LevelFiles,
    store: ModelStore,
    modelBuilder: ModelBuilder,
    skins: DeclarationFinder | null,
    isForPort: boolean,
  ) {
    this.isForPort = isForPort;
    this.files = files;
    this.store = store;
    this.modelBuilder = modelBuilder;
    this.game = modelBuilder.materials.game;
    this.skins = skins;
    // In Doom 3 the first of equal names wins, and the world's gives nothing. In The Dark Mod the last wins.
    const own = [...store.file.models.slice(0, store.ownModels).entries()];
    const { findsLastModel } = this.game.entities;
    for (const [i, { name }] of findsLastModel ? own : own.reverse())
      this.known.set(this.keyOf(name), i > 0 || findsLastModel ? i : null);
  }

  /** The prop's own collision file, whatever it holds. */
  hullFile(name: string): Entry | undefined {
    if (!this.hullFiles.has(name))
      this.hullFiles.set(
        name,
        findHull((path) => this.files.system.find(path), name),
      );
    return this.hullFiles.get(name);
  }

  /** The files that some props would come from, each with those that it would give. */
  filesOf(wanted: Wanted[]): Map<Entry, Wanted[]> {
    const distinct = new Map(wanted.map((one) => this.keyed(one)));
    const files = new Map<Entry, Wanted[]>();
    for (const [key, one] of distinct) {
      if (this.known.has(key)) continue;
      const entry = (one.skin || one.scale ? undefined : this.hullFile(one.name)) ?? this.meshFile(one);
      if (entry && !files.get(entry)?.push(one)) files.set(entry, [one]);
    }
    return files;
  }

  /** Reads and builds many files at a time, so that `find` has them ready. It is left to `find` to report failures. */
  async prepare(wanted: Map<Entry, Wanted[]>, progress?: Progress): Promise<void> {
    const { files, modelBuilder } = this;
    const bytes = [...wanted.keys()].reduce((sum, { kind, size }) => sum + (kind === 'mesh' ? size : 0), 0);
    const buildWorkers = modelBuilder.workersFor(wanted.size > 1 && bytes >= BYTES_WORTH_SHARING);
    const buildAll = async (entry: Entry, props: Wanted[]) => {
      const print = `${await files.digestOf(entry)} ${entry.path}`;
      const parts = props.map((one) => partOf(one, this.skins?.peek));
      const missing = parts.filter((part) => !modelBuilder.has(this.buildKey(print, part)));
      const keys = missing.map((part) => this.buildKey(print, part));
      if (missing.length > 0) await modelBuilder.buildAhead(keys, await this.jobOf(entry, missing), buildWorkers);
    };
    let done = 0;
    await eachAtOnce([...wanted], READS_AT_ONCE, async ([entry, props]) => {
      await (entry.kind === 'mesh' ? buildAll(entry, props) : files.collisionFile(entry)).catch(() => {});
      files.release(entry);
      if (++done % 16 === 0) progress?.(done / wanted.size);
    });
  }

  async find(name: string, looks: Looks = {}): Promise<Found> {
    const [key, one] = this.keyed({ name, ...looks });
    if (!this.known.has(key)) {
      const own = one.skin || one.scale ? null : await this.loadHull(name);
      this.known.set(key, own ?? (await this.convert(one)));
    }
    return this.known.get(key) ?? null;
  }

  private keyOf(name: string): string {
    return this.game.entities.isLenient ? lowerCase(name).replaceAll('\\', '/') : lowerCase(name);
  }

  /** Leaves out the looks where they change nothing. */
  private keyed({ name, skin, scale }: Wanted): [string, Wanted] {
    const isChanged = Boolean(skin || scale) && [...CONVERTED, ...(scale ? ['obj'] : [])].includes(extensionOf(name));
    return isChanged
      ? [`${this.keyOf(name)}\n${skin?.toLowerCase()}\n${scale}`, { name, skin, scale }]
      : [this.keyOf(name), { name }];
  }

  private async loadHull(name: string): Promise<number | null> {
    const { game } = this;
    const entry = this.hullFile(name);
    const compiled = entry?.path === this.store.origins[0].path ? undefined : await this.files.tryCollisionFile(entry);
    if (!entry || !compiled) return null;
    const { file, evidence } = compiled;
    const index = file.models.findIndex((model) => this.keyOf(model.name) === this.keyOf(name));
    const because =
      versionFault(file, game) ?? (index < 0 && `it holds ${file.models[0].name}, and the game looks for ${name}`);
    if (because) {
      this.ignored.push({ path: entry.path, because });
      return null;
    }
    this.modelBuilder.materials.learn(evidence);
    return this.store.adopt(file, { source: 'cm', path: entry.path }, index);
  }

  private meshFile(wanted: Wanted): Entry | undefined {
    const { name } = wanted;
    const { system } = this.files;
    if (!isConverted(wanted)) return undefined;
    const twin = this.game.entities.convertsAsDrawn && { ase: 'lwo', lwo: 'ase' }[extensionOf(name)];
    return system.find(name) ?? (twin ? system.find(`${stemOf(name)}.${twin}`) : undefined);
  }

  private buildKey(print: string, { name, scale, skin }: MeshPart): string {
    const skinPrint = skin && `${new Digest().addBytes(skin.body)}`;
    return `prop ${JSON.stringify([this.game.id, print, name, this.files.system.modNames, scale, skinPrint])}`;
  }

  private async jobOf(entry: Entry, parts: MeshPart[]): Promise<MeshJob> {
    const { files } = this;
    return {
      game: this.game.id,
      path: entry.path,
      bytes: await files.bytesOf(entry),
      modNames: files.system.modNames,
      parts,
    };
  }

  private async convert(wanted: Wanted): Promise<Found> {
    const { files } = this;
    if (!isConverted(wanted)) return this.isForPort && isPortModel(wanted.name) ? { absent: wanted.name } : null;
    const entry = this.meshFile(wanted);
    const file = await files.tryUse(entry, async (found) => {
      const part = partOf(wanted, this.skins?.find);
      return this.modelBuilder.take(this.buildKey(`${await files.digestOf(found)} ${found.path}`, part), () =>
        this.jobOf(found, [part]),
      );
    });
    return entry && file ? this.store.adopt(file, { source: 'mesh', path: entry.path }) : { absent: wanted.name };
  }
}
