/** Text .cm files of every dialect. Optional parts are recognised by structure, since headers mislead. */

import { parseContents } from '../games/contents.ts';
import { quakewars } from '../games/quakewars.ts';
import { buildModel } from '../model/build-model.ts';
import type { CollisionFile, CollisionModel, ModelRows, NodeItems } from '../model/collision-model.ts';
import { fileItems, splitRanges } from '../model/filing.ts';
import { MAX_BRUSH_PLANES, MAX_MODELS, MAX_TREE_REFERENCES } from '../model/limits.ts';
import type { List } from '../model/list.ts';
import type { Remark } from '../model/remark.ts';
import { materialName } from './names.ts';
import { clearRows, createRowLists, NameTable, readPreorder, viewRows } from './row-lists.ts';
import { CLOSE_BRACE, CLOSE_PAREN, END, OPEN_BRACE, OPEN_PAREN, QUOTE, Scanner, startsNumber } from './scanner.ts';

/** Called now and then with the part of the file that has been read, from 0 to 1. */
export type Progress = (fraction: number) => void;

const PROGRESS_ROWS = 0x7fff;
const MAX_COUNT = 2 ** 31 - 1;
const QUAKE_WARS_FIELDS = 8;

export function parseCm(file: string, bytes: Uint8Array, progress?: Progress): CollisionFile {
  return new CmReader(new Scanner(file, bytes), progress).readFile();
}

class CmReader {
  private readonly text: Scanner;
  private readonly progress: Progress | undefined;
  private readonly lists = createRowLists();
  private readonly materials = new NameTable(materialName);
  private readonly contentsTexts = new NameTable();
  private readonly unused = new Float32Array(4);
  private readonly remarks: Remark[] = [];
  private grammar: CollisionFile['grammar'] = 'doom3';
  private referencesLeft = MAX_TREE_REFERENCES;
  private rowsRead = 0;
  private contentsEdits: number[][] = [];

  constructor(text: Scanner, progress?: Progress) {
    this.text = text;
    this.progress = progress;
  }

  readFile(): CollisionFile {
    const { text } = this;
    text.expectWord('CM');
    const version = text.string('the version');
    const crc = text.integer('the CRC') >>> 0;
    const models: CollisionModel[] = [];
    do {
      if (models.length === MAX_MODELS) text.fail(`expected at most the limit of ${MAX_MODELS} models, found more`);
      models.push(this.readModel());
    } while (text.peek() !== END);
    const { materials, contentsTexts } = this;
    const grammar = version === '2.70' ? 'quakewars' : this.grammar;
    const names = { materials: materials.names, contentsTexts: contentsTexts.names, spellings: text.spellings };
    return { version, crc, grammar, models, ...names, remarks: this.remarks };
  }

  private readModel(): CollisionModel {
    const { text } = this;
    clearRows(this.lists);
    this.contentsEdits = [];
    text.expectWord('collisionModel');
    const line = text.line;
    const name = text.string("the model's name");
    if (startsNumber(text.peek())) text.integer('the number of primitives');
    text.expect(OPEN_BRACE, "after the model's name");
    this.readCounted('vertices', () => this.readVertex());
    this.readCounted('edges', () => this.readEdge());
    this.readNodes();
    this.readUncounted('polygons', 'polygon edges', this.lists.polygonEdges, 1, () => this.readPolygon());
    this.readUncounted('brushes', 'brush planes', this.lists.brushPlanes, 4, () => this.readBrush());
    text.expect(CLOSE_BRACE, 'at the end of the model');

    const rows = viewRows(this.lists);
    const ranges = splitRanges(rows);
    const polygons = this.file(rows, ranges, rows.polygonBounds, rows.polygonLine);
    const model = buildModel(name, line, rows, polygons, this.file(rows, ranges, rows.brushBounds, rows.brushLine));
    model.contentsEdits = this.contentsEdits;
    return model;
  }

  private file(rows: ModelRows, ranges: Float32Array, bounds: Float32Array, lines: Int32Array): NodeItems {
    const filed = fileItems(rows, ranges, bounds, this.referencesLeft);
    if (typeof filed === 'number') {
      const cause = `expected at most the limit of ${MAX_TREE_REFERENCES} references in the tree, found more`;
      return this.text.fail(cause, lines[filed]);
    }
    this.referencesLeft -= filed.items.length;
    return filed;
  }

