/** .map files: their entities and primitives, and the CRC by which the engine tells that a .cm is out of date. */

import { type Spellings, type Vec3, vec3At } from '../model/collision-model.ts';
import { bitsOf } from '../model/float32.ts';
import { MAX_BRUSH_PLANES, MAX_PATCH_POINTS } from '../model/limits.ts';
import type { Remark } from '../model/remark.ts';
import { clamp } from '../model/vector.ts';
import { minus32, planeAlong, type Roots, TABLE_ROOTS } from '../model/vector32.ts';
import { misreading, vectorKey } from './keys.ts';
import { NO_STEPS, PrimitiveLists, type Primitives } from './primitives.ts';
import { CLOSE_BRACE, CLOSE_PAREN, END, OPEN_BRACE, OPEN_PAREN, QUOTE, Scanner } from './scanner.ts';
import { checkSize, spell } from './text.ts';

export interface MapEntity {
  /** Its place in the file, as the editors count: the world is 0. */
  number: number;
  line: number;
  /** By key in lower case. */
  keys: Map<string, string>;
  /** Where its primitives start among the map's, and how many it has. */
  firstPrimitive: number;
  primitives: number;
}

/** A key whose numbers the game reads only in part. */
export interface OddKey {
  entity: number;
  line: number;
  key: string;
  value: string;
  read: number[];
}

export interface MapFile {
  /** Doom 3's sum. Null where the map has primitives whose share of it is not known. */
  crc: number | null;
  /** Quake 4's, which also counts `model` keys. Ports mix the two, whatever the map's version. */
  quake4Crc: number | null;
  version: number;
  entities: MapEntity[];
  primitives: Primitives;
  /** The first primitive that this engine cannot read. */
  foreign: { line: number; what: string } | null;
  /** Some brush sides are given by three points, so their planes depend on the game's square roots. */
  hasPointSides?: boolean;
  oddKeys: OddKey[];
  spellings: Spellings;
  remarks: Remark[];
}

/** The roots matter only for a map that `hasPointSides`. */
export function parseMap(file: string, bytes: Uint8Array, roots = TABLE_ROOTS): MapFile {
  checkSize(file, bytes.length);
  return new MapReader(new Scanner(file, bytes), roots).readFile();
}

/** Takes one character a byte. The engine's bytes are signed. */
function hash(bytes: string): number {
  let sum = 0;
  for (let i = 0; i < bytes.length; i++) sum ^= ((bytes.charCodeAt(i) << 24) >> 24) << (i & 3);
  return sum;
}

const OPEN_BRACKET = 91;
const MOST_REMARKS = 8;

class MapReader {
  private readonly text: Scanner;
  private readonly lists = new PrimitiveLists();
  private readonly row = new Float32Array(4);
  private readonly numbers = new Float32Array(9);
  private readonly oddKeys: OddKey[] = [];
  private readonly remarks: Remark[] = [];
  /** By material. */
  private readonly hashes: number[] = [];
  private foreign: MapFile['foreign'] = null;
  private version = 1;
  private crc = 0;
  /** What is taken off the points of the entity being read. */
  private origin: Vec3 = [0, 0, 0];

  private readonly roots: Roots;
  private hasPointSides = false;

  constructor(text: Scanner, roots: Roots) {
    this.roots = roots;
    this.text = text;
  }

  readFile(): MapFile {
    const { text } = this;
    if (text.takeWord('Version')) this.version = text.float('the version');
    const entities: MapEntity[] = [];
    do entities.push(this.readEntity(entities.length));
    while (text.peek() !== END);
    const modelTerms = entities.reduce(
      (sum, { keys, primitives }) => (primitives % 2 === 1 ? sum ^ this.hashOf(keys.get('model') ?? '') : sum),
      0,
    );
    const { version, hasPointSides, foreign, oddKeys, remarks } = this;
    const [crc, quake4Crc] = [this.crc, this.crc ^ modelTerms].map((sum) => (foreign ? null : sum >>> 0));
    const primitives = this.lists.finish();
    return {
      crc,
      quake4Crc,
      version,
      hasPointSides,
      entities,
      primitives,
      foreign,
      oddKeys,
      remarks,
      spellings: text.spellings,
    };
  }

