/** Faults in people's files and folders, each modelled on a real report, and what the commands must make of them. */
import { spawnSync } from 'node:child_process';
import { cpSync, linkSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { run } from '../support/command.js';
import { dataPath, fixtureText, ROOT } from '../support/files.js';
import { zipOf } from '../support/levels.js';
import { box, mapOf, room, start } from '../support/maps.js';
import { scratchFolder } from '../support/scratch.js';
import { CLI, startViewer } from '../support/servers.js';

const inCase = (path) => dataPath(`cases/${path}`);
const rulesOf = (...args) =>
  run('check', ...args, '--json')
    .json()
    .findings.map(({ rule }) => rule);
const isWindows = process.platform === 'win32';

function copyOfCase(name) {
  const at = scratchFolder();
  cpSync(inCase(name), at(), { recursive: true });
  return at;
}

const contentsOf = (at) => Object.fromEntries(readdirSync(at()).map((name) => [name, readFileSync(at(name), 'utf8')]));

describe('build', () => {
  test('never writes over a file that it reads, however the path is spelled', () => {
    const at = scratchFolder({ 'room.map': mapOf(room()), 'room.proc': '', 'a.mtr': '', 'a.tsv': '' });
    linkSync(at('room.map'), at('linked.cm'));
    const before = contentsOf(at);
    const args = ['build', at('room.map'), '--mtr', at('a.mtr'), '--materials', at('a.tsv'), '-o'];
    for (const output of ['room.map', 'linked.cm', 'room.proc', 'a.mtr', 'a.tsv'].map(at).concat(`${at()}/./room.map`))
      expect(run(...args, output, '--force'), output).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/found the input/),
      });
    expect(run(...args, at('room.map')).stderr).not.toMatch(/--force/);
    expect(contentsOf(at)).toEqual(before);
  });

  test('repairs a .cm in place', () => {
    const at = scratchFolder({ 'a.cm': fixtureText('open_crate.cm') });
    expect(run('build', at('a.cm'), '--repair', 'weld', '-o', at('a.cm'), '--force').status).toBe(0);
    expect([run('info', at('a.cm'), '--json').json().moveable, readdirSync(at())]).toEqual(['ok', ['a.cm']]);
  });

  test.skipIf(isWindows).each(['room.cm', 'new.cm'])('leaves the folder as it was if writing %s fails', (name) => {
    const at = copyOfCase('failed-write');
    const before = contentsOf(at);
    const call = [
      '-c',
      'ulimit -f 1; exec "$@"',
      'sh',
      process.execPath,
      CLI,
      'build',
      at('room.map'),
      '-o',
      at(name),
      '--force',
    ];
    expect([spawnSync('sh', call).status, contentsOf(at)]).toEqual([2, before]);
  });

  test.skipIf(isWindows)('writes through a link, and keeps the mode of what it replaces', () => {
    const at = scratchFolder({ 'room.map': mapOf(room()), 'real.cm': 'old' });
    symlinkSync(at('real.cm'), at('link.cm'));
    spawnSync('chmod', ['640', at('real.cm')]);
    run('build', at('room.map'), '-o', at('link.cm'), '--force');
    expect([readFileSync(at('real.cm'), 'utf8').slice(0, 2), statSync(at('real.cm')).mode & 0o777]).toEqual([
      'CM',
      0o640,
    ]);
  });

  test.each(['models\\wedge.ase', '.\\models\\wedge.ase'])('writes the name %s as the game looks for it', (name) => {
    expect(run('build', inCase('name-backslash/wedge.ase'), '--name', name).stdout).toMatch(
      /collisionModel "models\/wedge\.ase"/,
    );
  });

  test('refuses a material that a .cm cannot hold, and names it and its file', () => {
    expect(run('build', inCase('quote-in-material/wedge.obj'))).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/wedge\.obj:1: .*12" pipe/),
    });
  });
});

test.each([
  ['stray-brace', /room\.mtr:5: .*loses textures\/room\/net/],
  ['hyphen-material', /room\.mtr:1: .*loses textures\/room\/fish-net/],
])('%s: the material that the game loses stops the ray', (name, remark) => {
  const result = run(
    'trace',
    inCase(`${name}/room.map`),
    inCase(`${name}/q.jsonl`),
    '--mtr',
    inCase(`${name}/room.mtr`),
  );
  expect([result.lines()[0].fraction < 1, result.stderr]).toEqual([true, expect.stringMatching(remark)]);
});

test.each([
  ['missing-value', 'block', 'box'],
  ['pak-in-base/base/room.pk4', 'wedge', 'mesh'],
  ['prop-elsewhere/base/maps/room.map', 'wedge', 'mesh'],
])('in %s, %s has its shape', (path, name, source) => {
  const found = run('entities', inCase(path), '--json')
    .json()
    .entities.find((entity) => entity.name === name);
  expect([found.source, found.guessed]).toEqual([source, undefined]);
});

test('a prop outside models/ is found in a named base', () => {
  const at = scratchFolder({ 'room.map': readFileSync(inCase('prop-elsewhere/base/maps/room.map')) });
  expect(rulesOf(at('room.map'))).toContain('absent-props');
  expect(rulesOf(at('room.map'), '--base', inCase('prop-elsewhere/base'))).not.toContain('absent-props');
});