  /** Reads rows up to the closing brace, and returns how many there were. */
  private readRows(readRow: () => void): number {
    const { text } = this;
    let rows = 0;
    for (; !text.take(CLOSE_BRACE); rows++) {
      readRow();
      if ((++this.rowsRead & PROGRESS_ROWS) === 0) this.progress?.(text.at / text.bytes.length);
    }
    return rows;
  }

  private checkCount(declared: number, found: number, what: string, line: number): void {
    if (declared !== found) {
      this.text.fail(
        `expected ${declared} ${what}, as the count says, found ${found} up to line ${this.text.line}`,
        line,
      );
    }
  }

  /** `name { count rows }` */
  private readCounted(name: string, readRow: () => void): void {
    const { text } = this;
    text.expectWord(name);
    text.expect(OPEN_BRACE, `after "${name}"`);
    const declared = text.integerIn(0, MAX_COUNT, `the count of ${name}`);
    const line = text.line;
    this.checkCount(declared, this.readRows(readRow), name, line);
  }

  /** `name [n [n]] { rows }`. One number is a byte size that differs between builds. Two are counts, or a port's sizes. */
  private readUncounted(name: string, parts: string, list: { length: number }, stride: number, readRow: () => void) {
    const { text } = this;
    text.expectWord(name);
    const line = text.line;
    const declared: number[] = [];
    while (declared.length < 2 && startsNumber(text.peek())) declared.push(text.integer(`the size of the ${name}`));
    text.expect(OPEN_BRACE, `after "${name}"`);
    const rows = this.readRows(readRow);
    if (declared.length < 2) return;
    const found = [rows, list.length / stride];
    if (`${declared}` === `${found}`) {
      if (this.grammar === 'doom3' && rows > 0) this.grammar = 'quake4';
    } else if (this.remarks.length === 0) {
      this.remarks.push({
        file: text.file,
        line,
        message: `the counts say ${declared[0]} ${name} and ${declared[1]} ${parts}, and there are ${found[0]} and ${found[1]}. The engine goes by the rows.`,
      });
    }
  }

  private readVector(list: List<Float32Array>, what: string): void {
    const at = list.extend(3);
    this.text.vector(list.data, at, 3, what);
  }

  private readPlane(list: List<Float32Array>): void {
    const at = list.extend(4);
    this.text.vector(list.data, at, 3, "a plane's normal");
    this.text.floats(list.data, at + 3, 1, "a plane's distance");
  }

  private readVertex(): void {
    this.lists.vertexLine.push(this.text.line);
    this.readVector(this.lists.vertices, 'a vertex');
  }

  private readEdge(): void {
    const { text, lists } = this;
    // A model with no vertices may still have the dummy edge ( 0 0 ).
    const lastVertex = Math.max(lists.vertexLine.length - 1, lists.edgeLine.length === 0 ? 0 : -1);
    lists.edgeLine.push(text.line);
    text.expect(OPEN_PAREN, 'before an edge');
    lists.edgeVertices.push(text.integerIn(0, lastVertex, 'a vertex number'));
    lists.edgeVertices.push(text.integerIn(0, lastVertex, 'a vertex number'));
    text.expect(CLOSE_PAREN, "after an edge's two vertices");
    lists.edgeInternal.push(text.integer("the edge's internal flag") === 0 ? 0 : 1);
    lists.edgeUsers.push(text.integer("the edge's user count"));
  }

  private readNodes(): void {
    const { text, lists } = this;
    text.expectWord('nodes');
    text.expect(OPEN_BRACE, 'after "nodes"');
    const readNode = () => {
      text.expect(OPEN_PAREN, 'before the next node that the tree needs');
      lists.nodeLine.push(text.line);
      const axis = text.integerIn(-1, 2, "a node's axis");
      lists.nodeAxis.push(axis);
      const at = lists.nodePosition.extend(1);
      text.floats(lists.nodePosition.data, at, 1, "a node's position");
      text.expect(CLOSE_PAREN, 'after a node');
      return axis;
    };
    readPreorder(lists, readNode, (cause) => text.fail(cause));
    text.expect(CLOSE_BRACE, 'after the last leaf of the tree');
  }

