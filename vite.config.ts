import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { defineConfig, type ViteUserConfig } from 'vitest/config';
import { oneFile } from './.build/one-file.js';
import { useTranspiled } from './tests/support/transpile.js';

const { version } = JSON.parse(readFileSync(new URL('package.json', import.meta.url), 'utf8'));

/** Left alone, the bundler turns top-level `const` into `var`, which keeps V8 from folding the trace's constants. */
const output = { topLevelVar: false };

/** The site goes to dist/. Relative addresses let it work under any sub-path. */
const site: ViteUserConfig = {
  base: './',
  plugins: [oneFile()],
  worker: { format: 'es', rolldownOptions: { output } },
  build: {
    target: 'es2023',
    chunkSizeWarningLimit: 900,
    rolldownOptions: { output, checks: { pluginTimings: false } },
  },
  optimizeDeps: { entries: ['index.html', 'workers/*.ts'] },
  test: {
    maxWorkers: Math.max(2, Math.min(availableParallelism(), 4)),
    projects: [
      {
        plugins: [useTranspiled],
        test: {
          name: 'unit',
          include: ['tests/unit/**/*.test.js'],
          globalSetup: 'tests/support/transpile.js',
          isolate: false,
          testTimeout: 120_000,
        },
      },
      {
        test: {
          name: 'cli',
          include: ['tests/cli/**/*.test.js'],
          globalSetup: 'tests/support/build.js',
          testTimeout: 180_000,
        },
      },
      {
        test: {
          name: 'browser',
          include: ['tests/browser/**/*.test.js'],
          globalSetup: ['tests/support/build.js', 'tests/support/chromium.js'],
          testTimeout: 180_000,
          hookTimeout: 180_000,
          expect: { poll: { timeout: 30_000 } },
        },
      },
    ],
  },
};

/** The command line and the library go to dist/lib/. */
const node: ViteUserConfig = {
  publicDir: false,
  define: { PACKAGE_VERSION: JSON.stringify(version) },
  // The little of three that fits a convex hull goes in, so that the package need not depend on it.
  ssr: { noExternal: ['three', 'valibot', 'comlink'] },
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'dist/lib',
    rolldownOptions: {
      input: { cli: 'src/cli/main.ts', 'scout-thread': 'src/cli/scout-thread.ts', library: 'src/library.ts' },
      // The command finds the site and its threads from its own address, so all of its parts lie in one folder.
      output: { ...output, chunkFileNames: '[name]-[hash].js' },
    },
  },
};

/** The benchmark is bundled as the library is, so that it times the code that ships. */
const bench: ViteUserConfig = {
  publicDir: false,
  logLevel: 'error',
  build: { ssr: 'tests/bench/main.js', target: 'node20', outDir: 'node_modules/.bench', rolldownOptions: { output } },
};

const byMode: Record<string, ViteUserConfig> = { node, bench };

export default defineConfig(({ mode }) => byMode[mode] ?? site);
