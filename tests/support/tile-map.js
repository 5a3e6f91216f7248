import { vectorKey } from '../../src/formats/keys.ts';
import { primitiveAt } from '../../src/formats/primitives.ts';
import { dot, plus } from '../../src/model/vector.ts';
import { brushOf, entity, mapOf } from './maps.js';

const shown = (numbers) => numbers.map((x) => Number(x.toPrecision(9))).join(' ');

/** A brush's planes are about its entity's origin, and a patch's points are in the world. */
function textOf(primitive, planeShift, pointShift) {
  if (primitive.kind === 'brush') {
    const side = ({ plane, material }) =>
      `  ( ${shown(plane.with(3, plane[3] - dot(plane, planeShift)))} ) ( ( 0.0078125 0 0 ) ( 0 0.0078125 0 ) ) "${material}" 0 0 0\n`;
    return brushOf([]).replace(' }', () => `${primitive.sides.map(side).join('')} }`);
  }
  const { points, steps, material } = primitive;
  const rows = points.map(
    (row) => `( ${row.map((point) => `( ${shown(plus(point, pointShift))} 0 0 )`).join(' ')} )\n`,
  );
  const size = [points.length, points[0].length, ...(steps ?? []), 0, 0, 0].join(' ');
  return `{\n patchDef${steps ? 3 : 2}\n {\n"${material}"\n( ${size} )\n(\n${rows.join('')})\n }\n}\n`;
}

/** The text of a parsed .map with a copy at each offset: one world, and the entities under names of their own. */
export function tileMap({ entities, primitives }, offsets, ...more) {
  const names = new Set(entities.map(({ keys }) => keys.get('name')));
  const texts = ({ firstPrimitive, primitives: length }, ...shifts) =>
    Array.from({ length }, (_, i) => textOf(primitiveAt(primitives, firstPrimitive + i), ...shifts));
  const copies = offsets.flatMap((offset, copy) =>
    entities.slice(1).map((one) => {
      const origin = plus(vectorKey(one.keys, 'origin'), offset);
      const keys = [...one.keys].map(([key, value]) => [key, names.has(value) ? `${value}_${copy}` : value]);
      return entity('', { ...Object.fromEntries(keys), origin: shown(origin) }, ...texts(one, [0, 0, 0], origin));
    }),
  );
  const world = offsets.flatMap((offset) => texts(entities[0], offset, offset));
  return mapOf([world.join('')], copies.join(''), more.join(''));
}

/** The offsets of a grid about the origin, far enough apart for things of these bounds. */
export function gridFor(bounds, columns, rows) {
  const pitch = [0, 1].map((k) => Math.ceil((bounds[k + 3] - bounds[k]) / 256) * 256 + 256);
  return Array.from({ length: columns * rows }, (_, i) => [
    ((i % columns) - (columns >> 1)) * pitch[0],
    (Math.floor(i / columns) - (rows >> 1)) * pitch[1],
    0,
  ]);
}
