import { expect, test } from 'vitest';
import { fixtureText } from '../support/files.js';
import { CISTERN, zipOf } from '../support/levels.js';
import { pictureOf, useViewer } from '../support/page.js';
import { tile } from '../support/tile.js';
import { editedFixture, plainFixture, writeCm } from '../support/write-cm.js';

const open = useViewer();
const tiledCistern = (size) => writeCm({ crc: 1, models: [tile(plainFixture('cistern.cm').models[0], size, size)] });

test('a dropped file shows all three layers, is probed, and its link reopens the same view', async () => {
  const viewer = await open();
  const { page } = viewer;
  await viewer.shows('region', 'Start', /Drop your own/);
  await viewer.drop('ramp_q4.cm');
  await viewer.shows(
    'status',
    undefined,
    /^ramp_q4\.cm · Quake 4 \(guessed\) · 1 model · 35 polygons · 6 brushes · loaded in \d+ ms$/,
  );
  const polygons = await viewer.picture();
  expect(polygons.drawn).toBeGreaterThan(0.3);

  await viewer.click('Polygons');
  expect((await viewer.picture()).drawn).toBe(0);
  await viewer.click('Brushes');
  await expect.poll(async () => (await viewer.picture()).drawn).toBeGreaterThan(0.3);
  expect((await viewer.picture()).differenceFrom(polygons)).toBeGreaterThan(0.1);
  await page.mouse.click(612, 424);
  await viewer.shows('region', 'Selection', /Brush 0 .*line 1\d\d contents solid,opaque/);
  await page.keyboard.press('Escape');
  await page.keyboard.press('Escape');
  await page.keyboard.press('2');
  await page.keyboard.press('3');
  const planes = await viewer.picture();
  expect([planes.near(0xff6a3d), planes.near(0x2fd49c)].map((share) => share > 0.0002)).toEqual([true, true]);

  await page.keyboard.press('1');
  await page.mouse.click(612, 424);
  await viewer.shows(
    'region',
    'Probe',
    /Stopped by polygon 1, textures\/ramp\/floor.* fraction 0\.\d+ endpos \( \S+ \S+ 0\.2\d+ \) normal \( 0 0 1 \).*visited \d nodes/,
  );
  await viewer.shows('region', 'Probe', /ramp_q4\.cm, line \d+ Explain/);
  await viewer.drag([486, 226], [540, 240]);
  const [picture, answer] = [await viewer.picture(), await viewer.text('region', 'Probe')];
  expect([picture.near(0xffffff), picture.near(0xffb000)].map((share) => share > 0.0005)).toEqual([true, true]);

  const again = await open(await viewer.copied(), { waitFor: 'ramp_q4.cm' });
  expect(await again.text('region', 'Probe')).toBe(answer);
  expect((await again.picture()).differenceFrom(picture)).toBeLessThan(0.002);
});

test('a broken file names its line and cause, and leaves the open map as it was', async () => {
  const viewer = await open();
  const before = await viewer.picture();
  await viewer.drop(['bad.cm', fixtureText('crate.cm').replace('( 24 24 0 )', '( 24 1.#QNAN 0 )')]);
  await viewer.shows('alert', undefined, /^bad\.cm:10: expected a number for a vertex, found "1\.#QNAN"/);
  await viewer.drop(['a.aas48', 'DewmAAS']);
  await viewer.shows('alert', undefined, /navigation/);
  await viewer.opened('cistern.cm');
  expect((await viewer.picture()).differenceFrom(before)).toBe(0);
});

test('a long load shows progress, and a newer drop cancels it', async () => {
  const viewer = await open();
  const model = tiledCistern(4).replace(/^[^c]*/, '');
  await viewer.page.evaluate((text) => {
    const dataTransfer = new DataTransfer();
    const part = new Blob([text]);
    dataTransfer.items.add(new File(['CM "1.00" 1 ', ...Array(90).fill(part)], 'huge.cm'));
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
  }, model);
  await viewer.page.waitForFunction(
    () => document.querySelector('progress').value > 0 && document.querySelector('progress').checkVisibility(),
  );
  const [busy] = viewer.page.workers();
  const ended = busy.waitForEvent('close');
  await viewer.drop('crate.cm');
  await viewer.opened('crate.cm');
  await ended;
  expect(await viewer.page.getByRole('progressbar').count()).toBe(0);
});

