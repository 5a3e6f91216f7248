/** One file dropped on the page, and a probe dragged through it. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { ROOT } from '../support/files.js';
import { dropFromDisk } from '../support/gl-counters.js';
import { hostSite } from '../support/servers.js';
import { round } from './measure.js';
import { longestTaskDuring, median, openPage, scriptMsPerFrame, timesAfter, withBrowser, withFolder } from './pages.js';

const DRAG_FRAMES = 120;

async function dropOnFreshPage(browser, url, path) {
  const page = await openPage(browser, url);
  const began = Date.now();
  const task = await longestTaskDuring(page, async () => {
    await dropFromDisk(page, path);
    await timesAfter(page, began);
    await page.waitForTimeout(1500);
  });
  const { drop, level } = await timesAfter(page, began);
  return { page, task, milliseconds: level - drop };
}

async function dragBoxProbe(page) {
  await page.getByLabel('Shape', { exact: true }).selectOption('Player, standing');
  await page.mouse.click(640, 340);
  const { x, y } = await page.getByRole('button', { name: 'Probe end' }).boundingBox();
  await page.mouse.move(x + 11, y + 11);
  await page.mouse.down();
  return scriptMsPerFrame(page, async (devtools) => {
    for (let i = 1; i <= DRAG_FRAMES; i++) {
      const to = { x: x + 11 + 30 * Math.sin(i / 10), y: y + 11 + 20 * Math.sin(i / 7) };
      await devtools.send('Input.dispatchMouseEvent', { type: 'mouseMoved', button: 'left', buttons: 1, ...to });
    }
  }).finally(() => page.mouse.up());
}

export const measureBrowser = (name, bytes) =>
  withBrowser((browser) =>
    withFolder([[name, bytes]], async (path) => {
      const scripts = [];
      const site = await hostSite((file) => !file.endsWith('.js') || scripts.push(file));
      const drops = [];
      for (let run = 0; run < 5; run++) {
        await drops.at(-1)?.page.close();
        drops.push(await dropOnFreshPage(browser, site.url, path(name)));
      }
      const { page } = drops.at(-1);
      const dragging = await dragBoxProbe(page);
      await page.evaluate(() => {
        location.hash += '&layers=polygons,brushes,planes,outlines,internal,normals,backs,entities,shell&step=0';
      });
      await page.waitForTimeout(4000);
      site.close();
      const times = drops.map(({ milliseconds }) => round(milliseconds));
      // The panels are asked for once the first picture is there.
      const early = scripts.slice(
        0,
        scripts.findIndex((script) => script.startsWith('workbench')),
      );
      const gzipped = early.reduce(
        (sum, script) => sum + gzipSync(readFileSync(join(ROOT, 'dist/assets', script))).length,
        0,
      );
      return {
        firstPicture: {
          bestMs: Math.min(...times),
          medianMs: median(times),
          worstMs: Math.max(...times),
          gzippedScriptKb: round(gzipped / 1000),
        },
        mainThread: { longestTaskMs: Math.max(...drops.map(({ task }) => task)), scriptMsPerFrame: dragging },
        allLayers: { drawCalls: await page.evaluate(() => window.gl.draws) },
      };
    }),
  );
