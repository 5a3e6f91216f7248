/** LightWave's .lwo files, LWO2 and the older LWOB. */
import type { Spellings, Vec3 } from '../model/collision-model.ts';
import { MAX_MESH_TRIANGLES } from '../model/limits.ts';
import { InputError } from './input-error.ts';
import { type Mesh, type MeshPart, snapped } from './mesh.ts';
import { byteText, readName } from './text.ts';

interface Polygon {
  corners: number[];
  tag: number;
  /** Where it is in the file. */
  at: number;
}

interface Layer {
  points: Vec3[] | null;
  polygons: Polygon[];
  /** Where the polygons of its latest POLS chunk start. */
  latest: number;
}

export function parseLwo(file: string, bytes: Uint8Array): Mesh {
  return new LwoReader(file, bytes).readFile();
}

class LwoReader {
  private readonly file: string;
  private readonly bytes: Uint8Array;
  private readonly view: DataView;
  private readonly spellings: Spellings = new Map();
  private readonly layers: Layer[] = [{ points: null, polygons: [], latest: 0 }];
  private readonly tags: string[] = [];
  private readonly surfaces: string[] = [];
  private latestTags = 0;
  private layerChunks = 0;
  private at = 0;
  /** Of the chunk being read. */
  private end: number;

  constructor(file: string, bytes: Uint8Array) {
    this.file = file;
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.end = bytes.length;
  }

  readFile(): Mesh {
    if (this.letters('"FORM"') !== 'FORM') this.fail('expected "FORM", found another kind of file', 0);
    const formEnd = this.size('the model');
    const form = this.letters('"LWO2"');
    if (form !== 'LWO2' && form !== 'LWOB') this.fail(`expected "LWO2" or "LWOB", found ${JSON.stringify(form)}`, 8);
    while (this.at < formEnd) {
      this.end = formEnd;
      const name = this.letters('a chunk');
      this.end = this.size(`the chunk ${JSON.stringify(name)}`);
      this.readChunk(name, form === 'LWOB');
      this.at = this.end + (this.end & 1);
    }
    return this.finish();
  }

  private readChunk(name: string, isOld: boolean): void {
    const layer = this.layers[this.layers.length - 1];
    if (name === (isOld ? 'SRFS' : 'TAGS')) {
      this.latestTags = this.tags.length;
      while (this.at < this.end) this.tags.push(this.string());
    } else if (name === 'PNTS') this.readPoints(layer);
    else if (name === 'POLS') this.readPolygons(layer, isOld);
    else if (name === 'SURF') this.surfaces.push(this.string());
    else if (isOld) return;
    else if (name === 'PTAG') this.readPolygonTags(layer);
    else if (name === 'LAYR' && this.layerChunks++ > 0) this.layers.push({ points: null, polygons: [], latest: 0 });
  }

  private readPoints(layer: Layer): void {
    if (layer.points) this.fail('expected one PNTS chunk in a layer, found a second, which the engine garbles');
    layer.points = [];
    while (this.at < this.end) {
      const at = this.skip(12, 'a point');
      const point = [0, 8, 4].map((offset) => this.view.getFloat32(at + offset)) as Vec3;
      if (!point.every(Number.isFinite)) this.fail(`expected a point of finite numbers, found ${point.join(' ')}`, at);
      layer.points.push(point);
    }
  }

  private readPolygons(layer: Layer, isOld: boolean): void {
    layer.latest = layer.polygons.length;
    if (!isOld) this.letters('the kind of polygons');
    while (this.at < this.end) {
      const { at } = this;
      const count = this.short("a polygon's count of corners") & (isOld ? 0xffff : 0x3ff);
      const corners = Array.from({ length: count }, () => (isOld ? this.short('a corner') : this.index('a corner')));
      const surface = isOld ? this.view.getInt16(this.skip(2, "a polygon's surface")) : 1;
      if (surface < 0) this.skip(2, 'a count of detail polygons');
      if (layer.polygons.push({ corners, tag: Math.abs(surface) - 1, at }) > MAX_MESH_TRIANGLES) {
        this.fail(`expected at most the limit of ${MAX_MESH_TRIANGLES} polygons, found more`);
      }
    }
  }

  private readPolygonTags({ polygons, latest }: Layer): void {
    if (this.letters('the kind of tags') !== 'SURF') return;
    while (this.at < this.end) {
      const index = latest + this.index('a polygon');
      if (index >= polygons.length) this.fail(`expected a polygon number below ${polygons.length}, found ${index}`);
      polygons[index].tag = this.latestTags + this.index('a tag');
    }
  }

  /** Only the first layer has any geometry, but the others still bring their materials. */
  private finish(): Mesh {
    const parts = this.surfaces.map((material): MeshPart => ({ material, triangles: [] }));
    const byName = new Map(parts.toReversed().map((part) => [part.material, part]));
    const [first, ...others] = this.layers;
    const points = snapped(first.points ?? this.fail('expected points in the first layer, found none'));
    for (const layer of this.layers) {
      for (const { corners, tag, at } of layer.polygons) {
        const material = this.tags[tag] ?? this.fail(`expected a tag below ${this.tags.length}, found ${tag}`, at);
        const part = byName.get(material) ?? parts[parts.push({ material, triangles: [] }) - 1];
        byName.set(material, part);
        if (layer !== first || corners.length !== 3) continue;
        const [p, q, r] = corners.map(
          (i) => points[i] ?? this.fail(`expected a point number below ${points.length}, found ${i}`, at),
        );
        part.triangles.push([r, q, p]);
      }
    }
    const dropped = {
      'that are not triangles': first.polygons.filter(({ corners }) => corners.length !== 3).length,
      'outside the first layer': others.reduce((sum, { polygons }) => sum + polygons.length, 0),
    };
    const remarks = Object.entries(dropped).flatMap(([which, count]) =>
      count > 0
        ? { file: this.file, line: 1, message: `the game drops polygons ${which}, and this has ${count}.` }
        : [],
    );
    return { parts, spellings: this.spellings, remarks };
  }

  private skip(size: number, what: string): number {
    if (this.at + size > this.end) this.fail(`expected ${what}, found the end of the data: it is cut short`);
    this.at += size;
    return this.at - size;
  }

  /** Reads a length, and returns where that much ends. */
  private size(what: string): number {
    const size = this.view.getUint32(this.skip(4, `the size of ${what}`));
    if (this.at + size > this.end)
      this.fail(`expected ${size} bytes of ${what}, found ${this.end - this.at}: it is cut short`);
    return this.at + size;
  }

  private letters(what: string): string {
    return byteText(this.bytes.subarray(this.skip(4, what), this.at));
  }

  private short(what: string): number {
    return this.view.getUint16(this.skip(2, what));
  }

  private index(what: string): number {
    return this.bytes[this.at] === 255 ? this.view.getUint32(this.skip(4, what)) & 0xffffff : this.short(what);
  }

  private string(): string {
    const zero = this.bytes.indexOf(0, this.at);
    if (zero < 0 || zero >= this.end) this.fail('expected a name that ends in a zero byte, found none');
    const name = readName(this.bytes.subarray(this.at, zero), this.spellings);
    this.at = zero + 2 - (zero & 1);
    return name;
  }

  private fail(cause: string, at = this.at): never {
    throw new InputError(this.file, 1, `at byte ${at}, ${cause}`);
  }
}
