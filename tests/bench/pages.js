/** Times the production build in headless Chromium. */
import { execSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { launchChromium } from '../support/chromium.js';
import { ROOT } from '../support/files.js';
import { countGlCalls } from '../support/gl-counters.js';
import { round } from './measure.js';

export const median = (numbers) => round(numbers.toSorted((a, b) => a - b)[numbers.length >> 1]);

export async function withBrowser(use) {
  execSync('npm run -s build', { cwd: ROOT, stdio: ['ignore', 'ignore', 2] });
  const browser = await launchChromium();
  return use(browser).finally(() => browser.close());
}

/** `use` gets a function from a file's name to its path. */
export async function withFolder(files, use) {
  const folder = mkdtempSync(join(tmpdir(), 'cm-viewer-'));
  for (const [path, content] of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return use((path) => join(folder, path)).finally(() => rmSync(folder, { recursive: true }));
}

/** Runs in the page, and notes when it is dropped on and when its frames for a preview and a level end. */
function noteTimes() {
  const now = () => performance.timeOrigin + performance.now();
  // The page asked for its frame before this does.
  const afterFrame = (key) => requestAnimationFrame(() => Object.assign(window.times, { [key]: now() }));
  window.times = {};
  addEventListener('drop', () => Object.assign(window, { times: { drop: now() } }), true);
  addEventListener('DOMContentLoaded', () => {
    const status = document.getElementById('status');
    // The status line is written again once the inside is known, with the same time in it.
    let last;
    function isNewLevel() {
      const [before, [loaded] = []] = [last, /loaded in \d+/.exec(status.textContent) ?? []];
      last = loaded;
      return loaded && loaded !== before;
    }
    new MutationObserver(() => isNewLevel() && afterFrame('level')).observe(status, {
      childList: true,
    });
    new MutationObserver(() => document.body.matches('.previewing') && afterFrame('world')).observe(document.body, {
      attributeFilter: ['class'],
    });
  });
}

/** Waits for a level that came after a time on the clock. */
export async function timesAfter(page, time) {
  await page.waitForFunction((since) => window.times.level > since, time, { polling: 250, timeout: 120_000 });
  return page.evaluate(() => window.times);
}

/** A page whose draw calls are counted and not made, since the software renderer would take both cores for them. */
export async function openPage(browser, url, before) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  await before?.(page);
  await page.addInitScript(countGlCalls, { skipsDrawing: true });
  await page.addInitScript(noteTimes);
  await page.goto(url);
  await timesAfter(page, 0);
  await page.waitForTimeout(1500);
  return page;
}

/** In processor time: on the clock, a task also waits for the workers and the GPU's process. */
export async function longestTaskDuring(page, work) {
  const browser = page.context().browser();
  await browser.startTracing(page, { categories: ['disabled-by-default-devtools.timeline'] });
  await work();
  const events = JSON.parse(await browser.stopTracing()).traceEvents;
  const threads = events.filter(({ name, args }) => name === 'thread_name' && args.name === 'CrRendererMain');
  const isOurs = ({ name, pid, tid }) =>
    name === 'RunTask' && threads.some((one) => one.pid === pid && one.tid === tid);
  return round(events.filter(isOurs).reduce((most, { tdur = 0 }) => Math.max(most, tdur), 0) / 1000);
}

/** `work` gets the page's DevTools session. Playwright's own input would run a script in the page at every step. */
export async function scriptMsPerFrame(page, work) {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Performance.enable', { timeDomain: 'threadTicks' });
  const sample = async () => ({
    seconds: (await devtools.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'ScriptDuration')
      .value,
    frames: await page.evaluate(() => window.gl.frames),
  });
  const before = await sample();
  await work(devtools);
  const after = await sample();
  return round((1000 * (after.seconds - before.seconds)) / (after.frames - before.frames));
}

/** The text with the first side of the brush at or after a place moved outward. */
export const nudged = (text, at, by) =>
  Buffer.from(
    text.slice(0, at) +
      text.slice(at).replace(/(brushDef3\s*\{\s*\( \S+ \S+ \S+ )(\S+)/, (_, head, d) => head + (d - by)),
    'latin1',
  );

/** The middle of five times from writing a file to the frame that shows it. `contentFor` gets the save's number. */
export async function saveMs(page, path, contentFor) {
  const times = [];
  for (let save = 1; save <= 5; save++) {
    const content = contentFor(save);
    // The findings of the version before are made meanwhile.
    await page.waitForTimeout(3000);
    const began = Date.now();
    writeFileSync(path, content);
    times.push((await timesAfter(page, began)).level - began);
  }
  return { firstMs: round(times[0]), medianMs: median(times) };
}
