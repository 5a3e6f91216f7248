/** The level's models as a whole, and how they agree with its entities. */
import { classOf } from '../../build/map-models.ts';
import { canonicalPath } from '../../formats/names.ts';
import type { Level, LevelEntity, Placement } from '../../level/level.ts';
import { isFromTrenchBroom } from '../../level/map-source/trenchbroom.ts';
import { counted } from '../explain/wording.ts';
import { asElement } from './finding.ts';
import { aboutElements, aboutEntities, type Rule } from './rule.ts';

export const RECOMPILE = 'Compile the map again.';

/** Each prop takes a slot, at hand or not, and so does each of its skins and scales in The Dark Mod. */
function propSlots({ modelOrigins, ownModels, entities }: Level): number {
  const loaded = modelOrigins
    .slice(ownModels)
    .filter(({ source, hullOf }) => hullOf === undefined && (source === 'cm' || source === 'mesh'));
  return loaded.length + new Set(entities.flatMap(({ absent }) => absent?.toLowerCase() ?? [])).size;
}

const ownPlacements = ({ placements, ownModels }: Level): Placement[] => placements.slice(0, ownModels);
const elementsOf = (placements: Placement[]) => placements.map(({ index }) => asElement(index));

const lacksModel = (entity: LevelEntity): boolean =>
  entity.number > 0 &&
  entity.primitives > 0 &&
  entity.rule !== null &&
  entity.placement === null &&
  classOf(entity) !== 'func_group';

export const MODEL_RULES: Rule[] = [
  {
    name: 'too-many-models',
    title: 'There are too many models',
    severity: 'error',
    effect: 'The map does not load. What is spawned during play needs room too.',
    fix: 'Merge func_statics, or turn them into world brushes.',
    find({ level, game }) {
      const props = propSlots(level);
      const total = level.ownModels + props;
      const message = `${counted(total, 'model')}${props > 0 ? `, ${props} of them props` : ''}, where ${game.title} has room for ${game.limits.models}.`;
      return total > game.limits.models ? [{ message }] : [];
    },
  },
  {
    name: 'duplicate-name',
    title: 'Two models share a name',
    severity: 'warning',
    effect: 'The game finds models by name, so the entity gets the earlier one.',
    fix: 'Give each entity its own name and model key, and none to the world.',
    find({ level }) {
      // RBDOOM renames the repeats, and nothing looks for the model of an entity that has no name.
      if (level.map && isFromTrenchBroom(level.map)) return [];
      const seen = new Set<string>();
      const repeats = ownPlacements(level).filter(
        ({ model }) => seen.size === seen.add(canonicalPath(model.name)).size && model.name !== 'unnamed inline model',
      );
      return aboutElements(level, elementsOf(repeats), 'model', 'named like an earlier one');
    },
  },
  {
    name: 'entity-without-model',
    title: 'An entity has no model',
    severity: 'warning',
    effect: 'They have no collision from this file.',
    fix: 'Make the model key equal the name, and compile the map again.',
    find: ({ level }) =>
      aboutEntities(
        level,
        level.build?.failure ? [] : level.entities.filter(lacksModel),
        'entity',
        'with brushes but no model in the .cm',
      ),
  },
  {
    name: 'model-without-entity',
    title: 'A model has no entity',
    severity: 'note',
    effect: 'They take up room and collide with nothing.',
    fix: RECOMPILE,
    find({ level }) {
      const orphans = level.map ? ownPlacements(level).filter(({ isPlaced }) => !isPlaced) : [];
      return aboutElements(level, elementsOf(orphans), 'model', 'that no entity uses');
    },
  },
];
