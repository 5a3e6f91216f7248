import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { listEntries } from '../files/entries.ts';
import { kindByName } from '../formats/file-kinds.ts';
import { messageOf } from '../formats/input-error.ts';
import { CallError, type DiskFile, findFiles, gameNamed, print, readArguments, sourcesOf } from './io.ts';
import { createViewerServer, type FileToServe } from './server.ts';

const DEFAULT_PORT = 4666;

/** The file of the same name and another extension, in any letter case. It need not exist yet. */
function sibling(path: string, extension: string): string {
  const name = basename(path, extname(path)) + extension;
  return join(
    dirname(path),
    readdirSync(dirname(path)).find((other) => other.toLowerCase() === name.toLowerCase()) ?? name,
  );
}

/** Adds each .cm's .map, and each .map's .cm. */
function withSiblings(files: DiskFile[]): FileToServe[] {
  const siblings = files.flatMap(({ path, inFolder }) => {
    const kind = inFolder ? undefined : kindByName(path);
    return kind === 'collision' || kind === 'map'
      ? { path: sibling(path, kind === 'map' ? '.cm' : '.map'), inFolder }
      : [];
  });
  const all = [...new Map([...files, ...siblings].map((file) => [resolve(file.path), file.inFolder]))];
  // Names end up in links, so they keep only the folders that tell the files apart or place a prop.
  const parts = all.map(([diskPath]) => diskPath.split(/[/\\]/));
  let shared = 0;
  const isShared = (names: string[]) => shared < names.length - 1 && names[shared] === parts[0][shared];
  while (parts.length > 0 && parts.every(isShared) && parts[0][shared].toLowerCase() !== 'models') shared++;
  return all.map(([diskPath, inFolder], i) => ({ diskPath, inFolder, path: parts[i].slice(shared).join('/') }));
}

async function listen(server: Server, port: number): Promise<boolean> {
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EADDRINUSE') return false;
    throw new CallError(`cm-viewer: cannot listen on port ${port}: ${messageOf(error)}`);
  }
}

export async function serve(args: string[], site: string): Promise<number> {
  const { values, positionals } = readArguments(args, {
    port: { type: 'string' },
    'no-open': { type: 'boolean' },
    game: { type: 'string' },
  });
  const game = gameNamed(values.game);
  if (values.port !== undefined && !(/^\d+$/.test(values.port) && Number(values.port) <= 65535)) {
    throw new CallError(`cm-viewer: expected a number from 0 to 65535 for --port, found "${values.port}".`);
  }
  const files = await findFiles(positionals);
  // Strangers are refused here. What is inside a file is the page's to judge, since it may be half written.
  await listEntries(await sourcesOf(files), (error, source) => {
    if (!source.inFolder) throw error;
  });
  const server = createViewerServer(site, withSiblings(files));
  const port = Number(values.port ?? DEFAULT_PORT);
  if (!(await listen(server, port))) {
    if (values.port !== undefined) {
      throw new CallError(
        `cm-viewer: port ${port} is already in use. Choose another with --port, or 0 for any free one.`,
      );
    }
    print(`Port ${port} is already in use, so this viewer takes another.`);
    await listen(server, 0);
  }
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/${game ? `#game=${game.id}` : ''}`;
  print(`cm-viewer is at ${url}`);
  print(positionals.length > 0 ? 'It reloads when the files change. Ctrl+C stops it.' : 'Ctrl+C stops it.');
  if (!values['no-open']) {
    const { default: open } = await import('open');
    const failed = () => print('No browser could be started: open the address yourself.');
    await open(url).then((browser) => browser.on('error', failed), failed);
  }
  return 0;
}
