/** A probe's answer in a mapper's words, without the engine's numbers. */

import { contentsText, SOLID } from '../../games/contents.ts';
import { WALKABLE_Z } from '../../games/game.ts';
import { isHull, type Placement } from '../../level/level.ts';
import type { ResolvedLevel } from '../../level/resolved-level.ts';
import { distance } from '../../model/vector.ts';
import { isTooLong } from '../../trace/translation.ts';
import type { WorldHit } from '../../trace/world.ts';
import { entityText } from './entity.ts';
import { isPositionTest, type ProbeResult } from './probe.ts';
import { counted, isInvisible, listed, materialOf } from './wording.ts';

const short = (x: number): number => Number(x.toFixed(2));

function thingHit(
  { level, game }: ResolvedLevel,
  { body, contact: { contents, plane, polygon } }: WorldHit<Placement>,
): string {
  if (body.entity) return body.name;
  if (isHull(level)) return 'the hull';
  if (!(contents & SOLID)) return listed(contentsText(game, contents).replaceAll('clip', ' clip').split(','));
  if (polygon < 0) return 'a solid brush';
  const up = plane[2];
  return up >= WALKABLE_Z ? 'a floor' : up > 0.01 ? 'a steep slope' : up > -WALKABLE_Z ? 'a wall' : 'a ceiling';
}

export function probeHeadline(resolved: ResolvedLevel, result: ProbeResult): string {
  const { move, turn, hit, fraction, contacts } = result;
  if (isTooLong(move)) return 'The move is too long for the engine';
  if (contacts) return contacts.length === 0 ? 'It touches nothing' : `It has ${counted(contacts.length, 'contact')}`;
  if (isPositionTest(result)) return hit ? `It is in ${thingHit(resolved, hit)}` : 'The engine finds nothing here';
  if (!hit) return 'Nothing stops it';
  const whole = turn ? turn.angle : distance(move.start, move.end);
  const when =
    fraction === 0
      ? 'at the very start'
      : `after ${short(fraction * whole)} of ${short(whole)} ${turn ? 'degrees' : 'units'}`;
  return `Stopped by ${thingHit(resolved, hit)} ${when}`;
}

/** Why what was hit matters: what it is, whether it can be seen, and whom it blocks. */
export function hitMeaning({ level, game }: ResolvedLevel, { body, contact }: WorldHit<Placement>): string {
  if (body.entity) return `It is a ${entityText(level, body)}.`;
  if (contact.polygon < 0) return '';
  const material = materialOf(level, body, contact.polygon);
  const [players, monsters] = [game.masks.player, game.masks.monster].map((mask) => (contact.contents & mask) !== 0);
  const whom = players === monsters ? '' : players ? 'players, but not monsters' : 'monsters, but not players';
  const facts = [isInvisible(game, material) && 'is invisible in the game', whom && `blocks ${whom}`].filter(Boolean);
  return facts.length > 0 ? `It ${facts.join(', and ')}.` : `Its material is ${material}.`;
}
