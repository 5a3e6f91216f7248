/** Doorways, vents, windows and shafts that are little larger than the player. */
import { describe, expect, test } from 'vitest';
import { WAYS } from '../../../src/reach/jobs.ts';
import { levelOf } from '../../support/levels.js';
import { box, brushEntity, brushOf, floorAround, mapOf, room, start } from '../../support/maps.js';
import { rulesOf, swept, viasTo } from '../../support/sweeps.js';

const BEYOND = [176, 48, 0];

/** A box that is turned about the origin. */
function turned([x0, y0, z0, x1, y1, z1], degrees) {
  const [c, s] = [Math.cos, Math.sin].map((part) => Number(part((degrees * Math.PI) / 180).toFixed(7)));
  return brushOf([
    [0, 0, -1, -z0],
    [0, 0, 1, z1],
    [s, -c, 0, -y0],
    [c, s, 0, x1],
    [-s, c, 0, y1],
    [-c, -s, 0, -x0],
  ]);
}

/** The way beyond a wall with one opening, or null. `door` is how far back from the wall's face one stands. */
async function wayThrough(game, { width = 48, height = 96, y = 13, sill = 0, depth = 16, degrees = 0, door }) {
  const wall = [
    [64, -300, 0, 64 + depth, y, 224],
    [64, y + width, 0, 64 + depth, 300, 224],
    [64, y, sill + height, 64 + depth, y + width, 224],
    [64, y, -8, 64 + depth, y + width, sill],
  ].map((bounds) => turned(bounds, degrees));
  const leaf = () => turned([64 + door, y, sill, 68 + door, y + width, sill + height], degrees);
  const doors = door === undefined ? [] : [brushEntity('func_door', 'door', '0 0 0', {}, leaf())];
  const map = mapOf([...room([-64, -64, 0, 224, 96, 224]), ...wall], start('-32 -32 0'), ...doors);
  const sweep = swept(await levelOf([['a.map', map]], game));
  const vias = viasTo(sweep, BEYOND);
  if (vias) expect(vias).toEqual(doors.map(() => 'door'));
  return vias && WAYS[sweep.wayTo(BEYOND).place.way];
}

const [ON_FOOT, CROUCHED, JUMPED] = WAYS;

describe.each(['doom3', 'darkmod'])('in %s, the way through', (game) => {
  test.each([
    [{ width: 34 }, ON_FOOT],
    [{ width: 34, y: 22, door: 6 }, ON_FOOT],
    [{ width: 31 }, null],
    [{ height: 76 }, ON_FOOT],
    [{ height: 76, depth: 48, door: 4 }, ON_FOOT],
    [{ height: 76, depth: 48, door: 40 }, ON_FOOT],
    [{ height: 42, y: 22 }, CROUCHED],
    [{ height: 42, y: 7, width: 34 }, CROUCHED],
    [{ height: 42, width: 36, depth: 80, door: 0 }, CROUCHED],
    [{ height: 44, depth: 48, door: 4 }, CROUCHED],
    [{ height: 36 }, null],
    [{ height: 44, sill: 16, depth: 64 }, CROUCHED],
    [{ height: 44, sill: 32, depth: 64 }, JUMPED],
    [{ sill: 40, door: 0 }, JUMPED],
    [{ degrees: 22, y: -24, width: 46, door: 6 }, ON_FOOT],
  ])('%j is: %s', async (opening, way) => {
    expect(await wayThrough(game, opening)).toBe(way);
  });
});

test.each([
  { sill: 64, height: 44, width: 36, y: 0 },
  { sill: 64, height: 48, door: 0 },
  { sill: 100, height: 48, door: 6 },
])('only a mantle leads through the window %j', async (opening) => {
  expect([await wayThrough('darkmod', opening), await wayThrough('doom3', opening)]).toEqual([JUMPED, null]);
});

const HALL = [-64, -64, 0, 96, 96, 320];
const upperFloor = (hole) => floorAround(HALL, hole, 16, 160);
const door = (bounds) => brushEntity('func_door', 'door', '0 0 0', {}, box(bounds));
const sweepOf = async (game, space, brushes, ...entities) =>
  swept(await levelOf([['a.map', mapOf([...room(space), ...brushes], ...entities)]], game));

describe.each(['doom3', 'darkmod'])('in %s', (game) => {
  test.each([
    [36, [], []],
    [36, [door([11, 11, 156, 47, 47, 160])], ['door']],
    [30, [], null],
  ])('a drop through a hole %i wide (%#)', async (width, lids, vias) => {
    const sweep = await sweepOf(
      game,
      HALL,
      upperFloor([11, 11, 11 + width, 11 + width]),
      start('-40 -40 160'),
      ...lids,
    );
    expect(viasTo(sweep, [-40, -40, 0])).toEqual(vias);
  });

  test.each([
    [[], []],
    [[door([32, 0, 156, 96, 38, 160])], ['door']],
  ])('a ladder leads through a hole 38 wide (%#)', async (lids, vias) => {
    const brushes = [...upperFloor([32, 0, 96, 38]), box([92, 0, 0, 96, 38, 160], 'textures/common/ladder')];
    expect(viasTo(await sweepOf(game, HALL, brushes, start('-40 -40 0'), ...lids), [-40, -40, 160])).toEqual(vias);
  });
});

test.each([
  [[], []],
  [[door([70, 0, 40, 74, 48, 88])], ['door']],
])("The Dark Mod's player dives through a small opening (%#)", async (grates, vias) => {
  const brushes = [
    [-128, -64, 0, -64, 96, 192],
    [192, -64, 0, 256, 96, 192],
    [64, -64, 0, 96, 0, 320],
    [64, 48, 0, 96, 96, 320],
    [64, 0, 88, 96, 48, 320],
    [64, 0, 0, 96, 48, 40],
  ].map((bounds) => box(bounds));
  const water = box([-64, -64, 0, 192, 96, 184], 'textures/water_source/water_clear');
  const entities = [start('-100 0 192'), brushEntity('atdm:liquid_water', 'pool', '0 0 0', {}, water), ...grates];
  expect(viasTo(await sweepOf('darkmod', [-128, -64, 0, 256, 96, 320], brushes, ...entities), [224, 0, 192])).toEqual(
    vias,
  );
});

test.each([
  [36, []],
  [30, ['trap']],
])('a pit whose way out is a raised vent %i wide gives %j', async (width, rules) => {
  const brushes = [
    [64, -64, 0, 96, 7, 160],
    [64, 7 + width, 0, 96, 96, 160],
    [64, 7, 76, 96, 7 + width, 160],
    [64, 7, 0, 96, 7 + width, 32],
    [96, -64, 0, 192, 96, 32],
  ].map((bounds) => box(bounds));
  const starts = [start('80 -32 160'), start('160 0 32')];
  expect(rulesOf(await sweepOf('doom3', [-64, -64, 0, 192, 96, 320], brushes, ...starts))).toEqual(rules);
});
