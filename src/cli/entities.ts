import { blockingSentence, shapeSourceText } from '../analysis/explain/entity.ts';
import { placementRow } from '../analysis/explain/placement-rows.ts';
import { classOf } from '../build/map-models.ts';
import { InputError } from '../formats/input-error.ts';
import { nameOf } from '../level/level.ts';
import { resolveLevel } from '../level/resolved-level.ts';
import { expectFiles, print, printJson, readArguments } from './io.ts';
import { caveatsOf, LEVEL_FLAGS, openOne, warnIfIncomplete } from './open.ts';

export async function entities(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, { ...LEVEL_FLAGS, json: { type: 'boolean' } });
  expectFiles(positionals, 1, Infinity, 'entities FILE…');
  const resolved = resolveLevel(await openOne(positionals, values, { isWhole: true, needsNoWorld: true }));
  const { level, game } = resolved;
  if (!level.map) throw new InputError(level.path, 1, 'expected a .map beside it, found none');
  warnIfIncomplete(resolved);
  const all = level.entities.slice(1);
  if (values.json)
    printJson({ entities: all.map((entity) => placementRow(resolved, entity)), game: game.id, ...caveatsOf(level) });
  for (const entity of values.json ? [] : all) {
    const shape = entity.shape ? `, ${shapeSourceText(level, entity.shape.model)}` : '';
    print(
      `${String(entity.number).padStart(5)}  ${nameOf(entity)} (${classOf(entity)}${shape}). ${blockingSentence(level, game, { ...entity, isGuessed: false })}`,
    );
  }
  return 0;
}
