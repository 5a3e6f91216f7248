import type { Game } from '../../games/game.ts';
import { isHull, type Level } from '../../level/level.ts';
import { brushFindings } from './brush-rules.ts';
import { type Finding, SEVERITIES } from './finding.ts';
import { mapFindings, modelFindings } from './level-rules.ts';
import { moveableFinding } from './moveable.ts';
import { polygonFindings } from './polygon-rules.ts';
import { treeFindings } from './tree-rules.ts';

/**
 * Everything that is wrong or worth knowing, the gravest first. The level's contents must have been resolved.
 * Static props use the same files as moveables, so a hull that will not load is an error only if `isMoveable`.
 */
export function findingsOf(level: Level, game: Game, isMoveable = false): Finding[] {
  const asksMoveable = isHull(level) || (isMoveable && level.ownModels === 1);
  return [
    ...(asksMoveable ? [moveableFinding(level, game, isMoveable)] : []),
    ...mapFindings(level, game),
    ...modelFindings(level, game),
    ...polygonFindings(level, game),
    ...brushFindings(level, game),
    ...treeFindings(level),
  ].sort((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));
}
