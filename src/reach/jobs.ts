/** The plain data that passes between a sweep and the scouts that do its work, on any thread. */
import type { Vec3 } from '../model/collision-model.ts';
import type { PlayerState } from '../player/player-state.ts';
import type { Moves } from './keys.ts';

export const CELL = 32;

/** How a place is reached, the easiest first. It is the hardest part of its route. */
export const WAYS = ['on foot', 'only crouched', 'only by a jump', 'only by the dead'] as const;
export const [ON_FOOT, CROUCHED, JUMPED, DEAD] = WAYS.keys();

const SPAN = 2 ** 17;
const boxOf = (point: ArrayLike<number>, size: number): number =>
  ((Math.floor(point[2] / size) + SPAN / 2) * SPAN + Math.floor(point[1] / size) + SPAN / 2) * SPAN +
  Math.floor(point[0] / size) +
  SPAN / 2;

export const cellOf = (point: ArrayLike<number>): number => boxOf(point, CELL);

/** Swimmers have larger cells of their own. */
export const SWIM_CELL = 64;
export const swimCellOf = (point: ArrayLike<number>): number => -boxOf(point, SWIM_CELL);

/** A job keeps to one tile, so that jobs which run at the same time seldom do the same work. */
export const TILE = 384;
export const tileOf = (point: ArrayLike<number>): number => boxOf([point[0], point[1], point[2] + 128], TILE);

/** A player without its references into the level. */
export type SavedPlayer = Omit<PlayerState, 'mantling' | 'refusedLedge'>;

/** The last stretch of a route. */
export interface Arrival {
  /** The number of the place that it comes from. Null at a start. */
  from: number | null;
  moves: Moves;
  /** Where its moves begin, unless that is `from`. */
  start?: Vec3;
  via?: string;
  causes?: string[];
  /** For `via`: the moves from `from` that lead into the teleporter or jump pad. */
  approach?: Moves;
  /** Where its moves last leave the ground. */
  takeOff?: Vec3 | null;
}

export interface Place extends Arrival {
  /** Negative until the job that found it has been committed. */
  id: number;
  /** The player rests only on a `floor`. A `twin` was found by two jobs at once, and stays only for the routes through it. */
  kind: 'floor' | 'water' | 'rope' | 'twin';
  cell: number;
  origin: Vec3;
  way: number;
  /** It was reached by a move that cannot be walked back. */
  isOneWay: boolean;
  /** The damage from the hurt triggers that the player has not left since. */
  damage: number;
  /** Kept where the player is not at rest and upright. A walk begins so, and from here the last one goes on instead. */
  player: SavedPlayer | null;
}

const scratch = new Float32Array(3);

/**
 * An array that has come from another thread holds boxed numbers. Code that indexes one of those boxes the other arrays that it
 * meets, which spreads and halves the speed of all vector code. So it is read through a typed array.
 */
export function revived(point: Vec3): Vec3 {
  scratch.set(point);
  return [scratch[0], scratch[1], scratch[2]];
}

/** A copy with every key, in one order. V8 compiles the sweep anew for each further layout that it meets. */
export const revivedPlace = (place: Place): Place => ({
  id: place.id,
  kind: place.kind,
  cell: place.cell,
  origin: revived(place.origin),
  way: place.way,
  isOneWay: place.isOneWay,
  damage: place.damage,
  player: place.player,
  from: place.from,
  moves: place.moves,
  start: place.start,
  via: place.via,
  causes: place.causes,
  approach: place.approach,
  takeOff: place.takeOff,
});

/** A leg that did not come to rest. */
export interface Mishap extends Arrival {
  is: 'fall' | 'wedge';
  /** For a fall, where the ground was last touched. */
  at: Vec3;
  way: number;
  player: SavedPlayer;
}

/** A gap in a wall. */
export interface Opening {
  /** The middle of its sill, on the wall's face. */
  at: Vec3;
  yaw: number;
  /** How far from the middle the player still fits. */
  slack: number;
  isLow: boolean;
}

export type Work =
  /** A place is explored again once something near it has changed. */
  | { does: 'explore'; isAgain?: boolean }
  | { does: 'ledges' }
  /** With a number of directions. */
  | { does: 'escape'; turns: number }
  | { does: 'leap'; yaw: number }
  | { does: 'get over'; yaw: number; at: Vec3 }
  | { does: 'duck'; yaw: number; at: Vec3; isWholeStride: boolean }
  | { does: 'aim'; at: Vec3 }
  | ({ does: 'enter' } & Opening)
  /** A flight that is thought to end at a point, and to kill. */
  | { does: 'fall'; at: Vec3; player: SavedPlayer; moves: Moves; keys: number }
  /** A place that has waited for its harder way's turn. */
  | { does: 'arrive'; place: Place }
  | { does: 'teleport'; at: Vec3; via: string; causes: string[]; destination: number };

export type Task =
  | (Work & { way: number; from: Place })
  | { does: 'start'; way: number; from: null; at: Vec3 }
  | { does: 'struggle'; way: number; from: null; at: Vec3; player: SavedPlayer };

/** What is counted by cell, so that nothing is tried too often. */
export const MARKS = {
  run: 6,
  flight: 10,
  hole: 1,
  ledge: 6,
  swim: 3,
  bank: 4,
  aim: 4,
  pad: 1,
  fall: 1,
  wall: 2,
  opening: 3,
};
export type Mark = keyof typeof MARKS;

/** What scouts have to know of a job that has been committed. */
export interface News {
  /** The cell, x, y and z of each new place. */
  places: number[];
  marks: Record<Mark, number[]>;
  /** The entities that have gone or changed, by their numbers, each with its causes. */
  changed: [entity: number, causes: string[]][];
}

export interface Job {
  way: number;
  tile: number;
  tasks: Task[];
}

/** What a job has come to. Places go by their numbers, which are negative for those that it found itself. */
export interface Outcome {
  /** All the ticks that it took, and those of them that sought a way out of a dead end. */
  ticks: number;
  escapeTicks: number;
  places: Place[];
  /** Three numbers a move: the place that it leaves, the cell that it ends in, and 1 if it can be walked back. */
  links: number[];
  /** The places that are no dead end, since a move from them dies, or leaves the world or the part of it that is known. */
  excused: number[];
  /** Pairs of a place and the entity of a trigger that a move from it touches. */
  touched: number[];
  marks: News['marks'];
  mishaps: Mishap[];
  /** What is left to do. */
  tasks: Task[];
  /** Where jump pads take a living player, who can pick things up in passing. */
  flown: Vec3[];
  /** Seven numbers for each step off an edge that hurts: from where, to where, and the harm. */
  harms: number[];
  /** The cells of the starts that ended in a known place, and the starts that were in solid. */
  startCells: number[];
  failedStarts: Vec3[];
  /** The cells of the wedges that the player can struggle out of. */
  freed: number[];
  /** The teleports that end in solid, each with the entity at its end. */
  buried: (Arrival & { destination: number })[];
}

export const noMarks = () =>
  Object.fromEntries(Object.keys(MARKS).map((mark) => [mark, [] as number[]])) as News['marks'];
