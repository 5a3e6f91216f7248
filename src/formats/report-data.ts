/** The container of a report's data: plain values, maps and typed arrays as one text. docs/reports.md has the layout. */
import { MAX_FILE_BYTES } from '../model/limits.ts';
import { deflate, fromBase64, inflate, toBase64 } from './deflate.ts';

export const REPORT_VERSION = 1;

const HEADER_BYTES = 8;

/** `mend` may change each text on its way in. */
export async function writeReportData(value: unknown, mend = (text: string) => text): Promise<string> {
  const arrays: Int32Array[] = [];
  function tagged(_: string, one: unknown): unknown {
    if (typeof one === 'string') return mend(one);
    if (typeof one === 'number' && (!Number.isFinite(one) || Object.is(one, -0)))
      return { $number: one === 0 ? '-0' : String(one) };
    if (one instanceof Map) return { $map: [...one] };
    if (one instanceof Int32Array) {
      // Most whole numbers count up, and their differences pack far better.
      arrays.push(one.map((x, i) => x - (one[i - 1] ?? 0)));
      return { $ints: one.length };
    }
    if (!(one instanceof Float32Array)) return one;
    arrays.push(new Int32Array(one.buffer, one.byteOffset, one.length));
    return { $floats: one.length };
  }
  const json = new TextEncoder().encode(JSON.stringify(value, tagged));
  const words = arrays.reduce((sum, { length }) => sum + length, 0);
  const size = HEADER_BYTES + json.length + 4 * words;
  if (size > MAX_FILE_BYTES) throw new RangeError('The level is too large for a report. Keep only a part of it.');
  const bytes = new Uint8Array(size);
  const view = new DataView(bytes.buffer);
  view.setUint32(0, json.length, true);
  view.setUint32(4, words, true);
  bytes.set(json, HEADER_BYTES);
  let at = HEADER_BYTES + json.length;
  for (const array of arrays) for (let i = 0; i < array.length; i++, at += 4) view.setInt32(at, array[i], true);
  return `${REPORT_VERSION}:${toBase64(await deflate(bytes, 'gzip'))}`;
}

function refuse(expected: string, found: unknown): never {
  throw new RangeError(`expected ${expected}, found ${found}`);
}

async function bytesIn(text: string): Promise<Uint8Array> {
  const [head, version] = /^(\d{1,9}):/.exec(text) ?? refuse("the version of a report's data", 'none');
  if (Number(version) !== REPORT_VERSION)
    refuse(
      `a report of version ${REPORT_VERSION}`,
      `version ${version}. Open it by a double click, or in a newer cm-viewer`,
    );
  const unpack = async () => inflate(fromBase64(text.slice(head.length)), 'gzip', MAX_FILE_BYTES);
  const blob = await unpack().catch(() => refuse("a report's data", 'it damaged: the file may have been cut short'));
  return new Uint8Array(await (blob ?? refuse('data within the limit of 256 MiB', 'more')).arrayBuffer());
}

/** Throws a RangeError that says what was expected. Nothing is allocated for a count before that has been checked. */
export async function readReportData(text: string): Promise<unknown> {
  const bytes = await bytesIn(text);
  if (bytes.length < HEADER_BYTES) refuse("a report's header", `${bytes.length} bytes`);
  const view = new DataView(bytes.buffer);
  const jsonEnd = HEADER_BYTES + view.getUint32(0, true);
  const size = jsonEnd + 4 * view.getUint32(4, true);
  if (size !== bytes.length) refuse(`the ${size} bytes that the header counts`, bytes.length);
  let at = jsonEnd;
  function take(count: unknown, isSummed: boolean): Int32Array {
    const left = (size - at) / 4;
    if (typeof count !== 'number' || !Number.isInteger(count) || count < 0 || count > left)
      refuse(`an array of at most the ${left} numbers that are left`, count);
    const words = new Int32Array(count);
    for (let i = 0; i < count; i++, at += 4)
      words[i] = view.getInt32(at, true) + (isSummed && i > 0 ? words[i - 1] : 0);
    return words;
  }
  function revived(_: string, one: unknown): unknown {
    if (typeof one !== 'object' || one === null) return one;
    if ('$number' in one) return Number(one.$number);
    if ('$map' in one) return new Map(one.$map as []);
    if ('$ints' in one) return take(one.$ints, true);
    return '$floats' in one ? new Float32Array(take(one.$floats, false).buffer) : one;
  }
  let value: unknown;
  try {
    value = JSON.parse(new TextDecoder().decode(bytes.subarray(HEADER_BYTES, jsonEnd)), revived);
  } catch (error) {
    if (error instanceof RangeError && error.message.startsWith('expected')) throw error;
    refuse("JSON in a report's data", 'something else');
  }
  if (at !== size) refuse('every number to belong to an array', `${(size - at) / 4} more`);
  return value;
}
