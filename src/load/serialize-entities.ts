/** Entities in the form that passes between threads soonest: as one text, beside what JSON cannot hold. */
import type { MapEntity } from '../formats/map.ts';
import type { LevelEntity } from '../level/level.ts';
import { vec3At } from '../model/collision-model.ts';

const POSE_SIZE = 12;

export interface PackedEntities {
  rows: string;
  /** Each one's origin and axis. JSON would lose the sign of a zero. */
  poses: Float64Array;
  /** What the rows refer to by number. */
  objects: unknown[];
}

/** In place of the map's entity, where the level's has all of it. */
const SAME = -1;

type Plain = Omit<LevelEntity, 'keys' | 'origin' | 'axis' | 'definition' | 'rule' | 'otherEnd'>;
type Row = [plain: Plain, keys: [string, string][], definition: number, rule: number, otherEnd: number, ofMap: number];

/** `ofMap` has what the map itself says of each, as far as they are the map's. */
export function packEntities(entities: LevelEntity[], ofMap: MapEntity[]): PackedEntities {
  const poses = new Float64Array(POSE_SIZE * entities.length);
  const numbers = new Map<unknown, number>();
  const numberOf = (object: unknown) => numbers.get(object) ?? numbers.set(object, numbers.size).size - 1;
  const rows = entities.map(({ keys, origin, axis, definition, rule, otherEnd, ...plain }, i): Row => {
    poses.set(origin, POSE_SIZE * i);
    poses.set(axis, POSE_SIZE * i + 3);
    const own = ofMap[i]?.keys === keys ? SAME : numberOf(ofMap[i]);
    return [plain, [...keys], numberOf(definition), numberOf(rule), numberOf(otherEnd), own];
  });
  return { rows: JSON.stringify(rows), poses, objects: [...numbers.keys()] };
}

/** Appends them to the two lists. */
export function unpackEntities({ rows, poses, objects }: PackedEntities, entities: LevelEntity[], ofMap: MapEntity[]) {
  for (const [i, [plain, pairs, definition, rule, otherEnd, own]] of (JSON.parse(rows) as Row[]).entries()) {
    const [at, keys] = [POSE_SIZE * i, new Map(pairs)];
    const pose = {
      origin: vec3At(poses, at),
      axis: vec3At(poses, at + 3).concat(vec3At(poses, at + 6), vec3At(poses, at + 9)),
    };
    const entity = Object.assign(plain, pose, {
      keys,
      definition: objects[definition],
      rule: objects[rule],
    }) as LevelEntity;
    if (objects[otherEnd]) entity.otherEnd = objects[otherEnd] as LevelEntity['otherEnd'];
    entities.push(entity);
    const { number, line, firstPrimitive, primitives } = plain;
    const mapped = own === SAME ? { number, line, keys, firstPrimitive, primitives } : (objects[own] as MapEntity);
    if (mapped) ofMap.push(mapped);
  }
}
