/**
 * Lets the unit tests import the source as Node's own modules. Through Vitest's module runner every call from one file
 * to another goes through a getter, which makes the trace and the sweep four times slower than they ship.
 */
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { transformWithOxc } from 'vite';
import { ROOT } from './files.js';

const OUTPUT = join(ROOT, 'node_modules/.cache/unit-tests');
const FOLDERS = ['src', 'workers'];

const outputOf = (path) => join(OUTPUT, relative(ROOT, path)).replace(/\.ts$/, '.mjs');

async function transpileAll() {
  rmSync(OUTPUT, { recursive: true, force: true });
  const paths = FOLDERS.flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(ROOT, folder, name)),
  );
  for (const path of paths.filter((name) => name.endsWith('.ts'))) {
    const { code, map } = await transformWithOxc(readFileSync(path, 'utf8'), path, { sourcemap: true });
    const sourceMap = Buffer.from(JSON.stringify({ ...map, sources: [path] })).toString('base64');
    mkdirSync(dirname(outputOf(path)), { recursive: true });
    writeFileSync(
      outputOf(path),
      `${code.replace(/(["']\.[^"']*)\.ts(["'])/g, '$1.mjs$2')}\n//# sourceMappingURL=data:application/json;base64,${sourceMap}\n`,
    );
  }
}

/** Vitest calls this before the unit tests, and in watch mode again before each run. */
export async function setup(project) {
  await transpileAll();
  project.onTestsRerun(transpileAll);
}

/** A Vite plugin that points a test's imports of the source at the transpiled files. */
export const useTranspiled = {
  name: 'use-transpiled',
  enforce: 'pre',
  resolveId: (id, importer) =>
    importer && /^\..*\.ts$/.test(id) ? outputOf(resolve(dirname(importer), id)).replaceAll('\\', '/') : null,
};
