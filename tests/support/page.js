/** Drives the built viewer as a user does, and reads its picture. */
import { PNG } from 'pngjs';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { launchChromium } from './chromium.js';
import { fixtureText } from './files.js';
import { countGlCalls, dispatchDrop, dropFromDisk } from './gl-counters.js';
import { hostSite } from './servers.js';

/** The middle of the view in a window of 1280 by 720, and the part of it that pictures are taken of. */
export const MIDDLE = [612, 370];
const CLEAR_AREA = { x: 288, y: 154, width: 648, height: 315 };
const FOLDS = [
  'result',
  'numbers',
  'keys',
  'traces',
  'Probe',
  'Selection',
  'Recording',
  'Finding',
  'Measure',
  'Point file',
];

class Picture {
  constructor(png) {
    this.data = PNG.sync.read(png).data;
  }

  /** The share of pixels that pass a test of their red, green and blue. */
  share(test) {
    let count = 0;
    for (let at = 0; at < this.data.length; at += 4)
      if (test(this.data[at], this.data[at + 1], this.data[at + 2], at)) count++;
    return count / (this.data.length / 4);
  }

  get drawn() {
    return this.share((r, g, b) => Math.abs(r - 0x14) + Math.abs(g - 0x17) + Math.abs(b - 0x1c) > 12);
  }

  near(hex) {
    return this.share(
      (r, g, b) => Math.abs(r - (hex >> 16)) + Math.abs(g - ((hex >> 8) & 255)) + Math.abs(b - (hex & 255)) < 50,
    );
  }

  differenceFrom({ data }) {
    return this.share(
      (r, g, b, at) => Math.abs(r - data[at]) + Math.abs(g - data[at + 1]) + Math.abs(b - data[at + 2]) > 12,
    );
  }
}

export const pictureOf = (png) => new Picture(png);

class Viewer {
  constructor(page) {
    this.page = page;
  }

  text(role, name) {
    return this.page
      .getByRole(role, name && { name, exact: true })
      .allInnerTexts()
      .then((texts) => texts.join('\n').replace(/\s+/g, ' '));
  }

  /** Waits for a card, a panel or a message to say something. */
  async shows(role, name, pattern) {
    await expect.poll(() => this.text(role, name)).toMatch(pattern);
  }

  /** Waits for a level to open, and for its inside to be found. */
  async opened(name) {
    await this.shows('status', undefined, new RegExp(`^${name} `));
    await this.page.locator('#status[aria-busy=false]').waitFor({ state: 'attached' });
  }

  click(name, role = 'button') {
    return this.page
      .getByRole(role, { name, exact: typeof name === 'string' })
      .first()
      .click();
  }

  /** Each file is a fixture's name, or a name and its content. */
  drop(...files) {
    const pairs = files.map((file) => (Array.isArray(file) ? file : [file, fixtureText(file)]));
    return this.page.evaluate(dispatchDrop, {
      files: pairs.map(([name, content]) => [name, Buffer.from(content).toString('base64')]),
    });
  }

  dropPath(path) {
    return dropFromDisk(this.page, path);
  }

  /** A control by its label. The folder of the settings that holds it is opened. */
  async setting(label) {
    const control = this.page.getByLabel(label, { exact: true }).and(this.page.locator('input, select'));
    await control.waitFor({ state: 'attached' });
    const closed = this.page
      .locator('.lil-closed', { has: this.page.getByText(label, { exact: true }) })
      .locator('> .lil-title');
    if (await closed.count()) await closed.first().click();
    return control;
  }

  async choose(label, option) {
    await (await this.setting(label)).selectOption(option);
  }

  async switch(label, isOn) {
    await (await this.setting(label)).setChecked(isOn);
  }

  /** Uses one of the actions that a row of a list shows on hover. */
  async rowAction(name) {
    const action = this.page.getByRole('button', { name, exact: true });
    await action.locator('..').hover();
    await action.click();
  }

