import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { describe, expect, test } from 'vitest';
import { answerQuery } from '../../../src/analysis/answers.ts';
import { parseCollisionFile } from '../../../src/formats/file-kinds.ts';
import { parseMaterialTable } from '../../../src/formats/material-table.ts';
import { brushContents } from '../../../src/games/contents.ts';
import { doom3 } from '../../../src/games/doom3.ts';
import { applyContents } from '../../../src/model/collision-model.ts';
import { modelFacts } from '../../../src/model/facts.ts';
import {
  asFloat32,
  CORPUS,
  corpusFiles,
  dataPath,
  fixturePath,
  hasCorpus,
  readJson,
  readJsonLines,
} from '../../support/files.js';

const parse = (path) => parseCollisionFile(path, readFileSync(path));

function expectFacts(path, factsPath) {
  expect(asFloat32(parse(path).models.map(modelFacts))).toEqual(asFloat32(readJson(factsPath).models));
}

function expectAnswers(path, answersPath, tablePath) {
  const file = parse(path);
  const table = parseMaterialTable(tablePath, readFileSync(tablePath));
  const byMaterial = file.materials.map((name) => table.get(name)?.contents ?? 1);
  const byText = file.contentsTexts.map((text) => brushContents(doom3, text));
  for (const model of file.models) applyContents(model, byMaterial, byText);
  const queries = readJsonLines(answersPath);
  const wrong = queries
    .map((query) => ({ query, got: answerQuery(file, query, doom3.rules) }))
    .filter(({ query, got }) => !isDeepStrictEqual(asFloat32(got), asFloat32(query.expect)));
  expect(queries.length).toBeGreaterThan(0);
  expect(wrong.slice(0, 1), `${wrong.length} of ${queries.length} differ`).toEqual([]);
}

describe('our fixtures', () => {
  test.each(['cistern', 'crate', 'barrel', 'open_crate'])('%s loads to the numbers that the engine has', (name) => {
    expectFacts(fixturePath(`${name}.cm`), dataPath(`${name}.facts.json`));
  });

  test("every query on the cistern gets the engine's answer, to the bit", () => {
    expectAnswers(fixturePath('cistern.cm'), dataPath('cistern.answers.jsonl'), dataPath('cistern.materials.tsv'));
  });
});

describe('the corpus', () => {
  if (!hasCorpus) test.skip('is not beside the project');
  test.each([...corpusFiles('.cm'), ...corpusFiles('.bcmodel')])("%s gives the engine's facts and answers", (path) => {
    const stem = path.replace(/\.\w+$/, '');
    expectFacts(path, `${stem}.facts.json`);
    expectAnswers(path, `${stem}.answers.jsonl`, join(CORPUS, 'materials.tsv'));
  });
});
