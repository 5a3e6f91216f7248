/** The bodies of entity definitions and of skins. */
import { type Declaration, openBody } from './declarations.ts';
import { InputError } from './input-error.ts';
import { materialName } from './names.ts';
import { CLOSE_BRACE, END, QUOTE, type Scanner } from './scanner.ts';

export interface DefinedKey {
  value: string;
  file: string;
  line: number;
}

const BACKSLASH = 92;

/** "a" \ "b" is one string, even across lines. */
function readJoined(text: Scanner): string {
  const isString = text.peek() === QUOTE;
  let joined = text.token('a value');
  while (isString && text.take(BACKSLASH)) joined += text.string('the rest of a string after "\\"');
  return joined;
}

/** By key in lower case, in the order written. One that cannot be read has no keys, and `warn` is told why. */
export function readDefinition(declaration: Declaration, warn: (remark: string) => void): Map<string, DefinedKey> {
  const keys = new Map<string, DefinedKey>();
  const text = openBody(declaration);
  try {
    while (!declaration.isBroken && !text.take(CLOSE_BRACE)) {
      if (text.peek() !== QUOTE) text.unexpected(`a quoted key in ${declaration.name}`);
      const { file, line } = text;
      const key = readJoined(text).toLowerCase();
      if (text.peek() === CLOSE_BRACE) text.unexpected(`the value of "${key}" in ${declaration.name}`);
      keys.set(key, { value: readJoined(text), file, line });
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn(`${error.message}. The game gives it no keys`);
    keys.clear();
  }
  return keys;
}

/** What a skin puts in place of a material. */
export function readSkin(declaration: Declaration): (material: string) => string {
  const text = openBody(declaration);
  const pairs: string[][] = [];
  const hasMore = () => !declaration.isBroken && text.peek() !== CLOSE_BRACE && text.peek() !== END;
  while (hasMore()) {
    const from = text.token('a material');
    const to = hasMore() ? text.token('a material') : from;
    if (from.toLowerCase() !== 'model') pairs.push([from, to].map(materialName));
  }
  return (material) => pairs.find(([from]) => from === '*' || from === material)?.[1] ?? material;
}