test("a mission's archive takes the game's folder around it, and an archive among downloads takes nothing", async () => {
  const mission = await zipOf({ 'darkmod.txt': '', 'maps/a.map': mapOf(room()) });
  const stock = await zipOf({ 'materials/a.mtr': 'textures/stone { }' });
  const at = scratchFolder({
    'tdm/tdm_base01.pk4': stock,
    'tdm/a.pk4': mission,
    'tdm/fms/a.pk4': mission,
    'downloads/a.pk4': mission,
    'downloads/b.pk4': stock,
  });
  const guessed = (path) => run('info', at(path), '--json').json().build.guessed;
  expect(['tdm/a.pk4', 'tdm/fms/a.pk4', 'downloads/a.pk4'].map(guessed)).toEqual([[], [], ['textures/stone']]);
});

test.each(['backup-name/autosave_tests', 'zipped-mod/download.zip', 'prefab/room.pfb', 'zip-flags/room.pk4'])(
  '%s opens',
  (path) => {
    const result = run('check', inCase(path), '--json');
    expect([result.status, result.json().files]).toMatchObject([0, [{ built: true }]]);
  },
);

test.each(['a.mapx', 'a.pfbx'])('%s is to be saved as .map', (name) => {
  expect(run('check', scratchFolder({ [name]: '<?xml version="1.0"?>' })(name)).stderr).toMatch(/Save it as \.map/);
});

test("a port's prop is named, a decal is not a wall's twin, and a start of another skill starts nothing", () => {
  const [port] = run('check', inCase('port-props/room.map'), '--json')
    .json()
    .findings.filter(({ rule }) => rule === 'port-props');
  expect([port.entities, port.message]).toEqual([['wedge'], expect.stringMatching(/models\/wedge\.obj/)]);
  expect(rulesOf(inCase('decal-twin'))).not.toContain('kept-cm');
  expect(rulesOf(inCase('absent-start'), '--reach')).not.toContain('falls-out');
  expect(rulesOf(inCase('absent-start'), '--reach', '--skill', 'hard')).toContain('falls-out');
});

test('a decimal comma in an .ase is read as in the game, with a remark', () => {
  const { models, remarks } = run('info', inCase('ase-comma/wedge.ase'), '--json').json();
  expect([models[0].bounds[3], remarks]).toMatchObject([
    32,
    [{ line: 8, message: expect.stringMatching(/decimal comma in 32,5/) }],
  ]);
});

test('control characters are escaped in JSON', () => {
  const result = run('entities', inCase('json-controls/room.map'), '--json');
  expect([/\p{Cc}/u.test(result.stdout.trim()), result.json().entities[0].name]).toEqual([
    false,
    expect.stringContaining('\x9b'),
  ]);
});

describe('remarks', () => {
  test('of a broken .mtr are in the JSON and on the loaded level', async () => {
    const remark = { file: expect.stringMatching(/a\.mtr$/), line: 1, message: expect.stringMatching(/^expected "}"/) };
    expect(run('check', inCase('broken-mtr'), '--json').json().remarks).toEqual([remark]);
    const { load } = await import(`${ROOT}/dist/lib/library.js`);
    const level = await load(
      ['maps/a.map', 'materials/a.mtr'].map((name) => ({ name, data: readFileSync(inCase(`broken-mtr/${name}`)) })),
    );
    expect([level.remarks, level.guesses[0].message]).toEqual([[remark], expect.stringMatching(/textures\/glass/)]);
  });

  test('tell of a stale map beside a .cm and of uncompiled maps, and leave the status alone', () => {
    const [cm, map] = ['cistern.cm', 'cistern.map'].map(fixtureText);
    const at = scratchFolder({
      'a/a.cm': cm,
      'a/a.map': map.replace('-112', '-120'),
      'b/a.cm': cm,
      'b/a.map': map,
      'b/b.map': map,
      'b/c.map': map,
    });
    const told = (path) => {
      const result = run('check', at(path), '--json');
      return [result.status, ...result.json().remarks.map(({ file, message }) => `${file.slice(-5)} ${message}`)];
    };
    expect(told('a/a.cm')).toEqual([0, expect.stringMatching(/^a\.map .*out of date/)]);
    expect(told('b/a.cm')).toEqual([0]);
    expect(told('b')).toEqual([
      0,
      expect.stringMatching(/^b\.map not checked/),
      expect.stringMatching(/^c\.map not checked/),
    ]);
  });
});

test('--reach checks the same level as a check without it', () => {
  const at = scratchFolder({ 'a.map': mapOf([...room(), box([32, 32, 0, 64, 64, 32])], start()) });
  run('build', at('a.map'), '-o', at('a.cm'));
  const [plain, swept] = [[], ['--reach']].map((flags) => run('check', at('a.map'), ...flags, '--json').json());
  expect(swept).toEqual({ ...plain, files: [{ ...plain.files[0], coverage: { near: 0, of: 0 } }] });
});

test.skipIf(isWindows)('the server does not follow a link to a file of another kind', async () => {
  const at = scratchFolder({
    'mod/maps/a.map': mapOf(room()),
    'mod/def/a.def': '',
    'secret.txt': 'secret',
    'b.def': '',
  });
  symlinkSync(at('secret.txt'), at('mod/def/x.def'));
  symlinkSync(at('b.def'), at('mod/def/y.def'));
  const { url, close } = await startViewer([at('mod')]);
  onTestFinished(close);
  const listed = await (await fetch(`${url}files`)).json();
  expect(listed.map(({ path }) => path).sort()).toEqual(['def/a.def', 'def/y.def', 'maps/a.map']);
  for (let i = 0; i < 4; i++) expect(await (await fetch(`${url}files/${i}`)).text()).not.toBe('secret');
});
