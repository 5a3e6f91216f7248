/** What a sweep has found: holes, traps, ways behind the set, and what it did not reach. */

import { kindOf } from '../../level/entities/kinds.ts';
import { type Element, nameOf, playerStarts } from '../../level/level.ts';
import type { ResolvedLevel } from '../../level/resolved-level.ts';
import { padded } from '../../model/bounds.ts';
import { BoxIndex } from '../../model/box-index.ts';
import { clustersOf } from '../../model/clusters.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { shortestPoint } from '../../model/float32.ts';
import { along, distance, minus } from '../../model/vector.ts';
import { raised } from '../../player/player-state.ts';
import { surroundingsFor } from '../../player/replay.ts';
import { type Arrival, CELL, DEAD, type Mishap } from '../../reach/jobs.ts';
import type { LevelSweep } from '../../reach/sweep.ts';
import { absentEntities, elementOf, PROP_REACH, primitiveOfHit } from '../explain/hits.ts';
import { comesNear, coverageOf, frontierOf, turnerText } from '../explain/sweep-coverage.ts';
import { limitText } from '../explain/sweep-gaps.ts';
import { counted, listed, placeText } from '../explain/wording.ts';
import { offStageGroups } from './off-stage.ts';
import { aboutEntities, type Found, placementsOf, type Rule } from './rule.ts';

/** Falls or wedges this close together have one cause. */
const SAME_CAUSE = 96;
/** Falls of each rim, and earlier holes, that a rim is held against. */
const MOST_COMPARED = 6;
const MOST_JOINED = 64;
/** A sweep has seen little if it came near less than this share of the things, of which there are enough to tell. */
const LITTLE = { share: 0.5, things: 5 };
/** A dead end of this many places is a part of the level, and no pit. */
const VAST = 1000;

const byCause = (mishaps: Mishap[]): Mishap[][] => clustersOf(mishaps, ({ at }) => at, SAME_CAUSE);

/** The route to a place that the player should be kept from, and where on it a clip would do that. */
function wayIn({ graph }: LevelSweep, arrival: Arrival): { way: Partial<Found>; sentence: string } {
  const entry = graph.wayInto(arrival);
  const route = graph.routeTo(arrival);
  if (!entry) return { way: { route }, sentence: '' };
  const sentence = ` The way in is ${entry.via ? `by ${entry.via}, ` : ''}from ${placeText(entry.at)}.`;
  return { way: { route, wayIn: shortestPoint(entry.at) }, sentence };
}

/** What a player at a point stands on or hangs in, for the finding and for its words. */
function footingAt(resolved: ResolvedLevel, point: Vec3): { about: Partial<Found>; text: string } {
  const { hit } = surroundingsFor(resolved, {}).move('', point, raised(point, -32), true);
  const element: Element | null = hit && elementOf(hit);
  const source = hit && primitiveOfHit(resolved.level, hit);
  const text = source
    ? `entity ${source.entity} primitive ${source.primitive}`
    : hit?.body.entity
      ? hit.body.name
      : element
        ? `polygon ${element.index}`
        : '';
  return { about: { elements: element ? [element] : [], ...(source && { primitives: [source] }) }, text };
}

/** The far sides of one large hole have nothing but the void between them. */
function byHole(resolved: ResolvedLevel, falls: Mishap[]): Mishap[][] {
  const world = surroundingsFor(resolved, {});
  const bottom = resolved.world.ground.model.bounds[2] - 1;
  const isClear = (from: Vec3, to: Vec3) => !world.sweep(from, to, null, world.mask).hit;
  function faceEachOther(one: Mishap, other: Mishap): boolean {
    const [a, b] = [one, other].map(({ at }) => raised(at, CELL));
    const stops = Math.ceil(distance(a, b) / CELL);
    const between = Array.from({ length: stops }, (_, i) => along(a, minus(b, a), (i + 0.5) / stops));
    return isClear(a, b) && between.filter((point) => !isClear(point, [point[0], point[1], bottom])).length <= 2;
  }
  const some = (all: Mishap[]) => all.filter((_, i) => i % Math.ceil(all.length / MOST_COMPARED) === 0);
  let holes: Mishap[][] = [];
  for (const rim of byCause(falls)) {
    const same = holes
      .slice(-MOST_JOINED)
      .filter((hole) => some(hole).some((one) => some(rim).some((other) => faceEachOther(one, other))));
    holes = [...holes.filter((hole) => !same.includes(hole)), [...same.flat(), ...rim]];
  }
  return holes;
}

