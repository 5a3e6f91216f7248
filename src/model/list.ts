type NumberArray = Float32Array | Int32Array;

/** An array this small lies in the JavaScript heap, and so costs next to nothing. Most models are small. */
const FIRST_SIZE = 16;

/** A typed array that grows as rows arrive, so that memory follows what a file holds and never what it declares. */
export class List<T extends NumberArray> {
  data: T;
  length = 0;
  private readonly Type: new (
    length: number,
  ) => T;

  constructor(Type: new (length: number) => T) {
    this.Type = Type;
    this.data = new Type(FIRST_SIZE);
  }

  /** Makes room for `count` more numbers and returns where they start. Read `data` only afterwards. */
  extend(count: number): number {
    const at = this.length;
    this.length += count;
    if (this.length > this.data.length) this.grow();
    return at;
  }

  /** Returns `data`. What was in it stays. */
  resize(length: number): T {
    this.extend(length - this.length);
    return this.data;
  }

  push(value: number): void {
    const at = this.extend(1);
    this.data[at] = value;
  }

  append(values: ArrayLike<number>): void {
    const at = this.extend(values.length);
    for (let i = 0; i < values.length; i++) this.data[at + i] = values[i];
  }

  view(): T {
    return this.data.subarray(0, this.length) as T;
  }

  copy(): T {
    return this.data.slice(0, this.length) as T;
  }

  private grow(): void {
    const larger = new this.Type(Math.max(this.length, this.data.length * 2));
    larger.set(this.data);
    this.data = larger;
  }
}
