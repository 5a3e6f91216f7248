/** How much of a level a sweep has seen, by the things in it that a player meets, and where it stopped short of the rest. */
import { flagKey } from '../../formats/keys.ts';
import { SOLID } from '../../games/contents.ts';
import { type Kind, kindOf } from '../../level/entities/kinds.ts';
import { type Wiring, waitsToBeArmed } from '../../level/entities/wiring.ts';
import { keysOf, type LevelEntity, nameOf } from '../../level/level.ts';
import { BoxIndex } from '../../model/box-index.ts';
import { clustersOf } from '../../model/clusters.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { along, clamp, distance, minus, plus } from '../../model/vector.ts';
import { raised } from '../../player/player-state.ts';
import { boundsOfEntity, isUpright } from '../../reach/causes.ts';
import { DEAD } from '../../reach/jobs.ts';
import { isFloor } from '../../reach/survey.ts';
import type { LevelSweep } from '../../reach/sweep.ts';
import { once } from '../findings/rule.ts';
import { absentEntities } from './hits.ts';
import { countText, listed } from './wording.ts';

/** A part of the level that the sweep did not get to. */
export interface Frontier {
  /** The names of what lies there. */
  entities: string[];
  /** The nearest of them, and the place reached that is nearest to it. */
  at: Vec3;
  nearest: Vec3;
  /** What may lie in the way, as in "the mover gate". */
  obstacles: string[];
  /** Where a further sweep can begin, if there is room for a player. */
  start: Vec3 | null;
}

const NOUNS: Partial<Record<Kind, string>> = { item: 'pick-ups', monster: 'monsters', 'path node': 'path nodes' };
/** A thing is near within this: sideways, above the feet with a jump, and below them. */
const GRASP = { sideways: 72, above: 150, below: 40 };
/** The origin of a thing may lie this deep in a floor or a shelf. */
const SUNK = 12;
const SAME_PART = 384;
const MOST_FRONTIERS = 12;
/** An obstacle counts this near to the way, and a script this near to where it begins. */
const IN_THE_WAY = { obstacle: 160, script: 768 };

/** The player has it from the start, is given it from afar, or takes it from someone who walks about. */
function isOutOfReachOnPurpose(item: LevelEntity, wiring: Wiring): boolean {
  const holder = wiring.named(keysOf(item).get('bind'));
  const isGiven = wiring.firersOf(item).some((firer) => kindOf(firer) !== 'remover') && !waitsToBeArmed(item);
  return isGiven || flagKey(keysOf(item), 'inv_map_start') || (holder !== undefined && kindOf(holder) === 'monster');
}

const livingPoints = once(({ graph, flownThrough }: LevelSweep) => {
  const points = [...graph.all.filter(({ way }) => way !== DEAD).map(({ origin }) => origin), ...flownThrough];
  return { points, index: BoxIndex.ofPoints(points) };
});

/** Whether a living player gets within reach of a point, with no wall of the world between. */
export function comesNear(sweep: LevelSweep, point: Vec3): boolean {
  const { points, index } = livingPoints(sweep);
  const { world } = sweep;
  const [{ sideways, above, below }, [x, y, z]] = [GRASP, point];
  const target = raised(point, 1);
  const highest = world.rules.eye + world.rules.jumpHeight;
  const isSeenFrom = (from: Vec3) => {
    const { hit, end } = world.sweep(from, target, null, SOLID);
    return !hit || hit.body.entity !== null || distance(end, target) < SUNK;
  };
  return index
    .touching([x - sideways, y - sideways, z - above, x + sideways, y + sideways, z + below])
    .some((i) =>
      [clamp(z + 16 - points[i][2], 16, highest), world.rules.crouchedEye].some((up) =>
        isSeenFrom(raised(points[i], up)),
      ),
    );
}

export const coverageOf = once((sweep: LevelSweep) => {
  const { wiring } = sweep.causes;
  const { level } = sweep.resolved;
  const all = (level.cut ? [] : wiring.entities).filter(
    (entity) => NOUNS[kindOf(entity)] && (kindOf(entity) !== 'item' || !isOutOfReachOnPurpose(entity, wiring)),
  );
  const far = all.filter(({ origin }) => !comesNear(sweep, origin));
  const [near, of] = [all.length - far.length, all.length];
  const nouns = Object.entries(NOUNS).flatMap(([kind, noun]) => (all.some((one) => kindOf(one) === kind) ? noun : []));
  return { near, of, far, text: of > 0 ? `came near ${countText(near)} of ${countText(of)} ${listed(nouns)}` : '' };
});

