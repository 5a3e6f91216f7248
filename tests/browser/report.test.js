/** Sharing: reports that open from disk, links that tell when the files differ, and posts for a forum. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { run } from '../support/command.js';
import { fixturePath, fixtureText, ROOT } from '../support/files.js';
import { entity, mapOf, room, start } from '../support/maps.js';
import { pictureOf, useViewer } from '../support/page.js';
import { scratchFolder } from '../support/scratch.js';

const open = useViewer();
const fromDisk = (path, waitFor, fragment = '') =>
  open(pathToFileURL(path).href + fragment, { waitFor, offline: true });
const NOTE = '</script><img src=x onerror="alert(1)"> Why here?';
const AT_THE_CLIP = 'cam=850,-190,190,50,28&start=900,60,8&end=1100,60,8&shape=standing';

async function saveReport(viewer, path, keep) {
  await viewer.command('Save a report');
  await viewer.page.getByRole('textbox', { name: 'Note' }).fill(NOTE);
  if (keep) await viewer.page.getByLabel('Keep').selectOption(keep);
  await viewer.shows('dialog', 'Save a report', /It gives away the collision.*One \.html file of 1\.\d MB/);
  const [download] = await Promise.all([viewer.page.waitForEvent('download'), viewer.click('Save the report')]);
  await download.saveAs(path);
}

test('a report opens from disk as the sender saw it, takes a fragment, and can be cut and sent on', async () => {
  const at = scratchFolder();
  const sender = await open(`#fixture=cistern&${AT_THE_CLIP}`);
  await sender.shows('region', 'Probe', /Stopped by player clip/);
  const [answer, picture] = [await sender.text('region', 'Probe'), await sender.picture()];
  await saveReport(sender, at('a.html'));

  const receiver = await fromDisk(at('a.html'), 'cistern.cm');
  await expect.poll(() => receiver.text('region', 'Probe')).toBe(answer);
  await receiver.shows('region', 'Note from the sender', /<\/script><img src=x onerror="alert\(1\)"> Why here\?/);
  expect((await receiver.picture()).differenceFrom(picture)).toBeLessThan(0.002);
  expect(await receiver.text('region', 'Link')).toBe('');
  await saveReport(receiver, at('part.html'), '256');
  await receiver.command('Skill: hard');
  await receiver.shows('alert', undefined, /A report holds the level as the sender loaded it/);

  const part = await fromDisk(at('part.html'), 'cistern.cm');
  await part.page.getByText('This report keeps only the part of the level inside the amber box.').waitFor();
  await expect.poll(() => part.text('region', 'Probe')).toBe(answer);
  await part.page.evaluate(() => location.assign('#start=900,0,8&end=-900,0,8'));
  await part.shows('region', 'Probe', /Nothing stops it.*reaches beyond the part of the level/);
  expect((await part.picture()).near(0xffb000)).toBeGreaterThan(0);
});

test("the command's report has its sweep and comparison, and its data opens in the site without its script", async () => {
  const map = (x) =>
    mapOf(
      room(),
      start('-64 0 0'),
      entity('func_static', { name: 'box', model: 'models/cistern/crate.lwo', origin: `${x} 0 0` }),
    );
  const crate = fixtureText('crate.cm');
  const at = scratchFolder({
    'mod/maps/a.map': map(32),
    'mod/models/cistern/crate.cm': crate,
    'old/maps/a.map': map(64),
    'old/models/cistern/crate.cm': crate,
  });
  const view = '#v=3&walk=-64,0,1:F127T90&tick=90';
  expect(run('report', at('mod'), '--reach', '--against', at('old'), '--view', view, '-o', at('r.html')).status).toBe(
    0,
  );
  const receiver = await fromDisk(at('r.html'), 'a.map');
  await receiver.shows('region', 'Recording', /Blocked by .*box/);
  await receiver.shows('region', 'Sweep', /\d+ places, 0 holes/);
  await receiver.click(/^Changes/, 'tab');
  await receiver.page.getByText('1 model changed').waitFor();
  await receiver.page.mouse.click(560, 400);
  await receiver.shows('region', 'Sweep', /Yes, /);

  writeFileSync(
    at('r.html'),
    readFileSync(at('r.html'), 'utf8').replace('</head>', '<script>window.hasRun = true</script></head>'),
  );
  const later = await open();
  await later.dropPath(at('r.html'));
  await later.opened('a.map');
  await later.shows('region', 'Recording', /Blocked by .*box/);
  expect(await later.page.evaluate(() => window.hasRun)).toBeUndefined();
  await later.drop(['cut.html', readFileSync(at('r.html'), 'utf8').replace(/(id="cm-report">.{99})..../, '$1')]);
  await later.shows('alert', undefined, /cut\.html:\d+: expected a report's data, found it damaged/);
  await later.opened('a.map');
});

test("the site's page opened from disk is the viewer as one file, which builds and sweeps", async () => {
  const viewer = await fromDisk(join(ROOT, 'dist/index.html'), 'cistern.cm');
  expect((await viewer.picture()).drawn).toBeGreaterThan(0.3);
  await viewer.drop(['a.map', mapOf(room(), start('0 0 0'))]);
  await viewer.opened('a.map');
  await viewer.click('Sweep');
  await viewer.shows('region', 'Sweep', /\d+ places, 0 holes/);
});

test('a link shows both answers when the receiver lacks a prop, until that comes', async () => {
  // The comment makes the map too large to travel in the link.
  const map = `${mapOf(room(), start('-64 0 0'), entity('func_static', { name: 'box', model: 'models/cistern/crate.lwo', origin: '32 0 0' }))}//${' '.repeat(300_000)}`;
  const at = scratchFolder({
    'mod/maps/a.map': map,
    'mod/models/cistern/crate.cm': readFileSync(fixturePath('crate.cm')),
  });
  const sender = await open();
  await sender.dropPath(at('mod'));
  await sender.opened('a.map');
  await sender.type('Start', '-64 0 8');
  await sender.type('End', '100 0 8');
  await sender.shows('region', 'Probe', /Stopped by box/);
  const link = await sender.copied();
  await sender.page.getByText('it works only on this machine').waitFor();
  await sender.click('Save a report…');
  await sender.shows('dialog', 'Save a report', /the collision of the props/);

  const receiver = await open(link, { waitFor: null });
  await receiver.page
    .getByText(/Drop the folder that holds maps\/a\.map here\. The sender had: Stopped by box/)
    .waitFor();
  await receiver.drop(['a.map', map]);
  await receiver.shows('region', 'Link', /not the sender's The sender had Stopped by box .* Here Nothing stops it/);
  await receiver.camera();
  expect(await receiver.key('probesaid')).toMatch(/Stopped by box/);
  await receiver.dropPath(at('mod'));
  await receiver.shows('region', 'Probe', /Stopped by box/);
  await receiver.shows('region', 'Link', /^$/);
});

test('with a public address, an answer copies as Markdown with its link, and the picture has a caption', async () => {
  const viewer = await open(`#fixture=cistern&${AT_THE_CLIP}`);
  expect(await viewer.copied('Copy the answer as Markdown')).not.toContain('http');
  await viewer.command('Set the address for links');
  await viewer.type('Public address', 'http://localhost/');
  await viewer.shows('dialog', 'The address for links', /that other machines can reach/);
  await viewer.type('Public address', 'https://viewer.example/cm/');
  await viewer.page.evaluate(() => navigator.clipboard.writeText(''));
  await viewer.page.getByRole('button', { name: 'Copy as Markdown' }).click();
  await expect
    .poll(() => viewer.page.evaluate(() => navigator.clipboard.readText()))
    .toMatch(
      /^### Stopped by player clip.*- Level: cistern\.cm \(Doom 3\).*- Start: `\( 900 60 8 \)`.*- fraction: 0\.\d+.*\(https:\/\/viewer\.example\/cm\/#v=1&fixture=cistern/s,
    );
  const png = PNG.sync.read((await viewer.saved('Save the picture as PNG')).bytes);
  const { height } = await viewer.page.locator('#view').boundingBox();
  const strip = new PNG({ width: png.width, height: png.height - height });
  PNG.bitblt(png, strip, 0, height, strip.width, strip.height, 0, 0);
  const caption = pictureOf(PNG.sync.write(strip));
  expect(caption.share((r, g, b) => Math.min(r, g, b) > 180)).toBeGreaterThan(0.01);
  expect(caption.near(0xcc79a7)).toBeGreaterThan(0);
});
