import { expect, test } from 'vitest';
import { removeStrayClip } from '../support/levels.js';
import { box, mapOf } from '../support/maps.js';
import { useViewer } from '../support/page.js';
import { STRAY_CLIP_LINK } from '../support/published-links.js';
import { editedFixture } from '../support/write-cm.js';

const open = useViewer();

test('the answer follows typing, masks, overrides and a door that is switched off', async () => {
  const viewer = await open(STRAY_CLIP_LINK);
  await viewer.shows(
    'region',
    'Probe',
    /Stopped by polygon 112, textures\/common\/player_clip \(playerclip\), which is invisible in the game\..*fraction 0\.53875 endpos \( 1007\.75 60 8 \)/,
  );
  await viewer.choose('Mask', 'monster');
  await viewer.shows('region', 'Probe', /Nothing stops it/);
  await viewer.choose('Mask', 'custom');
  await viewer.switch('trigger', true);
  await viewer.shows('region', 'Probe', /of gate_trigger/);
  await viewer.switch('trigger', false);
  await viewer.type('End', '1200 60 8');
  await viewer.shows('region', 'Probe', /of gate,/);
  await viewer.rowAction('off gate');
  await viewer.shows('region', 'Probe', /Nothing stops it/);
  await viewer.click('Materials', 'tab');
  await viewer.click(/^common\/player_clip/);
  await viewer.type('Override the contents of textures/common/player_clip', 'solid');
  await viewer.shows('region', 'Probe', /player_clip \(solid\)/);
  await viewer.type('End', '9000 60 8');
  await viewer.shows('region', 'Probe', /only looks stuck/);
  await viewer.type('End', '1 2 NaN');
  await viewer.shows('alert', undefined, /Expected 3 finite numbers/);
  expect(await viewer.key('end')).toBe('9000,60,8');
});

test('the answer and the picture follow a handle while it is dragged', async () => {
  const viewer = await open(STRAY_CLIP_LINK);
  const { mouse } = viewer.page;
  const { x, y } = await viewer.page.getByRole('button', { name: 'Probe end' }).boundingBox();
  expect((await viewer.picture()).near(0xffb000)).toBeGreaterThan(0.002);
  await mouse.move(x + 11, y + 11);
  await mouse.down();
  await mouse.move(x - 220, y + 110, { steps: 4 });
  await viewer.shows('region', 'Probe', /Nothing stops it.*endpos \( \S+ \S+ 8 \)/);
  expect((await viewer.picture()).near(0xffb000)).toBe(0);
  await mouse.up();
});

test('the slider steps through the explanation, and a polygon says why it did not stop the probe', async () => {
  const viewer = await open(STRAY_CLIP_LINK);
  const { page } = viewer;
  await viewer.click('Explain');
  const current = page.locator('.steps [aria-current=true]');
  expect(await current.innerText()).toMatch(/polygon 112.*hit at 0\.53875/s);
  const atHit = await viewer.picture();
  await page.getByLabel('Step', { exact: true }).press('Home');
  expect(await current.innerText()).toMatch(/^node 0, splits at x/);
  expect((await viewer.picture()).differenceFrom(atHit)).toBeGreaterThan(0.01);
  await page.keyboard.down('Shift');
  await page.mouse.click(846, 271);
  await viewer.shows('region', 'Selection', /It did not stop the probe: its contents \(trigger\) are not in the mask/);
  expect(await viewer.key('start')).toBe('900,60,8');
});

test('a click on a clip that is not in the mask selects it, and traces on to the floor', async () => {
  const viewer = await open();
  const clip = box([-512, -512, 300, 512, 512, 308], 'textures/common/monster_clip');
  await viewer.drop(['lid.map', mapOf([box([-512, -512, -16, 512, 512, 0]), clip])]);
  await viewer.opened('lid.map');
  await viewer.command('Top view');
  await viewer.click('+1 hidden');
  await viewer.click('Monster clip');
  await viewer.settle();
  await viewer.page.mouse.click(630, 316);
  await viewer.shows('region', 'Probe', /Stopped by polygon \d+, textures\/stone/);
  await viewer.shows('region', 'Selection', /its contents \(monsterclip\) are not in the mask/);
  await viewer.choose('Mask', 'monster');
  await viewer.page.mouse.click(612, 298);
  await viewer.shows('region', 'Probe', /Stopped by polygon \d+, textures\/common\/monster_clip/);
  expect(Number((await viewer.key('end')).split(',')[2])).toBeGreaterThan(200);
});

