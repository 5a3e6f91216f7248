/** .pk4 archives. Only the directory and the entries asked for are read, however large the archive is. */
import { configure, type FileEntry, Reader, ZipReader } from '@zip.js/zip.js/lib/zip-core-native.js';
import { InputError, messageOf } from './input-error.ts';
import { type ReadRange, readTogether } from './read-together.ts';
import { checkSize } from './text.ts';

configure({ useWebWorkers: false });

export interface ArchiveEntry {
  path: string;
  size: number;
  read(): Promise<Uint8Array>;
}

/** An entry's own header, but for its name: the fixed part, and room for the usual extra fields. */
const HEADER_BYTES = 30 + 64;
const MOST_READ_AHEAD = 64 * 2 ** 20;

class RangeReader extends Reader<null> {
  private readonly readRange: ReadRange;
  private readonly readEntry: ReadRange;
  private readonly spans = new Set<{ start: number; bytes: Uint8Array }>();

  constructor(size: number, readRange: ReadRange) {
    super(null);
    this.size = size;
    this.readRange = readRange;
    this.readEntry = readTogether(readRange);
  }

  override async readUint8Array(start: number, length: number): Promise<Uint8Array> {
    const end = Math.min(start + length, this.size);
    const span = [...this.spans].find((held) => held.start <= start && end <= held.start + held.bytes.length);
    return span ? span.bytes.slice(start - span.start, end - span.start) : this.readRange(start, end);
  }

  /** An entry is asked for in several parts, and each read of a file costs more than a small entry's unzipping. */
  async inOneRead(entry: FileEntry, work: () => Promise<unknown>): Promise<void> {
    const length = HEADER_BYTES + entry.rawFilename.length + entry.compressedSize;
    const span = {
      start: entry.offset,
      bytes: await this.readEntry(entry.offset, Math.min(entry.offset + Math.min(length, MOST_READ_AHEAD), this.size)),
    };
    this.spans.add(span);
    await work().finally(() => this.spans.delete(span));
  }
}

export async function listArchive(
  file: string,
  size: number,
  readRange: ReadRange,
  isWanted: (path: string) => unknown,
): Promise<ArchiveEntry[]> {
  const reader = new RangeReader(size, readRange);
  try {
    // Nothing is ever written out, so a path with .. or a leading slash is only a name. The games do not compare an
    // entry's two headers, so an archive in which they differ has to open here too.
    const entries = await new ZipReader(reader, {
      filenameValidation: 'tolerant',
      strictness: 'tolerant',
    }).getEntries();
    return entries
      .filter((entry): entry is FileEntry => !entry.directory && Boolean(isWanted(entry.filename)))
      .map((entry) => {
        const path = entry.filename.replaceAll('\\', '/');
        return { path, size: entry.uncompressedSize, read: () => unzip(`${file}/${path}`, entry, reader) };
      });
  } catch (error) {
    throw new InputError(file, 1, `expected a zip archive, found a damaged or unfinished one (${messageOf(error)})`);
  }
}

async function unzip(name: string, entry: FileEntry, reader: RangeReader): Promise<Uint8Array> {
  checkSize(name, entry.uncompressedSize);
  // The declared size may lie either way, so memory follows the bytes that come, and stops at that size.
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  const sink = new WritableStream<Uint8Array<ArrayBuffer>>({
    write(chunk) {
      size += chunk.length;
      if (size > entry.uncompressedSize) throw new Error('it is longer than it declares');
      chunks.push(chunk);
    },
  });
  try {
    await reader.inOneRead(entry, () => entry.getData(sink, { checkSignature: true }));
  } catch (error) {
    throw new InputError(name, 1, `expected an entry that unzips, found one that does not (${messageOf(error)})`);
  }
  const bytes = new Uint8Array(size);
  let at = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes;
}
