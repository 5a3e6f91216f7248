/** Moves an entity's own shape through the level: a moveable as it drops, and a door or lift along its travel. */

import { integerKey } from '../../formats/keys.ts';
import { keysOf, type Placement } from '../../level/level.ts';
import type { ResolvedLevel } from '../../level/resolved-level.ts';
import { IDENTITY } from '../../model/angles.ts';
import { type Vec3, vec3At } from '../../model/collision-model.ts';
import { cross, DEGREE, dot, norm, type Pose, plus, unit } from '../../model/vector.ts';
import { hullShape, moveableReason } from '../../trace/hull.ts';
import type { Move, Turn } from '../../trace/query.ts';
import { createWorld, traceWorld, type WorldHit } from '../../trace/world.ts';

const ITEM_MASK = 33;
const DROP = 128;
const MOST_DROPS = 2048;

export const isMoveable = ({ entity, isShape }: Placement): boolean =>
  isShape && Boolean(entity?.rule?.shape?.endsWith('hull')) && !entity?.absent && !entity?.shape?.hullFault;

export const moveableMask = ({ game }: ResolvedLevel, { entity }: Placement): number =>
  entity?.rule?.shape === 'item hull' ? ITEM_MASK : game.masks.moveable;

/** The shape that a placed model moves as, with its `clipshrink`. It must have passed the moveable check. */
export function shapeOfPlacement({ level }: Pick<ResolvedLevel, 'level'>, { entity, modelIndex }: Placement) {
  const { hullOf } = level.modelOrigins[modelIndex];
  const asked = entity && hullOf !== undefined ? integerKey(keysOf(entity), 'clipshrink') : 0;
  return hullShape(
    level.models[hullOf ?? modelIndex],
    entity?.rule?.shape === 'item hull' ? Number(asked !== 0) : asked,
  );
}

/** A query at the entity's own place. */
export function moveOfPlacement(resolved: ResolvedLevel, placement: Placement, mask: number): Move {
  const { origin, axis } = placement;
  return {
    start: origin,
    end: origin,
    shape: shapeOfPlacement(resolved, placement),
    axis,
    mask,
    rules: resolved.game.rules,
  };
}

/** Nothing collides with itself. */
export function levelWithout(resolved: ResolvedLevel, placement: Placement): ResolvedLevel {
  const { ground, entities } = resolved.world;
  return {
    ...resolved,
    world: createWorld(
      ground,
      entities.filter(({ index }) => index !== placement.index),
    ),
  };
}

/** The last move of a moveable's drop at spawn: a position test if it starts in solid and stays put. */
export function dropMoveable(
  whole: ResolvedLevel,
  placement: Placement,
): { start: Vec3; end: Vec3; hit: WorldHit<Placement> | null } {
  const { world } = levelWithout(whole, placement);
  const move = moveOfPlacement(whole, placement, moveableMask(whole, placement));
  let { hit } = traceWorld(world, move);
  for (let drops = 0; !hit && drops < MOST_DROPS && move.end[2] > world.ground.bounds[2] - DROP; drops++) {
    move.start = move.end;
    move.end = move.start.with(2, move.start[2] - DROP);
    hit = traceWorld(world, move).hit;
  }
  return { start: vec3At(move.start, 0), end: vec3At(move.end, 0), hit };
}

/** Why the engine could not sweep an entity's shape, or null if it could. */
export function whyNotSweepable({ level, game }: ResolvedLevel, placement: Placement): string | null {
  const reason = moveableReason(
    level.models[level.modelOrigins[placement.modelIndex].hullOf ?? placement.modelIndex],
    game,
  );
  if (reason !== 'ok') return `its shape has ${reason}`;
  return shapeOfPlacement({ level }, placement) ? null : 'its shape has no faces';
}

/** The turn about its own origin that takes a door from one pose to the other. Null for one that only slides. */
export function swingOf({ origin, axis }: Pose, to: Pose): Turn | null {
  const [from, onto] = [axis ?? IDENTITY, to.axis ?? IDENTITY];
  const rows = [0, 3, 6].map((row) => [vec3At(from, row), vec3At(onto, row)]);
  const twist = rows.reduce((sum: Vec3, [a, b]) => plus(sum, cross(a, b)), [0, 0, 0]);
  const degrees =
    Math.atan2(
      norm(twist),
      rows.reduce((sum, [a, b]) => sum + dot(a, b), -1),
    ) / DEGREE;
  if (degrees < 0.01) return null;
  // Half a turn has no twist, and leaves its axis where it was.
  const [kept] = rows.map(([a, b]) => plus(a, b)).sort((a, b) => norm(b) - norm(a));
  return {
    origin: Float32Array.from(origin),
    vec: Float32Array.from(unit(norm(twist) > 1e-3 ? twist : kept)),
    angle: -Math.round(1000 * degrees) / 1000,
  };
}
