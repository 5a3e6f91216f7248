/** Builds the viewer as one .html file, which opens from disk and is what every report is made of. */
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'vite';

const NAME = 'cm-viewer.html';
const ROOT = join(import.meta.dirname, '..');
const FIXTURES = join(ROOT, 'public/fixtures');

/** A page on disk may not load a worker's script from a file, so each worker is packed into the script that starts it. */
const inlineWorkers = () => ({
  name: 'inline-workers',
  enforce: 'pre',
  transform(code) {
    const [start, path] =
      /new Worker\(new URL\('([^']+)', import\.meta\.url\), \{ type: 'module' \}\)/.exec(code) ?? [];
    return start && `import InlineWorker from '${path}?worker&inline';\n${code.replace(start, 'new InlineWorker()')}`;
  },
});

const fixtures = () =>
  Object.fromEntries(
    readdirSync(FIXTURES, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name))
      .map((path) => [relative(FIXTURES, path).replaceAll('\\', '/'), readFileSync(path, 'latin1')]),
  );

/** It runs in the page. It keeps the page as it came, for the next report, and then unpacks the viewer and starts it. */
async function start() {
  window.viewerHtml = `<!doctype html>\n${document.documentElement.outerHTML}`;
  try {
    const bytes = Uint8Array.from(atob(document.getElementById('cm-viewer').text), (c) => c.charCodeAt(0));
    const script = document.createElement('script');
    script.text = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).text();
    document.head.append(script);
  } catch {
    document.getElementById('status').textContent = 'This file is damaged, or the browser is too old to open it.';
  }
}

async function viewerHtml() {
  const output = { topLevelVar: false, codeSplitting: false };
  const [{ output: files }] = [
    await build({
      root: ROOT,
      configFile: false,
      publicDir: false,
      logLevel: 'error',
      define: { 'globalThis.packedFixtures': JSON.stringify(fixtures()) },
      plugins: [inlineWorkers()],
      worker: { format: 'iife', plugins: () => [inlineWorkers()], rolldownOptions: { output } },
      build: {
        write: false,
        target: 'es2023',
        modulePreload: false,
        cssCodeSplit: false,
        rolldownOptions: { output: { ...output, format: 'iife', strict: true } },
      },
    }),
  ].flat();
  const textOf = (ending) => {
    const { code, source } = files.find(({ fileName }) => fileName.endsWith(ending));
    return code ?? String(source);
  };
  const icon = encodeURIComponent(readFileSync(join(ROOT, 'public/icon.svg'), 'utf8'));
  const scripts = [
    '<script type="text/plain" id="cm-report"></script>',
    `<script type="text/plain" id="cm-viewer">${gzipSync(textOf('.js'), { level: 9 }).toString('base64')}</script>`,
    `<script>(${start})()</script>`,
  ];
  return readFileSync(join(ROOT, 'index.html'), 'utf8')
    .replace(/\s*<(link rel="stylesheet"|script ).*/g, '')
    .replace('/icon.svg', () => `data:image/svg+xml,${icon}`)
    .replace('<title>', '<meta name="generator" content="cm-viewer">\n    <title>')
    .replace('</head>', () => `<style>${textOf('.css')}</style>\n</head>`)
    .replace('</body>', () => `${scripts.join('\n')}\n</body>`);
}

/** Adds the file to the site, whether that is being built or served. */
export const oneFile = () => ({
  name: 'one-file',
  configureServer(server) {
    server.middlewares.use(`/${NAME}`, (_, response, next) =>
      viewerHtml().then((html) => response.setHeader('content-type', 'text/html').end(html), next),
    );
  },
  // Browsers load no modules from disk, so there the site's page passes on to the one file.
  transformIndexHtml: () => [
    {
      tag: 'script',
      children: `if (location.protocol === 'file:') location.replace('${NAME}' + location.hash)`,
      injectTo: 'head',
    },
  ],
  async generateBundle() {
    this.emitFile({ type: 'asset', fileName: NAME, source: await viewerHtml() });
  },
});
