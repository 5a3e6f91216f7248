import { isHull } from '../../level/level.ts';
import type { ResolvedLevel } from '../../level/resolved-level.ts';
import { brushFindings } from './brush-rules.ts';
import { entityFindings } from './entity-rules.ts';
import { fileFindings } from './file-rules.ts';
import { type Finding, SEVERITIES } from './finding.ts';
import { modelFindings } from './model-rules.ts';
import { hullFindings, moveableFindings } from './moveable.ts';
import { polygonFindings } from './polygon-rules.ts';
import { startFindings } from './start-rules.ts';
import { treeFindings } from './tree-rules.ts';

export const gravestFirst = (findings: Finding[]): Finding[] =>
  findings.toSorted((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));

/**
 * Everything that is wrong or worth knowing, the gravest first. Static props use the same files as moveables, so a
 * hull that will not load is an error only if `isMoveable`.
 */
export function findingsOf(resolved: ResolvedLevel, isMoveable = false): Finding[] {
  const { level, game } = resolved;
  const mayBeHull = level.ownModels === 1 && !level.map && !/^maps\//i.test(level.gamePath ?? '');
  return gravestFirst([
    ...(isHull(level) || (isMoveable && mayBeHull) ? hullFindings(level, game, isMoveable) : []),
    ...fileFindings(level, game),
    ...moveableFindings(resolved),
    ...entityFindings(level, game),
    ...startFindings(resolved),
    ...modelFindings(level, game),
    ...polygonFindings(level, game),
    ...brushFindings(level, game),
    ...treeFindings(level),
  ]);
}
