import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { parseDeclarations } from '../../../src/formats/declarations.ts';
import { parseMap } from '../../../src/formats/map.ts';
import { parseMaterialTable } from '../../../src/formats/material-table.ts';
import { readMaterial } from '../../../src/formats/mtr.ts';
import { brushContents, contentsText, stockContents } from '../../../src/games/contents.ts';
import { GAMES } from '../../../src/games/games.ts';
import { declaredSurface } from '../../../src/games/surface.ts';
import { mapVerdict, playerStarts } from '../../../src/level/level.ts';
import { resolveContents } from '../../../src/level/material-contents.ts';
import { resolveWith, switched } from '../../../src/level/resolved-level.ts';
import { eachLevel, openLevel } from '../../../src/load/open-level.ts';
import { traceWorld } from '../../../src/trace/world.ts';
import {
  bytesOf,
  CORPUS,
  corpusFiles,
  dataPath,
  diskSource,
  fixtureText,
  hasCorpus,
  sourceOf,
} from '../../support/files.js';
import { CISTERN, levelOf, moveOf, sourcesOf, zipOf } from '../../support/levels.js';
import { editedFixture, plainFixture, writeCm } from '../../support/write-cm.js';

const map = fixtureText('cistern.map');
const withProp = `${map}{\n"classname" "func_static"\n"name" "prop"\n"model" "Models/Cistern/crate.LWO"\n"origin" "-640 200 0"\n}\n`;
const contentsOf = ({ level, materials }, name) => materials[level.materials.indexOf(name)];

describe('.map', () => {
  test('places models by origin, rotation and angle, and finds the start', async () => {
    const { level } = await levelOf(CISTERN);
    const [, gate, , turned, angled] = level.placements;
    expect([gate.name, ...gate.origin, gate.axis]).toEqual(['gate', 1144, 0, 96, null]);
    expect(turned.axis[1]).toBe(0.5);
    expect(angled.axis[1]).toBeCloseTo(Math.sin((70 * Math.PI) / 180), 6);
    expect(playerStarts(level).map(({ origin }) => origin)).toEqual([[-640, 0, 0]]);
  });

  test('without one, only the world is placed', async () => {
    expect(
      (await levelOf(['cistern.cm'])).level.placements.filter(({ isPlaced }) => isPlaced).map(({ name }) => name),
    ).toEqual(['worldMap']);
  });

  test('the door stops a trace until it is switched off', async () => {
    const resolved = await levelOf(CISTERN);
    const move = moveOf(resolved, [1100, -40, 64], [1200, -40, 64]);
    expect(traceWorld(resolved.world, move)).toMatchObject({
      endpos: [1139.75, -40, 64],
      hit: { body: { name: 'gate' } },
    });
    expect(
      traceWorld(resolveWith(switched(resolved.level, { off: [1] }), resolved.game, resolved.materials).world, move)
        .fraction,
    ).toBe(1);
  });

  test.each([
    ['matches', map.replace('"angle" "0"', '"angle" "90"')],
    ['matches', `\ufeff${map.replaceAll('\n', ' // note\r\n')}\x1a`],
    ['out of date', map.replace('( 0 0 -1 -112 )', '( 0 0 -1 -120 )')],
    [
      'cannot tell',
      `${map}{ "classname" "func_group" { ( 0 0 0 ) ( 0 1 0 ) ( 0 0 1 ) a/b [ 0 1 0 0 ] [ 0 0 -1 0 ] 0 1 1 } }`,
    ],
  ])('can give the verdict "%s"', async (verdict, text) => {
    expect(mapVerdict((await levelOf(['cistern.cm', ['CISTERN.MAP', text]])).level)).toBe(verdict);
  });

  test('refuses a file cut short', () => {
    expect(() => parseMap('a.map', bytesOf(map.slice(0, 150)))).toThrow(/^a\.map:8: .*(cut short|end of the file)/);
  });

  test.each([
    ['doom3', 0],
    ['quake4', 1],
  ])('in %s, a backslash in the name of a prop leaves %i hulls', async (game, hulls) => {
    const { level } = await levelOf(
      [
        'cistern.cm',
        ['cistern.map', withProp.replace('Models/', 'Models\\')],
        ['crate.cm', writeCm(plainFixture('crate.cm'), game === 'doom3' ? '1.00' : '3')],
      ],
      game,
    );
    expect(level.modelOrigins.filter(({ source }) => source === 'cm')).toHaveLength(hulls);
  });

  test("places a prop's hull, whether it comes loose or under models/", async () => {
    for (const name of ['crate.cm', 'base/models/cistern/crate.cm']) {
      const resolved = await levelOf(['cistern.cm', ['cistern.map', withProp], [name, fixtureText('crate.cm')]]);
      const { hit, endpos } = traceWorld(resolved.world, moveOf(resolved, [-640, 200, 100], [-640, 200, 0]));
      expect([hit.body.name, endpos[2], resolved.level.materials[hit.body.model.polygonMaterial[0]]]).toEqual([
        'prop',
        48.25,
        'textures/common/collision',
      ]);
    }
  });
});

