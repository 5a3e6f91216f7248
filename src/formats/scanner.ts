import type { Spellings } from '../model/collision-model.ts';
import { InputError } from './input-error.ts';
import { decodeName, plainBytes, readName } from './text.ts';

const code = (character: string): number => character.charCodeAt(0);

export const END = -1;
export const OPEN_PAREN = 40;
export const CLOSE_PAREN = 41;
export const OPEN_BRACE = 123;
export const CLOSE_BRACE = 125;
export const QUOTE = 34;
const LF = 10;
const CR = 13;
const SPACE = 32;
const STAR = 42;
const PLUS = 43;
const MINUS = 45;
const DOT = 46;
const SLASH = 47;
const ZERO = 48;
/** Outside strings, the engine takes bytes from here up for white space. */
const NOT_ASCII = 128;

/** The bytes that end a word or a number. */
const ENDS_TOKEN = new Uint8Array(256).fill(1, 0, SPACE + 1).fill(1, NOT_ASCII);
for (const character of '(){}"') ENDS_TOKEN[code(character)] = 1;

/** The worth of each decimal place as the engine has it: each is the one before times 0.1, rounded. */
const PLACES = new Float64Array(400);
for (let i = 0; i < PLACES.length; i++) PLACES[i] = i === 0 ? 0.1 : PLACES[i - 1] * 0.1;
const DECIMAL = /^[-+]?(?=\.?\d)(\d*)(\.\d*)?(?:e([-+]?\d+))?$/i;

/** The engine's own sum of a number's digits. Next to a tie between two floats it differs from Number(). */
function sumDigits(whole: string, fraction: string | undefined, exponent: string | undefined): number {
  // Digits alone are gathered in 32 bits, so a 1e30 written out in full wraps round. A leading 0 makes them octal.
  if (fraction === undefined && exponent === undefined) {
    return Number(BigInt(/^0[0-7]+$/.test(whole) ? `0o${whole}` : whole) % 2n ** 32n);
  }
  let value = 0;
  for (const digit of whole) value = value * 10 + Number(digit);
  for (let i = 1; fraction && i < fraction.length; i++) value += Number(fraction[i]) * PLACES[i - 1];
  const power = Number(exponent ?? 0);
  let scale = 1;
  for (let i = Math.min(Math.abs(power), 400); i > 0; i--) scale *= 10;
  return power < 0 ? value / scale : value * scale;
}

export const startsNumber = (byte: number): boolean => (byte - ZERO) >>> 0 < 10 || byte === MINUS || byte === PLUS;

/** Reads the tokens of the engine's text files straight from bytes, and knows the line that it is on. */
export class Scanner {
  readonly file: string;
  readonly bytes: Uint8Array;
  readonly spellings: Spellings = new Map();
  at = 0;
  line = 1;
  private readonly one = new Float32Array(1);
  private readonly strings = new Map<number, { start: number; end: number; text: string }>();

  constructor(file: string, bytes: Uint8Array) {
    this.file = file;
    this.bytes = plainBytes(bytes);
  }

  /** Skips white space and comments, and returns the first byte of the next token, or END. */
  peek(): number {
    const bytes = this.bytes;
    let at = this.at;
    if (at < bytes.length && bytes[at] === SPACE) at++;
    while (at < bytes.length) {
      const byte = bytes[at];
      if (byte > SPACE && byte < NOT_ASCII) {
        this.at = at;
        if (byte !== SLASH || !this.skipComment()) return byte;
        at = this.at;
        continue;
      }
      if (byte !== SPACE) this.passControlByte(at);
      at++;
    }
    this.at = at;
    return END;
  }

  /** Whether another token follows on the line that the last one ended on. */
  hasMoreOnLine(): boolean {
    const { line } = this;
    return this.peek() !== END && this.line === line;
  }

  /** Takes the next token if it is the given bracket. */
  take(bracket: number): boolean {
    if (this.peek() !== bracket) return false;
    this.at++;
    return true;
  }

  expect(bracket: number, where: string): void {
    if (!this.take(bracket)) this.unexpected(`"${String.fromCharCode(bracket)}" ${where}`);
  }

  /** Takes the next token if it is the given word, in any letter case. */
  takeWord(word: string): boolean {
    this.peek();
    const end = this.tokenEnd();
    if (end - this.at !== word.length) return false;
    for (let i = 0; i < word.length; i++) {
      if ((this.bytes[this.at + i] | 32) !== (word.charCodeAt(i) | 32)) return false;
    }
    this.at = end;
    return true;
  }

