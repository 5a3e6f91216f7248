import { describe, expect, test, vi } from 'vitest';
import { mapVerdict } from '../../../src/level/level.ts';
import { loadLevel } from '../../../src/load/load-level.ts';
import { fixtureText, sourceOf } from '../../support/files.js';
import { folderOf, sourcesOf, zipOf } from '../../support/levels.js';
import { openLevel, specsOf } from '../../support/open.js';

const map = fixtureText('cistern.map');
const withProp = `${map}{\n"classname" "func_static"\n"name" "prop"\n"model" "Models/Cistern/crate.LWO"\n"origin" "-640 200 0"\n}\n`;

describe('sets of files', () => {
  const pak = () =>
    zipOf({
      'textures/a.tga': 'x',
      'models/cistern/crate.cm': fixtureText('crate.cm'),
      'Maps\\Cistern.CM': fixtureText('cistern.cm'),
      'maps/cistern.map': withProp,
      'materials/a.mtr': fixtureText('cistern.mtr'),
      'materials/broken.mtr': 'a {',
    });

  test('an archive opens at its map, with props and materials, and lists the rest', async () => {
    const sources = [sourceOf('pak.PK4', await pak())];
    const level = await openLevel(sources);
    expect((await specsOf(sources)).map(({ main }) => main.path)).toEqual([
      'pak.PK4/Maps/Cistern.CM',
      'pak.PK4/models/cistern/crate.cm',
    ]);
    expect([mapVerdict(level), level.placements.at(-1).name, level.declarations[0].file]).toEqual([
      'matches',
      'prop',
      'pak.PK4/materials/a.mtr',
    ]);
    expect(level.remarks).toMatchObject([{ file: 'pak.PK4/materials/broken.mtr', line: 1 }]);
    expect((await openLevel(sources, { entry: 'CRATE.cm' })).models[0].name).toBe('models/cistern/crate.lwo');
  });

  test('namesakes in two folders each get the .map beside them', async () => {
    const files = ['a', 'b'].flatMap((folder) => [
      [`${folder}/x.cm`, fixtureText('cistern.cm')],
      [`${folder}/x.map`, map],
    ]);
    expect((await specsOf(sourcesOf(files))).map((spec) => spec.map.path)).toEqual(['a/x.map', 'b/x.map']);
  });

  test('materials that several collision files share are read once, and each file hears of a broken one', async () => {
    const sources = sourcesOf([
      ['a.cm', fixtureText('cistern.cm')],
      ['b.cm', fixtureText('cistern.cm')],
      ['good.mtr', fixtureText('cistern.mtr')],
      ['broken.mtr', 'a {'],
    ]).map((source) => ({ ...source, path: `folder/${source.path}`, inFolder: true }));
    const reads = vi.spyOn(sources[2].blob, 'arrayBuffer');
    const levels = [];
    for (const spec of await specsOf(sources)) levels.push(await loadLevel(spec));
    expect(reads).toHaveBeenCalledTimes(1);
    expect(levels[0].declarations.some(Boolean)).toBe(true);
    expect(levels[1].declarations).toEqual(levels[0].declarations);
    const warnings = [{ file: 'folder/broken.mtr', line: 1 }];
    expect(levels.map((level) => level.remarks)).toMatchObject([warnings, warnings]);
  });

  test('an archive of materials alone holds no level', async () => {
    const sources = [sourceOf('a.pk4', await zipOf({ 'materials/a.mtr': 'a { water }' }))];
    expect(await specsOf(sources)).toEqual([]);
  });

  test('only the entries needed are read', async () => {
    const blob = new Blob([
      await zipOf({ 'sound/big.wav': new Uint8Array(8e6), 'maps/a.cm': fixtureText('crate.cm') }, { level: 0 }),
    ]);
    let read = 0;
    const slice = (start, end) => {
      read += end - start;
      return blob.slice(start, end);
    };
    expect((await openLevel([{ path: 'a.pk4', blob: { size: blob.size, slice } }])).path).toBe('a.pk4/maps/a.cm');
    expect(read).toBeLessThan(200_000);
  });

  test.each([
    [300 * 2 ** 20, /limit of 256 MiB/],
    [100, /one that does not/],
  ])('an entry that claims %i bytes is refused', async (size, message) => {
    const bytes = Buffer.from(await zipOf({ 'a.cm': fixtureText('cistern.cm') }, { zip64: false }));
    bytes.writeUInt32LE(size, bytes.indexOf('PK\x01\x02') + 24);
    await expect(openLevel([sourceOf('a.pk4', bytes)])).rejects.toThrow(message);
  });

  test('a file over the limit is refused unread', async () => {
    await expect(openLevel([{ path: 'a.cm', blob: { size: 2 ** 28 + 1 } }])).rejects.toThrow(
      /^a\.cm:1: .*limit of 256 MiB/,
    );
  });

  test('files add up one after another, in either order', async () => {
    const [cm, mapFile, prop] = sourcesOf(['cistern.cm', ['cistern.map', withProp], 'crate.cm']);
    expect((await openLevel([mapFile])).build.from).toBe('map');
    expect((await openLevel([cm], { earlier: [mapFile] })).map.path).toBe('cistern.map');
    const current = { path: 'cistern.cm', propPaths: ['models/cistern/crate.lwo'] };
    expect((await openLevel([mapFile], { earlier: [cm], open: current })).map.path).toBe('cistern.map');
    expect((await openLevel([prop], { earlier: [cm, mapFile], open: current })).placements).toHaveLength(7);
    expect((await openLevel([prop], { earlier: [cm], open: { ...current, propPaths: [] } })).path).toBe('crate.cm');
  });

  test.each([
    ['a.cmc', /Quake 4/],
    ['a.aas48', /navigation/],
    ['a.png', /another kind/],
  ])('%s is told apart, with what to open instead', async (name, what) => {
    const error = await openLevel([sourceOf(name, 'xyz')]).catch((thrown) => thrown);
    expect(error.message).toMatch(what);
    expect(error.message).toMatch(/Open .*\.cm/);
    expect((await openLevel(sourcesOf([[name, 'xyz'], 'crate.cm']))).remarks).toEqual([error.remark]);
  });
});

