import { counted } from '../analysis/explain/wording.ts';
import { type Finding, SEVERITIES } from '../analysis/findings/finding.ts';
import { findingsOf } from '../analysis/findings/findings.ts';
import { GAMES } from '../games/games.ts';
import { mapVerdict } from '../level/level.ts';
import { resolveContents } from '../level/material-contents.ts';
import { eachLevel } from '../level/open-level.ts';
import { expectFiles, gameNamed, print, printError, printJson, readArguments, readSources } from './io.ts';

export async function check(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, {
    json: { type: 'boolean' },
    game: { type: 'string' },
    moveable: { type: 'boolean' },
  });
  expectFiles(positionals, 1, Infinity, 'check FILE…');
  const chosen = gameNamed(values.game);
  const findings: Finding[] = [];
  const files = [];
  for await (const level of eachLevel(await readSources(positionals))) {
    const game = chosen ?? GAMES[level.guess.id];
    resolveContents(level, game);
    const found = findingsOf(level, game, values.moveable);
    findings.push(...found);
    const map = level.map && { map: level.map.path, verdict: mapVerdict(level) };
    files.push({ file: level.path, game: game.id, ...map });
    for (const warning of level.warnings) printError(warning);
    if (values.json) continue;
    print(`${level.path} (${game.title})${map ? `, against ${map.map}: ${map.verdict}` : ''}`);
    for (const { file, line, severity, rule, message, effect, fix } of found) {
      print(
        `${file}${line ? `:${line}` : ''}: ${severity}: ${message} [${rule}]\n    In the game: ${effect}\n    Fix: ${fix}`,
      );
    }
  }
  const counts = SEVERITIES.map((severity) => findings.filter((found) => found.severity === severity).length);
  if (values.json) printJson({ findings, files });
  else print(SEVERITIES.map((severity, i) => counted(counts[i], severity)).join(', '));
  return counts[0] > 0 ? 1 : 0;
}
