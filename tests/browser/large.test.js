import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../support/files.js';
import { largeLevel } from '../support/large-level.js';
import { box, mapOf } from '../support/maps.js';
import { useViewer } from '../support/page.js';
import { scratchFolder } from '../support/scratch.js';
import { hostSite, startViewer } from '../support/servers.js';

const open = useViewer();
const { files } = largeLevel({ columns: 1, rows: 1, entities: 150, props: 64 });

/** A site that keeps some scripts back until `goOn` says whether to give them. `asked` lists all scripts. */
async function siteHolding(prefix) {
  let goOn;
  const isGiven = new Promise((resolve) => {
    goOn = resolve;
  });
  const asked = [];
  const { url, close } = await hostSite((name) => {
    if (name.endsWith('.js')) asked.push(name);
    return !name.startsWith(prefix) || isGiven;
  });
  onTestFinished(close);
  return { url, goOn, asked };
}

const dropFolder = (viewer) => viewer.dropPath(scratchFolder(Object.fromEntries(files))('mod'));

test('the world shows first and gives no answers, and the props follow without moving the camera', async () => {
  const { url, goOn } = await siteHolding('builder-');
  const viewer = await open(url);
  const address = () => viewer.page.evaluate(() => location.hash);
  await viewer.camera();
  const before = await address();
  await dropFolder(viewer);
  await viewer.shows('status', undefined, /^Placing the props of large\.cm/);
  await viewer.drag([612, 316], [720, 343]);
  await viewer.page.mouse.click(612, 352);
  await viewer.page.keyboard.press('p');
  const world = await viewer.picture();
  expect(world.drawn).toBeGreaterThan(0.2);
  expect([await viewer.text('tab'), await viewer.text('region'), await address()]).toEqual(['', '', before]);

  goOn(true);
  await viewer.opened('large.cm');
  expect([await viewer.text('region', 'Probe'), await viewer.key('start')]).toEqual(['', null]);
  // The world alone was shown with its outer faces.
  await viewer.command('Show roofs and sky');
  const furnished = await viewer.picture();
  expect(furnished.differenceFrom(world)).toBeGreaterThan(0.01);
  expect((await viewer.gl()).draws).toBeLessThanOrEqual(60);
  await viewer.switch('Props', false);
  expect((await viewer.picture()).differenceFrom(world)).toBeLessThan(furnished.differenceFrom(world) / 2);
  const turned = await viewer.camera();
  await viewer.click('Fit');
  expect((await viewer.camera())[3]).not.toBeCloseTo(turned[3], -1);
});

test('cancelling while the props are built brings back what was open, as it was', async () => {
  const { url } = await siteHolding('builder-');
  const viewer = await open(url);
  await viewer.type('Start', '900 60 8');
  await viewer.type('End', '1100 60 8');
  const [camera, picture] = [await viewer.camera(), await viewer.picture()];
  await dropFolder(viewer);
  await viewer.shows('status', undefined, /^Placing the props/);
  await viewer.drag([612, 316], [720, 343]);
  expect((await viewer.picture()).differenceFrom(picture)).toBeGreaterThan(0.05);
  await viewer.click('Cancel');
  await viewer.opened('cistern.cm');
  await viewer.shows('region', 'Probe', /Stopped by polygon 112/);
  expect([await viewer.camera(), (await viewer.picture()).differenceFrom(picture)]).toEqual([camera, 0]);
});

test('a large .map shows a draft of its world, which gives no answers, until it is built', async () => {
  const cubes = Array.from({ length: 3000 }, (_, i) => {
    const [x, y] = [16 * (i % 60), 16 * Math.floor(i / 60)];
    return box([x, y, 0, x + 12, y + 12, 8 + (i % 7) * 8]);
  });
  const viewer = await open();
  // The page asks for the level's chunks once it is built. Those requests are kept back.
  await viewer.page.evaluate(() => {
    const send = Worker.prototype.postMessage;
    const isGiven = new Promise((resolve) => Object.assign(window, { goOn: resolve }));
    Worker.prototype.postMessage = function (...args) {
      if (args[0].path?.includes('nextChunk')) isGiven.then(() => send.apply(this, args));
      else send.apply(this, args);
    };
  });
  const before = await viewer.picture();
  await viewer.dropPath(scratchFolder({ 'cubes.map': mapOf(cubes) })('cubes.map'));
  await viewer.page.locator('body.previewing').waitFor();
  await viewer.page.mouse.click(612, 352);
  const draft = await viewer.picture();
  expect([draft.drawn > 0.2, draft.differenceFrom(before) > 0.1]).toEqual([true, true]);
  expect([await viewer.text('tab'), await viewer.text('region')]).toEqual(['', '']);

  await viewer.page.evaluate(() => window.goOn());
  await viewer.opened('cubes.map');
  expect((await viewer.picture()).drawn).toBeGreaterThan(0.2);
});

test('a save that moves a prop fetches no prop, leaves the world on the GPU, and changes the answer', async () => {
  const path = scratchFolder(Object.fromEntries(files));
  const server = await startViewer([path('mod/maps/large.cm')]);
  onTestFinished(server.close);
  const viewer = await open(server.url, { waitFor: 'large.cm' });
  await viewer.type('Start', '0 0 2100');
  await viewer.type('End', '0 0 1900');
  await viewer.shows('region', 'Probe', /Nothing stops it/);
  const camera = await viewer.camera();
  await viewer.page.evaluate(() => {
    window.largest = [...window.gl.buffers].sort((a, b) => b[1] - a[1])[0][0];
  });
  const fetched = [];
  viewer.page.context().on('request', (request) => /files\/\d/.test(request.url()) && fetched.push(request.url()));

  const saved = files[1][1].replace(/(?<="prop_5"\n.*\n"origin" ")[^"]*/, '0 0 2000');
  writeFileSync(path('mod/maps/large.map'), saved);
  await viewer.shows('region', 'Probe', /Stopped by .*prop_5/);
  // The .map, and the first line of the .cm, which tells a level from a hull.
  expect(new Set(fetched).size).toBe(2);
  expect(await viewer.camera()).toEqual(camera);
  expect(await viewer.page.evaluate(() => window.gl.buffers.has(window.largest))).toBe(true);
});

test('the first picture needs under 260 kB of script, and neither the builder, the sweep nor the panels', async () => {
  const { url, goOn, asked } = await siteHolding('workbench');
  const viewer = await open(url, { waitFor: null });
  await expect.poll(async () => (await viewer.picture()).drawn).toBeGreaterThan(0.2);
  const scripts = asked.filter((name) => !name.startsWith('workbench'));
  expect(scripts.map((name) => name.split('-')[0]).sort()).toEqual(['index', 'load']);
  const sizes = scripts.map((name) => gzipSync(readFileSync(join(ROOT, 'dist/assets', name))).length);
  expect(sizes.reduce((a, b) => a + b)).toBeLessThan(260_000);
  goOn(true);
  await viewer.opened('cistern.cm');
});
