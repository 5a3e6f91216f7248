/** The recorder, the sweep and the turning probe in the page, and the ways of reaching them. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { run } from '../support/command.js';
import { dataPath, fixturePath, fixtureText } from '../support/files.js';
import { removeStrayClip } from '../support/levels.js';
import { box, brushEntity, entity, mapOf, room, start, walls } from '../support/maps.js';
import { MIDDLE, useViewer } from '../support/page.js';
import { scratchFolder } from '../support/scratch.js';
import { editedFixture } from '../support/write-cm.js';

const open = useViewer();
const feetIn = (text) => /feet (\(.*?\))/.exec(text)[1];

test('a walk is recorded, replays exactly from its link and its file, and hands a trace to the probe', async () => {
  const viewer = await open('#fixture=cistern&cam=900,60,68.25,0,0');
  const { page } = viewer;
  await page.locator('#view').press('o');
  await page.keyboard.down('w');
  await viewer.shows('region', 'Walk', /Blocked by .*player_clip.*entity 0 primitive \d+/);
  expect(await page.getByRole('img', { name: 'Plan of the level' }).isVisible()).toBe(true);
  await page.keyboard.press('p');
  await page.keyboard.up('w');
  await viewer.shows('region', 'Recording', /feet \( 1007\.\d+ 60/);
  const feet = feetIn(await viewer.text('region', 'Recording'));
  const at = scratchFolder({ 'w.jsonl': (await viewer.saved('Save the walk')).bytes });
  const [{ states }] = run('walk', fixturePath('cistern.cm'), at('w.jsonl'), '--level').lines();
  expect(
    `( ${states
      .at(-1)
      .origin.map((x) => Math.round(1000 * x) / 1000)
      .join(' ')} )`,
  ).toBe(feet);

  const other = await open(await viewer.copied());
  expect(feetIn(await other.text('region', 'Recording'))).toBe(feet);
  await other.page.getByLabel('Tick', { exact: true }).press('Home');
  await other.click('Later tick');
  await other.shows('region', 'Recording', /tick 1 of/);
  await other.click('ground');
  await other.shows('region', 'Probe', /contacts?, the first with/);
});

test('a dropped walk is played again on the next version, and a comparison travels in a link', async () => {
  const viewer = await open();
  await viewer.drop(
    ['pool.cm', fixtureText('cistern.cm')],
    ['w.jsonl', '{"start":[900,60,1],"moves":[{"ticks":70,"forward":127}]}'],
  );
  await viewer.shows('region', 'Recording', /Blocked by.*tick 70 of 70/);
  await viewer.drop(['pool.cm', editedFixture('cistern.cm', removeStrayClip)]);
  await viewer.shows('region', 'Recording', /feet \( 104\d/);
  await viewer.drop(['w.jsonl', '\n{"start":[0,0,0],"moves":[{"tiks":1}]}']);
  await viewer.shows('alert', undefined, /^w\.jsonl:2: /);

  const hull = await open('#fixture=crate&tab=changes', { waitFor: 'crate.cm' });
  await hull.page.getByLabel('Compare with a file…').setInputFiles(fixturePath('open_crate.cm'));
  await hull.shows('tabpanel', 'changes', /1 polygon changed/);
  await (await open(await hull.copied(), { waitFor: 'crate.cm' })).shows(
    'tabpanel',
    'changes',
    /Since open_crate\.cm: .*1 polygon changed/,
  );
});

test('the opening page leads to a hole, a route to a click, and its point file', async () => {
  const viewer = await open();
  await viewer.click(/^Where do players fall out/);
  await viewer.shows('region', 'Sweep', /came near 1 of 2 pick-ups.* \d+ places, 1 hole, 2 traps/);
  await viewer.shows('region', 'Recording', /tick [1-9]/);
  await viewer.click('Fit');
  expect((await viewer.picture()).share((r, g, b) => b > r + 60 && b > g + 15)).toBeGreaterThan(0.15);
  await viewer.page.mouse.click(612, 370);
  await viewer.shows('region', 'Sweep', /Yes, on foot/);
  const { name, bytes } = await viewer.saved('Save the walk as a point file');
  expect([name, bytes.toString()]).toEqual(['pitfalls_route.lin', expect.stringMatching(/^128\.0 192\.0 13\.0\r\n/)]);
});

test('a new version is swept again, and says what it has gained and lost', async () => {
  const withFloor = (...brushes) => ['a.map', mapOf([...walls([-128, -96, 0, 384, 96, 256]), ...brushes], start())];
  const viewer = await open();
  await viewer.drop(withFloor(box([-128, -96, -16, 64, 96, 0])));
  await viewer.opened('a.map');
  await viewer.click('Sweep');
  await viewer.shows('region', 'Sweep', /1 hole/);
  await viewer.click(/^Findings/, 'tab');
  await viewer.click(/1 · The player falls out/);
  const linesOfPoints = await viewer.page
    .locator('p .point')
    .evaluateAll((all) => all.map((one) => one.getClientRects().length));
  expect(new Set(linesOfPoints)).toEqual(new Set([1]));
  await viewer.drop(withFloor(box([-128, -96, -16, 384, 96, 0])));
  await viewer.shows('region', 'Sweep', /0 holes.*[1-9]\d places gained, 0 lost/);
});

test('a turn is stopped, its handle changes the angle, and a hull can be the shape', async () => {
  const viewer = await open(
    '#fixture=cistern&cam=800,-160,220,50,35&query=turn&shape=standing&start=960,40,8&pivot=960,-24,8&degrees=90',
  );
  await viewer.shows('region', 'Probe', /Stopped after [\d.]+° by .*player_clip/);
  expect((await viewer.picture()).near(0xffffff)).toBeGreaterThan(0.0003);
  for (let i = 0; i < 5; i++) await viewer.page.getByRole('button', { name: 'Probe angle' }).press('Shift+ArrowLeft');
  await viewer.shows('region', 'Probe', /Nothing stops it: the turn/);
  const hull = await open('#fixture=cistern&start=900,60,8&end=1100,60,8&shape=hull');
  await hull.page.getByLabel('Hull file').setInputFiles(fixturePath('crate.cm'));
  await hull.shows('region', 'Probe', /999\.75/);
  await (await open(await hull.copied())).shows('region', 'Probe', /999\.75/);
});

test('shortcuts work on a Cyrillic layout and not with Alt, and the command list reaches the rest', async () => {
  const viewer = await open();
  const press = (init) =>
    viewer.page.evaluate(
      (keys) => document.body.dispatchEvent(new KeyboardEvent('keydown', { ...keys, bubbles: true })),
      init,
    );
  const isTop = () => viewer.page.getByRole('button', { name: 'Top', exact: true }).getAttribute('aria-pressed');
  await press({ key: 't', code: 'KeyT', altKey: true });
  expect(await isTop()).toBe('false');
  await press({ key: 'е', code: 'KeyT' });
  expect(await isTop()).toBe('true');
  const fromAbove = await viewer.picture();
  await viewer.page.keyboard.press('Control+k');
  await viewer.page.keyboard.type('front view');
  await viewer.page.keyboard.press('Enter');
  await expect.poll(() => viewer.key('top')).toMatch(/:front$/);
  expect((await viewer.picture()).differenceFrom(fromAbove)).toBeGreaterThan(0.1);
});

test('a near wall is not one colour, and on a phone a shared probe is in view', async () => {
  const wall = await open('#fixture=cistern&cam=-728,0,68,180,0');
  const [withGrid, without] = [
    await wall.picture(),
    await (await open('#fixture=cistern&cam=-728,0,68,180,0&without=grid')).picture(),
  ];
  const shades = ({ data }) => new Set(data.filter((_, at) => at % 4 === 0)).size;
  expect([shades(withGrid) > 8, shades(without) < shades(withGrid)]).toEqual([true, true]);

  const { page } = await open(
    '#v=1&fixture=cistern&cam=850,-190,190,50,28&start=900,60,8&end=1100,60,8&shape=standing',
    { viewport: { width: 390, height: 780 } },
  );
  expect(
    await page.evaluate(() => [document.elementFromPoint(150, 200).id, document.getElementById('toolbar').scrollWidth]),
  ).toEqual(['view', 390]);
});

test('in The Dark Mod, holding jump mantles; a Quake 4 arena opens as multiplayer; and a .cmb is a guide', async () => {
  const viewer = await open('#v=3&fixture=ledges&cam=112,-425,68.25,-90,0', { waitFor: 'ledges.cm' });
  await viewer.shows('status', undefined, /The Dark Mod/);
  await viewer.page.locator('#view').press('o');
  await viewer.shows('region', 'Walk', /on foot/);
  await viewer.page.keyboard.down('Space');
  await viewer.shows('region', 'Walk', /mantling/);
  await viewer.page.keyboard.up('Space');
  await viewer.page.keyboard.press('Escape');

  const arena = mapOf(
    [...room(), box([0, 0, 0, 8, 8, 8], 'textures/mptextures/a')],
    entity('info_player_deathmatch', { origin: '-64 0 0' }),
  );
  await viewer.drop(['arena.map', arena]);
  await viewer.shows('status', undefined, /Quake 4 \(guessed\), multiplayer/);
  await viewer.drop(['cistern.cmb', readFileSync(dataPath('binary/cistern.cmb'))]);
  await viewer.opened('cistern.cmb');
  await viewer.shows('status', undefined, /Quake Wars \(guessed\) ·/);
  await viewer.page.mouse.click(...MIDDLE);
  await viewer.shows('region', 'Probe', /Stopped by.*This is a guide/);
  expect((await viewer.picture()).drawn).toBeGreaterThan(0.3);
});

test('a sweep says how much it saw, names what is in the way, and goes on from there at a click', async () => {
  const kits = [32, 300, 310, 320, 330].map((x) => entity('item_medkit', { name: `kit${x}`, origin: `${x} 0 8` }));
  const gate = brushEntity('func_mover', 'gate', '160 0 0', {}, box([-8, -96, 0, 8, 96, 256]));
  const lever = entity('trigger_relay', { name: 'lever', origin: '0 64 32', target: 'gate' });
  const viewer = await open();
  await viewer.drop(['gated.map', mapOf(room([-128, -96, 0, 384, 96, 256]), start(), gate, lever, ...kits)]);
  await viewer.opened('gated.map');
  await viewer.click('Sweep');
  await viewer.shows('region', 'Sweep', /came near 1 of 5 pick-ups/);
  await viewer.page.getByText('Where it did not get').click();
  await viewer.shows('region', 'Sweep', /In the way may be the mover gate/);
  const before = await viewer.picture();
  await viewer.click('Sweep from there');
  await viewer.shows('region', 'Sweep', /came near 5 of 5 pick-ups/);
  expect((await viewer.picture()).differenceFrom(before)).toBeGreaterThan(0.01);

  await viewer.command('lever');
  await viewer.page.getByRole('group', { name: 'Fires' }).getByRole('button', { name: 'gate' }).click();
  await viewer.shows('group', 'Fired by', /lever/);
});