describe("a material's contents", () => {
  test("with the .mtr equal those that the engine's answers were recorded with", async () => {
    const resolved = await levelOf(CISTERN);
    for (const row of readFileSync(dataPath('cistern.materials.tsv'), 'utf8').trim().split('\n')) {
      expect(contentsOf(resolved, row.split('\t')[0]).contents, row).toBe(Number(row.split('\t')[1]));
    }
  });

  test('come from the override, then the .mtr, the stock table, the brushes, and last are solid', async () => {
    const clip = 'textures/common/player_clip';
    const declared = await levelOf(['cistern.cm', ['a.mtr', `${clip} { nonsolid monsterclip }`]]);
    expect(contentsOf(declared, clip)).toMatchObject({ contents: 16, source: 'mtr' });
    declared.materials = resolveContents(declared.level, declared.game, new Map([[clip, 4]]));
    expect(contentsOf(declared, clip)).toMatchObject({ contents: 4, source: 'override' });
    const bare = await levelOf(['cistern.cm']);
    expect(contentsOf(bare, clip)).toMatchObject({ contents: 8, source: 'stock' });
    expect(contentsOf(bare, 'textures/cistern/water')).toMatchObject({ contents: 4, source: 'inferred' });
    expect(contentsOf(bare, 'textures/cistern/sand')).toMatchObject({ contents: 1, source: 'default' });
  });

  test.each([
    [6, 'inferred'],
    [7, 'default'],
  ])('with six polygons on a brush and %i on none, are %s', async (strays, source) => {
    const text = editedFixture('crate.cm', (model) => {
      model.polygons.push(...Array(strays).fill({ ...model.polygons[4], plane: [0, 0, -1, -48] }));
      for (const polygon of model.polygons) Object.assign(polygon, { material: 'textures/odd' });
    });
    expect(contentsOf(await levelOf([['a.cm', text]]), 'textures/odd').source).toBe(source);
  });

  test('are not guessed where brushes disagree', async () => {
    const spread = (world) => {
      world.polygons.find(({ material }) => material.endsWith('monster_clip')).material = 'textures/cistern/water';
    };
    const doubled = (world) =>
      world.brushes.push({ ...world.brushes.find(({ contents }) => contents === 'water'), contents: 'trigger' });
    for (const edit of [spread, doubled]) {
      expect(
        contentsOf(await levelOf([['a.cm', editedFixture('cistern.cm', edit)]]), 'textures/cistern/water').source,
      ).toBe('default');
    }
  });

  test.each([
    ['doom3', '', 'solid'],
    ['doom3', 'diffusemap a', 'solid, opaque'],
    ['doom3', '{ map a }', 'solid, opaque'],
    ['doom3', '{ blend add map a }', 'solid'],
    ['doom3', '{ blend GL_DST_COLOR,GL_ZERO map a }', 'solid'],
    ['doom3', '{ blend gl_one, gl_zero map a }', 'solid, opaque'],
    ['doom3', '{ blend add } { blend bumpmap }', 'solid, opaque'],
    ['doom3', 'translucent { blend blend alphaTest 0.5 }', 'solid, opaque'],
    ['doom3', 'nonsolid solid playerclip', 'solid, playerclip'],
    ['doom3', 'trigger qer_nocarve', 'trigger, nocsg'],
    ['doom3', 'description "water" qer_editorimage water { blend add water }', 'solid'],
    ['doom3', 'DECAL_MACRO sightclip constructor', 'none'],
    ['quake4', 'nonsolid sightClip shotclip', 'shotclip, sightclip'],
    ['prey', 'forcefield_nobullets', 'forcefield'],
    ['darkmod', 'PARTICLE_MACRO diffusemap a', 'none'],
  ])('in %s, { %s } is %s', (id, body, expected) => {
    const [material, ...others] = parseDeclarations(
      'a.mtr',
      bytesOf(`table t { { 1, 2 } } guide g x( "a", "b" )\nmaterial "A\\B" { ${body} }`),
      'material',
    ).declarations.map(readMaterial);
    expect([material.name, material.line, others]).toEqual(['a/b', 2, []]);
    expect(contentsText(GAMES[id], declaredSurface(GAMES[id], material).contents)).toBe(expected);
  });

  test('differ between games for the same name and word', () => {
    const across = (read) => Object.values(GAMES).map(read);
    expect(across((game) => stockContents(game, 'textures/common/full_clip'))).toEqual([0x39, 0x10019, 0x79, 0x39]);
    expect(across((game) => stockContents(game, 'textures/editor/visportal_nosound'))).toEqual([
      undefined,
      0,
      undefined,
      undefined,
    ]);
    expect(across((game) => brushContents(game, 'Solid,vehicleClip,areaportal,novel'))).toEqual([
      1, 0x180001, 0x840001, 1,
    ]);
  });
});

