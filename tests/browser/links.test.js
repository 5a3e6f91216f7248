import { expect, onTestFinished, test } from 'vitest';
import { fixtureText } from '../support/files.js';
import { CISTERN, zipOf } from '../support/levels.js';
import { useViewer } from '../support/page.js';
import { EMBEDDED_HULL_LINK, EVERY_KEY_LINK } from '../support/published-links.js';
import { listen } from '../support/servers.js';

const open = useViewer();

test('published links still open', async () => {
  const viewer = await open(EVERY_KEY_LINK);
  await viewer.shows('status', undefined, /The Dark Mod ·/);
  await viewer.shows('region', 'Probe', /\d+ contacts?, the first with polygon 112/);
  expect(new URL(await viewer.copied()).hash.replace(/&(rev|\w+said)=[^&]*/g, '')).toBe(EVERY_KEY_LINK);
  const hull = await open(EMBEDDED_HULL_LINK, { waitFor: 'hull.cm' });
  await hull.shows('region', 'Finding', /vertices 6 and 8/);
  expect((await hull.picture()).near(0x2ee6ff)).toBeGreaterThan(0.001);
});

test('a link with unknown keys and bad values opens what it can', async () => {
  const viewer = await open('#v=7&fixture=barrel&cam=oops&select=polygon:9:9&solo=4&hologram=on&colour=normal', {
    waitFor: 'barrel.cm',
  });
  expect((await viewer.picture()).drawn).toBeGreaterThan(0.1);
  expect(await viewer.page.locator('#messages').innerText()).toMatch(/newer cm-viewer/);
  expect([await viewer.key('colour'), await viewer.key('select')]).toEqual(['normal', null]);
});

test('a link to a large file asks for it, and then restores the view', async () => {
  const sender = await open('#fixture=crate', { waitFor: 'crate.cm' });
  await sender.drop(...CISTERN);
  await sender.opened('cistern.cm');
  await sender.rowAction('off gate');
  await sender.page.mouse.click(540, 388);
  await sender.drag([612, 181], [666, 199]);
  const link = await sender.copied();
  expect(link).toMatch(/file=cistern\.cm&file=cistern\.map&file=cistern\.mtr&hash=[\da-f]{8}&cam/);
  expect(link).not.toMatch(/data=/);

  const receiver = await open(link, { waitFor: null });
  await receiver.page.getByText(/view of cistern\.cm.*Drop the folder that holds cistern\.cm here/).waitFor();
  await receiver.drop('cistern.cm');
  await receiver.shows(
    'region',
    'Link',
    /made with other files around the level\. Drop the folder that holds cistern\.cm/,
  );
  await receiver.drop('cistern.map', 'cistern.mtr');
  await receiver.shows('status', undefined, /matches/);
  await receiver.opened('cistern.cm');
  expect(await receiver.key('off')).toBe('1');
  expect(await receiver.text('region', 'Probe')).toBe(await sender.text('region', 'Probe'));
  expect((await receiver.picture()).differenceFrom(await sender.picture())).toBeLessThan(0.002);

  const other = await open(link, { waitFor: null });
  await other.page.getByText(/Drop the folder/).waitFor();
  await other.drop(['cistern.cm', `${fixtureText('cistern.cm')}\n`]);
  await other.page.getByText(/not the version that this link was made with/).waitFor();
});

test('Back, Forward and an edited fragment work, and the camera adds no history', async () => {
  const viewer = await open();
  const { page } = viewer;
  const entries = () => page.evaluate(() => history.length);
  const planes = () => page.getByRole('button', { name: 'Split planes', exact: true }).getAttribute('aria-pressed');
  const before = await entries();
  for (let i = 0; i < 3; i++) await viewer.drag([612, 181], [630, 181]);
  const camera = await viewer.camera();
  expect(await entries()).toBe(before);
  await page.keyboard.press('3');
  await viewer.command('crate: a good hull');
  await viewer.opened('crate.cm');
  expect(await entries()).toBe(before + 2);
  await page.goBack();
  await viewer.opened('cistern.cm');
  expect([await viewer.camera(), await planes()]).toEqual([camera, 'true']);
  await page.goBack();
  await expect.poll(planes).toBe('false');
  await page.goForward();
  await page.goForward();
  await viewer.opened('crate.cm');
  await page.evaluate(() => {
    location.hash += '&start=0,0,100&end=0,0,0';
  });
  await viewer.shows('region', 'Probe', /fraction 0\.5175 /);
});

test('#url= opens files and archives with no credentials, and says why when it cannot', async () => {
  const pak = await zipOf({ 'maps/pool.cm': fixtureText('cistern.cm'), 'models/a.cm': fixtureText('crate.cm') });
  const cookies = [];
  const host = await listen(({ url, headers }, response) => {
    cookies.push(headers.cookie, headers.referer);
    if (url !== '/private.cm') response.setHeader('access-control-allow-origin', '*');
    if (url === '/huge.cm') response.writeHead(200, { 'content-length': 2 ** 28 + 1 }).write('CM');
    else if (url === '/missing.cm') response.writeHead(404).end();
    else response.end(url === '/pak.pk4' ? pak : fixtureText('barrel.cm'));
  });
  onTestFinished(host.close);
  const before = (page) => page.context().addCookies([{ name: 'secret', value: '1', url: host.url }]);
  const viewer = await open(`#url=${host.url}barrel.cm`, { waitFor: 'barrel.cm', before });
  const visit = (fragment) =>
    viewer.page.evaluate((text) => {
      location.hash = text;
    }, fragment);
  for (const [address, message] of [
    [`${host.url}missing.cm`, /not found: the server answered 404/],
    [`${host.url}private.cm`, /cross-origin/],
    [`${host.url}huge.cm`, /limit of 256 MiB/],
    ['data:,CM', /not an http or https address/],
    [host.url.replace('//', '//me:secret@'), /never sent/],
  ]) {
    await visit(`url=${address}`);
    await viewer.shows('alert', undefined, message);
    await viewer.opened('barrel.cm');
  }
  await visit(`url=${host.url}pak.pk4&entry=a.cm`);
  await viewer.opened('a.cm');
  expect(cookies.filter(Boolean)).toEqual([]);
});
