/** A level of real size, made from our own fixtures, served as a mapper would have it. */
import { execSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { openLevel } from '../../src/level/open-level.ts';
import { loadedStage } from '../../src/level/stage.ts';
import { traceWorld } from '../../src/trace/world.ts';
import { launchChromium } from '../support/chromium.js';
import { fixtureText, ROOT, sourceOf } from '../support/files.js';
import { countGlCalls } from '../support/gl-counters.js';
import { moveOf } from '../support/levels.js';
import { entity, mapOf, start } from '../support/maps.js';
import { seededRandom } from '../support/random.js';
import { startViewer } from '../support/servers.js';
import { tile } from '../support/tile.js';
import { plainFixture, writeCm } from '../support/write-cm.js';
import { bestOfFive, round } from './measure.js';

const PROPS = 500;

function largeLevel(entities) {
  const world = tile(plainFixture('cistern.cm').models[0], 10, 10);
  const random = seededRandom(4);
  const spot = () => world.vertices[Math.floor(random() * world.vertices.length)].map((x) => x + 64 * random());
  const props = Array.from({ length: entities }, (_, i) =>
    entity('func_static', {
      name: `prop_${i}`,
      model: `models/table_${i % PROPS}.ase`,
      origin: spot().join(' '),
      angle: 360 * random(),
    }),
  );
  const meshes = Array.from({ length: PROPS }, (_, i) => [
    `mod/models/table_${i}.ase`,
    fixtureText('yard/models/yard/table.ase'),
  ]);
  const files = [
    ['mod/maps/large.cm', writeCm({ crc: 1, models: [world] })],
    ['mod/maps/large.map', mapOf([], start('-640 0 0'), ...props)],
    ...meshes,
  ];
  return { files, spot };
}

async function queryTask(entities) {
  const { files, spot } = largeLevel(entities);
  const stage = loadedStage(
    (await openLevel({ sources: files.map((file) => ({ ...sourceOf(...file), inFolder: true })) })).level,
  );
  const moves = Array.from({ length: 20_000 }, spot).map((from) =>
    moveOf(stage, from, from.with(0, from[0] + 64), { standing: true }),
  );
  return () => moves.map((move) => traceWorld(stage.world, move));
}

/** Serves some files, and gives the page with a function that writes one and waits for the picture. */
async function served(browser, files, use) {
  const folder = mkdtempSync(join(tmpdir(), 'cm-viewer-'));
  for (const [path, content] of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  const server = await startViewer([join(folder, files[0][0])]);
  // A small window keeps the software renderer from taking the cores.
  const page = await browser.newPage({ viewport: { width: 320, height: 240 } });
  const status = () => page.locator('#status').textContent();
  async function timed(change) {
    const [before, began] = [await status(), performance.now()];
    await change();
    await page.waitForFunction(
      (old) => ![old, 'Starting…'].includes(document.getElementById('status').textContent),
      before,
      { polling: 10 },
    );
    return round(performance.now() - began);
  }
  try {
    await page.addInitScript(countGlCalls);
    await page.goto(server.url);
    await page.waitForFunction(() => /loaded in/.test(document.getElementById('status').textContent));
    const firstMs = Number(/loaded in (\d+)/.exec(await status())[1]);
    await page.waitForTimeout(6000);
    return await use({
      page,
      firstMs,
      save: (path, content) => timed(() => writeFileSync(join(folder, path), content)),
    });
  } finally {
    await page.close();
    server.close();
    rmSync(folder, { recursive: true });
  }
}

export async function measureLarge(name, bytes) {
  execSync('npm run -s build', { cwd: ROOT, stdio: ['ignore', 'ignore', 2] });
  const { few, many } = bestOfFive({ few: await queryTask(50), many: await queryTask(5000) });
  const browser = await launchChromium();
  try {
    const { files } = largeLevel(5000);
    const large = await served(browser, files, async ({ page, firstMs, save }) => ({
      cmBytes: files[0][1].length,
      loadMs: firstMs,
      drawCalls: await page.evaluate(() => window.gl.draws),
      entitySaveMs: await save(files[1][0], files[1][1].replace('-640 0 0', '-600 0 0')),
      queryCostOf5000Over50: round(many / few),
    }));
    const text = Buffer.from(bytes).toString('latin1');
    const nudged = (at) =>
      Buffer.from(
        text.slice(0, at) +
          text.slice(at).replace(/(brushDef3\s*\{\s*\( \S+ \S+ \S+ )(\S+)/, (_, head, d) => head + (d - 1)),
        'latin1',
      );
    const saves = await served(browser, [[name, bytes]], async ({ page, save }) => {
      const entityMs = await save(name, nudged(text.lastIndexOf('brushDef3')));
      await page.waitForTimeout(3000);
      return { entityMs, worldMs: await save(name, nudged(0)) };
    });
    return { large, saves };
  } finally {
    await browser.close();
  }
}
