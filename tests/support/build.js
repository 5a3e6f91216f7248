import { execSync } from 'node:child_process';
import { ROOT } from './files.js';

/** The browser and command line tests run what `npm run build` makes. One build serves both. */
export function setup() {
  if (process.env.CM_VIEWER_IS_BUILT) return;
  execSync('npm run -s build', {
    cwd: ROOT,
    stdio: ['ignore', 'ignore', 2],
    env: { ...process.env, NODE_ENV: 'production' },
  });
  process.env.CM_VIEWER_IS_BUILT = '1';
}
