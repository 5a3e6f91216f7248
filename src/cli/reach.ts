import { SWEEP_ASSUMES, sweepGaps } from '../analysis/explain/sweep-gaps.ts';
import { counted, vectorText } from '../analysis/explain/wording.ts';
import { gravestFirst } from '../analysis/findings/finding.ts';
import { sweepFindings } from '../analysis/findings/rules.ts';
import { InputError } from '../formats/input-error.ts';
import { isHull, playerStarts } from '../level/level.ts';
import { type ResolvedLevel, resolveLevel } from '../level/resolved-level.ts';
import { shortestAll } from '../model/float32.ts';
import { WAYS } from '../reach/places.ts';
import { LevelSweep, SWEEP_LIMITS, type SweepOptions } from '../reach/sweep.ts';
import { CallError, expectFiles, pointOf, print, printError, printJson, readArguments } from './io.ts';
import { caveatsOf, LEVEL_FLAGS, openOne } from './open.ts';
import { printFindings } from './print-findings.ts';

/** Says on standard error what the result lacks. */
export function sweepLevel(resolved: ResolvedLevel, options?: SweepOptions): LevelSweep {
  const sweep = new LevelSweep(resolved, options);
  sweep.advance();
  for (const gap of sweepGaps(sweep)) printError(`${resolved.level.path}: the sweep is incomplete. ${gap}`);
  return sweep;
}

function doorNamed({ level }: ResolvedLevel, name: string): number {
  const door = level.placements.find(
    (placement) => placement.name.toLowerCase() === name.toLowerCase() && placement.isShape && placement.entity,
  );
  if (!door) throw new CallError(`cm-viewer: expected a door of the level for --shut, found "${name}".`);
  return door.index;
}

export function limitOf(flag: string, text: string | undefined, most: number): number {
  if (text === undefined) return most;
  if (/^[1-9]\d*$/.test(text) && Number(text) <= most) return Number(text);
  throw new CallError(`cm-viewer: expected a number from 1 to ${most} for ${flag}, found "${text}".`);
}

export async function reach(args: string[]): Promise<number> {
  const repeated = { type: 'string', multiple: true } as const;
  const { values, positionals } = readArguments(args, {
    ...LEVEL_FLAGS,
    ...{ start: repeated, to: repeated, shut: repeated },
    'max-places': { type: 'string' },
    monster: { type: 'boolean' },
    json: { type: 'boolean' },
  });
  expectFiles(positionals, 1, Infinity, 'reach FILE…');
  const starts = (values.start ?? []).map((text) => pointOf('--start', text));
  const goals = (values.to ?? []).map((text) => pointOf('--to', text));
  const limits = { places: limitOf('--max-places', values['max-places'], SWEEP_LIMITS.places) };
  const resolved = resolveLevel(
    await openOne(positionals, values, {
      hasEntities: true,
      isWhole: starts.length === 0 || values.base !== undefined,
    }),
  );
  if (starts.length + playerStarts(resolved.level).length === 0 && (resolved.level.map || isHull(resolved.level))) {
    throw new InputError(resolved.level.path, 1, 'expected a player start, found none. Give one with --start X,Y,Z');
  }
  const shut = (values.shut ?? []).map((name) => doorNamed(resolved, name));
  const sweep = sweepLevel(resolved, { starts, shut, limits, who: values.monster ? 'monster' : 'player' });
  const findings = gravestFirst(sweepFindings(sweep));
  const ways = goals.map((goal) => sweep.wayTo(goal));
  if (values.json) {
    const places = sweep.places.map(({ origin }) => shortestAll(origin));
    // A monster's walks are not the player's, and could not be played again.
    const routes = ways.map((way) => (way?.isThere && !values.monster ? way.route : null));
    printJson({
      places,
      findings,
      routes,
      ways: sweep.places.map(({ way }) => WAYS[way]),
      starts: sweep.starts.map(shortestAll),
      startsChosen: sweep.areStartsChosen,
      incomplete: sweepGaps(sweep),
      assumed: SWEEP_ASSUMES,
      ...caveatsOf(resolved.level),
    });
    return 0;
  }
  const counts = WAYS.map((name, way) => [sweep.places.filter((place) => place.way === way).length, name]).filter(
    ([count]) => count,
  );
  print(
    `${resolved.level.path} (${resolved.game.title}): ${counted(sweep.places.length, 'place')}: ${counts.map((parts) => parts.join(' ')).join(', ')}.`,
  );
  print(`Assumed: ${SWEEP_ASSUMES}`);
  for (const [i, way] of ways.entries()) {
    const nearest = way ? ` The nearest place is ${vectorText(way.place.origin.map(Math.round))}.` : '';
    print(
      `${vectorText(goals[i])}: ${way?.isThere ? `reached ${WAYS[way.place.way]}, in ${counted(way.route.length, 'walk')}.` : `not reached.${nearest}`}`,
    );
  }
  printFindings(findings);
  return 0;
}
