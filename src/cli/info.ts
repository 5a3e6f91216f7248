import { buildText, counted, vectorText } from '../analysis/explain/wording.ts';
import { doom3 } from '../games/doom3.ts';
import { gameOf, isHull } from '../level/level.ts';
import { modelFacts } from '../model/facts.ts';
import { moveableReason } from '../trace/hull.ts';
import { expectFiles, print, printJson, readArguments } from './io.ts';
import { caveatsOf, LEVEL_FLAGS, openOne } from './open.ts';

const COLUMNS = ['vertices', 'edges', 'polygons', 'brushes', 'nodes'] as const;

export async function info(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, { ...LEVEL_FLAGS, json: { type: 'boolean' } });
  expectFiles(positionals, 1, 1, 'info FILE');
  const level = await openOne(positionals, values);
  const game = gameOf(level);
  const chosen = level.settings.game ? game : undefined;
  const models = level.models.slice(0, level.ownModels).map(modelFacts);
  const judge = chosen ?? doom3;
  const moveable = isHull(level) ? moveableReason(level.models[0], judge) : undefined;
  if (values.json) {
    printJson({
      version: level.version,
      crc: level.crc,
      game: game.id,
      models,
      moveable,
      ...(level.build && { build: level.build }),
      ...caveatsOf(level),
    });
    return 0;
  }
  print(`${level.path}: version ${level.version}, CRC ${level.crc}, ${counted(models.length, 'model')}`);
  print(`Game: ${game.title}${chosen ? '' : `, guessed because ${level.guess.reason}`}`);
  if (level.build) print(`It is ${buildText(level.build, 8)}.`);
  if (moveable) print(`As a moveable in ${judge.title}: ${moveable}`);
  const row = (cells: readonly (string | number)[], rest: string) =>
    print(`${cells.map((cell) => String(cell).padStart(8)).join(' ')}  ${rest}`);
  row(['model', ...COLUMNS], 'name and bounds');
  for (const [i, facts] of models.entries()) {
    const bounds = `${vectorText(facts.bounds.slice(0, 3))} ${vectorText(facts.bounds.slice(3))}`;
    row([i, ...COLUMNS.map((column) => facts[column])], `${facts.name} ${bounds}`);
  }
  return 0;
}
