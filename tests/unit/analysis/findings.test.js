import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { describe, expect, test } from 'vitest';
import { findingsToMarkdown } from '../../../src/analysis/findings/finding.ts';
import { findingsOf } from '../../../src/analysis/findings/rules.ts';
import { resolveLevel } from '../../../src/level/resolved-level.ts';
import { MODEL_FAULTS } from '../../support/faults.js';
import { corpusFiles, dataPath, diskSource, fixtureText, hasCorpus, readJson } from '../../support/files.js';
import { CISTERN, levelOf } from '../../support/levels.js';
import { openLevel } from '../../support/open.js';
import { editedFixture } from '../../support/write-cm.js';

async function check(files, gameId, isMoveable) {
  return findingsOf(await levelOf(files, gameId), isMoveable);
}

const named = ({ elements }) => elements.map(({ kind, index }) => `${kind} ${index}`);

describe('moveable', () => {
  test.each(['crate', 'barrel', 'open_crate'])("%s gets the engine's verdict", async (name) => {
    const [{ rule, reason }] = await check([`${name}.cm`]);
    expect([rule, reason]).toEqual(['moveable', readJson(dataPath(`${name}.facts.json`)).moveable]);
  });

  test('open_crate shows its four open edges and the two vertices that cause them', async () => {
    const [found] = await check(['open_crate.cm']);
    expect(named(found)).toEqual(['vertex 6', 'vertex 8', 'edge 6', 'edge 7', 'edge 13', 'edge 14']);
    expect(found.message).toContain('vertices 6 and 8');
  });

  test('a failure is a note, and an error only for a moveable; The Dark Mod takes the barrel', async () => {
    const verdict = async (...rest) =>
      (await check(['barrel.cm'], ...rest)).map(({ severity, reason }) => `${severity}: ${reason}`);
    expect(await verdict('doom3', false)).toEqual(['note: too many edges']);
    expect(await verdict('doom3', true)).toEqual(['error: too many edges']);
    expect(await verdict('darkmod', true)).toEqual(['note: ok']);
  });
});

describe('one fault gives one finding', () => {
  test.each(MODEL_FAULTS)('%s', async (rule, edit, elements) => {
    const found = (await check([['a.cm', editedFixture('crate.cm', edit)]])).filter(
      (finding) => finding.rule !== 'moveable',
    );
    expect(found.map((finding) => [finding.rule, named(finding)])).toEqual([[rule, elements]]);
  });

  const map = fixtureText('cistern.map');
  test.each([
    [['stale-map'], map.replace('( 0 0 -1 -112 )', '( 0 0 -1 -120 )')],
    [['start-in-solid'], map.replace('"-640 0 0"', '"-760 0 0"')],
    [['start-over-nothing', 'leak'], map.replace('"-640 0 0"', '"-2000 0 0"')],
    [['scaled-rotation'], map.replace('0.866025 0.5 0 -0.5 0.866025 0 0 0 1', '2 0 0 0 2 0 0 0 2')],
    [['entity-without-model', 'model-without-entity'], map.replace('"model" "gate"', '"model" "door"')],
  ])('%s', async (rules, text) => {
    const found = await check(['cistern.cm', ['cistern.map', text]]);
    expect(found.map(({ rule }) => rule).filter((rule) => rule !== 'missed-water')).toEqual([...rules, 'tree-health']);
  });
});

test("the cistern's water is missed by Doom 3 alone", async () => {
  const [water, tree] = await check(CISTERN);
  expect([water.rule, water.severity, named(water), water.line]).toEqual([
    'missed-water',
    'warning',
    ['brush 52'],
    3638,
  ]);
  expect(tree.message).toMatch(/623 nodes, 14 deep/);
  expect(await check(CISTERN, 'darkmod')).toHaveLength(1);
});

test('Markdown keeps names as text', async () => {
  const markdown = findingsToMarkdown('<img>_a_.cm', await check([['<b>.cm', fixtureText('open_crate.cm')]]));
  expect(markdown).toMatch(
    /^## \\<img\\>\\_a\\_\.cm\n\n### note: `moveable`\n.*- Where: \\<b\\>\.cm, line 13\n- In the game: .*- Fix: Weld/s,
  );
});

describe('the corpus', () => {
  if (!hasCorpus) test.skip('is not beside the project');
  test.each(corpusFiles('.cm'))("%s has no false error, and the engine's moveable verdict", async (path) => {
    const level = await openLevel([path, path.replace(/cm$/, 'map')].filter(existsSync).map(diskSource), {
      game: 'doom3',
    });
    const found = findingsOf(resolveLevel(level));
    expect(found.filter(({ severity }) => severity === 'error').map(({ rule }) => rule)).toEqual(
      basename(path) === 'canal.cm' ? ['stale-map'] : [],
    );
    expect(found.find(({ rule }) => rule === 'moveable')?.reason).toBe(
      readJson(path.replace(/cm$/, 'facts.json')).moveable,
    );
  });
});
