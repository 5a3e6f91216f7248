#!/usr/bin/env node
import { fileURLToPath } from 'node:url';
import { InputError } from '../formats/input-error.ts';
import { GAME_IDS } from '../games/game.ts';
import { check } from './check.ts';
import { diff } from './diff.ts';
import { info } from './info.ts';
import { CallError, print, printError } from './io.ts';
import { serve } from './serve.ts';
import { trace } from './trace.ts';

declare const PACKAGE_VERSION: string;

const HELP = `cm-viewer shows id Tech 4 collision models, and gives the engine's own trace results.

Usage:
  cm-viewer [FILE…] [--port N] [--no-open] [--game G]
      Serve the viewer on 127.0.0.1, open the files in it, and reload when they change.
  cm-viewer info FILE [--json] [--game G] [--entry NAME]
      Print each model's bounds and counts.
  cm-viewer trace FILE QUERIES.jsonl [--materials TABLE.tsv] [--mtr FILE] [--game G] [--entry NAME]
      Answer one query a line; - reads standard input. Doom 3's rules unless --game says otherwise.
      A query: {"op":"translation","start":[0,0,64],"end":[0,0,-64],"box":[-16,-16,0,16,16,74]}
  cm-viewer check FILE… [--game G] [--moveable] [--json]
      List what is wrong. Name a .cm and its .map together. With --moveable, a hull must load as one.
  cm-viewer diff A B [--json] [--entry NAME]
      List the polygons, brushes and models that were added, removed or changed.
  cm-viewer --help | --version

Files: .cm, .bcm, .bcmodel, .map, .mtr, .pk4 and folders. --entry picks a collision file in an archive.
Games: ${GAME_IDS.join(', ')}.
Exit status: 0; 1 when check finds an error; 2 for a wrong call or an unreadable file.`;

const COMMANDS = new Map(Object.entries({ info, trace, check, diff }));

async function main(args: string[]): Promise<number> {
  const flags = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  if (flags.includes('--help') || flags.includes('-h')) print(HELP);
  else if (flags.includes('--version') || flags.includes('-v')) print(PACKAGE_VERSION);
  // This file is built to lib/ inside the site's folder.
  else return COMMANDS.get(args[0])?.(args.slice(1)) ?? serve(args, fileURLToPath(new URL('..', import.meta.url)));
  return 0;
}

// A reader such as `head` may close the pipe once it has enough.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? process.exitCode : 2),
);

try {
  process.exitCode = await main(process.argv.slice(2));
} catch (error) {
  if (error instanceof InputError || error instanceof CallError) printError(error.message);
  else console.error(error);
  process.exitCode = 2;
}
