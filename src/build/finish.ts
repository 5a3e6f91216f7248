/** The last stages, and the step from the builder's objects to a model's flat arrays. */

import { clearRows, createRowLists, NameTable, viewRows } from '../formats/row-lists.ts';
import { contentsWords } from '../games/contents.ts';
import type { Game } from '../games/game.ts';
import { buildModel } from '../model/build-model.ts';
import {
  type CollisionFile,
  type CollisionModel,
  LEAF,
  type NodeItems,
  type Spellings,
} from '../model/collision-model.ts';
import type { List } from '../model/list.ts';
import type { Remark } from '../model/remark.ts';
import type { PlaneEquation } from '../model/vector32.ts';
import { END } from './chains.ts';
import { flagInternalEdges } from './internal-edges.ts';
import { mergePolygons } from './merge.ts';
import { readBack } from './read-back.ts';
import type { Items, Tree } from './tree.ts';
import type { Welder } from './weld.ts';

/** One set serves every model, since each is packed in one go. */
const rows = createRowLists();

/** Numbers the items in the order in which the file has them: at their first encounter, the high side first. */
function numbered({ all, held }: Items<unknown>, nodes: number[]): { order: number[]; held: NodeItems } {
  const numbers = new Int32Array(all.length).fill(-1);
  const [order, start] = [[] as number[], new Int32Array(nodes.length + 1)];
  const items = new Int32Array(nodes.reduce((sum, node) => sum + held.count(node), 0));
  // Made after the loop, it would throw V8 out of the loop's optimised code at every small model.
  const result = { order, held: { start, items } };
  for (let n = 0, used = 0; n < nodes.length; start[++n] = used) {
    for (let link = held.first(nodes[n]); link !== END; link = held.next(link)) {
      const item = held.item(link);
      if (numbers[item] < 0) numbers[item] = order.push(item) - 1;
      items[used++] = numbers[item];
    }
  }
  return result;
}

function copyRun(to: List<Float32Array>, from: Float32Array, first: number, count: number): void {
  const at = to.extend(count);
  for (let k = 0; k < count; k++) to.data[at + k] = from[first + k];
}

/** With -1 for a sign, it is flipped. */
function pushPlane(to: List<Float32Array>, plane: PlaneEquation, sign = 1): void {
  const at = to.extend(4);
  for (let k = 0; k < 4; k++) to.data[at + k] = (k < 3 ? sign : -sign) * plane[k];
}

/** Unused vertices are dropped before unused edges, so those of merged-away edges stay. Returns the new numbers. */
function packVertices({ vertices, ends }: Welder): Int32Array {
  const vertexNumbers = new Int32Array(vertices.length / 3).fill(-1);
  for (let i = 0; i < ends.length && vertices.length > 0; i++) vertexNumbers[ends[i]] = 0;
  for (let i = 0; i < vertexNumbers.length; i++) {
    if (vertexNumbers[i] < 0) continue;
    vertexNumbers[i] = rows.vertexLine.length;
    copyRun(rows.vertices, vertices.data, 3 * i, 3);
    rows.vertexLine.push(0);
  }
  return vertexNumbers;
}

/** Returns the new numbers. */
function packEdges({ ends, users, isInternal }: Welder, vertexNumbers: Int32Array): Int32Array {
  const edgeNumbers = new Int32Array(users.length);
  for (let i = 0; i < users.length; i++) {
    if (i > 0 && users[i] === 0) continue;
    edgeNumbers[i] = rows.edgeLine.length;
    for (let end = 0; end < 2; end++) rows.edgeVertices.push(i === 0 ? 0 : vertexNumbers[ends[2 * i + end]]);
    rows.edgeInternal.push(isInternal[i]);
    rows.edgeUsers.push(users[i]);
    rows.edgeLine.push(0);
  }
  return edgeNumbers;
}

function packNodes({ axis, position, high }: Tree, nodes: number[]): void {
  const numbers = new Int32Array(nodes.length);
  for (let i = 0; i < nodes.length; i++) numbers[nodes[i]] = i;
  for (const node of nodes) {
    rows.nodeAxis.push(axis[node]);
    copyRun(rows.nodePosition, position.data, node, 1);
    rows.nodeLow.push(axis[node] === LEAF ? 0 : numbers[high[node] + 1]);
    rows.nodeLine.push(0);
  }
}

