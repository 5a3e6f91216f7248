/** All that a material means to collision and to the player. */
import { bitNamed, OPAQUE, SOLID, stockContents, TRIGGER } from './contents.ts';
import type { Game } from './game.ts';

export interface Surface {
  contents: number;
  isTwoSided: boolean;
  /** A mesh that has such a surface collides by those alone. */
  isCollision: boolean;
  /** A mesh gets its triangles twice, once for each side. */
  isDoubled: boolean;
  isDeformed: boolean;
  /** A mesh's parts of this material are not joined. */
  isApart: boolean;
  isLadder: boolean;
  isSlick: boolean;
  /** Landing on it never hurts. */
  isCushion: boolean;
}

/** A declaration's top-level words, and what its stages come to. */
export interface MaterialWords {
  words: string[];
  stagesAreTranslucent: boolean;
  needsOwnBackSides: boolean;
}

/** What the engine makes of a material that nothing declares. */
export const PLAIN_SURFACE: Surface = {
  contents: SOLID,
  isTwoSided: false,
  isCollision: false,
  isDoubled: false,
  isDeformed: false,
  isApart: false,
  isLadder: false,
  isSlick: false,
  isCushion: false,
};

/** Keywords apply in order, so a later `solid` undoes `nonsolid`. */
export function declaredSurface(
  game: Game,
  { words, stagesAreTranslucent, needsOwnBackSides }: MaterialWords,
): Surface {
  let [contents, isTranslucent, isTwoSided, isApart] = [SOLID, stagesAreTranslucent, false, false];
  for (const word of words) {
    if (/^(twosided|deform (sprite|tube|flare))$/.test(word)) isTwoSided = true;
    if (word === 'backsided') isTwoSided = false;
    if (!Object.hasOwn(game.keywords, word)) continue;
    const { adds = '', clearsSolid, coverage, makes } = game.keywords[word];
    contents |= bitNamed(game, adds);
    if (clearsSolid) contents &= ~SOLID;
    if (makes?.includes('two-sided')) isTwoSided = true;
    if (makes?.includes('apart')) isApart = true;
    if (coverage) isTranslucent = coverage === 'translucent';
  }
  const has = (pattern: RegExp) => words.some((word) => pattern.test(word));
  return {
    contents: isTranslucent ? contents : contents | OPAQUE,
    isTwoSided,
    isCollision: words.includes('collision'),
    isDoubled: isTwoSided && needsOwnBackSides,
    isDeformed: has(game.build.buildsMeshesAsDrawn ? /^deform (?!turbulent)/ : /^deform /),
    isApart: isApart || has(/^(deform .*|guisurf|mirror|discrete|decal_macro|sort subview)$/),
    isLadder: words.includes('ladder'),
    isSlick: words.includes('slick'),
    isCushion: words.includes('nodamage'),
  };
}

/** Whether a top-level word of a material bears on `declaredSurface`. */
export function isCollisionWord(game: Game, word: string): boolean {
  const surfaceOf = (...words: string[]) =>
    JSON.stringify(declaredSurface(game, { words, stagesAreTranslucent: false, needsOwnBackSides: false }));
  return Object.hasOwn(game.keywords, word) || word === 'backsided' || surfaceOf(word) !== surfaceOf();
}

/** The flags that the games' own tool materials have, which their names tell. */
export function stockFlags(game: Game, material: string): Partial<Surface> {
  const [, name = ''] = /^textures\/common\/(.*)/.exec(material) ?? [];
  return {
    isCollision: /^((tdm_)?collision|moveableclipmodel$|shadowcollision$)/.test(name),
    isLadder: name.startsWith('ladder') && stockContents(game, material) !== undefined,
    isSlick: name.endsWith('slick') && game.stock.has(material),
    isCushion: name.startsWith('cushion'),
  };
}

/** The editors' volumes are non-solid by `qer_nocarve`, whose bit keeps the builder from chopping their faces. */
export function withStockNoCarve(game: Game, contents: number): number {
  const volumes = TRIGGER | bitNamed(game, 'aas_obstacle') | bitNamed(game, 'aas_solid');
  return (contents & SOLID) === 0 && (contents & volumes) !== 0 ? contents | bitNamed(game, 'nocsg') : contents;
}