test('files add up: the .map places the models, and the .mtr takes over from inference', async () => {
  const viewer = await open('#fixture=crate', { waitFor: 'crate.cm' });
  await viewer.drop('cistern.cm');
  await viewer.shows('tabpanel', 'models', /5 models not placed/);
  await viewer.click(/^barrel_1/);
  await expect.poll(() => viewer.page.locator('#messages').innerText()).toMatch(/Only barrel_1 is shown/);
  expect((await viewer.picture()).drawn).toBeGreaterThan(0.02);
  await viewer.click('Show all');
  await viewer.drop('cistern.map');
  await viewer.shows('status', undefined, /cistern\.map: matches/);
  await viewer.shows('tabpanel', 'models', /gate func_door.*info_player_start/);
  expect(await viewer.page.locator('.label:visible').allInnerTexts()).toEqual(
    expect.arrayContaining(['info_player_start']),
  );
  await viewer.click('Materials', 'tab');
  await viewer.shows('tabpanel', 'materials', /cistern\/water water · inferred from brushes/);
  await viewer.drop('cistern.mtr');
  await viewer.shows('tabpanel', 'materials', /cistern\/water water · \.mtr/);
});

test('a file that adds nothing to the open level leaves its picture whole', async () => {
  const viewer = await open('#fixture=cistern&layers=polygons,outlines,normals');
  const before = await viewer.picture();
  await viewer.drop(['pool.def', 'entityDef a { }']);
  await viewer.settle();
  await viewer.page.waitForTimeout(1000);
  // Nothing is drawn until something changes.
  const size = viewer.page.viewportSize();
  await viewer.page.setViewportSize({ ...size, width: size.width - 40 });
  await viewer.picture();
  await viewer.page.setViewportSize(size);
  expect((await viewer.picture()).differenceFrom(before)).toBe(0);
});

test('a .map alone is built, and gives way to its .cm', async () => {
  const viewer = await open();
  await viewer.drop(['pool.map', fixtureText('cistern.map')]);
  await viewer.shows('status', undefined, /^pool\.map.*built with no \.proc; \d+ materials guessed/);
  expect((await viewer.picture()).near(0x9aa3ad)).toBeGreaterThan(0.02);
  await viewer.drop(['pool.cm', fixtureText('cistern.cm')]);
  await viewer.shows('status', undefined, /^pool\.cm.*pool\.map: matches/);
});

test('an archive lists its collision models, and opens the chosen one', async () => {
  const viewer = await open();
  const files = Object.fromEntries(
    CISTERN.map((name) => [`maps/${name.replace('cistern', 'pool')}`, fixtureText(name)]),
  );
  await viewer.drop(['pak.pk4', await zipOf({ ...files, 'models/barrel.cm': fixtureText('barrel.cm') })]);
  await viewer.shows('status', undefined, /^pool\.cm.*pool\.map: matches/);
  await viewer.click(/^barrel\.cm/);
  await viewer.opened('barrel.cm');
  await viewer.page.goBack();
  await viewer.opened('pool.cm');
});

test('a folder opens with its .map', async () => {
  const viewer = await open('#fixture=crate', { waitFor: 'crate.cm' });
  await viewer.page.getByLabel('Folder', { exact: true }).setInputFiles('public/fixtures');
  await viewer.shows('status', undefined, /^ledges\.cm.*matches/);
  await viewer.shows('tabpanel', 'files', /open_crate\.cm/);
});

test('search, hide, isolate, the contents filter, colours and the height cut all change the picture', async () => {
  const viewer = await open();
  const { page } = viewer;
  let before = await viewer.picture();
  async function changesPicture(action, least) {
    await action();
    const after = await viewer.picture();
    expect(after.differenceFrom(before), String(action)).toBeGreaterThan(least);
    before = after;
  }
  await viewer.click(/^\+\d hidden/);
  await changesPicture(() => viewer.click('Monster clip'), 0.002);
  await changesPicture(() => viewer.switch('Normals', true), 0.002);
  await changesPicture(() => viewer.switch('Back faces', true), 0.1);
  for (const mode of ['contents', 'normal', 'slope', 'trace cost'])
    await changesPicture(() => viewer.choose('Colour by', mode), 0.05);
  await changesPicture(() => viewer.type('Height cut', '40'), 0.05);
  await viewer.click('Materials', 'tab');
  await page.getByLabel('Search materials').fill('SAND');
  expect(await page.locator('.row:visible').count()).toBe(1);
  await changesPicture(() => viewer.rowAction('solo textures/cistern/sand'), 0.1);
  await viewer.click('Level', 'tab');
  await viewer.rowAction('hide worldMap');
  expect((await viewer.picture()).near(0x2c4a7c)).toBe(0);
});

