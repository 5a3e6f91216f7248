/** Each rule of the whole level, from both sides of its edge. */

import { describe, expect, test } from 'vitest';
import { compareLevels } from '../../../src/analysis/compare/compare.ts';
import { blockingSentence } from '../../../src/analysis/explain/entity.ts';
import { whyNot } from '../../../src/analysis/explain/explain.ts';
import { dropMoveable, swingOf, whyNotSweepable } from '../../../src/analysis/explain/movers.ts';
import { runProbe } from '../../../src/analysis/explain/probe.ts';
import { quirksOf } from '../../../src/analysis/explain/quirks.ts';
import { findingsToMarkdown } from '../../../src/analysis/findings/finding.ts';
import { findingsOf } from '../../../src/analysis/findings/rules.ts';
import { playerStarts } from '../../../src/level/level.ts';
import { resolveWith, switched } from '../../../src/level/resolved-level.ts';
import { hullShape, moveableReason } from '../../../src/trace/hull.ts';
import { poseAfter } from '../../../src/trace/rotation/rotation.ts';
import { traceWorld } from '../../../src/trace/world.ts';
import { fixtureText } from '../../support/files.js';
import { levelOf, moveOf } from '../../support/levels.js';
import { box, brushEntity, brushOf, entity, mapOf, room, start } from '../../support/maps.js';
import { editedFixture } from '../../support/write-cm.js';

const CUBE = box([-16, -16, 0, 16, 16, 32]);
const levelWith = (entities, files = [], ...rest) =>
  levelOf([['a.map', mapOf(room(), ...entities)], ...files], ...rest);
const topAt = (resolved, x = 0, y = 0) =>
  traceWorld(resolved.world, moveOf(resolved, [x, y, 200], [x, y, -8])).endpos[2];
const rulesOf = (resolved) =>
  findingsOf(resolved)
    .filter(({ severity }) => severity !== 'note')
    .map(({ rule }) => rule);

test.each([
  [{}, 32.25, /^It blocks the player/],
  [{ noclipmodel: 1 }, 0.25, /`noclipmodel` is on/],
  [{ noclipmodel: 0 }, 32.25, /^It blocks/],
  [{ solid: 0 }, 0.25, /`solid`/],
  [{ hide: 1 }, 0.25, /`hide` is on/],
  [{ not_medium: 1 }, 0.25, /not_medium/],
  [{ not_easy: 1 }, 32.25, /^It blocks/],
])('a func_static with %j', async (keys, top, sentence) => {
  const resolved = await levelWith([brushEntity('func_static', 'a', '0 0 0', keys, CUBE)]);
  expect(topAt(resolved)).toBeCloseTo(top, 2);
  expect(blockingSentence(resolved.level, resolved.game, resolved.level.entities[1])).toMatch(sentence);
});

test('skill and multiplayer choose the entities', async () => {
  const entities = [brushEntity('func_static', 'a', '0 0 0', { not_hard: 1, not_multiplayer: 1 }, CUBE)];
  const tops = [];
  for (const settings of [{ skill: 'easy' }, { skill: 'hard' }, { isMultiplayer: true }])
    tops.push(Math.round(topAt(await levelWith(entities, [], null, settings))));
  expect(tops).toEqual([32, 0, 0]);
});

test('`rotation` wins over `angle`, and a turn alone is a change', async () => {
  const turned = async (keys) =>
    (await levelWith([brushEntity('func_static', 'a', '0 0 0', keys, box([0, -4, 0, 64, 4, 32]))])).level;
  const [plain, angled, both] = [
    await turned({}),
    await turned({ angle: 90 }),
    await turned({ angle: 90, rotation: '1 0 0 0 1 0 0 0 1' }),
  ];
  expect([angled.placements[1].axis[1], both.placements[1].axis]).toEqual([1, null]);
  expect([compareLevels(plain, angled).changes.map(({ kind }) => kind), compareLevels(plain, both).equal]).toEqual([
    ['model'],
    true,
  ]);
});

test('keys are inherited with their lines, and a cycle ends', async () => {
  const def =
    'entityDef a { "inherit" "b" "size" "32 32 40" }\nentityDef b {\n"inherit" "a"\n"spawnclass" "idStaticEntity" "solid" "1" }';
  const resolved = await levelWith([entity('a', { name: 'x' })], [['def/a.def', def]]);
  expect(resolved.level.entities[1].definition.get('spawnclass')).toMatchObject({ file: 'def/a.def', line: 4 });
  expect(topAt(resolved)).toBeCloseTo(40.25, 2);
});

