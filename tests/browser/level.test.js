/** The whole level in the page: props, entities, building, exports, and the game's own files. */
import { writeFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { run } from '../support/command.js';
import { fixtureText } from '../support/files.js';
import { zipOf } from '../support/levels.js';
import { box, brushEntity, entity, mapOf, room, start } from '../support/maps.js';
import { MIDDLE, useViewer } from '../support/page.js';
import { scratchFolder } from '../support/scratch.js';
import { startViewer } from '../support/servers.js';

const open = useViewer();
const isProp = (r, g, b) => r > g + 12 && g > b + 25 && r < 235;
const PROP_MAP = mapOf(
  room(),
  start('-64 0 0'),
  entity('func_static', { name: 'box', model: 'models/cistern/crate.lwo', origin: '32 0 0' }),
);

test("the yard's props are drawn apart from brushwork, and an entity says why it does not block", async () => {
  const viewer = await open('#fixture=yard', { waitFor: 'yard.cm' });
  const withProps = (await viewer.picture()).share(isProp);
  expect(withProps).toBeGreaterThan(0.005);
  await viewer.switch('Props', false);
  expect((await viewer.picture()).share(isProp)).toBeLessThan(withProps / 4);
  await viewer.command("WARNING: something is wrong with 'holder'");
  await viewer.shows('region', 'Selection', /It does not exist in the game: func_clipmodel has no spawnclass/);
  await viewer.command('table');
  await viewer.shows('region', 'Selection', /It blocks the player.*spawnclass idStaticEntity yard\.def, line \d+/);
});

test('a door is probed open from a link, and swept along its travel', async () => {
  const viewer = await open('#fixture=cistern&start=1100,-40,64&end=1200,-40,64&select=model:1:0');
  await viewer.shows('region', 'Probe', /Stopped by .* of gate.*entity \d+ primitive 0/);
  await viewer.click('Show it open');
  const other = await open(await viewer.copied());
  await other.shows('region', 'Probe', /Nothing stops it/);
  await other.shows('region', 'Selection', /It moves by \d+ units\./);
  await other.click('Probe along its travel');
  await other.shows('region', 'Probe', /gate: (Stopped|Nothing stops)/);
});

test("an absent prop is marked until the game's archive is added, which stays for the next map", async () => {
  const viewer = await open();
  await viewer.drop(['a.map', PROP_MAP]);
  await viewer.page.getByText('Incomplete: 1 prop').waitFor();
  expect((await viewer.picture()).near(0xffdca8)).toBeGreaterThan(0);
  await viewer.click('Add game files');
  const buffer = Buffer.from(await zipOf({ 'models/cistern/crate.cm': fixtureText('crate.cm') }));
  await viewer.page
    .getByLabel('or archives')
    .setInputFiles({ name: 'pak000.pk4', mimeType: 'application/zip', buffer });
  await viewer.shows('tabpanel', 'files', /pak000\.pk4 \(base\).*in use: crate\.cm/);
  await viewer.drop(['b.map', PROP_MAP]);
  await viewer.opened('b.map');
  expect((await viewer.picture()).share(isProp)).toBeGreaterThan(0.005);
});

test('a stale map shows what the game will build, with the changes marked', async () => {
  const viewer = await open();
  await viewer.drop(
    ['pool.cm', fixtureText('cistern.cm')],
    ['pool.map', fixtureText('cistern.map').replace('( 0 0 -1 -112 )', '( 0 0 -1 -120 )')],
    'cistern.mtr',
  );
  await viewer.click('Show what the game will build');
  await viewer.opened('pool.map');
  await viewer.shows('tabpanel', 'changes', /Since pool\.cm: .*1 brush changed.*entity 0 primitive \d+/);
  expect((await viewer.picture()).near(0x3fb8ff)).toBeGreaterThan(0.001);
});

test('a repaired hull, and one of chosen brushes, are saved and pass the check', async () => {
  const viewer = await open('#fixture=open_crate&tab=findings&finding=moveable', { waitFor: 'open_crate.cm' });
  await viewer.click('Repair…');
  await viewer.shows('region', 'Export', /This hull loads.*Doom 3: ok/);
  expect((await viewer.picture()).near(0xffffff)).toBeGreaterThan(0.001);
  const welded = await viewer.saved(/^Save \w+\.cm/);
  await viewer.drop(['a.map', mapOf([...room(), box([0, 0, 0, 32, 32, 24])], start('-64 0 0'))]);
  await viewer.opened('a.map');
  await viewer.command('entity 0 primitive 6');
  await viewer.click('Save as a hull…');
  await viewer.shows('region', 'Export', /Primitives 6\..*ok\. 6 polygons/);
  await viewer.click('Choose the origin by a click');
  await viewer.page.mouse.click(...MIDDLE);
  await expect.poll(() => viewer.page.getByLabel('Origin').inputValue()).not.toBe('0 0 0');
  const at = scratchFolder({ 'a.cm': welded.bytes, 'b.cm': (await viewer.saved(/^Save \w+\.cm/)).bytes });
  expect(
    run('check', at('a.cm'), at('b.cm'), '--moveable', '--json')
      .json()
      .findings.map(({ reason }) => reason),
  ).toEqual(['ok', 'ok']);
});

test('a served .map follows each save in seven tabs, keeps the probe, and outlasts a broken save', async () => {
  const withBlock = (solid) =>
    mapOf(
      room(),
      start('-64 0 0'),
      brushEntity('func_static', 'block', '0 0 0', { solid }, box([-16, -16, 0, 16, 16, 32])),
    );
  const at = scratchFolder({ 'a.map': withBlock(0) });
  const server = await startViewer([at('a.map')]);
  onTestFinished(server.close);
  const viewer = await open(`${server.url}#start=0,0,100&end=0,0,10`, { waitFor: 'a.map' });
  await viewer.shows('region', 'Probe', /Nothing stops it/);
  const camera = await viewer.camera();
  writeFileSync(at('a.map'), withBlock(1).slice(0, 200));
  await viewer.page.getByText(/a\.map:\d+: expected/).waitFor();
  writeFileSync(at('a.map'), withBlock(1));
  await viewer.shows('region', 'Probe', /Stopped by .* of block/);
  expect(await viewer.camera()).toEqual(camera);
  for (let tab = 2; tab <= 7; tab++) {
    const page = await viewer.page.context().newPage();
    await page.setViewportSize({ width: 200, height: 200 });
    await page.goto(server.url);
    await page.getByText(/^a\.map · /).waitFor({ state: 'attached' });
  }
});

test('five thousand entities are a short list of groups, in a few draw calls', async () => {
  const props = Array.from({ length: 5000 }, (_, i) =>
    entity('func_static', {
      name: `prop_${i}`,
      model: 'models/cistern/crate.lwo',
      origin: `${64 * (i % 71) - 2200} ${64 * Math.floor(i / 71) - 2200} 0`,
      lot: i,
    }),
  );
  const viewer = await open('', { viewport: { width: 1000, height: 500 } });
  await viewer.drop(
    ['a.map', mapOf(room([-2400, -2400, 0, 2400, 2400, 256]), start('-2300 0 0'), ...props)],
    'crate.cm',
  );
  await viewer.opened('a.map');
  await viewer.click('Level', 'tab');
  await viewer.click(/func_static 5,000/);
  expect(await viewer.page.locator('.row').count()).toBeLessThan(40);
  await viewer.page.getByLabel('Search models').fill('lot=4321');
  await viewer.shows('tabpanel', 'models', /prop_4321/);
  expect((await viewer.gl()).draws).toBeLessThan(60);
});