describe('backups and prefabs', () => {
  const levelsIn = async (...paths) =>
    (await specsOf(await folderOf(Object.fromEntries(paths.map((path) => [path, map]))))).map(({ main }) => main.path);

  test.each(['mod/maps/a_autosave.map', 'mod/maps/autosave.map', 'mod/maps/snapshots/a.1.map', 'mod/prefabs/a.pfb'])(
    '%s is no level beside another, and opens if it is all that there is',
    async (path) => {
      expect([await levelsIn('mod/maps/a.map', path), await levelsIn(path)]).toEqual([['mod/maps/a.map'], [path]]);
    },
  );

  test.each(['autosave_tests/maps/b.map', 'x/snapshots/mod/maps/b.map', 'mod/maps/autosave_room.map'])(
    '%s is a level',
    async (path) => {
      expect(await levelsIn('mod/maps/a.map', path)).toContain(path);
    },
  );
});

test('a followed map goes by its own name and by that of its .cm, whether or not that is there', async () => {
  const [followed, compiled] = [
    { ...sourceOf('a.map', map), isFollowed: true },
    sourceOf('a.cm', fixtureText('cistern.cm')),
  ];
  for (const entry of ['a.map', 'a.cm']) {
    expect((await openLevel([followed, compiled], { entry })).path).toBe('a.cm');
    expect((await openLevel([followed], { entry })).path).toBe('a.map');
  }
  expect((await openLevel([sourceOf('a.map', map), compiled], { entry: 'a.map' })).path).toBe('a.map');
});

test('a folder that is dropped again opens on the level that was open', async () => {
  const sources = await folderOf({ 'mod/maps/a.map': map, 'mod/maps/b.map': map });
  const [first] = await specsOf(sources, { open: { path: 'mod/maps/b.map', propPaths: [] } });
  expect(first.main.path).toBe('mod/maps/b.map');
});

test('a revision follows every file in use and the settings, and not the folder or an unused file', async () => {
  const mtr = fixtureText('cistern.mtr');
  const revisionOf = async (changes, settings, folder = 'mod') => {
    const files = { 'maps/a.cm': fixtureText('cistern.cm'), 'maps/a.map': map, 'materials/a.mtr': mtr, ...changes };
    const inFolder = Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]);
    return (await openLevel(await folderOf(Object.fromEntries(inFolder)), settings)).revision;
  };
  const plain = await revisionOf();
  expect([await revisionOf({ 'materials/b.mtr': 'other { }' }), await revisionOf({}, {}, 'copy')]).toEqual([
    plain,
    plain,
  ]);
  const others = [
    await revisionOf({ 'maps/a.map': withProp }),
    await revisionOf({ 'materials/a.mtr': `${mtr} ` }),
    await revisionOf({}, { skill: 'hard' }),
  ];
  expect(new Set([plain, ...others]).size).toBe(4);
});

test('an aborted load rejects', async () => {
  await expect(openLevel(sourcesOf(['cistern.map']), {}, { signal: AbortSignal.abort() })).rejects.toThrow(/abort/);
});

test.each([
  ['a side whose points are on one line', '( 0 0 0 ) ( 1 0 0 ) ( 2 0 0 ) a 0 0 0 1 1', /three on one line/],
  [
    'planes that enclose nothing',
    '( 0 0 0 ) ( 0 1 0 ) ( 1 0 0 ) a 0 0 0 1 1\n( 0 0 8 ) ( 1 0 8 ) ( 0 1 8 ) a 0 0 0 1 1',
    /expected a face that collides, found none/,
  ],
])('a Quake brush with %s gets a remark with its line', async (_, sides, message) => {
  const level = await openLevel([sourceOf('a.map', `{\n"classname" "worldspawn"\n{\n${sides}\n}\n}`)]);
  expect(level.remarks).toContainEqual({
    file: 'a.map',
    line: expect.toBeOneOf([3, 4]),
    message: expect.stringMatching(message),
  });
});
