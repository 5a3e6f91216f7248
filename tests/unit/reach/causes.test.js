/** What a player sets off, and how far that takes a sweep. */
import { describe, expect, test } from 'vitest';
import { coverageOf, frontierOf } from '../../../src/analysis/explain/sweep-coverage.ts';
import { sweepFindings } from '../../../src/analysis/findings/rules.ts';
import { resolveLevel } from '../../../src/level/resolved-level.ts';
import { levelOf, loneCm } from '../../support/levels.js';
import { box, brushEntity, entity, mapOf, room, start } from '../../support/maps.js';
import { rulesOf, sweepOfCase, swept, viasTo } from '../../support/sweeps.js';

test.each([
  ['canal', [208, 0, 0], []],
  ['window-sill', [96, 0, 0], []],
  ['ladder-hatch', [-48, 0, 224], ['hatch']],
  ['removed-wall', [96, 0, 0], expect.arrayContaining(['barrier'])],
  ['relayed-teleport', [128, 0, 0], expect.arrayContaining(['pad', 'relay'])],
])('the case %s is reached', async (name, goal, vias) => {
  expect(viasTo(await sweepOfCase(name), goal)).toEqual(vias);
});

test.each([
  ['pit-under-trigger', ['trap']],
  ['rope-pit', []],
  ['wooden-ladder', []],
  ['walled-up-loot', ['unreachable']],
  ['no-start', ['not-swept']],
  ['behind-the-set', ['off-stage']],
  ['teleport-into-wall', ['teleport-in-solid']],
])('the case %s gives %j', async (name, rules) => {
  expect(rulesOf(await sweepOfCase(name))).toEqual(rules);
});

const SPACE = [-64, -48, 0, 224, 48, 128];
const BEYOND = [176, 0, 0];
const WALL = box([96, -48, 0, 112, 48, 128]);

const point = (classname, name, keys = {}) => entity(classname, { name, origin: '0 0 64', ...keys });
const trigger = (keys, classname = 'trigger_once') =>
  brushEntity(classname, 'pad', '48 0 0', keys, box([-8, -48, 0, 8, 48, 64], 'textures/common/trigmulti'));
const wall = (keys = {}, classname = 'func_static') =>
  brushEntity(classname, 'wall', '104 0 0', keys, box([-8, -48, 0, 8, 48, 128]));
const levelWith = (brushes, entities, game = 'doom3') =>
  levelOf([['a.map', mapOf([...room(SPACE), ...brushes], start(), ...entities)]], game);

describe('a wall', () => {
  const remover = point('func_remove', 'remover', { target: 'wall' });

  test.each([
    ['that is fired and has `hide`', [trigger({ target: 'wall' }), wall({ hide: 0 })], ['pad', 'wall']],
    ['that is fired and has no `hide`', [trigger({ target: 'wall' }), wall()], null],
    ['that is removed', [trigger({ target7: 'REMOVER' }), remover, wall()], ['pad', 'remover', 'wall']],
    ['whose remover is never fired', [trigger({}), remover, wall()], null],
    ['whose trigger cannot be touched', [trigger({ target: 'remover', noTouch: 1 }), remover, wall()], null],
    ['whose trigger waits to be armed', [trigger({ target: 'remover', triggerFirst: 1 }), remover, wall()], null],
    [
      'that a count of 2 removes, fired once',
      [trigger({ target: 'count' }), point('trigger_count', 'count', { count: 2, target: 'remover' }), remover, wall()],
      null,
    ],
    [
      'that a count of 2 removes, fired again and again',
      [
        trigger({ target: 'count' }, 'trigger_multiple'),
        point('trigger_count', 'count', { count: 2, target: 'remover' }),
        remover,
        wall(),
      ],
      ['pad', 'count', 'remover', 'wall'],
    ],
    [
      'that goes with a pick-up',
      [point('item_medkit', 'kit', { target: 'remover' }), remover, wall()],
      ['kit', 'remover', 'wall'],
    ],
    [
      'that goes with a pick-up beyond it',
      [point('item_medkit', 'kit', { target: 'remover', origin: '200 0 8' }), remover, wall()],
      null,
    ],
  ])('%s', async (_, entities, vias) => {
    expect(viasTo(swept(await levelWith([], entities)), BEYOND)).toEqual(vias);
  });

  test("that The Dark Mod's button removes", async () => {
    const button = brushEntity(
      'atdm:mover_button',
      'button',
      '0 46 56',
      { target: 'remover' },
      box([-4, -2, 0, 4, 2, 8]),
    );
    expect(viasTo(swept(await levelWith([], [button, remover, wall()], 'darkmod')), BEYOND)).toEqual([
      'button',
      'remover',
      'wall',
    ]);
  });

  test('stays if its trigger is switched off', async () => {
    const { level } = await levelWith([], [trigger({ target: 'remover' }), remover, wall()]);
    const off = [level.placements.find(({ name }) => name === 'pad').index];
    expect(viasTo(swept(resolveLevel(level, undefined, { off })), BEYOND)).toBe(null);
  });
});

