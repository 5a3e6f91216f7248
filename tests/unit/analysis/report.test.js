import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { answerLevelQuery } from '../../../src/analysis/answers.ts';
import { compareLevels } from '../../../src/analysis/compare/compare.ts';
import { runProbe } from '../../../src/analysis/explain/probe.ts';
import { quirksOf, TOUCHES_CUT } from '../../../src/analysis/explain/quirks.ts';
import { findingId } from '../../../src/analysis/findings/finding.ts';
import { findingsOf, sweepFindings } from '../../../src/analysis/findings/rules.ts';
import { readReport, writeReport } from '../../../src/analysis/report/report.ts';
import { READ_KEYS } from '../../../src/analysis/report/stored-level.ts';
import { InputError } from '../../../src/formats/input-error.ts';
import { readReportData, writeReportData } from '../../../src/formats/report-data.ts';
import { asReportPage } from '../../../src/formats/report-html.ts';
import { surveyOf } from '../../../src/level/inside/inside.ts';
import { resolveLevel } from '../../../src/level/resolved-level.ts';
import { contains, padded } from '../../../src/model/bounds.ts';
import { bufferOf } from '../../../src/model/layout.ts';
import { LevelSweep } from '../../../src/reach/sweep.ts';
import { buildBrushBuffers, buildLevelBuffers } from '../../../src/render/level-buffers.ts';
import { dataPath, fixturePath, fixtureText, ROOT, readJsonLines } from '../../support/files.js';
import { CISTERN, folderOf, levelOf, moveOf } from '../../support/levels.js';
import { box, brushEntity, entity, mapOf, room, start } from '../../support/maps.js';
import { openLevel } from '../../support/open.js';
import { seededRandom } from '../../support/random.js';

const YARD =
  'maps/yard.cm maps/yard.map def/yard.def materials/yard.mtr models/yard/archway.lwo models/yard/crate.lwo models/yard/table.ase';
const QUERIES = readJsonLines(dataPath('yard/yard.level-answers.jsonl'));

async function yard(folder = 'base') {
  const files = YARD.split(' ').map((path) => [`${folder}/${path}`, readFileSync(fixturePath(`yard/${path}`))]);
  return resolveLevel(await openLevel(await folderOf(Object.fromEntries(files)), { guesses: false }));
}

const dataOf = (resolved, more, cut) =>
  writeReport(
    {
      level: resolved.level,
      baseline: null,
      view: '#v=3',
      note: '',
      findings: findingsOf(resolved),
      sweep: null,
      ...more,
    },
    cut,
  );
const read = (data) => readReport('r.html', asReportPage(data));
const plainOf = (data) => gunzipSync(Buffer.from(data.slice(2), 'base64'));
const packed = (bytes) => `1:${gzipSync(bytes, { level: 1 }).toString('base64')}`;
const answers = (resolved, queries) => queries.map((query) => answerLevelQuery(resolved, query));

test("a report gives the sender's models, answers and findings to the bit", async () => {
  const sent = await yard();
  const report = await read(await dataOf(sent));
  const received = resolveLevel(report.level);
  for (const [i, model] of sent.level.models.entries())
    expect(Buffer.from(bufferOf(report.level.models[i])).equals(Buffer.from(bufferOf(model))), model.name).toBe(true);
  expect(answers(received, QUERIES)).toEqual(answers(sent, QUERIES));
  expect(received.materials).toEqual(sent.materials);
  expect(report.level.entities.map(({ rule }) => rule)).toEqual(sent.level.entities.map(({ rule }) => rule));
  expect(findingsOf(received)).toEqual(report.findings);
});

test('the sample of version 1 opens, and still gives the recorded answers', async () => {
  const report = await readReport('yard.html', readFileSync(dataPath('reports/version-1.html'), 'utf8'));
  expect(report.note).toBe('Why does the arch stop me? </script>');
  expect(report.view).toContain('shape=standing');
  expect(report.sweep.places.length).toBeGreaterThan(400);
  expect(report.baseline.path).toBe('maps/yard.cm');
  expect(report.findings.map(({ rule }) => rule)).toContain('leak');
  const fractions = answers(resolveLevel(report.level), QUERIES).map(({ fraction }) => Math.fround(fraction));
  expect(fractions).toEqual(QUERIES.map((query) => Math.fround(query.expect.fraction)));
});

