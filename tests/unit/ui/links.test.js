import { deflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readDestination, writeViewPosition } from '../../../src/ui/input/go-to.ts';
import { embed, extract } from '../../../src/ui/sources/embed.ts';
import { readLink, writeLink } from '../../../src/ui/state/link.ts';
import { DEFAULT_VIEW, fitToLevel, viewForNewVersion, withOwnSwitches } from '../../../src/ui/state/view-state.ts';
import { fixtureText } from '../../support/files.js';
import { CISTERN, levelOf, sourcesOf } from '../../support/levels.js';
import { EVERY_KEY_LINK, EVERY_NEW_KEY_LINK } from '../../support/published-links.js';

const { level } = await levelOf(CISTERN);

test('links before version 3 show every volume, and still do once they are written as version 3', () => {
  const shown = (link) => readLink(link).view.shownContents;
  expect([shown('#v=3&fixture=cistern'), shown('#v=3&showcontents=trigger')]).toEqual([[], ['trigger']]);
  for (const link of ['#v=1&fixture=cistern', '#v=2&fixture=cistern']) {
    const { view } = readLink(link);
    expect([view.shownContents.length, writeLink(view)]).toEqual([7, link]);
    expect(shown(writeLink(viewForNewVersion(view, level, level)))).toEqual(view.shownContents);
  }
});

/** Users hold links like these. What they open to may never change. */
describe('links of version 1', () => {
  test('what a link leaves out has these values', () => {
    expect(readLink('#fixture=cistern').view).toMatchObject({
      fixture: 'cistern',
      layers: ['polygons', 'outlines', 'internal', 'entities'],
      colour: 'material',
      planes: 'depth',
      depth: [0, 3],
      tab: 'models',
      query: 'move',
      shape: 'point',
      box: [-16, -16, 0, 16, 16, 74],
      sides: 8,
      angles: [0, 0, 0],
      mask: 'player',
    });
  });

  test('one with every key of a view', () => {
    const { view } = readLink(EVERY_KEY_LINK);
    expect(view).toMatchObject({
      game: 'darkmod',
      camera: { eye: [820, -160, 170.5], yaw: 42, pitch: 25 },
      top: { x: 1000, y: 0, span: 600 },
      layers: ['polygons', 'brushes', 'planes', 'normals', 'backs', 'shell'],
      colour: 'slope',
      cut: 150,
      planes: 'node',
      depth: [2, 5],
      node: { model: 0, kind: 'node', index: 256 },
      hiddenModels: [3, 4],
      soloModel: 0,
      offModels: [1],
      hiddenMaterials: ['textures/cistern/roof', 'a&b'],
      soloMaterial: 'textures/cistern/floor',
      hiddenContents: ['water', 'trigger'],
      overrides: [['textures/cistern/water', 8]],
      selection: { model: 0, kind: 'polygon', index: 112 },
      finding: 'tree-health',
      tab: 'tree',
      start: [900, 60, 8],
      end: [1100, 60, -0],
      query: 'contacts',
      shape: 'prism',
      box: [-8, -8, 0, 8, 8, 40],
      sides: 6,
      angles: [0, 30, 0],
      mask: 12,
      step: 4,
      measure: [0, 0, 0, 3, 4, 0],
    });
    expect(writeLink(view)).toBe(EVERY_KEY_LINK);
  });

  test('those to addresses and to files', () => {
    expect(readLink('#v=1&url=https://example.org/a+b.pk4%3Fraw%3D1&url=b.mtr&entry=maps/a.cm').view).toMatchObject({
      urls: ['https://example.org/a+b.pk4?raw=1', 'b.mtr'],
      entry: 'maps/a.cm',
    });
    expect(readLink(`#v=1&file=my%20map.cm&file=b.map&hash=${level.hash}&tab=`).view).toMatchObject({
      files: ['my map.cm', 'b.map'],
      hash: '537507a3',
      tab: null,
    });
  });
});

describe('bad links', () => {
  test('unknown keys and bad values leave the defaults', () => {
    const bad =
      '#v=x&new=1&cam=1,2,NaN,4,5&top=0,0,0&cut=Infinity&start=1e99,0,0&game=__proto__&mask=x&sides=99&layers=x&select=line:0:0&depth=-1&tab=x&set=5&%=%';
    expect(readLink(bad).view).toEqual(DEFAULT_VIEW);
  });

  test('things that the level does not have are dropped', () => {
    const { view } = readLink('#select=polygon:0:501&node=brush:0:1&solo=6&hide=1,99&off=0,2&solomaterial=x');
    expect(fitToLevel(view, level)).toEqual({ ...DEFAULT_VIEW, hiddenModels: [1], offModels: [2] });
  });

  test('whatever is read is written back to a link that reads the same (seed 11)', () => {
    const keys = [
      ...new URLSearchParams(`${EVERY_KEY_LINK.slice(1)}&${EVERY_NEW_KEY_LINK.slice(1)}`).keys(),
      'url',
      'file',
    ];
    const value = fc.oneof(
      fc.string({ unit: 'binary' }),
      fc.array(fc.oneof(fc.integer({ min: -9, max: 9 }), fc.double()), { maxLength: 6 }).map(String),
    );
    const property = fc.property(fc.array(fc.tuple(fc.constantFrom(...keys), value)), (pairs) => {
      const link = writeLink(readLink(pairs.map(([key, text]) => `${key}=${encodeURIComponent(text)}`).join('&')).view);
      expect(writeLink(readLink(new URL(link, 'http://127.0.0.1').hash).view)).toBe(link);
    });
    fc.assert(property, { seed: 11, numRuns: 300 });
  });
});

