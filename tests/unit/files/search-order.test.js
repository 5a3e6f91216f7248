import { describe, expect, test } from 'vitest';
import { parseMap } from '../../../src/formats/map.ts';
import { resolveLevel } from '../../../src/level/resolved-level.ts';
import { Bases } from '../../../src/ui/sources/bases.ts';
import { bytesOf, fixtureText, sourceOf } from '../../support/files.js';
import { folderOf, levelOf, zipOf } from '../../support/levels.js';
import { box, entity, mapOf, STONE } from '../../support/maps.js';
import { openLevel } from '../../support/open.js';
import { seededRandom } from '../../support/random.js';
import { editedFixture } from '../../support/write-cm.js';

const floor = [box([-64, -64, -16, 64, 64, 0])];
const [WATER, CLIP] = [`${STONE} { water }`, `${STONE} { nonsolid playerclip }`];

async function folderLevel(files, map = mapOf(floor)) {
  const sources = [];
  for (const [path, content] of Object.entries({ 'maps/a.map': map, ...files })) {
    sources.push({
      ...sourceOf(`mod/${path}`, path.endsWith('.pk4') ? await zipOf(content) : content),
      inFolder: true,
    });
  }
  return resolveLevel(await openLevel(sources, { entry: 'maps/a.map' }));
}

test.each([
  ['a loose file over an archive', { 'materials/a.mtr': CLIP, 'z.pk4': { 'materials/a.mtr': WATER } }],
  [
    'the later archive, whatever the case',
    { 'PAK1.pk4': { 'Materials/A.mtr': CLIP }, 'pak0.pk4': { 'materials/a.mtr': WATER } },
  ],
  ['the first of two in one file', { 'materials/a.mtr': `${CLIP} ${WATER}` }],
  ['the first file by name', { 'materials/b.mtr': WATER, 'materials/a.mtr': CLIP }],
  ['one before a missing brace', { 'materials/a.mtr': `${CLIP} other { { ${WATER}` }],
])('the declaration that wins is %s', async (_, files) => {
  const { level, materials } = await folderLevel(files);
  expect(materials[level.materials.indexOf(STONE)].contents).toBe(8);
});

test('the prop that wins is the copy first in the search order, which names the one that it hides', async () => {
  const tall = editedFixture('crate.cm', (model) => {
    for (const vertex of model.vertices) vertex[2] *= 2;
  });
  const path = 'models/cistern/crate.cm';
  const map = mapOf(floor, entity('func_static', { name: 'prop', model: 'models/cistern/crate.lwo' }));
  for (const [a, b, top] of [
    [tall, fixtureText('crate.cm'), 48],
    [fixtureText('crate.cm'), tall, 96],
  ]) {
    const { level } = await folderLevel({ 'a.pk4': { [path]: a }, 'b.pk4': { [path]: b } }, map);
    expect(Math.max(...level.placements[1].model.vertices)).toBe(top);
    expect(level.filesInUse).toContainEqual(
      expect.objectContaining({ path: `mod/b.pk4/${path}`, hides: [`mod/a.pk4/${path}`] }),
    );
  }
});

test('an archive over 4 GiB opens by its directory and one entry', async () => {
  // All but its end is never read, so zeros stand in for the sounds and textures.
  const offset = 5 * 2 ** 30;
  const tail = await zipOf({ 'maps/a.cm': fixtureText('crate.cm') }, { offset, zip64: true });
  let read = 0;
  function slice(start, end) {
    const bytes = new Uint8Array(end - start);
    read += bytes.length;
    if (end > offset) bytes.set(tail.subarray(Math.max(0, start - offset), end - offset), Math.max(0, offset - start));
    return new Blob([bytes]);
  }
  const level = await openLevel([{ path: 'big.pk4', blob: { size: offset + tail.length, slice } }]);
  expect([level.path, read < 2 ** 20]).toEqual(['big.pk4/maps/a.cm', true]);
});

test("an archive's declarations are read together, and nothing that lies between them is", async () => {
  const random = seededRandom(1);
  const noise = Uint8Array.from({ length: 2 ** 18 }, () => 256 * random());
  const some = (set) =>
    Array.from({ length: 20 }, (_, i) => [`materials/${set}${i}.mtr`, `textures/${set}${i} { water }`]);
  const bytes = await zipOf(Object.fromEntries([...some('a'), ['sound/a.ogg', noise], ...some('b')]));
  const reads = [];
  const slice = (start, end) => new Blob([bytes.subarray(start, end)], reads.push([start, end]) && {});
  const map = mapOf(['a0', 'a19', 'b7'].map((name, i) => box([0, 0, 16 * i, 8, 8, 16 * i + 8], `textures/${name}`)));
  const sources = [{ path: 'mod/a.pk4', blob: { size: bytes.length, slice } }, sourceOf('mod/maps/a.map', map)];
  const level = await openLevel(sources.map((source) => ({ ...source, inFolder: true })));
  expect(level.declarations.map(({ file }) => file).sort()).toEqual(
    ['a0', 'a19', 'b7'].map((name) => `mod/a.pk4/materials/${name}.mtr`),
  );
  expect(reads.length).toBeLessThan(8);
  expect(reads.filter(([start, end]) => start < 2 ** 17 && end > 2 ** 13)).toEqual([]);
});