  private readEntity(number: number): MapEntity {
    const { text, lists } = this;
    text.expect(OPEN_BRACE, 'before an entity');
    const entity: MapEntity = { number, line: text.line, keys: new Map(), firstPrimitive: lists.count, primitives: 0 };
    let isWorld = false;
    this.origin = [0, 0, 0];
    while (!text.take(CLOSE_BRACE)) {
      if (text.take(OPEN_BRACE)) {
        this.readPrimitive();
        entity.primitives++;
        continue;
      }
      const key = this.readKey(entity);
      isWorld ||= key === 'classname' && entity.keys.get(key)?.toLowerCase() === 'worldspawn';
      if (isWorld || key === 'origin') this.origin = isWorld ? [0, 0, 0] : vectorKey(entity.keys, key);
    }
    return entity;
  }

  /** Any token is a key, and the next on its line is the value. So the \" that editors write only makes odd keys. */
  private readKey(entity: MapEntity): string {
    const { text } = this;
    const { line } = text;
    const key = text.token('a key, a primitive or "}" in an entity').trimEnd().toLowerCase();
    const value = text.hasMoreOnLine() ? text.token(`the value of "${key}"`) : '';
    const trimmed = value.replace(/(?<![\0- ])[\0- ]+$/, '');
    if (trimmed !== value)
      text.spellings.set(trimmed, spell(value, text.spellings).slice(0, trimmed.length - value.length));
    entity.keys.set(key, trimmed);
    const read = misreading(key, trimmed);
    if (read) this.oddKeys.push({ entity: entity.number, line, key, value: trimmed, read });
    return key;
  }

  private readPrimitive(): void {
    const { text } = this;
    const { line } = text;
    if (text.peek() === OPEN_PAREN) {
      this.readBrush(line, 'quake');
      return;
    }
    const word = text.takeWord('brushDef3') ? 'brushdef3' : this.readPrimitiveWord();
    text.expect(OPEN_BRACE, `after "${word}"`);
    if (word.startsWith('brush'))
      this.readBrush(line, word === 'brushdef3' || word === 'brushdef2' ? 'planes' : 'points');
    else if (word.startsWith('patch')) this.readPatch(line, word === 'patchdef3');
    else {
      this.foreign ??= { line, what: 'a mesh' };
      this.lists.begin(line);
      text.skipBlock('"}" at the end of a mesh');
    }
    text.expect(CLOSE_BRACE, 'at the end of a primitive');
  }

  private readPrimitiveWord(): string {
    const { text } = this;
    const word = text.peek() === QUOTE ? '' : text.lookAhead(() => text.token('a brush or a patch')).toLowerCase();
    if (!/^(brush|patch|mesh)/.test(word)) text.unexpected('a brush or a patch after "{"');
    text.skipToken('');
    return word;
  }

  /** Editors may put key and value pairs in a primitive. */
  private skipPairs(): void {
    while (this.text.peek() === QUOTE) this.text.string('a key or value');
  }

  private readBrush(line: number, form: 'planes' | 'points' | 'quake'): void {
    const { text, row, numbers } = this;
    this.lists.begin(line);
    let sides = 0;
    for (this.skipPairs(); !text.take(CLOSE_BRACE); this.skipPairs()) {
      if (++sides > MAX_BRUSH_PLANES)
        text.fail(`expected at most the limit of ${MAX_BRUSH_PLANES} sides in a brush, found more`);
      if (form === 'planes') text.vector(row, 0, 4, "a brush side's plane");
      else this.readThreePoints();
      for (let i = 0; i < 4; i++) this.crc ^= bitsOf(row[i]);
      if (form !== 'quake') {
        text.expect(OPEN_PAREN, 'before a texture matrix');
        for (let i = 0; i < 2; i++) text.vector(numbers, 0, 3, 'a row of a texture matrix');
        text.expect(CLOSE_PAREN, 'after a texture matrix');
      }
      this.lists.addRow(row, this.readMaterial(form === 'quake'));
      let spare = 3;
      if (form === 'quake' && text.peek() === OPEN_BRACKET) {
        this.foreign ??= { line: text.line, what: 'a side in the Valve 220 form' };
        spare = Infinity;
      } else if (form === 'quake') {
        text.floats(numbers, 0, 5, "a side's texture placement");
      }
      while (spare-- > 0 && text.hasMoreOnLine() && text.peek() !== OPEN_PAREN && text.peek() !== CLOSE_BRACE)
        text.skipToken('');
    }
  }