test.each([
  ['open', { startActive: 1 }, ['in']],
  ['shut', { startActive: 0 }, null],
  ['a window', { startActive: 1, noTeleport: 1 }, null],
  ['tilted', { startActive: 1, rotation: '0 0 1 0 1 0 -1 0 0' }, null],
])("Prey's portal that is %s", async (name, keys, vias) => {
  const portals = [
    entity('object_portal', {
      name: 'in',
      origin: '80 0 48',
      ...(keys.rotation ? {} : { angle: 180 }),
      buddy: 'out',
      ...keys,
    }),
    entity('object_portal', { name: 'out', origin: '128 0 48', startActive: 1 }),
  ];
  const sweep = swept(await levelWith([WALL], portals, 'prey'));
  expect([viasTo(sweep, BEYOND), rulesOf(sweep)]).toEqual([vias, name === 'tilted' ? ['not-swept'] : []]);
});

describe('the coverage', () => {
  const kits = (count, x, keys) =>
    Array.from({ length: count }, (_, i) =>
      point('item_medkit', `kit${x}_${i}`, { origin: `${x} ${8 * i} 8`, ...keys }),
    );

  test.each([
    [3, 3, ['unreachable']],
    [2, 3, ['not-swept', 'unreachable']],
    [1, 3, ['unreachable']],
  ])('of %i pick-ups before a wall and %i just behind it gives %j', async (near, far, rules) => {
    const sweep = swept(await levelWith([WALL], [...kits(near, 32), ...kits(far, 130)]));
    expect([coverageOf(sweep).text, rulesOf(sweep)]).toEqual([`came near ${near} of ${near + far} pick-ups`, rules]);
  });

  test('leaves out what is out of reach on purpose', async () => {
    const given = [
      ...kits(1, 200),
      point('target_null', 'devmap', { target: 'kit200_0' }),
      ...kits(1, 190, { inv_map_start: 1 }),
    ];
    expect(coverageOf(swept(await levelWith([WALL], given))).of).toBe(0);
  });

  test('has a frontier that names the mover in the way, and a start from which the rest is reached', async () => {
    const resolved = await levelWith([], [wall({}, 'func_mover'), ...kits(2, 200)]);
    const [{ entities, obstacles, start: further }, ...others] = frontierOf(swept(resolved));
    expect([entities.length, obstacles, others]).toEqual([2, ['the mover wall'], []]);
    expect(coverageOf(swept(resolved, { starts: [further] })).near).toBe(2);
  });
});

describe('off the stage', () => {
  const step = (material, end = 224) => box([64, -48, 0, end, 48, 8], material);
  const CAULK = 'textures/common/caulk';
  const mat = (z) => brushEntity('func_static', 'mat', `144 0 ${z}`, { solid: 0 }, box([-96, -48, 0, 96, 48, 1]));
  const prop = (x) => point('func_static', 'prop', { model: 'models/gone.lwo', origin: `${x} 0 0` });

  test.each([
    ['caulk', [step(CAULK)], [], ['warning']],
    ['sky', [step('textures/skies/night')], [], ['warning']],
    ['clip', [step('textures/common/player_clip')], [], []],
    ['a little caulk', [step(CAULK, 96)], [], []],
    ['caulk with a prop 30 above', [step(CAULK)], [mat(38)], []],
    ['caulk with a prop 36 above', [step(CAULK)], [mat(44)], ['warning']],
    ['caulk near an absent prop', [step(CAULK)], [prop(690)], []],
    ['caulk far from an absent prop', [step(CAULK)], [prop(740)], ['note']],
  ])('on %s', async (_, brushes, entities, severities) => {
    expect(sweepFindings(swept(await levelWith(brushes, entities))).map(({ severity }) => severity)).toEqual(
      severities,
    );
  });
});

test('standing on sky is a warning, and only a note with no .map, which may have a window in the way', async () => {
  const map = mapOf([...room(SPACE), box([-64, -48, 0, 224, 48, 1], 'textures/skies/night')], start('0 0 2'));
  const severitiesOf = async (file) =>
    sweepFindings(swept(await levelOf([file], 'doom3'), { starts: [[0, 0, 2]] }))
      .filter(({ rule }) => rule === 'off-stage')
      .map(({ severity }) => severity);
  expect(await severitiesOf(['a.map', map])).toEqual(['warning']);
  expect(await severitiesOf(['a.cm', await loneCm(map)])).toEqual(['note']);
});

test.each([
  [1088, 5, 'note'],
  [1088, 4, 'warning'],
  [896, 5, 'warning'],
])('a pit %i wide, with %i pick-ups out of reach, gives a %s', async (width, count, severity) => {
  const far = Array.from({ length: count }, (_, i) =>
    point('item_medkit', `kit${i}`, { origin: `${400 + i} 400 380` }),
  );
  const map = mapOf([...room([0, 0, 0, width, width, 400]), box([0, 0, 0, 64, 64, 100])], start('32 32 101'), ...far);
  const traps = sweepFindings(swept(await levelOf([['a.map', map]], 'doom3'))).filter(({ rule }) => rule === 'trap');
  expect(traps.map((trap) => trap.severity)).toEqual([severity]);
});
