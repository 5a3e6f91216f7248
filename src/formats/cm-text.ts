/** Writes a .cm as Doom 3 does, byte for byte. */

import { isContentsNumber } from '../games/contents.ts';
import {
  brushCount,
  type CollisionFile,
  type CollisionModel,
  edgeCount,
  nodeCount,
  polygonCount,
  vertexCount,
} from '../model/collision-model.ts';
import { spell } from './text.ts';

const DECIMALS = 10;
const [SPACE, MINUS, POINT, ZERO] = [...' -.0'].map((character) => character.charCodeAt(0));
/** The largest float32 has 39 digits. */
const LONGEST_NUMBER = 52;

/** A text that grows as bytes. A string for each of a map's numbers would take as long as parsing the map. */
class Writer {
  private data = new Uint8Array(1024);
  private length = 0;

  get bytes(): Uint8Array<ArrayBuffer> {
    return this.data.slice(0, this.length);
  }

  /** One character a byte. */
  text(text: string): this {
    const data = this.roomFor(text.length);
    for (let i = 0; i < text.length; i++) data[this.length++] = text.charCodeAt(i);
    return this;
  }

  /** A float32's exact value to ten decimals, with ties to even as in C, and without zeros at its end. */
  number(x: number): this {
    const data = this.roomFor(LONGEST_NUMBER);
    if (x < 0 || Object.is(x, -0)) data[this.length++] = MINUS;
    const size = Math.abs(x);
    if (!(size < 2 ** 31)) return this.text(`${Number.isFinite(size) ? BigInt(size) : size}`);
    const whole = size | 0;
    let digits = 1;
    for (let rest = whole; rest > 9; rest = (rest / 10) | 0) digits++;
    this.digits(whole, digits);
    // The product is exact, since both of its factors have 24 bits. No float32 is so near under a whole number as to round up to it.
    const scaled = (size - whole) * 10 ** DECIMALS;
    const decimals = scaled % 2 === 0.5 ? Math.floor(scaled) : Math.round(scaled);
    if (decimals === 0) return this;
    data[this.length++] = POINT;
    const high = Math.floor(decimals / 1e5);
    this.digits(high | 0, 5).digits((decimals - high * 1e5) | 0, 5);
    while (data[this.length - 1] === ZERO) this.length--;
    return this;
  }

  /** Some numbers in parentheses. */
  row(numbers: ArrayLike<number>, from: number, count: number, before = ' '): this {
    this.text(before).text('(');
    for (let i = from; i < from + count; i++) {
      this.roomFor(1)[this.length++] = SPACE;
      this.number(numbers[i]);
    }
    return this.text(' )');
  }

  bounds(boxes: Float32Array, i: number): this {
    return this.row(boxes, 6 * i, 3).row(boxes, 6 * i + 3, 3);
  }

  private digits(value: number, count: number): this {
    this.length += count;
    for (let i = 1, rest = value; i <= count; i++, rest = (rest / 10) | 0)
      this.data[this.length - i] = ZERO + (rest % 10);
    return this;
  }

  private roomFor(count: number): Uint8Array {
    if (this.length + count <= this.data.length) return this.data;
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.data);
    this.data = larger;
    return larger;
  }
}

/** Numbers as a .cm has them, with a space after each. */
export const writeNumbers = (numbers: number[]): Uint8Array =>
  numbers.reduce((out, x) => out.number(x).text(' '), new Writer()).bytes;

type Written = Pick<CollisionFile, 'crc' | 'models' | 'materials' | 'contentsTexts' | 'spellings'>;

function writeModel(out: Writer, model: CollisionModel, { materials, contentsTexts, spellings }: Written): void {
  const names = new Map<string, string>();
  function quoted(name: string): string {
    if (!names.has(name) && /["\r\n]/.test(name))
      throw new RangeError(`expected a name that a .cm can hold, with no quote or line break, found ${name}`);
    return names.get(name) ?? (names.set(name, `"${spell(name, spellings)}"`).get(name) as string);
  }
  function section(heading: string, count: number, row: (i: number) => Writer): void {
    out.text(`\t${heading}\n`);
    for (let i = 0; i < count; i++) row(i).text('\n');
    out.text('\t}\n');
  }
  const numbered = (i: number) => out.text('\t/* ').number(i).text(' */');
  const { polygonEdges, polygonEdgeStart, polygonPlanes, brushPlaneStart, brushPlanes } = model;
  out.text(`collisionModel ${quoted(model.name)} {\n`);
  section(`vertices { /* numVertices = */ ${vertexCount(model)}`, vertexCount(model), (i) =>
    numbered(i).row(model.vertices, 3 * i, 3),
  );
  section(`edges { /* numEdges = */ ${edgeCount(model)}`, edgeCount(model), (i) =>
    numbered(i)
      .row(model.edgeVertices, 2 * i, 2)
      .text(' ')
      .number(model.edgeInternal[i])
      .text(' ')
      .number(model.edgeUsers[i]),
  );
  section('nodes {', nodeCount(model), (i) =>
    out.text('\t( ').number(model.nodeAxis[i]).text(' ').number(model.nodePosition[i]).text(' )'),
  );
  // The sizes are those of the engine's structures in a 64-bit build.
  section(
    `polygons /* polygonMemory = */ ${60 * polygonCount(model) + 4 * polygonEdges.length} {`,
    polygonCount(model),
    (i) => {
      const count = polygonEdgeStart[i + 1] - polygonEdgeStart[i];
      out.text('\t').number(count).row(polygonEdges, polygonEdgeStart[i], count);
      out
        .row(polygonPlanes, 4 * i, 3)
        .text(' ')
        .number(polygonPlanes[4 * i + 3]);
      return out.bounds(model.polygonBounds, i).text(' ').text(quoted(materials[model.polygonMaterial[i]]));
    },
  );
  section(
    `brushes /* brushMemory = */ ${48 * brushCount(model) + 4 * brushPlanes.length} {`,
    brushCount(model),
    (i) => {
      const contents = contentsTexts[model.brushText[i]];
      out
        .text('\t')
        .number(brushPlaneStart[i + 1] - brushPlaneStart[i])
        .text(' {\n');
      for (let side = brushPlaneStart[i]; side < brushPlaneStart[i + 1]; side++)
        out
          .text('\t')
          .row(brushPlanes, 4 * side, 3, '\t')
          .text(' ')
          .number(brushPlanes[4 * side + 3])
          .text('\n');
      return out
        .text('\t}')
        .bounds(model.brushBounds, i)
        .text(' ')
        .text(isContentsNumber(contents) ? contents : quoted(contents));
    },
  );
  out.text('}\n');
}

/** Throws a RangeError for a model or a material whose name the format cannot hold. */
export function writeCm(file: Written): Uint8Array<ArrayBuffer> {
  const out = new Writer().text(`CM "1.00"\n\n${file.crc}\n\n`);
  for (const model of file.models) writeModel(out, model, file);
  return out.bytes;
}