test('a key that is cut short is read as the game reads it', async () => {
  const { level } = await levelOf([
    ['a.map', mapOf(floor, entity('light', { origin: '64 0', angle: '90,5' }), entity('light', { origin: '64 0 1' }))],
  ]);
  expect(level.entities[1].origin).toEqual([64, 0, 0]);
  expect(level.entities[1].axis[1]).toBe(1);
  expect(level.map.oddKeys.map(({ key }) => key)).toEqual(['origin', 'angle']);
});

test("a patchDef3's subdivisions are in the sum, and its texture's scale is not", () => {
  const patch = (cuts, s = 0) =>
    `{ patchDef3 { "a" ( 3 3 ${cuts} 0 0 0 ) ( ${[0, 1, 2].map((x) => `( ${[0, 1, 2].map((y) => `( ${x} ${y} 0 ${s} 0 )`).join(' ')} )`).join(' ')} ) } }`;
  const [plain, finer, scaled] = [patch('2 4'), patch('3 4'), patch('2 4', 1)].map(
    (one) => parseMap('a.map', bytesOf(mapOf([one]))).crc,
  );
  expect([finer === plain, scaled === plain]).toEqual([false, true]);
});

test("of the archives that are added as the game's own, the last by name wins", async () => {
  const bases = new Bases();
  bases.add([sourceOf('pak000.pk4', await zipOf({ 'materials/a.mtr': WATER }))]);
  bases.add([sourceOf('pak001.pk4', await zipOf({ 'materials/a.mtr': CLIP }))]);
  const level = await openLevel([sourceOf('a.map', mapOf(floor))], { earlier: bases.sources });
  expect(level.declarations[0].file).toBe('pak001.pk4/materials/a.mtr');
});

describe('a mod over its base', () => {
  const contentsIn = async (files, settings) => {
    const sources = await folderOf({ 'game/mod/maps/a.map': mapOf(floor), ...files });
    const { level, materials } = resolveLevel(await openLevel(sources, { entry: 'mod/maps/a.map', ...settings }));
    return materials[level.materials.indexOf(STONE)].contents & 12;
  };

  test("hides the base's file of the same name, even with an archive against a loose file", async () => {
    expect(await contentsIn({ 'game/base/materials/a.mtr': WATER })).toBe(4);
    expect(
      await contentsIn({ 'game/base/materials/a.mtr': WATER, 'game/mod/a.pk4': { 'materials/a.mtr': CLIP } }),
    ).toBe(8);
  });

  test('is read after an earlier name of the base, but in The Dark Mod before it', async () => {
    const files = { 'game/base/materials/a.mtr': WATER, 'game/mod/materials/z.mtr': CLIP };
    expect([await contentsIn(files, { game: 'doom3' }), await contentsIn(files, { game: 'darkmod' })]).toEqual([4, 8]);
  });

  test('is the one meant by an entry that both have', async () => {
    const sources = await folderOf({ 'game/base/maps/a.map': mapOf(floor), 'game/mod/maps/a.map': mapOf(floor) });
    expect((await openLevel(sources, { entry: 'maps/a.map' })).path).toBe('game/mod/maps/a.map');
  });
});

test.each(['darkmod', 'darkmod/fms'])(
  "a mission's archive in %s lies over the game, and not over other missions",
  async (folder) => {
    const mission = (files) => ({ 'darkmod.txt': 'Title', ...files });
    const map = mapOf([...floor, box([0, 0, 0, 8, 8, 8], 'textures/b'), box([16, 0, 0, 24, 8, 8], 'textures/c')]);
    const sources = await folderOf({
      [`${folder}/a.pk4`]: mission({ 'maps/a.map': map, 'materials/m.mtr': CLIP }),
      [`${folder}/z.pk4`]: mission({ 'materials/z.mtr': 'textures/c { water }' }),
      'darkmod/tdm_base01.pk4': { 'materials/m.mtr': WATER, 'materials/n.mtr': 'textures/b { water }' },
    });
    const level = await openLevel(sources);
    expect(level.declarations.map((one) => one?.file).sort()).toEqual(
      [`${folder}/a.pk4/materials/m.mtr`, 'darkmod/tdm_base01.pk4/materials/n.mtr', undefined].sort(),
    );
  },
);

test('a prop outside models/ is found in an archive that holds nothing else', async () => {
  const map = mapOf(floor, entity('func_static', { model: 'props/table.ase' }));
  const table = fixtureText('yard/models/yard/table.ase');
  const level = await openLevel(await folderOf({ 'mod/maps/a.map': map, 'mod/a.pk4': { 'props/table.ase': table } }));
  expect(level.modelOrigins[1]).toEqual({ source: 'mesh', path: 'mod/a.pk4/props/table.ase' });
});

test("an archive's directory is read again when its version changes, and only then", async () => {
  const archive = async (name, version) => [
    { ...sourceOf('changing.pk4', await zipOf({ [name]: fixtureText('crate.cm') })), version },
  ];
  const paths = [];
  for (const sources of [await archive('a.cm', '1'), await archive('b.cm', '1'), await archive('b.cm', '2')])
    paths.push((await openLevel(sources)).path);
  expect(paths).toEqual(['changing.pk4/a.cm', 'changing.pk4/a.cm', 'changing.pk4/b.cm']);
});
