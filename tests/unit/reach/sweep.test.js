import { describe, expect, test } from 'vitest';
import { sweepGaps } from '../../../src/analysis/explain/sweep-gaps.ts';
import { sweepFindings } from '../../../src/analysis/findings/rules.ts';
import { WAYS } from '../../../src/reach/jobs.ts';
import { Scout } from '../../../src/reach/scout.ts';
import { LevelSweep } from '../../../src/reach/sweep.ts';
import { levelOf } from '../../support/levels.js';
import { box, brushEntity, entity, floorAround, mapOf, room, start, walls } from '../../support/maps.js';
import { seededRandom } from '../../support/random.js';
import { endOf, rulesOf, swept, viasTo } from '../../support/sweeps.js';

const SPACE = [-128, -96, 0, 384, 96, 256];

const sweepOf = async (brushes, entities = [], options = {}, game = 'doom3') =>
  swept(await levelOf([['a.map', mapOf(brushes, start(), ...entities)]], game), options);
function wayTo(sweep, point) {
  const { isThere, place } = sweep.wayTo(point);
  return isThere ? WAYS[place.way] : null;
}

test('the pitfalls are each found once, with a route that shows it', async () => {
  const resolved = await levelOf(['pitfalls.map']);
  const sweep = swept(resolved);
  const [hole, ...others] = sweepFindings(sweep);
  expect([hole, ...others].map(({ message }) => message)).toEqual(
    [/leaves the world/, /no way out/, /is wedged/, /1 pick-up.*pillar/].map((pattern) =>
      expect.stringMatching(pattern),
    ),
  );
  expect(endOf(sweep, hole.route)[2] + 74).toBeLessThan(resolved.level.models[0].bounds[2]);
  for (const { route, points } of others.slice(0, 2)) expect(endOf(sweep, route)).toEqual(points[0].map(Math.fround));
});

test('the result is alike however the work is cut up', async () => {
  const sweep = await sweepOf([...room(SPACE), box([128, -96, 0, 384, 96, 40])]);
  const paused = new LevelSweep(sweep.resolved);
  while (!paused.advance(() => true));
  expect(paused.places.map(({ origin }) => origin)).toEqual(sweep.places.map(({ origin }) => origin));
});

test.each([1, 5])('the result is the same with %i more scouts, whenever they answer', async (count) => {
  const alone = await sweepOf([...walls(SPACE), ...floorAround(SPACE, [130, -40, 230, 60])]);
  const random = seededRandom(count);
  let jobs = 0;
  const helpers = Array.from({ length: count }, async () => {
    const scout = new Scout(alone.resolved, {});
    return {
      async run(job, news) {
        jobs++;
        const outcome = structuredClone(scout.run(...structuredClone([job, news])));
        for (let waits = 6 * random(); waits > 0; waits--) await new Promise(setImmediate);
        return outcome;
      },
    };
  });
  const shared = new LevelSweep(alone.resolved);
  await shared.run({ helpers, pause: () => new Promise(setImmediate) });
  expect(jobs).toBeGreaterThan(2);
  expect(shared.places.map(({ origin }) => origin)).toEqual(alone.places.map(({ origin }) => origin));
  expect(sweepFindings(shared)).toEqual(sweepFindings(alone));
});

test('a cancelled sweep keeps its places, and is no clean bill', async () => {
  const sweep = new LevelSweep(await levelOf(['pitfalls.map']));
  const cancelling = new AbortController();
  await sweep.run({ signal: cancelling.signal, pause: async () => cancelling.abort() });
  expect([sweep.places.length > 0, rulesOf(sweep).at(-1)]).toEqual([true, 'not-swept']);
});

test.each([
  ['a ledge of 16', [box([128, -96, 0, 384, 96, 16])], 16, 'on foot'],
  ['a ledge of 47', [box([128, -96, 0, 384, 96, 47])], 47, 'only by a jump'],
  ['a ledge of 70', [box([128, -96, 0, 384, 96, 70])], 70, null],
  ['a tunnel of 40', [box([128, -96, 40, 224, 96, 256])], 0, 'only crouched'],
  ['a tunnel of 36', [box([128, -96, 36, 224, 96, 256])], 0, null],
  ['a doorway of 42', [box([128, -96, 0, 144, 13, 256]), box([128, 55, 0, 144, 96, 256])], 0, 'on foot'],
  [
    'a ladder',
    [box([128, -96, 0, 384, 96, 160]), box([126, -16, 0, 128, 16, 160], 'textures/common/ladder')],
    160,
    'on foot',
  ],
])('beyond %s', async (_, brushes, z, way) => {
  const sweep = await sweepOf([...room(SPACE), ...brushes]);
  expect(wayTo(sweep, [320, 0, z])).toBe(way);
  if (way) expect(endOf(sweep, sweep.wayTo([320, 0, z]).route)[0]).toBeGreaterThan(280);
});

