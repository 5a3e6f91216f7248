/** Entities that the game reads otherwise than was meant, and those whose shape is not known here. */
import { classOf } from '../../build/map-models.ts';
import type { Game } from '../../games/game.ts';
import { type Level, type LevelEntity, nameOf } from '../../level/level.ts';
import { isStandIn } from '../../level/resolved-level.ts';
import { skewOf } from '../../model/angles.ts';
import { polygonCount } from '../../model/collision-model.ts';
import { shortestAll } from '../../model/float32.ts';
import { absentEntities } from '../explain/hits.ts';
import { counted, listed } from '../explain/wording.ts';
import { aboutEntities, concernsAnything, type Finding, finding, placementsOf } from './finding.ts';

const LEAST_SKEW = 0.01;
export const ADD_THE_BASE = 'Add the game\'s folder: "Add the game\'s folder" in the Files tab, or --base DIR.';

/** Only what stops the player matters, and movers lose any scale by themselves. */
function isScaled(level: Level, game: Game, entity: LevelEntity): boolean {
  const placement = entity.placement === null ? undefined : level.placements[entity.placement];
  if (!placement?.isShape || game.entities.convertsAsDrawn || skewOf(entity.axis) <= LEAST_SKEW) return false;
  const { model, contents } = placement;
  return (contents & game.masks.player) !== 0 && polygonCount(model) > 0 && !isStandIn(level, placement);
}

/** Classes whose model or box is, as a rule, in their definition. */
const isShapedByDefinition = (entity: LevelEntity): boolean =>
  entity.isGuessed &&
  entity.rule !== null &&
  !entity.shape &&
  !entity.absent &&
  /^(moveable_(?!item_)|monster_|env_(?!probe)|atdm:(moveable|ai_|mover|lamp|static))/i.test(classOf(entity));

function oddKeys(level: Level): Finding {
  const keys = level.map?.oddKeys ?? [];
  const entities = keys.map(({ entity }) => level.entities[entity]).filter(Boolean);
  const reading = keys.map(
    ({ key, value, read }, i) =>
      `"${key}" "${value.slice(0, 80)}" of ${nameOf(entities[i])} is read as ${shortestAll(read).join(' ')}`,
  );
  return finding(level, {
    rule: 'odd-key',
    severity: 'warning',
    ...aboutEntities(level, entities, 'key', ''),
    message: `${counted(keys.length, 'key')} whose numbers are cut short: ${listed(reading)}.`,
    line: keys[0]?.line,
    effect: 'The game reads numbers as far as they go, with a point and never a comma, and fills in the rest.',
    fix: 'Write the value in full.',
  });
}

export function entityFindings(level: Level, game: Game): Finding[] {
  if (level.entities.length === 0) return [];
  const scaled = level.entities.filter((entity) => isScaled(level, game, entity));
  const absent = absentEntities(level, game.masks.player);
  const files = [...new Set(absent.map((entity) => entity.absent ?? ''))];
  const unknown = level.entities.filter(
    (entity) => entity.rule?.shape === 'articulated' || isShapedByDefinition(entity),
  );
  const found = [
    oddKeys(level),
    finding(level, {
      rule: 'scaled-rotation',
      severity: 'warning',
      ...aboutEntities(level, scaled, 'entity', 'with a rotation that also scales or shears'),
      effect: 'The engine inverts a rotation by transposing it, so they collide at another size than they are drawn.',
      fix: 'Scale the model itself, or make the entity non-solid and clip it with brushes.',
      elements: placementsOf(scaled),
    }),
    finding(level, {
      rule: 'absent-props',
      // Without its definitions, the game's folder has plainly not been given.
      severity: level.hasDefinitions ? 'warning' : 'note',
      ...aboutEntities(level, absent, 'prop', ''),
      message: `${counted(absent.length, 'prop')} would block, but ${files.length === 1 ? `${absent.length === 1 ? 'its' : 'their'} file is` : `their ${files.length} files are`} not at hand: ${listed(files)}.`,
      effect:
        'The game collides with them and this level does not, so answers near them are incomplete. If the game lacks a file too, it puts a cube of 16 there.',
      fix: ADD_THE_BASE,
      elements: placementsOf(absent),
    }),
    finding(level, {
      rule: 'unknown-shapes',
      severity: 'note',
      ...aboutEntities(
        level,
        unknown,
        'entity',
        'whose shape is a jointed body, or in a definition that is not at hand',
      ),
      effect: 'They may block in the game, and do not here.',
      fix: unknown.some(isShapedByDefinition) ? ADD_THE_BASE : 'None needed.',
    }),
  ].filter(concernsAnything);
  const ignored = level.ignoredHulls.map(({ path, because }) => `${path}, as ${because}`);
  const passedOver = finding(level, {
    rule: 'hull-ignored',
    severity: 'warning',
    message: `${game.title} passes over ${counted(ignored.length, 'collision file')}: ${listed(ignored, 3)}.`,
    effect: 'The prop collides by its render model instead, which for a moveable is as a rule too detailed to load.',
    fix: 'Export the hull again under the name that the map gives the model.',
    file: level.ignoredHulls[0]?.path,
  });
  return ignored.length > 0 ? [...found, passedOver] : found;
}