test('the tree is an outline with totals, which follows the keyboard and an explanation', async () => {
  const viewer = await open('#fixture=cistern&tab=tree');
  const before = await viewer.picture();
  await viewer.shows('tabpanel', 'tree', /Node 0: x = \S+ 501 polygons, \d+ brushes Node 1: .*Node 2: /);
  await viewer.page.getByLabel('Search tree').focus();
  for (const key of ['ArrowDown', 'ArrowDown', 'Enter']) await viewer.page.keyboard.press(key);
  const current = () => viewer.page.locator('.row.current').innerText();
  await expect.poll(current).toMatch(/^Node 1: /);
  expect((await viewer.picture()).differenceFrom(before)).toBeGreaterThan(0.05);
  await viewer.page.keyboard.press('ArrowLeft');
  expect(await viewer.text('tabpanel', 'tree')).not.toMatch(/Node 2: /);
  await viewer.page.evaluate(() => {
    location.hash += '&start=900,60,8&end=1100,60,8&step=0';
  });
  await expect.poll(current).toMatch(/^Node 0: /);
  await viewer.page.locator('#view').press(']');
  await expect.poll(current).toMatch(/^Node [1-9]/);
});

test('the camera orbits, zooms, pans, looks and flies', async () => {
  const viewer = await open('#fixture=cistern&cam=-520,-1000,1000,90,45');
  const { page } = viewer;
  const fromPivot = ([x, y, z]) => Math.hypot(x + 520, y, z);
  await viewer.drag([612, 370], [712, 370]);
  const orbited = await viewer.camera();
  expect(orbited).toEqual([-1020, -866.025, 1000, 60, 45]);
  await page.mouse.move(612, 370);
  await page.mouse.wheel(0, -300);
  const zoomed = await viewer.camera();
  expect(fromPivot(zoomed)).toBeLessThan(0.7 * fromPivot(orbited));
  await viewer.drag([612, 370], [666, 370], 'middle');
  const panned = await viewer.camera();
  expect([panned[0] < zoomed[0], ...panned.slice(2)]).toEqual([true, ...zoomed.slice(2)]);
  await viewer.drag([612, 370], [612, 270], 'right');
  expect(await viewer.camera()).toEqual(panned.with(4, 30));
  await page.keyboard.down('e');
  await page.waitForTimeout(400);
  await page.keyboard.up('e');
  expect((await viewer.camera())[2]).toBeGreaterThan(panned[2] + 20);
});

test('a finger orbits', async () => {
  const viewer = await open('#fixture=cistern&cam=0,-1000,1000,90,45', { hasTouch: true });
  const devtools = await viewer.page.context().newCDPSession(viewer.page);
  for (const [type, x] of [['touchStart', 612], ['touchMove', 662], ['touchMove', 712], ['touchEnd']]) {
    await devtools.send('Input.dispatchTouchEvent', { type, touchPoints: x ? [{ x, y: 450 }] : [] });
  }
  expect((await viewer.camera())[3]).toBe(60);
});

test('the top view, the measure tool and go-to', async () => {
  const viewer = await open('#fixture=crate&top=0,0,144', { waitFor: 'crate.cm' });
  // At 4.5 pixels a unit, the crate's top is a square of 216.
  expect((await viewer.picture()).drawn).toBeCloseTo((216 * 207) / (648 * 315), 2);
  await viewer.click('Measure');
  await viewer.page.mouse.click(507, 265);
  await viewer.page.mouse.click(717, 265);
  await viewer.shows('region', 'Measure', /48 units.*from \( -24 24 48 \) to \( 24 24 48 \)/);
  await viewer.page.keyboard.press('t');
  await viewer.page.keyboard.press('g');
  await viewer.page.keyboard.type('polygon 5\n');
  await viewer.shows('region', 'Selection', /Polygon 5 .* line 40 /);
  expect((await viewer.camera())[4]).toBeLessThan(0);
});

test('draw calls do not grow with the map, and nothing is drawn while nothing changes', async () => {
  const viewer = await open(
    '#fixture=cistern&layers=polygons,brushes,planes,outlines,internal,normals,backs,entities&start=0,0,90&end=0,0,-200&shape=standing&step=3',
  );
  const calls = async () => {
    await viewer.page.waitForTimeout(2000);
    return (await viewer.gl()).draws;
  };
  expect(await calls()).toBeLessThanOrEqual(30);
  await viewer.drop(['one.cm', tiledCistern(1)]);
  await viewer.opened('one.cm');
  const forOne = await calls();
  expect(forOne).toBeGreaterThan(8);
  await viewer.drop(['nine.cm', tiledCistern(3)]);
  await viewer.opened('nine.cm');
  // The brushes arrive after the first picture.
  await expect.poll(calls).toBe(forOne);
  const { frames } = await viewer.gl();
  await viewer.page.mouse.move(600, 20, { steps: 5 });
  await viewer.page.waitForTimeout(600);
  expect((await viewer.gl()).frames).toBe(frames);
});