describe('files inside links', () => {
  test('a hull travels, and a level does not', async () => {
    const [source] = await extract(['a.cm'], await embed(sourcesOf(['barrel.cm'])));
    expect([source.path, await source.blob.text()]).toEqual(['a.cm', fixtureText('barrel.cm')]);
    expect(await embed(sourcesOf(CISTERN))).toEqual([]);
  });

  test('a bomb and a link cut short are refused', async () => {
    await expect(extract(['a.cm'], [deflateRawSync(Buffer.alloc(2 ** 26)).toString('base64url')])).rejects.toThrow(
      /past the limit of 4 MiB/,
    );
    const [data] = await embed(sourcesOf(['barrel.cm']));
    await expect(extract(['a.cm'], [data.slice(0, 400)])).rejects.toThrow(/cut short/);
  });
});

describe('go to', () => {
  test.each([
    ['112', { element: { model: 0, kind: 'polygon', index: 112 } }],
    ['Brush 9', { element: { model: 0, kind: 'brush', index: 9 } }],
    ['n7', { element: { model: 0, kind: 'node', index: 7 } }],
    ['polygon 5 of gate', { element: { model: 1, kind: 'polygon', index: 5 } }],
    ['crate_1', { element: { model: 3, kind: 'model', index: 0 } }],
    ['line 3282', { element: { model: 0, kind: 'brush', index: 9 } }],
    ['( 1, 2, -3.5 )', { point: [1, 2, -3.5] }],
    ['(900 60 68.25) 90.0', { camera: { eye: [900, 60, 68.25], yaw: 90, pitch: 0 } }],
    ['1.5 2 3   350.0 -45.0 0.0', { camera: { eye: [1.5, 2, 3], yaw: -45, pitch: -10 } }],
    [writeViewPosition({ eye: [1, 2, 3], yaw: 4, pitch: 5 }), { camera: { eye: [1, 2, 3], yaw: 4, pitch: 0 } }],
  ])('%s', (text, destination) => {
    expect(readDestination(text, level, 0)).toEqual(destination);
  });

  test.each([
    ['polygon 501', /no polygon 501 in worldMap/],
    ['1 2 NaN', /Expected/],
    ['brush 0 of nobody', /no brush 0 in nobody/],
  ])('%s is refused', (text, message) => {
    expect(() => readDestination(text, level, 0)).toThrow(message);
  });
});

describe('links of version 2', () => {
  test('one with every new key', () => {
    const { view } = readLink(EVERY_NEW_KEY_LINK);
    expect(view).toMatchObject({
      skill: 'hard',
      isMultiplayer: true,
      guesses: false,
      usesProc: false,
      against: ['old.cm'],
      top: { x: 0, y: 64, span: 600, from: 'front' },
      without: ['props', 'grid'],
      section: [0, 0, 0, 9, 9, 9],
      onModels: [2],
      movedModels: [1],
      entity: 4,
      query: 'turn',
      shape: 'entity',
      hull: 'crate.cm',
      mover: 1,
      pivot: [1, 2, 3],
      turnAxis: [1, 0, 0],
      degrees: -45,
      sweep: 'monster',
      sweepStarts: [
        [1, 2, 3],
        [4, 5, 6],
      ],
      shutDoors: [1],
      tick: 7,
      isFirstPerson: true,
      route: [
        {
          start: [900, 60, 1],
          moves: [
            { ticks: 30, forward: 127, yaw: 12.5, run: true, up: 0 },
            { ticks: 1, forward: 127, up: 127 },
          ],
        },
        { via: 'gate' },
      ],
    });
    expect(writeLink(view)).toBe(EVERY_NEW_KEY_LINK);
  });

  describe("keep the user's switches apart from the game's", async () => {
    const withSolid = async (solid) =>
      (
        await levelOf([
          'cistern.cm',
          [
            'cistern.map',
            fixtureText('cistern.map').replace('"name" "crate_1"', `"name" "crate_1"\n"solid" "${solid}"`),
          ],
        ])
      ).level;
    const [ghost, solid] = [await withSolid(0), await withSolid(1)];
    test.each([
      ['#v=1&cam=0,0,0,0,0&off=1,3', [1], []],
      ['#v=1&cam=0,0,0,0,0&off=1', [1], [3]],
      ['#cam=0,0,0,0,0', [], [3]],
      ['#v=1', [], []],
      ['#v=2&cam=0,0,0,0,0', [], []],
    ])('%s means what it meant', (link, offModels, onModels) => {
      expect(withOwnSwitches(readLink(link).view, ghost)).toMatchObject({
        version: link.startsWith('#v=2') ? 2 : 3,
        offModels,
        onModels,
      });
    });

    test('so that a changed key shows after a reload', () => {
      const view = withOwnSwitches(readLink('#v=1&cam=0,0,0,0,0&off=3').view, ghost);
      expect(viewForNewVersion(view, ghost, solid)).toMatchObject({ offModels: [], onModels: [] });
    });
  });
});

describe("go to what the editor or the engine's console names", () => {
  test.each([
    ['entity 0 primitive 0', { element: { model: 0, kind: 'brush' } }],
    ["WARNING: idMoveable 'crate_1' at (640 -320 0): cannot load collision model", { entity: { placement: 3 } }],
    ['^3WARNING: ^1entity 0, brush 0: degenerate plane', { element: { kind: 'brush' } }],
    ['WARNING: backwards triangle at ( 1.5 -2 3 )', { point: [1.5, -2, 3] }],
  ])('%s', (text, destination) => {
    expect(readDestination(text, level, 0)).toMatchObject(destination);
  });

  test.each([
    ["WARNING: Couldn't load image: a/b", /names no entity/],
    ['entity 0 primitive 999', /no primitive 999/],
  ])('%s goes nowhere', (text, message) => {
    expect(() => readDestination(text, level, 0)).toThrow(message);
  });
});
