#!/usr/bin/env node
import { InputError } from '../formats/input-error.ts';
import { GAME_IDS } from '../games/game.ts';
import { CallError, print, printError, SITE, surviveClosedPipes } from './io.ts';

declare const PACKAGE_VERSION: string;

const HELP = `cm-viewer shows id Tech 4 collision models, and gives the engine's own trace results.

Usage:
  cm-viewer [FILE…] [--port N] [--no-open]
      Serve the viewer on 127.0.0.1, open the files in it, and reload when they change.
  cm-viewer info FILE [--json]
      Print each model's bounds and counts.
  cm-viewer trace FILE QUERIES.jsonl [--level] [--hulls DIR]…
      Answer one query a line; - reads standard input. With --level, against the world and every entity.
      A query: {"op":"translation","start":[0,0,64],"end":[0,0,-64],"box":[-16,-16,0,16,16,74]}
  cm-viewer walk FILE WALKS.jsonl [--level]
      Move the engine's player, one walk a line.
      A walk: {"start":[0,0,5],"moves":[{"ticks":60,"forward":127,"yaw":90,"run":true}]}
  cm-viewer check FILE… [--moveable] [--reach] [--point-file OUT.lin] [--force] [--json]
      List what is wrong. Name a .cm and its .map together. With --moveable, a hull must load as one.
      With --reach, each level is swept too. --point-file saves the way out of a leak, for the editor.
  cm-viewer reach FILE… [--start X,Y,Z]… [--to X,Y,Z]… [--shut DOOR]… [--monster] [--max-places N]
                  [--workers N] [--json]
      Take the player everywhere that it can get, and list the holes, the traps, and a route to each --to.
      A .cm with no .map is swept from a floor inside it. With --start, a .cm is the bare world unless its .map is named too.
      A sweep uses every core, unless --workers says how many; check and report take it too. Ctrl+C keeps what was found.
  cm-viewer entities FILE… [--json]
      List each entity's shape, contents and place, and why it does or does not block.
  cm-viewer diff A B [--json]
      List the polygons, brushes and models that were added, removed or changed.
  cm-viewer build FILE [--proc FILE] [--name NAME] [-o OUT.cm] [--force]
                  [--entity N] [--primitives 1,4-6] [--origin X,Y,Z] [--repair weld|convex]
      Write the .cm of a .map, of a render model, or of some brushes as a hull.
  cm-viewer report FILE… -o OUT.html [--view LINK] [--reach] [--note TEXT] [--against FILE]
                   [--near X,Y,Z] [--within N] [--force]
      Write one file that shows the level in any browser, with no network. --near keeps only the part around a point.
      With no FILE it is the viewer alone.
  cm-viewer --help | --version

Every command takes:
  --base DIR          The game's folder or archive, under FILE in the search order. May repeat, the first highest.
  --game G            Without it, trace, walk and build follow Doom 3, and the others guess.
  --skill S, --multiplayer   Which entities exist: easy, medium or hard.
  --no-guess          The files are all that the game has.
  --no-proc           Build a .map without its .proc.
All but serving also take --entry NAME for one file of a folder or archive, --mtr FILE and --materials TABLE.tsv.

Files: .cm, .bcm, .bcmodel, .cmb, .entities, .map, .pfb, .proc, .ase, .lwo, .obj, .mtr, .def, .skin, .pk4 and folders.
Games: ${GAME_IDS.join(', ')}.
Exit status: 0; 1 when check finds an error; 2 for a wrong call or an unreadable file.`;

/** Only the command that is called is loaded. */
const COMMANDS = new Map<string, (args: string[]) => Promise<number>>(
  Object.entries({
    info: async (args: string[]) => (await import('./info.ts')).info(args),
    trace: async (args: string[]) => (await import('./trace.ts')).trace(args),
    walk: async (args: string[]) => (await import('./walk.ts')).walk(args),
    check: async (args: string[]) => (await import('./check.ts')).check(args),
    reach: async (args: string[]) => (await import('./reach.ts')).reach(args),
    entities: async (args: string[]) => (await import('./entities.ts')).entities(args),
    diff: async (args: string[]) => (await import('./diff.ts')).diff(args),
    build: async (args: string[]) => (await import('./build.ts')).build(args),
    report: async (args: string[]) => (await import('./report.ts')).report(args),
  }),
);

async function main(args: string[]): Promise<number> {
  const flags = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  if (flags.includes('--help') || flags.includes('-h')) print(HELP);
  else if (flags.includes('--version') || flags.includes('-v')) print(PACKAGE_VERSION);
  else return COMMANDS.get(args[0])?.(args.slice(1)) ?? (await import('./serve.ts')).serve(args, SITE);
  return 0;
}

surviveClosedPipes();

try {
  const status = await main(process.argv.slice(2));
  process.exitCode ??= status;
} catch (error) {
  if (error instanceof InputError || error instanceof CallError) printError(error.message);
  else console.error(error);
  process.exitCode = 2;
}
