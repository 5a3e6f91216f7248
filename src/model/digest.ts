/** V8 would optimise one long loop before it has seen what follows, and then fall out of that code at every later call. */
const BLOCK = 1024;

/** A 64-bit digest of all that goes into a piece of work, to tell whether that work has to be done again. */
export class Digest {
  private low = 1;
  private high = 2;

  /** By their bits, since the sign of a zero changes a build. */
  addNumbers({ buffer, byteOffset, length }: Float32Array | Int32Array): this {
    return this.addWords(new Int32Array(buffer, byteOffset, length));
  }

  addBytes(bytes: Uint8Array): this {
    const aligned = bytes.byteOffset % 4 === 0 ? bytes : new Uint8Array(bytes);
    const words = new Int32Array(aligned.buffer, aligned.byteOffset, bytes.length >>> 2);
    return this.addWords(words).addWords(Int32Array.from(bytes.subarray(4 * words.length)));
  }

  addText(text: string): this {
    return this.addBytes(new TextEncoder().encode(text));
  }

  toString(): string {
    return [this.low, this.high].map((half) => (half >>> 0).toString(16).padStart(8, '0')).join('');
  }

  private addWords(words: Int32Array): this {
    for (let at = 0; at < words.length; at += BLOCK) this.mix(words, at, Math.min(at + BLOCK, words.length));
    this.low = (this.low + words.length) | 0;
    return this;
  }

  private mix(words: Int32Array, first: number, end: number): void {
    let { low, high } = this;
    for (let i = first; i < end; i++) {
      low = Math.imul(low ^ words[i], 0x9e3779b1);
      high = Math.imul(high ^ words[i], 0x85ebca6b);
      low ^= low >>> 15;
      high ^= high >>> 13;
    }
    this.low = low;
    this.high = high;
  }
}
