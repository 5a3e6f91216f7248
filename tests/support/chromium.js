/** Finds a Chrome or Chromium, gets one if there is none, and fails loudly if that cannot be done. */
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { ROOT } from './files.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'];
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  ...['PROGRAMFILES', 'PROGRAMFILES(X86)', 'LOCALAPPDATA'].map((name) =>
    join(process.env[name] ?? '', 'Google/Chrome/Application/chrome.exe'),
  ),
];

/** Chromium starts a process for its address bar's pop-up with each window, which takes as long as our page does. */
const UNUSED_FEATURES =
  'WebUIOmniboxPopup,WebUIOmniboxAimPopup,PaintHolding,HttpsUpgrades,MediaRouter,OptimizationHints,Translate';

function findChromium() {
  const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
  return [process.env.CHROME_PATH, ...onPath, ...USUAL_PLACES, chromium.executablePath()].find(
    (path) => path && existsSync(path),
  );
}

export function ensureChromium() {
  const installers = [
    // Debian's package also brings the libraries and fonts that a bare machine lacks.
    process.getuid?.() === 0 && 'apt-get update && apt-get install -y chromium fonts-dejavu-core',
    'npx playwright-core install --no-shell chromium',
  ];
  for (const command of installers) {
    if (!command || findChromium()) continue;
    console.error(`No Chrome or Chromium found. Trying: ${command}`);
    spawnSync(command, {
      shell: true,
      cwd: ROOT,
      stdio: ['ignore', 2, 2],
      env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
    });
  }
  const path = findChromium();
  if (!path) throw new Error('The browser tests need Chrome or Chromium. Install one, or set CHROME_PATH to it.');
  return path;
}

/** Vitest calls this once, before the browser tests. */
export function setup() {
  ensureChromium();
}

export function launchChromium(...args) {
  return chromium.launch({
    executablePath: ensureChromium(),
    args: ['--enable-unsafe-swiftshader', '--disable-quic', `--disable-features=${UNUSED_FEATURES}`, ...args],
  });
}