test("a point in water shows the engine's answer and the true one, by game", async () => {
  const viewer = await open('#fixture=cistern&query=contents&start=-179,17,-63');
  await viewer.shows('region', 'Probe', /engine finds nothing here.*in truth the point is inside brush 52 \(water\)/);
  await viewer.choose('Game', 'The Dark Mod');
  await viewer.shows('region', 'Probe', /Inside brush 52 \(water\)/);
});

test('the player walks into the hidden clip, which lights up, and leaving hands the move to the probe', async () => {
  const viewer = await open('#fixture=cistern&cam=800,60,120,0,45&hidecontents=playerclip,trigger');
  const { page } = viewer;
  await page.mouse.move(612, 370);
  await page.keyboard.press('p');
  await viewer.shows('region', 'Walk', /feet \( 920 60 0\.\d+ \).*Underfoot: polygon \d+, textures\/cistern\/floor/);
  const isLit = (r, g, b) => r > b + 25 && g > b + 10;
  expect((await viewer.picture()).share(isLit)).toBe(0);
  await page.keyboard.down('w');
  await viewer.shows('region', 'Walk', /feet \( 1007\.75 60 .*Blocked by polygon 112, textures\/common\/player_clip/);
  await page.keyboard.up('w');
  expect((await viewer.picture()).share(isLit)).toBeGreaterThan(0.25);
  await page.keyboard.press('Escape');
  await viewer.shows('region', 'Probe', /Stopped .*by polygon 112.*invisible in the game/);
  expect(await viewer.key('shape')).toBe('standing');
});

test("the Walk button starts at the player's start", async () => {
  const viewer = await open();
  await viewer.click('Walk');
  await viewer.shows('region', 'Walk', /feet \( -640 0 0\.\d+ \).*on foot/);
});

test('a pasted getviewpos goes there, and a fall out of the map is shown', async () => {
  const viewer = await open();
  const { page } = viewer;
  await page.evaluate(() => navigator.clipboard.writeText('(-1200 0 68.25) 15.0'));
  await page.locator('#view').press('ControlOrMeta+v');
  expect(await viewer.copied('Copy a setviewpos line')).toBe('setviewpos -1200 0 68.25 15');
  await page.keyboard.press('o');
  await viewer.shows('region', 'Recording', /falling out of the level/);
  expect((await viewer.picture()).near(0xffffff)).toBeGreaterThan(0.001);
});

test('a finding lights up the open edges, and the panel copies as Markdown', async () => {
  const viewer = await open('#fixture=open_crate', { waitFor: 'open_crate.cm' });
  expect((await viewer.picture()).near(0x2ee6ff)).toBe(0);
  await viewer.click('Show');
  await viewer.shows(
    'region',
    'Finding',
    /dangling edges.*4 open edges: 6, 7, 13 and 14.*vertices 6 and 8.*cannot load collision model.*Weld/,
  );
  expect((await viewer.picture()).near(0x2ee6ff)).toBeGreaterThan(0.001);
  expect(await viewer.copied('Copy the findings as Markdown')).toMatch(
    /^## open\\_crate\.cm \(Doom 3\)\n\n### note: `moveable`/,
  );
});

test('a comparison lists and colours the changes, and the probe gives both answers', async () => {
  const viewer = await open(`${STRAY_CLIP_LINK}&tab=changes`);
  const older = {
    name: 'older.cm',
    mimeType: 'text/plain',
    buffer: Buffer.from(editedFixture('cistern.cm', removeStrayClip)),
  };
  await viewer.page.getByLabel('Compare with a file…').setInputFiles(older);
  await viewer.shows('tabpanel', 'changes', /Since older\.cm: 6 polygons, 1 brush added\..*added: brush 9 of worldMap/);
  await viewer.shows('region', 'Probe', /Before: older\.cm Nothing stops it.*Now: cistern\.cm Stopped by polygon 112/);
  expect((await viewer.picture()).near(0x3fb8ff)).toBeGreaterThan(0.001);
  await viewer.type('End', '1200 60 8');
  await viewer.shows('region', 'Probe', /Before: older\.cm Stopped by polygon \d of gate/);
});
