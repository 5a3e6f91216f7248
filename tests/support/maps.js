/** Small maps, written in the test that needs them. */

export const STONE = 'textures/stone';

/** Each plane is a normal and its distance from the origin. */
export const brushOf = (planes, material = STONE) =>
  `{\n brushDef3\n {\n${planes.map(([x, y, z, d]) => `  ( ${x} ${y} ${z} ${-d} ) ( ( 1 0 0 ) ( 0 1 0 ) ) "${material}" 0 0 0\n`).join('')} }\n}\n`;

export const box = ([x0, y0, z0, x1, y1, z1], material = STONE, ...cuts) =>
  brushOf(
    [[0, 0, -1, -z0], [0, 0, 1, z1], [0, -1, 0, -y0], [1, 0, 0, x1], [0, 1, 0, y1], [-1, 0, 0, -x0], ...cuts],
    material,
  );

export const entity = (classname, keys = {}, ...primitives) =>
  `{\n${Object.entries({ classname, ...keys })
    .map(([key, value]) => `"${key}" "${value}"\n`)
    .join('')}${primitives.join('')}}\n`;

/** An entity made of brushes, which are given about its origin. */
export const brushEntity = (classname, name, origin, keys, ...brushes) =>
  entity(classname, { name, model: name, origin, ...keys }, ...brushes);

export const start = (origin = '0 0 0') => entity('info_player_start', { name: 'start', origin });

export const mapOf = (brushes, ...entities) => `Version 2\n${entity('worldspawn', {}, ...brushes)}${entities.join('')}`;

/** Four walls and a roof around a space. */
export const walls = ([x0, y0, z0, x1, y1, z1]) =>
  [
    [x0 - 16, y0, z0, x0, y1, z1],
    [x1, y0, z0, x1 + 16, y1, z1],
    [x0, y0 - 16, z0, x1, y0, z1],
    [x0, y1, z0, x1, y1 + 16, z1],
    [x0, y0, z1, x1, y1, z1 + 16],
  ].map((bounds) => box(bounds));

/** The floor is primitive 0. */
export const room = (space = [-128, -128, 0, 128, 128, 256]) => [
  box(space.with(5, space[2]).with(2, space[2] - 16)),
  ...walls(space),
];

/** A floor with a rectangle left out. */
export const floorAround = ([x0, y0, , x1, y1], [a0, b0, a1, b1], depth = 16, top = 0) =>
  [
    [x0, y0, a0, y1],
    [a1, y0, x1, y1],
    [a0, y0, a1, b0],
    [a0, b1, a1, y1],
  ].map(([x, y, X, Y]) => box([x, y, top - depth, X, Y, top]));