  expectWord(word: string): void {
    if (!this.takeWord(word)) this.unexpected(`"${word}"`);
  }

  /** A whole number of up to 32 bits, signed or not. */
  integer(what: string): number {
    const first = this.peek();
    const bytes = this.bytes;
    const digitsStart = first === MINUS || first === PLUS ? this.at + 1 : this.at;
    let at = digitsStart;
    let value = 0;
    for (; at < bytes.length && (bytes[at] - ZERO) >>> 0 < 10; at++) value = value * 10 + (bytes[at] - ZERO);
    if (at === digitsStart || value > 0xffffffff || !this.endsTokenAt(at)) return this.unusualInteger(what);
    this.at = at;
    return first === MINUS ? 0 - value : value;
  }

  /** A whole number from `low` to `high`, both included. */
  integerIn(low: number, high: number, what: string): number {
    const value = this.integer(what);
    if (value < low || value > high) {
      this.fail(`expected ${what} ${high < low ? 'but the model has none' : `from ${low} to ${high}`}, found ${value}`);
    }
    return value;
  }

  /** Reads `count` finite numbers into an array. */
  floats(out: Float32Array, offset: number, count: number, what: string): void {
    const bytes = this.bytes;
    for (let i = offset; i < offset + count; i++) {
      const negative = this.peek() === MINUS;
      const start = negative ? this.at + 1 : this.at;
      let at = start;
      let digits = 0;
      for (; at < bytes.length && (bytes[at] - ZERO) >>> 0 < 10; at++) digits = digits * 10 + (bytes[at] - ZERO);
      const point = at;
      if (at < bytes.length && bytes[at] === DOT) {
        for (at++; at < bytes.length && (bytes[at] - ZERO) >>> 0 < 10; at++) {
          digits += (bytes[at] - ZERO) * PLACES[at - point - 1];
        }
      }
      const isOctal = at === point && point - start > 1 && bytes[start] === ZERO;
      if (point === start || at - start > (at > point ? 30 : 9) || isOctal || !this.endsTokenAt(at)) {
        out[i] = this.unusualNumber(what);
        continue;
      }
      // Negating last keeps "-0", whose sign changes trace results.
      out[i] = negative ? -digits : digits;
      this.at = at;
    }
  }

  float(what: string): number {
    this.floats(this.one, 0, 1, what);
    return this.one[0];
  }

  /** Reads `( a b … )`. */
  vector(out: Float32Array, offset: number, count: number, what: string): void {
    if (!this.take(OPEN_PAREN)) this.unexpected(`"(" before ${what}`);
    this.floats(out, offset, count, what);
    if (!this.take(CLOSE_PAREN)) this.unexpected(`")" after the ${count} numbers of ${what}`);
  }

  /** Reads a quoted string. The same few names fill most of a file, so each is decoded once. */
  string(what: string): string {
    if (this.peek() !== QUOTE) this.unexpected(`${what} in quotes`);
    const bytes = this.bytes;
    const start = this.at + 1;
    let end = start;
    let hash = 0;
    for (; end < bytes.length && bytes[end] !== QUOTE && bytes[end] !== LF && bytes[end] !== CR; end++) {
      hash = (Math.imul(hash, 31) + bytes[end]) & 0x3fffffff;
    }
    if (bytes[end] !== QUOTE) {
      this.fail(`expected the closing quote of ${what}, found the end of the ${end < bytes.length ? 'line' : 'file'}`);
    }
    this.at = end + 1;
    const known = this.strings.get(hash);
    if (known && this.sameBytes(known.start, known.end, start, end)) return known.text;
    const text = readName(bytes.subarray(start, end), this.spellings);
    if (this.strings.size < 65536) this.strings.set(hash, { start, end, text });
    return text;
  }

  /** Reads any one token: a bracket, a word, or a quoted string without its quotes. */
  token(what: string): string {
    const first = this.peek();
    if (first === END) this.unexpected(what);
    if (first === QUOTE) return this.string(what);
    const start = this.at;
    this.at = this.tokenEnd();
    return decodeName(this.bytes.subarray(start, this.at));
  }

  /** Passes one token without decoding it, unless it is a string. */
  skipToken(what: string): void {
    const first = this.peek();
    if (first === END || first === QUOTE) this.token(what);
    else this.at = this.tokenEnd();
  }

  /** Passes all up to the brace that closes a block which is open, and that brace too. */
  skipBlock(what: string): void {
    for (let depth = 1; depth > 0; ) {
      if (this.take(OPEN_BRACE)) depth++;
      else if (this.take(CLOSE_BRACE)) depth--;
      else this.skipToken(what);
    }
  }

