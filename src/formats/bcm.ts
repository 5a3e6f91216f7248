/** The binary .bcmodel and .bcm files of Doom 3 BFG. */

import { buildModel } from '../model/build-model.ts';
import type { CollisionFile, CollisionModel, NodeItems } from '../model/collision-model.ts';
import { MAX_BRUSH_PLANES, MAX_MODELS, MAX_TREE_REFERENCES } from '../model/limits.ts';
import { List } from '../model/list.ts';
import { ByteReader } from './byte-reader.ts';
import { materialName } from './names.ts';
import { clearRows, createRowLists, NameTable, readPreorder, viewRows } from './row-lists.ts';

const MODEL_MAGIC = 0x424f0064;
/** The fewest bytes that each thing takes, against which its count is checked. */
const SIZE = { model: 105, vertex: 24, edge: 36, polygon: 56, brush: 44, plane: 16, int: 4 };

export const isBinaryModel = (bytes: Uint8Array): boolean =>
  bytes.length >= 4 && new DataView(bytes.buffer, bytes.byteOffset).getUint32(0) === MODEL_MAGIC;

export function parseBcm(file: string, bytes: Uint8Array): CollisionFile {
  return new BcmReader(file, bytes, false).readFile();
}

class BcmReader extends ByteReader {
  private readonly lists = createRowLists();
  private readonly materials = new NameTable(materialName);
  private readonly contentsTexts = new NameTable();
  private references = 0;

  readFile(): CollisionFile {
    let [count, crc, version] = [1, 0, '1.00'];
    if (!isBinaryModel(this.bytes)) {
      count = this.count('models', SIZE.model);
      if (count < 1 || count > MAX_MODELS) this.fail(`expected from 1 to ${MAX_MODELS} models, found ${count}`);
      this.string("the map's name");
      crc = this.int('the CRC') >>> 0;
      if (this.string('"CM"') !== 'CM') this.fail('expected "CM", found another string');
      version = this.string('the version');
    }
    const models = Array.from({ length: count }, () => this.readModel());
    const [materials, contentsTexts] = [this.materials.names, this.contentsTexts.names];
    return { version, crc, grammar: 'bfg', models, materials, contentsTexts, spellings: new Map(), remarks: [] };
  }

  private readModel(): CollisionModel {
    const { lists } = this;
    clearRows(lists);
    if (this.int('a model') !== MODEL_MAGIC) this.fail('expected the bytes 42 4F 00 64 of a model, found others');
    this.skip(8, 'the time stamp');
    const name = this.string("the model's name");
    this.skip(24 + 4 + 1, "the model's bounds and contents");
    const vertices = this.count('vertices', SIZE.vertex);
    const edges = this.count('edges', SIZE.edge);
    const polygons = this.count('polygons', SIZE.polygon);
    const brushes = this.count('brushes', SIZE.brush);
    this.skip(7 * 4, 'the other counts');
    for (let i = 0; i < vertices; i++) {
      this.floats(lists.vertices, 3, 'a vertex');
      this.skip(12, 'a vertex');
      lists.vertexLine.push(0);
    }
    const edgeNormals = new List<Float32Array>(Float32Array);
    for (let i = 0; i < edges; i++) this.readEdge(Math.max(vertices, i === 0 ? 1 : 0), edgeNormals);
    this.skip(8, 'the two sizes');
    const names = Array.from({ length: this.count('materials', SIZE.int) }, () => this.string('a material name'));
    this.readBackwards(polygons, SIZE.polygon, SIZE.int, () => this.readPolygon(names, vertices > 0 ? edges : 0));
    this.readBackwards(brushes, SIZE.brush, SIZE.plane, () => this.readBrush());
    const [polygonItems, brushItems] = this.readTree(polygons, brushes);
    const model = buildModel(name, 0, viewRows(lists), polygonItems, brushItems);
    model.edgeNormals.set(edgeNormals.view());
    return model;
  }

