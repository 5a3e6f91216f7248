import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runProbe } from '../../../src/analysis/explain/probe.ts';
import { sealingSummary } from '../../../src/analysis/explain/sealing-summary.ts';
import { findingsOf } from '../../../src/analysis/findings/rules.ts';
import { parsePointFile, writeLeakFile } from '../../../src/formats/lin.ts';
import { parseMap } from '../../../src/formats/map.ts';
import { parseMaterialTable } from '../../../src/formats/material-table.ts';
import { GAMES } from '../../../src/games/games.ts';
import { partitionOf } from '../../../src/level/inside/partition.ts';
import { sealingOf } from '../../../src/level/inside/sealing.ts';
import { solidOf } from '../../../src/level/inside/solid.ts';
import { MaterialLibrary } from '../../../src/load/material-library.ts';
import { boundsOf } from '../../../src/model/bounds.ts';
import { groupBy } from '../../../src/model/group-by.ts';
import { damaged } from '../../support/damage.js';
import { bytesOf, CORPUS, dataPath, fixtureText } from '../../support/files.js';
import { levelOf, moveOf } from '../../support/levels.js';
import { box, brushEntity, entity, floorAround, mapOf, room, start, walls } from '../../support/maps.js';

const rowsOf = (path) =>
  readFileSync(path, 'utf8')
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((row) => row.split('\t'));
const leaksOf = (resolved) => findingsOf(resolved).filter(({ rule }) => rule === 'leak');
const mapWith = (...parts) => levelOf([['a.map', mapOf(...parts)]]);
const SPACE = [-128, -128, 0, 128, 128, 256];
const holed = (hole) => [...floorAround(SPACE, hole), ...walls(SPACE)];

describe("the compiler's verdict", () => {
  const [hut, mtr] = ['hut.map', 'hut.mtr'].map((name) => readFileSync(dataPath(`sealing/${name}`), 'utf8'));

  test.each(rowsOf(dataPath('sealing/verdicts.tsv')))(
    '%s in %s is "%s" after: %s',
    async (map, game, verdict, recipe) => {
      const [text, materials] = map === 'hut.map' ? [hut, mtr] : [fixtureText(map), fixtureText('cistern.mtr')];
      const files = [
        [map, damaged(text, recipe)],
        ['a.mtr', materials],
      ];
      const resolved = await levelOf(files, game, { guesses: map !== 'hut.map' });
      expect(sealingOf(resolved.level).verdict).toBe(verdict);
      if (map === 'hut.map') expect(leaksOf(resolved)).toHaveLength(verdict === 'sealed' ? 0 : 1);
    },
  );

  test('a hull, a prefab and a lone .cm have no leak', async () => {
    const open = mapOf(room().slice(1), start());
    const counts = [];
    for (const file of [['a.map', open], ['a.pfb', open], 'crate.cm', 'baths.cm'])
      counts.push(leaksOf(await levelOf([file])).length);
    expect(counts).toEqual([1, 0, 0, 0]);
  });

  test('a sealed map says which materials were guessed to seal it', async () => {
    const map = ['a.map', mapOf(room(), start())];
    const [guessed, known] = [
      await levelOf([map]),
      await levelOf([map, ['a.mtr', 'textures/stone { diffusemap _white }']]),
    ];
    expect(sealingSummary(guessed.level)).toMatchObject({ verdict: 'sealed', guessed: ['textures/stone'] });
    expect(sealingSummary(known.level)).toEqual({ verdict: 'sealed', guessed: [], text: 'sealed' });
  });
});

