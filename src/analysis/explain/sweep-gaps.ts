/** What a sweep assumes, and why it may have missed something. */

import { distance } from '../../model/vector.ts';
import type { LevelSweep } from '../../reach/sweep.ts';
import { playerCaveat } from './guesses.ts';
import { absentEntities } from './hits.ts';
import type { Frontier } from './sweep-coverage.ts';
import { counted, countText, listed, placeText } from './wording.ts';

export const limitText = ({ limit, limits }: LevelSweep): string =>
  `The sweep ${limit === 'cancelled' || !limit ? 'was cancelled' : `stopped at its limit of ${limit}, ${countText(limits[limit])} at most`}, so traps and pick-ups were not judged.`;

export function sweepGaps(sweep: LevelSweep): string[] {
  const { limit, areStartsChosen, starts, failedStarts, isMonster } = sweep;
  const { level, game } = sweep.resolved;
  const absent = absentEntities(level, game.masks.player).length;
  const guessed = level.entities.filter(({ isGuessed, shape }) => isGuessed && shape).length;
  return [
    starts.length === 0 &&
      (areStartsChosen ? 'No floor was found with room for a start.' : 'There is no player start to begin from.'),
    areStartsChosen &&
      starts.length > 0 &&
      `There is no player start, so we chose ${starts.length === 1 ? 'a floor' : `${starts.length} floors`} inside to begin from, at ${listed(starts.map(placeText), 3)}.`,
    !isMonster &&
      failedStarts.length > 0 &&
      `${counted(failedStarts.length, 'start')} in solid led nowhere, such as that at ${placeText(failedStarts[0])}.`,
    limit && limitText(sweep).replace('The sweep', 'It'),
    level.cut && 'The report keeps only a part of the level, and the sweep stops at its edge.',
    !level.map && 'With no .map, only the world was swept.',
    absent > 0 && `${counted(absent, 'prop')} that would block ${absent === 1 ? 'is' : 'are'} not among the files.`,
    guessed > 0 &&
      `${counted(guessed, 'entity')} ${guessed === 1 ? 'has no definition, so its' : 'have no definition, so their'} behaviour is a guess. Add the game's folder to be sure.`,
    playerCaveat({ level, game }),
  ].flatMap((gap) => gap || []);
}

export const frontierText = ({ entities, at, nearest, obstacles }: Frontier): string =>
  `${listed(entities, 2)}, ${Math.round(distance(at, nearest))} from the nearest place.${obstacles.length > 0 ? ` In the way may be ${listed(obstacles)}.` : ''}`;

export const SWEEP_ASSUMES =
  'Every door opens, locked or not. Monsters, moveables and glass give way. Lifts stop at both ends, and teleporters and jump pads carry. What the player can touch, use, take or kill fires its targets. Scripts do not run.';
