/** The level's models as a whole, and how they agree with its entities. */
import { classOf } from '../../build/map-models.ts';
import { canonicalPath } from '../../formats/names.ts';
import type { Game } from '../../games/game.ts';
import type { Level } from '../../level/level.ts';
import { isFromTrenchBroom } from '../../level/map-source/trenchbroom.ts';
import { counted } from '../explain/wording.ts';
import { aboutElements, aboutEntities, asElement, concernsAnything, type Finding, finding } from './finding.ts';

export const RECOMPILE = 'Compile the map again.';

/** Each prop takes a slot, at hand or not, and so does each of its skins and scales in The Dark Mod. */
function propSlots({ modelOrigins, ownModels, entities }: Level): number {
  const loaded = modelOrigins
    .slice(ownModels)
    .filter(({ source, hullOf }) => hullOf === undefined && (source === 'cm' || source === 'mesh'));
  return loaded.length + new Set(entities.flatMap(({ absent }) => absent?.toLowerCase() ?? [])).size;
}

export function modelFindings(level: Level, game: Game): Finding[] {
  const { map, ownModels } = level;
  const own = level.placements.slice(0, ownModels);
  const props = propSlots(level);
  const tooMany = finding(level, {
    rule: 'too-many-models',
    severity: 'error',
    message: `${counted(ownModels + props, 'model')}${props > 0 ? `, ${props} of them props` : ''}, where ${game.title} has room for ${game.limits.models}.`,
    effect: 'The map does not load. What is spawned during play needs room too.',
    fix: 'Merge func_statics, or turn them into world brushes.',
  });
  const seen = new Set<string>();
  // That engine renames the repeats, and nothing looks for the model of an entity that has no name.
  const repeats = own
    .filter(({ model }) => seen.size === seen.add(canonicalPath(model.name)).size)
    .filter(({ model }) => !(map && isFromTrenchBroom(map)) && model.name !== 'unnamed inline model');
  const orphans = map ? own.filter(({ isPlaced }) => !isPlaced) : [];
  const bare = level.entities.filter(
    (entity) =>
      entity.number > 0 &&
      entity.primitives > 0 &&
      entity.rule &&
      entity.placement === null &&
      classOf(entity) !== 'func_group',
  );
  const elementsOf = (placements: typeof own) => placements.map(({ index }) => asElement(index));
  const found = [
    finding(level, {
      rule: 'duplicate-name',
      severity: 'warning',
      ...aboutElements(level, elementsOf(repeats), 'model', 'named like an earlier one'),
      effect: 'The game finds models by name, so the entity gets the earlier one.',
      fix: 'Give each entity its own name and model key, and none to the world.',
    }),
    finding(level, {
      rule: 'entity-without-model',
      severity: 'warning',
      ...aboutEntities(level, level.build?.failure ? [] : bare, 'entity', 'with brushes but no model in the .cm'),
      effect: 'They have no collision from this file.',
      fix: 'Make the model key equal the name, and compile the map again.',
    }),
    finding(level, {
      rule: 'model-without-entity',
      severity: 'note',
      ...aboutElements(level, elementsOf(orphans), 'model', 'that no entity uses'),
      effect: 'They take up room and collide with nothing.',
      fix: RECOMPILE,
    }),
  ];
  return [...(ownModels + props > game.limits.models ? [tooMany] : []), ...found.filter(concernsAnything)];
}
