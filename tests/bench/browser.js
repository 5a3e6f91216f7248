/** The production build in headless Chromium. */
import { execSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { launchChromium } from '../support/chromium.js';
import { ROOT } from '../support/files.js';
import { countGlCalls, dispatchDrop } from '../support/gl-counters.js';
import { hostSite } from '../support/servers.js';
import { round } from './measure.js';

const DRAG_FRAMES = 120;

/** Resolves, in the page, once the frame that shows the named file has been handed to WebGL. */
function awaitFirstPicture(name) {
  const status = document.querySelector('[role=status]');
  window.firstPicture = new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      // The page asked for its frame before this does.
      if (status.textContent.startsWith(name))
        requestAnimationFrame(() => resolve(performance.now() - window.droppedAt));
    });
    observer.observe(status, { childList: true });
  });
}

/** By processor time: on the clock, a task also waits for the software renderer, which takes every core. */
function longestTask(events) {
  const drop = events.find(({ name, args }) => name === 'EventDispatch' && args.data.type === 'drop');
  const isTask = ({ name, pid, tid, ts, dur }) =>
    name === 'RunTask' && pid === drop.pid && tid === drop.tid && ts + dur >= drop.ts;
  return Math.max(...events.filter(isTask).map(({ tdur = 0 }) => tdur)) / 1000;
}

async function dropOnFreshPage(browser, url, name, bytes) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  const scripts = new Set();
  page.context().on('request', (request) => request.url().endsWith('.js') && scripts.add(basename(request.url())));
  await page.addInitScript(countGlCalls);
  await page.goto(url);
  await page.getByRole('tab', { name: 'Findings 1' }).waitFor();
  await page.waitForTimeout(1000);
  await page.evaluate(awaitFirstPicture, name);
  await browser.startTracing(page, { categories: ['devtools.timeline', 'disabled-by-default-devtools.timeline'] });
  await page.evaluate(dispatchDrop, { files: [[name, Buffer.from(bytes).toString('base64')]], delay: 500 });
  const milliseconds = await page.evaluate(() => window.firstPicture);
  await page.waitForTimeout(1500);
  return { page, scripts, milliseconds, task: longestTask(JSON.parse(await browser.stopTracing()).traceEvents) };
}

async function dragBoxProbe(page) {
  await page.getByLabel('shape', { exact: true }).selectOption('player standing');
  await page.mouse.click(640, 340);
  const { x, y } = await page.getByRole('button', { name: 'Probe end' }).boundingBox();
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Performance.enable', { timeDomain: 'threadTicks' });
  const sample = async () => ({
    seconds: (await devtools.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'ScriptDuration')
      .value,
    frames: await page.evaluate(() => window.gl.frames),
  });
  await page.mouse.move(x + 11, y + 11);
  await page.mouse.down();
  const before = await sample();
  // Sent raw, since Playwright's own mouse runs a script in the page at every move.
  for (let i = 1; i <= DRAG_FRAMES; i++) {
    const to = { x: x + 11 + 30 * Math.sin(i / 10), y: y + 11 + 20 * Math.sin(i / 7) };
    await devtools.send('Input.dispatchMouseEvent', { type: 'mouseMoved', button: 'left', buttons: 1, ...to });
  }
  const after = await sample();
  await page.mouse.up();
  return (1000 * (after.seconds - before.seconds)) / (after.frames - before.frames);
}

export async function measureBrowser(name, bytes) {
  execSync('npm run -s build', { cwd: ROOT, stdio: ['ignore', 'ignore', 2] });
  const [site, browser] = [await hostSite(), await launchChromium()];
  try {
    const drops = [];
    for (let run = 0; run < 5; run++) {
      await drops.at(-1)?.page.close();
      drops.push(await dropOnFreshPage(browser, site.url, name, bytes));
    }
    const { page, scripts } = drops.at(-1);
    const scriptMsPerFrame = round(await dragBoxProbe(page));
    await page.evaluate(() => {
      location.hash += '&layers=polygons,brushes,planes,outlines,internal,normals,backs,entities,shell&step=0';
    });
    await page.waitForTimeout(4000);
    const times = drops.map(({ milliseconds }) => round(milliseconds)).sort((a, b) => a - b);
    // The analysis worker starts after the first picture.
    const early = [...scripts].filter((script) => !script.startsWith('analyse'));
    const gzipped = early.reduce(
      (sum, script) => sum + gzipSync(readFileSync(join(ROOT, 'dist/assets', script))).length,
      0,
    );
    return {
      firstPicture: { bestMs: times[0], medianMs: times[2], worstMs: times[4], gzippedScriptKb: round(gzipped / 1000) },
      mainThread: { longestTaskMs: round(Math.max(...drops.map(({ task }) => task))), scriptMsPerFrame },
      allLayers: { drawCalls: await page.evaluate(() => window.gl.draws) },
    };
  } finally {
    await browser.close();
    site.close();
  }
}
