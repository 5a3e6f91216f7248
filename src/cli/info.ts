import { counted, vectorText } from '../analysis/explain/wording.ts';
import { moveableReason } from '../analysis/findings/moveable.ts';
import { doom3 } from '../games/doom3.ts';
import { GAMES } from '../games/games.ts';
import { isHull } from '../level/level.ts';
import { modelFacts } from '../model/facts.ts';
import { expectFiles, gameNamed, print, printJson, readArguments, readOneLevel } from './io.ts';

const COLUMNS = ['vertices', 'edges', 'polygons', 'brushes', 'nodes'] as const;

export async function info(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, {
    json: { type: 'boolean' },
    game: { type: 'string' },
    entry: { type: 'string' },
  });
  expectFiles(positionals, 1, 1, 'info FILE');
  const chosen = gameNamed(values.game);
  const level = await readOneLevel(positionals, values.entry);
  const game = chosen ?? GAMES[level.guess.id];
  const models = level.models.slice(0, level.ownModels).map(modelFacts);
  const judge = chosen ?? doom3;
  const moveable = isHull(level) ? moveableReason(level.models[0], judge) : undefined;
  if (values.json) {
    printJson({ version: level.version, crc: level.crc, game: game.id, models, moveable });
    return 0;
  }
  print(`${level.path}: version ${level.version}, CRC ${level.crc}, ${counted(models.length, 'model')}`);
  print(`Game: ${game.title}${chosen ? '' : `, guessed because ${level.guess.reason}`}`);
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
