/** The sentences that the screen leads with, and how it gathers changes. */

import { describe, expect, test } from 'vitest';
import { changeGroups } from '../../../src/analysis/compare/change-groups.ts';
import { compareLevels } from '../../../src/analysis/compare/compare.ts';
import { hitMeaning, probeHeadline } from '../../../src/analysis/explain/headline.ts';
import { runProbe } from '../../../src/analysis/explain/probe.ts';
import { stopOf } from '../../../src/analysis/explain/stops.ts';
import { travelText } from '../../../src/analysis/explain/travel.ts';
import { STILL } from '../../../src/formats/walk-line.ts';
import { exportHull } from '../../../src/level/hull-export.ts';
import { subtreeTotals } from '../../../src/model/tree.ts';
import { record } from '../../../src/player/recording.ts';
import { convexDirections } from '../../../src/render/convex-hull.ts';
import { CISTERN, levelOf, loneCm, moveOf } from '../../support/levels.js';
import { box, brushEntity, mapOf, room, start } from '../../support/maps.js';

const cistern = await levelOf(CISTERN);
const mapWith = (...parts) => levelOf([['a.map', mapOf(...parts)]]);

test.each([
  [
    [900, 60, 8],
    [1100, 60, 8],
    'Stopped by player clip after 107.75 of 200 units',
    /invisible.*players, but not monsters/,
  ],
  [[900, 60, 8], [900, 60, -8], 'Stopped by a floor after 7.75 of 16 units', /material is textures\/cistern\/floor/],
  [[1100, -40, 8], [1200, -40, 8], 'Stopped by gate after 23.75 of 100 units', /^It is a func_door/],
])('a move from %j to %j', (from, to, headline, meaning) => {
  const result = runProbe(cistern, moveOf(cistern, from, to, { standing: true }));
  expect([probeHeadline(cistern, result), hitMeaning(cistern, result.hit)]).toEqual([
    headline,
    expect.stringMatching(meaning),
  ]);
});

describe('a door', () => {
  async function textFor(keys, ...others) {
    const door = brushEntity('func_door', 'door', '0 0 0', keys, box([-4, -32, 0, 4, 32, 64]));
    const resolved = await mapWith(room([-128, -128, 0, 128, 128, 128]), start('-64 0 0'), door, ...others);
    return travelText(resolved, resolved.level.placements[1]);
  }

  test('that only touches the floor and the roof has nothing in its way', async () => {
    expect(await textFor({ movedir: -1, lip: 2 })).toBe('It moves by 64 units. Nothing is in its way.');
  });

  test('that slides into the floor, or through a pillar, does so freely', async () => {
    const pillar = brushEntity('func_static', 'pillar', '0 64 0', {}, box([-8, -8, 0, 8, 8, 128]));
    expect(await textFor({ movedir: -2, lip: 0 })).toMatch(
      /passes through the level's brushes\. The game does not mind/,
    );
    expect(await textFor({ movedir: 90, lip: 0 }, pillar)).toMatch(/passes through pillar\./);
  });
});

test('a fall out of the level is not blamed on a lack of room to stand', async () => {
  const walk = { start: [677.23, 575.5077, 0.25], moves: [{ ...STILL, ticks: 79, forward: 127, run: true }] };
  const frames = record(await levelOf(['pitfalls.map', 'cistern.mtr']), [walk]);
  expect(frames.at(-1).player.origin[2]).toBeLessThan(-200);
  expect(frames.map(({ player, world }) => stopOf(player, world)?.reason).join()).not.toMatch(/no room/);
});

test.each([
  ['open_crate.cm', 'weld'],
  ['barrel.cm', 'convex'],
])('the gentlest repair of %s is %s', async (name, repair) => {
  const { level } = await levelOf([name], 'doom3');
  const hull = await exportHull(level, { from: { model: 0 }, name: 'a', repair: 'any' }, async (points) =>
    convexDirections(points),
  );
  expect([hull.repair, hull.reason]).toEqual([repair, 'ok']);
});

test('two added brushes are two groups of changes, with a .map and without', async () => {
  const added = [box([0, 0, 32, 16, 16, 48]), box([64, 0, 32, 80, 16, 48])];
  const maps = [mapOf(room(), start()), mapOf([...room(), ...added], start())];
  for (const fileOf of [(map) => ['a.map', map], async (map) => ['a.cm', await loneCm(map)]]) {
    const [before, after] = await Promise.all(maps.map(async (map) => (await levelOf([await fileOf(map)])).level));
    const groups = changeGroups(compareLevels(before, after).changes, before, after);
    expect(groups.map((group) => [group[0].kind, group.length])).toEqual(Array(2).fill(['brush', 7]));
  }
});

test('the root of a tree holds each polygon and brush once, and a child holds fewer', () => {
  const [model] = cistern.level.models;
  expect(subtreeTotals(model, 0)).toEqual({ polygons: model.polygonLine.length, brushes: model.brushLine.length });
  expect(subtreeTotals(model, 1).polygons).toBeLessThan(model.polygonLine.length);
});
