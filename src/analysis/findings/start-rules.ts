/** Whether the player can begin where the map says. */
import { type LevelEntity, playerStarts } from '../../level/level.ts';
import type { ResolvedLevel } from '../../level/resolved-level.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { along, distance } from '../../model/vector.ts';
import { playerRules } from '../../player/player-rules.ts';
import { START_LIFT } from '../../player/player-state.ts';
import { Surroundings } from '../../player/surroundings.ts';
import { CLIP_GAP, LONGEST_SHAPE_MOVE } from '../../trace/query.ts';
import { createShape } from '../../trace/shape.ts';
import { absentEntities } from '../explain/hits.ts';
import { aboutEntities, concernsAnything, type Finding, finding } from './finding.ts';

/** The engine's world ends here. */
const WORLD_SIZE = 131072;
/** A prop as large as a room may be the floor of a start this far from its origin. */
const FLOOR_PROP_REACH = 2048;

export function startFindings(resolved: ResolvedLevel): Finding[] {
  const { level, game } = resolved;
  if (level.build?.failure || playerStarts(level).length === 0) return [];
  const world = new Surroundings(resolved, playerRules(game, level));
  const { halfWidth, standing, sides } = world.rules;
  // Flush with a wall is not in it.
  const half = halfWidth - CLIP_GAP;
  const shape = createShape([-half, -half, CLIP_GAP, half, half, standing - CLIP_GAP], sides || undefined);
  const sweep = (from: Vec3, to: Vec3) => world.sweep(from, to, shape, world.mask).hit;

  function troubleOf({ origin }: LevelEntity): 'solid' | 'void' | undefined {
    const [x, y, z] = along(origin, [0, 0, 1], START_LIFT);
    if (sweep([x, y, z], [x, y, z])) return 'solid';
    const drop = LONGEST_SHAPE_MOVE / 2;
    for (let top = Math.min(z + CLIP_GAP, WORLD_SIZE); top > -WORLD_SIZE; top -= drop)
      if (sweep([x, y, top], [x, y, top - drop])) return undefined;
    return 'void';
  }

  const troubles = playerStarts(level)
    .filter(({ rule, isGuessed, definition }) => rule || !(isGuessed || definition))
    .map((start) => ({ start, trouble: troubleOf(start) }));
  const starts = (kind: string) => troubles.filter(({ trouble }) => trouble === kind).map(({ start }) => start);
  const absent = absentEntities(level, world.mask);
  const mayHaveFloor = starts('void').every((start) =>
    absent.some(({ origin }) => distance(origin, start.origin) < FLOOR_PROP_REACH),
  );
  return [
    finding(level, {
      rule: 'start-in-solid',
      severity: 'error',
      ...aboutEntities(level, starts('solid'), 'player start', 'in solid'),
      effect: 'The player spawns stuck, or drops out through faces seen from behind.',
      fix: "Move the start until the player's box is clear.",
    }),
    finding(level, {
      rule: 'start-over-nothing',
      severity: mayHaveFloor ? 'note' : 'warning',
      ...aboutEntities(level, starts('void'), 'player start', 'over nothing'),
      effect: `The player falls out of the map${mayHaveFloor ? ', unless the floor is one of the props that are not at hand' : ''}.`,
      fix: 'Move the start over a floor.',
    }),
  ].filter(concernsAnything);
}
