import type { Finding } from '../analysis/findings/finding.ts';
import { print } from './io.ts';

export function printFindings(findings: Finding[]): void {
  for (const { file, line, severity, rule, message, effect, fix } of findings) {
    print(
      `${file}${line ? `:${line}` : ''}: ${severity}: ${message} [${rule}]\n    In the game: ${effect}\n    Fix: ${fix}`,
    );
  }
}
