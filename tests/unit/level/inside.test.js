import { basename } from 'node:path';
import { describe, expect, test } from 'vitest';
import { sweepGaps } from '../../../src/analysis/explain/sweep-gaps.ts';
import { STILL } from '../../../src/formats/walk-line.ts';
import { surveyOf } from '../../../src/level/inside/inside.ts';
import { isOutside } from '../../../src/level/inside/inside-map.ts';
import { resolveLevel } from '../../../src/level/resolved-level.ts';
import { boundsOf } from '../../../src/model/bounds.ts';
import { cornersOf, normalOf } from '../../../src/model/collision-model.ts';
import { replay, surroundingsFor } from '../../../src/player/replay.ts';
import { standingSpotNear, startingSpots } from '../../../src/player/standing.ts';
import { buildBrushBuffers } from '../../../src/render/level-buffers.ts';
import { faceAt } from '../../../src/render/solid-buffers.ts';
import { corpusFiles, diskSource, hasCorpus } from '../../support/files.js';
import { levelOf, loneCm } from '../../support/levels.js';
import { box, floorAround, mapOf, room, start, walls } from '../../support/maps.js';
import { openLevel } from '../../support/open.js';
import { rulesOf, swept } from '../../support/sweeps.js';

const SPACE = [-256, -256, 0, 256, 256, 256];
const near = (values) => values.map((x) => expect.closeTo(x, -2));

const FORMS = {
  'a .map': (map) => levelOf([['a.map', map]]),
  'a lone .cm': async (map) => levelOf([['a.cm', await loneCm(map)]]),
};

/** For each level face at a height that looks up (1) or down (-1), whether it is out of the way. */
const hiddenAt = ({ models: [model] }, { hidden }, z, up) => [
  ...new Set(hidden.filter((_, i) => normalOf(model, i)[2] === up && cornersOf(model, i)[0][2] === z)),
];

describe.each(Object.entries(FORMS))('%s', (_, open) => {
  async function surveyed(...parts) {
    const resolved = await open(mapOf(...parts));
    return { resolved, level: resolved.level, ...surveyOf(resolved.level) };
  }

  test('loses its outer faces, as polygons and as brushes, and keeps its floor', async () => {
    const { level, inside } = await surveyed(room(SPACE), start());
    expect([272, 0].map((z) => hiddenAt(level, inside, z, 1))).toEqual([[1], [0]]);
    const { world } = buildBrushBuffers(level, surveyOf(level));
    const upward = Array.from(world.faceElement, (_, i) => faceAt(world, i)).filter(({ normal }) => normal[2] === 1);
    expect(upward.filter(({ cost }) => cost >= 0).map(({ corners }) => corners[0][2])).toEqual([0]);
    const places = [0, 264, 400].map((z) => isOutside(inside, [0, 0, z + 1]));
    expect(places).toEqual([false, true, true]);
  });

  test('opens on a house, and not on the sky box around it or the roof over it', async () => {
    const sky = room([-8192, -8192, -64, 8192, 8192, 4096]).map((brush) => brush.replaceAll('stone', 'skies/night'));
    const house = [...room(SPACE).toSpliced(1, 1), box([-64, -64, 0, -32, -32, 32])];
    const { level, inside } = await surveyed([...sky, ...house], start());
    expect(boundsOf(inside.regions[0].points)).toEqual(near([-256, -272, 0, 272, 272, 256]));
    expect([-64, 272, 0].map((z) => hiddenAt(level, inside, z, 1))).toEqual([[1], [1], [0]]);
  });

  test('has a region for each sealed room, the main one first', async () => {
    const far = room([4000, 0, 0, 4128, 128, 128]);
    const { inside } = await surveyed([...far, ...room(SPACE)], start(), start('4064 64 0'));
    const xs = inside.regions.map(({ points }) => Math.round(boundsOf(points)[0]));
    expect(xs.toSorted((a, b) => a - b)).toEqual([-256, 4000]);
    expect(xs[0]).toBe(-256);
  });

  test('has a storey for each floor, but none for a step', async () => {
    const heights = async (z) =>
      (await surveyed([...room(SPACE), box([0, -256, z - 8, 256, 256, z])], start('-64 0 0'))).inside.regions[0]
        .storeys;
    expect((await heights(128)).map(({ z, cut }) => [z, cut])).toEqual([
      [0, 104],
      [128, null],
    ]);
    expect(await heights(16)).toHaveLength(1);
  });

  test('still opens on its room when it has a leak', async () => {
    const { level, inside } = await surveyed([...floorAround(SPACE, [64, 64, 80, 80]), ...walls(SPACE)], start());
    expect([272, 0].map((z) => hiddenAt(level, inside, z, 1))).toEqual([[1], [0]]);
  });

  test('hides nothing when it is open to the void, and offers its floor', async () => {
    const { inside } = await surveyed(room(SPACE).slice(0, 1), start());
    expect([inside.tree, inside.hidden.includes(1), inside.floors]).toEqual([null, false, [[0, 0, 0]]]);
  });

  test('puts the player beside a pillar, out of a corner, and never on the roof', async () => {
    const { resolved, inside } = await surveyed([...room(SPACE), box([-32, -32, 0, 32, 32, 256])], start('99 0 0'));
    const world = surroundingsFor(resolved, {});
    const spots = [
      startingSpots(world, inside).next().value,
      standingSpotNear(world, [34, 0, 0], [0, 0, 1], inside),
      standingSpotNear(world, [255, 255, 0], [0, 0, 1], inside),
      standingSpotNear(world, [256, 0, 200], [-1, 0, 0], inside),
    ];
    for (const feet of spots) expect([feet[2], world.move('', feet, feet, false).hit]).toEqual([1, null]);
    expect(Math.hypot(spots[1][0] - 34, spots[1][1])).toBeLessThan(21);
    expect(standingSpotNear(world, [0, 0, 272], [0, 0, 1], inside)).toBeUndefined();
  });
});

test('a hull has no inside', async () => {
  expect(surveyOf((await levelOf(['crate.cm'])).level)).toBeNull();
});

test('a lone .cm is swept from a floor that we chose, and says so', async () => {
  const sweep = swept(await FORMS['a lone .cm'](mapOf(room([-64, -64, 0, 64, 64, 128]))));
  expect([sweep.places.length > 8, rulesOf(sweep)]).toEqual([true, []]);
  expect(sweepGaps(sweep).join()).toMatch(/we chose a floor inside to begin from, at \( 0 0 1 \)/);
});

describe('the corpus', () => {
  if (!hasCorpus) test.skip('is not beside the project');
  const levels = corpusFiles('.cm').filter((path) =>
    /(books|canal|dm\d|e1m1|_test|sf_923|lotaa|walk|cmp\d)\.cm$/.test(path),
  );

  test.each(levels.map((path) => [basename(path), path]))(
    '%s alone has a floor inside to stand on',
    async (_, path) => {
      const resolved = resolveLevel(await openLevel([diskSource(path)]));
      const [{ inside }, world] = [surveyOf(resolved.level), surroundingsFor(resolved, {})];
      const feet = startingSpots(world, inside).next().value;
      const end = replay(world, { start: feet, moves: [{ ...STILL, ticks: 60 }] }).at(-1);
      expect([inside.tree !== null, isOutside(inside, feet), feet[2] - end.origin[2] < 2]).toEqual([true, false, true]);
    },
  );
});
