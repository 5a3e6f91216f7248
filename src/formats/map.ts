/** .map files: their entities, and the CRC by which the engine tells that a .cm is out of date. */
import type { Vec3 } from '../model/collision-model.ts';
import { bitsOf, f32 } from '../model/float32.ts';
import { CLOSE_BRACE, CLOSE_PAREN, END, OPEN_BRACE, OPEN_PAREN, QUOTE, Scanner } from './scanner.ts';

export interface MapEntity {
  line: number;
  /** By key in lower case. */
  keys: Map<string, string>;
  origin: Vec3;
  /** From `rotation`, or else `angle`; null if it has neither. */
  axis: number[] | null;
  primitives: number;
}

export interface MapFile {
  /** Null where the map has primitives whose share of the CRC is not known. */
  crc: number | null;
  entities: MapEntity[];
}

export function parseMap(file: string, bytes: Uint8Array): MapFile {
  return new MapReader(new Scanner(file, bytes)).readFile();
}

function hash(text: string): number {
  let sum = 0;
  for (let i = 0; i < text.length; i++) sum ^= text.charCodeAt(i) << (i & 3);
  return sum;
}

function yawAxis(degrees: number): number[] {
  const angle = f32(f32(degrees) * f32(f32(Math.PI) / 180));
  const [sin, cos] = [f32(Math.sin(angle)), f32(Math.cos(angle))];
  return [cos, sin, 0, -sin, cos, 0, 0, 0, 1];
}

class MapReader {
  private readonly text: Scanner;
  private readonly numbers = new Float32Array(8);
  private version = 1;
  private crc = 0;
  private crcIsKnown = true;

  constructor(text: Scanner) {
    this.text = text;
  }

  readFile(): MapFile {
    const { text } = this;
    if (text.takeWord('Version')) this.version = text.float('the version');
    const entities: MapEntity[] = [];
    do entities.push(this.readEntity(entities.length === 0));
    while (text.peek() !== END);
    return { crc: this.crcIsKnown ? this.crc >>> 0 : null, entities };
  }

  private readEntity(isWorld: boolean): MapEntity {
    const { text } = this;
    text.expect(OPEN_BRACE, 'before an entity');
    const entity: MapEntity = { line: text.line, keys: new Map(), origin: [0, 0, 0], axis: null, primitives: 0 };
    while (!text.take(CLOSE_BRACE)) {
      if (text.take(OPEN_BRACE)) {
        this.readPrimitive(isWorld ? [0, 0, 0] : entity.origin);
        entity.primitives++;
      } else if (text.peek() === QUOTE) {
        this.readKey(entity);
      } else {
        text.unexpected('a quoted key, a primitive or "}" in an entity');
      }
    }
    if (this.version === 3 && entity.primitives % 2 === 1) this.addName(entity.keys.get('model') ?? '');
    return entity;
  }

  private readKey(entity: MapEntity): void {
    const key = this.text.string('a key').trim().toLowerCase();
    const value = this.text.string(`the value of "${key}"`).trim();
    entity.keys.set(key, value);
    if (value === '') return;
    if (key === 'origin') entity.origin = this.numbersIn(value, 3, key) as Vec3;
    else if (key === 'rotation') entity.axis = this.numbersIn(value, 9, key);
    else if (key === 'angle' && !entity.keys.get('rotation')) {
      const [yaw] = this.numbersIn(value, 1, key);
      entity.axis = yaw === 0 ? null : yawAxis(yaw);
    }
  }

  /** Like the engine, this ignores whatever follows the numbers that it needs. */
  private numbersIn(value: string, count: number, key: string): number[] {
    const numbers = value.split(/\s+/, count).map((word) => f32(Number(word)));
    if (numbers.length === count && numbers.every(Number.isFinite)) return numbers;
    const hint = /\d,\d/.test(value) ? ': a decimal comma, where the engine reads only a point' : '';
    const expected = count === 1 ? 'a finite number' : `${count} finite numbers`;
    return this.text.fail(`expected ${expected} for "${key}", found ${JSON.stringify(value.slice(0, 120))}${hint}`);
  }

  private readPrimitive(origin: Vec3): void {
    const { text } = this;
    if (text.takeWord('brushDef3')) this.readBrush();
    else if (text.takeWord('patchDef2')) this.readPatch(false, origin);
    else if (text.takeWord('patchDef3')) this.readPatch(true, origin);
    else this.skipForeignPrimitive();
    text.expect(CLOSE_BRACE, 'at the end of a primitive');
  }

  /** Quake, Valve 220 and mesh primitives say nothing that placement needs. */
  private skipForeignPrimitive(): void {
    const { text } = this;
    this.crcIsKnown = false;
    for (let depth = 0; depth > 0 || text.peek() !== CLOSE_BRACE; ) {
      if (text.take(OPEN_BRACE)) depth++;
      else if (text.take(CLOSE_BRACE)) depth--;
      else text.token('"}" at the end of a primitive');
    }
  }

  /** Editors may put key and value pairs in a primitive. */
  private skipPairs(): void {
    while (this.text.peek() === QUOTE) this.text.string('a key or value');
  }

  private readBrush(): void {
    const { text, numbers } = this;
    text.expect(OPEN_BRACE, 'after "brushDef3"');
    for (this.skipPairs(); !text.take(CLOSE_BRACE); this.skipPairs()) {
      text.vector(numbers, 0, 4, "a brush side's plane");
      for (let i = 0; i < 4; i++) this.crc ^= bitsOf(numbers[i]);
      text.expect(OPEN_PAREN, 'before a texture matrix');
      for (let row = 0; row < 2; row++) this.skipTextureRow();
      text.expect(CLOSE_PAREN, 'after a texture matrix');
      this.addMaterial();
      for (let i = 0; i < 3 && text.peek() !== OPEN_PAREN && text.peek() !== CLOSE_BRACE; i++) {
        text.integer("a brush side's flags");
      }
    }
  }

  private skipTextureRow(): void {
    this.text.vector(this.numbers, 0, 3, 'a row of a texture matrix');
  }

  private readPatch(isSubdivided: boolean, origin: Vec3): void {
    const { text, numbers } = this;
    text.expect(OPEN_BRACE, 'before a patch');
    this.addMaterial();
    text.vector(numbers, 0, isSubdivided ? 7 : 5, "a patch's size");
    const [width, height] = numbers;
    if (isSubdivided) this.crc ^= numbers[2] ^ numbers[3];
    text.expect(OPEN_PAREN, "before a patch's rows");
    for (let row = 0; row < width; row++) {
      text.expect(OPEN_PAREN, `before row ${row + 1} of the patch's ${width}`);
      for (let i = 0; i < height; i++) {
        text.vector(numbers, 0, 5, 'a control point');
        for (let k = 0; k < 3; k++) this.crc ^= bitsOf(numbers[k] - origin[k]);
      }
      text.expect(CLOSE_PAREN, `after the ${height} points of a patch's row`);
    }
    text.expect(CLOSE_PAREN, `after the patch's ${width} rows`);
    this.skipPairs();
    text.expect(CLOSE_BRACE, 'at the end of a patch');
  }

  /** Maps before version 2 leave the folder implied. */
  private addMaterial(): void {
    const name = this.text.token('a material name');
    this.addName(this.version < 2 ? `textures/${name}` : name);
  }

  private addName(name: string): void {
    // Outside ASCII the engine's sum depends on how the file was encoded when it was compiled.
    if (/[^\0-\x7f]/.test(name)) this.crcIsKnown = false;
    this.crc ^= hash(name);
  }
}