test.each([
  ['in a solid entity', [brushEntity('func_static', 'a', '0 0 0', {}, CUBE), start()], ['start-in-solid']],
  ['in one that is not solid', [brushEntity('func_static', 'a', '0 0 0', { solid: 0 }, CUBE), start()], []],
  ['flush with a wall', [start('112 0 0')], []],
  ['a unit into a wall', [start('113 0 0')], ['start-in-solid']],
])('a start %s', async (_, entities, rules) => {
  expect(rulesOf(await levelWith(entities))).toEqual(rules);
});

test('an answer says so when it passes near an absent prop, and only then', async () => {
  const resolved = await levelOf([
    [
      'a.map',
      mapOf(
        room([-512, -128, 0, 512, 128, 256]),
        entity('func_static', { name: 'table', model: 'models/table.lwo', origin: '0 0 0' }),
      ),
    ],
  ]);
  const remarks = (x) => quirksOf(resolved, runProbe(resolved, moveOf(resolved, [x, 0, 200], [x, 0, -8]))).join();
  expect([remarks(64), remarks(400), findingsOf(resolved)[0].rule]).toEqual([
    expect.stringMatching(/table/),
    '',
    'absent-props',
  ]);
});

test('a door is probed at either end, and a model that is alone does not switch the others off', async () => {
  const resolved = await levelWith([brushEntity('func_door', 'door', '0 0 0', { movedir: 0, lip: 0 }, CUBE)]);
  const { level, game, materials } = resolved;
  const open = resolveWith(switched(level, { moved: [1] }), game, materials);
  expect([topAt(resolved), topAt(open), topAt(open, 34)].map(Math.round)).toEqual([32, 0, 32]);
  const alone = resolveWith(level, game, materials, level.placements[0]);
  expect(whyNot(alone, runProbe(alone, moveOf(alone, [0, 0, 200], [0, 0, 8])), level.placements[1], 0)).not.toMatch(
    /switched off/,
  );
});

test.each(['0 90 0', '0 -120 0', '40 0 0', '0 180 0'])(
  'the swing of a door with `rotate` %s ends at its open pose',
  async (rotate) => {
    const resolved = await levelWith(
      [brushEntity('atdm:mover_door', 'door', '0 0 64', { rotate }, CUBE)],
      [],
      'darkmod',
    );
    const door = resolved.level.placements[1];
    const swing = swingOf(door, door.entity.otherEnd);
    const { axis } = poseAfter(
      { start: door.origin, axis: door.axis, shape: hullShape(door.model) },
      swing,
      swing.angle,
    );
    expect(axis).toEqual(door.entity.otherEnd.axis.map((x) => expect.closeTo(x, 4)));
  },
);

