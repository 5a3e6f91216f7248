/** Plays a walk from its inputs. */
import { refuse } from '../formats/json-line.ts';
import type { Walk } from '../formats/walk-line.ts';
import { posed } from '../level/entities/placements.ts';
import { type ResolvedLevel, resolveWith, switched } from '../level/resolved-level.ts';
import { IDENTITY } from '../model/angles.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { createWorld } from '../trace/world.ts';
import { PRISM_SIDES, playerRules } from './player-rules.ts';
import { copyOf, type PlayerState } from './player-state.ts';
import { Surroundings } from './surroundings.ts';
import { hold, playerAt } from './tick.ts';

/** The stage with a walk's own entities, or with its doors and lifts moved. Throws a RangeError for one that it lacks. */
function resolvedFor(
  resolved: ResolvedLevel,
  { entities, moved = [] }: Pick<Walk, 'entities' | 'moved'>,
): ResolvedLevel {
  const { level, game, materials } = resolved;
  if (entities) {
    const placed = entities.map(({ model, origin, axis = [...IDENTITY], contents }) => {
      if (model >= level.ownModels) refuse(`a model below ${level.ownModels} for "model"`, model);
      return posed(
        { ...level.placements[model], model: level.models[model], contents },
        { origin: origin as Vec3, axis },
      );
    });
    return { ...resolved, world: createWorld(resolved.world.ground, [...resolved.world.entities, ...placed]) };
  }
  const indices = moved.map(
    (name) =>
      level.placements.find((one) => one.name === name && one.isShape && one.entity?.otherEnd)?.index ??
      refuse('a door or a lift of the level for "moved"', name),
  );
  return indices.length > 0 ? resolveWith(switched(level, { moved: indices }), game, materials) : resolved;
}

export function surroundingsFor(
  resolved: ResolvedLevel,
  walk: Pick<Walk, 'shape' | 'entities' | 'moved'>,
): Surroundings {
  const rules = playerRules(resolved.game, resolved.level);
  if (walk.shape) rules.sides = walk.shape === 'box' ? 0 : PRISM_SIDES;
  return new Surroundings(resolvedFor(resolved, walk), rules);
}

/** The player after each move. */
export function replay(world: Surroundings, { start, moves }: Walk): PlayerState[] {
  const player = playerAt(world, start);
  return moves.map((move) => {
    hold(player, world, move, move.ticks);
    return copyOf(player);
  });
}
