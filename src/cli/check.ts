import { buildText, counted } from '../analysis/explain/wording.ts';
import { type Finding, SEVERITIES } from '../analysis/findings/finding.ts';
import { findingsOf, gravestFirst } from '../analysis/findings/findings.ts';
import { reachFindings } from '../analysis/findings/reach-rules.ts';
import type { InputError } from '../formats/input-error.ts';
import { isHull, mapVerdict } from '../level/level.ts';
import { resolveLevel } from '../level/resolved-level.ts';
import { eachLevel } from '../load/open-level.ts';
import { expectFiles, print, printError, printJson, readArguments } from './io.ts';
import { LEVEL_FLAGS, requestFor } from './open.ts';
import { printFindings } from './print-findings.ts';
import { sweepLevel } from './reach.ts';

const unreadableFinding = ({ file, line, message }: InputError): Finding => ({
  rule: 'unreadable',
  severity: 'error',
  model: null,
  message,
  file,
  line,
  effect: 'It was not checked, and the game may not load it either.',
  fix: 'Write the file again.',
  elements: [],
  points: [],
});

export async function check(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, {
    ...LEVEL_FLAGS,
    json: { type: 'boolean' },
    moveable: { type: 'boolean' },
    reach: { type: 'boolean' },
  });
  expectFiles(positionals, 1, Infinity, 'check FILE…');
  const findings: Finding[] = [];
  const files = [];
  const told = new Set<string>();
  const tell = (remark: string) => told.size < told.add(remark).size && printError(remark);
  for await (const checked of eachLevel(await requestFor(positionals, values, { isWhole: values.reach }))) {
    if ('remark' in checked) tell(checked.remark);
    if ('error' in checked) {
      tell(checked.error.message);
      findings.push(unreadableFinding(checked.error));
    }
    if (!('level' in checked)) continue;
    const resolved = resolveLevel(checked.level);
    const { level, game } = resolved;
    const swept = values.reach && !isHull(level) && !level.build?.failure ? reachFindings(sweepLevel(resolved)) : [];
    const found = gravestFirst([...findingsOf(resolved, values.moveable), ...swept]);
    findings.push(...found);
    const map = level.map && !level.build ? { map: level.map.path, verdict: mapVerdict(level) } : null;
    files.push({ file: level.path, game: game.id, ...map, ...(level.build && { built: !level.build.failure }) });
    level.remarks.forEach(tell);
    if (values.json) continue;
    print(
      `${level.path} (${game.title})${map ? `, against ${map.map}: ${map.verdict}` : ''}${level.build ? `, ${buildText(level.build)}` : ''}`,
    );
    printFindings(found);
  }
  const counts = SEVERITIES.map((severity) => findings.filter((found) => found.severity === severity).length);
  if (values.json) printJson({ findings, files });
  else if (files.length > 0) print(SEVERITIES.map((severity, i) => counted(counts[i], severity)).join(', '));
  return findings.some(({ rule }) => rule === 'unreadable') ? 2 : Number(counts[0] > 0);
}
