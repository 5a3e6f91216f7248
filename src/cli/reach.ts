import { coverageOf, frontierOf } from '../analysis/explain/sweep-coverage.ts';
import { frontierText, SWEEP_ASSUMES, sweepGaps } from '../analysis/explain/sweep-gaps.ts';
import { counted, vectorText } from '../analysis/explain/wording.ts';
import { gravestFirst } from '../analysis/findings/finding.ts';
import { sweepFindings } from '../analysis/findings/rules.ts';
import { InputError } from '../formats/input-error.ts';
import { isHull, playerStarts } from '../level/level.ts';
import { type ResolvedLevel, resolveLevel } from '../level/resolved-level.ts';
import { shortestAll } from '../model/float32.ts';
import { WAYS } from '../reach/jobs.ts';
import { SWEEP_LIMITS } from '../reach/sweep.ts';
import { CallError, expectFiles, limitOf, pointOf, print, printJson, readArguments } from './io.ts';
import { caveatsOf, LEVEL_FLAGS, openOne } from './open.ts';
import { printFindings } from './print-findings.ts';
import { SWEEP_FLAGS, Sweeper } from './sweeper.ts';

function doorNamed({ level }: ResolvedLevel, name: string): number {
  const door = level.placements.find(
    (placement) => placement.name.toLowerCase() === name.toLowerCase() && placement.isShape && placement.entity,
  );
  if (!door) throw new CallError(`cm-viewer: expected a door of the level for --shut, found "${name}".`);
  return door.index;
}

export async function reach(args: string[]): Promise<number> {
  const repeated = { type: 'string', multiple: true } as const;
  const { values, positionals } = readArguments(args, {
    ...LEVEL_FLAGS,
    ...SWEEP_FLAGS,
    ...{ start: repeated, to: repeated, shut: repeated },
    'max-places': { type: 'string' },
    monster: { type: 'boolean' },
    json: { type: 'boolean' },
  });
  expectFiles(positionals, 1, Infinity, 'reach FILE…');
  const starts = (values.start ?? []).map((text) => pointOf('--start', text));
  const goals = (values.to ?? []).map((text) => pointOf('--to', text));
  const limits = { places: limitOf('--max-places', values['max-places'], SWEEP_LIMITS.places) };
  const sweeper = new Sweeper(values, true);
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
  const sweep = await sweeper.sweep(resolved.level, {
    starts,
    shut,
    limits,
    who: values.monster ? 'monster' : 'player',
  });
  const findings = gravestFirst(sweepFindings(sweep));
  const ways = goals.map((goal) => sweep.wayTo(goal));
  const { near, of, text: seen } = coverageOf(sweep);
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
      coverage: { near, of },
      frontier: frontierOf(sweep),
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
    `${resolved.level.path} (${resolved.game.title}): ${seen && `${seen}, in `}${counted(sweep.places.length, 'place')}${counts.map((parts, i) => `${i ? ',' : ':'} ${parts.join(' ')}`).join('')}.`,
  );
  print(`Assumed: ${SWEEP_ASSUMES}`);
  for (const [i, way] of ways.entries()) {
    const nearest = way ? ` The nearest place is ${vectorText(way.place.origin.map(Math.round))}.` : '';
    print(
      `${vectorText(goals[i])}: ${way?.isThere ? `reached ${WAYS[way.place.way]}, in ${counted(way.route.length, 'walk')}.` : `not reached.${nearest}`}`,
    );
  }
  for (const part of frontierOf(sweep))
    print(`Not reached: ${frontierText(part)}${part.start ? ` To sweep there, add --start=${part.start}` : ''}`);
  printFindings(findings);
  return 0;
}
