import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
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
import { traceWorld } from '../../../src/trace/world.ts';
import { bytesOf, CORPUS, corpusFiles, dataPath, diskSource, fixtureText, hasCorpus } from '../../support/files.js';
import { CISTERN, levelOf, moveOf } from '../../support/levels.js';
import { openLevel, specsOf } from '../../support/open.js';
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
    expect(across((game) => stockContents(game, 'textures/common/full_clip'))).toEqual([
      0x39, 0x10019, 0x79, 0x39, 0x29,
    ]);
    expect(across((game) => stockContents(game, 'textures/editor/visportal_nosound'))).toEqual([
      undefined,
      0,
      undefined,
      undefined,
      undefined,
    ]);
    expect(across((game) => brushContents(game, 'Solid,vehicleClip,areaportal,novel'))).toEqual([
      1, 0x180001, 0x840001, 1, 0x10002001,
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

describe('the corpus', () => {
  if (!hasCorpus) test.skip('is not beside the project');
  test.each(corpusFiles('.map'))('%s gets its known verdict and game', async (path) => {
    const level = await openLevel([path, path.replace(/map$/, 'cm')].map(diskSource));
    expect(mapVerdict(level)).toBe(
      { 'canal.map': 'out of date', 'ep1.map': 'cannot tell' }[basename(path)] ?? 'matches',
    );
    expect(level.guess.id).toBe(basename(join(path, '..')));
    expect(level.placements.filter(({ isPlaced }) => !isPlaced)).toEqual([]);
  });

  test.skipIf(!hasCorpus)('its archive lists three maps, and opens the chosen one with its .map', async () => {
    const sources = [diskSource(join(CORPUS, 'pk4/pak_maps.pk4'))];
    const [level, choices] = [await openLevel(sources, { entry: 'office.cm' }), await specsOf(sources)];
    expect([choices.filter(({ kind }) => kind.startsWith('level')).length, level.map.path, mapVerdict(level)]).toEqual([
      3,
      'pak_maps.pk4/maps/office.map',
      'matches',
    ]);
  });
});