function fallFindings({ resolved, falls, graph }: LevelSweep): Found[] {
  return byHole(resolved, falls).map((all) => {
    const first = all.reduce((best, fall) => (fall.way < best.way ? fall : best));
    const { about, text } = footingAt(resolved, first.at);
    return {
      severity: first.way === DEAD ? 'note' : 'error',
      message: `${first.way === DEAD ? 'Only after a fatal fall, a' : 'A'} player leaves the world near ${placeText(first.at)}${text && `, off ${text}`}.`,
      ...about,
      points: [first, ...all.filter((fall) => fall !== first)].map(({ at }) => shortestPoint(at)),
      route: graph.routeTo(first),
    };
  });
}

function sawLittle(sweep: LevelSweep): boolean {
  const { near, of } = coverageOf(sweep);
  return of >= LITTLE.things && near < LITTLE.share * of;
}

function trapFindings(sweep: LevelSweep): Found[] {
  const { resolved } = sweep;
  const { deadEnds, wedges } = sweep.trapped;
  const absent = absentEntities(resolved.level, resolved.game.masks.player);
  const props = new BoxIndex(
    Float32Array.from(absent.flatMap(({ origin }) => padded([...origin, ...origin], PROP_REACH))),
  );
  const traps = [
    ...deadEnds.map(({ places, isSearched }) => ({
      points: places.map(({ origin }) => origin),
      arrival: places[0],
      isSearched,
      fault: `gets into a spot of ${counted(places.length, 'place')} with no way out`,
    })),
    ...byCause(wedges).map((all) => ({
      points: all.map(({ at }) => at),
      arrival: all[0],
      isSearched: true,
      fault: 'is wedged, never standing and so unable to jump,',
    })),
  ];
  return traps.map(({ points, arrival, fault, isSearched }) => {
    const { about, text } = footingAt(resolved, points[0]);
    const { way, sentence } = wayIn(sweep, arrival);
    const doubts: [boolean, string][] = [
      [!resolved.level.map, ' With no .map, no door, lift or trigger is known that might lead out.'],
      [
        points.some((point) => props.touching([...point, ...point], 1).length > 0),
        ' A prop that is not among the files stands near, and may fill it or lead out.',
      ],
      [
        points.length >= VAST && sawLittle(sweep),
        ' The sweep missed most of the level, and the way on may begin here.',
      ],
      [!isSearched, ' The level has too many such spots to try every jump out of each.'],
    ];
    const doubt = doubts.find(([applies]) => applies)?.[1] ?? '';
    return {
      severity: doubt ? 'note' : 'warning',
      message: `A player ${fault} at ${placeText(points[0])}${text && `, on ${text}`}.${sentence}${doubt}`,
      ...about,
      points: points.map(shortestPoint),
      ...way,
    };
  });
}

function offStageFindings(sweep: LevelSweep): Found[] {
  const { resolved } = sweep;
  const doubt = !resolved.level.map
    ? ' With no .map, no window, door or prop is known that might bar the way.'
    : absentEntities(resolved.level, resolved.game.masks.player).length > 0
      ? ' Some props are not among the files, and one of them may bar the way.'
      : '';
  return (sweep.isMonster ? [] : offStageGroups(sweep)).map(({ places, ground }) => {
    const { about, text } = footingAt(resolved, places[0].origin);
    const { way, sentence } = wayIn(sweep, places[0]);
    return {
      severity: doubt ? 'note' : 'warning',
      message: `A player stands on ${ground} in ${counted(places.length, 'place')} near ${placeText(places[0].origin)}${text && `, on ${text}`}.${sentence}${doubt}`,
      ...about,
      points: places.map(({ origin }) => shortestPoint(origin)),
      ...way,
    };
  });
}

