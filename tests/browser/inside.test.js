import { writeFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { loneCm } from '../support/levels.js';
import { box, floorAround, mapOf, room, start, walls } from '../support/maps.js';
import { MIDDLE, useViewer } from '../support/page.js';
import { scratchFolder } from '../support/scratch.js';
import { startViewer } from '../support/servers.js';

const open = useViewer();

const SPACE = [-256, -256, 0, 256, 256, 256];
const LEAK_COLOUR = 0xffb000;
const holed = (hole) => [...floorAround(SPACE, hole), ...walls(SPACE)];

async function withFile(name, content) {
  const viewer = await open();
  await viewer.drop([name, content]);
  await viewer.opened(name);
  return viewer;
}

async function selectedAt(viewer, pixel) {
  await viewer.click('Select');
  await viewer.page.mouse.click(...pixel);
  return viewer.text('region', 'Selection');
}

test('a lone .cm opens on its floor, and its regions and storeys can be stepped through', async () => {
  const floor = box([-256, -256, -16, 256, 256, 0], 'textures/floor');
  const gallery = box([-256, -256, 120, -128, 256, 128]);
  const far = room([4000, 0, 0, 4128, 128, 128]);
  const viewer = await withFile('a.cm', await loneCm(mapOf([floor, gallery, ...walls(SPACE), ...far])));
  const opened = await viewer.picture();
  expect(opened.drawn).toBeGreaterThan(0.3);
  expect(await selectedAt(viewer, [612, 460])).toMatch(/textures\/floor/);
  await viewer.page.keyboard.press('Escape');

  await viewer.page.keyboard.press('PageDown');
  await viewer.shows('group', 'Regions and storeys', /Region 1 of 2.*Storey 1 of 2/);
  await viewer.page.keyboard.press('End');
  await viewer.shows('group', 'Regions and storeys', /Region 2 of 2/);
  expect((await viewer.camera())[0]).toBeGreaterThan(3000);
  await viewer.page.keyboard.press('Home');
  await viewer.command('Show roofs and sky');
  expect((await viewer.picture()).differenceFrom(opened)).toBeGreaterThan(0.1);
});

test('the inside leaves the camera to a user who has moved it', async () => {
  let release;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  const before = (page) => page.route(/assets\/analyse-/, (route) => released.then(() => route.continue()));
  const viewer = await open('', { before, waitFor: null });
  await viewer.shows('status', undefined, /^cistern\.cm /);
  await viewer.drop(['a.cm', await loneCm(mapOf([...room(SPACE), ...room([1000, 0, 0, 1400, 400, 128])]))]);
  await viewer.shows('status', undefined, /^a\.cm /);
  await viewer.drag([612, 181], [666, 199]);
  const [camera, closed] = [await viewer.camera(), await viewer.picture()];
  release();
  await viewer.opened('a.cm');
  expect(await viewer.camera()).toEqual(camera);
  expect((await viewer.picture()).differenceFrom(closed)).toBeGreaterThan(0.02);
});

test('Walk, P and the sweep put the player on the floor, through a lid of clip', async () => {
  const lid = box([-256, -256, 200, 256, 256, 216], 'textures/common/player_clip');
  const viewer = await withFile('a.cm', await loneCm(mapOf([...room(SPACE), lid])));
  await viewer.click('Sweep');
  await viewer.shows('region', 'Sweep', /Swept: [1-9].*0 holes.*we chose a floor/);
  await viewer.click('Add a start');
  await viewer.page.mouse.click(612, 460);
  await expect.poll(() => viewer.page.url()).toMatch(/from=0,0,1&from=[-\d.]+,[-\d.]+,1(&|$)/);
  await viewer.shows('region', 'Sweep', /Swept: [1-9].*0 holes/);

  await viewer.page.mouse.move(612, 460);
  await viewer.page.keyboard.press('p');
  await viewer.shows('region', 'Walk', /\( [-\d.]+ [-\d.]+ 0\.\d+ \)/);
});

test('Walk with no .map says that we chose the floor', async () => {
  const viewer = await withFile('a.cm', await loneCm(mapOf(room(SPACE))));
  await viewer.click('Walk');
  await viewer.shows('region', 'Walk', /\( 0 0 0\.\d+ \).*we chose/);
});

test("a click on a hole with the player's shape probes from above the floor", async () => {
  const viewer = await withFile('a.cm', await loneCm(mapOf(holed([-48, -48, 48, 48]))));
  await viewer.camera();
  await viewer.page.evaluate(() => {
    location.hash = `${location.hash.replace(/cam=[^&]*/, 'cam=-200,0,200,0,45')}&shape=standing`;
  });
  await viewer.camera();
  await viewer.page.mouse.click(...MIDDLE);
  await viewer.shows('region', 'Probe', /Nothing stops it/);
  const [from, to] = await Promise.all(
    ['start', 'end'].map(async (key) => (await viewer.key(key)).split(',').map(Number)),
  );
  expect([Math.hypot(from[0], from[1]) < 32, from[2], to[2] < -74]).toEqual([true, 16, true]);
});

test('a leak is framed at its gap, saved as a point file that opens again, and gone after a save', async () => {
  const path = scratchFolder({ 'a.map': mapOf(holed([128, 128, 160, 144]), start('-128 -128 32')) });
  const server = await startViewer([path('a.map')]);
  onTestFinished(server.close);
  const viewer = await open(server.url, { waitFor: 'a.map' });
  await viewer.shows('status', undefined, /leaks/);
  await viewer.click('Show the leak');
  await viewer.shows('region', 'Finding', /gap of 32 by 16/);
  const [x, y, z] = await viewer.camera();
  expect([Math.hypot(x - 144, y - 136, z) < 400, z > 0]).toEqual([true, true]);
  expect((await viewer.picture()).near(LEAK_COLOUR)).toBeGreaterThan(0.001);

  const { name, bytes } = await viewer.saved('Save as a point file');
  writeFileSync(path('a.map'), mapOf(room(SPACE), start('-128 -128 32')));
  await viewer.shows('status', undefined, /sealed/);
  expect((await viewer.picture()).near(LEAK_COLOUR)).toBe(0);

  await viewer.drop([name, bytes]);
  await viewer.shows('region', 'Point file', /a\.lin: \d+ points/);
  expect((await viewer.picture()).near(0xffffff)).toBeGreaterThan(0);
  await viewer.drop(['b.lin', '1 2 3\n4 five 6\n']);
  await viewer.shows('alert', undefined, /b\.lin:2: expected three numbers/);
  await viewer.shows('region', 'Point file', /a\.lin/);
});

test('Go to ends where the target can be seen', async () => {
  const target = box([-16, -16, 0, 16, 16, 16], 'textures/target');
  const table = box([-200, -200, 64, 200, 200, 72]);
  const viewer = await withFile('a.map', mapOf([target, table, ...room(SPACE)], start('220 220 0')));
  await viewer.command('entity 0 primitive 0');
  await viewer.camera();
  await viewer.page.keyboard.press('Escape');
  expect(await selectedAt(viewer, [638, 332])).toMatch(/textures\/target/);
});