function isFinite32({ data, length }: List<Float32Array>): boolean {
  for (let i = 0; i < length; i++) if (!Number.isFinite(data[i])) return false;
  return true;
}

/** Collects the models of one file, which share its tables of names. */
export class FileBuilder {
  private readonly game: Game;
  private readonly isReadBack: boolean;
  private readonly materials = new NameTable();
  private readonly contentsTexts = new NameTable();
  private readonly texts = new Map<number, number>();
  private readonly models: CollisionModel[] = [];

  /** With `isReadBack`, the models are as they are loaded from the text, and not as they are in the engine's memory. */
  constructor(game: Game, isReadBack = false) {
    this.game = game;
    this.isReadBack = isReadBack;
  }

  /** Merges, flags and packs a model whose faces have all been added. */
  add(name: string, tree: Tree, welder: Welder): void {
    mergePolygons(tree, welder, this.game.build);
    flagInternalEdges(tree, welder);
    this.pack(name, tree, welder);
  }

  pack(name: string, tree: Tree, welder: Welder): void {
    clearRows(rows);
    const edgeNumbers = packEdges(welder, packVertices(welder));
    const nodes = tree.nodes('high');
    const [polygons, brushes] = [numbered(tree.polygons, nodes), numbered(tree.brushes, nodes)];
    packNodes(tree, nodes);
    this.packPolygons(tree, polygons.order, edgeNumbers);
    this.packBrushes(tree, brushes.order);
    if (!isFinite32(rows.polygonPlanes) || !isFinite32(rows.brushBounds)) {
      throw new RangeError(`expected geometry within the range of float32 in ${name}, found larger numbers`);
    }
    const packed = viewRows(rows);
    this.models.push(
      this.isReadBack ? readBack(name, packed) : buildModel(name, 0, packed, polygons.held, brushes.held),
    );
  }

  private packPolygons({ polygons: { all, boxes } }: Tree, order: number[], edgeNumbers: Int32Array): void {
    for (const polygon of order) {
      const { edges, plane, material, primitive } = all[polygon];
      const at = rows.polygonEdges.extend(edges.length);
      for (let i = 0; i < edges.length; i++)
        rows.polygonEdges.data[at + i] = Math.sign(edges[i]) * edgeNumbers[Math.abs(edges[i])];
      rows.polygonEdgeStart.push(rows.polygonEdges.length);
      pushPlane(rows.polygonPlanes, plane);
      copyRun(rows.polygonBounds, boxes.data, 6 * polygon, 6);
      rows.polygonMaterial.push(this.materials.indexOf(material.name));
      rows.polygonPrimitive.push(primitive);
      rows.polygonLine.push(0);
    }
  }

  private packBrushes({ brushes: { all, boxes } }: Tree, order: number[]): void {
    for (const brush of order) {
      const { inward, contents, primitive } = all[brush];
      for (const plane of inward) pushPlane(rows.brushPlanes, plane, -1);
      rows.brushPlaneStart.push(rows.brushPlanes.length / 4);
      copyRun(rows.brushBounds, boxes.data, 6 * brush, 6);
      rows.brushText.push(this.textOf(contents));
      rows.brushPrimitive.push(primitive);
      rows.brushLine.push(0);
    }
  }

  private textOf(contents: number): number {
    const { game, texts } = this;
    const isWritten = (word: string) => game.bits.includes(word) && !game.notInFiles.includes(word);
    if (!texts.has(contents))
      texts.set(contents, this.contentsTexts.indexOf(contentsWords(game, contents).filter(isWritten).join()));
    return texts.get(contents) as number;
  }

  finish(crc: number, spellings: Spellings, remarks: Remark[] = []): CollisionFile {
    const names = { materials: this.materials.names, contentsTexts: this.contentsTexts.names, spellings };
    return { version: '1.00', crc, grammar: 'doom3', models: this.models, ...names, remarks };
  }
}