function teleportFindings({ resolved: { level }, buried, graph, isMonster }: LevelSweep): Found[] {
  return (isMonster ? [] : [...buried.values()]).map((arrival) => {
    const exit = level.entities[arrival.destination];
    return {
      message: `${arrival.via} puts the player at ${nameOf(exit)}, in solid at ${placeText(exit.origin)}.`,
      file: level.map?.path ?? level.path,
      line: exit.line,
      points: [exit.origin],
      entities: [nameOf(exit), arrival.via ?? ''],
      route: graph.routeTo(arrival),
    };
  });
}

function unreachableFindings(sweep: LevelSweep): Found[] {
  const { level } = sweep.resolved;
  if (sweep.limit || sweep.isMonster || level.cut || sweep.places.length === 0) return [];
  const kinds = {
    'pick-up': coverageOf(sweep).far.filter((entity) => kindOf(entity) === 'item'),
    'player start': playerStarts(level).filter(({ origin }) => !comesNear(sweep, origin)),
  };
  return Object.entries(kinds).flatMap(([noun, far]) =>
    aboutEntities(level, far, noun, 'that no living player comes near', { elements: placementsOf(far) }),
  );
}

function notSweptFindings(sweep: LevelSweep): Found[] {
  const { graph, starts, failedStarts, isMonster, causes } = sweep;
  if (graph.all.length === 0 && !sweep.limit) {
    const why = starts.length === 0 ? 'there is no start to begin from' : 'no start leads to a place to stand';
    return [
      {
        message: `Nothing was swept, as ${why}.`,
        points: failedStarts,
        fix: 'Add a player start, or give the sweep a start of its own.',
      },
    ];
  }
  if (sweep.limit) return [{ message: limitText(sweep), fix: 'Let it run to its end, or sweep one part at a time.' }];
  if (isMonster) return [];
  const { text } = coverageOf(sweep);
  const obstacles = [...new Set(frontierOf(sweep).flatMap((part) => part.obstacles))];
  const turners = causes.wiring.entities.filter(turnerText);
  return [
    sawLittle(sweep) && {
      message: `The sweep only ${text}.${obstacles.length > 0 ? ` In the way may be ${listed(obstacles, 4)}.` : ''}`,
      points: frontierOf(sweep).map(({ at }) => at),
    },
    turners.length > 0 && {
      message: `The sweep does not follow what turns the player over: ${listed(turners.flatMap((one) => turnerText(one) ?? []))}.`,
      points: turners.map(({ origin }) => origin),
      entities: turners.map(nameOf),
    },
  ].flatMap((found) => found || []);
}

export const SWEEP_RULES: Rule<LevelSweep>[] = [
  {
    name: 'falls-out',
    title: 'The player falls out of the level',
    severity: 'error',
    effect: 'The player falls for ever, and must load a saved game.',
    fix: 'Close the gap with a brush, or keep the player from it with player clip.',
    find: fallFindings,
  },
  {
    name: 'trap',
    title: 'The player is trapped',
    severity: 'warning',
    effect: 'The player is alive and cannot go on.',
    fix: 'Fill it with player clip, or give it a way out.',
    find: trapFindings,
  },
  {
    name: 'off-stage',
    title: 'The player gets behind the set',
    severity: 'warning',
    effect: 'The player stands on a surface that is not drawn, and sees the level from behind.',
    fix: 'Close the way in with player clip.',
    find: offStageFindings,
  },
  {
    name: 'teleport-in-solid',
    title: 'A teleport ends in solid',
    severity: 'warning',
    effect: 'The player arrives stuck, and cannot move.',
    fix: 'Move the destination to where a standing player fits.',
    find: teleportFindings,
  },
  {
    name: 'not-swept',
    title: 'Much of the level was not swept',
    severity: 'warning',
    effect: 'Holes and traps in the part that was not reached are not known.',
    fix: 'Give the sweep a start beyond where it stopped.',
    find: notSweptFindings,
  },
  {
    name: 'unreachable',
    title: 'Something is out of reach',
    severity: 'note',
    effect: 'Nobody gets there, unless a script opens the way.',
    fix: 'Move it, or make a way to it.',
    find: unreachableFindings,
  },
];
