/** Serves the built site and the files on its list, and nothing else. */

import { createReadStream, existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { extname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { ServedFile, SourceFacts } from '../files/source.ts';
import { kindByName } from '../formats/file-kinds.ts';
import { stateOf, watchFiles } from './watch.ts';

export type FileToServe = SourceFacts & { diskPath: string; isNamed?: boolean };

/** Whether a file that the user did not name is a link to one of another kind, as x.def may be to a private key. */
export function isDisguised({ diskPath, isNamed }: FileToServe): boolean {
  return !isNamed && existsSync(diskPath) && kindByName(realpathSync.native(diskPath)) !== kindByName(diskPath);
}

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

/** Requests are looked up in this table and never joined to a path, so none can reach another file. */
function listSite(site: string): Map<string, string> {
  const names = readdirSync(site, { recursive: true, encoding: 'utf8' }).map((name) => name.replaceAll('\\', '/'));
  const isPage = (name: string) => !name.startsWith('lib/') && statSync(join(site, name)).isFile();
  return new Map(names.filter(isPage).map((name) => [`/${name}`, join(site, name)]));
}

/** Another site can point its own name at 127.0.0.1 and read what we serve, but its requests carry that name. */
function isOwnHost({ headers, socket }: IncomingMessage): boolean {
  const match = /^(?:127\.0\.0\.1|localhost)(?::(\d+))?$/i.exec(headers.host ?? '');
  return match !== null && Number(match[1] ?? 80) === socket.localPort;
}

function refuse(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { 'content-type': 'text/plain' }).end(`${text}\n`);
}

/** Ranges let the page read a few entries of a huge archive. */
async function sendFile(path: string, type: string, response: ServerResponse): Promise<void> {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile()) return refuse(response, 404, 'The file is not there at the moment.');
  const range = /^bytes=(\d+)-(\d+)$/.exec(response.req.headers.range ?? '');
  const part = range ? { start: Number(range[1]), end: Math.min(Number(range[2]), stats.size - 1) } : undefined;
  if (part && part.start > part.end) return refuse(response, 416, 'The file is shorter than that.');
  if (part) response.setHeader('content-range', `bytes ${part.start}-${part.end}/${stats.size}`);
  response.writeHead(part ? 206 : 200, { 'content-type': type });
  await pipeline(createReadStream(path, { ...part, highWaterMark: Math.min(2 ** 20, stats.size + 1) }), response);
}

export function createViewerServer(site: string, files: FileToServe[]): Server {
  const pages = listSite(site);
  const userFiles = new Map(files.map((file, i) => [`/files/${i}`, file]));
  // A stream for each tab would use up the six connections that a browser gives one server, so tabs ask in turn.
  let version = Date.now();

  function listFiles(): ServedFile[] {
    return [...userFiles].flatMap(([url, file]) => {
      const { diskPath, isNamed: _, ...facts } = file;
      const stats = existsSync(diskPath) && !isDisguised(file) && statSync(diskPath);
      return stats ? { ...facts, url: url.slice(1), size: stats.size, version: `${url} ${stateOf(stats)}` } : [];
    });
  }

  async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    response.setHeader('cache-control', 'no-store');
    response.setHeader('x-content-type-options', 'nosniff');
    response.setHeader('cross-origin-resource-policy', 'same-origin');
    if (!isOwnHost(request)) return refuse(response, 403, 'This server answers only to 127.0.0.1 and localhost.');
    if (request.method !== 'GET' && request.method !== 'HEAD') return refuse(response, 405, 'This server only reads.');
    const [path] = (request.url ?? '').split('?');
    const [page, file] = [pages.get(path), userFiles.get(path)];
    if (path === '/' || path === '/index.html') {
      // The tag tells the page that there are files to ask for, which a static host could not answer.
      const tag = files.length > 0 ? '<meta name="served-files" content="files">' : '';
      const html = readFileSync(join(site, 'index.html'), 'utf8').replace('</head>', `${tag}</head>`);
      response.writeHead(200, { 'content-type': TYPES['.html'] }).end(html);
    } else if (path === '/files') {
      response
        .writeHead(200, { 'content-type': 'application/json', 'files-version': version })
        .end(JSON.stringify(listFiles()));
    } else if (path === '/files/version') {
      response.writeHead(200, { 'content-type': 'text/plain' }).end(String(version));
    } else if (file && !isDisguised(file)) {
      await sendFile(file.diskPath, 'application/octet-stream', response);
    } else if (page) {
      await sendFile(page, TYPES[extname(page)] ?? 'application/octet-stream', response);
    } else {
      refuse(response, 404, 'Not found.');
    }
  }

  const server = createServer((request, response) => respond(request, response).catch(() => response.destroy()));
  server.once('listening', () => {
    const [own, others] = [false, true].map((isBulk) =>
      files.filter(({ inFolder }) => Boolean(inFolder) === isBulk).map(({ diskPath }) => diskPath),
    );
    const stop = watchFiles(own, others, () => version++);
    server.once('close', stop);
  });
  return server;
}
