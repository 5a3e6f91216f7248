import { LEAF, type ModelRows } from '../model/collision-model.ts';
import { MAX_TREE_DEPTH } from '../model/limits.ts';
import { List } from '../model/list.ts';

export type RowLists = { [K in keyof ModelRows]: List<ModelRows[K]> };

/** Where the text and the binary reader collect a model's rows. One set serves all the models of a file. */
export function createRowLists(): RowLists {
  const floats = () => new List<Float32Array>(Float32Array);
  const ints = () => new List<Int32Array>(Int32Array);
  return {
    vertices: floats(),
    vertexLine: ints(),
    edgeVertices: ints(),
    edgeInternal: ints(),
    edgeUsers: ints(),
    edgeLine: ints(),
    nodeAxis: ints(),
    nodePosition: floats(),
    nodeLow: ints(),
    nodeLine: ints(),
    polygonEdgeStart: ints(),
    polygonEdges: ints(),
    polygonPlanes: floats(),
    polygonBounds: floats(),
    polygonMaterial: ints(),
    polygonPrimitive: ints(),
    polygonLine: ints(),
    brushPlaneStart: ints(),
    brushPlanes: floats(),
    brushBounds: floats(),
    brushText: ints(),
    brushPrimitive: ints(),
    brushLine: ints(),
  };
}

export function clearRows(lists: RowLists): void {
  for (const list of Object.values(lists)) list.length = 0;
  lists.polygonEdgeStart.push(0);
  lists.brushPlaneStart.push(0);
}

/** Valid until the lists next change. */
export function viewRows(lists: RowLists): ModelRows {
  return Object.fromEntries(Object.entries(lists).map(([key, list]) => [key, list.view()])) as unknown as ModelRows;
}

/** Reads a tree written in preorder, high child first. `readNode` appends one node and returns its axis. */
export function readPreorder(lists: RowLists, readNode: () => number, fail: (cause: string) => never): void {
  const awaitingLow: number[] = [];
  const depths: number[] = [];
  for (let node = 0, depth = 0; ; node++) {
    const axis = readNode();
    lists.nodeLow.push(0);
    if (axis !== LEAF) {
      if (++depth > MAX_TREE_DEPTH)
        fail(`expected a tree within the depth limit of ${MAX_TREE_DEPTH}, found a deeper one`);
      awaitingLow.push(node);
      depths.push(depth);
      continue;
    }
    const parent = awaitingLow.pop();
    if (parent === undefined) return;
    lists.nodeLow.data[parent] = node + 1;
    depth = depths.pop() ?? 0;
  }
}

/** Numbers the distinct strings of a file in order of first use. */
export class NameTable {
  readonly names: string[] = [];
  private readonly byText = new Map<string, number>();
  private readonly byName = new Map<string, number>();
  private readonly canonical: (text: string) => string;

  constructor(canonical = (text: string) => text) {
    this.canonical = canonical;
  }

  indexOf(text: string): number {
    let index = this.byText.get(text);
    if (index === undefined) {
      const name = this.canonical(text);
      index = this.byName.get(name) ?? this.names.push(name) - 1;
      this.byName.set(name, index);
      this.byText.set(text, index);
    }
    return index;
  }
}
