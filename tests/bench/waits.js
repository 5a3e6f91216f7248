/** What a user waits for: whole commands from a cold start, and the page from the drop to the picture. */
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from '../support/files.js';
import { dropFromDisk } from '../support/gl-counters.js';
import { largeLevel } from '../support/large-level.js';
import { hostSite } from '../support/servers.js';
import { round } from './measure.js';
import { median, openPage, timesAfter, withBrowser, withFolder } from './pages.js';

/** Each task gets the folder of a checkout and returns milliseconds. The checkouts take turns, so that noise hits them alike. */
async function inTurn(roots, runs, task) {
  const rounds = [];
  for (let run = 0; run < runs; run++) {
    rounds.push([]);
    for (const root of roots) rounds[run].push(await task(root));
  }
  const [ms, otherMs] = roots.map((_, i) => median(rounds.map((times) => times[i])));
  return { ms, ...(otherMs && { otherMs, share: round(median(rounds.map(([ours, other]) => ours / other))) }) };
}

const command =
  (...args) =>
  (root) => {
    const began = performance.now();
    const { status, stderr } = spawnSync(process.execPath, [join(root, 'dist/lib/cli.js'), ...args], {
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    if (status > 1) throw new Error(String(stderr));
    return performance.now() - began;
  };

const toWholeLevel = ({ drop, level }) => level - drop;
const toFirstPicture = ({ drop, level, world = level }) => world - drop;

/** `timeOf` gets the times of the drop, and the page with the open level. */
const drop =
  (browser, path, timeOf = toWholeLevel) =>
  async (root) => {
    const site = await hostSite(undefined, root);
    const page = await openPage(browser, site.url);
    const began = Date.now();
    await dropFromDisk(page, path);
    const ms = await timeOf(await timesAfter(page, began), page);
    await page.close();
    site.close();
    return ms;
  };

async function sweepInPage(_, page) {
  await page.waitForTimeout(3000);
  const began = Date.now();
  await page.getByRole('button', { name: 'Sweep', exact: true }).click();
  await page.waitForFunction(() => /\d+ holes?, \d+ traps?/.test(document.body.textContent), null, {
    polling: 100,
    timeout: 0,
  });
  return Date.now() - began;
}

/** `path` is a .map. `against` is another checkout, which has been built. */
export function measureWaits(path, against) {
  const roots = [ROOT, against ?? []].flat();
  const { files } = largeLevel();
  return withBrowser((browser) =>
    withFolder(files, async (large) => ({
      build: await inTurn(roots, 9, command('build', path)),
      check: await inTurn(roots, 5, command('check', path)),
      reach: await inTurn(roots, 3, command('reach', path)),
      drop: await inTurn(roots, 3, drop(browser, path)),
      sweepInPage: await inTurn([ROOT], 3, drop(browser, path, sweepInPage)),
      largeMapAlone: await inTurn(roots, 3, drop(browser, large(files[1][0]))),
      largeMapFirstPicture: await inTurn(roots, 3, drop(browser, large(files[1][0]), toFirstPicture)),
      largeFolder: await inTurn(roots, 3, drop(browser, large('mod'))),
      largeFolderFirstPicture: await inTurn(roots, 3, drop(browser, large('mod'), toFirstPicture)),
    })),
  );
}