  /**
   * The engine writes polygons and brushes in the order of its linked lists, which is the reverse of a text
   * file's. Numbering them from the last gives a hull the numbers, and so the answers, of its text twin.
   */
  private readBackwards(rows: number, fixedSize: number, partSize: number, readRow: () => void): void {
    const starts = Array.from({ length: rows }, () => {
      const start = this.skip(4, 'a material number');
      this.skip(fixedSize - 8 + partSize * this.count('edges or planes', partSize), 'a polygon or brush');
      return start;
    });
    const end = this.at;
    for (const start of starts.reverse()) {
      this.at = start;
      readRow();
    }
    this.at = end;
  }

  private readEdge(vertices: number, normals: List<Float32Array>): void {
    const { lists, view } = this;
    const at = this.skip(16, 'an edge');
    lists.edgeInternal.push(view.getUint16(at + 4) === 0 ? 0 : 1);
    lists.edgeUsers.push(view.getUint16(at + 6));
    for (let end = 0; end < 2; end++) lists.edgeVertices.push(this.intIn(0, vertices - 1, 'a vertex number'));
    // The engine can compute and store a normal that is not finite, for an edge of no length.
    for (let k = 0; k < 3; k++) normals.push(view.getFloat32(this.skip(4, "an edge's normal")));
    lists.edgeLine.push(0);
  }

  private readPolygon(names: string[], edgesInModel: number): void {
    const { lists } = this;
    lists.polygonMaterial.push(this.materials.indexOf(names[this.intIn(0, names.length - 1, 'a material number')]));
    const edges = this.intIn(1, 2 ** 31 - 1, "a polygon's count of edges");
    this.floats(lists.polygonBounds, 6, "a polygon's bounds");
    this.skip(8, "a polygon's contents");
    this.plane(lists.polygonPlanes);
    for (let i = 0; i < edges; i++) {
      lists.polygonEdges.push(this.intIn(1 - edgesInModel, edgesInModel - 1, 'an edge number'));
    }
    lists.polygonEdgeStart.push(lists.polygonEdges.length);
    lists.polygonPrimitive.push(-1);
    lists.polygonLine.push(0);
  }

  private readBrush(): void {
    const { lists } = this;
    this.skip(4, "a brush's material");
    const planes = this.intIn(0, MAX_BRUSH_PLANES, "a brush's count of planes within the limit,");
    this.skip(4, 'a brush');
    this.floats(lists.brushBounds, 6, "a brush's bounds");
    lists.brushText.push(this.contentsTexts.indexOf(String(this.int("a brush's contents"))));
    lists.brushPrimitive.push(this.int("a brush's primitive"));
    for (let i = 0; i < planes; i++) this.plane(lists.brushPlanes);
    lists.brushPlaneStart.push(lists.brushPlanes.length / 4);
    lists.brushLine.push(0);
  }

  /** Unlike a text file, a binary one says which node holds what. */
  private readTree(polygons: number, brushes: number): NodeItems[] {
    const { lists } = this;
    const kinds = [polygons, brushes].map((count) => ({ count, start: [0], items: new List(Int32Array) }));
    const readNode = () => {
      const axis = this.intIn(-1, 2, "a node's axis");
      lists.nodeAxis.push(axis);
      this.floats(lists.nodePosition, 1, "a node's position");
      lists.nodeLine.push(0);
      for (const { count, start, items } of kinds) {
        const next = () => this.intIn(-1, count - 1, "the number of a node's item");
        for (let item = next(); item >= 0; item = next()) {
          if (++this.references > MAX_TREE_REFERENCES) {
            this.fail(`expected at most the limit of ${MAX_TREE_REFERENCES} references in the tree, found more`);
          }
          items.push(count - 1 - item);
        }
        start.push(items.length);
      }
      return axis;
    };
    readPreorder(lists, readNode, (cause) => this.fail(cause));
    return kinds.map(({ start, items }) => ({ start: Int32Array.from(start), items: items.view() }));
  }
}