test("it holds no folder of the sender's, and of a definition only what collision reads", async () => {
  const files = {
    'C:/Users/someone/my mod/maps/a.map': mapOf(
      room(),
      start('0 0 0'),
      entity('thing', { editor_path: 'D:\\work\\private\\x.prj', origin: '64 0 0' }),
      entity('func_static', { model: 'models/broken.ase' }),
    ),
    'C:/Users/someone/my mod/models/broken.ase': '*3DSMAX_ASCIIEXPORT 200 *GEOMOBJECT {',
    'C:/Users/someone/my mod/def/a.def':
      'entityDef thing { "spawnclass" "idMover" "size" "8 8 8" "snd_move" "unreleased_sound" "bind" "x" } }',
    'C:/Users/someone/my mod/materials/a.mtr': 'textures/base_wall/a { slick unreleased_keyword }',
  };
  const resolved = resolveLevel(await openLevel(await folderOf(files)));
  expect(resolved.level.remarks[0].file).toContain('someone');
  const data = await dataOf(resolved, { note: 'See C:\\notes\\a.txt' });
  expect(plainOf(data).toString('latin1')).not.toMatch(/someone|my mod|private|unreleased/);
  const { level, note } = await read(data);
  expect([level.path, note]).toEqual(['maps/a.map', 'See C:\\notes\\a.txt']);
  expect([...level.entities[2].definition.keys()]).toEqual(['bind']);
});

