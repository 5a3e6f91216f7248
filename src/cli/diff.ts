import { changeTitle, compareLevels, comparisonSummary } from '../analysis/compare/compare.ts';
import { expectFiles, print, printJson, readArguments, readOneLevel } from './io.ts';

export async function diff(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, { json: { type: 'boolean' }, entry: { type: 'string' } });
  expectFiles(positionals, 2, 2, 'diff A B');
  const before = await readOneLevel([positionals[0]], values.entry);
  const comparison = compareLevels(before, await readOneLevel([positionals[1]], values.entry));
  if (values.json) {
    printJson(comparison);
    return 0;
  }
  for (const change of comparison.changes) {
    const lines = [change.before?.line && `A:${change.before.line}`, change.after?.line && `B:${change.after.line}`];
    print(
      `${change.change.padEnd(8)}${changeTitle(change)}: ${change.detail}  ${lines.filter(Boolean).join(' ')}`.trim(),
    );
  }
  print(comparisonSummary(comparison));
  return 0;
}
