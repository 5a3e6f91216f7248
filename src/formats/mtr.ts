/** .mtr files, reduced to what decides a material's contents. */
import { materialName } from './names.ts';
import { CLOSE_BRACE, CLOSE_PAREN, END, OPEN_BRACE, Scanner } from './scanner.ts';

export interface MaterialDeclaration {
  name: string;
  file: string;
  line: number;
  /** The top-level words in lower case and in order, with `alphatest` where a stage has it. Each game reads its own. */
  words: string[];
  /** Whether its stages make it translucent, which holds unless a keyword says otherwise. */
  stagesAreTranslucent: boolean;
}

const LIT_STAGES = ['diffusemap', 'bumpmap', 'specularmap'];
/** Keywords followed by a name, which could be mistaken for a keyword: `description water`. */
const TAKES_A_NAME = [...LIT_STAGES, 'qer_editorimage', 'description', 'guisurf', 'sort', 'materialtype'];

export function parseMtr(file: string, bytes: Uint8Array): MaterialDeclaration[] {
  const text = new Scanner(file, bytes);
  const materials: MaterialDeclaration[] = [];
  while (text.peek() !== END) {
    if (text.takeWord('guide')) {
      while (!text.take(CLOSE_PAREN)) text.token('")" at the end of a guide');
      continue;
    }
    if (text.peek() === OPEN_BRACE || text.peek() === CLOSE_BRACE) text.unexpected("a material's name");
    const line = text.line;
    let [type, name] = ['material', text.token('a name')];
    if (text.peek() !== OPEN_BRACE) [type, name] = [name.toLowerCase(), text.token(`"{" after ${name}`)];
    text.expect(OPEN_BRACE, `after ${name}`);
    const body = readBody(text, `"}" to close ${name} of line ${line}`);
    if (type === 'material') materials.push({ name: materialName(name), file, line, ...body });
  }
  return materials;
}

function readBody(text: Scanner, closing: string): Pick<MaterialDeclaration, 'words' | 'stagesAreTranslucent'> {
  const words: string[] = [];
  const blends: string[][] = [];
  let isLit = false;
  while (!text.take(CLOSE_BRACE)) {
    if (text.take(OPEN_BRACE)) {
      const stage = readStage(text, closing);
      const at = stage.indexOf('blend');
      blends.push(at < 0 ? ['gl_one', 'gl_zero'] : stage.slice(at + 1, at + 3));
      if (stage.includes('alphatest')) words.push('alphatest');
      continue;
    }
    const word = text.token(closing).toLowerCase();
    words.push(word);
    isLit ||= LIT_STAGES.includes(word);
    if (TAKES_A_NAME.includes(word) && text.peek() !== OPEN_BRACE && text.peek() !== CLOSE_BRACE) text.token(closing);
  }
  isLit ||= blends.some(([mode]) => LIT_STAGES.includes(mode));
  return { words, stagesAreTranslucent: !isLit && (blends.length === 0 || readsFramebuffer(blends[0])) };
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
