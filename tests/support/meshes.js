/** Render models, written in the test that needs them. */

const numbers = (write, size) => (values) => {
  const bytes = Buffer.alloc(size * values.length);
  for (const [i, x] of values.entries()) bytes[write](x, size * i);
  return bytes;
};
export const [shorts, longs, floats] = [
  numbers('writeUInt16BE', 2),
  numbers('writeUInt32BE', 4),
  numbers('writeFloatBE', 4),
];
const text = (name) => Buffer.from(`${name}\0${name.length % 2 ? '' : '\0'}`);

function chunk(id, ...parts) {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  return Buffer.concat([Buffer.from(id), longs([body.length]), body, Buffer.alloc(body.length % 2)]);
}

/** A tetrahedron, with LightWave's y up. */
export const POINTS = [0, 0, 0, 32, 0, 0, 0, 32, 0, 0, 0, 32];
export const FACES = [
  [0, 2, 1],
  [0, 1, 3],
  [0, 3, 2],
  [1, 2, 3],
];
const SURFACE = 'textures/stone';

export const LWOB = chunk(
  'FORM',
  'LWOB',
  chunk('SRFS', text(SURFACE)),
  chunk('PNTS', floats(POINTS)),
  chunk('POLS', shorts(FACES.flatMap((face) => [3, ...face, 1]))),
  chunk('SURF', text(SURFACE)),
);

/** `index` writes one point's number. Each layer is its points. */
export function lwo2(layers, index = (i) => shorts([i])) {
  const layer = (points, number) => [
    chunk('LAYR', shorts([number, 0]), floats([0, 0, 0]), text('')),
    chunk('PNTS', floats(points)),
    chunk('POLS', 'FACE', ...FACES.flatMap((face) => [shorts([3]), ...face.map(index)])),
    chunk('PTAG', 'SURF', ...FACES.flatMap((_, i) => [index(i), shorts([0])])),
  ];
  return chunk(
    'FORM',
    'LWO2',
    chunk('TAGS', text(SURFACE)),
    ...layers.flatMap(layer),
    chunk('SURF', text(SURFACE), text('')),
  );
}

export const OBJ = `usemtl ${SURFACE}\nv 0 0 0\nv 32 0 0\nv 0 32 0\nv 0 0 32\nvt 0 0\nvn 0 0 1\n${FACES.map((face) => `f ${face.map((i) => `${i + 1}/1/1`).join(' ')}\n`).join('')}`;
