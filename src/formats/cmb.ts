/** The binary .cmb files of Quake Wars: the content of its text files, little-endian. */
import { buildModel } from '../model/build-model.ts';
import type { CollisionFile, CollisionModel } from '../model/collision-model.ts';
import { fileItems, splitRanges } from '../model/filing.ts';
import { MAX_BRUSH_PLANES, MAX_MODELS, MAX_TREE_REFERENCES } from '../model/limits.ts';
import type { List } from '../model/list.ts';
import { ByteReader } from './byte-reader.ts';
import { materialName } from './names.ts';
import { clearRows, createRowLists, NameTable, readPreorder, viewRows } from './row-lists.ts';

const START = [2, 0, 0, 0, 0x43, 0x4d];
const END = -1;

/** The bytes that each thing takes at least, against which its count is checked. */
const SIZE = { model: 50, vertex: 12, edge: 8, string: 4, texture: 20 };

export const isCmb = (bytes: Uint8Array): boolean => START.every((byte, i) => bytes[i] === byte);

export const parseCmb = (file: string, bytes: Uint8Array): CollisionFile => new CmbReader(file, bytes, true).readFile();

class CmbReader extends ByteReader {
  private readonly lists = createRowLists();
  private readonly materials = new NameTable(materialName);
  private readonly contentsTexts = new NameTable();
  private referencesLeft = MAX_TREE_REFERENCES;

  readFile(): CollisionFile {
    if (!isCmb(this.bytes)) this.fail('expected the bytes 02 00 00 00 43 4D of a .cmb, found others');
    this.string('"CM"');
    const version = this.string('the version');
    const count = this.count('models', SIZE.model);
    if (count < 1 || count > MAX_MODELS) this.fail(`expected from 1 to ${MAX_MODELS} models, found ${count}`);
    const models = Array.from({ length: count }, () => this.readModel());
    const [materials, contentsTexts] = [this.materials.names, this.contentsTexts.names];
    return {
      version,
      crc: 0,
      grammar: 'quakewars',
      models,
      materials,
      contentsTexts,
      spellings: new Map(),
      remarks: [],
    };
  }

  private readModel(): CollisionModel {
    const { lists } = this;
    clearRows(lists);
    const name = this.string("the model's name");
    this.int('the number of primitives');
    const vertices = this.count('vertices', SIZE.vertex);
    this.floats(lists.vertices, 3 * vertices, 'a vertex');
    for (let i = 0; i < vertices; i++) lists.vertexLine.push(0);
    const edges = this.count('edges', SIZE.edge);
    for (let i = 0; i < edges; i++) this.readEdge(Math.max(vertices, i === 0 ? 1 : 0));
    readPreorder(
      lists,
      () => this.readNode(),
      (cause) => this.fail(cause),
    );
    const names = Array.from({ length: this.count('materials', SIZE.string) }, () => this.string('a material name'));
    // The game's own reader takes the counts of polygons and of brushes for upper limits, and goes by the end marks.
    const contentsEdits: number[][] = [];
    this.skip(8, 'the counts of the polygons');
    for (let sides = this.short('a polygon'); sides !== END; sides = this.short('a polygon'))
      this.readPolygon(sides, vertices > 0 ? edges : 0, names, contentsEdits);
    this.skip(8, 'the counts of the brushes');
    const nextBrush = () => this.intIn(END, MAX_BRUSH_PLANES, "a brush's count of planes within the limit,");
    for (let planes = nextBrush(); planes !== END; planes = nextBrush()) this.readBrush(planes);

    const rows = viewRows(lists);
    const ranges = splitRanges(rows);
    const [polygons, brushes] = [rows.polygonBounds, rows.brushBounds].map((bounds) => {
      const filed = fileItems(rows, ranges, bounds, this.referencesLeft);
      if (typeof filed === 'number')
        return this.fail(`expected at most the limit of ${MAX_TREE_REFERENCES} references in the tree, found more`);
      this.referencesLeft -= filed.items.length;
      return filed;
    });
    return Object.assign(buildModel(name, 0, rows, polygons, brushes), { contentsEdits });
  }

  private readEdge(vertices: number): void {
    const { lists } = this;
    const [tail, head, internal, users] = [0, 1, 2, 3].map(() => this.short('an edge') & 0xffff);
    if (Math.max(tail, head) >= vertices)
      this.fail(`expected a vertex number below ${vertices}, found ${Math.max(tail, head)}`, this.at - SIZE.edge);
    lists.edgeVertices.append([tail, head]);
    lists.edgeInternal.push(internal === 0 ? 0 : 1);
    lists.edgeUsers.push(users);
    lists.edgeLine.push(0);
  }

  private readNode(): number {
    const { lists } = this;
    const axis = this.intIn(-1, 2, "a node's axis");
    lists.nodeAxis.push(axis);
    this.floats(lists.nodePosition, 1, "a node's position");
    lists.nodeLine.push(0);
    return axis;
  }

  private readPolygon(sides: number, edges: number, names: string[], contentsEdits: number[][]): void {
    const { lists } = this;
    if (sides < 1) this.fail(`expected a polygon's count of edges, found ${sides}`, this.at - 2);
    for (let i = 0; i < sides; i++) {
      const edge = this.short('an edge number');
      if (Math.abs(edge) >= edges) this.fail(`expected an edge number below ${edges}, found ${edge}`, this.at - 2);
      lists.polygonEdges.push(edge);
    }
    lists.polygonEdgeStart.push(lists.polygonEdges.length);
    this.plane(lists.polygonPlanes);
    this.bounds(lists.polygonBounds);
    lists.polygonMaterial.push(this.materials.indexOf(names[this.intIn(0, names.length - 1, 'a material number')]));
    const [added, removed] = [this.int('the contents to add'), this.int('the contents to remove')];
    if (added !== 0 || removed !== 0) contentsEdits.push([lists.polygonLine.length, added, removed]);
    this.skip(SIZE.texture, "a polygon's texture");
    lists.polygonPrimitive.push(-1);
    lists.polygonLine.push(0);
  }

  private readBrush(planes: number): void {
    const { lists } = this;
    for (let i = 0; i < planes; i++) this.plane(lists.brushPlanes);
    lists.brushPlaneStart.push(lists.brushPlanes.length / 4);
    this.bounds(lists.brushBounds);
    lists.brushText.push(this.contentsTexts.indexOf(this.string("a brush's contents")));
    lists.brushPrimitive.push(-1);
    lists.brushLine.push(0);
  }

  private bounds(list: List<Float32Array>): void {
    for (let k = 0; k < 6; k++) list.push(this.short('bounds'));
  }

  private short(what: string): number {
    return this.view.getInt16(this.skip(2, what), true);
  }
}
