/** Keeps track of what the player has set off in a sweep, and of what that has changed. */
import { flagKey, numberKey } from '../formats/keys.ts';
import { SOLID } from '../games/contents.ts';
import { kindOf } from '../level/entities/kinds.ts';
import { answersTouch, type Effect, hasScreen, type Wiring, wiringOf } from '../level/entities/wiring.ts';
import { keysOf, type Level, type LevelEntity, nameOf, playerStarts } from '../level/level.ts';
import { isStandIn } from '../level/resolved-level.ts';
import { type Bounds, padded } from '../model/bounds.ts';
import { BoxIndex } from '../model/box-index.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { along, clamp, distance, dot, minus, toLocal, toWorld } from '../model/vector.ts';
import { raised } from '../player/player-state.ts';
import type { Surroundings } from '../player/surroundings.ts';
import type { Place } from './jobs.ts';

/** How near the eye has to be. A monster or a crate can be shot from further, but its own box is not always known. */
const REACH = {
  frob: 63,
  frobMover: 100,
  screen: 80,
  door: 64,
  item: 72,
  monster: 128,
  breakable: 128,
  portal: 56,
  touch: 64,
};

export function boundsOfEntity(level: Level, { placement, origin, shape }: LevelEntity): Bounds {
  const body = level.placements[placement ?? -1];
  return body && shape && !isStandIn(level, body) ? [...body.bounds] : [...origin, ...origin];
}

/** From how far the player can set an entity off, other than by touch. 0 if it cannot. */
function reachOf(entity: LevelEntity): number {
  const [kind, keys] = [kindOf(entity), keysOf(entity)];
  const isFrobable = keys.has('frobable') ? flagKey(keys, 'frobable') : entity.isGuessed && kind === 'frob mover';
  if (isFrobable) return numberKey(keys, 'frob_distance', kind === 'frob mover' ? REACH.frobMover : REACH.frob);
  if (kind === 'door' || kind === 'lift') return REACH.door;
  if (kind === 'item' || kind === 'monster' || kind === 'portal') return REACH[kind];
  return hasScreen(entity) ? REACH.screen : numberKey(keys, 'health') > 0 ? REACH.breakable : 0;
}

/** Prey's portals turn the player over unless they stand upright. */
export const isUpright = ({ axis }: LevelEntity): boolean => axis[8] > 0.99;

export class Causes {
  readonly wiring: Wiring;
  /** The entities that have gone or changed. */
  readonly changed = new Set<LevelEntity>();
  /** What has been set off and cannot be followed. */
  readonly unknowns = new Set<LevelEntity>();
  private readonly world: Surroundings;
  private readonly sources: { entity: LevelEntity; bounds: Bounds; reach: number; isTouched: boolean }[];
  private readonly index: BoxIndex;
  private readonly setOff = new Set<LevelEntity>();
  private readonly firings = new Map<LevelEntity, number>();

  constructor(world: Surroundings) {
    const { level } = world.resolved;
    this.world = world;
    this.wiring = wiringOf(level);
    this.sources = this.wiring.entities.slice(1).flatMap((entity) => {
      const isTouched = answersTouch(entity);
      const reach = isTouched ? REACH.touch : reachOf(entity);
      return reach > 0 ? { entity, bounds: boundsOfEntity(level, entity), reach, isTouched } : [];
    });
    this.index = new BoxIndex(Float32Array.from(this.sources.flatMap(({ bounds, reach }) => padded(bounds, reach))));
  }

  /** The entities that fire their targets as the level begins. */
  atStart(): LevelEntity[] {
    const { level, game } = this.world.resolved;
    const timers = this.wiring.entities.filter(
      (entity) => kindOf(entity) === 'timer' && flagKey(keysOf(entity), 'start_on'),
    );
    return [
      ...playerStarts(level).slice(0, 1),
      ...timers,
      ...(game.id === 'darkmod' ? level.entities.slice(0, 1) : []),
    ];
  }

