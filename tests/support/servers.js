/** Servers for tests, all on 127.0.0.1. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { basename, extname, join } from 'node:path';
import { ROOT } from './files.js';

export const CLI = join(ROOT, 'dist/lib/cli.js');
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };

export async function listen(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const close = () => {
    server.closeAllConnections();
    server.close();
  };
  return { url: `http://127.0.0.1:${server.address().port}/`, close };
}

/**
 * A plain static host with dist/ under a sub-path, which is how all the page's tests meet it. `admits` may keep a
 * request waiting, or refuse it.
 */
export async function hostSite(admits = () => true, root = ROOT) {
  const base = 'some/where/';
  const { url, close } = await listen(async (request, response) => {
    const { pathname } = new URL(request.url, 'http://127.0.0.1');
    const path = join(root, 'dist', pathname.slice(base.length + 1) || 'index.html');
    if (!pathname.startsWith(`/${base}`) || !existsSync(path) || !(await admits(basename(path))))
      response.writeHead(404).end();
    else response.writeHead(200, { 'content-type': TYPES[extname(path)] ?? 'text/plain' }).end(readFileSync(path));
  });
  return { url: url + base, close };
}

/** Starts `cm-viewer FILE…` and waits for its address. */
export function startViewer(args, cli = CLI) {
  const child = spawn(process.execPath, [cli, ...args, '--no-open', '--port', '0']);
  return new Promise((resolve, reject) => {
    child.stdout.on('data', (text) => {
      const url = /http:\S+/.exec(text)?.[0];
      if (url) resolve({ url, close: () => child.kill() });
    });
    child.stderr.on('data', (text) => reject(new Error(String(text))));
  });
}