  /** Runs a look ahead, and goes back to where it began. */
  lookAhead<T>(look: () => T): T {
    const { at, line } = this;
    const result = look();
    this.at = at;
    this.line = line;
    return result;
  }

  fail(cause: string, line = this.line): never {
    throw new InputError(this.file, line, cause);
  }

  unexpected(expected: string): never {
    if (this.peek() === END) {
      const lastLine = this.bytes.length > 0 && this.endsLine(this.bytes.length - 1) ? this.line - 1 : this.line;
      this.fail(`expected ${expected}, found the end of the file: it is cut short`, lastLine);
    }
    const text = this.upcomingText();
    let hint = '';
    if (/^[-+]?\d*,\d+$/.test(text)) hint = ': a decimal comma, where the engine reads only a point';
    else if (/#(QNAN|SNAN|IND|INF)|^[-+]?(nan|inf)/i.test(text)) hint = ': the tool that wrote it had no finite number';
    const shown = text.length > 40 ? `${text.slice(0, 40)}…` : text;
    this.fail(`expected ${expected}, found ${JSON.stringify(shown)}${hint}`);
  }

  private upcomingText(): string {
    const end = this.bytes[this.at] === QUOTE ? this.tokenEnd(this.at + 1) : this.tokenEnd();
    return decodeName(this.bytes.subarray(this.at, Math.min(end, this.at + 400)));
  }

  /** Exponents, a leading point or plus, and very long digit strings; or no number at all. */
  private unusualNumber(what: string): number {
    const end = this.tokenEnd();
    const text = end - this.at < 400 ? this.upcomingText() : '';
    const [, whole, fraction, exponent] = DECIMAL.exec(text) ?? this.unexpected(`a number for ${what}`);
    const value = (text[0] === '-' ? -1 : 1) * sumDigits(whole, fraction, exponent);
    if (!Number.isFinite(Math.fround(value))) this.unexpected(`a number that fits in 32 bits for ${what}`);
    this.at = end;
    return value;
  }

  /** A whole number spelled as 4.0 or 4e0; or none at all. */
  private unusualInteger(what: string): number {
    const text = this.upcomingText();
    const value = DECIMAL.test(text) ? Number(text) : Number.NaN;
    if (!Number.isInteger(value) || Math.abs(value) > 0xffffffff) this.unexpected(`${what} as a whole number`);
    this.at = this.tokenEnd();
    return value + 0;
  }

  private tokenEnd(start = this.at): number {
    let end = start;
    while (!this.endsTokenAt(end)) end++;
    return end === start ? Math.min(start + 1, this.bytes.length) : end;
  }

  private endsTokenAt(at: number): boolean {
    const bytes = this.bytes;
    if (at >= bytes.length || ENDS_TOKEN[bytes[at]] === 1) return true;
    return bytes[at] === SLASH && (bytes[at + 1] === SLASH || bytes[at + 1] === STAR);
  }

  private passControlByte(at: number): void {
    if (this.endsLine(at)) this.line++;
    // A crash can leave a run of zeros in place of whole rows, which would otherwise go missing unnoticed.
    else if (this.bytes[at] === 0) this.fail('expected text, found a NUL byte: the file is damaged, or binary');
  }

  /** LF, CR LF and a lone CR each end one line, as does the CR CR LF of a file converted twice. */
  private endsLine(at: number): boolean {
    const bytes = this.bytes;
    if (bytes[at] !== CR) return bytes[at] === LF;
    return bytes[at + 1] !== LF && !(bytes[at + 1] === CR && bytes[at + 2] === LF);
  }

  private skipComment(): boolean {
    const bytes = this.bytes;
    const kind = bytes[this.at + 1];
    let at = this.at + 2;
    if (kind === SLASH) {
      while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
      this.at = at;
      return true;
    }
    if (kind !== STAR) return false;
    const opened = this.line;
    for (; at + 1 < bytes.length; at++) {
      if (bytes[at] === STAR && bytes[at + 1] === SLASH) {
        this.at = at + 2;
        return true;
      }
      if (bytes[at] < SPACE && this.endsLine(at)) this.line++;
    }
    this.fail('expected "*/" to close this comment, found the end of the file: it is cut short', opened);
  }

  private sameBytes(start: number, end: number, otherStart: number, otherEnd: number): boolean {
    if (end - start !== otherEnd - otherStart) return false;
    const bytes = this.bytes;
    for (let i = 0; i < end - start; i++) if (bytes[start + i] !== bytes[otherStart + i]) return false;
    return true;
  }
}
