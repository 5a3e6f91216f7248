/** The built command against what was recorded from The Dark Mod and Quake 4, and on the binary files. */
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { agrees, disagreements, run } from '../support/command.js';
import { CORPUS, dataPath, fixturePath, readJson, readJsonLines } from '../support/files.js';
import { entity, mapOf, room } from '../support/maps.js';
import { scratchFolder } from '../support/scratch.js';

const SHARED = join(CORPUS, '..');
const hasRecordings = existsSync(join(SHARED, 'darkmod'));
const tableOf = (name) => dataPath(`${name === 'ledges' ? 'darkmod/' : ''}${name}.materials.tsv`);

function expectWalks(game, recording, file, table) {
  const mode = recording.includes('.multi') ? ['--multiplayer'] : [];
  expect(
    disagreements(recording, run('walk', file, recording, '--game', game, ...mode, '--materials', table).lines()),
  ).toEqual([]);
}

/** `recording` is answers, a built text, or the digest of one. */
function expectDarkMod(recording, input, materials, ...more) {
  const flags = [
    materials.endsWith('.mtr') ? '--mtr' : '--materials',
    materials,
    '--game',
    'darkmod',
    '--no-guess',
    ...more,
  ];
  if (recording.endsWith('.jsonl'))
    return expect(disagreements(recording, run('trace', input, recording, ...flags).lines())).toEqual([]);
  const { bytes } = run(
    'build',
    input,
    ...flags,
    ...(input.endsWith('.map') ? [] : ['--name', `models/${basename(input)}`]),
  );
  const digest = (all) => `sha256:${createHash('sha256').update(all).digest('hex')}`;
  expect(digest(bytes), input).toBe(/sha256:\w+/.exec(recording)?.[0] ?? digest(readFileSync(recording)));
}

const WALKS = ['darkmod', 'quake4'].flatMap((game) =>
  readdirSync(dataPath(game)).flatMap((name) =>
    /(steps|walks|single|multi).*\.jsonl$/.test(name) ? [[game, name]] : [],
  ),
);

test.each(WALKS)('the player of %s on %s, to the bit', (game, name) => {
  const [level] = name.split('.');
  expectWalks(game, dataPath(`${game}/${name}`), fixturePath(`${level}.cm`), tableOf(level));
});

test("The Dark Mod's queries, maps and props, to the bit", () => {
  const own = (name) => dataPath(`darkmod/${name}`);
  const table = dataPath('building/built.materials.tsv');
  for (const name of ['answers', 'rotation'])
    expectDarkMod(
      own(`cistern.${name}.jsonl`),
      fixturePath('cistern.cm'),
      tableOf('cistern'),
      '--hulls',
      own(''),
      '--hulls',
      fixturePath(''),
    );
  for (const name of ['slivers', 'patch_tree', 'wide_merge', 'groups'])
    expectDarkMod(own(`${name}.built.cm`), own(`${name}.map`), table);
  expectDarkMod(own('13_old_syntax.built.cm'), dataPath('building/13_old_syntax.map'), table);
  for (const name of ['hill', 'nested', 'macros'])
    expectDarkMod(own(`${name}.built.cm`), own(`${name}.ase`), own('props.mtr'));
  expectDarkMod(own('macros.built-answers.jsonl'), own('macros.ase'), own('props.mtr'));
});

test('the commands keep their defaults, and say when those look wrong', () => {
  const map = mapOf(
    room(),
    entity('info_player_deathmatch', { origin: '0 0 0' }),
    entity('light', { model: 'textures/mptextures/a' }),
  );
  const at = scratchFolder({
    'a.map': map,
    'w.jsonl': '{"start":[0,0,1],"moves":[{"ticks":20,"forward":127,"run":true}]}',
  });
  const walk = (...flags) => run('walk', at('a.map'), at('w.jsonl'), ...flags);
  const speed = (result) => Math.round(result.lines()[0].states[0].velocity[0]);
  const [usual, single, multi] = [walk(), walk('--game', 'quake4'), walk('--game', 'quake4', '--multiplayer')];
  expect([usual, single, multi].map(speed)).toEqual([220, 160, 320]);
  expect(usual.stderr).toMatch(/looks like a file of Quake 4.*Without --game quake4/);
  expect(single.stderr).toMatch(/looks like a multiplayer map, as it has only deathmatch starts/);
  expect(multi.stderr).toBe('');
});

