import { bitsOf } from '../../model/float32.ts';

function mix(state: number, word: number, odd: number): number {
  const product = Math.imul(state ^ word, odd);
  const folded = Math.imul(product ^ (product >>> 15), 0x846ca68b);
  return folded ^ (folded >>> 13);
}

/**
 * Sums up a set of parts, each a run of numbers, so that the order of the parts does not matter. With 53 bits, two
 * different polygons out of a hundred thousand share a fingerprint in about one comparison in a million.
 */
export class Fingerprint {
  private partLow = 1;
  private partHigh = 2;
  private low = 0;
  private high = 0;

  /** The sign of a zero is left out: compilers flip it freely. */
  numbers(array: Float32Array, at: number, count: number): this {
    for (let i = at; i < at + count; i++) this.word(bitsOf(array[i] + 0));
    return this;
  }

  text(text: string): this {
    for (let i = 0; i < text.length; i++) this.word(text.charCodeAt(i));
    return this;
  }

  private word(word: number): void {
    this.partLow = mix(this.partLow, word, 0x7feb352d);
    this.partHigh = mix(this.partHigh, word, 0x9e3779b1);
  }

  endPart(): this {
    this.low = (this.low + this.partLow) | 0;
    this.high = (this.high + this.partHigh) | 0;
    this.partLow = 1;
    this.partHigh = 2;
    return this;
  }

  get value(): number {
    return (this.high >>> 11) * 2 ** 32 + (this.low >>> 0);
  }
}
