/** A material's declaration, reduced to what decides how it collides. */
import { type Declaration, openBody } from './declarations.ts';
import { CLOSE_BRACE, OPEN_BRACE, type Scanner } from './scanner.ts';

export interface MaterialDeclaration {
  name: string;
  file: string;
  line: number;
  /**
   * The top-level words in lower case and in order, with `alphatest` where a stage has it. `sort` and `deform` are
   * joined to the word after them. Each game reads its own.
   */
  words: string[];
  /** Whether its stages make it translucent, which holds unless a keyword says otherwise. */
  stagesAreTranslucent: boolean;
  /** It has a stage that cannot simply be drawn from both sides, so a two-sided mesh gets its triangles twice. */
  needsOwnBackSides: boolean;
  /** A stage draws the picture behind the surface again, as heat haze does. */
  mapsCurrentRender: boolean;
}

/** Only The Dark Mod has the last, and the other games do not load a material with it. */
const LIT_STAGES = ['diffusemap', 'bumpmap', 'specularmap', 'parallaxmap'];
/** Keywords followed by a name, which could be mistaken for a keyword: `description water`. */
const TAKES_A_NAME = [...LIT_STAGES, 'qer_editorimage', 'description', 'guisurf', 'sort', 'deform', 'materialtype'];
const ONE_SIDED_STAGE = /^(texgen|screen2?|glasswarp|mirrorrendermap|xrayrendermap)$/;

/** One that cannot be read is, as in the game, what an undeclared one is. */
export function readMaterial(declaration: Declaration): MaterialDeclaration {
  const { name, file, line } = declaration;
  const text = openBody(declaration);
  const words: string[] = [];
  const stages: string[][] = [];
  while (!declaration.isBroken && !text.take(CLOSE_BRACE)) {
    if (text.take(OPEN_BRACE)) {
      stages.push(readStage(text, '"}"'));
      if (stages.at(-1)?.includes('alphatest')) words.push('alphatest');
      continue;
    }
    const word = text.token('"}"').toLowerCase();
    const hasName = TAKES_A_NAME.includes(word) && text.peek() !== OPEN_BRACE && text.peek() !== CLOSE_BRACE;
    const argument = hasName ? text.token('"}"').toLowerCase() : '';
    words.push(word === 'sort' || word === 'deform' ? `${word} ${argument}` : word);
  }
  const blends = stages.map((stage) => {
    const at = stage.indexOf('blend');
    return at < 0 ? ['gl_one', 'gl_zero'] : stage.slice(at + 1, at + 3);
  });
  const isLit = [...words, ...blends.map(([mode]) => mode)].some((word) => LIT_STAGES.includes(word));
  return {
    name,
    file,
    line,
    words,
    stagesAreTranslucent: !isLit && (blends.length === 0 || readsFramebuffer(blends[0])),
    mapsCurrentRender: stages.some((stage) => stage.includes('_currentrender')),
    needsOwnBackSides: isLit || stages.flat().some((word) => ONE_SIDED_STAGE.test(word)),
  };
}

function readStage(text: Scanner, closing: string): string[] {
  const words: string[] = [];
  for (let depth = 1; depth > 0; ) {
    if (text.take(OPEN_BRACE)) depth++;
    else if (text.take(CLOSE_BRACE)) depth--;
    else for (const word of text.token(closing).toLowerCase().split(',')) if (word) words.push(word);
  }
  return words;
}

/** Every named blend mode does: blend, add, filter, modulate and none. */
function readsFramebuffer([source = '', destination]: string[]): boolean {
  return !source.startsWith('gl_') || destination !== 'gl_zero' || source.includes('dst_');
}
