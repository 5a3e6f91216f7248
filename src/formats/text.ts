/** The one place that deals with how people and their editors save text. */
import type { Spellings } from '../model/collision-model.ts';
import { MAX_FILE_BYTES } from '../model/limits.ts';
import { InputError } from './input-error.ts';
import { isAscii, materialName } from './names.ts';

const CTRL_Z = 0x1a;
const SPACE = 0x20;
const strictUtf8 = new TextDecoder('utf-8', { fatal: true });
/** Bytes 0x80 to 0x9f of Windows-1252. Some Node releases decode that label as Latin-1, so it is spelled out. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

export function checkSize(file: string, size: number): void {
  if (size <= MAX_FILE_BYTES) return;
  const found = Math.ceil(size / 2 ** 20);
  throw new InputError(file, 1, `expected at most the limit of ${MAX_FILE_BYTES / 2 ** 20} MiB, found ${found} MiB`);
}

/** Returns bytes in which ASCII is ASCII, with no byte-order mark and no padding at the end. */
export function plainBytes(input: Uint8Array): Uint8Array {
  const wide = decodeWide(input);
  const bytes = wide === undefined ? input : new TextEncoder().encode(wide);
  let start = 0;
  while (bytes[start] === 0xef && bytes[start + 1] === 0xbb && bytes[start + 2] === 0xbf) start += 3;
  let end = bytes.length;
  for (let at = end - 1; at >= start && bytes[at] <= SPACE; at--) {
    if (bytes[at] === 0 || bytes[at] === CTRL_Z) end = at;
  }
  // A plain Uint8Array even when given a Node Buffer, so that the scanner meets one kind of array.
  return new Uint8Array(bytes.buffer, bytes.byteOffset + start, end - start);
}

/** Decodes UTF-16 and UTF-32, known by a byte-order mark or by the zeros around the first ASCII characters. */
function decodeWide(bytes: Uint8Array): string | undefined {
  const [a, b, c, d] = bytes;
  if (bytes.length < 4) return undefined;
  if (c === 0 && d === 0 && a !== 0 && (b === 0 || (a === 0xff && b === 0xfe))) return decodeUtf32(bytes, true);
  if (a === 0 && b === 0 && d !== 0 && (c === 0 || c === 0xfe)) return decodeUtf32(bytes, false);
  const whole = bytes.subarray(0, bytes.length & ~1);
  if ((a === 0xff && b === 0xfe) || (a && !b && c && !d)) return new TextDecoder('utf-16le').decode(whole);
  if ((a === 0xfe && b === 0xff) || (!a && b && !c && d)) return new TextDecoder('utf-16be').decode(whole);
  return undefined;
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = '';
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const code = view.getUint32(at, littleEndian);
    text += String.fromCodePoint(code <= 0x10ffff ? code : 0xfffd);
  }
  return text;
}

/** Names are UTF-8 where they can be, and otherwise in the code page that the games' editors wrote. */
export function decodeName(bytes: Uint8Array): string {
  // A call to the decoder costs a browser more than a short word does.
  if (bytes.length < 64 && bytes.every((byte) => byte < 128)) return byteText(bytes);
  try {
    return strictUtf8.decode(bytes);
  } catch {
    let text = '';
    for (const byte of bytes) text += WINDOWS_1252[byte - 0x80] ?? String.fromCharCode(byte);
    return text;
  }
}

export const textLines = (bytes: Uint8Array): string[] => decodeName(plainBytes(bytes)).split(/\r\n|\r|\n/);

/** One character a byte. Spreading the bytes would take ten times as long. */
export function byteText(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += 8192)
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + 8192));
  return text;
}

/** Decodes a name, and notes its bytes if they could not be told from it. */
export function readName(bytes: Uint8Array, spellings: Spellings): string {
  const name = decodeName(bytes);
  if (!isAscii(name)) spellings.set(name, byteText(bytes)).set(materialName(name), materialName(byteText(bytes)));
  return name;
}

/** A name's bytes, one character each: those that it was read from, or else UTF-8. */
export function spell(name: string, spellings: Spellings): string {
  if (isAscii(name)) return name;
  const known = spellings.get(name);
  if (known !== undefined) return known;
  // An old map leaves out the folder of its materials.
  const inFolder = /^textures\//.test(name) ? spellings.get(name.slice('textures/'.length)) : undefined;
  return inFolder === undefined ? byteText(new TextEncoder().encode(name)) : `textures/${inFolder}`;
}
