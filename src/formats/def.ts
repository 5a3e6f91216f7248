/** The bodies of entity definitions and of skins. */
import type { Remark } from '../model/remark.ts';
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

/** A definition's keys in lower case, in the order written. One that cannot be read has none, and `warn` is told why. */
export function readDefinition(declaration: Declaration, warn: (remark: Remark) => void): Map<string, DefinedKey> {
  const keys = new Map<string, DefinedKey>();
  const text = openBody(declaration);
  try {
    while (!declaration.isBroken && !text.take(CLOSE_BRACE)) {
      if (text.peek() !== QUOTE) text.unexpected(`a quoted key in ${declaration.name}`);
      const { file, line } = text;
      const key = readJoined(text).toLowerCase();
      const lacksValue = text.peek() === CLOSE_BRACE;
      keys.set(key, { value: lacksValue ? '}' : readJoined(text), file, line });
      if (lacksValue) {
        const message = `expected the value of "${key}" in ${declaration.name}, found "}". The game takes that brace for the value, and keeps every key`;
        warn({ file, line, message });
      }
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn({ ...error.remark, message: `${error.remark.message}. The game gives it no keys` });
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
