import type { BuildContext } from '../build/materials.ts';
import { type MaterialDeclaration, readMaterial } from '../formats/mtr.ts';
import type { Game } from '../games/game.ts';
import { type Surface, withStockNoCarve } from '../games/surface.ts';
import type { CollisionFile } from '../model/collision-model.ts';
import { inferContents } from './infer-contents.ts';
import type { Level, LevelSettings } from './level.ts';
import type { DeclarationFinder } from './level-files.ts';
import { chooseMaterial, type MaterialContents } from './material-contents.ts';

/** Decals and flares are hardly ever solid, and one that blocks would be a false wall. */
const DECAL = /(^|\/)(decals|flares)\//;

/** What a compiled file tells of materials: that they collide, and for some with which contents. */
export type Evidence = Pick<Level, 'materials' | 'inferred'>;

export const evidenceOf = ({ materials, inferred }: Evidence): Evidence => ({ materials, inferred });

/** The materials of a level while it loads, as the builder asks for them. */
export class MaterialLibrary implements BuildContext {
  readonly game: Game;
  /** Contents as a comma list, for materials that a compiled file gives evidence of. */
  readonly inferred = new Map<string, string>();
  /** The materials that a compiled file has polygons of, so that they are known to collide. */
  readonly seen = new Set<string>();
  /** Those that a build has had to guess. */
  readonly guessed = new Set<string>();
  private readonly declarations: DeclarationFinder;
  private readonly settings: LevelSettings;
  private readonly read = new Map<string, MaterialDeclaration | undefined>();

  constructor(declarations: DeclarationFinder, game: Game, settings: LevelSettings) {
    this.declarations = declarations;
    this.game = game;
    this.settings = settings;
  }

  learnFrom(file: CollisionFile): void {
    this.learn({ materials: file.materials, inferred: inferContents(file) });
  }

  learn({ materials, inferred }: Evidence): void {
    for (const name of materials) this.seen.add(name);
    for (const [name, contents] of inferred) if (!this.inferred.has(name)) this.inferred.set(name, contents);
  }

  declarationOf(name: string): MaterialDeclaration | undefined {
    if (!this.read.has(name)) {
      const declaration = this.declarations.find(name);
      this.read.set(name, declaration && readMaterial(declaration));
    }
    return this.read.get(name);
  }

  choose(name: string): MaterialContents {
    return chooseMaterial(name, this.declarationOf(name), this.inferred.get(name), this.game, this.settings);
  }

  readonly surfaceOf = (name: string): Surface => {
    const { source, ...surface } = this.choose(name);
    if (source === 'stock') return { ...surface, contents: withStockNoCarve(this.game, surface.contents) };
    if (!this.settings.guesses || (source !== 'default' && source !== 'inferred')) return surface;
    this.guessed.add(name);
    return DECAL.test(name) && !this.seen.has(name) ? { ...surface, contents: 0 } : surface;
  };
}
