// Installs the locked dependencies unless they are there already, so that every npm script works on a fresh clone.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const root = new URL('..', import.meta.url);
const readJson = (path) => JSON.parse(readFileSync(new URL(path, root), 'utf8'));
const { dependencies, devDependencies } = readJson('package.json');
const locked = existsSync(new URL('package-lock.json', root)) ? readJson('package-lock.json').packages : undefined;

function isInstalled(name) {
  const path = `node_modules/${name}`;
  if (!existsSync(new URL(`${path}/package.json`, root))) return false;
  return !locked || readJson(`${path}/package.json`).version === locked[path]?.version;
}

if (!Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)) {
  // Scripts are off because our own `prepare` would call this file again. The log goes to standard error so that
  // `npm run -s bench -- --json` stays JSON. A global install of this package must not turn this one global too.
  execSync(`npm ${locked ? 'ci' : 'install'} --include=dev --ignore-scripts --no-global --no-dry-run`, {
    cwd: root,
    stdio: ['ignore', 2, 2],
  });
}
