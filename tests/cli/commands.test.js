import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { asFloat32, dataPath, fixturePath, fixtureText, ROOT, readJson, readJsonLines } from '../support/files.js';
import { removeStrayClip, zipOf } from '../support/levels.js';
import { scratchFolder } from '../support/scratch.js';
import { CLI, listen } from '../support/servers.js';
import { editedFixture } from '../support/write-cm.js';

const run = (args, input) => spawnSync(process.execPath, [CLI, ...args], { input, encoding: 'utf8', timeout: 30_000 });
const json = (...args) => JSON.parse(run([...args, '--json']).stdout);
const [cistern, map, barrel] = ['cistern.cm', 'cistern.map', 'barrel.cm'].map(fixturePath);

test("info gives the engine's facts", () => {
  const { version, crc, models } = json('info', cistern);
  expect([version, String(crc)]).toEqual(['1.00', fixtureText('cistern.cm').split('\n')[2]]);
  expect(asFloat32(models)).toEqual(asFloat32(readJson(dataPath('cistern.facts.json')).models));
  expect(run(['info', barrel]).stdout).toMatch(/too many edges.* 24 +37 +14 +1 +1 +models\/cistern\/barrel\.lwo/s);
});

test('trace gives every recorded answer, with a table or with the .mtr', () => {
  const queries = dataPath('cistern.answers.jsonl');
  for (const source of [
    ['--materials', dataPath('cistern.materials.tsv')],
    ['--mtr', fixturePath('cistern.mtr')],
  ]) {
    const answers = run(['trace', cistern, queries, ...source])
      .stdout.trim()
      .split('\n')
      .map(JSON.parse);
    expect(asFloat32(answers)).toEqual(asFloat32(readJsonLines(queries).map((query) => query.expect)));
  }
});

test('trace reads standard input, follows --game, and lets a table alone decide', () => {
  const inWater = '{"op":"contents","start":[-179,17,-63]}\n';
  expect(run(['trace', cistern, '-'], `\ufeff${inWater}\r\n`).stdout).toBe('{"contents":0}\n');
  expect(run(['trace', cistern, '-', '--game', 'darkmod'], inWater).stdout).toBe('{"contents":4}\n');
  const contentsOfClip = (...flags) =>
    JSON.parse(run(['trace', cistern, '-', ...flags], '{"start":[900,60,8],"end":[1100,60,8]}').stdout).contents;
  expect([contentsOfClip(), contentsOfClip('--materials', scratchFolder({ 'none.tsv': '' })('none.tsv'))]).toEqual([
    8, 1,
  ]);
});

test('check exits with 1 only for an error', () => {
  const stale = scratchFolder({ 'cistern.map': fixtureText('cistern.map').replace('-112', '-120') })('cistern.map');
  const calls = [
    [cistern, map],
    [cistern, stale],
    [barrel],
    [barrel, '--moveable'],
    [barrel, '--moveable', '--game', 'darkmod'],
  ];
  expect(calls.map((args) => run(['check', ...args]).status)).toEqual([0, 1, 0, 1, 0]);
  expect(json('check', map, cistern, barrel).files.map(({ verdict }) => verdict)).toEqual(['matches', undefined]);
  expect(json('check', cistern, stale).findings[0]).toMatchObject({
    rule: 'stale-map',
    severity: 'error',
    model: null,
    message: expect.stringMatching(/out of date/),
  });
  expect(json('check', barrel).findings).toMatchObject([
    { rule: 'moveable', severity: 'note', model: 0, reason: 'too many edges' },
  ]);
});

test('diff lists what changed', () => {
  const mended = scratchFolder({ 'a.cm': editedFixture('cistern.cm', removeStrayClip) })('a.cm');
  expect(json('diff', cistern, cistern)).toMatchObject({ equal: true, changes: [] });
  expect(json('diff', cistern, mended)).toMatchObject({
    equal: false,
    removed: { models: 0, polygons: 6, brushes: 1 },
  });
  expect(run(['diff', cistern, mended])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^removed brush 9 of worldMap: playerclip {2}A:3279\n/),
  });
});

test('an archive of several collision files needs --entry', async () => {
  const pak = scratchFolder({
    'a.pk4': await zipOf({ 'maps/a.cm': fixtureText('crate.cm'), 'maps/b.cm': fixtureText('barrel.cm') }),
  })('a.pk4');
  expect(run(['info', pak])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/--entry:\n {2}maps\/a\.cm\n {2}maps\/b\.cm/),
  });
  expect(json('info', pak, '--entry', 'maps/b.cm').moveable).toBe('too many edges');
  expect(json('check', pak).findings.map(({ reason }) => reason)).toEqual(['ok', 'too many edges']);
});

test('a wrong call or an unreadable file exits with 2, and says where and why', async () => {
  const path = scratchFolder({
    'cut.cm': fixtureText('crate.cm').slice(0, 200),
    'a.aas48': 'DewmAAS',
    'q.jsonl': '\n{"start":[0,0,1e999],"end":[0,0,0]}',
  });
  const busy = await listen(() => {});
  onTestFinished(busy.close);
  for (const [args, message] of [
    [['info', path('cut.cm')], /cut\.cm:11: expected .*, found the end of the file/],
    [['info', path('none.cm')], /none\.cm:1: .*no such file/],
    [['info', path('a.aas48')], /a\.aas48:1: .*navigation data/],
    [['trace', cistern, path('q.jsonl')], /q\.jsonl:2: expected 3 finite numbers for "start"/],
    [['trace', cistern, path('cut.cm')], /cut\.cm:1: expected a JSON object/],
    [['reach', barrel], /barrel\.cm:1: expected a player start/],
    [['check', barrel, '--game', 'quake3'], /one of doom3, quake4, prey, darkmod/],
    [['diff', barrel], /diff A B/],
    [['info', barrel, '--jsno'], /--jsno/],
    [['chekc', barrel, '--no-open'], /chekc:1: .*no such file/],
    [['--port', 'x'], /for --port/],
    [['--no-open', '--port', new URL(busy.url).port], /port \d+ is already in use/],
  ]) {
    expect(run(args), args.join(' ')).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
  }
});

test('--help and --version', () => {
  expect(run(['--help'])).toMatchObject({ status: 0, stdout: expect.stringMatching(/cm-viewer diff A B/) });
  expect(run(['--version']).stdout).toBe(`${readJson(join(ROOT, 'package.json')).version}\n`);
});
