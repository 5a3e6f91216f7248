import type { MaterialDeclaration } from '../formats/mtr.ts';
import { bitNamed, brushContents, OPAQUE, SOLID, stockContents } from '../games/contents.ts';
import type { Game } from '../games/game.ts';
import { applyContents } from '../model/collision-model.ts';
import type { Level } from './level.ts';

export interface MaterialContents {
  contents: number;
  /** In order of precedence. */
  source: 'override' | 'mtr' | 'stock' | 'inferred' | 'default';
}

/** Keywords apply in order, so a later `solid` undoes `nonsolid`. */
export function declaredContents(game: Game, { words, stagesAreTranslucent }: MaterialDeclaration): number {
  let contents = SOLID;
  let isTranslucent = stagesAreTranslucent;
  for (const word of words) {
    if (!Object.hasOwn(game.keywords, word)) continue;
    const { adds = '', clearsSolid, coverage } = game.keywords[word];
    contents |= bitNamed(game, adds);
    if (clearsSolid) contents &= ~SOLID;
    if (coverage) isTranslucent = coverage === 'translucent';
  }
  return isTranslucent ? contents : contents | OPAQUE;
}

function resolve(level: Level, game: Game, material: number, override: number | undefined): MaterialContents {
  if (override !== undefined) return { contents: override, source: 'override' };
  const declaration = level.declarations[material];
  if (declaration) return { contents: declaredContents(game, declaration), source: 'mtr' };
  const stock = stockContents(game, level.materials[material]);
  if (stock !== undefined) return { contents: stock, source: 'stock' };
  const inferred = level.inferred[material];
  if (inferred !== undefined) return { contents: brushContents(game, inferred), source: 'inferred' };
  // The engine's own fallback for a material that nothing declares.
  return { contents: SOLID, source: 'default' };
}

/** Decides every material's contents, and gives the level's polygons and brushes theirs. */
export function resolveContents(level: Level, game: Game, overrides?: ReadonlyMap<string, number>): MaterialContents[] {
  const materials = level.materials.map((name, i) => resolve(level, game, i, overrides?.get(name)));
  const byMaterial = materials.map(({ contents }) => contents);
  const byText = level.contentsTexts.map((text) => brushContents(game, text));
  for (const model of level.models) applyContents(model, byMaterial, byText);
  return materials;
}

/** Overrides under which a table alone decides: what it does not list is solid. */
export const onlyFromTable = (level: Level, table: ReadonlyMap<string, number>): Map<string, number> =>
  new Map(level.materials.map((name) => [name, table.get(name) ?? SOLID]));
