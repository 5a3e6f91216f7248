/** A placement is one model where it stands in the level. */

import { IDENTITY } from '../../model/angles.ts';
import { worldBounds } from '../../model/bounds.ts';
import type { CollisionModel } from '../../model/collision-model.ts';
import { toAxis } from '../../trace/query.ts';
import { type EntityPose, type LevelEntity, nameOf, type Placement } from '../level.ts';

const AT_ORIGIN: EntityPose = { origin: [0, 0, 0], axis: [...IDENTITY] };

/** A large world of Quake Wars is in several models, which all collide where they lie. */
const WORLD_PIECE = /^worldMap\d+$/;

function poseFor(model: CollisionModel, { origin, axis }: EntityPose): Pick<Placement, 'origin' | 'axis' | 'bounds'> {
  const pose = { origin: new Float32Array(origin), axis: toAxis(axis) };
  return { origin: pose.origin, axis: pose.axis, bounds: new Float32Array(worldBounds(pose, model.bounds)) };
}

export const posed = (placement: Placement, pose: EntityPose): Placement => ({
  ...placement,
  ...poseFor(placement.model, pose),
});

/** Its contents are left to `resolveContents`. */
export function placementOf(
  index: number,
  modelIndex: number,
  model: CollisionModel,
  entity: LevelEntity | null,
  isShape: boolean,
): Placement {
  const [name, isPlaced] = [
    entity ? nameOf(entity) : model.name,
    index === 0 || entity !== null || WORLD_PIECE.test(model.name),
  ];
  const { origin, axis, bounds } = poseFor(model, entity ?? AT_ORIGIN);
  return { index, modelIndex, model, entity, isShape, contents: 0, isPlaced, name, origin, axis, bounds };
}
