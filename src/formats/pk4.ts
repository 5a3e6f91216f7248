/** .pk4 archives. Only the directory and the entries asked for are read, however large the archive is. */
import { configure, type FileEntry, Reader, ZipReader } from '@zip.js/zip.js/lib/zip-core-native.js';
import { InputError, messageOf } from './input-error.ts';
import { checkSize } from './text.ts';

configure({ useWebWorkers: false });

export interface ArchiveEntry {
  path: string;
  size: number;
  read(): Promise<Uint8Array>;
}

export type ReadRange = (start: number, end: number) => Promise<Uint8Array>;

class RangeReader extends Reader<null> {
  private readonly readRange: ReadRange;

  constructor(size: number, readRange: ReadRange) {
    super(null);
    this.size = size;
    this.readRange = readRange;
  }

  override readUint8Array(start: number, length: number): Promise<Uint8Array> {
    return this.readRange(start, Math.min(start + length, this.size));
  }
}

export async function listArchive(
  file: string,
  size: number,
  readRange: ReadRange,
  isWanted: (path: string) => unknown,
): Promise<ArchiveEntry[]> {
  try {
    // Nothing is ever written out, so a path with .. or a leading slash is only a name.
    const entries = await new ZipReader(new RangeReader(size, readRange), {
      filenameValidation: 'tolerant',
    }).getEntries();
    return entries
      .filter((entry): entry is FileEntry => !entry.directory && Boolean(isWanted(entry.filename)))
      .map((entry) => {
        const path = entry.filename.replaceAll('\\', '/');
        return { path, size: entry.uncompressedSize, read: () => unzip(`${file}/${path}`, entry) };
      });
  } catch (error) {
    throw new InputError(file, 1, `expected a zip archive, found a damaged or unfinished one (${messageOf(error)})`);
  }
}

async function unzip(name: string, entry: FileEntry): Promise<Uint8Array> {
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
    await entry.getData(sink, { checkSignature: true });
  } catch (error) {
    throw new InputError(name, 1, `expected an entry that unzips, found one that does not (${messageOf(error)})`);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}