  /** Clicks a button, which may be in the Share menu. */
  async share(name) {
    if (typeof name === 'string' && /^(Copy|Save the) /.test(name)) await this.click('Share');
    await this.click(name);
  }

  async type(label, text) {
    const field = await this.setting(label);
    await field.fill(text);
    await field.press('Enter');
  }

  /** Runs a command by its name, or goes to something. */
  async command(name) {
    await this.page.keyboard.press('Control+k');
    await this.page.keyboard.insertText(name);
    await this.page.keyboard.press('Enter');
  }

  async drag(from, to, button = 'left') {
    await this.page.mouse.move(...from);
    await this.page.mouse.down({ button });
    await this.page.mouse.move(...to, { steps: 3 });
    await this.page.mouse.up({ button });
  }

  async copied(name = 'Copy a link to this view') {
    await this.page.evaluate(() => navigator.clipboard.writeText(''));
    await this.share(name);
    const read = () => this.page.evaluate(() => navigator.clipboard.readText());
    await expect.poll(read).not.toBe('');
    return read();
  }

  async saved(name) {
    const [download] = await Promise.all([this.page.waitForEvent('download'), this.share(name)]);
    return {
      name: download.suggestedFilename(),
      bytes: Buffer.concat(await (await download.createReadStream()).toArray()),
    };
  }

  /** The address's value for a key, as it is now. */
  key(name) {
    return this.page.evaluate((key) => new URLSearchParams(location.hash.slice(1)).get(key), name);
  }

  async camera() {
    await this.page.waitForTimeout(400);
    await this.settle();
    return (await this.key('cam')).split(',').map(Number);
  }

  settle() {
    return this.page.evaluate(
      () => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))),
    );
  }

  async picture() {
    await this.page.locator('#view').dispatchEvent('pointerleave');
    await this.settle();
    return new Picture(
      await this.page.screenshot({
        clip: CLEAR_AREA,
        style: '#messages, #top, #bottom, #overlay { visibility: hidden }',
      }),
    );
  }

  gl() {
    return this.page.evaluate(() => {
      const { frames, draws, buffers, textures } = window.gl;
      return {
        frames,
        draws,
        buffers: buffers.size,
        bytes: [...buffers.values()].reduce((a, b) => a + b, 0),
        textures: textures.size,
      };
    });
  }
}

/** Sets up a browser for a test file. Any test fails if the page throws, or asks another host for anything. */
export function useViewer() {
  let [browser, site] = [];
  const [contexts, troubles] = [[], []];
  beforeAll(async () => {
    [browser, site] = await Promise.all([launchChromium(), hostSite()]);
  });
  afterEach(async () => {
    for (const context of contexts.splice(0)) await context.close();
    expect(troubles.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    site?.close();
  });

  /** Opens a fragment, or a whole address, in a window of its own, as a user who has opened the inspector's folds. */
  return async function open(address = '', { waitFor = 'cistern.cm', before, folds = FOLDS, ...options } = {}) {
    const context = await browser.newContext({
      viewport: { width: 1280, height: 720 },
      permissions: ['clipboard-read', 'clipboard-write'],
      ...options,
    });
    contexts.push(context);
    context.on(
      'request',
      (request) =>
        /^((blob:)?http:\/\/127\.0\.0\.1:|file:|blob:(null|file))/.test(request.url()) || troubles.push(request.url()),
    );
    const page = await context.newPage();
    page.on('pageerror', (error) => troubles.push(error.stack));
    page.on(
      'console',
      (message) => /THREE\.|INVALID_/.test(message.text()) && message.type() !== 'log' && troubles.push(message.text()),
    );
    await page.addInitScript(countGlCalls);
    await page.addInitScript((names) => {
      localStorage['cm-viewer open folds'] ??= JSON.stringify(names);
    }, folds);
    await before?.(page);
    await page.goto(new URL(address, site.url).href);
    const viewer = new Viewer(page);
    if (waitFor) await viewer.opened(waitFor);
    return viewer;
  };
}
