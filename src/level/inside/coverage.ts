/** Whether a material seals, as the map compiler sees it. Contents play no part in that: only coverage does. */
import type { MaterialDeclaration } from '../../formats/mtr.ts';
import { OPAQUE, stockContents } from '../../games/contents.ts';
import type { Game } from '../../games/game.ts';
import { declaredSurface } from '../../games/surface.ts';
import type { Coverage, LevelSettings } from '../level.ts';

/** The names of materials that are hardly ever opaque. Any other is taken to seal, so that a guess invents no leak. */
const SEE_THROUGH =
  /(^|\/)(decals?|flares|glass|water|water_source|liquids?)\/|(^|[/_])(glass|water)\d*$|^textures\/common\/.*(nodraw|clip|trig|ladder|water)/;

function declaredSeals(game: Game, declaration: MaterialDeclaration): boolean {
  const { words, mapsCurrentRender } = declaration;
  // These two have the opaque contents bit all the same.
  const isPerforated =
    words.findLast((word) => Object.hasOwn(game.keywords, word) && game.keywords[word].coverage) === 'alphatest';
  const isEffect = mapsCurrentRender && !words.includes('sort portalsky');
  return (declaredSurface(game, declaration).contents & OPAQUE) !== 0 && !isPerforated && !isEffect;
}

export function coverageOf(
  name: string,
  declaration: MaterialDeclaration | undefined,
  game: Game,
  { table, guesses }: LevelSettings,
): Coverage {
  if (table)
    return {
      seals: ((table.get(name)?.contents ?? 0) & OPAQUE) !== 0,
      isGuess: false,
      isFog: name.startsWith('fogs/'),
    };
  if (declaration)
    return { seals: declaredSeals(game, declaration), isGuess: false, isFog: declaration.words.includes('foglight') };
  if (!guesses) return { seals: false, isGuess: false, isFog: false };
  const stock = stockContents(game, name);
  const seals = stock === undefined ? !SEE_THROUGH.test(name) || /opaque|sky/.test(name) : (stock & OPAQUE) !== 0;
  return { seals, isGuess: stock === undefined, isFog: name.includes('fog') };
}