test('twenty maps in a row leave no more on the GPU than the first', async () => {
  const viewer = await open('#fixture=cistern&layers=polygons,planes,outlines,normals');
  const held = [];
  for (let i = 0; i < 20; i++) {
    await viewer.drop([`map${i}.cm`, fixtureText(i % 2 ? 'ramp_q4.cm' : 'cistern.cm')]);
    await viewer.opened(`map${i}.cm`);
    await viewer.settle();
    const { buffers, bytes, textures } = await viewer.gl();
    held.push({ buffers, bytes, textures });
  }
  expect(held.slice(18)).toEqual(held.slice(2, 4));
});

test('a lost context recovers', async () => {
  const viewer = await open();
  const before = await viewer.picture();
  const extension = await viewer.page.evaluateHandle(() =>
    document.querySelector('canvas').getContext('webgl2').getExtension('WEBGL_lose_context'),
  );
  await extension.evaluate((context) => context.loseContext());
  await viewer.page.getByText('The graphics driver dropped').waitFor();
  await extension.evaluate((context) => context.restoreContext());
  await expect.poll(async () => (await viewer.picture()).differenceFrom(before)).toBe(0);
});

test('without WebGL the page says so, and still answers', async () => {
  const before = (page) =>
    page.addInitScript(() => {
      HTMLCanvasElement.prototype.getContext = () => null;
    });
  const viewer = await open('#fixture=cistern&start=900,60,8&end=1100,60,8', { before });
  await viewer.shows('alert', undefined, /no WebGL 2/);
  await viewer.shows('region', 'Probe', /Stopped by polygon 112/);
});

test('names that hold HTML stay text', async () => {
  const viewer = await open();
  const markup = (name) => `<img src=x onerror=alert(1)><b id=injected>${name}`;
  const text = editedFixture('open_crate.cm', (model) => {
    model.name = markup('model');
    model.brushes[0].contents = markup('contents');
    for (const polygon of model.polygons) polygon.material = markup('material');
  });
  await viewer.drop([`${markup('file')}.cm`, text]);
  await viewer.shows('status', undefined, markup('file'));
  await viewer.page.mouse.click(612, 370);
  await viewer.page.keyboard.press('x');
  await viewer.shows('region', 'Probe', markup('material'));
  await viewer.shows('region', 'Selection', markup('material'));
  for (const [tab, name] of [
    ['Materials', 'material'],
    ['Tree', 'model'],
    ['Files', 'file'],
  ]) {
    await viewer.command(`Show the list: ${tab}`);
    await viewer.shows('tabpanel', tab.toLowerCase(), markup(name));
  }
  await viewer.page.evaluate((name) => {
    location.hash = `fixture=${name}`;
  }, markup('link'));
  await viewer.shows('alert', undefined, markup('link'));
  expect(await viewer.page.locator('img, #injected').count()).toBe(0);
});

test('the picture saves as PNG, and the visible geometry as upright, named glTF', async () => {
  const viewer = await open('#fixture=cistern&hide=4&cut=100&showcontents=trigger');
  const png = await viewer.saved('Save the picture as PNG');
  expect([png.name, pictureOf(png.bytes).drawn > 0.05]).toEqual(['cistern.png', true]);
  const { name, bytes } = await viewer.saved('Save the visible geometry as glTF');
  const gltf = JSON.parse(bytes.subarray(20, 20 + bytes.readUInt32LE(12)));
  expect([name, gltf.scenes[0].nodes.map((node) => gltf.nodes[node].name)]).toEqual([
    'cistern.glb',
    ['worldMap', 'gate', 'gate_trigger', 'crate_1', 'barrel_1'],
  ]);
  const [{ attributes, material }] =
    gltf.meshes[gltf.nodes.find((node) => node.name === 'gate textures/cistern/metal').mesh].primitives;
  expect(gltf.accessors[attributes.POSITION]).toMatchObject({ min: [1140, 0, -96], max: [1148, 100, 96] });
  expect(gltf.materials[material].name).toBe('textures/cistern/metal');
});