test("The Dark Mod's player mantles where Doom 3's cannot jump", async () => {
  expect(
    wayTo(await sweepOf([...room(SPACE), box([128, -96, 0, 384, 96, 100])], [], {}, 'darkmod'), [320, 0, 100]),
  ).toBe('only by a jump');
});

test.each([
  [30, []],
  [40, ['falls-out']],
  [100, ['falls-out']],
])('a hole %i wide: %j', async (width, rules) => {
  for (const x of [130, 141, 157])
    expect(
      rulesOf(await sweepOf([...walls(SPACE), ...floorAround(SPACE, [x, x - 170, x + width, x - 170 + width])])),
    ).toEqual(rules);
});

test('the two sides of one hole are one finding, and two holes are two', async () => {
  const beyond = entity('info_player_deathmatch', { origin: '360 0 0' });
  const floors = (...spans) => [...walls(SPACE), ...spans.map(([from, to]) => box([from, -96, -16, to, 96, 0]))];
  expect(rulesOf(await sweepOf(floors([-128, 32], [340, 384]), [beyond]))).toEqual(['falls-out']);
  expect(rulesOf(await sweepOf(floors([-128, 32], [96, 276], [340, 384]), [beyond]))).toEqual([
    'falls-out',
    'falls-out',
  ]);
});

describe('a pit', () => {
  const pit = (depth, ...entities) =>
    sweepOf(
      [
        ...walls(SPACE),
        ...floorAround(SPACE, [128, -48, 256, 48], depth),
        box([128, -48, -depth - 16, 256, 48, -depth]),
      ],
      entities,
    );
  const inPit = (classname, keys = {}) =>
    brushEntity(classname, 'thing', '192 0 -100', keys, box([-64, -48, 0, 64, 48, 16], 'textures/common/trigmulti'));

  test('is a trap once it is too deep to jump out of, and none once the fall kills', async () => {
    const [shallow, deep, fatal] = [await pit(46), await pit(100), await pit(600)];
    expect([shallow, deep, fatal].map(rulesOf)).toEqual([[], ['trap'], []]);
    expect(wayTo(fatal, [192, 0, -600])).toBe('only by the dead');
  });

  test('is none with a slope that can only be hopped up, which takes the denser search', async () => {
    const slope = box([128, -48, -64, 256, 48, 0], undefined, [-0.829, 0, 0.5592, -0.829 * 256]);
    const brushes = [
      ...walls(SPACE),
      ...floorAround(SPACE, [128, -48, 256, 48], 64),
      box([128, -48, -80, 256, 48, -64]),
    ];
    expect([rulesOf(await sweepOf(brushes)), rulesOf(await sweepOf([...brushes, slope]))]).toEqual([['trap'], []]);
  });

  test.each([
    ['a trigger that kills', 'trigger_hurt', {}, []],
    ['a hurt trigger that is off', 'trigger_hurt', { on: 0 }, ['trap']],
    ['a trigger that does nothing', 'trigger_once', {}, ['trap']],
    ['a trigger that calls a script', 'trigger_once', { call: 'rescue' }, []],
    ['a trigger that ends the level', 'trigger_once', { target: 'end' }, []],
    ['a relay, which cannot be touched', 'trigger_relay', { target: 'end' }, ['trap']],
    ['a trigger that opens a door far away', 'trigger_once', { target: 'door' }, ['trap']],
  ])('with %s in it', async (_, classname, keys, rules) => {
    const others = [
      entity('target_endLevel', { name: 'end', origin: '0 0 64' }),
      brushEntity('func_door', 'door', '-120 0 0', {}, box([-4, -32, 0, 4, 32, 112])),
    ];
    expect(rulesOf(await pit(100, inPit(classname, keys), ...others))).toEqual(rules);
  });

  test('has no place inside a trigger that kills, and its trap names the rim as the way in', async () => {
    expect(wayTo(await pit(100, inPit('trigger_hurt')), [192, 0, -100])).toBe(null);
    const [{ wayIn, points }] = sweepFindings(await pit(100));
    expect([wayIn[2], points[0][2]].map(Math.round)).toEqual([0, -100]);
    expect(Math.max(Math.abs(wayIn[0] - 192) - 64, Math.abs(wayIn[1]) - 48)).toBeLessThan(1);
  });
});

test('a fall is noted from the height at which it hurts', async () => {
  const harmsOf = async (height) => {
    const { harms } = await sweepOf([...room([-32, -32, -height, 128, 32, 128]), box([-32, -32, -height, 64, 32, 0])]);
    return [...new Set(harms.filter((_, i) => i % 7 === 6))];
  };
  expect([await harmsOf(100), await harmsOf(160), await harmsOf(600)]).toEqual([[], [1], [3]]);
});