  private readThreePoints(): void {
    const { text, numbers } = this;
    for (let at = 0; at < 9; at += 3) text.vector(numbers, at, 3, 'a point of a brush side');
    const [p, q, r] = [0, 3, 6].map((at) => minus32(vec3At(numbers, at), this.origin));
    const { plane, isVoid } = planeAlong(minus32(p, q), minus32(r, q), q, this.roots);
    this.hasPointSides = true;
    if (!plane.every(Number.isFinite)) text.fail('expected points that give a finite plane, found larger ones');
    if (isVoid && this.remarks.length < MOST_REMARKS) {
      const message = 'expected three points that span a plane, found three on one line. The brush is broken.';
      this.remarks.push({ file: text.file, line: text.line, message });
    }
    this.row.set(isVoid ? plane.with(3, 0) : plane);
  }

  private readPatch(line: number, hasSteps: boolean): void {
    const { text, row, numbers } = this;
    const material = this.readMaterial(false);
    text.vector(numbers, 0, hasSteps ? 7 : 5, "a patch's size");
    const [width, height, u, v] = [0, 1, 2, 3].map((i) => Math.trunc(numbers[i]));
    if (width < 1 || height < 1 || width * height > MAX_PATCH_POINTS) {
      text.fail(`expected a patch of 1 to the limit of ${MAX_PATCH_POINTS} points, found ${width} by ${height}`);
    }
    if (hasSteps) this.crc ^= u ^ v;
    const steps = [u, v].map((count) => (hasSteps ? clamp(count, 0, MAX_PATCH_POINTS) : NO_STEPS));
    this.lists.begin(line, [width, height, ...steps]);
    text.expect(OPEN_PAREN, "before a patch's rows");
    for (let i = 0; i < width; i++) {
      if (!text.take(OPEN_PAREN)) text.unexpected(`"(" before row ${i + 1} of the patch's ${width}`);
      for (let j = 0; j < height; j++) {
        text.vector(numbers, 0, 5, 'a control point');
        for (let k = 0; k < 3; k++) {
          row[k] = numbers[k] - this.origin[k];
          this.crc ^= bitsOf(row[k]);
        }
        row[3] = 0;
        this.lists.addRow(row, material);
      }
      if (!text.take(CLOSE_PAREN)) text.unexpected(`")" after the ${height} points of a patch's row`);
    }
    text.expect(CLOSE_PAREN, `after the patch's ${width} rows`);
    this.skipPairs();
    text.expect(CLOSE_BRACE, 'at the end of a patch');
  }

  /** Old maps, and Quake's sides in any map, leave the folder implied. */
  private readMaterial(isQuakeSide: boolean): number {
    const { text } = this;
    const first = text.peek();
    if (first === OPEN_PAREN || first === CLOSE_PAREN || first === CLOSE_BRACE) text.unexpected('a material name');
    // Quake's see-through textures start with a brace.
    const word = (text.take(OPEN_BRACE) ? '{' : '') + text.token('a material name');
    const name = isQuakeSide || this.version < 2 ? `textures/${word}` : word;
    const material = this.lists.material(name);
    this.hashes[material] ??= this.hashOf(name);
    this.crc ^= this.hashes[material];
    return material;
  }

  private hashOf(name: string): number {
    return hash(spell(name, this.text.spellings));
  }
}
