/** What is shown keeps up with what is wanted: saves, settings, other files, and the version that is compared with. */
import { writeFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { run } from '../support/command.js';
import { box, brushEntity, mapOf, room, start } from '../support/maps.js';
import { useViewer } from '../support/page.js';
import { scratchFolder } from '../support/scratch.js';
import { startViewer } from '../support/servers.js';

const open = useViewer();
const PROBE = '#start=0,0,100&end=0,0,10';
const CUBE = box([-16, -16, 0, 16, 16, 32]);
const withBlock = (origin, ...others) =>
  mapOf(room(), start('-64 0 0'), brushEntity('func_static', 'block', origin, {}, CUBE), ...others);

async function serve(files, name) {
  const at = scratchFolder(files);
  if (name.endsWith('.cm')) run('build', at('a.map'), '-o', at(name));
  const server = await startViewer([at(name)]);
  onTestFinished(server.close);
  return { at, viewer: await open(server.url + PROBE, { waitFor: name }) };
}

/** Keeps the page's next request for the list of files waiting. Resolves once it has come, to a function that lets it go. */
function holdNextListing({ page }) {
  return new Promise((resolve) => {
    page.route('**/files', (route) => resolve(() => route.continue()), { times: 1 });
  });
}

test('a save is not lost to Back, or to a setting that changes while it reloads', async () => {
  const { at, viewer } = await serve({ 'a.map': withBlock('64 0 0') }, 'a.map');
  await viewer.shows('region', 'Probe', /Nothing stops it/);
  await viewer.page.keyboard.press('3');
  let held = holdNextListing(viewer);
  writeFileSync(at('a.map'), withBlock('0 0 0'));
  let letGo = await held;
  await viewer.page.goBack();
  await letGo();
  await viewer.shows('region', 'Probe', /Stopped by .* of block/);

  held = holdNextListing(viewer);
  writeFileSync(at('a.map'), withBlock('64 0 0', brushEntity('func_static', 'hard', '0 0 0', { not_medium: 1 }, CUBE)));
  letGo = await held;
  await viewer.command('Skill: hard');
  await letGo();
  await viewer.shows('region', 'Probe', /Stopped by .* of hard/);
});

test('moving an entity offers the comparison, and the version before follows the game and the skill', async () => {
  const easy = brushEntity('func_static', 'easy', '0 64 0', { not_hard: 1 }, CUBE);
  const group = brushEntity('func_group', 'group', '0 -64 0', {}, CUBE);
  const { at, viewer } = await serve({ 'a.map': withBlock('64 0 0', easy, group) }, 'a.map');
  writeFileSync(at('a.map'), withBlock('0 0 0', easy, group));
  await viewer.click('Compare with the version before');
  const justTheMove = /Since the version before: 1 model changed\. .*block moved from \( 64 0 0 \)/;
  await viewer.shows('tabpanel', 'changes', justTheMove);
  // Quake 4 folds the group into the world, which would show as a change against a build for Doom 3.
  await viewer.command('Game: Quake 4');
  await viewer.shows('status', undefined, /Quake 4 · 3 models/);
  await viewer.shows('tabpanel', 'changes', justTheMove);
});

test('a moved entity offers the comparison although the .cm is the same', async () => {
  const { at, viewer } = await serve({ 'a.map': withBlock('64 0 0') }, 'a.cm');
  writeFileSync(at('a.map'), withBlock('0 0 0'));
  await viewer.click('Compare with the version before');
  await viewer.shows('tabpanel', 'changes', /1 model changed/);
});

test('the selection stays on its polygon when a .mtr renumbers them, and the next mod starts afresh', async () => {
  const map = mapOf(
    [box([32, 32, 0, 64, 64, 32], 'textures/veil'), ...room(), box([-64, -64, 0, -32, -32, 48], 'textures/plinth')],
    start(),
  );
  const viewer = await open();
  await viewer.drop(['a.map', map]);
  await viewer.opened('a.map');
  await viewer.command('polygon 41');
  const selected = async () => [
    await viewer.key('select'),
    /textures\/\w+/.exec(await viewer.text('region', 'Selection'))?.[0],
  ];
  await viewer.shows('region', 'Selection', /Polygon 41/);
  const [before, place] = [await selected(), /plane \(.*?\).*?bounds \(.*?\) \(.*?\)/];
  const [where] = place.exec(await viewer.text('region', 'Selection'));
  await viewer.drop(['a.mtr', 'textures/veil { nonsolid translucent }']);
  await expect.poll(selected).toEqual([expect.not.stringMatching(before[0]), before[1]]);
  expect(await viewer.text('region', 'Selection')).toContain(where);

  await viewer.dropPath(
    scratchFolder({ 'mod/maps/b.map': map, 'mod/materials/b.mtr': 'textures/veil { water }' })('mod'),
  );
  await viewer.opened('b.map');
  await viewer.click('Materials', 'tab');
  await viewer.shows('tabpanel', 'materials', /veil water/);
});

test('workers that have done their job are ended', async () => {
  const viewer = await open('#fixture=baths&layers=polygons,brushes&sweep=player', { waitFor: 'baths.cm' });
  await viewer.shows('region', 'Sweep', /Sweeping|Swept/);
  await viewer.click('Close the sweep');
  await expect
    .poll(() => viewer.page.workers().map((worker) => /(\w+)-[^/]*$/.exec(worker.url())[1]))
    .toEqual(['load']);
});