  private readPolygon(): void {
    const { text, lists } = this;
    const line = text.line;
    const declared = text.integerIn(1, MAX_COUNT, "a polygon's count of edges");
    const lastEdge = lists.vertexLine.length > 0 ? lists.edgeLine.length - 1 : -1;
    text.expect(OPEN_PAREN, "before a polygon's edges");
    let edges = 0;
    for (; !text.take(CLOSE_PAREN); edges++) {
      lists.polygonEdges.push(text.integerIn(0 - lastEdge, lastEdge, 'an edge number'));
    }
    this.checkCount(declared, edges, 'edges in the polygon', line);
    lists.polygonEdgeStart.push(lists.polygonEdges.length);
    this.readPlane(lists.polygonPlanes);
    this.readVector(lists.polygonBounds, "a polygon's bounds");
    this.readVector(lists.polygonBounds, "a polygon's bounds");
    lists.polygonMaterial.push(this.materials.indexOf(text.string('a material name')));
    lists.polygonPrimitive.push(this.readPolygonExtras());
    lists.polygonLine.push(line);
  }

  /** Reads what the later games put after the material, and returns the primitive. */
  private readPolygonExtras(): number {
    const { text } = this;
    if (text.peek() === OPEN_PAREN) {
      this.grammar = 'quake4';
      for (let i = 0; i < 3; i++) text.vector(this.unused, 0, 2, 'a texture coordinate');
      return this.readPrimitive(OPEN_PAREN);
    }
    if (this.lists.polygonLine.length === 0 && this.hasQuakeWarsFields()) this.grammar = 'quakewars';
    if (this.grammar === 'quakewars') {
      const edits = ['add', 'remove'].map((verb) =>
        parseContents(quakewars, this.readContents(`the contents to ${verb}`)),
      );
      if (edits.some(Boolean)) this.contentsEdits.push([this.lists.polygonLine.length, ...edits]);
      text.floats(this.unused, 0, 4, "a polygon's texture axes");
      for (let i = 0; i < 2; i++) text.integer("a polygon's texture offset");
    }
    return -1;
  }

  private hasQuakeWarsFields(): boolean {
    const { text } = this;
    return text.lookAhead(() => {
      for (let i = 0; i < QUAKE_WARS_FIELDS; i++) {
        if (!startsNumber(text.peek()) && text.peek() !== QUOTE) return false;
        text.token('a field');
      }
      return true;
    });
  }

  /** The next row starts with a number too, but there `rowOpener` follows it. */
  private readPrimitive(rowOpener: number): number {
    const { text } = this;
    if (!startsNumber(text.peek())) return -1;
    const { at, line } = text;
    const value = text.integer('a primitive number or a count');
    if (text.peek() !== rowOpener) return value;
    text.at = at;
    text.line = line;
    return -1;
  }

  private readContents(what: string): string {
    const { text } = this;
    return startsNumber(text.peek()) ? String(text.integer(what)) : text.string(what);
  }

  private readBrush(): void {
    const { text, lists } = this;
    const line = text.line;
    const declared = text.integerIn(0, MAX_COUNT, "a brush's count of planes");
    if (declared > MAX_BRUSH_PLANES) {
      text.fail(`expected at most the limit of ${MAX_BRUSH_PLANES} planes in a brush, found ${declared}`);
    }
    text.expect(OPEN_BRACE, "before a brush's planes");
    let planes = 0;
    for (; !text.take(CLOSE_BRACE); planes++) this.readPlane(lists.brushPlanes);
    this.checkCount(declared, planes, 'planes in the brush', line);
    lists.brushPlaneStart.push(lists.brushPlanes.length / 4);
    this.readVector(lists.brushBounds, "a brush's bounds");
    this.readVector(lists.brushBounds, "a brush's bounds");
    lists.brushText.push(this.contentsTexts.indexOf(this.readContents("a brush's contents")));
    lists.brushPrimitive.push(this.readPrimitive(OPEN_BRACE));
    lists.brushLine.push(line);
  }
}
