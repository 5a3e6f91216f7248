/** 3ds Max's .ase files, read as loosely as the engine reads them. */

import type { Vec3 } from '../model/collision-model.ts';
import { f32 } from '../model/float32.ts';
import { MAX_MESH_TRIANGLES } from '../model/limits.ts';
import type { Remark } from '../model/remark.ts';
import { InputError } from './input-error.ts';
import { type Mesh, type MeshPart, snapped } from './mesh.ts';
import { byteText, plainBytes } from './text.ts';

/** How a bitmap's path on the artist's disk becomes a material's name. */
export interface BitmapRule {
  /** The name is what follows the first of these folders that the path has. */
  folders: string[];
  /** …or what follows an archive's name after that. */
  skipsArchive: boolean;
  /** The path is cut to this length first. */
  longest: number;
}

const LONGEST_NAME = 127;

export function materialOfBitmap(word: string, { folders, skipsArchive, longest }: BitmapRule): string {
  const path = word.slice(1).replaceAll('\\', '/').split('"')[0].slice(0, longest);
  const folder = folders.map((name) => `/${name}/`).find((name) => path.includes(name));
  if (!folder) return '';
  const name = path.slice(path.indexOf(folder) + folder.length);
  const archive = skipsArchive ? name.indexOf('.pk4/') : -1;
  return name.slice(archive < 0 ? 0 : archive + '.pk4/'.length).slice(0, LONGEST_NAME);
}

type Actions = Record<string, () => void>;

interface Part {
  material: number;
  line: number;
  vertices: Vec3[];
  faces: number[][];
}

const WORD = /[!-\x7f]+/g;
const REST_OF_LINE = /[!-\x7f][^\r\n]*/g;
const LINE_END = /\r*\n|\r/g;

export function parseAse(file: string, bytes: Uint8Array, rule: BitmapRule): Mesh {
  return new AseReader(file, bytes).readFile(rule);
}

class AseReader {
  private readonly file: string;
  private readonly text: string;
  private readonly bitmaps: string[] = [];
  private readonly parts: Part[] = [];
  private readonly remarks: Remark[] = [];
  private at = 0;
  private counted = { upTo: 0, lines: 1 };
  private triangles = 0;

  constructor(file: string, bytes: Uint8Array) {
    const plain = plainBytes(bytes);
    this.file = file;
    this.text = byteText(plain.includes(0) ? plain.subarray(0, plain.indexOf(0)) : plain);
  }

  readFile(rule: BitmapRule): Mesh {
    const [dropLine, skipBlock] = [() => this.match(REST_OF_LINE), () => this.block({})];
    const part = { '*GEOMOBJECT': () => this.readPart() };
    const actions: Actions = {
      ...part,
      ...each('*3DSMAX_ASCIIEXPORT *COMMENT', dropLine),
      ...each('*SCENE *SHAPEOBJECT *CAMERAOBJECT', skipBlock),
      '*GROUP': () => {
        this.word("a group's name");
        this.block(part);
      },
      '*MATERIAL_LIST': () => this.block({ '*MATERIAL': () => this.readMaterial() }),
    };
    for (let word = this.match(WORD); word; word = this.match(WORD)) if (Object.hasOwn(actions, word)) actions[word]();
    if (this.parts.length === 0) this.fail('expected a *GEOMOBJECT, found none up to the end of the file');
    return { parts: this.parts.map((part) => this.finish(part, rule)), spellings: new Map(), remarks: this.remarks };
  }

  private finish({ material, line, vertices, faces }: Part, rule: BitmapRule): MeshPart {
    const { bitmaps } = this;
    if (bitmaps.length > 0 && bitmaps[material] === undefined) {
      this.fail(`expected a material from 0 to ${bitmaps.length - 1}, found ${material}`, line);
    }
    const points = snapped(vertices);
    return {
      material: bitmaps.length > 0 ? materialOfBitmap(bitmaps[material], rule) : '_default',
      triangles: faces.map(([a, b, c]) => [points[b], points[c], points[a]]),
    };
  }

  /** Sub-materials are not told apart: the last bitmap names the whole. */
  private readMaterial(): void {
    const index = this.bitmaps.push('') - 1;
    const readBitmap = () => {
      this.bitmaps[index] = this.word("a bitmap's path");
    };
    this.block({ '*MAP_DIFFUSE': () => this.block({ '*BITMAP': readBitmap }) });
  }

