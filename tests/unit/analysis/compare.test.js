import { describe, expect, test } from 'vitest';
import { compareLevels, comparisonSummary } from '../../../src/analysis/compare/compare.ts';
import { writeCm as writeText } from '../../../src/formats/cm-text.ts';
import { fixtureText } from '../../support/files.js';
import { levelOf, removeStrayClip, reverseWinding } from '../../support/levels.js';
import { box, entity, mapOf, room } from '../../support/maps.js';
import { seededRandom, shuffled } from '../../support/random.js';
import { editedFixture } from '../../support/write-cm.js';

/** Renumbers everything, as a recompile does. */
function shuffle(model, random) {
  const vertexOrder = shuffled([...model.vertices.keys()], random);
  const edgeOrder = [0, ...shuffled([...model.edges.keys()].slice(1), random)];
  const isFlipped = model.edges.map((_, i) => i > 0 && random() < 0.5);
  model.vertices = vertexOrder.map((old) => model.vertices[old]);
  model.edges = edgeOrder.map((old) => {
    const [a, b, ...rest] = model.edges[old];
    return [...(isFlipped[old] ? [b, a] : [a, b]).map((vertex) => vertexOrder.indexOf(vertex)), ...rest];
  });
  for (const polygon of model.polygons) {
    const edges = polygon.edges.map(
      (edge) => edgeOrder.indexOf(Math.abs(edge)) * Math.sign(edge) * (isFlipped[Math.abs(edge)] ? -1 : 1),
    );
    polygon.edges = [...edges.slice(1), edges[0]];
  }
  for (const brush of model.brushes) brush.planes = shuffled(brush.planes, random);
  model.polygons = shuffled(model.polygons, random);
  model.brushes = shuffled(model.brushes, random);
}

async function compare(before, after) {
  return compareLevels((await levelOf(before)).level, (await levelOf(after)).level);
}

function compareEdited(edit) {
  const text = editedFixture('cistern.cm', (world, file) => {
    const random = seededRandom(7);
    edit(world, file);
    for (const model of file.models) shuffle(model, random);
    file.models = [world, ...shuffled(file.models.slice(1), random)];
  });
  return compare(['cistern.cm'], [['new.cm', text]]);
}

const listed = ({ changes }) =>
  changes.map(({ change, kind, modelName, detail }) => `${change} ${kind} ${modelName}: ${detail}`);

test('a copy with every row shuffled is equal (seed 7)', async () => {
  expect(await compareEdited(() => {})).toMatchObject({ equal: true, changes: [] });
});

test('a copy without the stray clip differs in just that', async () => {
  const comparison = await compareEdited(removeStrayClip);
  expect(new Set(listed(comparison))).toEqual(
    new Set(['removed brush worldMap: playerclip', 'removed polygon worldMap: textures/common/player_clip']),
  );
  expect(comparison.changes[0]).toMatchObject({ before: { model: 0, index: 9, line: 3279 }, after: null });
  expect(comparisonSummary(comparison)).toBe('6 polygons, 1 brush removed.');
});

test('new materials, contents and windings are changes', async () => {
  const comparison = await compareEdited((world) => {
    world.polygons[0].material = 'textures/new';
    reverseWinding(world.polygons[1]);
    world.brushes[9].contents = 'monsterclip';
    world.brushes[0].contents = 'OPAQUE,solid';
  });
  expect(listed(comparison)).toEqual([
    'changed brush worldMap: playerclip became monsterclip',
    'changed polygon worldMap: textures/cistern/wall became textures/new',
    'changed polygon worldMap: textures/cistern/roof, moved or reshaped',
  ]);
});

test('a second copy of a polygon is an addition', async () => {
  expect(listed(await compareEdited((world) => world.polygons.push({ ...world.polygons[0] })))).toEqual([
    'added polygon worldMap: textures/cistern/wall',
  ]);
});

test('models are added, removed and renamed as wholes', async () => {
  const comparison = await compareEdited((_, { models }) => {
    models[1].name = 'door';
    models.splice(5, 1, { ...structuredClone(models[3]), name: 'crate_3' });
  });
  expect(listed(comparison)).toEqual([
    'removed model barrel_1: 12 polygons, 1 brush',
    'added model crate_3: 6 polygons, 1 brush',
    'changed model door: renamed from gate',
  ]);
});

test('with both maps, a moved entity is a change', async () => {
  const moved = fixtureText('cistern.map').replace('"1144 0 96"', '"1144 0 128"');
  expect(listed(await compare(['cistern.cm', 'cistern.map'], ['cistern.cm', ['cistern.map', moved]]))).toEqual([
    'changed model gate: moved from ( 1144 0 96 ) to ( 1144 0 128 )',
  ]);
});

test('a corner that moved by a hundredth of a unit is a change', async () => {
  const { changes } = await compare(['crate.cm'], ['open_crate.cm']);
  expect(changes.filter(({ kind }) => kind !== 'model')).toMatchObject([
    { change: 'changed', before: { index: 4 }, after: { index: 4 } },
  ]);
});

describe('props', () => {
  const withProps = async (...props) => (await levelOf([['a.map', mapOf(room(), ...props)], 'crate.cm'])).level;
  const crate = (name, origin) => entity('func_static', { name, origin, model: 'models/cistern/crate.lwo' });

  test('one that is moved, added or removed is a change', async () => {
    const [before, after] = [
      await withProps(crate('a', '0 0 0'), crate('b', '64 0 0')),
      await withProps(crate('c', '64 0 0'), crate('a', '8 0 0')),
    ];
    expect(compareLevels(before, after).changes.map(({ change, modelName }) => `${change} ${modelName}`)).toEqual([
      'removed b',
      'added c',
      'changed a',
    ]);
    expect(compareLevels(before, before).equal).toBe(true);
  });
});

describe('a guessed material', () => {
  const veil = box([0, 0, 32, 8, 64, 96], 'textures/veil');
  async function againstBuild(map) {
    const { level: compiled } = await levelOf([
      ['a.map', mapOf([...room(), veil])],
      ['a.mtr', 'textures/veil { nonsolid translucent }'],
    ]);
    const { level: loaded } = await levelOf([['a.cm', writeText(compiled)]]);
    return compareLevels(loaded, (await levelOf([['a.map', map]], null, { evidence: loaded })).level);
  }

  test('makes no change between a map and its own .cm', async () => {
    const comparison = await againstBuild(mapOf([...room(), veil]));
    expect([comparison.equal, comparison.onlyGuessed.length]).toEqual([true, 7]);
    expect(comparisonSummary(comparison)).toMatch(
      /^The two are equal. Left out: 7 differences that only guessed materials make/,
    );
  });

  test('is marked among the changes of an edited map, and a real change is not', async () => {
    const { changes } = await againstBuild(mapOf([...room(), veil, box([-64, 0, 32, -32, 8, 64])]));
    const brushes = changes.filter(({ kind }) => kind === 'brush');
    expect(brushes.map(({ after, guessed }) => [after.source.primitive, guessed]).sort()).toEqual([
      [6, true],
      [7, undefined],
    ]);
  });
});
