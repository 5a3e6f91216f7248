/** Every rule of the list is documented, and fires for some files. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findingsOf, RULES, sweepFindings, unreadableFinding } from '../../../src/analysis/findings/rules.ts';
import { resolveLevel } from '../../../src/level/resolved-level.ts';
import { MODEL_FAULTS } from '../../support/faults.js';
import { caseSources, fixtureText, ROOT } from '../../support/files.js';
import { levelOf } from '../../support/levels.js';
import { box, entity, floorAround, mapOf, room, start, walls } from '../../support/maps.js';
import { openLevel } from '../../support/open.js';
import { sweepOfCase, swept } from '../../support/sweeps.js';
import { editedFixture } from '../../support/write-cm.js';

const ofFiles =
  (...files) =>
  async () =>
    findingsOf(await levelOf(files));
const ofMap = (...parts) => ofFiles(['a.map', mapOf(...parts)]);
const ofCase = (name) => async () => findingsOf(resolveLevel(await openLevel(caseSources(name))));
const ofCistern = (from, to) => ofFiles('cistern.cm', ['cistern.map', fixtureText('cistern.map').replace(from, to)]);
const ofSweep =
  (...parts) =>
  async () =>
    sweepFindings(swept(await levelOf([['a.map', mapOf(...parts)]])));

const SPACE = [-64, -64, 0, 128, 64, 128];
const VALVE = '{ "classname" "func_group" { ( 0 0 0 ) ( 0 1 0 ) ( 0 0 1 ) a/b [ 0 1 0 0 ] [ 0 0 -1 0 ] 0 1 1 } }';
const crate = ['models/cistern/crate.cm', fixtureText('crate.cm')];

const EXAMPLES = {
  ...Object.fromEntries(
    MODEL_FAULTS.map(([rule, edit]) => [rule, () => ofFiles(['a.cm', editedFixture('crate.cm', edit)])()]),
  ),
  moveable: ofFiles('barrel.cm'),
  'hull-ignored': ofCase('renamed-hull'),
  'not-built': ofFiles(['a.map', mapOf(room()) + VALVE]),
  'stale-map': ofCistern('( 0 0 -1 -112 )', '( 0 0 -1 -120 )'),
  'kept-cm': ofCase('zero-crc'),
  'unknown-crc': ofCistern(/$/, VALVE),
  'last-side': ofCase('last-side'),
  'stale-binary': ofCase('stale-binary'),
  'moveable-in-solid': ofFiles(
    ['a.map', mapOf(room(), entity('moveable_base', { model: 'models/cistern/crate.lwo', origin: '0 0 -8' }))],
    crate,
  ),
  'odd-key': ofMap(room(), entity('light', { angle: '90,5' })),
  'scaled-rotation': ofCistern('0.866025 0.5 0 -0.5 0.866025 0 0 0 1', '2 0 0 0 2 0 0 0 2'),
  'absent-props': ofCase('absent-props'),
  'port-props': ofCase('port-props'),
  'unknown-shapes': ofMap(room(), entity('monster_zombie')),
  'start-in-solid': ofMap(room(), start('128 0 0')),
  'start-over-nothing': ofMap(room(), start('999 0 0')),
  'entity-without-model': ofCistern('"model" "gate"', '"model" "door"'),
  'model-without-entity': ofCistern('"model" "gate"', '"model" "door"'),
  leak: ofCase('leak'),
  'missed-water': ofFiles('cistern.cm'),
  'tree-health': ofFiles('cistern.cm'),
  'falls-out': ofSweep([...walls(SPACE), box([-64, -64, -16, 32, 64, 0])], start()),
  trap: ofSweep(
    [...walls(SPACE), ...floorAround(SPACE, [48, -32, 112, 32], 100), box([48, -32, -116, 112, 32, -100])],
    start(),
  ),
  'off-stage': ofSweep([...room(SPACE), box([-64, -64, 0, 128, 64, 1], 'textures/common/caulk')], start('0 0 2')),
  'teleport-in-solid': async () => sweepFindings(await sweepOfCase('teleport-into-wall')),
  'not-swept': ofSweep(room(SPACE)),
  unreachable: ofSweep(room(SPACE), start(), entity('item_medkit', { origin: '999 0 0' })),
  unreadable: () => levelOf([['a.cm', 'CM']]).catch((error) => [unreadableFinding(error)]),
};

const manual = readFileSync(join(ROOT, 'docs/findings.md'), 'utf8');
const documented = [...manual.matchAll(/^\| (`.*?) *\| (\w.*?) *\|/gm)].flatMap(([, names, severities]) =>
  names.match(/[\w-]+/g).map((name) => ({ name, severities })),
);

test('the manual lists the rules that there are, and no other', () => {
  expect(documented.map(({ name }) => name).sort()).toEqual([...new Set(RULES.map(({ name }) => name))].sort());
});

test.each(RULES.map((rule) => [rule.name, rule]))(
  '%s fires, with a severity that the manual gives it',
  async (name, rule) => {
    const found = (await EXAMPLES[name]()).find((finding) => finding.rule === name);
    expect([found.message, found.effect, found.fix]).toEqual(Array(3).fill(expect.stringMatching(/\w+ \w+/)));
    const { severities } = documented.find((row) => row.name === name);
    for (const severity of [rule.severity, found.severity]) expect(severities).toContain(severity);
  },
);

test.each([
  ['not-built', ofMap(room())],
  ['leak', ofMap(room(), start())],
  ['odd-key', ofMap(room(), entity('light', { angle: '90.5' }))],
  ['unknown-crc', ofCistern('', '')],
  ['unknown-shapes', ofMap(room(), entity('monster_zombie', { size: '32 32 64' }))],
  ['kept-cm', ofCase('decal-twin')],
  ['port-props', ofMap(room(), entity('func_static', { model: 'models/a.obj' }))],
])('%s stays quiet just short of its fault', async (name, find) => {
  expect((await find()).map(({ rule }) => rule)).not.toContain(name);
});

test('findings about polygons come in the order of their first polygons', async () => {
  const rulesFor = async (bent, shrunk) => {
    const text = editedFixture('crate.cm', ({ polygons }) => {
      polygons[bent].plane = polygons[bent].plane.map((x) => 2 * x);
      polygons[shrunk].bounds = [0, 0, 0, 0, 0, 0];
    });
    return (await ofFiles(['a.cm', text])()).slice(0, 2).map(({ rule }) => rule);
  };
  expect([await rulesFor(1, 2), await rulesFor(2, 1)]).toEqual([
    ['bad-normal', 'bounds-miss'],
    ['bounds-miss', 'bad-normal'],
  ]);
});

test('props count toward the limit of models, once for each file', async () => {
  const withProps = async (count) => {
    const props = Array.from({ length: count }, (_, i) => entity('func_static', { model: `models/${i}.ase` }));
    const twice = Array(2).fill(entity('func_static', { model: 'models/cistern/crate.lwo' }));
    return (await ofFiles(['a.map', mapOf(room(), ...props, ...twice)], crate)()).some(
      ({ rule }) => rule === 'too-many-models',
    );
  };
  expect([await withProps(2046), await withProps(2047)]).toEqual([false, true]);
});

test.each([
  [{}, true],
  [{ nodrop: 1 }, false],
  [{ bind: 'other' }, false],
])('a sunk moveable with %j is warned of: %s', async (keys, isWarned) => {
  const sunk = entity('moveable_base', { model: 'models/cistern/crate.lwo', origin: '0 0 -8', ...keys });
  const found = await ofFiles(['a.map', mapOf(room(), sunk)], crate)();
  expect(found.some(({ rule }) => rule === 'moveable-in-solid')).toBe(isWarned);
});