describe('moveables', () => {
  const crate = (origin) =>
    levelWith(
      [entity('moveable_base', { name: 'crate', model: 'models/cistern/crate.lwo', origin }), start('64 64 0')],
      [['models/cistern/crate.cm', fixtureText('crate.cm')]],
    );

  test('one drops to the floor, and one that starts in it is warned of', async () => {
    const [high, sunk] = [await crate('0 0 150'), await crate('0 0 -8')];
    expect([rulesOf(high), rulesOf(sunk)]).toEqual([[], ['moveable-in-solid']]);
    expect(dropMoveable(high, high.level.placements[1])).toMatchObject({
      start: [0, 0, 22],
      hit: { body: { index: 0 } },
    });
  });

  const prism = (sides) =>
    brushOf([
      [0, 0, -1, 0],
      [0, 0, 1, 32],
      ...Array.from({ length: sides }, (_, i) =>
        [Math.cos((2 * Math.PI * i) / sides), Math.sin((2 * Math.PI * i) / sides), 0, 32].map((x) =>
          Number(x.toFixed(7)),
        ),
      ),
    ]);

  test.each([
    ['doom3', 10],
    ['darkmod', 16],
  ])("%s's largest prism has %i sides, and every edge of it stops on a ridge", async (game, sides) => {
    const ridge = (yaw) => brushEntity('func_static', 'ridge', '0 0 64', { angle: yaw }, box([-4, -100, 0, 4, 100, 8]));
    const resolved = await levelWith(
      [
        brushEntity('func_static', 'a', '999 0 0', {}, prism(sides)),
        brushEntity('func_static', 'b', '999 0 0', {}, prism(sides + 1)),
      ],
      [],
      game,
    );
    const [, fits, tooMany] = resolved.level.placements;
    expect([whyNotSweepable(resolved, fits), whyNotSweepable(resolved, tooMany)]).toEqual([
      null,
      expect.stringMatching(/too many/),
    ]);
    for (let yaw = 5; yaw < 180; yaw += 10) {
      const ridged = await levelWith([ridge(yaw)], [], game);
      for (const [axis, stop] of [
        [null, 72.25],
        [Float32Array.of(1, 0, 0, 0, -1, 0, 0, 0, -1), 104.25],
      ]) {
        expect(
          traceWorld(ridged.world, moveOf(ridged, [0, 0, 150], [0, 0, 40], { shape: hullShape(fits.model), axis }))
            .endpos[2],
        ).toBeCloseTo(stop, 1);
      }
    }
  });

  test('a hull may have 16 polygons, and not 17', async () => {
    const reasons = [];
    for (const count of [16, 17]) {
      const text = editedFixture('crate.cm', (model) => {
        model.polygons = Array.from({ length: count }, (_, i) => model.polygons[i % 6]);
      });
      const { level, game } = await levelOf([['a.cm', text]]);
      reasons.push(moveableReason(level.models[0], game) === 'too many polygons');
    }
    expect(reasons).toEqual([false, true]);
  });
});

test('a name cannot strike through, mention or refer in Markdown', () => {
  expect(findingsToMarkdown('~~a~~ $b$ @c #1', [])).toBe('## \\~\\~a\\~\\~ \\$b\\$ \\@&zwj;c \\#&zwj;1\n');
});

test('in multiplayer a class takes its _mp definition, where it has one', async () => {
  const box32 = (name, height) =>
    `entityDef ${name} { "spawnclass" "idStaticEntity" "solid" "1" "size" "32 32 ${height}" }`;
  const def = [['def/a.def', box32('a', 40) + box32('a_mp', 80) + box32('b', 20)]];
  const tops = async (isMultiplayer) => {
    const resolved = await levelWith([entity('a'), entity('b', { origin: '64 0 0' })], def, null, { isMultiplayer });
    return [topAt(resolved), topAt(resolved, 64)].map(Math.round);
  };
  expect([await tops(false), await tops(true)]).toEqual([
    [40, 20],
    [80, 20],
  ]);
});

test.each([
  [0, [32, 0], 'open'],
  [1, [0, 32], 'shut'],
])('a door with `start_open` %i loads at one end', async (isOpen, tops, other) => {
  const resolved = await levelWith([
    brushEntity('func_door', 'door', '0 0 0', { movedir: 0, lip: 0, start_open: isOpen }, CUBE),
  ]);
  expect([topAt(resolved), topAt(resolved, 34)].map(Math.round)).toEqual(tops);
  expect(resolved.level.entities[1].otherEnd.name).toBe(other);
});

test.each([
  [200, []],
  [201, [expect.stringMatching(/limit of 200 generations/)]],
])('a class may inherit through %i generations', async (depth, remarks) => {
  const chain = Array.from({ length: depth }, (_, i) => `entityDef c${i} { "inherit" "c${i + 1}" }`).join('\n');
  const { level } = await levelWith([entity('c0')], [['a.def', `${chain} entityDef c${depth} { }`]]);
  expect(level.remarks.map(({ message }) => message)).toEqual(remarks);
});

test.each([
  [{ not_medium: 1 }, {}, 0],
  [{ not_medium: 1 }, { guesses: false }, 0],
  [{ not_medium: 1 }, { skill: 'hard' }, 1],
  [{}, { guesses: false }, 1],
  [{ not_multiplayer: 1 }, { isMultiplayer: true }, 0],
])('a start with %j under %j counts %i times', async (keys, settings, count) => {
  const { level } = await levelWith([entity('info_player_start', keys)], [], null, settings);
  expect(playerStarts(level)).toHaveLength(count);
});
