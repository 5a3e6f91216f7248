/** Says of an entity what it is, and why it does or does not block. */
import { classOf } from '../../build/map-models.ts';
import { baseName } from '../../formats/names.ts';
import { contentsText } from '../../games/contents.ts';
import type { Game } from '../../games/game.ts';
import { keysOf, type Level, type LevelEntity, type Placement } from '../../level/level.ts';
import { polygonCount } from '../../model/collision-model.ts';

/** "converted from table.ase" */
export function shapeSourceText(level: Level, modelIndex: number): string {
  const { source, path, hullOf } = level.modelOrigins[modelIndex];
  const words = {
    map: 'brushes of the map',
    cm: baseName(path),
    mesh: `built from ${baseName(path)}`,
    box: 'a box from its keys',
    cylinder: 'a prism from its keys',
    cone: 'a cone from its keys',
    missing: 'a file that is not at hand',
  };
  return hullOf === undefined ? words[source] : `a hull, ${source === 'mesh' ? '' : 'from '}${words[source]}`;
}

/** "func_static, built from table.ase" */
export const entityText = (level: Level, { entity, modelIndex }: Placement): string =>
  entity ? `${classOf(entity)}, ${shapeSourceText(level, modelIndex)}` : '';

function verdict(level: Level, game: Game, entity: LevelEntity): string {
  const { rule, shape, because, absent } = entity;
  const mask = game.masks.player;
  const placement = entity.placement === null ? null : level.placements[entity.placement];
  if (!rule) return `It does not ${entity.isGuessed ? 'collide' : 'exist in the game'}: ${because}.`;
  if (rule.shape === 'articulated') return `Whether it blocks is not known: ${because}.`;
  if (rule.shape === 'region') return 'It does not block: its shape only marks a region.';
  if (absent && (entity.contents === 'shape' || entity.contents & mask))
    return `It would block, but ${absent} is not among the files.`;
  if (!shape || !placement) return `It does not block: ${because}.`;
  if (shape.hullFault) return `It stops the map from loading: its hull has ${shape.hullFault}.`;
  const contents = contentsText(game, placement.contents);
  if (!(placement.contents & mask))
    return `It does not block the player: ${because || `its contents are ${contents}`}.`;
  if (polygonCount(placement.model) === 0) return 'It does not block: its model has no face that collides.';
  if (!placement.model.polygonContents.some((bits) => bits & mask))
    return 'It does not block the player: none of its materials does.';
  const ignored = ['solid', 'hide'].find(
    (key) => entity.keys.has(key) && (entity.keys.get(key) === '0') === (key === 'solid'),
  );
  const chance =
    game.entities.convertsAsDrawn && keysOf(entity).has('random_remove') ? ', if `random_remove` lets it exist' : '';
  return `It blocks the player${chance}: ${ignored ? `\`${ignored}\` means nothing to ${classOf(entity)}` : because || `its contents are ${contents}`}.`;
}

export function blockingSentence(level: Level, game: Game, entity: LevelEntity): string {
  const guess = entity.isGuessed
    ? ` This is a guess from the name ${classOf(entity)}, whose definition is not among the files.`
    : '';
  const isRound = game.entities.isLenient && keysOf(entity).has('dodecahedron');
  return verdict(level, game, entity) + guess + (isRound ? ' Its dodecahedron is taken as its box.' : '');
}
