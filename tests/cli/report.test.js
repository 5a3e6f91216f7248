import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { run } from '../support/command.js';
import { BUILDS, fixtureText, hasBuilds, ROOT } from '../support/files.js';
import { scratchFolder } from '../support/scratch.js';

const dataIn = (path) =>
  gunzipSync(Buffer.from(/id="cm-report">1:([^<]*)/.exec(readFileSync(path, 'utf8'))[1], 'base64')).toString('latin1');

test('with no file it writes the viewer alone, and it overwrites only when told to, and never an input', () => {
  const at = scratchFolder({ 'crate.cm': fixtureText('crate.cm') });
  expect(run('report', '-o', at('v.html')).status).toBe(0);
  expect(readFileSync(at('v.html'), 'utf8')).toBe(readFileSync(join(ROOT, 'dist/cm-viewer.html'), 'utf8'));
  expect(run('report', at('crate.cm'), '-o', at('v.html')).stderr).toMatch(/Add --force/);
  expect(run('report', at('crate.cm'), '-o', at('crate.cm'), '--force').stderr).toMatch(/found the input/);
  expect(run('report', at('nothing.cm'), '-o', at('n.html')).status).toBe(2);
  expect(existsSync(at('n.html'))).toBe(false);
  expect(run('info', at('v.html')).stderr).toMatch(/found a report/);
});

test("a link's settings are used, and neither its address nor the folders are stored", () => {
  const at = scratchFolder({ 'private/crate.cm': fixtureText('crate.cm') });
  const link = 'file:///C:/private/cm-viewer.html#v=3&file=private/crate.cm&game=darkmod&start=1,2,3';
  expect(run('report', at('private/crate.cm'), '--view', link, '-o', at('r.html')).status).toBe(0);
  expect(dataIn(at('r.html'))).toMatch(/"settings":\{"game":"darkmod".*"view":"#v=3&game=darkmod&start=1,2,3"/s);
  expect(dataIn(at('r.html'))).not.toMatch(/private|cm-viewer-/);
});

describe('the corpus', () => {
  test.skipIf(!hasBuilds)('the office with its props takes at most 2 MB', () => {
    const [at, office] = [scratchFolder(), join(BUILDS, 'office')];
    expect(run('report', join(office, 'chex'), '--base', join(office, 'base'), '-o', at('r.html')).status).toBe(0);
    expect(statSync(at('r.html')).size).toBeLessThan(2e6);
    expect(dataIn(at('r.html'))).not.toContain('builds');
  });
});
