/** What .mtr, .def and .skin files share: a list of `[type] name { … }`. A fault costs only what it swallows. */

import type { Remark } from '../model/remark.ts';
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
  remarks: Remark[];
}

const TYPES = new Set(
  `material entitydef skin model export mapdef table sound fx particle articulatedfigure pda email video audio
  effect lipsync playback materialtype playermodel camera beam xdata tdm_matinfo`.split(/\s+/),
);
const MOST_REMARKS = 8;

/** One token of the game's lexer: a number, a name, or a sign. A name ends at any sign but _ / \ : and the dot. */
const GAME_TOKEN = /\d[\d.]*|[a-z_/\\.][\w/\\:.]*|>>=|<<=|[-+*%&|^<>=!]=|->|([-+&|<>:#])\1|./gi;

/** A word between two blocks, as it is written. */
interface Word {
  text: string;
  line: number;
  isQuoted: boolean;
}

/**
 * What the game takes the words before a "{" for. It reads an optional type, a name and then one more token, and starts
 * again unless that token is the brace. So stray tokens are used up in pairs, and an odd one costs the block its name.
 */
function declaredBy(header: Word[], usualType: string): { type: string; name: string } | undefined {
  const tokens = header.flatMap(({ text, isQuoted }) => (isQuoted ? text : (text.match(GAME_TOKEN) ?? [])));
  for (let at = 0; at < tokens.length; at += 2) {
    const type = TYPES.has(tokens[at].toLowerCase()) ? tokens[at++].toLowerCase() : usualType;
    if (at === tokens.length - 1) return { type, name: tokens[at] };
  }
  return undefined;
}

const strayText = ({ text }: Word): string =>
  text === '}' ? 'expected a name, found a "}" that closes nothing' : `expected "{" after ${text}, found none`;

/** What is wrong with the words before a "{", if anything, and what that costs. */
function faultOf(header: Word[], declared: string | undefined): { line: number; cause: string } | undefined {
  const meant = header[header.length - 1];
  const [stray] = header.slice(0, TYPES.has(header.at(-2)?.text.toLowerCase() ?? '') ? -2 : -1);
  const isOwnType =
    header.length === 2 && stray?.line === meant.line && /^[a-z]\w* [^/]*$/i.test(`${stray.text} ${meant.text}`);
  // A mod may add a type of declaration, which is no fault.
  if (isOwnType || (!stray && declared === meant.text)) return undefined;
  const instead = declared === undefined ? '' : `, and declares ${declared} in its place`;
  const cost = declared === meant.text ? '' : `. The game loses ${meant.text}${instead}`;
  if (!stray)
    return {
      line: meant.line,
      cause: `expected a name in quotes, or one with no sign but _ / \\ : and dots, found ${meant.text}${cost}`,
    };
  return { line: stray.line, cause: strayText(stray) + cost };
}

/** The declarations of one type, which is also the type of those that name none. */
export function parseDeclarations(file: string, bytes: Uint8Array, wanted: string): Declarations {
  const text = new Scanner(file, bytes);
  const found: Declarations = { declarations: [], remarks: [] };
  const remark = (error: InputError) => {
    if (found.remarks.length < MOST_REMARKS) found.remarks.push(error.remark);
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

  function readBlock(header: Word[]): void {
    const [start, bodyLine, last] = [text.at - 1, text.line, header.at(-1)];
    const declared = declaredBy(header, wanted);
    const fault = last
      ? faultOf(header, declared?.name)
      : { line: bodyLine, cause: 'expected a name, found "{": the block is passed over' };
    if (fault) remark(new InputError(file, fault.line, fault.cause));
    let [depth, isBroken] = [1, false];
    const readRest = () => {
      while (depth > 0) {
        if (text.take(OPEN_BRACE)) depth++;
        else if (text.take(CLOSE_BRACE)) depth--;
        else if (text.peek() !== END) text.skipToken('a string');
        else
          text.fail(
            `expected "}" to close ${last?.text ?? 'this block'}, found none: it swallows the rest of the file`,
            bodyLine,
          );
      }
    };
    while (!survives(readRest)) {
      isBroken = true;
      if (text.at >= text.bytes.length) break;
    }
    if (!last || declared?.type !== wanted) return;
    const body = text.bytes.subarray(start, text.at);
    found.declarations.push({ name: materialName(declared.name), file, line: last.line, body, bodyLine, isBroken });
  }

  let header: Word[] = [];
  const readNext = () => {
    if (text.take(OPEN_BRACE)) {
      readBlock(header);
      header = [];
    } else if (header.length === 0 && text.takeWord('guide')) {
      while (!text.take(CLOSE_PAREN)) text.skipToken('")" at the end of a guide');
    } else if (text.peek() !== END) {
      header.push({ isQuoted: text.peek() === QUOTE, line: text.line, text: text.token('a name') });
    }
  };
  while (text.at < text.bytes.length) survives(readNext);
  if (header.length > 0) remark(new InputError(file, header[0].line, strayText(header[0])));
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
