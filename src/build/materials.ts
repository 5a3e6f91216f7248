import { materialName } from '../formats/names.ts';
import { bitNamed } from '../games/contents.ts';
import type { Game } from '../games/game.ts';
import type { Surface } from '../games/surface.ts';
import type { Material } from './workpiece.ts';

/** By a material's name in the engine's form. */
export type SurfaceOf = (material: string) => Surface;

/** What a build goes by besides its file. */
export interface BuildContext {
  game: Game;
  surfaceOf: SurfaceOf;
}

export const engineName = (spelled: string): string => (spelled === '' ? '_emptyname' : materialName(spelled));

/** Gives the one Material of all the spellings of a name, so that the stages can compare them by identity. */
export function materialFinder({ game, surfaceOf }: BuildContext): (spelled: string) => Material {
  const compilerBits = bitNamed(game, 'areaportal') | bitNamed(game, 'nocsg');
  const [bySpelling, byName] = [new Map<string, Material>(), new Map<string, Material>()];
  return (spelled) => {
    let material = bySpelling.get(spelled);
    if (!material) {
      const name = engineName(spelled);
      const surface = surfaceOf(name);
      // V8 gives a new layout to each object that begins with a spread.
      material = byName.get(name) ?? { name, kept: surface.contents & ~compilerBits, ...surface };
      byName.set(name, material);
      bySpelling.set(spelled, material);
    }
    return material;
  };
}
