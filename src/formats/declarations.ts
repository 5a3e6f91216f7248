/** What .mtr, .def and .skin files share: a list of `[type] name { … }`. A fault costs only what it swallows. */

import { InputError } from './input-error.ts';
import { materialName } from './names.ts';
import { CLOSE_BRACE, CLOSE_PAREN, END, OPEN_BRACE, QUOTE, Scanner } from './scanner.ts';

export interface Declaration {
  name: string;
  file: string;
  line: number;
  /** From its opening brace on. Most are never needed, so it is read only on demand. */
  body: Uint8Array;
  bodyLine: number;
  /** It cannot be read. Its name is still taken. */
  isBroken: boolean;
}

export interface Declarations {
  declarations: Declaration[];
  /** Each as `FILE:LINE: what was expected and what was found`. */
  remarks: string[];
}

const TYPES = new Set(
  `material entitydef skin model export mapdef table sound fx particle articulatedfigure pda email video audio
  effect lipsync playback materialtype playermodel camera beam xdata tdm_matinfo`.split(/\s+/),
);
const MOST_REMARKS = 8;

/** The declarations of one type, which is also the type of those that name none. */
export function parseDeclarations(file: string, bytes: Uint8Array, wanted: string): Declarations {
  const text = new Scanner(file, bytes);
  const found: Declarations = { declarations: [], remarks: [] };
  const remark = (error: InputError) => {
    if (found.remarks.length < MOST_REMARKS) found.remarks.push(error.message);
  };

  /** Passes over the byte at which reading fails, or over the rest of a file that ends too soon. */
  function survives(read: () => void): boolean {
    try {
      read();
      return true;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      remark(error);
      const isHopeless = /cut short/.test(error.message) || found.remarks.length === MOST_REMARKS;
      text.at = isHopeless && !/quote/.test(error.message) ? text.bytes.length : nextAfterFault(text);
      return false;
    }
  }

  function readBlock(header: { word: string; line: number }[]): void {
    const [start, bodyLine] = [text.at - 1, text.line];
    const [last, before] = [header.at(-1), header.at(-2)?.word.toLowerCase()];
    const type = before !== undefined && TYPES.has(before) ? before : wanted;
    const [stray] = header.slice(0, type === before ? -2 : -1);
    if (!last) remark(new InputError(file, bodyLine, 'expected a name, found "{": the block is passed over'));
    // A mod's own type of declaration is no fault.
    const isOtherType = header.length === 2 && stray?.line === last?.line;
    if (stray && !isOtherType) remark(new InputError(file, stray.line, `expected "{" after ${stray.word}, found none`));
    let [depth, isBroken] = [1, false];
    const readRest = () => {
      while (depth > 0) {
        if (text.take(OPEN_BRACE)) depth++;
        else if (text.take(CLOSE_BRACE)) depth--;
        else if (text.peek() !== END) text.skipToken('a string');
        else
          text.fail(
            `expected "}" to close ${last?.word ?? 'this block'}, found none: it swallows the rest of the file`,
            bodyLine,
          );
      }
    };
    while (!survives(readRest)) {
      isBroken = true;
      if (text.at >= text.bytes.length) break;
    }
    if (!last || type !== wanted || isOtherType) return;
    const body = text.bytes.subarray(start, text.at);
    found.declarations.push({ name: materialName(last.word), file, line: last.line, body, bodyLine, isBroken });
  }

  let header: { word: string; line: number }[] = [];
  const readNext = () => {
    if (text.take(OPEN_BRACE)) {
      readBlock(header);
      header = [];
    } else if (text.take(CLOSE_BRACE)) {
      remark(new InputError(file, text.line, 'expected a name, found a "}" that closes nothing'));
      header = [];
    } else if (header.length === 0 && text.takeWord('guide')) {
      while (!text.take(CLOSE_PAREN)) text.skipToken('")" at the end of a guide');
    } else if (text.peek() !== END) {
      header.push({ line: text.line, word: text.token('a name') });
    }
  };
  while (text.at < text.bytes.length) survives(readNext);
  if (header.length > 0)
    remark(new InputError(file, header[0].line, `expected "{" after ${header[0].word}, found none`));
  return found;
}

/** A quote that is never closed is dropped, and so is a run of zero bytes. */
function nextAfterFault({ bytes, at }: Scanner): number {
  const zero = bytes[at] === QUOTE ? -1 : bytes.indexOf(0, at);
  let next = Math.max(at, zero) + 1;
  while (bytes[next] === 0) next++;
  return next;
}

/** A scanner just inside a declaration's opening brace. */
export function openBody({ file, body, bodyLine }: Declaration): Scanner {
  const text = new Scanner(file, body);
  text.line = bodyLine;
  text.take(OPEN_BRACE);
  return text;
}
