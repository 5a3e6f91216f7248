/** The built command against everything that was recorded from the engine. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { disagreements, run } from '../support/command.js';
import { BUILDS, CORPUS, corpusFiles, dataPath, fixturePath, hasBuilds, hasCorpus } from '../support/files.js';

const YARD = fixturePath('yard');

function expectAnswers(file, recording, table, hulls) {
  const command = recording.includes('walks')
    ? ['walk', file, recording]
    : ['trace', file, recording, ...hulls.flatMap((folder) => ['--hulls', folder])];
  expect(disagreements(recording, run(...command, '--materials', table).lines())).toEqual([]);
}

function expectText(path, ...args) {
  const { bytes, stderr } = run('build', ...args);
  expect(bytes.equals(readFileSync(path)), stderr).toBe(true);
}

function expectLevel(stem, ...args) {
  const [placements, answers] = [`${stem}.placements.jsonl`, `${stem}.level-answers.jsonl`];
  expect(
    disagreements(placements, run('entities', ...args, '--json', '--no-guess').json().entities, (line) => line),
  ).toEqual([]);
  expect(
    disagreements(answers, run('trace', args[0], answers, ...args.slice(1), '--level', '--no-guess').lines()),
  ).toEqual([]);
}

describe('our fixtures', () => {
  test.each(['cistern.rotation', 'cistern.hull', 'cistern.walks', 'cistern.entity-walks', 'baths.walks'])(
    '%s, to the bit',
    (name) => {
      const [level] = name.split('.');
      expectAnswers(fixturePath(`${level}.cm`), dataPath(`${name}.jsonl`), dataPath(`${level}.materials.tsv`), [
        fixturePath(''),
      ]);
    },
  );

  test.each(readdirSync(dataPath('building')).filter((name) => name.endsWith('.map')))(
    '%s builds to the same bytes',
    (name) => {
      const path = dataPath(`building/${name}`);
      expectText(path.replace(/map$/, 'built.cm'), path, '--materials', dataPath('building/built.materials.tsv'));
    },
  );

  test('the cistern builds to the same bytes', () => {
    expectText(
      fixturePath('cistern.cm'),
      fixturePath('cistern.map'),
      '--proc',
      dataPath('cistern.proc'),
      '--materials',
      dataPath('cistern.materials.tsv'),
    );
  });

  test.each(['archway.lwo', 'crate.lwo', 'table.ase'])('%s builds to the same bytes, and answers as built', (name) => {
    const [path, stem] = [join(YARD, 'models/yard', name), dataPath(`yard/${name.slice(0, -4)}`)];
    expectText(`${stem}.built.cm`, path, '--base', YARD, '--no-guess');
    const answers = `${stem}.built-answers.jsonl`;
    if (existsSync(answers))
      expect(disagreements(answers, run('trace', path, answers, '--base', YARD, '--no-guess').lines())).toEqual([]);
  });

  test("the yard's entities, and queries against all of it", () => expectLevel(dataPath('yard/yard'), YARD));

  test('every entity rule gives the verdict of the game', () => {
    const verdicts = readFileSync(dataPath('entity-rules/verdicts.tsv'), 'utf8')
      .trim()
      .split('\n')
      .slice(1)
      .map((row) => row.split('\t'));
    const { findings } = run('check', dataPath('entity-rules/base'), '--json').json();
    const isInSolid = (name) =>
      findings.some(
        ({ rule, file }) => rule === 'start-in-solid' && file.replaceAll('\\', '/').endsWith(`/${name}.map`),
      );
    expect(verdicts.map(([name]) => [name, isInSolid(name) ? 'yes' : 'no'])).toEqual(verdicts);
  });
});

describe('the corpus', () => {
  if (!hasCorpus) test.skip('is not beside the project');
  test.each(['.rotation.jsonl', '.hull.jsonl', '.walks.jsonl'].flatMap(corpusFiles))('%s, to the bit', (path) => {
    expectAnswers(path.replace(/\.\w+\.jsonl$/, '.cm'), path, join(CORPUS, 'materials.tsv'), [fixturePath(''), CORPUS]);
  });
});

describe('the real builds', () => {
  if (!hasBuilds) {
    test.skip('are not beside the project');
    return;
  }
  const maps = readFileSync(join(BUILDS, 'maps/INDEX.tsv'), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => row.split('\t'));
  test.each(maps)('%s builds to the same bytes', (name, map) => {
    const stem = join(BUILDS, 'maps', name, name);
    const proc = existsSync(`${stem}.proc`) ? ['--proc', `${stem}.proc`] : ['--no-proc'];
    expectText(
      `${stem}.built.cm`,
      join(BUILDS, map.startsWith('corpus') ? '..' : 'maps', map),
      ...proc,
      '--materials',
      join(BUILDS, 'maps/built.materials.tsv'),
    );
  });

  test.each(readdirSync(join(BUILDS, 'props')).filter((name) => /\.(ase|lwo)$/.test(name)))(
    '%s builds to the same bytes',
    (name) => {
      const path = join(BUILDS, 'props', name);
      expectText(`${path.slice(0, -4)}.built.cm`, path, '--mtr', join(BUILDS, 'props/props.mtr'), '--no-guess');
    },
  );

  test('the office, over its base', () =>
    expectLevel(join(BUILDS, 'office/office'), join(BUILDS, 'office/chex'), '--base', join(BUILDS, 'office/base')));
});