describe('a leak is located', () => {
  test('at the gap itself, with the brushes around it and a way out that hits nothing', async () => {
    const resolved = await mapWith(holed([64, 32, 96, 48]), start('-64 -64 32'));
    const [leak, ...others] = leaksOf(resolved);
    expect([leak.severity, leak.entities, others]).toEqual(['warning', ['start'], []]);
    expect(leak.message).toMatch(/gap of 32 by 16 .* primitives 0, 1, 2 and 3\./);
    const [x0, y0, , x1, y1] = boundsOf(leak.gap.flat());
    expect([x0, y0, x1, y1].map(Math.round)).toEqual([64, 32, 96, 48]);
    expect([leak.path[0].map(Math.round), leak.path.at(-1)[2] < -16]).toEqual([[-64, -64, 32], true]);
    for (let i = 1; i < leak.path.length; i++)
      expect(runProbe(resolved, moveOf(resolved, leak.path[i - 1], leak.path[i])).endpos).toEqual(
        leak.path[i].map((x) => expect.closeTo(x, 2)),
      );
  });

  test('and two holes are two leaks', async () => {
    const floor = [
      ...floorAround([-128, -128, 0, 0, 128], [-96, 0, -80, 16]),
      ...floorAround([0, -128, 0, 128, 128], [64, 64, 96, 96]),
    ];
    const leaks = leaksOf(await mapWith([...floor, ...walls(SPACE)], start('0 0 64')));
    expect(leaks.map(({ points: [[x, y]] }) => [Math.round(x), Math.round(y)]).sort()).toEqual([
      [-88, 8],
      [80, 80],
    ]);
  });

  test('at the side that spoils a brush, and a guessed material is named as a guess', async () => {
    const map = ['a.map', damaged(mapOf(room(), start('0 0 32')), 'material 5 3 textures/glass/pane')];
    const [guessed] = leaksOf(await levelOf([map]));
    const [known] = leaksOf(await levelOf([map, ['a.mtr', 'textures/glass/pane { translucent }']]));
    for (const { message } of [guessed, known])
      expect(message).toMatch(/entity 0 primitive 5, does not seal, because its side 3 is textures\/glass\/pane/);
    expect([guessed.guessed, known.guessed]).toEqual([['textures/glass/pane'], undefined]);
  });

  test('behind clip, which is not blamed for it', async () => {
    const [leak] = leaksOf(
      await mapWith(
        [...holed([0, 0, 32, 32]), box([-16, -16, -32, 48, 48, 0], 'textures/common/clip')],
        start('0 0 64'),
      ),
    );
    expect([leak.message, leak.fix]).toEqual([
      expect.stringMatching(/covered by .* but that is textures\/common\/clip/),
      expect.stringMatching(/behind it/),
    ]);
  });

  test('at an entity that was taken for a wall', async () => {
    const roof = brushEntity('func_static', 'lid', '0 0 200', {}, box([-128, -128, 56, 128, 128, 72]));
    const [leak] = leaksOf(await mapWith(room().slice(0, 5), start('0 0 32'), roof));
    expect(leak.message).toMatch(/covered by entity 2 primitive 0, but that is part of lid/);
  });

  test('at an entity in the void, which is no gap', async () => {
    const leaks = leaksOf(await mapWith(room(), start(), entity('light', { name: 'stray', origin: '900 0 0' })));
    expect(leaks).toMatchObject([{ reason: 'outside', entities: ['stray'], points: [[900, 0, 0]] }]);
  });

  test('wherever a hole is made in a floor', async () => {
    const [place, size] = [fc.integer({ min: -120, max: 60 }), fc.integer({ min: 1, max: 60 })];
    await fc.assert(
      fc.asyncProperty(place, place, size, size, async (x, y, width, length) => {
        const leaks = leaksOf(await mapWith(holed([x, y, x + width, y + length]), start('0 0 64')));
        expect(leaks.map(({ points }) => points[0].slice(0, 2))).toEqual([
          [expect.closeTo(x + width / 2, 0), expect.closeTo(y + length / 2, 0)],
        ]);
      }),
      { seed: 21, numRuns: 15 },
    );
  });
});

describe('the partition', () => {
  const cube = (x) =>
    solidOf([0, 1, 2].flatMap((k) => [1, -1].map((sign) => [0, 0, 0, sign * (k ? 0 : x) + 8].with(k, sign))));
  const solids = [0, 32, 64].map(cube);

  test('stops at its limit, and not before', () => {
    const needed = Array.from({ length: 100 }, (_, most) => most).find((most) => {
      try {
        return partitionOf(solids, undefined, most);
      } catch {
        return false;
      }
    });
    expect(partitionOf(solids, undefined, needed).cells).toEqual(partitionOf(solids).cells);
    expect(() => partitionOf(solids, undefined, needed - 1)).toThrow(`limit of ${needed - 1}`);
  });

  test('can be cancelled', () => {
    expect(() => partitionOf(solids, AbortSignal.abort(new Error('Cancelled.')))).toThrow('Cancelled.');
  });
});

describe('a point file', () => {
  test('is written from the void inward, and read back', () => {
    const way = [
      [1, 2, 3.5],
      [-4, 0, 100],
    ];
    expect(parsePointFile('a.lin', bytesOf(writeLeakFile(way)))).toEqual(way.toReversed());
    expect(parsePointFile('a.lin', bytesOf('\ufeff1.000000 -2e1 3\r\n\r\n'))).toEqual([[1, -20, 3]]);
  });

  test.each([
    ['1 2 3\n4 5\n', /a\.lin:2: .*three numbers/],
    ['1,5 2 3', /a\.lin:1: .*comma/],
    ['1 2 1e999', /a\.lin:1: .*three numbers/],
    ['\n', /a\.lin:1: .*found none/],
  ])('%j is refused', (text, message) => {
    expect(() => parsePointFile('a.lin', bytesOf(text))).toThrow(message);
  });
});

describe('the corpus', () => {
  const shared = (path) => join(CORPUS, '..', path);
  if (!existsSync(shared('sealing'))) return void test.skip('is not beside the project');
  const table = parseMaterialTable('materials.tsv', readFileSync(shared('sealing/materials.tsv')));
  const rows = rowsOf(shared('sealing/verdicts.tsv')).filter(([map, , , binds]) => binds === 'yes' && !/hut/.test(map));
  const none = { find: () => undefined, peek: () => undefined };
  // The largest maps take half a second for each row, so they give every third unless all are asked for.
  const isTried = (path, i) => process.env.CM_ALL_VERDICTS || !/d3dm2|lt5|sf_923/.test(path) || i % 3 === 0;

  test.each([...groupBy(rows, ([map]) => map)])('%s leaks where the compiler says so', (path, own) => {
    const text = readFileSync(shared(path), 'latin1');
    for (const [, game, verdict, , recipe] of own.filter((_, i) => isTried(path, i))) {
      const settings = { game, guesses: true, table };
      const parsed = parseMap(basename(path), Buffer.from(damaged(text, recipe), 'latin1'));
      const map = new MaterialLibrary(none, GAMES[game], settings).describeMap(parsed, path);
      expect(sealingOf({ map, settings, guess: {} }).verdict, recipe).toBe(verdict);
    }
  });
});
