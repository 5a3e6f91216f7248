import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/files.js';

const ORDER =
  'model games formats files build trace level load player reach analysis library.ts render workers ui cli main.ts'.split(
    ' ',
  );

const inLayers = (path) => path.replace(/^src\//, '');

/** What each source file imports: paths that begin with their layer, or the names of packages. */
function importsOf(sources) {
  const targets = (file, text) =>
    [...text.matchAll(/(?:from |import\(?\s*)'([^']+)'/g)].map(([, name]) =>
      name.startsWith('.') ? inLayers(posix.join(posix.dirname(file), name)) : name,
    );
  return new Map(Object.entries(sources).map(([file, text]) => [inLayers(file), targets(file, text)]));
}

function breaches(imports) {
  const rank = (path) => ORDER.indexOf(path.split('/')[0]);
  const isBreach = (file, target) =>
    rank(target) > rank(file) ||
    (file.startsWith('cli/') && /^ui\/(?!state\/(link|view-state)\.ts)/.test(target)) ||
    (rank(file) <= ORDER.indexOf('library.ts') && /^(three|lil-gui|node:)/.test(target));
  return [...imports].flatMap(([file, targets]) =>
    targets.filter((to) => isBreach(file, to)).map((to) => `${file} > ${to}`),
  );
}

function cycles(imports) {
  const [found, done] = [[], new Set()];
  function visit(file, path) {
    if (path.includes(file)) found.push([...path.slice(path.indexOf(file)), file].join(' > '));
    else if (!done.has(file)) for (const target of imports.get(file) ?? []) visit(target, [...path, file]);
    done.add(file);
  }
  for (const file of imports.keys()) visit(file, []);
  return found;
}

const source = importsOf(
  Object.fromEntries(
    ['src', 'workers']
      .flatMap((folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(folder, name)))
      .filter((name) => name.endsWith('.ts'))
      .map((name) => [name.replaceAll('\\', '/'), readFileSync(join(ROOT, name), 'utf8')]),
  ),
);

test('a folder imports only from those above it, and no file from itself', () => {
  expect([...source.keys()].filter((file) => !ORDER.includes(file.split('/')[0]))).toEqual([]);
  expect(breaches(source)).toEqual([]);
  expect(cycles(source)).toEqual([]);
});

test('the check notices each kind of breach', () => {
  const imports = importsOf({
    'src/trace/a.ts': "import { b } from '../level/b.ts'; import { Mesh } from 'three';",
    'src/level/b.ts': "const { a } = await import('../trace/a.ts');",
    'src/library.ts': "import { e } from './cli/c.ts';",
    'workers/f.ts': "import { g } from '../src/ui/d.ts';",
    'src/cli/c.ts': "import type { D } from '../ui/d.ts';",
  });
  expect(breaches(imports)).toEqual([
    'trace/a.ts > level/b.ts',
    'trace/a.ts > three',
    'library.ts > cli/c.ts',
    'workers/f.ts > ui/d.ts',
    'cli/c.ts > ui/d.ts',
  ]);
  expect(cycles(imports)).toEqual(['trace/a.ts > level/b.ts > trace/a.ts']);
});
