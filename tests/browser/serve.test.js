import { once } from 'node:events';
import { rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { fixturePath, fixtureText } from '../support/files.js';
import { removeStrayClip, zipOf } from '../support/levels.js';
import { useViewer } from '../support/page.js';
import { scratchFolder } from '../support/scratch.js';
import { startViewer } from '../support/servers.js';
import { editedFixture } from '../support/write-cm.js';

const open = useViewer();

async function serve(...files) {
  const server = await startViewer(files);
  onTestFinished(server.close);
  return server.url;
}

test('a recompile reloads, keeps the view, waits out a half-written file and offers the comparison', async () => {
  const path = scratchFolder({ 'pool.cm': fixtureText('cistern.cm'), 'POOL.MAP': fixtureText('cistern.map') });
  const viewer = await open(await serve(path('pool.cm')), { waitFor: 'pool.cm' });
  await viewer.shows('status', undefined, /POOL\.MAP: matches/);
  await viewer.type('Start', '900 60 8');
  await viewer.type('End', '1100 60 8');
  await viewer.drag([612, 181], [666, 199]);
  const camera = await viewer.camera();

  const mended = editedFixture('cistern.cm', removeStrayClip);
  rmSync(path('pool.cm'));
  await viewer.page.getByText(/Waiting for the file.*gone/).waitFor();
  writeFileSync(path('pool.cm'), mended.slice(0, 50_000));
  await viewer.page.getByText(/Waiting for the file.*cut short/).waitFor();
  await viewer.shows('region', 'Probe', /Stopped by polygon 112/);
  writeFileSync(path('pool.cm'), mended);
  await viewer.shows('region', 'Probe', /Nothing stops it/);
  expect([await viewer.camera(), await viewer.text('alert')]).toEqual([camera, '']);
  await viewer.click('Compare with the version before');
  await viewer.shows('tabpanel', 'changes', /6 polygons, 1 brush removed/);

  await viewer.page.reload();
  await viewer.shows('region', 'Probe', /Nothing stops it/);
  expect(await viewer.camera()).toEqual(camera);
});

test('a served archive opens without being read whole', async () => {
  const path = scratchFolder({
    'a.pk4': await zipOf({ 'big.wav': new Uint8Array(2e7), 'maps/a.cm': fixtureText('crate.cm') }, { level: 0 }),
  });
  const ranges = [];
  const before = (page) =>
    page.context().on('request', (sent) => sent.url().endsWith('files/0') && ranges.push(sent.headers().range));
  await open(await serve(path('a.pk4')), { waitFor: 'a.cm', before });
  const sizes = ranges.map((range) => range.match(/\d+/g).reduce((first, last) => last - first + 1));
  expect(sizes.length).toBeGreaterThan(0);
  expect(sizes.reduce((a, b) => a + b)).toBeLessThan(300_000);
});

test('the server gives out the site and the named files, and nothing else to anyone else', async () => {
  const url = await serve(fixturePath('crate.cm'));
  async function statusOf(path, options) {
    const [response] = await once(request(url, { path, ...options }).end(), 'response');
    response.resume();
    return response.statusCode;
  }
  for (const path of ['/', '/fixtures/cistern.cm', '/files/0']) expect(await statusOf(path), path).toBe(200);
  for (const path of [
    '/../package.json',
    '/%2e%2e/package.json',
    '/lib/cli.js',
    '/files/2',
    '/files/../barrel.cm',
    fixturePath('barrel.cm'),
    '//',
  ]) {
    expect(await statusOf(path), path).toBe(404);
  }
  for (const host of ['viewer.test', `viewer.test:${new URL(url).port}`, '127.0.0.1:1'])
    expect(await statusOf('/files/0', { headers: { host } }), host).toBe(403);
  expect(await statusOf('/files/0', { method: 'PUT' })).toBe(405);
});