test('every key that is read from a loaded entity is kept in a report', () => {
  const files = ['player', 'reach', 'analysis'].flatMap((folder) =>
    readdirSync(join(ROOT, 'src', folder), { recursive: true }).flatMap((name) =>
      name.endsWith('.ts') ? join(ROOT, 'src', folder, name) : [],
    ),
  );
  const asked = /(?:Key\((?:keys|keysOf\(\w+\)), |(?<!\.)(?:keys|keysOf\(\w+\))\.(?:has|get)\()'(\w+)'/g;
  const keys = files.flatMap((file) => [...readFileSync(file, 'utf8').matchAll(asked)].map(([, key]) => key));
  expect(keys).toContain('nodrop');
  expect(keys.filter((key) => !READ_KEYS.test(key))).toEqual([]);
});

describe('a part of a level', () => {
  const BOX = [-120, -120, -64, 160, 160, 256];

  test('answers inside the cut are those of the whole level, and one that leaves it says so', async () => {
    const whole = await yard();
    const part = resolveLevel((await read(await dataOf(whole, {}, BOX))).level);
    const inner = [...padded(BOX, -16).slice(0, 5), BOX[5] - 74];
    const inside = QUERIES.filter(({ start: from, end = from }) => contains(inner, from) && contains(inner, end));
    expect(inside.length).toBeGreaterThan(5);
    expect(answers(part, inside)).toEqual(answers(whole, inside));
    expect(answers(part, QUERIES)).not.toEqual(answers(whole, QUERIES));
    const quirks = (x) =>
      quirksOf(part, runProbe(part, moveOf(part, [x, 100, 170], [x, 100, 160], { standing: true })));
    expect(quirks(144)).not.toContain(TOUCHES_CUT);
    expect(quirks(145)).toContain(TOUCHES_CUT);
  });

  test('nothing of what lies outside is left', async () => {
    const map = mapOf(
      [...room(), box([7001, 7001, 0, 7123, 7123, 64], 'textures/secret/wall')],
      start('0 0 0'),
      brushEntity('func_static', 'secret_door', '7300 7001 0', {}, box([0, 0, 0, 45, 45, 64], 'textures/secret/door')),
      entity('light', { name: 'secret_light', origin: '7123 7123 7123' }),
    );
    const resolved = await levelOf([['a.map', map]]);
    const numbers = (value) =>
      JSON.stringify(value, (key, x) =>
        key === 'bounds' ? 0 : x instanceof Map || ArrayBuffer.isView(x) ? [...x] : x,
      );
    expect(numbers(await readReportData(await dataOf(resolved)))).toMatch(/secret_door.*7123|7123.*secret_door/s);
    expect(numbers(await readReportData(await dataOf(resolved, {}, BOX)))).not.toMatch(/secret|7123|7001|7300/);
  });

  test('it raises no false alarm, keeps the names of its findings, and can be drawn and compared', async () => {
    const [whole, cut] = [await levelOf(CISTERN), [800, -200, -64, 1200, 200, 200]];
    const wall = (x) => ({ ...findingsOf(whole)[0], rule: 'trap', elements: [], points: [[x, 0, 0]] });
    const report = await read(await dataOf(whole, { baseline: whole.level, findings: [wall(0), wall(900)] }, cut));
    expect(report.findings.map((found) => findingId(report.findings, found))).toEqual(['trap:2']);
    const part = resolveLevel(report.level);
    const sweep = new LevelSweep(part);
    sweep.advance();
    expect(sweep.places.length).toBeGreaterThan(20);
    expect(sweepFindings(sweep)).toEqual([]);
    expect(buildLevelBuffers(part, []).polygons.world.triangles.length).toBeGreaterThan(0);
    expect(buildBrushBuffers(part.level, surveyOf(part.level)).world.triangles.length).toBeGreaterThan(0);
    const other = await levelOf([
      ['cistern.map', fixtureText('cistern.map').replace(/\}\s*$/, `}\n${entity('light', { origin: '0 0 9' })}`)],
      'cistern.mtr',
    ]);
    const { level, baseline } = await read(await dataOf(whole, { baseline: other.level }, cut));
    expect(compareLevels(baseline, level).changes).toEqual([]);
  });
});

describe('damaged data', () => {
  const small = () =>
    levelOf([
      [
        'a.map',
        mapOf(room(), start('0 0 0'), brushEntity('func_door', 'door', '32 0 0', {}, box([0, 0, 0, 8, 32, 64]))),
      ],
    ]);

  test('each kind of damage is named, with the file and line', async () => {
    const data = await dataOf(await small());
    const refuses = (html, cause) => expect(readReport('r.html', html)).rejects.toThrow(cause);
    await refuses(`\n\n${asReportPage(data).slice(0, 300)}`, /^r\.html:3: expected a report's data, found it damaged/);
    await refuses(asReportPage(`2${data.slice(1)}`), /found version 2\. Open it by a double click/);
    await refuses('<!doctype html><p>', /found a web page/);
    await refuses(asReportPage(''), /found the viewer with no level/);
    await refuses(asReportPage(packed(plainOf(data).subarray(0, -4))), /bytes that the header counts/);
    await refuses(asReportPage(await writeReportData({ $ints: 2 ** 30 })), /an array of at most the 0 numbers/);
    await refuses(
      asReportPage(await writeReportData({ level: 5 })),
      /expected Object at level of the report's data, found 5/,
    );
  });

  test('a mutated report is refused, or else opens and can be used (seed 23)', async () => {
    const [random, plain] = [seededRandom(23), plainOf(await dataOf(await small()))];
    const pick = (list) => list[Math.floor(random() * list.length)];
    const json = plain.subarray(8, 8 + plain.readUInt32LE(0)).toString();
    const values = [...json.matchAll(/(?<=[:,[])(-?[\d.]+|null|true|false)(?=[,\]}])/g)];
    const outcomes = { refused: 0, opened: 0 };
    for (let run = 0; run < 150; run++) {
      const [words, { 0: old, index }] = [Buffer.from(plain.subarray(8 + json.length)), pick(values)];
      const put = run % 2 ? pick(['-1', '0', '1', '7', '99999', '1e40', 'null', '"x"']) : old;
      if (put === old)
        words.writeInt32LE(pick([-1, 0, 1, 5, -7, 2 ** 30, 0x7fc00000]), 4 * Math.floor((random() * words.length) / 4));
      const text = json.slice(0, index) + put + json.slice(index + old.length);
      const header = Buffer.from(plain.subarray(0, 8));
      header.writeUInt32LE(text.length);
      const report = await read(packed(Buffer.concat([header, Buffer.from(text), words]))).catch(
        (error) => expect(error).toBeInstanceOf(InputError) && null,
      );
      outcomes[report ? 'opened' : 'refused']++;
      if (!report) continue;
      const resolved = resolveLevel(report.level);
      buildLevelBuffers(resolved, []);
      quirksOf(resolved, runProbe(resolved, moveOf(resolved, [0, 16, 8], [500, 16, 8], { standing: true })));
      findingsOf(resolved);
    }
    expect(Math.min(outcomes.refused, outcomes.opened)).toBeGreaterThan(30);
  });
});
