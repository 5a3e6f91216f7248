/** A level as the game has it: the models that take part, under one game's rules. */

import type { Game } from '../games/game.ts';
import { type Bounds, boundsOf } from '../model/bounds.ts';
import { vec3At } from '../model/collision-model.ts';
import { createWorld, type World } from '../trace/world.ts';
import { posed } from './entities/placements.ts';
import { gameOf, type Level, type Placement } from './level.ts';
import { forcedContents, type MaterialContents, resolveContents } from './material-contents.ts';

export interface ResolvedLevel {
  level: Level;
  game: Game;
  /** By material. */
  materials: MaterialContents[];
  world: World<Placement>;
}

/** The user's changes to a level, by placement number. */
export interface Switches {
  /** Doors and lifts that are at their other end. */
  moved?: readonly number[];
  /** Entities that collide although the game leaves them out. */
  on?: readonly number[];
  off?: readonly number[];
}

/** It stands for a prop that is not among the files. Nobody knows that one's shape, so it stops nothing. */
export const isStandIn = (level: Level, { modelIndex }: Placement): boolean =>
  level.modelOrigins[modelIndex].source === 'missing';

/** Call it once the level's contents are resolved. */
export function switched(level: Level, { moved = [], on = [], off = [] }: Switches): Level {
  if (moved.length + on.length + off.length === 0) return level;
  const placements = [...level.placements];
  for (const index of moved) {
    const pose = placements[index]?.entity?.otherEnd;
    if (pose) placements[index] = posed(placements[index], pose);
  }
  for (const index of on) placements[index] &&= { ...placements[index], contents: forcedContents(placements[index]) };
  for (const index of off) placements[index] &&= { ...placements[index], contents: 0, isOff: true };
  return { ...level, placements };
}

/** With `alone`, only that placement takes part, whatever its own contents. */
export function resolveWith(level: Level, game: Game, materials: MaterialContents[], alone?: Placement): ResolvedLevel {
  const entities = level.placements
    .filter(
      (placement) =>
        placement.index > 0 && placement.isPlaced && placement.contents !== 0 && !isStandIn(level, placement),
    )
    .sort((a, b) => (a.entity?.number ?? 0) - (b.entity?.number ?? 0));
  return { level, game, materials, world: alone ? createWorld(alone, []) : createWorld(level.placements[0], entities) };
}

export const isInPieces = ({ placements }: Level): boolean =>
  placements.some(({ index, isPlaced, entity }) => index > 0 && isPlaced && !entity);

/** The box around the world, in all of its pieces. */
export const boundsOfWorld = ({ placements }: Level): Bounds =>
  boundsOf(
    placements.flatMap(({ isPlaced, entity, model }) =>
      isPlaced && !entity ? [vec3At(model.bounds, 0), vec3At(model.bounds, 3)] : [],
    ),
  );

/** With neither `overrides` of materials' contents nor `switches`, it is the level as it loads. */
export function resolveLevel(
  level: Level,
  overrides?: ReadonlyMap<string, number>,
  switches: Switches = {},
): ResolvedLevel {
  const game = gameOf(level);
  const materials = resolveContents(level, game, overrides);
  return resolveWith(switched(level, switches), game, materials);
}
