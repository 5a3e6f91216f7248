/** What the readers of binary collision files share: checked numbers, counts that the file can hold, and errors. */
import type { List } from '../model/list.ts';
import { InputError } from './input-error.ts';
import { decodeName } from './text.ts';

export class ByteReader {
  protected readonly view: DataView;
  protected at = 0;
  private readonly file: string;
  protected readonly bytes: Uint8Array;
  private readonly isLittleEndian: boolean;

  constructor(file: string, bytes: Uint8Array, isLittleEndian: boolean) {
    this.file = file;
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.isLittleEndian = isLittleEndian;
  }

  /** Moves past some bytes, and returns where they began. */
  protected skip(size: number, what: string): number {
    if (this.at + size > this.bytes.length) this.fail(`expected ${what}, found the end of the file: it is cut short`);
    this.at += size;
    return this.at - size;
  }

  protected int(what: string): number {
    return this.view.getInt32(this.skip(4, what), this.isLittleEndian);
  }

  protected intIn(low: number, high: number, what: string): number {
    const value = this.int(what);
    if (value < low || value > high) this.fail(`expected ${what} from ${low} to ${high}, found ${value}`, this.at - 4);
    return value;
  }

  protected count(what: string, size: number): number {
    const most = Math.floor((this.bytes.length - this.at) / size);
    return this.intIn(0, most, `a count of ${what} that the rest of the file can hold,`);
  }

  protected floats(list: List<Float32Array>, count: number, what: string): void {
    for (let i = 0; i < count; i++) {
      const value = this.view.getFloat32(this.skip(4, what), this.isLittleEndian);
      if (!Number.isFinite(value)) this.fail(`expected a finite number for ${what}, found ${value}`, this.at - 4);
      list.push(value);
    }
  }

  /** The fourth number is stored as -dist. */
  protected plane(list: List<Float32Array>): void {
    this.floats(list, 4, 'a plane');
    list.data[list.length - 1] *= -1;
  }

  /** A string's length is little-endian in every file. */
  protected string(what: string): string {
    const size = this.view.getUint32(this.skip(4, what), true);
    return decodeName(this.bytes.subarray(this.skip(size, what), this.at));
  }

  protected fail(cause: string, at = this.at): never {
    throw new InputError(this.file, 1, `at byte ${at}, ${cause}`);
  }
}
