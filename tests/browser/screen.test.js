/** The screen itself: its layout, its inspector, its command field, and what it keeps and says between visits and saves. */
import { writeFileSync } from 'node:fs';
import axe from 'axe-core';
import { expect, onTestFinished, test } from 'vitest';
import { fixtureText } from '../support/files.js';
import { box, floorAround, mapOf, room, start, walls } from '../support/maps.js';
import { useViewer } from '../support/page.js';
import { STRAY_CLIP_LINK } from '../support/published-links.js';
import { scratchFolder } from '../support/scratch.js';
import { startViewer } from '../support/servers.js';

const open = useViewer();

async function violations({ page }) {
  await page.evaluate(axe.source);
  const found = await page.evaluate(() => window.axe.run());
  return found.violations
    .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 120)}`))
    .join('\n');
}

test('the docks leave the view its own room, can be resized and hidden, and axe finds nothing', async () => {
  const viewer = await open(`${STRAY_CLIP_LINK}&step=0&select=brush:0:14&measure=0,0,0,1,1,1&walk=48,-330,5:F127T9`);
  const { page } = viewer;
  const edges = async (id) => {
    const { x, width } = await page.locator(id).boundingBox();
    return [x, x + width];
  };
  await page.keyboard.press('Tab');
  expect(await page.evaluate(() => document.activeElement.id)).toBe('view');
  expect([await edges('#side'), await edges('#view'), await edges('#right')].flat()).toEqual([
    0, 264, 264, 960, 960, 1280,
  ]);
  expect(await violations(viewer)).toBe('');
  await viewer.drag([264, 500], [300, 500]);
  expect(await edges('#view')).toEqual([300, 960]);
  await page.locator('#view').press('\\');
  expect(await edges('#view')).toEqual([0, 1280]);
  await page.keyboard.press('\\');
  for (const list of ['Findings', 'Tree', 'Files']) {
    await viewer.command(`Show the list: ${list}`);
    expect(await violations(viewer), list).toBe('');
  }
});

test('one click gives one answer, whose numbers stay open once they are opened', async () => {
  const viewer = await open(STRAY_CLIP_LINK, { folds: [] });
  await viewer.shows(
    'region',
    'Probe',
    /Stopped by player clip after 107\.75 of 200 units It is invisible.*Entity 0, primitive 92/,
  );
  expect(await viewer.text('region', 'Probe')).not.toMatch(/endpos/);
  await viewer.page.getByText("The engine's result").click();
  await viewer.page.mouse.click(612, 560);
  await viewer.shows('region', 'Probe', /Stopped by a floor.*endpos/);
  expect(await viewer.text('region', 'Selection')).toBe('');
  await viewer.page.keyboard.down('Shift');
  await viewer.page.mouse.click(400, 150);
  await viewer.shows('region', 'Selection', /It did not stop the probe/);
  expect(await viewer.text('region', 'Probe')).toBe('');
  await viewer.page.reload();
  await viewer.shows('region', 'Probe', /endpos/);
});

test('hovering names what is under the cursor, and an older link still shows every volume', async () => {
  const view = 'fixture=cistern&cam=850,-190,190,50,28';
  const viewer = await open(`#v=3&${view}`);
  const calm = await viewer.picture();
  await viewer.page.mouse.move(612, 560);
  await viewer.shows('tooltip', undefined, /^Polygon \d+ · cistern\/floor$/);
  await viewer.shows('group', 'Legend and contents filter', /^Solid Water Player clip \+\d hidden$/);
  await viewer.page.evaluate((hash) => Object.assign(location, { hash }) && null, `v=2&${view}`);
  await viewer.shows('group', 'Legend and contents filter', /Monster clip Trigger/);
  expect((await viewer.picture()).differenceFrom(calm)).toBeGreaterThan(0.005);
});

test('the command field finds help, share and leak, and Help holds the guide and the keys', async () => {
  const viewer = await open();
  for (const [word, first] of [
    ['share', /^Copy a link/],
    ['leak', /^Show the leaks/],
    ['gate', /^Go to gate/],
    ['help', /^Help/],
  ]) {
    await viewer.page.getByRole('combobox', { name: 'Go to, or run a command' }).fill(word);
    await viewer.shows('listbox', 'Commands', first);
  }
  expect(await violations(viewer)).toBe('');
  await viewer.page.keyboard.press('Enter');
  await viewer.shows('region', 'Guide', /Why can't I walk here\?/);
  expect(await violations(viewer)).toBe('');
  await viewer.click('Keys');
  await viewer.shows('region', 'Keys', /Walk from the cursor/);
});

test('a dropped level survives a reload, is a recent file, and can be cleared', async () => {
  const viewer = await open();
  const { page } = viewer;
  await viewer.drop(['pool.cm', fixtureText('cistern.cm')], ['pool.map', fixtureText('cistern.map')]);
  await viewer.opened('pool.cm');
  await expect
    .poll(async () => {
      await page.getByRole('combobox', { name: /^Go to/ }).fill('');
      await page.getByRole('combobox', { name: /^Go to/ }).fill('recent');
      return viewer.text('listbox', 'Commands');
    })
    .toMatch(/^pool\.cm/);
  await viewer.camera();
  await page.reload();
  await viewer.shows('status', undefined, /^pool\.cm.*pool\.map: matches/);
  await viewer.command('crate: a good hull');
  await viewer.opened('crate.cm');
  await page.reload();
  await viewer.opened('crate.cm');
  await viewer.click('crate.cm');
  await page.keyboard.press('Escape');
  expect(await viewer.text('group', 'File menu')).toBe('');
  await viewer.click('crate.cm');
  await viewer.click('pool.cm');
  await viewer.opened('pool.cm');
  await viewer.command('Clear the recent files');
  await viewer.camera();
  await page.reload();
  await page.getByText(/view of pool\.cm.*Drop .*pool\.cm here/).waitFor();
});

test('following saves is shown, each says what it changed, and so does the end of the command', async () => {
  const space = [-96, -64, 0, 160, 64, 128];
  const path = scratchFolder({
    'a.map': mapOf([...floorAround(space, [0, 16, 48, 64]), ...walls(space)], start('-64 -32 8')),
  });
  const server = await startViewer([path('a.map')]);
  onTestFinished(server.close);
  const viewer = await open(`${server.url}#sweep=player&walk=-64,-32,1:F127T60`, { waitFor: 'a.map' });
  const says = (pattern) => expect.poll(() => viewer.page.locator('#messages').innerText()).toMatch(pattern);
  await viewer.shows('contentinfo', undefined, /Following saves/);
  await viewer.shows('region', 'Sweep', /1 hole/);
  await viewer.page.locator('.pin[data-severity=error]', { hasText: '1' }).waitFor();

  writeFileSync(path('a.map'), mapOf([...room(space), box([0, -64, 0, 16, 0, 128])], start('-64 -32 8')));
  await says(/The walk is now stopped by entity 0, primitive 6\. 1 leak fixed\. 1 hole fixed\./);
  await server.close();
  await viewer.shows('contentinfo', undefined, /No longer following saves/);
  await says(/command has stopped/);
});
