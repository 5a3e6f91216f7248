import { execSync } from 'node:child_process';
import { ensureChromium } from './chromium.js';
import { ROOT } from './files.js';

/** The browser, command line and package tests all run what `npm run build` makes. */
export function setup() {
  ensureChromium();
  execSync('npm run -s build', {
    cwd: ROOT,
    stdio: ['ignore', 'ignore', 2],
    env: { ...process.env, NODE_ENV: 'production' },
  });
}
