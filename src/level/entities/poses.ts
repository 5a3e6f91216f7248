/** Where each class of entity stands once the map has loaded, and where a door or lift goes from there. */
import { axisKey, type EntityKeys, flagKey, numberKey, numbersIn, vectorKey } from '../../formats/keys.ts';
import type { EntityClass } from '../../games/entity-class.ts';
import { anglesFromAxis, axisFromAngles, IDENTITY } from '../../model/angles.ts';
import { worldBounds } from '../../model/bounds.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { f32, sub } from '../../model/float32.ts';
import { sinCosDegrees } from '../../model/trigonometry.ts';
import { distance } from '../../model/vector.ts';
import { along32, dot32, plus32 } from '../../model/vector32.ts';
import { CLIP_GAP } from '../../trace/query.ts';
import type { EntityPose, LevelEntity } from '../level.ts';

type Poses = EntityPose & Pick<LevelEntity, 'otherEnd'>;

const LIP = 8;
const UP: Vec3 = [0, 0, 1];
const MOST_FLOORS = 32;

function doorDirection(keys: EntityKeys): Vec3 {
  const angle = numberKey(keys, keys.has('movedir') ? 'movedir' : 'angle');
  if (angle === -1 || angle === -2) return [0, 0, angle === -1 ? 1 : -1];
  const [sin, cos] = sinCosDegrees(angle);
  return [cos, sin, 0];
}

function doorPoses(keys: EntityKeys, mapped: EntityPose, bounds: ArrayLike<number>): Poses {
  // Without `movedir` the angle is only the way that it opens.
  const shut = keys.has('movedir') ? mapped : { ...mapped, axis: [...IDENTITY] };
  const box = worldBounds(shut, bounds);
  const direction = doorDirection(keys);
  const size = [0, 1, 2].map((k) => f32(box[k + 3] - box[k] + 2));
  const travel = sub(dot32(direction.map(Math.abs), size), numberKey(keys, 'lip', LIP));
  const open = { ...shut, origin: along32(shut.origin, direction, travel) };
  return flagKey(keys, 'start_open')
    ? { ...open, otherEnd: { ...shut, name: 'shut' } }
    : { ...shut, otherEnd: { ...open, name: 'open' } };
}

/** The Dark Mod's doors turn by `rotate` and slide by `translate`. */
function swingPoses(keys: EntityKeys, { origin, axis }: EntityPose, angles: Vec3): Poses {
  const moved = (by: Vec3, turned: number[]) => ({
    origin: plus32(origin, by),
    axis: axisFromAngles(plus32(angles, turned)),
  });
  if (flagKey(keys, 'open')) {
    return {
      ...moved(vectorKey(keys, 'start_position'), vectorKey(keys, 'start_rotate')),
      otherEnd: { origin, axis, name: 'shut' },
    };
  }
  const open = moved(vectorKey(keys, 'translate'), numbersIn(keys.get('rotate') ?? '0 90 0', [0, 0, 0]));
  return { origin, axis, otherEnd: { ...open, name: 'open' } };
}

/** `stops` are the places that other entities give an elevator. */
function elevatorPoses(keys: EntityKeys, pose: EntityPose, stops: Vec3[]): Poses {
  const floors = Array.from({ length: MOST_FLOORS }, (_, i) => `floorpos_${i}`).filter((key) => keys.has(key));
  const [origin] = [...floors.map((key) => vectorKey(keys, key)), ...stops].sort(
    (a, b) => distance(b, pose.origin) - distance(a, pose.origin),
  );
  return origin && distance(origin, pose.origin) > 1
    ? { ...pose, otherEnd: { origin, axis: pose.axis, name: origin[2] < pose.origin[2] ? 'down' : 'up' } }
    : pose;
}

/** `bounds` are those of its shape. */
export function posesOf(
  { pose }: EntityClass,
  keys: EntityKeys,
  origin: Vec3,
  bounds: ArrayLike<number>,
  stops: Vec3[] = [],
): Poses {
  if (!pose) return { origin, axis: axisKey(keys) };
  if (pose === 'actor') return { origin: along32(origin, UP, CLIP_GAP), axis: [...IDENTITY] };
  // Going through angles takes out any scale.
  const angles = anglesFromAxis(axisKey(keys));
  const mapped = { origin, axis: axisFromAngles(angles) };
  if (pose === 'door') return doorPoses(keys, mapped, bounds);
  if (pose === 'swing') return swingPoses(keys, mapped, angles);
  if (pose === 'elevator') return elevatorPoses(keys, mapped, stops);
  if (pose === 'mover') return mapped;
  const height = numberKey(keys, 'height', sub(sub(bounds[5], bounds[2]), numberKey(keys, 'lip', LIP)));
  return { ...mapped, origin: along32(origin, UP, -height), otherEnd: { ...mapped, name: 'up' } };
}
