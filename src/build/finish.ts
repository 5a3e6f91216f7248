/** The last stages, and the step from the builder's objects to a model's flat arrays. */
import { clearRows, createRowLists, NameTable, type RowLists, viewRows } from '../formats/row-lists.ts';
import { contentsWords } from '../games/contents.ts';
import type { Game } from '../games/game.ts';
import { buildModel } from '../model/build-model.ts';
import type { CollisionFile, CollisionModel, NodeItems, Spellings } from '../model/collision-model.ts';
import type { PlaneEquation } from '../model/vector32.ts';
import { flagInternalEdges } from './internal-edges.ts';
import { mergePolygons } from './merge.ts';
import { nodesOf, type TreeNode } from './tree.ts';
import type { Welder } from './weld.ts';
import { inverseRootOf } from './workpiece.ts';

/** Numbers the items in the order in which the file has them: at their first encounter, the high side first. */
function numbered<T>(lists: T[][]): { all: T[]; held: NodeItems } {
  const numbers = new Map<T, number>();
  const [start, items] = [[0], [] as number[]];
  for (const list of lists) {
    for (let i = list.length - 1; i >= 0; i--) {
      if (!numbers.has(list[i])) numbers.set(list[i], numbers.size);
      items.push(numbers.get(list[i]) ?? 0);
    }
    start.push(items.length);
  }
  return { all: [...numbers.keys()], held: { start: Int32Array.from(start), items: Int32Array.from(items) } };
}

/** Drops unused vertices before unused edges, so those of merged-away edges stay. Returns the edges' new numbers. */
function compact({ vertices, edges }: Welder, rows: RowLists): Int32Array {
  const vertexNumbers = new Int32Array(vertices.length).fill(-1);
  for (const { first, second } of edges) vertexNumbers[first] = vertexNumbers[second] = 0;
  for (const [i, vertex] of vertices.entries()) {
    if (vertexNumbers[i] < 0) continue;
    vertexNumbers[i] = rows.vertexLine.length;
    rows.vertices.append(vertex);
    rows.vertexLine.push(0);
  }
  const edgeNumbers = new Int32Array(edges.length);
  for (const [i, { first, second, users, isInternal }] of edges.entries()) {
    if (i > 0 && users === 0) continue;
    edgeNumbers[i] = rows.edgeLine.length;
    rows.edgeVertices.push(vertexNumbers[first] ?? 0);
    rows.edgeVertices.push(vertexNumbers[second] ?? 0);
    rows.edgeInternal.push(Number(isInternal));
    rows.edgeUsers.push(users);
    rows.edgeLine.push(0);
  }
  return edgeNumbers;
}

const withDist = ([x, y, z, d]: PlaneEquation): number[] => [x, y, z, -d];

/** Collects the models of one file, which share its tables of names. */
export class FileBuilder {
  private readonly game: Game;
  private readonly rows = createRowLists();
  private readonly materials = new NameTable();
  private readonly contentsTexts = new NameTable();
  private readonly models: CollisionModel[] = [];

  constructor(game: Game) {
    this.game = game;
  }

  /** Merges, flags and packs a model whose faces have all been added. It keeps the lists as building left them. */
  add(name: string, root: TreeNode, welder: Welder): void {
    mergePolygons(root, welder, inverseRootOf(this.game.build));
    flagInternalEdges(root, welder);
    this.pack(name, root, welder);
  }

  pack(name: string, root: TreeNode, welder: Welder): void {
    const { rows, game } = this;
    clearRows(rows);
    const edgeNumbers = compact(welder, rows);
    const nodes = nodesOf(root, 'high');
    const nodeNumbers = new Map(nodes.map((node, i) => [node, i]));
    for (const { axis, position, low } of nodes) {
      rows.nodeAxis.push(axis);
      rows.nodePosition.push(position);
      rows.nodeLow.push((low && nodeNumbers.get(low)) ?? 0);
      rows.nodeLine.push(0);
    }
    const polygons = numbered(nodes.map((node) => node.polygons));
    for (const { edges, plane, bounds, material, primitive } of polygons.all) {
      for (const edge of edges) rows.polygonEdges.push(Math.sign(edge) * edgeNumbers[Math.abs(edge)]);
      rows.polygonEdgeStart.push(rows.polygonEdges.length);
      rows.polygonPlanes.append(withDist(plane));
      rows.polygonBounds.append(bounds);
      rows.polygonMaterial.push(this.materials.indexOf(material.name));
      rows.polygonPrimitive.push(primitive);
      rows.polygonLine.push(0);
    }
    const brushes = numbered(nodes.map((node) => node.brushes));
    for (const { planes, bounds, contents, primitive } of brushes.all) {
      for (const plane of planes) rows.brushPlanes.append(withDist(plane));
      rows.brushPlaneStart.push(rows.brushPlanes.length / 4);
      rows.brushBounds.append(bounds);
      const words = contentsWords(game, contents).filter(
        (word) => game.bits.includes(word) && !game.notInFiles.includes(word),
      );
      rows.brushText.push(this.contentsTexts.indexOf(words.join()));
      rows.brushPrimitive.push(primitive);
      rows.brushLine.push(0);
    }
    if (![rows.polygonPlanes, rows.brushBounds].every((list) => list.view().every(Number.isFinite))) {
      throw new RangeError(`expected geometry within the range of float32 in ${name}, found larger numbers`);
    }
    this.models.push(buildModel(name, 0, viewRows(rows), polygons.held, brushes.held));
  }

  finish(crc: number, spellings: Spellings, remarks: string[] = []): CollisionFile {
    const names = { materials: this.materials.names, contentsTexts: this.contentsTexts.names, spellings };
    return { version: '1.00', crc, grammar: 'doom3', models: this.models, ...names, remarks };
  }
}
