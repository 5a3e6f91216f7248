/** Finds the model that a name stands for: one of the map's, a prop's own .cm, or a render model converted. */

import type { Entry } from '../files/entries.ts';
import { isFromServer } from '../files/source.ts';
import { readSkin } from '../formats/def.ts';
import { parseCollisionFile } from '../formats/file-kinds.ts';
import type { Mesh } from '../formats/mesh.ts';
import { extensionOf, lowerCase, materialName, stemOf } from '../formats/names.ts';
import type { Game } from '../games/game.ts';
import type { CollisionFile } from '../model/collision-model.ts';
import { Fingerprint } from './build-cache.ts';
import { convertMesh, parseMesh } from './convert.ts';
import type { Level } from './level.ts';
import type { DeclarationFinder, LevelFiles } from './level-files.ts';
import type { MaterialLibrary } from './material-library.ts';
import type { ModelStore } from './model-store.ts';

/** What changes a prop in The Dark Mod. With either, its own .cm is not used. */
export interface Looks {
  skin?: string;
  scale?: number[];
}

/** A model's number; or the file that it would come from; or nothing, where the game finds nothing either. */
export type Found = number | { absent: string } | null;

const CONVERTED = ['ase', 'lwo', 'ma'];

/** Why the game passes over a .cm for its header, if it does. */
export const versionFault = ({ version, grammar }: CollisionFile, { title, files }: Game): string | undefined =>
  files.cmVersion !== null && version !== files.cmVersion && grammar !== 'quakewars'
    ? `its version is "${version}", and ${title} reads only "${files.cmVersion}"`
    : undefined;

export class PropFinder {
  readonly ignored: Level['ignoredHulls'] = [];
  private readonly files: LevelFiles;
  private readonly store: ModelStore;
  private readonly materials: MaterialLibrary;
  private readonly skins: DeclarationFinder | null;
  private readonly known = new Map<string, Found>();
  private readonly meshes = new Map<Entry, (Mesh & { print: string }) | undefined>();

  constructor(files: LevelFiles, store: ModelStore, materials: MaterialLibrary, skins: DeclarationFinder | null) {
    this.files = files;
    this.store = store;
    this.materials = materials;
    this.skins = skins;
    // The first of equal names wins, and the world's gives nothing.
    for (let i = store.ownModels - 1; i >= 0; i--) this.known.set(this.keyOf(store.file.models[i].name), i || null);
  }

  /** The prop's own collision file, whatever it holds. */
  hullFile(name: string): Entry | undefined {
    const { system } = this.files;
    const stem = stemOf(name);
    return [`${stem}.cm`, `${stem}.bcmodel`, `generated/collision/${stem}.bcmodel`]
      .map((path) => system.find(path))
      .find(Boolean);
  }

  /** Loose files on a server are asked for all at once, since one at a time they would mostly be waited for. */
  fetchAhead(names: Iterable<string>): void {
    for (const name of names) {
      const entry = this.hullFile(name) ?? this.files.system.find(name);
      if (entry && isFromServer(entry.source) && entry.path === entry.source.path) entry.read().catch(() => {});
    }
  }

  async find(name: string, { skin, scale }: Looks = {}): Promise<Found> {
    const isChanged = Boolean(skin || scale) && [...CONVERTED, ...(scale ? ['obj'] : [])].includes(extensionOf(name));
    const key = this.keyOf(name) + (isChanged ? `\n${skin?.toLowerCase()}\n${scale}` : '');
    if (!this.known.has(key)) {
      const own = isChanged ? null : await this.loadHull(name);
      this.known.set(key, own ?? (await this.convert(name, isChanged ? { skin, scale } : {})));
    }
    return this.known.get(key) ?? null;
  }

  private keyOf(name: string): string {
    return this.materials.game.entities.isLenient ? lowerCase(name).replaceAll('\\', '/') : lowerCase(name);
  }

  private async loadHull(name: string): Promise<number | null> {
    const { game } = this.materials;
    const entry = this.hullFile(name);
    const file =
      entry?.path === this.store.origins[0].path ? undefined : await this.files.tryRead(entry, parseCollisionFile);
    if (!entry || !file) return null;
    const index = file.models.findIndex((model) => this.keyOf(model.name) === this.keyOf(name));
    const because =
      versionFault(file, game) ?? (index < 0 && `it holds ${file.models[0].name}, and the game looks for ${name}`);
    if (because) {
      this.ignored.push({ path: entry.path, because });
      return null;
    }
    this.materials.learnFrom(file);
    return this.store.adopt(file, { source: 'cm', path: entry.path }, index);
  }

  private async convert(name: string, { skin, scale }: Looks): Promise<Found> {
    const { files, materials } = this;
    const { game } = materials;
    const extension = extensionOf(name);
    if (!CONVERTED.includes(extension) && !scale) return null;
    const twin = game.entities.convertsAsDrawn && { ase: 'lwo', lwo: 'ase' }[extension];
    const entry = files.system.find(name) ?? (twin ? files.system.find(`${stemOf(name)}.${twin}`) : undefined);
    if (entry && !this.meshes.has(entry)) {
      this.meshes.set(
        entry,
        await files.tryRead(entry, async (path, bytes) => ({
          ...(await parseMesh(path, bytes, game, files.system.modNames)),
          print: files.builds ? `${new Fingerprint().addWords(bytes)}` : '',
        })),
      );
    }
    const mesh = entry && this.meshes.get(entry);
    if (!entry || !mesh) return { absent: name };
    const declared = skin ? this.skins?.find(materialName(skin)) : undefined;
    const build = {
      game,
      surfaceOf: materials.surfaceOf,
      path: entry.path,
      name,
      mesh,
      scale,
      skin: declared && readSkin(declared),
    };
    const key = JSON.stringify([
      game.id,
      entry.path,
      name,
      mesh.print,
      files.system.modNames,
      scale,
      declared && `${new Fingerprint().addWords(declared.body)}`,
    ]);
    const file = await files.attempt(
      entry,
      () => files.builds?.build(key, build, (context) => convertMesh({ ...build, ...context })) ?? convertMesh(build),
    );
    return file ? this.store.adopt(file, { source: 'mesh', path: entry.path }) : { absent: name };
  }
}
