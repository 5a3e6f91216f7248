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
  RedFormat,
  RGBAFormat,
  Sphere,
} from 'three';
import { type IndexList, type SolidBuffers, VERTEX } from './level-buffers.ts';
import { TABLE_WIDTH } from './solid-shader.ts';

/** Corners in a run: whole triangles, and whole lines. */
const RUN = 48;

export function tableOf(numbers: ArrayLike<number>, channels: 1 | 4 = 4): DataTexture {
  const height = Math.max(1, Math.ceil(numbers.length / channels / TABLE_WIDTH));
  const data = new Float32Array(channels * TABLE_WIDTH * height);
  data.set(numbers);
  const texture = new DataTexture(data, TABLE_WIDTH, height, channels === 1 ? RedFormat : RGBAFormat, FloatType);
  texture.needsUpdate = true;
  return texture;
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

const worldVertices = ({ faceStart, starts }: SolidBuffers): number => faceStart[starts[1].faces];

export function worldAttributes(buffers: SolidBuffers): BufferGeometry['attributes'] {
  const data = new InterleavedBuffer(buffers.vertices.subarray(0, VERTEX.size * worldVertices(buffers)), VERTEX.size);
  const part = (size: number, offset: number) => new InterleavedBufferAttribute(data, size, offset);
  return { position: part(3, VERTEX.position), kind: part(1, VERTEX.class), normalAndCost: part(4, VERTEX.normal) };
}

export const worldGeometry = (buffers: SolidBuffers, list: IndexList, attributes: BufferGeometry['attributes']) =>
  geometryOf(attributes).setIndex(new BufferAttribute(buffers[list].subarray(0, buffers.starts[1][list]), 1));

export const instanceVertices = (buffers: SolidBuffers): DataTexture =>
  tableOf(buffers.vertices.subarray(VERTEX.size * worldVertices(buffers)));

export function instanceCorners(buffers: SolidBuffers, list: IndexList): DataTexture {
  const first = worldVertices(buffers);
  return tableOf(
    buffers[list].subarray(buffers.starts[1][list]).map((vertex) => vertex - first),
    1,
  );
}

/** `models` has the model of each placement. */
export function instanceGeometry({ starts }: SolidBuffers, list: IndexList, models: number[]): InstancedBufferGeometry {
  const runs: number[] = [];
  for (const [placement, model] of models.entries()) {
    const end = model === 0 ? 0 : starts[model + 1][list];
    for (let at = starts[model][list]; at < end; at += RUN)
      runs.push(placement, at - starts[1][list], Math.min(RUN, end - at));
  }
  const attributes = {
    position: new BufferAttribute(new Float32Array(3 * RUN), 3),
    run: new InstancedBufferAttribute(new Float32Array(runs), 3),
  };
  return Object.assign(geometryOf(attributes, new InstancedBufferGeometry()), { instanceCount: runs.length / 3 });
}
