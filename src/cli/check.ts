import { existsSync } from 'node:fs';
import { guessesOf } from '../analysis/explain/guesses.ts';
import { sealingSummary } from '../analysis/explain/sealing-summary.ts';
import { coverageOf } from '../analysis/explain/sweep-coverage.ts';
import { buildText, counted } from '../analysis/explain/wording.ts';
import { type Finding, gravestFirst, SEVERITIES } from '../analysis/findings/finding.ts';
import { findingsOf, sweepFindings, unreadableFinding } from '../analysis/findings/rules.ts';
import { InputError } from '../formats/input-error.ts';
import { writeLeakFile } from '../formats/lin.ts';
import { parseMap } from '../formats/map.ts';
import { hasOnlyEntities, isHull, type Level, mapVerdict } from '../level/level.ts';
import { resolveLevel } from '../level/resolved-level.ts';
import { LoadCache } from '../load/load-cache.ts';
import { loadLevel } from '../load/load-level.ts';
import { levelsToCheck, selectLevels } from '../load/select-levels.ts';
import { distinctRemarks, type Remark } from '../model/remark.ts';
import { readBytes } from './disk.ts';
import { pathBeside } from './gather.ts';
import { expectFiles, print, printError, printJson, readArguments } from './io.ts';
import { catalogOf, LEVEL_FLAGS, printRemarks, settingsOf } from './open.ts';
import { printFindings } from './print-findings.ts';
import { refuseInputs, saveFile } from './save.ts';
import { SWEEP_FLAGS, Sweeper } from './sweeper.ts';
import { tuneForShortRun } from './tuning.ts';

/** A .cm that is named alone is checked alone. If the .map beside it has moved on, the user should still hear of it. */
async function remarksOnMapBeside(level: Level): Promise<Remark[]> {
  const file = level.map || level.build || isHull(level) ? '' : pathBeside(level.path, '.map');
  if (!existsSync(file)) return [];
  try {
    const verdict = mapVerdict({ map: parseMap(file, await readBytes(file)), crc: level.crc });
    const says =
      verdict === 'out of date'
        ? `${level.path} is out of date against this map`
        : `the CRC cannot tell whether ${level.path} matches this map`;
    return verdict === 'matches'
      ? []
      : [{ file, line: 1, message: `${says}, which was not checked. Name both files to check them together.` }];
  } catch (error) {
    if (error instanceof InputError) return [error.remark];
    throw error;
  }
}

/** Writes the way out of the first leak. A sealed map has none, and then nothing is written. */
function savePointFile(file: string, findings: Finding[], mayOverwrite: boolean): void {
  const way = findings.find(({ path }) => path)?.path;
  if (way) saveFile(file, new TextEncoder().encode(writeLeakFile(way)), mayOverwrite);
  else printError(`${file} was not written, as no leak has a way out.`);
}

export async function check(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, {
    ...LEVEL_FLAGS,
    ...SWEEP_FLAGS,
    json: { type: 'boolean' },
    moveable: { type: 'boolean' },
    reach: { type: 'boolean' },
    'point-file': { type: 'string' },
    force: { type: 'boolean' },
  });
  expectFiles(positionals, 1, Infinity, 'check FILE…');
  if (!values.reach) tuneForShortRun();
  const sweeper = new Sweeper(values, values.reach);
  const settings = await settingsOf(values);
  const { catalog, remarks: ofListing } = await catalogOf(positionals, values, { takesMap: values.reach });
  const { levels, remarks: ofSkipped } = levelsToCheck(await selectLevels(catalog, { entry: values.entry }));
  if (levels.length === 0) {
    const cause = 'expected a collision file, a .map or a render model, found none';
    throw catalog.failures[0]?.error ?? new InputError(positionals[0], 1, cause);
  }
  const pointFile = values['point-file'];
  if (pointFile !== undefined)
    refuseInputs(
      pointFile,
      [...new Set(catalog.entries.map(({ source }) => source.path)), values.materials ?? []].flat(),
    );
  const [findings, remarks, guesses, files] = [[] as Finding[], [] as Remark[], [] as Remark[], [] as object[]];
  function tell(some: Remark[]): void {
    printRemarks(some);
    remarks.push(...some);
  }
  tell([...ofListing, ...catalog.failures.map(({ error }) => error.remark), ...ofSkipped]);
  for (const { error, isHarmless, source } of catalog.failures)
    if (!isHarmless && !source.inFolder) findings.push(unreadableFinding(error));

  const cache = new LoadCache();
  for (const spec of levels) {
    if (sweeper.isInterrupted) break;
    cache.forgetLevel();
    const level = await loadLevel(spec, settings, { cache }).catch((error) => {
      if (!(error instanceof InputError)) throw error;
      tell([error.remark]);
      findings.push(unreadableFinding(error));
    });
    if (!level) continue;
    const resolved = resolveLevel(level);
    const { game } = resolved;
    const sweep = values.reach && !isHull(level) && !level.build?.failure ? await sweeper.sweep(level) : null;
    const coverage = sweep && coverageOf(sweep);
    const found = gravestFirst([...findingsOf(resolved, values.moveable), ...(sweep ? sweepFindings(sweep) : [])]);
    findings.push(...found);
    const map =
      level.map && !level.build && !hasOnlyEntities(level) ? { map: level.map.path, verdict: mapVerdict(level) } : null;
    const sealing = sealingSummary(level);
    const built = level.build && { built: !level.build.failure };
    files.push({
      file: level.path,
      game: game.id,
      ...map,
      ...built,
      ...(coverage && { coverage: { near: coverage.near, of: coverage.of } }),
      ...(sealing && { sealing: sealing.verdict, guessedToSeal: sealing.guessed }),
    });
    if (level.map && sealing?.verdict === 'unknown') tell([{ file: level.map.path, line: 1, message: sealing.text }]);
    tell([...level.remarks, ...(await remarksOnMapBeside(level))]);
    guesses.push(...guessesOf(level));
    if (values.json) continue;
    print(
      `${level.path} (${game.title})${map ? `, against ${map.map}: ${map.verdict}` : ''}${level.build ? `, ${buildText(level.build)}` : ''}${sealing ? `; ${sealing.text}` : ''}${coverage?.text ? `; the sweep ${coverage.text}` : ''}`,
    );
    printFindings(found);
  }
  if (pointFile !== undefined) savePointFile(pointFile, findings, Boolean(values.force));
  const counts = SEVERITIES.map((severity) => findings.filter((found) => found.severity === severity).length);
  if (values.json) printJson({ findings, files, remarks: distinctRemarks(remarks), guesses });
  else if (files.length > 0) print(SEVERITIES.map((severity, i) => counted(counts[i], severity)).join(', '));
  return findings.some(({ rule }) => rule === 'unreadable') ? 2 : Number(counts[0] > 0);
}
