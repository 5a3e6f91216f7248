/**
 * Gives a level's buffers to the GPU. The world is an ordinary mesh. Every other model is instanced: its corners lie in
 * textures, and one instance draws a run of them for one placement, so any number of different props is one draw call.
 */
import {
  BufferAttribute,
  BufferGeometry,
  DataTexture,
  FloatType,
  InstancedBufferAttribute,
  InstancedBufferGeometry,
  InterleavedBuffer,
  InterleavedBufferAttribute,
  RedIntegerFormat,
  RGBAFormat,
  Sphere,
  UnsignedIntType,
} from 'three';
import { clamp } from '../model/vector.ts';
import { type IndexList, type SolidBuffers, TABLE_WIDTH, VERTEX } from './solid-buffers.ts';

/** Corners in a run: whole triangles, and whole lines. */
const RUN = 48;

const rowsFor = (texels: number): number => Math.max(1, Math.ceil(texels / TABLE_WIDTH));

/** Room for some numbers, four to a texel, that `tableOver` can take. */
export const tableSpace = (length: number): Float32Array => new Float32Array(4 * TABLE_WIDTH * rowsFor(length / 4));

/** The side of the graphics card's largest texture. Every card has room for this much, and the viewport asks for more. */
export const graphicsCard = { largestTexture: TABLE_WIDTH };

const texelsOf = (array: Float32Array | Uint32Array): number => array.length / (array instanceof Uint32Array ? 1 : 4);

/** What does not fit is left out of its table, and so is not drawn. */
export const fitsInTables = (buffers: SolidBuffers): boolean =>
  [buffers.vertices, buffers.triangles, buffers.outlines, buffers.internalEdges].every(
    (array) => texelsOf(array) <= graphicsCard.largestTexture ** 2,
  );

/** Floats go four to a texel, and whole numbers one. A table that would be too high for the card is made wider. */
export function tableOver(array: Float32Array | Uint32Array): DataTexture {
  const [texels, { largestTexture }] = [texelsOf(array), graphicsCard];
  const width = clamp(Math.ceil(texels / largestTexture), TABLE_WIDTH, largestTexture);
  const rows = clamp(Math.ceil(texels / width), 1, largestTexture);
  const isWhole = array instanceof Uint32Array;
  const bytes = (isWhole ? 4 : 16) * width * rows;
  const buffer = array.buffer.byteLength < bytes ? new ArrayBuffer(bytes) : array.buffer;
  if (buffer !== array.buffer) new Uint8Array(buffer).set(new Uint8Array(array.buffer));
  const texture = isWhole
    ? new DataTexture(new Uint32Array(buffer, 0, bytes / 4), width, rows, RedIntegerFormat, UnsignedIntType)
    : new DataTexture(new Float32Array(buffer, 0, bytes / 4), width, rows, RGBAFormat, FloatType);
  texture.needsUpdate = true;
  return texture;
}

export function tableOf(numbers: number[]): DataTexture {
  const space = tableSpace(numbers.length);
  space.set(numbers);
  return tableOver(space);
}

export function geometryOf<G extends BufferGeometry>(
  attributes: BufferGeometry['attributes'] | null,
  geometry = new BufferGeometry() as G,
): G {
  for (const [name, attribute] of Object.entries(attributes ?? {})) geometry.setAttribute(name, attribute);
  // Nothing is culled or sorted by it, and three.js would otherwise go through every vertex to make one.
  geometry.boundingSphere = new Sphere();
  return geometry;
}

export function worldAttributes({ vertices }: SolidBuffers): BufferGeometry['attributes'] {
  const data = new InterleavedBuffer(vertices, VERTEX.size);
  const part = (size: number, offset: number) => new InterleavedBufferAttribute(data, size, offset);
  return { position: part(3, VERTEX.position), kind: part(1, VERTEX.class), normalAndCost: part(4, VERTEX.normal) };
}

/** `models` has the model of each placement. */
export function instanceGeometry({ starts }: SolidBuffers, list: IndexList, models: number[]): InstancedBufferGeometry {
  const firsts = starts.map((start) => start[list]);
  const instanceCount = models.reduce((sum, model) => sum + Math.ceil((firsts[model + 1] - firsts[model]) / RUN), 0);
  const runs = new Float32Array(3 * instanceCount);
  for (let placement = 0, used = 0; placement < models.length; placement++) {
    const end = firsts[models[placement] + 1];
    for (let at = firsts[models[placement]]; at < end; at += RUN) {
      runs[used++] = placement;
      runs[used++] = at;
      runs[used++] = Math.min(RUN, end - at);
    }
  }
  const attributes = {
    position: new BufferAttribute(new Float32Array(3 * RUN), 3),
    run: new InstancedBufferAttribute(runs, 3),
  };
  return Object.assign(geometryOf(attributes, new InstancedBufferGeometry()), { instanceCount });
}
