/** A level of real size, made from our own fixtures: dropped, walked, queried, and saved as a mapper would. */

import { resolveLevel } from '../../src/level/resolved-level.ts';
import { createWorld, traceWorld } from '../../src/trace/world.ts';
import { sourceOf } from '../support/files.js';
import { dropFromDisk } from '../support/gl-counters.js';
import { largeLevel } from '../support/large-level.js';
import { moveOf, zipOf } from '../support/levels.js';
import { openLevel } from '../support/open.js';
import { hostSite, startViewer } from '../support/servers.js';
import { bestOfFive, round } from './measure.js';
import {
  longestTaskDuring,
  median,
  nudged,
  openPage,
  saveMs,
  scriptMsPerFrame,
  timesAfter,
  withBrowser,
  withFolder,
} from './pages.js';

const QUERIES = 20_000;
const DROPS = 5;

/** The player's box goes past one of 50 props, which are alone or among all the rest; and past any place. */
async function queryCosts({ files, spot }) {
  const sources = files.map((file) => ({ ...sourceOf(...file), inFolder: true }));
  const resolved = resolveLevel(await openLevel(sources));
  const { ground, entities } = resolved.world;
  const few = createWorld(ground, entities.slice(-50));
  async function ratioFor(startOf) {
    const starts = Array.from({ length: QUERIES }, (_, i) => startOf(i));
    const moves = starts.map((from) => moveOf(resolved, from.with(0, from[0] - 64), from, { standing: true }));
    const run = (world) => () => moves.reduce((sum, move) => sum + traceWorld(world, move).fraction, 0);
    const best = await bestOfFive({ few: run(few), many: run(resolved.world) });
    return round(best.many / best.few);
  }
  return { atAProp: await ratioFor((i) => [...few.entities[i % 50].origin]), anywhere: await ratioFor(spot) };
}

/** Each drop is on a fresh page. The last is traced, which slows it, and `use` gets its page. */
async function drops(browser, path, use) {
  const site = await hostSite();
  async function drop(page) {
    const began = Date.now();
    await dropFromDisk(page, path);
    return timesAfter(page, began);
  }
  const runs = [];
  for (let run = 0; run < DROPS; run++) {
    const page = await openPage(browser, site.url);
    runs.push(await drop(page));
    await page.close();
  }
  const page = await openPage(browser, site.url);
  const longestTaskMs = await longestTaskDuring(page, () => drop(page).then(() => page.waitForTimeout(3000)));
  const more = await use?.(page);
  await page.close();
  site.close();
  return {
    worldMs: median(runs.map(({ drop, level, world = level }) => world - drop)),
    wholeMs: median(runs.map(({ drop, level }) => level - drop)),
    longestTaskMs,
    ...more,
  };
}

async function lookAround(page) {
  const drawCalls = await page.evaluate(() => window.gl.draws);
  const longestClickTaskMs = await longestTaskDuring(page, async () => {
    for (const x of [640, 600]) await page.mouse.click(x, 380).then(() => page.waitForTimeout(1000));
  });
  let walkingMsPerFrame;
  const longestWalkingTaskMs = await longestTaskDuring(page, async () => {
    await page.keyboard.press('p');
    for (const key of ['w', 'ArrowLeft']) await page.keyboard.down(key);
    await page.waitForTimeout(1000);
    walkingMsPerFrame = await scriptMsPerFrame(page, () => page.waitForTimeout(5000));
  });
  return { drawCalls, longestClickTaskMs, walkingMsPerFrame, longestWalkingTaskMs };
}

async function served(browser, path, use) {
  const server = await startViewer([path]);
  const page = await openPage(browser, server.url);
  return use(page).finally(() => Promise.all([page.close(), server.close()]));
}

/** Readers of the JSON may ask for either key. One worker builds every model, so they hold the same figures. */
const underBothKeys = (folder) => ({ folder, folderWithoutBuildWorkers: folder });

export async function measureLarge(name, bytes) {
  const large = largeLevel();
  const [[cm, compiled], [map, mapText]] = large.files;
  const archive = await zipOf(
    Object.fromEntries(large.files.map(([path, content]) => [path.slice('mod/'.length), content])),
  );
  const text = Buffer.from(bytes).toString('latin1');
  const report = { large: { cmBytes: compiled.length, mapBytes: mapText.length }, queryCost: await queryCosts(large) };
  const files = [...large.files, ['packed/large.pk4', archive], [`own/${name}`, bytes]];
  return withBrowser((browser) =>
    withFolder(files, async (path) => ({
      ...report,
      ...underBothKeys(await drops(browser, path('mod'), lookAround)),
      mapAlone: await drops(browser, path(map)),
      archive: await drops(browser, path('packed/large.pk4')),
      propSave: await served(browser, path(cm), (page) =>
        saveMs(page, path(map), (save) => mapText.replace(/(?<="prop_5"\n.*\n"origin" ")\S+/, 8 * save)),
      ),
      brushSave: await served(browser, path(map), (page) =>
        saveMs(page, path(map), (save) => nudged(mapText, mapText.lastIndexOf('brushDef3'), save)),
      ),
      ownDrop: await drops(browser, path(`own/${name}`)),

      ...(await served(browser, path(`own/${name}`), async (page) => ({
        ownEntitySave: await saveMs(page, path(`own/${name}`), (save) =>
          nudged(text, text.lastIndexOf('brushDef3'), save),
        ),
        ownWorldSave: await saveMs(page, path(`own/${name}`), (save) => nudged(text, 0, save)),
      }))),
    })),
  );
}
