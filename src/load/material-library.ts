import { type BuildContext, engineName } from '../build/materials.ts';
import type { MapFile } from '../formats/map.ts';
import { type MaterialDeclaration, readMaterial } from '../formats/mtr.ts';
import { materialName } from '../formats/names.ts';
import type { Game } from '../games/game.ts';
import { type Surface, withStockNoCarve } from '../games/surface.ts';
import type { Evidence } from '../level/infer-contents.ts';
import { coverageOf } from '../level/inside/coverage.ts';
import type { LevelMap, LevelSettings } from '../level/level.ts';
import { chooseMaterial, type MaterialContents } from '../level/material-contents.ts';
import type { DeclarationFinder } from './level-files.ts';

/** Decals and flares are hardly ever solid, and one that blocks would be a false wall. */
const DECAL = /(^|\/)(decals|flares)\//;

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

  learn({ materials, inferred }: Evidence): void {
    for (const name of materials) this.seen.add(name);
    for (const [name, contents] of inferred) if (!this.inferred.has(name)) this.inferred.set(name, contents);
  }

  /** Its file now counts as one that the level uses. */
  declarationOf(name: string): MaterialDeclaration | undefined {
    this.declarations.find(name);
    return this.peekDeclaration(name);
  }

  choose(name: string): MaterialContents {
    return chooseMaterial(name, this.declarationOf(name), this.inferred.get(name), this.game, this.settings);
  }

  /** A map with what is known of its materials, which the findings need after the load. */
  describeMap(map: MapFile, path: string): LevelMap {
    const knownContents = map.primitives.materials.map((name) => {
      const { source, contents } = this.choose(materialName(name));
      return source === 'default' || source === 'inferred' ? undefined : contents;
    });
    const ofKeys = map.entities.flatMap(
      ({ number, keys }) => keys.get(number === 0 ? 'overridematerial' : 'texture') ?? [],
    );
    const names = new Set([...map.primitives.materials, ...ofKeys].map(engineName));
    const coverage = new Map(
      [...names].map((name) => [name, coverageOf(name, this.declarationOf(name), this.game, this.settings)]),
    );
    return { ...map, path, knownContents, coverage };
  }

  readonly surfaceOf = (name: string): Surface => {
    if (this.isGuess(this.choose(name))) this.guessed.add(name);
    return this.peek(name);
  };

  /** What `surfaceOf` would say now, for a build that may never be used. It leaves no mark on the level. */
  readonly peek = (name: string): Surface => {
    const chosen = chooseMaterial(name, this.peekDeclaration(name), this.inferred.get(name), this.game, this.settings);
    const { source, ...surface } = chosen;
    if (source === 'stock') return { ...surface, contents: withStockNoCarve(this.game, surface.contents) };
    return this.isGuess(chosen) && DECAL.test(name) && !this.seen.has(name) ? { ...surface, contents: 0 } : surface;
  };

  private isGuess({ source }: MaterialContents): boolean {
    return this.settings.guesses && (source === 'default' || source === 'inferred');
  }

  private peekDeclaration(name: string): MaterialDeclaration | undefined {
    if (!this.read.has(name)) {
      const declaration = this.declarations.peek(name);
      this.read.set(name, declaration && readMaterial(declaration));
    }
    return this.read.get(name);
  }
}
