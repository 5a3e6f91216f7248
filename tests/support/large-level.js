/** A level of any size from our own fixtures: copies of the cistern, furnished with tables that all differ. */
import { buildMap } from '../../src/build/builder.ts';
import { writeCm } from '../../src/formats/cm-text.ts';
import { parseMap } from '../../src/formats/map.ts';
import { doom3 } from '../../src/games/doom3.ts';
import { DEFAULT_SETTINGS } from '../../src/level/level.ts';
import { chooseMaterial } from '../../src/level/material-contents.ts';
import { boundsOf } from '../../src/model/bounds.ts';
import { plus } from '../../src/model/vector.ts';
import { bytesOf, fixtureText } from './files.js';
import { entity } from './maps.js';
import { seededRandom } from './random.js';
import { gridFor, tileMap } from './tile-map.js';
import { plainFixture } from './write-cm.js';

const surfaceOf = (material) => chooseMaterial(material, undefined, undefined, doom3, DEFAULT_SETTINGS);

/** A .map's models, with no .proc and no declarations. */
export const built = (bytes, isReadBack = false) =>
  buildMap({ path: 'the map', map: parseMap('the map', bytes), proc: null, game: doom3, surfaceOf, isReadBack });

/** `files` are paths with their contents, the .cm and the .map first. `spot` gives another seeded place in the level. */
export function largeLevel({ columns = 10, rows = 9, entities = 5000, props = 500 } = {}) {
  const cistern = parseMap('cistern.map', bytesOf(fixtureText('cistern.map')));
  const { vertices } = plainFixture('cistern.cm').models[0];
  const offsets = gridFor(boundsOf(vertices), columns, rows);
  const random = seededRandom(4);
  const any = (list) => list[Math.floor(random() * list.length)];
  const spot = () => plus(any(vertices), any(offsets)).map((x) => Math.round(x + 64 * random()));
  const tables = Array.from({ length: entities - offsets.length * (cistern.entities.length - 1) }, (_, i) =>
    entity('func_static', {
      name: `prop_${i}`,
      model: `models/table_${i % props}.ase`,
      origin: spot().join(' '),
      angle: Math.round(360 * random()),
    }),
  );
  const map = tileMap(cistern, offsets, ...tables);
  const table = fixtureText('yard/models/yard/table.ase');
  const scaled = (by) => table.replace(/(?<=\*MESH_VERTEX\s+\d+\s+)\S+/g, (x) => (x * by).toFixed(4));
  const files = [
    ['mod/maps/large.cm', writeCm(built(bytesOf(map)))],
    ['mod/maps/large.map', map],
    ...Array.from({ length: props }, (_, i) => [`mod/models/table_${i}.ase`, scaled(0.5 + i / props)]),
  ];
  return { files, spot };
}
