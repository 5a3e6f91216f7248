/** What a sweep has found: holes, traps, and things out of reach. */

import { type Element, type LevelEntity, playerStarts } from '../../level/level.ts';
import type { ResolvedLevel } from '../../level/resolved-level.ts';
import { padded } from '../../model/bounds.ts';
import { BoxIndex } from '../../model/box-index.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { shortestPoint } from '../../model/float32.ts';
import { groupBy } from '../../model/group-by.ts';
import { along, distance, minus } from '../../model/vector.ts';
import { raised } from '../../player/player-state.ts';
import { surroundingsFor } from '../../player/replay.ts';
import type { Mishap } from '../../reach/flood.ts';
import { CELL, DEAD, routeOf } from '../../reach/places.ts';
import type { LevelSweep } from '../../reach/sweep.ts';
import { absentEntities, elementOf, PROP_REACH, primitiveOfHit } from '../explain/hits.ts';
import { counted, placeText } from '../explain/wording.ts';
import { aboutEntities, type Found, placementsOf, type Rule } from './rule.ts';

/** Falls or wedges this close together have one cause. */
const SAME_CAUSE = 96;
/** Falls of each rim, and earlier holes, that a rim is held against. */
const MOST_COMPARED = 6;
const MOST_JOINED = 64;
/** A pick-up can be taken from this far: sideways, above the feet with a jump, and below them. */
const GRASP = { sideways: 72, above: 150, below: 40 };

function byCause(mishaps: Mishap[]): Mishap[][] {
  const index = new BoxIndex(Float32Array.from(mishaps.flatMap(({ at }) => [...at, ...at])));
  const causes = new Map<Mishap, Mishap>();
  for (const first of mishaps) {
    const open = causes.has(first) ? [] : [first];
    causes.set(first, causes.get(first) ?? first);
    for (const { at } of open) {
      const near = index.touching(padded([...at, ...at], SAME_CAUSE)).map((i) => mishaps[i]);
      for (const other of near.filter((one) => !causes.has(one))) open.push(causes.set(other, first) && other);
    }
  }
  return [...groupBy(mishaps, (mishap) => causes.get(mishap)).values()];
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

function fallFindings({ resolved, falls }: LevelSweep): Found[] {
  return byHole(resolved, falls).map((all) => {
    const first = all.reduce((best, fall) => (fall.way < best.way ? fall : best));
    const { about, text } = footingAt(resolved, first.at);
    return {
      severity: first.way === DEAD ? 'note' : 'error',
      message: `${first.way === DEAD ? 'Only after a fatal fall, a' : 'A'} player leaves the world near ${placeText(first.at)}${text && `, off ${text}`}.`,
      ...about,
      points: [first, ...all.filter((fall) => fall !== first)].map(({ at }) => shortestPoint(at)),
      route: routeOf(first.arrival),
    };
  });
}

function trapFindings(sweep: LevelSweep): Found[] {
  const { resolved } = sweep;
  const { deadEnds, wedges } = sweep.trapped;
  const absent = absentEntities(resolved.level, resolved.game.masks.player);
  const props = new BoxIndex(
    Float32Array.from(absent.flatMap(({ origin }) => padded([...origin, ...origin], PROP_REACH))),
  );
  const traps = [
    ...deadEnds.map((places) => ({
      points: places.map(({ origin }) => origin),
      route: routeOf(places[0]),
      fault: `gets into a spot of ${counted(places.length, 'place')} with no way out`,
    })),
    ...byCause(wedges).map((all) => ({
      points: all.map(({ at }) => at),
      route: routeOf(all[0].arrival),
      fault: 'is wedged, never standing and so unable to jump,',
    })),
  ];
  return traps.map(({ points, route, fault }) => {
    const { about, text } = footingAt(resolved, points[0]);
    const isDoubtful =
      !resolved.level.map || points.some((point) => props.touching([...point, ...point], 1).length > 0);
    const doubt = resolved.level.map
      ? ' A prop that is not among the files stands near, and may fill it or lead out.'
      : ' With no .map, no door, lift or trigger is known that might lead out.';
    return {
      severity: isDoubtful ? 'note' : 'warning',
      message: `A player ${fault} at ${placeText(points[0])}${text && `, on ${text}`}.${isDoubtful ? doubt : ''}`,
      ...about,
      points: points.map(shortestPoint),
      route,
    };
  });
}

function unreachableFindings({ resolved: { level }, places, flownThrough, limit, isMonster }: LevelSweep): Found[] {
  const living = [...places.filter(({ way }) => way !== DEAD).map(({ origin }) => origin), ...flownThrough];
  const index = new BoxIndex(Float32Array.from(living.flatMap((point) => [...point, ...point])));
  const { sideways, above, below } = GRASP;
  const isFar = ({ origin: [x, y, z] }: LevelEntity) =>
    index.touching([x - sideways, y - sideways, z - above, x + sideways, y + sideways, z + below], 1).length === 0;
  const kinds = {
    'pick-up': level.entities.filter(({ rule }) => rule?.role === 'pick-up'),
    'player start': playerStarts(level),
  };
  return Object.entries(limit || isMonster || level.cut || places.length === 0 ? {} : kinds).flatMap(
    ([noun, entities]) => {
      const far = entities.filter(isFar);
      return aboutEntities(level, far, noun, 'that no living player comes near', { elements: placementsOf(far) });
    },
  );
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
    name: 'unreachable',
    title: 'Something is out of reach',
    severity: 'note',
    effect: 'Nobody gets there, unless a script opens the way.',
    fix: 'Move it, or make a way to it.',
    find: unreachableFindings,
  },
];
