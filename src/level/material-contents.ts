/** Decides what each material is, from the best source at hand. */
import type { MaterialDeclaration } from '../formats/mtr.ts';
import { brushContents, SOLID, stockContents } from '../games/contents.ts';
import type { Game } from '../games/game.ts';
import { declaredSurface, PLAIN_SURFACE, type Surface, stockFlags } from '../games/surface.ts';
import { applyContents, type CollisionModel } from '../model/collision-model.ts';
import type { Level, LevelSettings, Placement } from './level.ts';

export interface MaterialContents extends Surface {
  /** In order of precedence. */
  source: 'engine' | 'override' | 'table' | 'mtr' | 'stock' | 'inferred' | 'default';
}

/** What the engine calls the faces of a box or a hull. They have every bit, and the entity's own contents decide. */
export const SHAPE_MATERIAL = '_tracemodel';
const BODY = 256;

export function chooseMaterial(
  name: string,
  declaration: MaterialDeclaration | undefined,
  inferred: string | undefined,
  game: Game,
  { table, guesses }: LevelSettings,
): MaterialContents {
  if (name === SHAPE_MATERIAL) return { ...PLAIN_SURFACE, contents: -1, source: 'engine' };
  const usual = declaration ? declaredSurface(game, declaration) : { ...PLAIN_SURFACE, ...stockFlags(game, name) };
  if (table) return { ...usual, contents: SOLID, isTwoSided: false, ...table.get(name), source: 'table' };
  if (declaration) return { ...usual, source: 'mtr' };
  // The engine's own fallback for a material that nothing declares.
  if (!guesses) return { ...PLAIN_SURFACE, source: 'default' };
  const stock = stockContents(game, name);
  if (stock !== undefined) return { ...usual, contents: stock, source: 'stock' };
  return inferred === undefined
    ? { ...usual, source: 'default' }
    : { ...usual, contents: brushContents(game, inferred), source: 'inferred' };
}

const contentsOfModel = ({ polygonContents, brushContents }: CollisionModel): number =>
  polygonContents.reduce((a, b) => a | b, 0) | brushContents.reduce((a, b) => a | b, 0);

/** Decides every material's contents, and gives the level's polygons, brushes and entities theirs. */
export function resolveContents(level: Level, game: Game, overrides?: ReadonlyMap<string, number>): MaterialContents[] {
  const materials = level.materials.map((name, i): MaterialContents => {
    const usual = chooseMaterial(name, level.declarations[i], level.inferred.get(name), game, level.settings);
    const contents = overrides?.get(name);
    return contents === undefined ? usual : { ...usual, contents, source: 'override' };
  });
  const byMaterial = materials.map(({ contents }) => contents);
  const byText = level.contentsTexts.map((text) => brushContents(game, text));
  const byModel = level.models.map((model, i) => {
    applyContents(model, byMaterial, byText);
    return ['box', 'cylinder', 'cone'].includes(level.modelOrigins[i].source) ? BODY : contentsOfModel(model);
  });
  for (const placement of level.placements) {
    const { entity, isShape, modelIndex } = placement;
    const contents = entity ? entity.contents : 'shape';
    placement.contents = !isShape ? 0 : contents === 'shape' ? byModel[modelIndex] : contents;
  }
  return materials;
}

/** What takes a placement's contents when the user switches on one that the game leaves out. */
export const forcedContents = ({ model }: Placement): number => contentsOfModel(model) || SOLID;