  private readPart(): void {
    const part: Part = { material: 0, line: this.line, vertices: [], faces: [] };
    this.parts.push(part);
    this.block({
      ...each('*NODE_NAME *NODE_PARENT *PROP_MOTIONBLUR *PROP_CASTSHADOW *PROP_RECVSHADOW', () =>
        this.match(REST_OF_LINE),
      ),
      // The transform is not applied.
      ...each('*NODE_TM *TM_ANIMATION *MESH_ANIMATION', () => this.block({})),
      '*MATERIAL_REF': () => Object.assign(part, { material: Math.trunc(this.number('a material')), line: this.line }),
      '*MESH': () => this.readMesh(part),
    });
  }

  private readMesh(part: Part): void {
    const counts = { vertices: part.vertices.length, faces: part.faces.length };
    const faceLines: number[] = [];
    const readVertex = () => {
      this.word("a vertex's number");
      return [0, 1, 2].map(() => this.number('a coordinate')) as Vec3;
    };
    const readFace = () => {
      if (++this.triangles > MAX_MESH_TRIANGLES)
        this.fail(`expected at most the limit of ${MAX_MESH_TRIANGLES} triangles, found more`);
      this.word("a face's number");
      faceLines.push(this.line);
      const corners = [0, 1, 2].map(() => {
        this.word("a corner's label");
        return Math.trunc(this.number('a vertex number'));
      });
      this.match(REST_OF_LINE);
      return corners;
    };
    this.block({
      '*MESH_NUMVERTEX': () => Object.assign(counts, { vertices: this.number('a count of vertices') }),
      '*MESH_NUMFACES': () => Object.assign(counts, { faces: this.number('a count of faces') }),
      '*MESH_VERTEX_LIST': () => Object.assign(part, { vertices: this.list('*MESH_VERTEX', readVertex) }),
      '*MESH_FACE_LIST': () => Object.assign(part, { faces: this.list('*MESH_FACE', readFace) }),
    });
    for (const kind of ['vertices', 'faces'] as const) {
      if (counts[kind] !== part[kind].length) {
        this.fail(
          `expected ${counts[kind]} ${kind} in the mesh that ends here, as its count says, found ${part[kind].length}`,
        );
      }
    }
    for (const [i, corners] of part.faces.entries()) {
      const wrong = corners.find((corner) => !part.vertices[corner]);
      if (wrong === undefined) continue;
      this.fail(
        `expected a vertex number below ${part.vertices.length}, found ${wrong}`,
        faceLines.at(i - part.faces.length),
      );
    }
  }

  private list<T>(keyword: string, readRow: () => T): T[] {
    const rows: T[] = [];
    this.block({ [keyword]: () => rows.push(readRow()) }, keyword);
    return rows;
  }

  /** Acts on words at any depth, up to the brace that closes the first one. With `only`, refuses any other word. */
  private block(actions: Actions, only?: string): void {
    for (let depth = 0; ; ) {
      const word = this.word('"}"');
      if (word === '{') depth++;
      else if (word === '}') {
        if (--depth === 0) return;
        if (depth < 0) this.fail('expected "{", found "}"');
      } else if (Object.hasOwn(actions, word)) actions[word]();
      else if (only) this.fail(`expected ${only}, found ${JSON.stringify(word.slice(0, 40))}`);
    }
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private word(what: string): string {
    return this.match(WORD) ?? this.fail(`expected ${what}, found the end of the file: it is cut short`);
  }

  /** What follows the number in a word is ignored, and no number is 0. */
  private number(what: string): number {
    const word = this.word(what);
    const value = f32(Number.parseFloat(word));
    if (Math.abs(value) === Infinity)
      this.fail(`expected a finite number for ${what}, found ${JSON.stringify(word.slice(0, 40))}`);
    const read = Number.isNaN(value) ? 0 : value;
    if (this.remarks.length === 0 && word.includes(',') && /^[-+]?\d*,\d*[1-9]/.test(word)) {
      const message = `expected a decimal point, found the decimal comma in ${word.slice(0, 40)}. The game reads it as ${read}, and drops the fraction of every such number. Export the model with English number settings.`;
      this.remarks.push({ file: this.file, line: this.line, message });
    }
    return read;
  }

  private get line(): number {
    const lines = this.counted.lines + (this.text.slice(this.counted.upTo, this.at).match(LINE_END)?.length ?? 0);
    this.counted = { upTo: this.at, lines };
    return lines;
  }

  private fail(cause: string, line = this.line): never {
    throw new InputError(this.file, line, cause);
  }
}

const each = (words: string, action: () => void): Actions =>
  Object.fromEntries(words.split(' ').map((word) => [word, action]));
