/** A walk as its inputs: the line that `cm-viewer walk` takes. */
import type { Vec3 } from '../model/collision-model.ts';
import { bits, fields, finite, list, numbers, refuse, whole } from './json-line.ts';

export interface Input {
  /** Each from -127 to 127. `up` jumps if it is positive, and crouches if it is negative. */
  forward: number;
  right: number;
  up: number;
  yaw: number;
  pitch: number;
  run: boolean;
  noclip?: boolean;
  /** The Dark Mod's. */
  creep?: boolean;
  mantle?: boolean;
}

export interface HeldInput extends Input {
  ticks: number;
}

export interface Walk {
  start: Vec3;
  /** Default: the game's. */
  shape?: 'box' | 'cylinder';
  moves: HeldInput[];
  /** In a route, the door, lift or teleporter that takes the player to this walk's start. */
  via?: string;
  /** What makes that possible: the entity that the player sets off, and those that it fires in turn. */
  causes?: string[];
  /** The names of the doors and lifts that are at their other end. */
  moved?: string[];
  /** The file's other models, in the order placed. */
  entities?: { model: number; origin: number[]; axis?: number[]; contents: number }[];
}

export const FULL = 127;
export const STILL: Input = { forward: 0, right: 0, up: 0, yaw: 0, pitch: 0, run: false };
/** Over half an hour of play. */
export const MAX_WALK_TICKS = 120_000;
const MOST_DEGREES = 1e6;

const SWITCHES = ['noclip', 'creep', 'mantle'] as const;
const MOVE_KEYS = ['ticks', 'forward', 'right', 'up', 'yaw', 'pitch', 'run', ...SWITCHES];
const WALK_KEYS = ['start', 'shape', 'moves', 'via', 'causes', 'moved', 'entities', 'expect', 'id', 'name', 'note'];

export const ticksOf = ({ moves }: Pick<Walk, 'moves'>): number => moves.reduce((sum, { ticks }) => sum + ticks, 0);

function readMove(value: unknown): HeldInput {
  const given = fields(value, 'a move', MOVE_KEYS);
  const usual = (key: string, otherwise: unknown) => (given[key] === undefined ? otherwise : given[key]);
  const isOn = (key: string) =>
    typeof usual(key, false) === 'boolean' ? given[key] === true : refuse(`true or false for "${key}"`, given[key]);
  const [forward, right, up] = ['forward', 'right', 'up'].map((key) => whole(usual(key, 0), key, -FULL, FULL));
  const [yaw, pitch] = ['yaw', 'pitch'].map((key) => finite(usual(key, 0), key));
  if (Math.abs(yaw) > MOST_DEGREES) refuse(`degrees within ${MOST_DEGREES} for "yaw"`, yaw);
  if (Math.abs(pitch) > 90) refuse('degrees from -90 to 90 for "pitch"', pitch);
  const switches = Object.fromEntries(SWITCHES.filter(isOn).map((key) => [key, true]));
  return {
    ticks: whole(given.ticks, 'ticks', 0, MAX_WALK_TICKS),
    forward,
    right,
    up,
    yaw,
    pitch,
    run: isOn('run'),
    ...switches,
  };
}

function readEntity(value: unknown): NonNullable<Walk['entities']>[number] {
  const {
    model,
    origin = [0, 0, 0],
    axis,
    contents,
  } = fields(value, 'an entity', ['model', 'origin', 'axis', 'contents']);
  return {
    model: whole(model, 'model', 0, 2 ** 31),
    origin: numbers(origin, 'origin', 3),
    axis: axis === undefined ? undefined : numbers(axis, 'axis', 9),
    contents: bits(contents, 'contents'),
  };
}

const name = (value: unknown, key: string): string =>
  typeof value === 'string' ? value : refuse(`a name for "${key}"`, value);

/** Throws a RangeError that names the key if it is malformed. */
export function readWalk(value: unknown): Walk {
  const { start, shape, moves, via, causes, moved, entities } = fields(value, 'a walk', WALK_KEYS);
  if (shape !== undefined && shape !== 'box' && shape !== 'cylinder') refuse('"box" or "cylinder" for "shape"', shape);
  const walk: Walk = { start: numbers(start, 'start', 3) as Vec3, shape, moves: list(moves, 'moves').map(readMove) };
  if (via !== undefined) walk.via = name(via, 'via');
  if (causes !== undefined) walk.causes = list(causes, 'causes').map((one) => name(one, 'causes'));
  if (moved !== undefined) walk.moved = list(moved, 'moved').map((one) => name(one, 'moved'));
  if (entities !== undefined) walk.entities = list(entities, 'entities').map(readEntity);
  if (ticksOf(walk) > MAX_WALK_TICKS) refuse(`at most the limit of ${MAX_WALK_TICKS} ticks in a walk`, ticksOf(walk));
  return walk;
}