  /** What the player can use, take or break from a place. With `alsoTouched`, the triggers that it may touch near there too. */
  within(
    { origin }: Pick<Place, 'origin'>,
    isWanted: (entity: LevelEntity) => boolean,
    alsoTouched = false,
  ): LevelEntity[] {
    const { rules } = this.world;
    const eye = raised(origin, rules.eye);
    return this.index
      .touching([...origin, ...eye])
      .sort((a, b) => a - b)
      .flatMap((i) => {
        const { entity, bounds, reach, isTouched } = this.sources[i];
        if (!isWanted(entity) || (isTouched && !alsoTouched)) return [];
        // A jump or a crouch brings the eye nearer.
        const nearest = eye.map((x, k) => clamp(x, bounds[k], bounds[k + 3])) as Vec3;
        const from: Vec3 = [
          eye[0],
          eye[1],
          clamp(nearest[2], origin[2] + (isTouched ? 0 : rules.crouchedEye), eye[2] + rules.jumpHeight),
        ];
        if (distance(from, nearest) > (isTouched ? 2 * rules.halfWidth : reach)) return [];
        const { hit, end } = this.world.sweep(from, nearest, null, SOLID);
        return !hit || hit.body.entity || distance(end, nearest) < 4 ? entity : [];
      });
  }

  /** Those of them that have not been set off yet. A portal is gone through anew from each place. */
  newlyWithin(place: Place): LevelEntity[] {
    return this.within(place, (entity) => !this.setOff.has(entity) || kindOf(entity) === 'portal');
  }

  /** Sets an entity off, and returns those of its effects that are new. */
  fire(entity: LevelEntity): Effect[] {
    if (this.setOff.has(entity)) return [];
    this.setOff.add(entity);
    const own: Effect[] =
      kindOf(entity) === 'frob mover'
        ? this.wiring.withBound(entity).map((part) => ({ is: 'goes', entity: part, chain: [nameOf(entity)] }))
        : [];
    return [...own, ...this.wiring.effectsOf(entity, this.firings)].filter(({ is, entity: changed }) => {
      if (is === 'unknown') this.unknowns.add(changed);
      // A door gives way anyhow, a lift is ridden to every stop, and a wall that appears is not stood on.
      const isFollowed =
        is === 'goes' || is === 'armed' || (is === 'changes' && ['hurt', 'field', 'portal'].includes(kindOf(changed)));
      // A hurt trigger that is switched on later leaves a time in which it can be passed.
      const turnsDeadly = is === 'changes' && kindOf(changed) === 'hurt' && keysOf(changed).get('on') === '0';
      return is === 'teleport' || (isFollowed && !turnsDeadly && this.changed.size < this.changed.add(changed).size);
    });
  }

  /** Where a player who steps into an upright portal from a place comes out. */
  throughPortal(portal: LevelEntity, { origin }: Place): { exit: LevelEntity; at: Vec3 } | undefined {
    const { wiring } = this;
    const keys = keysOf(portal);
    const isBuddy = (other: LevelEntity) =>
      kindOf(other) === 'portal' && wiring.named(keysOf(other).get('buddy')) === portal;
    const exit = wiring.named(keys.get('cameratarget') || keys.get('buddy')) ?? wiring.entities.find(isBuddy);
    const isOpen = flagKey(keys, 'startactive') !== this.changed.has(portal) || numberKey(keys, 'distancetoggle') > 0;
    if (!exit || !isOpen || flagKey(keys, 'noteleport') || !isUpright(portal) || !isUpright(exit)) return undefined;
    if (dot(minus(origin, portal.origin), portal.axis) < 0) return undefined;
    const [, y, z] = toLocal(portal, origin);
    return { exit, at: along(toWorld(exit, [0, -y, z]), exit.axis, 1.5 * this.world.rules.halfWidth) };
  }
}
