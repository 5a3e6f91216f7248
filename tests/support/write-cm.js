/** Takes collision files apart into plain data that tests can edit, and writes them back in any dialect. */
import { parseCm } from '../../src/formats/cm.ts';
import { shortest } from '../../src/model/float32.ts';
import { bytesOf, fixtureText } from './files.js';

const chunks = (array, size) =>
  Array.from({ length: array.length / size }, (_, i) => [...array.subarray(size * i, size * (i + 1))]);

export function toPlain({ crc, models, materials, contentsTexts }) {
  const plainModel = (m) => {
    const [polygonPlanes, brushPlanes] = [chunks(m.polygonPlanes, 4), chunks(m.brushPlanes, 4)];
    return {
      name: m.name,
      vertices: chunks(m.vertices, 3),
      edges: chunks(m.edgeVertices, 2).map((ends, i) => [...ends, m.edgeInternal[i], m.edgeUsers[i]]),
      nodes: Array.from(m.nodeAxis, (axis, i) => [axis, m.nodePosition[i]]),
      polygons: chunks(m.polygonBounds, 6).map((bounds, i) => ({
        edges: [...m.polygonEdges.subarray(m.polygonEdgeStart[i], m.polygonEdgeStart[i + 1])],
        plane: polygonPlanes[i],
        bounds,
        material: materials[m.polygonMaterial[i]],
      })),
      brushes: chunks(m.brushBounds, 6).map((bounds, i) => ({
        planes: brushPlanes.slice(m.brushPlaneStart[i], m.brushPlaneStart[i + 1]),
        bounds,
        contents: contentsTexts[m.brushText[i]],
      })),
    };
  };
  return { crc, models: models.map(plainModel) };
}

export const plainFixture = (name) => toPlain(parseCm(name, bytesOf(fixtureText(name))));

/** A fixture's text after `edit` has changed its first model, or the file. */
export function editedFixture(name, edit) {
  const file = plainFixture(name);
  edit(file.models[0], file);
  return writeCm(file);
}

/** As the engine writes numbers: ten decimals, less the trailing zeros. */
function number(x) {
  if (Object.is(x, -0)) return '-0';
  const fixed = Math.fround(x)
    .toFixed(10)
    .replace(/\.?0+$/, '');
  return Math.fround(Number(fixed)) === Math.fround(x) && Math.abs(x) < 1e9 ? fixed : shortest(x).toExponential();
}

const vector = (values) => `( ${values.map(number).join(' ')} )`;
const planeText = (plane) => `${vector(plane.slice(0, 3))} ${number(plane[3])}`;
const boundsText = (bounds) => `${vector(bounds.slice(0, 3))} ${vector(bounds.slice(3))}`;

const AFTER_MATERIAL = {
  '1.00': () => '',
  2: () => ' ( 0 0 ) ( 1 0 ) ( 1 1 )',
  3: (primitive) => ` ( 0 0 ) ( 1 0 ) ( 1 1 ) ${primitive}`,
  '2.70': () => ' 0 0 0.5 0 0 -0.5 12 34',
};

export function writeCm({ crc, models }, version = '1.00') {
  const isFull = version === '3';
  const sizes = (rows, parts) =>
    isFull ? `${rows.length} ${rows.reduce((sum, row) => sum + row[parts].length, 0)} ` : '';
  const modelLines = ({ name, vertices, edges, nodes, polygons, brushes }) => [
    `collisionModel "${name}" ${isFull ? `${brushes.length} ` : ''}{`,
    `\tvertices { /* numVertices = */ ${vertices.length}`,
    ...vertices.map((vertex, i) => `\t/* ${i} */ ${vector(vertex)}`),
    `\t}\n\tedges { /* numEdges = */ ${edges.length}`,
    ...edges.map(([a, b, internal, users], i) => `\t/* ${i} */ ( ${a} ${b} ) ${internal} ${users}`),
    '\t}\n\tnodes {',
    ...nodes.map((node) => `\t${vector(node)}`),
    `\t}\n\tpolygons ${sizes(polygons, 'edges')}{`,
    ...polygons.map(
      (p) =>
        `\t${p.edges.length} ( ${p.edges.join(' ')} ) ${planeText(p.plane)} ${boundsText(p.bounds)} "${p.material}"${AFTER_MATERIAL[version](p.primitive ?? 7)}`,
    ),
    `\t}\n\tbrushes ${sizes(brushes, 'planes')}{`,
    ...brushes.flatMap((b, i) => [
      `\t${b.planes.length} {`,
      ...b.planes.map((plane) => `\t\t${planeText(plane)}`),
      `\t} ${boundsText(b.bounds)} "${b.contents}"${isFull ? ` ${i}` : ''}`,
    ]),
    '\t}\n}',
  ];
  return `CM "${version}"\n\n${crc}\n\n${models.flatMap(modelLines).join('\n')}\n`;
}

/** The binary form of a parsed file: a .bcm, or with `asModel` the .bcmodel of its first model. */
export function writeBcm(file, asModel = false) {
  const parts = [];
  const put =
    (method, size) =>
    (...values) => {
      for (const value of values) {
        const bytes = Buffer.alloc(size);
        bytes[method](value);
        parts.push(bytes);
      }
    };
  const [int, float, short, byte] = [
    put('writeInt32BE', 4),
    put('writeFloatBE', 4),
    put('writeUInt16BE', 2),
    put('writeUInt8', 1),
  ];
  const string = (text) => {
    put('writeInt32LE', 4)(Buffer.byteLength(text));
    parts.push(Buffer.from(text));
  };
  const plane = ([x, y, z, dist]) => float(x, y, z, -dist);
  if (!asModel) {
    int(file.models.length);
    string('maps/test');
    int(file.crc | 0);
    string('CM');
    string('1.00');
  }
  for (const [n, plain] of toPlain(file)
    .models.slice(0, asModel ? 1 : Infinity)
    .entries()) {
    const model = file.models[n];
    const { vertices, edges, nodes, polygons, brushes } = plain;
    int(0x424f0064, 0, 0);
    string(plain.name);
    float(...model.bounds);
    int(1);
    byte(0);
    int(vertices.length, edges.length, polygons.length, brushes.length, 0, 0, 0, 0, 0, 0, 0);
    for (const vertex of vertices) float(...vertex, 0, 0, 0);
    for (const [i, [a, b, internal, users]] of edges.entries()) {
      int(0);
      short(internal, users);
      int(0, 0, a, b);
      float(...model.edgeNormals.subarray(3 * i, 3 * i + 3));
    }
    int(0, 0, file.materials.length);
    for (const material of file.materials) string(material);
    for (const polygon of polygons.toReversed()) {
      int(file.materials.indexOf(polygon.material), polygon.edges.length);
      float(...polygon.bounds);
      int(0, 1);
      plane(polygon.plane);
      int(...polygon.edges);
    }
    for (const [i, brush] of [...brushes.entries()].reverse()) {
      int(0, brush.planes.length, 0);
      float(...brush.bounds);
      int(model.brushContents[i], 0);
      for (const side of brush.planes) plane(side);
    }
    for (const [i, [axis, position]] of nodes.entries()) {
      int(axis);
      float(position);
      int(
        ...model.nodePolygons
          .subarray(model.nodePolygonStart[i], model.nodePolygonStart[i + 1])
          .map((p) => polygons.length - 1 - p),
        -1,
      );
      int(
        ...model.nodeBrushes
          .subarray(model.nodeBrushStart[i], model.nodeBrushStart[i + 1])
          .map((b) => brushes.length - 1 - b),
        -1,
      );
    }
  }
  return Buffer.concat(parts);
}
