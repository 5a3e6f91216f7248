/** Finds the model that a name stands for: one of the map's, a prop's own .cm, or a render model converted. */

import type { Entry } from '../files/entries.ts';
import { findHull } from '../files/hull-paths.ts';
import type { Progress } from '../formats/cm.ts';
import type { Declaration } from '../formats/declarations.ts';
import type { Mesh } from '../formats/mesh.ts';
import { extensionOf, lowerCase, materialName, stemOf } from '../formats/names.ts';
import type { Game } from '../games/game.ts';
import { type Level, versionFault } from '../level/level.ts';
import { isPortModel } from '../level/map-source/trenchbroom.ts';
import { Digest } from '../model/digest.ts';
import { eachAtOnce } from '../model/each-at-once.ts';
import type { DeclarationFinder, LevelFiles } from './level-files.ts';
import type { ModelBuilder, Recipe } from './model-builder.ts';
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

/** One of the models that a render model gives. */
interface MeshPart {
  name: string;
  skin?: Declaration;
  scale?: number[];
}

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

  /** Reads many files at a time and builds them, so that `find` has them ready. It is left to `find` to report failures. */
  async prepare(wanted: Map<Entry, Wanted[]>, progress?: Progress): Promise<void> {
    const { files, modelBuilder } = this;
    const buildAll = async (entry: Entry, props: Wanted[]) => {
      const recipeOf = await this.recipesOf(entry);
      for (const one of props) await modelBuilder.buildAhead(...recipeOf(partOf(one, this.skins?.peek)));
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

  /** Gives the key and the recipe of each model of a file. The file is read once, and only if one of them is built. */
  private async recipesOf(entry: Entry): Promise<(part: MeshPart) => [key: string, Recipe]> {
    const { files, game } = this;
    const [{ path }, { modNames }, digest] = [entry, files.system, await files.digestOf(entry)];
    let mesh: Mesh | undefined;
    return ({ name, scale, skin }) => {
      const skinPrint = skin && `${new Digest().addBytes(skin.body)}`;
      return [
        `prop ${JSON.stringify([game.id, digest, path, name, modNames, scale, skinPrint])}`,
        async ({ buildMesh, parseMesh, readSkin }, context) => {
          mesh ??= parseMesh(path, await files.bytesOf(entry), game, modNames);
          return buildMesh({ ...context, path, name, mesh, scale, skin: skin && readSkin(skin) });
        },
      ];
    };
  }

  private async convert(wanted: Wanted): Promise<Found> {
    const { files } = this;
    if (!isConverted(wanted)) return this.isForPort && isPortModel(wanted.name) ? { absent: wanted.name } : null;
    const entry = this.meshFile(wanted);
    const file = await files.tryUse(entry, async (found) => {
      const recipeOf = await this.recipesOf(found);
      return this.modelBuilder.take(...recipeOf(partOf(wanted, this.skins?.find)));
    });
    return entry && file ? this.store.adopt(file, { source: 'mesh', path: entry.path }) : { absent: wanted.name };
  }
}
