import { changeSource, changeTitle, compareLevels, comparisonSummary } from '../analysis/compare/compare.ts';
import { gameOf } from '../level/level.ts';
import { expectFiles, print, printJson, readArguments } from './io.ts';
import { caveatsOf, LEVEL_FLAGS, openOne } from './open.ts';

export async function diff(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, { ...LEVEL_FLAGS, json: { type: 'boolean' } });
  expectFiles(positionals, 2, 2, 'diff A B');
  const before = await openOne([positionals[0]], values, { hasEntities: true });
  // Two versions are of one game, and a compiled one tells of the materials that a build would have to guess.
  const options = { game: gameOf(before).id, hasEntities: true, evidence: before };
  const after = await openOne([positionals[1]], values, options);
  const comparison = compareLevels(
    before.build && !after.build
      ? await openOne([positionals[0]], values, { ...options, game: gameOf(after).id, evidence: after })
      : before,
    after,
  );
  if (values.json) {
    printJson({ ...comparison, ...caveatsOf(before, after) });
    return 0;
  }
  for (const change of comparison.changes) {
    const lines = [
      change.before?.line && `A:${change.before.line}`,
      change.after?.line && `B:${change.after.line}`,
      changeSource(change),
    ];
    print(
      `${change.change.padEnd(8)}${changeTitle(change)}: ${change.detail}  ${lines.filter(Boolean).join(' ')}`.trim(),
    );
  }
  print(comparisonSummary(comparison));
  return 0;
}
