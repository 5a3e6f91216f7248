/** Files as people have them, and what the command must make of each. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { run } from '../support/command.js';
import { dataPath, fixturePath, fixtureText } from '../support/files.js';
import { zipOf } from '../support/levels.js';
import { box, entity, mapOf, room, start } from '../support/maps.js';
import { scratchFolder } from '../support/scratch.js';
import { CLI } from '../support/servers.js';

const inCase = (name) => dataPath(`cases/${name}`);
/** Most cases are a bare floor, which leaks. */
const grave = (result) =>
  result
    .json()
    .findings.filter(({ severity, rule }) => (severity !== 'note' && rule !== 'leak') || rule === 'absent-props')
    .map(({ severity, rule }) => `${severity} ${rule}`);
const AS_MOVEABLE = ['--moveable', '--game', 'doom3'];

test.each([
  ...'unpacked-pak quote-in-value crc-rounding crc-other-rule sizes-for-counts objective-volume start-sunk origin-brush extra-ents'
    .split(' ')
    .map((name) => [name, [], []]),
  ['mission-game', ['--moveable'], []],
  ['moveable-in-map', [], ['error moveable']],
  ...['absent-props', 'same-base-name', 'scaled-darkmod'].map((name) => [name, [], ['note absent-props']]),
  ['renamed-hull', AS_MOVEABLE, ['error hull-ignored']],
  ['renamed-hull', ['--game', 'doom3'], ['warning hull-ignored']],
  ['wrong-version', AS_MOVEABLE, ['error hull-ignored']],
  ['empty-hull', ['--moveable', '--game', 'darkmod'], ['error moveable']],
  ['stale-binary', [], ['warning stale-binary']],
  ['zero-crc', [], ['warning kept-cm']],
  ['last-side', [], ['warning last-side']],
  ['one-cut-short', [], ['error unreadable']],
])('check %s %j', (name, flags, expected) => {
  const result = run('check', inCase(name), ...flags, '--json');
  expect(grave(result)).toEqual(expected);
  expect(result.status !== 0).toBe(expected.some((one) => one.startsWith('error')));
});

test('a leak is a warning, and its way out is saved only where that harms nothing', () => {
  const at = scratchFolder({ 'room.map': readFileSync(inCase('leak/room.map')), 'tight.map': mapOf(room(), start()) });
  const check = (map, ...flags) => run('check', at(map), '--json', '--point-file', at('out.lin'), ...flags);

  const tight = check('tight.map');
  expect([tight.json().files[0].sealing, existsSync(at('out.lin'))]).toEqual(['sealed', false]);
  const leaky = check('room.map');
  const [leak] = leaky.json().findings.filter(({ rule }) => rule === 'leak');
  expect([leaky.status, leaky.json().files[0].sealing, leak.severity]).toEqual([0, 'leak', 'warning']);
  expect(leak.message).toMatch(/gap of \d+ by 8 /);
  const saved = readFileSync(at('out.lin'), 'utf8').trim().split('\r\n');
  expect(saved.map((line) => line.split(' ').map(Number))).toEqual(leak.path.toReversed());

  expect([check('room.map').status, check('room.map', '--force').status]).toEqual([2, 0]);
  expect(run('check', at('room.map'), '--point-file', at('room.map'), '--force').status).toBe(2);
});

test('reach on a lone .cm names the start that it chose', () => {
  const at = scratchFolder({ 'a.map': mapOf(room([-64, -64, 0, 64, 64, 128])) });
  run('build', at('a.map'), '-o', at('lone.cm'));
  expect(run('reach', at('lone.cm'), '--json').json()).toMatchObject({ starts: [[0, 0, 1]], startsChosen: true });
});

test('the later archive wins, and a stray brace costs one remark', () => {
  expect(run('trace', inCase('later-pak'), inCase('later-pak/q.jsonl')).lines()[0].contents).toBe(8);
  const result = run(
    'trace',
    inCase('extra-brace/room.cm'),
    inCase('extra-brace/q.jsonl'),
    '--mtr',
    inCase('extra-brace/extra_brace.mtr'),
  );
  expect([result.lines()[0].fraction, result.stderr.trim().split('\n').length]).toEqual([1, 1]);
});

test('debris in a folder costs only itself', async () => {
  const at = scratchFolder({
    'crate.cm': fixtureText('crate.cm'),
    '._crate.cm': '\0\x05\x16\x07',
    'empty.pk4': await zipOf({}),
    'none.pk4': '',
  });
  if (process.platform !== 'win32') symlinkSync(at('gone.cm'), at('link.cm'));
  const result = run('check', at(), '--json');
  expect([result.status, result.json().files.length]).toEqual([0, 1]);
  expect(result.stderr).toMatch(/\._crate\.cm/);
});