describe('binary files', () => {
  const binary = (name) => dataPath(`binary/${name}`);
  const factsOf = (path) => run('info', path, '--json').json();

  test('each has the facts that were recorded', () => {
    expect(agrees(readJson(binary('cistern.cmb.facts.json')), factsOf(binary('cistern.cmb')))).toBe(true);
    expect(agrees(readJson(dataPath('cistern.facts.json')), factsOf(binary('cistern.bcm')))).toBe(true);
    for (const name of ['crate.cmb', 'crate_270.cm', 'crate.bcm'])
      expect(factsOf(binary(name)).models, name).toEqual(factsOf(fixturePath('crate.cm')).models);
  });

  test("BFG's cistern gives the recorded answers, but for the numbers of polygons", () => {
    const recording = dataPath('cistern.answers.jsonl');
    const answers = run('trace', binary('cistern.bcm'), recording, '--materials', tableOf('cistern')).lines();
    const unnumbered = (line) =>
      JSON.parse(JSON.stringify(line.expect), (key, value) => (key === 'polygon' ? undefined : value));
    expect(disagreements(recording, answers, unnumbered)).toEqual([]);
    expect(answers).toHaveLength(readJsonLines(recording).length);
  });

  test("a polygon of a .cmb changes its material's contents, every answer is a guide, and a .cmc is named", () => {
    const at = scratchFolder({
      'q.jsonl': '{"op":"translation","start":[0,0,200],"end":[0,0,-200]}',
      'a.cmc': 'tokens',
    });
    const [plain, changed] = ['crate.cmb', 'crate_overrides.cmb'].map((name) =>
      run('trace', binary(name), at('q.jsonl'), '--no-guess').json(),
    );
    expect([plain.contents, changed.contents]).toEqual([1, 8]);
    expect(plain.guide).toMatch(/Quake Wars keeps 0\.5/);
    expect(run('trace', fixturePath('crate.cm'), at('q.jsonl')).json().guide).toBeUndefined();
    expect(run('info', at('a.cmc')).stderr).toMatch(/\(\.cmc\)\. Open the text \.cm/);
  });

  test('every piece of a world collides, and .entities places the other models', () => {
    const crate = readFileSync(binary('crate.cmb'));
    const body = crate.subarray(22 + crate.readInt32LE(18));
    const named = (name) => [Buffer.from(Int32Array.of(name.length).buffer), Buffer.from(name), body];
    const cistern = Buffer.from(readFileSync(binary('cistern.cmb')));
    cistern.writeInt32LE(cistern.readInt32LE(14) + 2, 14);
    const at = scratchFolder({
      'a.cmb': Buffer.concat([cistern, ...named('worldMap0'), ...named('box')]),
      'a.entities': `Version 1\n${entity('worldspawn')}${entity('func_static', { name: 'far', model: 'x.lwo', cm_model: 'box', origin: '0 0 9000' })}`,
      'q.jsonl': [100, 9100]
        .map((z) => JSON.stringify({ op: 'translation', start: [0, 0, z], end: [0, 0, z - 100] }))
        .join('\n'),
    });
    const [near, far] = run('trace', at('a.cmb'), at('q.jsonl'), '--level', '--game', 'quakewars').lines();
    const top = factsOf(binary('crate.cmb')).models[0].bounds[5];
    expect([near.entity, near.endpos[2], far.entity, far.endpos[2]]).toEqual([
      'world',
      top + 0.25,
      'far',
      9000 + top + 0.25,
    ]);
  });
});

describe('the corpus', () => {
  const shared = (path) => join(SHARED, path);

  test.skipIf(!hasRecordings)("the recordings of The Dark Mod's collision on other people's files", () => {
    const rows = readFileSync(shared('darkmod/collision/INDEX.tsv'), 'utf8')
      .trim()
      .split('\n')
      .map((row) => row.split('\t'));
    const others = rows.filter(([, input]) => /^(corpus|builds)\//.test(input));
    const hulls = ['darkmod/collision/fixtures', 'fixtures'].flatMap((folder) => ['--hulls', shared(folder)]);
    for (const [recording, input, proc, materials] of others.filter(
      (_, i) => process.env.CM_ALL_VERDICTS || i % 5 === 0,
    )) {
      const more = recording.endsWith('.jsonl') ? hulls : proc ? ['--proc', shared(proc)] : ['--no-proc'];
      expectDarkMod(shared(`darkmod/collision/${recording}`), shared(input), shared(materials), ...more);
    }
  });

  test.skipIf(!hasRecordings)('walks on real levels, and a real .cmb', () => {
    const table = shared('corpus/materials.tsv');
    expectWalks('darkmod', shared('darkmod/player/corpus/canal.walks.jsonl'), shared('corpus/darkmod/canal.cm'), table);
    for (const mode of ['single', 'multi'])
      expectWalks('quake4', shared(`quake4/corpus/q4dm8.${mode}.jsonl`), shared('corpus/quake4/q4dm8.cm'), table);
    const real = shared('binary/corpus/terrain_mesh_sdk');
    expect(agrees(readJson(`${real}.facts.json`), run('info', `${real}.cmb`, '--json').json())).toBe(true);
    expect(run('check', `${real}.cmb`, `${real}.entities`).stdout).toMatch(/0 errors, 0 warnings/);
  });
});
