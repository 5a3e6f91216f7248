import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareLevels } from '../../../src/analysis/compare/compare.ts';
import { runProbe } from '../../../src/analysis/explain/probe.ts';
import { findingsOf } from '../../../src/analysis/findings/rules.ts';
import { parseCm } from '../../../src/formats/cm.ts';
import { InputError } from '../../../src/formats/input-error.ts';
import { parseMap } from '../../../src/formats/map.ts';
import { parseMaterialTable } from '../../../src/formats/material-table.ts';
import { parseProc } from '../../../src/formats/proc.ts';
import { surveyOf } from '../../../src/level/inside/inside.ts';
import { remarkText } from '../../../src/model/remark.ts';
import { buildBrushBuffers, buildLevelBuffers } from '../../../src/render/level-buffers.ts';
import { bytesOf, dataPath, fixturePath, fixtureText } from '../../support/files.js';
import { levelOf, moveOf, zipOf } from '../../support/levels.js';
import { LWOB, OBJ } from '../../support/meshes.js';
import { plainFixture, writeBcm, writeCm } from '../../support/write-cm.js';

const SEED = 20_04;
const SNIPPETS = [
  '',
  '-1',
  '0',
  '9',
  '2147483647',
  '1e38',
  '{',
  '}',
  '(',
  ')',
  '"',
  '/*',
  '//',
  '\0',
  '\n',
  '1.#IND',
  'ÿÿÿÿ',
];

const edits = fc.array(
  fc.record({ at: fc.noBias(fc.nat(1e6)), drop: fc.nat(4), put: fc.constantFrom(...SNIPPETS), inPlace: fc.boolean() }),
  { minLength: 1, maxLength: 3 },
);

function mutate(original, changes, keep) {
  let bytes = Buffer.from(original);
  for (const { at, drop, put, inPlace } of changes) {
    const start = at % bytes.length;
    bytes = Buffer.concat([
      bytes.subarray(0, start),
      Buffer.from(put, 'latin1'),
      bytes.subarray(start + (inPlace ? put.length : drop)),
    ]);
  }
  return bytes.subarray(0, keep === null ? undefined : keep % bytes.length);
}

/** What loads must also survive all that the viewer then does with it. */
async function useLevel(name, bytes) {
  const resolved = await levelOf([[name, bytes]]);
  const { level } = resolved;
  buildLevelBuffers(resolved);
  buildBrushBuffers(level, surveyOf(level));
  findingsOf(resolved, true);
  runProbe(resolved, moveOf(resolved, [0, 0, 200], [10, 20, -50], { standing: true }));
  expect(compareLevels(level, level).equal).toBe(true);
}

const ramp = parseCm('ramp', bytesOf(fixtureText('ramp_q4.cm')));
const map = fixtureText('cistern.map');
const shortMap = `Version 2\n{\n${map.slice(map.lastIndexOf('{\n patchDef2'))}`;

test.each([
  ['crate.cm', bytesOf(fixtureText('crate.cm')), useLevel],
  ['quake4.cm', bytesOf(fixtureText('ramp_q4.cm')), useLevel],
  ['quakewars.cm', bytesOf(writeCm(plainFixture('crate.cm'), '2.70')), useLevel],
  ['crate.cmb', readFileSync(dataPath('binary/crate_overrides.cmb')), useLevel],
  ['ramp.bcm', writeBcm(ramp), useLevel],
  ['ramp.bcmodel', writeBcm(ramp, true), useLevel],
  [
    'pak.pk4',
    await zipOf(
      { 'models/crate.cm': fixtureText('crate.cm') },
      { lastModDate: new Date(2004, 7, 3), extendedTimestamp: false },
    ),
    useLevel,
  ],
  ['cistern.map', bytesOf(shortMap), parseMap],
  ['patch.map', readFileSync(dataPath('building/09_patchdef3.map')), useLevel],
  ['old.map', readFileSync(dataPath('building/13_old_syntax.map')), useLevel],
  ['a.proc', readFileSync(dataPath('building/06_proc.proc')), parseProc],
  ['table.ase', readFileSync(fixturePath('yard/models/yard/table.ase')), useLevel],
  ['crate.lwo', readFileSync(fixturePath('yard/models/yard/crate.lwo')), useLevel],
  ['old.lwo', LWOB, useLevel],
  ['a.obj', bytesOf(OBJ), useLevel],
  ['table.tsv', bytesOf('textures/a\t3\ntextures/b\t4096\n'), parseMaterialTable],
])(`a mutated %s gives a result or a located error (seed ${SEED})`, async (name, original, use) => {
  await use(name, original);
  const seen = new Set();
  const property = fc.asyncProperty(edits, fc.option(fc.nat(1e6), { freq: 2 }), async (changes, keep) => {
    try {
      await use(name, mutate(original, changes, keep));
      seen.add('result');
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.message).toMatch(/^[^\n]+:[1-9]\d*: .*expected/s);
      seen.add('error');
    }
  });
  await fc.assert(property, { seed: SEED, numRuns: 400 });
  expect([...seen].sort()).toEqual(['error', 'result']);
});

test.each(['def/yard.def', 'materials/yard.mtr'])(
  `a mutated %s costs only remarks with lines (seed ${SEED})`,
  async (name) => {
    const original = readFileSync(fixturePath(`yard/${name}`));
    const others = ['maps/yard.cm', 'maps/yard.map'].map((path) => [path, fixtureText(`yard/${path}`)]);
    let remarks = 0;
    const property = fc.asyncProperty(edits, async (changes) => {
      const { level } = await levelOf([
        ...others,
        ['a.pk4', await zipOf({ [name]: new Uint8Array(mutate(original, changes, null)) })],
      ]);
      expect(level.entities.length).toBeGreaterThan(10);
      for (const remark of level.remarks) expect(remarkText(remark)).toMatch(/^a\.pk4\/[^\n]+:[1-9]\d*: /);
      remarks += level.remarks.length;
    });
    await fc.assert(property, { seed: SEED, numRuns: 80 });
    expect(remarks).toBeGreaterThan(0);
  },
);
