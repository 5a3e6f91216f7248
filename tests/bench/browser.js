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
function firstPicture(name) {
  const tasks = [];
  new PerformanceObserver((list) => tasks.push(...list.getEntries())).observe({ type: 'longtask' });
  const status = document.querySelector('[role=status]');
  window.firstPicture = new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      if (!status.textContent.startsWith(name)) return;
      observer.disconnect();
      // The page asked for its frame before this does.
      requestAnimationFrame(() => {
        const milliseconds = performance.now() - window.droppedAt;
        const longest = () =>
          Math.max(0, ...tasks.filter((task) => task.startTime >= window.droppedAt - 1).map((task) => task.duration));
        setTimeout(() => resolve({ milliseconds, longestTask: longest() }), 1500);
      });
    });
    observer.observe(status, { childList: true });
  });
}

async function dropOnFreshPage(browser, url, name, bytes) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  const scripts = new Set();
  page.context().on('request', (request) => request.url().endsWith('.js') && scripts.add(basename(request.url())));
  await page.addInitScript(countGlCalls);
  await page.goto(url);
  await page.getByRole('tab', { name: 'Findings 1' }).waitFor();
  await page.waitForTimeout(1000);
  await page.evaluate(firstPicture, name);
  await page.evaluate(dispatchDrop, [[name, Buffer.from(bytes).toString('base64')]]);
  return { page, scripts, ...(await page.evaluate(() => window.firstPicture)) };
}

async function dragBoxProbe(page) {
  await page.getByLabel('shape').selectOption('player standing');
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
  for (let i = 1; i <= DRAG_FRAMES; i++)
    await page.mouse.move(x + 11 + 30 * Math.sin(i / 10), y + 11 + 20 * Math.sin(i / 7));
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
      mainThread: { longestTaskOver50Ms: Math.max(...drops.map(({ longestTask }) => longestTask)), scriptMsPerFrame },
      allLayers: { drawCalls: await page.evaluate(() => window.gl.draws) },
    };
  } finally {
    await browser.close();
    site.close();
  }
}