test('a material table reads numbers as spreadsheets write them, and refuses an ambiguous one', () => {
  const read = (text) =>
    [...parseMaterialTable('a.tsv', bytesOf(text))].map(([name, { contents }]) => [name, contents]);
  expect(read('# note\r\n"A\\b"\t3.00E+00\r\nc\t\t0x10\r\n')).toEqual([
    ['a/b', 3],
    ['c', 16],
  ]);
  for (const row of ['a\t4.000', 'a\t', 'a\t1\t2'])
    expect(() => read(`\n${row}`)).toThrow(/^a\.tsv:2: expected a material/);
});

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
    const { level, choices } = await openLevel({ sources });
    expect(choices.map(({ path }) => path)).toEqual(['pak.PK4/Maps/Cistern.CM', 'pak.PK4/models/cistern/crate.cm']);
    expect([mapVerdict(level), level.placements.at(-1).name, level.declarations[0].file]).toEqual([
      'matches',
      'prop',
      'pak.PK4/materials/a.mtr',
    ]);
    expect(level.remarks).toEqual([expect.stringMatching(/broken\.mtr:1: /)]);
    expect((await openLevel({ sources, choice: 'CRATE.cm' })).level.models[0].name).toBe('models/cistern/crate.lwo');
  });

  test('namesakes in two folders each get the .map beside them', async () => {
    const files = ['a', 'b'].flatMap((folder) => [
      [`${folder}/x.cm`, fixtureText('cistern.cm')],
      [`${folder}/x.map`, map],
    ]);
    const paths = [];
    for await (const { level } of eachLevel({ sources: sourcesOf(files) })) paths.push(level.map.path);
    expect(paths).toEqual(['a/x.map', 'b/x.map']);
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
    for await (const { level } of eachLevel({ sources })) levels.push(level);
    expect(reads).toHaveBeenCalledTimes(1);
    expect(levels[0].declarations.some(Boolean)).toBe(true);
    expect(levels[1].declarations).toEqual(levels[0].declarations);
    const warnings = [expect.stringMatching(/broken\.mtr:1: /)];
    expect(levels.map((level) => level.remarks)).toEqual([warnings, warnings]);
  });

  test('an archive of materials alone says that it holds no level', async () => {
    const sources = [sourceOf('a.pk4', await zipOf({ 'materials/a.mtr': 'a { water }' }))];
    expect(await openLevel({ sources })).toMatchObject({
      level: null,
      notes: [expect.stringMatching(/no collision model/)],
    });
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
    expect((await openLevel({ sources: [{ path: 'a.pk4', blob: { size: blob.size, slice } }] })).level.path).toBe(
      'a.pk4/maps/a.cm',
    );
    expect(read).toBeLessThan(200_000);
  });

  test.each([
    [300 * 2 ** 20, /limit of 256 MiB/],
    [100, /one that does not/],
  ])('an entry that claims %i bytes is refused', async (size, message) => {
    const bytes = Buffer.from(await zipOf({ 'a.cm': fixtureText('cistern.cm') }, { zip64: false }));
    bytes.writeUInt32LE(size, bytes.indexOf('PK\x01\x02') + 24);
    await expect(openLevel({ sources: [sourceOf('a.pk4', bytes)] })).rejects.toThrow(message);
  });

  test('a file over the limit is refused unread', async () => {
    await expect(openLevel({ sources: [{ path: 'a.cm', blob: { size: 2 ** 28 + 1 } }] })).rejects.toThrow(
      /^a\.cm:1: .*limit of 256 MiB/,
    );
  });

  test('files add up one after another, in either order', async () => {
    const [cm, mapFile, prop] = sourcesOf(['cistern.cm', ['cistern.map', withProp], 'crate.cm']);
    expect((await openLevel({ sources: [mapFile] })).level.build.from).toBe('map');
    expect((await openLevel({ sources: [cm], earlier: [mapFile] })).level.map.path).toBe('cistern.map');
    const current = { path: 'cistern.cm', propPaths: ['models/cistern/crate.lwo'] };
    expect((await openLevel({ sources: [mapFile], earlier: [cm], current })).level.map.path).toBe('cistern.map');
    expect((await openLevel({ sources: [prop], earlier: [cm, mapFile], current })).level.placements).toHaveLength(7);
    expect(
      (await openLevel({ sources: [prop], earlier: [cm], current: { ...current, propPaths: [] } })).level.path,
    ).toBe('crate.cm');
  });

  test.each([
    ['a.cmb', /Quake Wars/],
    ['a.aas48', /navigation/],
    ['a.png', /another kind/],
  ])('%s is told apart, with what to open instead', async (name, what) => {
    const error = await openLevel({ sources: [sourceOf(name, 'xyz')] }).catch((thrown) => thrown);
    expect(error.message).toMatch(what);
    expect(error.message).toMatch(/Open .*\.cm/);
    expect((await openLevel({ sources: sourcesOf([[name, 'xyz'], 'crate.cm']) })).notes).toEqual([error.message]);
  });
});

describe('the corpus', () => {
  if (!hasCorpus) test.skip('is not beside the project');
  test.each(corpusFiles('.map'))('%s gets its known verdict and game', async (path) => {
    const { level } = await openLevel({ sources: [path, path.replace(/map$/, 'cm')].map(diskSource) });
    expect(mapVerdict(level)).toBe(
      { 'canal.map': 'out of date', 'ep1.map': 'cannot tell' }[basename(path)] ?? 'matches',
    );
    expect(level.guess.id).toBe(basename(join(path, '..')));
    expect(level.placements.filter(({ isPlaced }) => !isPlaced)).toEqual([]);
  });

  test.skipIf(!hasCorpus)('its archive lists three maps, and opens the chosen one with its .map', async () => {
    const { level, choices } = await openLevel({
      sources: [diskSource(join(CORPUS, 'pk4/pak_maps.pk4'))],
      choice: 'office.cm',
    });
    expect([choices.filter(({ kind }) => kind.startsWith('level')).length, level.map.path, mapVerdict(level)]).toEqual([
      3,
      'pak_maps.pk4/maps/office.map',
      'matches',
    ]);
  });
});