/** What turns the player over, which a sweep does not follow. */
export function turnerText(entity: LevelEntity): string | undefined {
  const kind = kindOf(entity);
  const noun = { 'wall-walk': 'wall-walk', gravity: 'gravity zone', portal: isUpright(entity) ? '' : 'tilted portal' }[
    kind as string
  ];
  return noun ? `the ${noun} ${nameOf(entity)}` : undefined;
}

function obstaclesBetween({ resolved: { level, game }, causes }: LevelSweep, from: Vec3, to: Vec3): string[] {
  const stops = [0, 0.25, 0.5, 0.75].map((share) => along(from, minus(to, from), share));
  function nearestOf(entities: LevelEntity[], within: number): LevelEntity[] {
    const gaps = entities.map((entity) => {
      const box = boundsOfEntity(level, entity);
      return Math.min(
        ...stops.map((stop) =>
          distance(
            stop,
            stop.map((x, k) => clamp(x, box[k], box[k + 3])),
          ),
        ),
      );
    });
    const least = gaps.reduce((a, b) => Math.min(a, b), within);
    return entities.filter((_, i) => gaps[i] === least).slice(0, 1);
  }
  const { entities } = causes.wiring;
  const isMover = (entity: LevelEntity) => kindOf(entity) === 'mover';
  const { obstacle, script } = IN_THE_WAY;
  return [
    ...nearestOf(entities.filter(isMover), obstacle).map((one) => `the mover ${nameOf(one)}`),
    ...nearestOf(entities.filter(turnerText), script).flatMap((one) => turnerText(one) ?? []),
    ...nearestOf(
      [...causes.unknowns].filter((one) => !isMover(one)),
      script,
    ).map((one) => `a script of ${nameOf(one)}`),
    ...nearestOf(absentEntities(level, game.masks.player), obstacle).map((one) => `the absent prop ${nameOf(one)}`),
  ];
}

const BESIDE = [0, 48, -48].flatMap((x) => [0, 48, -48].map((y): Vec3 => [x, y, 8]));

function startAmong({ world }: LevelSweep, entities: LevelEntity[]): Vec3 | null {
  for (const { origin } of entities.slice(0, 16)) {
    for (const at of BESIDE.map((by) => plus(origin, by))) {
      const wall = world.sweep(raised(origin, 8), at, null, SOLID).hit;
      if ((wall && !wall.body.entity) || world.move('', at, at, false).hit) continue;
      const down = world.move('', at, raised(at, -GRASP.above), false);
      if (isFloor(down)) return [Math.round(at[0]), Math.round(at[1]), Math.ceil(down.end[2])];
    }
  }
  return null;
}

/** The largest parts first. */
export const frontierOf = once((sweep: LevelSweep): Frontier[] => {
  const { points } = livingPoints(sweep);
  const some = points.filter((_, i) => i % Math.ceil(points.length / 4000) === 0);
  const nearestTo = (point: Vec3, among: Vec3[]) =>
    among.reduce((best, other) => (distance(other, point) < distance(best, point) ? other : best));
  const parts =
    points.length === 0 || sweep.limit ? [] : clustersOf(coverageOf(sweep).far, ({ origin }) => origin, SAME_PART);
  return parts
    .sort((a, b) => b.length - a.length)
    .slice(0, MOST_FRONTIERS)
    .map((part) => {
      const gaps = new Map(part.map((one) => [one, distance(one.origin, nearestTo(one.origin, some))]));
      const entities = part.toSorted((a, b) => (gaps.get(a) ?? 0) - (gaps.get(b) ?? 0));
      const at = entities[0].origin;
      const nearest = nearestTo(at, points).map(Math.round) as Vec3;
      const obstacles = obstaclesBetween(sweep, nearest, at);
      return { entities: entities.map(nameOf), at, nearest, obstacles, start: startAmong(sweep, entities) };
    });
});
