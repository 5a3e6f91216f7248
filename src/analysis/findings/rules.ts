/** Every rule in one list, and the functions that apply them. docs/findings.md describes each. */

import type { InputError } from '../../formats/input-error.ts';
import type { ResolvedLevel } from '../../level/resolved-level.ts';
import type { LevelSweep } from '../../reach/sweep.ts';
import { BRUSH_RULES } from './brush-rules.ts';
import { ENTITY_RULES } from './entity-rules.ts';
import { FILE_RULES } from './file-rules.ts';
import { type Finding, gravestFirst } from './finding.ts';
import { LEAK_RULE } from './leak-rule.ts';
import { MODEL_RULES } from './model-rules.ts';
import { HULL_RULES, MOVEABLE_RULES } from './moveable-rules.ts';
import { inPolygonOrder, POLYGON_RULES } from './polygon-rules.ts';
import { findingOf, type Rule } from './rule.ts';
import { START_RULES } from './start-rules.ts';
import { SWEEP_RULES } from './sweep-rules.ts';
import { TREE_RULES } from './tree-rules.ts';

/** Findings of one severity come in this order, which programs may rely on. */
const LEVEL_RULES: Rule[] = [
  ...HULL_RULES,
  ...FILE_RULES,
  ...MOVEABLE_RULES,
  ...ENTITY_RULES,
  ...START_RULES,
  ...MODEL_RULES,
  ...POLYGON_RULES,
  ...BRUSH_RULES,
  ...TREE_RULES,
  LEAK_RULE,
];

const UNREADABLE: Rule<InputError> = {
  name: 'unreadable',
  title: 'A file cannot be read',
  severity: 'error',
  effect: 'It was not checked, and the game may not load it either.',
  fix: 'Write the file again.',
  find: ({ file, line, message }) => [{ file, line, message }],
};

export const RULES: Rule<never>[] = [...LEVEL_RULES, ...SWEEP_RULES, UNREADABLE];

/**
 * Everything that is wrong or worth knowing, the gravest first. Static props use the same files as moveables, so a
 * hull that will not load is an error only if `isMoveable`.
 */
export function findingsOf(resolved: ResolvedLevel, isMoveable = false): Finding[] {
  const subject = { ...resolved, isMoveable };
  const findings = LEVEL_RULES.flatMap((rule) =>
    rule.find(subject).map((found) => findingOf(resolved.level, rule, found)),
  );
  return gravestFirst(inPolygonOrder(subject, findings));
}

export const sweepFindings = (sweep: LevelSweep): Finding[] =>
  SWEEP_RULES.flatMap((rule) => rule.find(sweep).map((found) => findingOf(sweep.resolved.level, rule, found)));

export function unreadableFinding(error: InputError): Finding {
  const { name: rule, title, severity, effect, fix, find } = UNREADABLE;
  return {
    rule,
    title,
    severity,
    model: null,
    file: '',
    line: 0,
    effect,
    fix,
    elements: [],
    points: [],
    ...find(error)[0],
  };
}
