/** The sweep against the places where the engine's own player came to rest. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseMaterialTable } from '../../../src/formats/material-table.ts';
import { cellOf } from '../../../src/reach/jobs.ts';
import { CORPUS, corpusFiles, dataPath, fixturePath, hasCorpus, readJson } from '../../support/files.js';
import { levelOf } from '../../support/levels.js';
import { endOf, rulesOf, swept } from '../../support/sweeps.js';

async function expectCover(path, reach, tablePath, game = 'doom3') {
  const table = parseMaterialTable(tablePath, readFileSync(tablePath));
  const { start: feet, places } = readJson(reach);
  const sweep = swept(await levelOf([['a.cm', readFileSync(path)]], game, { table }), { starts: [feet] });
  const isCovered = ([x, y, z]) =>
    sweep.places.some(({ origin }) => Math.abs(origin[2] - z) <= 24 && Math.hypot(origin[0] - x, origin[1] - y) <= 32);
  expect(places.filter(isCovered).length / places.length).toBeGreaterThan(0.99);
  expect(new Set(sweep.places.map(({ origin }) => cellOf(origin))).size).toBe(sweep.places.length);
  for (const place of sweep.places.filter((_, i) => i % 97 === 0))
    expect(endOf(sweep, sweep.graph.routeTo(place))).toEqual(place.origin);
  expect(rulesOf(sweep)).not.toContain('falls-out');
}

test.each(['cistern', 'baths'])("%s: covers the engine's places, with routes that arrive", (name) =>
  expectCover(fixturePath(`${name}.cm`), dataPath(`${name}.reach.json`), dataPath(`${name}.materials.tsv`)),
);

test("The Dark Mod's ledges: covers the game's places, with routes that arrive", () =>
  expectCover(
    fixturePath('ledges.cm'),
    dataPath('darkmod/ledges.reach.json'),
    dataPath('darkmod/ledges.materials.tsv'),
    'darkmod',
  ));

describe('the corpus', () => {
  if (!hasCorpus) test.skip('is not beside the project');
  test.each(corpusFiles('.reach.json'))('%s is covered', (path) =>
    expectCover(path.replace('reach.json', 'cm'), path, join(CORPUS, 'materials.tsv')),
  );
  test.runIf(hasCorpus)("The Dark Mod's books is covered, with its cornice", () =>
    expectCover(
      join(CORPUS, 'darkmod/books.cm'),
      join(CORPUS, '../darkmod/player/corpus/books.reach.json'),
      join(CORPUS, 'materials.tsv'),
      'darkmod',
    ),
  );
});
