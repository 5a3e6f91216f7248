import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { landingSentence, stopOf } from '../../../src/analysis/explain/stops.ts';
import { readWalk } from '../../../src/formats/walk-line.ts';
import { appendTick, queriesOf, record } from '../../../src/player/recording.ts';
import { replay, surroundingsFor } from '../../../src/player/replay.ts';
import { walkFromText, walkToText } from '../../../src/ui/state/walk-link.ts';
import { CISTERN, levelOf } from '../../support/levels.js';
import { box, mapOf, room } from '../../support/maps.js';
import { seededRandom } from '../../support/random.js';

const HALL = [-1024, -256, 0, 1024, 256, 1024];
const hall = (brushes, game, settings) => levelOf([['a.map', mapOf([...room(HALL), ...brushes])]], game, settings);
const play = (resolved, start, ...moves) => record(resolved, [readWalk({ start, moves })]);
const ONWARD = { ticks: 90, forward: 127 };

test.each([
  [box([64, -256, 0, 512, 256, 17]), 'this step is 17 high, and 16 is the most'],
  [box([64, -256, 0, 512, 256, 16]), undefined],
  [
    box([64, -256, 0, 512, 256, 400], undefined, [-0.7193398, 0, 0.6946584, -46.03775]),
    'too steep: 46°, and 45.6° is the most',
  ],
  [box([64, -256, 60, 512, 256, 400]), 'there is no room to stand: the player is 74 high, and fits crouched'],
  [box([64, -256, 0, 512, 256, 400]), ''],
])('why the player stops, case %#', async (brush, reason) => {
  const stops = play(await hall([brush]), [0, 0, 0.25], ONWARD).flatMap(
    ({ player, world }) => stopOf(player, world) ?? [],
  );
  expect(stops[0]?.reason).toBe(reason);
  if (reason !== undefined) expect(stops[0].what).toMatch(/entity 0 primitive 6/);
});

test.each([
  [100, ''],
  [160, 'This landing hurts.'],
  [250, 'This landing hurts badly.'],
  [320, 'This landing kills.'],
])('a fall of %i: "%s"', async (height, sentence) => {
  expect(
    play(await hall([]), [0, 0, height], { ticks: 80 })
      .map(({ player, world }) => landingSentence(player, world))
      .join(''),
  ).toBe(sentence);
});

test("a recording has the command's states, and listing a tick's traces changes none", async () => {
  const resolved = await levelOf(CISTERN);
  const moves = [];
  for (let i = 0; i < 150; i++)
    appendTick(moves, { forward: 127, right: 0, up: i === 40 ? 127 : 0, yaw: 0, pitch: 0, run: true });
  expect(moves.map(({ ticks }) => ticks)).toEqual([40, 1, 109]);
  const walk = { start: [900, 60, 1], moves };
  const frames = record(resolved, [walk]);
  expect(queriesOf(frames.at(-1)).map(({ purpose }) => purpose)).toEqual(
    expect.arrayContaining(['ground', 'move', 'step up']),
  );
  expect(frames.at(-1).player.origin).toEqual(replay(surroundingsFor(resolved, walk), walk).at(-1).origin);
});

test.each([
  [CISTERN, [560, 200, 1]],
  [CISTERN, [-640, 400, 1]],
  [['baths.cm'], [256, 128, 5]],
])(
  'the ticks that skip known answers give the same bits as those that ask everything (seed 8, %#)',
  async (files, start) => {
    const resolved = await levelOf(files);
    const random = seededRandom(8);
    const moves = Array.from({ length: 400 }, () => ({
      ticks: 20,
      forward: 127,
      run: true,
      yaw: 45 * Math.floor(8 * random()),
      up: random() < 0.1 ? 127 : 0,
    }));
    const [quick, thorough] = [null, []].map((log) =>
      replay(Object.assign(surroundingsFor(resolved, {}), { log }), readWalk({ start, moves })),
    );
    expect(quick.map(({ origin, velocity }) => [origin, velocity])).toEqual(
      thorough.map(({ origin, velocity }) => [origin, velocity]),
    );
  },
);

test('any walk comes back from a link unchanged (seed 3)', () => {
  const key = fc.integer({ min: -127, max: 127 });
  const number = (most) => fc.double({ min: -most, max: most, noNaN: true });
  const move = fc.record({
    ticks: fc.nat(99),
    forward: key,
    right: key,
    up: key,
    yaw: number(999),
    pitch: number(90),
    run: fc.boolean(),
    noclip: fc.boolean(),
    mantle: fc.boolean(),
  });
  const walks = fc.record(
    {
      start: fc.tuple(number(1e5), number(1), number(1)),
      moves: fc.array(move),
      via: fc.string(),
      shape: fc.constant('cylinder'),
    },
    { requiredKeys: ['start', 'moves'] },
  );
  fc.assert(
    fc.property(walks.map(readWalk), (walk) => void expect(walkFromText(walkToText(walk))).toEqual(walk)),
    { seed: 3 },
  );
  expect(['0,0:T1', '0,0,0:F999T1', '0,0,0:T1:{"x":1}'].map(walkFromText)).toEqual([undefined, undefined, undefined]);
});

describe('the players that have no recordings', () => {
  const speedOf = (resolved, keys) =>
    Math.hypot(...play(resolved, [-900, 0, 0.25], { ...ONWARD, ...keys }).at(-1).player.velocity);
  const topOf = (frames) => Math.max(...frames.map(({ player }) => player.origin[2])) - 0.25;

  test("The Dark Mod's speeds", async () => {
    const resolved = await hall([], 'darkmod');
    const [walking, ...others] = [{}, { run: true }, { up: -127 }, { creep: true }].map((keys) =>
      speedOf(resolved, keys),
    );
    expect([walking, ...others]).toEqual([70, 70 * 2.12, 70 * 0.54, 30.8].map((x) => expect.closeTo(x, 0)));
  });

  test.each([
    [80, true],
    [100, false],
  ])("The Dark Mod's player mantles a ledge of %i: %s", async (height, climbs) => {
    const frames = play(
      await hall([box([20, -256, 0, 512, 256, height])], 'darkmod'),
      [0, 0, 0.25],
      { ticks: 1, mantle: true },
      { ticks: 120 },
    );
    expect(topOf(frames) >= height - 1).toBe(climbs);
  });

  test("Quake 4's player runs at 160, and at 320 in multiplayer", async () => {
    const speeds = [
      speedOf(await hall([], 'quake4'), { run: true }),
      speedOf(await hall([], 'quake4', { isMultiplayer: true }), { run: true }),
    ];
    expect(speeds.map(Math.round)).toEqual([160, 320]);
  });

  test("sizes and speeds come from the player's definition", async () => {
    const def = 'entityDef player_doommarine { "pm_walkspeed" "100" "pm_jumpheight" "20" }';
    const resolved = await levelOf([
      ['a.map', mapOf(room(HALL))],
      ['def/a.def', def],
    ]);
    expect(
      [speedOf(resolved, {}), topOf(play(resolved, [0, 0, 0.25], { ticks: 60, up: 127 }))].map(Math.round),
    ).toEqual([100, 20]);
  });
});
