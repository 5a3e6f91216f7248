/** Entities that the game reads otherwise than was meant, and those whose shape is not known here. */

import { classOf } from '../../build/map-models.ts';
import type { Game } from '../../games/game.ts';
import { type Level, type LevelEntity, nameOf } from '../../level/level.ts';
import { isFromTrenchBroom, isPortModel } from '../../level/map-source/trenchbroom.ts';
import { isStandIn } from '../../level/resolved-level.ts';
import { skewOf } from '../../model/angles.ts';
import { polygonCount } from '../../model/collision-model.ts';
import { shortestAll } from '../../model/float32.ts';
import { absentEntities } from '../explain/hits.ts';
import { counted, listed } from '../explain/wording.ts';
import { HULL_IGNORED } from './moveable-rules.ts';
import { aboutEntities, type Found, placementsOf, type Rule, type Subject } from './rule.ts';

const LEAST_SKEW = 0.01;
const ADD_THE_BASE = "Add the game's folder, from the file's menu or with --base DIR.";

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

function oddKeys({ level }: Subject): Found[] {
  const keys = (level.map?.oddKeys ?? []).filter(({ entity }) => level.entities[entity]);
  const entities = keys.map(({ entity }) => level.entities[entity]);
  const reading = keys.map(
    ({ key, value, read }, i) =>
      `"${key}" "${value.slice(0, 80)}" of ${nameOf(entities[i])} is read as ${shortestAll(read).join(' ')}`,
  );
  const message = `${counted(keys.length, 'key')} whose numbers are cut short: ${listed(reading)}.`;
  return aboutEntities(level, entities, 'key', '', { message, line: keys[0]?.line });
}

/** A moveable's absent file is its hull, so only a prop that would collide by its render model is among these. */
const isUnread = ({ absent = '' }: LevelEntity): boolean => isPortModel(absent);

function absentProps({ level, game }: Subject): Found[] {
  const absent = absentEntities(level, game.masks.player).filter((entity) => !(isUnread(entity) && isForPort(level)));
  const files = [...new Set(absent.map((entity) => entity.absent ?? ''))];
  const whose =
    files.length === 1 ? `${absent.length === 1 ? 'its' : 'their'} file is` : `their ${files.length} files are`;
  return aboutEntities(level, absent, 'prop', '', {
    message: `${counted(absent.length, 'prop')} would block, but ${whose} not at hand: ${listed(files)}.`,
    // Without its definitions, the game's folder has plainly not been given.
    severity: level.hasDefinitions ? 'warning' : 'note',
    elements: placementsOf(absent),
  });
}

const isForPort = ({ map }: Level): boolean => map !== null && isFromTrenchBroom(map);

export const ENTITY_RULES: Rule[] = [
  {
    name: 'odd-key',
    title: 'A key is read only in part',
    severity: 'warning',
    effect: 'The game reads numbers as far as they go, with a point and never a comma, and fills in the rest.',
    fix: 'Write the value in full.',
    find: oddKeys,
  },
  {
    name: 'scaled-rotation',
    title: 'A rotation also scales',
    severity: 'warning',
    effect: 'The engine inverts a rotation by transposing it, so they collide at another size than they are drawn.',
    fix: 'Scale the model itself, or make the entity non-solid and clip it with brushes.',
    find({ level, game }) {
      const scaled = level.entities.filter((entity) => isScaled(level, game, entity));
      return aboutEntities(level, scaled, 'entity', 'with a rotation that also scales or shears', {
        elements: placementsOf(scaled),
      });
    },
  },
  {
    name: 'absent-props',
    title: 'Props are missing',
    severity: 'warning',
    effect:
      'The game collides with them and this level does not, so answers near them are incomplete. If the game lacks a file too, it puts a cube of 16 there.',
    fix: ADD_THE_BASE,
    find: absentProps,
  },
  {
    name: 'port-props',
    title: 'Props of a port are left out',
    severity: 'warning',
    effect: 'RBDOOM-3-BFG collides with them and this level does not, so answers near them are incomplete.',
    fix: 'Give each model a .cm of its own, or export it as .ase or .lwo.',
    find({ level, game }) {
      const props = isForPort(level) ? absentEntities(level, game.masks.player).filter(isUnread) : [];
      const names = listed(props.map((prop) => `${nameOf(prop)} (${prop.absent})`));
      const message = `${counted(props.length, 'prop')} would block, by a kind of model that only a port collides with: ${names}.`;
      return aboutEntities(level, props, 'prop', '', { message, elements: placementsOf(props) });
    },
  },
  {
    name: 'unknown-shapes',
    title: 'Some shapes are unknown',
    severity: 'note',
    effect: 'They may block in the game, and do not here.',
    fix: 'None needed.',
    find({ level }) {
      const unknown = level.entities.filter(
        (entity) => entity.rule?.shape === 'articulated' || isShapedByDefinition(entity),
      );
      const fault = 'whose shape is a jointed body, or in a definition that is not at hand';
      return aboutEntities(
        level,
        unknown,
        'entity',
        fault,
        unknown.some(isShapedByDefinition) ? { fix: ADD_THE_BASE } : {},
      );
    },
  },
  {
    ...HULL_IGNORED,
    fix: 'Export the hull again under the name that the map gives the model.',
    find({ level: { ignoredHulls }, game }) {
      const reasons = ignoredHulls.map(({ path, because }) => `${path}, as ${because}`);
      const message = `${game.title} passes over ${counted(reasons.length, 'collision file')}: ${listed(reasons, 3)}.`;
      return reasons.length > 0 ? [{ message, file: ignoredHulls[0].path }] : [];
    },
  },
];