describe('what carries the player', () => {
  const divided = [
    ...room(SPACE),
    box([128, -96, 0, 144, -32, 256]),
    box([128, 32, 0, 144, 96, 256]),
    box([128, -32, 112, 144, 32, 256]),
  ];

  test('a door, unless it is kept shut', async () => {
    const door = [brushEntity('func_door', 'door', '136 0 0', { movedir: -1 }, box([-4, -32, 0, 4, 32, 112]))];
    expect(viasTo(await sweepOf(divided, door), [320, 0, 0])).toEqual(['door']);
    expect(viasTo(await sweepOf(divided, door, { shut: [1] }), [320, 0, 0])).toBe(null);
  });

  test.each([
    ['moveable_base', ['thing']],
    ['func_static', null],
  ])('a %s in the doorway', async (classname, vias) => {
    const thing = [brushEntity(classname, 'thing', '136 0 0', {}, box([-4, -30, 1, 4, 30, 110]))];
    expect(viasTo(await sweepOf(divided, thing), [320, 0, 0])).toEqual(vias);
  });

  test('a lift', async () => {
    const lift = [brushEntity('func_plat', 'lift', '80 0 150', { height: 142 }, box([-48, -48, -8, 48, 48, 0]))];
    expect(viasTo(await sweepOf([...room(SPACE), box([128, -96, 0, 384, 96, 150])], lift), [320, 0, 150])).toEqual([
      'lift',
    ]);
  });

  test('a jump pad, with steering onto a ledge, and past a pick-up in the air', async () => {
    const shaft = [...room([-128, -96, 0, 256, 96, 900]), box([160, -96, 0, 256, 96, 300])];
    const item = (z) => entity('item_medkit', { name: 'kit', origin: `96 0 ${z}` });
    const pad = (z) => [
      brushEntity(
        'func_jumppad',
        'pad',
        '96 0 0',
        { target: 'top' },
        box([-16, -16, 0, 16, 16, 16], 'textures/common/trigmulti'),
      ),
      entity('target_null', { name: 'top', origin: `96 0 ${z}` }),
    ];
    const [high, low] = [
      await sweepOf(shaft, [...pad(700), item(720)]),
      await sweepOf(shaft, [...pad(200), item(720)]),
    ];
    expect([viasTo(high, [224, 64, 300]), rulesOf(high)]).toEqual([['pad'], []]);
    expect([viasTo(low, [224, 64, 300]), rulesOf(low)]).toEqual([null, ['unreachable']]);
  });

  test('a teleporter', async () => {
    const entities = [
      brushEntity(
        'trigger_multiple',
        'gate',
        '96 64 0',
        { target: 'exit' },
        box([-8, -32, 0, 8, 32, 96], 'textures/common/trigmulti'),
      ),
      entity('info_player_teleport', { name: 'exit', origin: '256 0 8' }),
    ];
    expect(viasTo(await sweepOf([...room(SPACE), box([128, -96, 0, 144, 96, 256])], entities), [320, 0, 0])).toEqual([
      'gate',
      'exit',
    ]);
  });
});

test.each([
  [150, 'only by a jump'],
  [330, null],
])('a post %i beyond the edge of a floor', async (gap, way) => {
  const space = [-128, -32, -80, 384, 64, 160];
  const sweep = await sweepOf([
    ...room(space),
    box([-128, -32, -80, 32, 64, 0]),
    box([32 + gap, 37, -80, 40 + gap, 45, 0]),
  ]);
  expect(wayTo(sweep, [36 + gap, 41, 0])).toBe(way);
});

test('a monster gets through a gap in monster clip, and not through the clip', async () => {
  const fence = (end) =>
    sweepOf([...room(SPACE), box([128, -96, 0, 144, end, 256], 'textures/common/monster_clip')], [], {
      who: 'monster',
    });
  expect([wayTo(await fence(96), [320, 0, 0]), wayTo(await fence(16), [320, 0, 0])]).toEqual([null, 'on foot']);
});

test('a start in solid leads nowhere, and a sweep that meets a limit says so and keeps its places', async () => {
  const buried = await sweepOf([...room(SPACE), box([-32, -32, 0, 32, 32, 128])]);
  expect([buried.places.length, sweepGaps(buried)]).toEqual([0, [expect.stringMatching(/in solid/)]]);
  const limited = await sweepOf(room(SPACE), [], { limits: { places: 20 } });
  expect([limited.places.length >= 20, limited.places.length < 60, sweepGaps(limited)]).toEqual([
    true,
    true,
    [expect.stringMatching(/limit of places, 20 at most/)],
  ]);
});