test('a map finds its mod and the base beside it, and a named base lies under both', () => {
  const at = scratchFolder({
    'game/mod/maps/a.map': mapOf([
      box([-64, -64, -16, 64, 64, 0], 'textures/a'),
      box([64, -64, -16, 128, 64, 0], 'textures/b'),
      box([128, -64, -16, 256, 64, 0], 'textures/c'),
    ]),
    'game/mod/materials/m.mtr': 'textures/a { nonsolid playerclip }',
    'game/base/materials/m.mtr': 'textures/a { water } textures/b { water }',
    'game/base/materials/n.mtr': 'textures/b { nonsolid monsterclip }',
    'other/materials/z.mtr': 'textures/b { water } textures/c { nonsolid moveableclip }',
    'q.jsonl': [0, 100, 200].map((x) => JSON.stringify({ start: [x, 0, 8], end: [x, 0, -8], mask: -1 })).join('\n'),
  });
  const found = run('trace', at('game/mod/maps/a.map'), at('q.jsonl'), '--no-guess');
  expect(found.lines().map(({ contents }) => contents)).toEqual([8, 16, 1]);
  expect(found.stderr).toMatch(/Found the game's files in .*base/);
  expect(
    run('trace', at('game/mod/maps/a.map'), at('q.jsonl'), '--no-guess', '--base', at('other'))
      .lines()
      .map(({ contents }) => contents),
  ).toEqual([8, 16, 32]);
});

test('wildcards are expanded, since cmd.exe leaves them', () => {
  expect(run('check', fixturePath('*crate.cm'), '--json').json().files).toHaveLength(2);
});

test('errors decide the status even if nobody reads to the end', async () => {
  const at = scratchFolder(
    Object.fromEntries(Array.from({ length: 400 }, (_, i) => [`${i}.cm`, fixtureText('open_crate.cm')])),
  );
  const child = spawn(process.execPath, [CLI, 'check', at(), '--moveable']);
  child.stdout.once('data', () => child.stdout.destroy());
  expect(await once(child, 'exit')).toEqual([1, null]);
});

describe('build', () => {
  test('overwrites nothing without --force', () => {
    const at = scratchFolder({ 'out.cm': 'mine' });
    const args = ['build', fixturePath('pitfalls.map'), '-o', at('out.cm')];
    expect([run(...args).status, readFileSync(at('out.cm'), 'utf8')]).toEqual([2, 'mine']);
    expect([run(...args, '--force').status, run('check', at('out.cm')).status]).toEqual([0, 0]);
  });

  test.each([
    ['open_crate', 'weld'],
    ['open_crate', 'convex'],
    ['barrel', 'convex'],
  ])('%s with the repair %s passes as a moveable', (name, repair) => {
    const at = scratchFolder();
    run('build', fixturePath(`${name}.cm`), '--repair', repair, '-o', at('out.cm'));
    expect(
      run('check', at('out.cm'), ...AS_MOVEABLE, '--json')
        .json()
        .findings.map(({ reason }) => reason),
    ).toEqual(['ok']);
  });

  test('chosen brushes make a hull about the origin, under the name given', () => {
    const at = scratchFolder({ 'a.map': mapOf([...room(), box([16, 16, 0, 48, 48, 24])], start(), entity('light')) });
    run(
      'build',
      at('a.map'),
      '--primitives',
      '6',
      '--origin',
      '32,32,0',
      '--name',
      'models/block.ase',
      '-o',
      at('out.cm'),
    );
    expect(run('info', at('out.cm'), '--json').json().models).toMatchObject([
      { name: 'models/block.ase', bounds: [-16, -16, 0, 16, 16, 24], polygons: 6 },
    ]);
  });
});

test.each([
  ['{"start":[0,0,5],"moves":[{"ticks":1,"foward":127}]}', /:2: .*foward/],
  ['{"start":[0,0,5],"moves":[{"ticks":1,"yaw":"90"}]}', /:2: .*"yaw"/],
  ['{"start":[0,0,5],"moves":[{"ticks":120000},{"ticks":1}]}', /:2: .*limit of 120000/],
])('the walk %s is refused with its line', (line, message) => {
  const { status, stderr } = run(
    'walk',
    fixturePath('cistern.cm'),
    scratchFolder({ 'w.jsonl': `\n${line}` })('w.jsonl'),
  );
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test('reach gives routes that walk plays to the point, and check takes its findings', () => {
  const map = fixturePath('pitfalls.map');
  const { routes, findings } = run('reach', map, '--to', '192,656,-112', '--to=880,144,176', '--json').json();
  expect([routes[1], findings.map(({ rule }) => rule)]).toEqual([null, ['falls-out', 'trap', 'trap', 'unreachable']]);
  const played = run(
    'walk',
    map,
    scratchFolder({ 'w.jsonl': routes[0].map((walk) => JSON.stringify(walk)).join('\n') })('w.jsonl'),
  ).lines();
  const [x, y, z] = played.at(-1).states.at(-1).origin;
  expect([Math.hypot(x - 192, y - 656) <= 32, Math.round(z)]).toEqual([true, -112]);
  expect([run('check', map).status, run('check', map, '--reach').status]).toEqual([0, 1]);
});
