import { playerCaveat, withGuide } from '../analysis/explain/guesses.ts';
import { readWalk } from '../formats/walk-line.ts';
import { resolveLevel } from '../level/resolved-level.ts';
import { shortestAll } from '../model/float32.ts';
import type { PlayerState } from '../player/player-state.ts';
import { replay, surroundingsFor } from '../player/replay.ts';
import { answerLines, expectFiles, readArguments } from './io.ts';
import { LEVEL_FLAGS, openOne, warnIfIncomplete } from './open.ts';

export const stateLine = ({
  origin,
  velocity,
  isWalking,
  isCrouched,
  waterLevel,
  isOnLadder,
  mantling,
}: PlayerState) => ({
  origin: shortestAll(origin),
  velocity: shortestAll(velocity),
  onGround: isWalking,
  crouched: isCrouched,
  waterLevel,
  onLadder: isOnLadder,
  mantling,
});

export async function walk(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, { ...LEVEL_FLAGS, level: { type: 'boolean' } });
  expectFiles(positionals, 2, 2, 'walk FILE WALKS.jsonl');
  const resolved = resolveLevel(await openOne([positionals[0]], values, { game: 'doom3', isWhole: values.level }));
  if (values.level) warnIfIncomplete(resolved);
  await answerLines(positionals[1], (value) => {
    const line = readWalk(value);
    return withGuide({ states: replay(surroundingsFor(resolved, line), line).map(stateLine) }, playerCaveat(resolved));
  });
  return 0;
}
