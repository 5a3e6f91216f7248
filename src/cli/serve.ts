import { once } from 'node:events';
import { existsSync } from 'node:fs';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { listEntries } from '../files/entries.ts';
import { gameFolderOf, parentOf } from '../files/game-tree.ts';
import { kindByName } from '../formats/file-kinds.ts';
import { messageOf } from '../formats/input-error.ts';
import { SKILLS } from '../games/entity-class.ts';
import { GAME_IDS } from '../games/game.ts';
import { remarkText } from '../model/remark.ts';
import { type DiskFile, sourcesOf } from './disk.ts';
import { gather } from './gather.ts';
import { CallError, oneOf, print, readArguments } from './io.ts';
import { LEVEL_FLAGS } from './open.ts';
import { createViewerServer, type FileToServe, isDisguised } from './server.ts';

const DEFAULT_PORT = 4666;
const PORTS_TRIED = 8;

/** How many leading folders some paths have in common, short of the one called `keep`. */
function sharedDepth(paths: string[], keep?: string): number {
  const parts = paths.map((path) => path.split('/'));
  let depth = 0;
  const isShared = (names: string[]) => depth < names.length - 1 && names[depth] === parts[0][depth];
  while (parts.length > 0 && parts.every(isShared) && parts[0][depth].toLowerCase() !== keep) depth++;
  return depth;
}

/** Names end up in links, so they keep only the folders that tell the files apart or place a prop. */
function toServe(files: DiskFile[]): FileToServe[] {
  const from = (depth: number, path: string) => path.split('/').slice(depth).join('/');
  const ownDepth = sharedDepth(
    files.filter(({ role }) => !role).map(({ location }) => location),
    'models',
  );
  // The page must still see each game folder's name, and that a mission lies in fms/.
  const homes = files.map(({ location }) => gameFolderOf(location, kindByName(location) ?? 'collision'));
  const depth = sharedDepth(
    [...new Set([...homes, ...files.flatMap(({ folder }) => folder ?? [])])].map((home) => parentOf(home) || home),
  );
  return files.map(({ path: _, location, folder, ...facts }) => ({
    ...facts,
    diskPath: location,
    path: from(facts.role ? depth : ownDepth, location),
    location: from(depth, location),
    folder: folder && from(depth, folder),
  }));
}

/** Windows reserves ranges of ports, and answers EACCES for them. Resolves to why it cannot listen, if it cannot. */
export async function listen(server: Server, port: number): Promise<string | undefined> {
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
    return undefined;
  } catch (error) {
    const cause = { EADDRINUSE: 'already in use', EACCES: 'reserved' }[(error as NodeJS.ErrnoException).code ?? ''];
    if (cause) return cause;
    throw new CallError(`cm-viewer: cannot listen on port ${port}: ${messageOf(error)}`);
  }
}

export async function listenNear(server: Server, first: number): Promise<void> {
  const cause = await listen(server, first);
  if (!cause) return;
  print(`Port ${first} is ${cause}, so this viewer takes another.`);
  for (let port = first + 1; port < first + PORTS_TRIED; port++) if (!(await listen(server, port))) return;
  if (await listen(server, 0)) throw new CallError('cm-viewer: no port is free.');
}

export async function serve(args: string[], site: string): Promise<number> {
  const { entry: _, mtr: __, materials: ___, ...flags } = LEVEL_FLAGS;
  const { values, positionals } = readArguments(args, {
    ...flags,
    port: { type: 'string' },
    'no-open': { type: 'boolean' },
  });
  const link = {
    game: oneOf(GAME_IDS, '--game', values.game),
    skill: oneOf(SKILLS, '--skill', values.skill),
    multiplayer: values.multiplayer && '1',
    guess: values['no-guess'] && '0',
    proc: values['no-proc'] && '0',
  };
  if (values.port !== undefined && !(/^\d+$/.test(values.port) && Number(values.port) <= 65535)) {
    throw new CallError(`cm-viewer: expected a number from 0 to 65535 for --port, found "${values.port}".`);
  }
  const { files, found, remarks } = gather(positionals, {
    bases: values.base,
    takesMap: true,
    takesCompiled: true,
    watches: true,
  });
  // Strangers are refused here. What is inside a file is the page's to judge, since it may be half written.
  const { failures } = await listEntries(
    await sourcesOf(files.filter(({ inFolder, path }) => !inFolder && existsSync(path))),
  );
  const fatal = failures.find(({ isHarmless }) => !isHarmless);
  if (fatal) throw fatal.error;
  const toOffer = toServe(files);
  for (const { diskPath } of toOffer.filter(isDisguised))
    remarks.push({ file: diskPath, line: 1, message: 'not served, as it is a link to a file of another kind' });
  const server = createViewerServer(site, toOffer);
  if (values.port === undefined) await listenNear(server, DEFAULT_PORT);
  const cause = values.port !== undefined && (await listen(server, Number(values.port)));
  if (cause)
    throw new CallError(
      `cm-viewer: port ${values.port} is ${cause}. Choose another with --port, or 0 for any free one.`,
    );
  const fragment = Object.entries(link).flatMap(([key, value]) => (value ? `${key}=${value}` : []));
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/${fragment.length > 0 ? `#${fragment.join('&')}` : ''}`;
  print(`cm-viewer is at ${url}`);
  for (const text of [
    ...(found.length > 0 ? [`Found the game's files in ${found.join(' and ')}.`] : []),
    ...remarks.map(remarkText),
  ])
    print(text);
  print(positionals.length > 0 ? 'It reloads when the files change. Ctrl+C stops it.' : 'Ctrl+C stops it.');
  if (!values['no-open']) {
    const { default: open } = await import('open');
    const failed = () => print('No browser could be started: open the address yourself.');
    await open(url).then((browser) => browser.on('error', failed), failed);
  }
  return 0;
}
