/** Writes a .cm as Doom 3 does, byte for byte. */

import { isContentsNumber } from '../games/contents.ts';
import {
  brushCount,
  type CollisionFile,
  type CollisionModel,
  edgeCount,
  edgesOf,
  nodeCount,
  polygonCount,
  vertexCount,
} from '../model/collision-model.ts';
import { spell } from './text.ts';

/** The exact value to ten decimals, with ties to even as in C. JavaScript's toFixed rounds them up. */
export function decimalText(x: number): string {
  const sign = x < 0 || Object.is(x, -0) ? '-' : '';
  const size = Math.abs(x);
  if (Number.isInteger(size)) return sign + (size < 2 ** 53 ? size : BigInt(size));
  const isTie = Number.isInteger(size * 2048) && !Number.isInteger(size * 1024);
  const digits = isTie && size.toFixed(11).endsWith('25') ? size.toFixed(11).slice(0, -1) : size.toFixed(10);
  return sign + digits.replace(/\.?0+$/, '');
}

const vector = (numbers: Float32Array, at: number): string =>
  `( ${decimalText(numbers[at])} ${decimalText(numbers[at + 1])} ${decimalText(numbers[at + 2])} )`;
const plane = (planes: Float32Array, i: number): string => `${vector(planes, 4 * i)} ${decimalText(planes[4 * i + 3])}`;
const bounds = (boxes: Float32Array, i: number): string => `${vector(boxes, 6 * i)} ${vector(boxes, 6 * i + 3)}`;

type Written = Pick<CollisionFile, 'crc' | 'models' | 'materials' | 'contentsTexts' | 'spellings'>;

function modelText(model: CollisionModel, { materials, contentsTexts, spellings }: Written): string {
  const rows = (count: number, row: (i: number) => string) =>
    Array.from({ length: count }, (_, i) => `\t${row(i)}\n`).join('');
  function quoted(name: string): string {
    if (/["\r\n]/.test(name))
      throw new RangeError(`expected a name that a .cm can hold, with no quote or line break, found ${name}`);
    return `"${spell(name, spellings)}"`;
  }
  const { edgeVertices, brushPlaneStart } = model;
  const edge = (i: number) =>
    `/* ${i} */ ( ${edgeVertices[2 * i]} ${edgeVertices[2 * i + 1]} ) ${model.edgeInternal[i]} ${model.edgeUsers[i]}`;
  const polygon = (i: number) => {
    const edges = edgesOf(model, i);
    const material = quoted(materials[model.polygonMaterial[i]]);
    return `${edges.length} ( ${edges.join(' ')} ) ${plane(model.polygonPlanes, i)} ${bounds(model.polygonBounds, i)} ${material}`;
  };
  const brush = (i: number) => {
    const count = brushPlaneStart[i + 1] - brushPlaneStart[i];
    const planes = rows(count, (side) => `\t${plane(model.brushPlanes, brushPlaneStart[i] + side)}`);
    const contents = contentsTexts[model.brushText[i]];
    return `${count} {\n${planes}\t} ${bounds(model.brushBounds, i)} ${isContentsNumber(contents) ? contents : quoted(contents)}`;
  };
  // The sizes are those of the engine's structures in a 64-bit build.
  const polygonMemory = 60 * polygonCount(model) + 4 * model.polygonEdges.length;
  const brushMemory = 48 * brushCount(model) + 4 * model.brushPlanes.length;
  return [
    `collisionModel ${quoted(model.name)} {\n`,
    `\tvertices { /* numVertices = */ ${vertexCount(model)}\n`,
    rows(vertexCount(model), (i) => `/* ${i} */ ${vector(model.vertices, 3 * i)}`),
    `\t}\n\tedges { /* numEdges = */ ${edgeCount(model)}\n`,
    rows(edgeCount(model), edge),
    '\t}\n\tnodes {\n',
    rows(nodeCount(model), (i) => `( ${model.nodeAxis[i]} ${decimalText(model.nodePosition[i])} )`),
    `\t}\n\tpolygons /* polygonMemory = */ ${polygonMemory} {\n`,
    rows(polygonCount(model), polygon),
    `\t}\n\tbrushes /* brushMemory = */ ${brushMemory} {\n`,
    rows(brushCount(model), brush),
    '\t}\n}\n',
  ].join('');
}

/** Throws a RangeError for a model or a material whose name the format cannot hold. */
export function writeCm(file: Written): Uint8Array<ArrayBuffer> {
  const text = `CM "1.00"\n\n${file.crc}\n\n${file.models.map((model) => modelText(model, file)).join('')}`;
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}
