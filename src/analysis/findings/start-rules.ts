/** Whether the player can begin where the map says. */
import { type LevelEntity, playerStarts } from '../../level/level.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { along, distance } from '../../model/vector.ts';
import { playerRules } from '../../player/player-rules.ts';
import { START_LIFT } from '../../player/player-state.ts';
import { Surroundings } from '../../player/surroundings.ts';
import { CLIP_GAP, LONGEST_SHAPE_MOVE } from '../../trace/query.ts';
import { absentEntities } from '../explain/hits.ts';
import { aboutEntities, once, type Rule, type Subject } from './rule.ts';

/** The engine's world ends here. */
const WORLD_SIZE = 131072;
/** A prop as large as a room may be the floor of a start this far from its origin. */
const FLOOR_PROP_REACH = 2048;

/** Each player start with what is wrong with it, if anything. */
const troublesOf = once((resolved: Subject) => {
  const { level, game } = resolved;
  if (level.build?.failure || playerStarts(level).length === 0) return [];
  const world = new Surroundings(resolved, playerRules(game, level));
  // Flush with a wall is not in it.
  const shape = world.shapeWithin(CLIP_GAP, false);
  const sweep = (from: Vec3, to: Vec3) => world.sweep(from, to, shape, world.mask).hit;

  function troubleOf({ origin }: LevelEntity): 'solid' | 'void' | undefined {
    const [x, y, z] = along(origin, [0, 0, 1], START_LIFT);
    if (sweep([x, y, z], [x, y, z])) return 'solid';
    const drop = LONGEST_SHAPE_MOVE / 2;
    for (let top = Math.min(z + CLIP_GAP, WORLD_SIZE); top > -WORLD_SIZE; top -= drop)
      if (sweep([x, y, top], [x, y, top - drop])) return undefined;
    return 'void';
  }

  return playerStarts(level).map((start) => ({ start, trouble: troubleOf(start) }));
});

const startsIn = (subject: Subject, kind: 'solid' | 'void'): LevelEntity[] =>
  troublesOf(subject).flatMap(({ start, trouble }) => (trouble === kind ? start : []));

export const START_RULES: Rule[] = [
  {
    name: 'start-in-solid',
    title: 'A start is in solid',
    severity: 'error',
    effect: 'The player spawns stuck, or drops out through faces seen from behind.',
    fix: "Move the start until the player's box is clear.",
    find: (subject) => aboutEntities(subject.level, startsIn(subject, 'solid'), 'player start', 'in solid'),
  },
  {
    name: 'start-over-nothing',
    title: 'A start has no floor',
    severity: 'warning',
    effect: 'The player falls out of the map.',
    fix: 'Move the start over a floor.',
    find(subject) {
      const [starts, absent] = [startsIn(subject, 'void'), absentEntities(subject.level, subject.game.masks.player)];
      const mayHaveFloor = starts.every((start) =>
        absent.some(({ origin }) => distance(origin, start.origin) < FLOOR_PROP_REACH),
      );
      const effect = 'The player falls out of the map, unless the floor is one of the props that are not at hand.';
      return aboutEntities(
        subject.level,
        starts,
        'player start',
        'over nothing',
        mayHaveFloor ? { severity: 'note', effect } : {},
      );
    },
  },
];
